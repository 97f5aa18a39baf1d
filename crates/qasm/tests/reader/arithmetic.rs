//! Random expressions against references that compute in machine integers.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::assert_certain;
use crate::refusals::assert_refused;

/// C's types after promotion, in order of rank.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum C {
    Int,
    Unsigned,
    Long,
    UnsignedLong,
}

/// A value in that type, or nothing where C leaves the result undefined.
fn fit(kind: C, value: i128) -> Option<(C, i128)> {
    let value = match kind {
        C::Int => i32::try_from(value).ok()?.into(),
        C::Unsigned => (value as u32).into(),
        C::Long => i64::try_from(value).ok()?.into(),
        C::UnsignedLong => (value as u64).into(),
    };
    Some((kind, value))
}

fn apply(operator: &str, (left, a): (C, i128), (right, b): (C, i128)) -> Option<(C, i128)> {
    let kind = if left < right { right } else { left };
    let (a, b) = (fit(kind, a)?.1, fit(kind, b)?.1);
    match operator {
        "+" => fit(kind, a + b),
        "-" => fit(kind, a - b),
        "*" => fit(kind, a.wrapping_mul(b)),
        "/" => fit(kind, a.checked_div(b)?),
        "%" => fit(kind, a.checked_rem(b)?),
        "<" => fit(C::Int, (a < b).into()),
        ">=" => fit(C::Int, (a >= b).into()),
        "==" => fit(C::Int, (a == b).into()),
        // On narrow unsigned operands these keep the narrow type, which arithmetic promotes again.
        "&" => fit(kind, a & b),
        "|" => fit(kind, a | b),
        _ => fit(kind, a ^ b),
    }
}

/// Adds the declarations of its variables to `head`.
fn integer(rng: &mut ChaCha8Rng, depth: u32, head: &mut String) -> Option<(String, (C, i128))> {
    if depth == 0 {
        let raw = *[rng.random::<u64>(), rng.random_range(0..9), u64::MAX].choose(rng)?;
        let (declared, kind, value): (_, _, i128) = match rng.random_range(0..8) {
            0 => ("uint[8]", C::Int, (raw as u8).into()),
            1 => ("int[16]", C::Int, (raw as i16).into()),
            2 => ("int[32]", C::Int, (raw as i32).into()),
            3 => ("uint[32]", C::Unsigned, (raw as u32).into()),
            4 => ("int", C::Long, (raw as i64).into()),
            5 => ("uint[64]", C::UnsignedLong, raw.into()),
            6 => ("bool", C::Int, (raw & 1).into()),
            _ => return Some(((raw as u16).to_string(), (C::Int, (raw as u16).into()))),
        };
        let (name, constant) = (format!("v{}", head.len()), ["", "const"].choose(rng)?);
        *head += &format!("{constant} {declared} {name} = {value};");
        return Some((name, (kind, value)));
    }
    let (left, a) = integer(rng, depth - 1, head)?;
    match *["+", "-", "*", "/", "%", "<", ">=", "==", "&", "|", "^", "**", "negate"].choose(rng)? {
        "negate" => Some((format!("(-{left})"), fit(a.0, -a.1)?)),
        "**" => {
            let exponent = rng.random_range(0..6);
            let power = (0..exponent).try_fold((a.0, 1), |product, _| apply("*", product, a))?;
            Some((format!("({left} ** {exponent})"), power))
        }
        operator => {
            let depth = rng.random_range(0..depth);
            let (right, b) = integer(rng, depth, head)?;
            Some((format!("({left} {operator} {right})"), apply(operator, a, b)?))
        }
    }
}

#[test]
fn random_integer_expressions_agree_with_c() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut compared = 0;
    while compared < 5000 {
        let mut head = String::new();
        let Some((text, (_, value))) = integer(rng, 1 + compared % 4, &mut head) else { continue };
        let expected = format!("{:066b}", value & ((1 << 66) - 1));
        assert_certain(&format!("{head} output int[66] r; r = {text};"), &expected);
        compared += 1;
    }
}

/// An expression of the type `angle[8]`, and its bit pattern.
fn angle(rng: &mut ChaCha8Rng, depth: u32, head: &mut String) -> (String, u8) {
    let (name, k) = (format!("v{}", head.len()), rng.random_range(1..=u8::MAX));
    if depth == 0 {
        // Less than half a step from k, and any number of turns away.
        let steps = f64::from(k) + rng.random_range(-0.49..0.49) + 256.0 * f64::from(k % 5) - 512.0;
        *head += &format!("angle[8] {name} = {steps:?} * pi / 128;");
        return (name, k);
    }
    *head += &format!("uint[8] {name} = {k};");
    let ((left, a), (right, b)) = (angle(rng, depth - 1, head), angle(rng, depth - 1, head));
    let (text, value) = match rng.random_range(0..10) {
        0 => (format!("{left} + {right}"), a.wrapping_add(b)),
        1 => (format!("{left} - {right}"), a.wrapping_sub(b)),
        2 => (format!("{name} * {left}"), a.wrapping_mul(k)),
        3 => (format!("{left} / {name}"), a / k),
        4 => (format!("{left} / {}", k % 7 + 1), a / (k % 7 + 1)),
        5 => (format!("-{left}"), a.wrapping_neg()),
        6 => (format!("~{left} ^ {right}"), !a ^ b),
        7 => (format!("{left} << 3 | {right} >> 2"), a << 3 | b >> 2),
        8 if b != 0 => (format!("{left} / {right} * {right}"), a / b * b),
        _ => (format!("rotl({left}, {k})"), a.rotate_left(k.into())),
    };
    (format!("({text})"), value)
}

#[test]
fn random_angle_expressions_agree_with_their_bit_patterns() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for round in 0..2000 {
        let mut head = String::new();
        let (text, value) = angle(rng, 1 + round % 3, &mut head);
        // The wider variable would show a result that is too fine.
        let source = format!("{head} output angle[12] r; r = {text};");
        assert_certain(&source, &format!("{value:08b}0000"));
    }
}

#[test]
fn the_corners_follow_the_manual() {
    for truth in [
        "uint[4](15) + uint[4](1) == 16 && uint[32](0) - 1 == 0xFFFFFFFF",
        "uint[64](1) + 0xFFFFFFFFFFFFFFFF == 0 && !(int[32](-1) < uint[32](1))",
        "int[32](1 << 30) * 8 == 1 << 33 && int[8](1) << 7 == 128 && uint[8](129) << 1 == 2",
        "(-1) ** uint(3) == -1 && uint[32](3) ** 1000000000000 % 2 == 1 && 3 ** 80 % 7 == 2",
        "-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4",
        "angle[2](pi / 4) == 0 && angle[2](3 * pi / 4) == pi && angle[2](-pi / 4) == 0",
        "bit[8](angle[8](tau * (127. / 512.))) == \"01000000\"",
        "angle[64](pi) != (angle[64](pi) | 1) && (angle[2](pi) | angle[4](pi / 8)) == 9 * pi / 8",
        "0.1us == 100ns && 1.1ms + 2.2ms == 3.3ms && int(1us / 1ns) == 1000 && 1s > 999ms",
        "angle[8](0.3) <= 0.3 && angle[8](0.3) >= 0.3 && angle[8](0) < tau",
        "2 in {0, 2} && !(1 in {0, 2})",
    ] {
        assert_certain(&format!("output bool holds; holds = {truth};"), "1");
    }
    assert_refused(&[("int i = §7 ** 64;", "overflows"), ("int i = §1 << 127;", "overflows")]);
}

#[test]
fn real_arithmetic_stays_out_of_integer_subexpressions() {
    for (expression, value) in [
        ("1 / 2", "0.5"),
        ("4 ** (1 / 2)", "2"),
        ("k / 2", "1"),
        ("3 / k / 2", "0"),
        ("7 / 2 % 2", "1"),
        ("(7 / 2) << 1", "6"),
        ("1 / 2 + 2 % (7 / 2)", "2.5"),
        ("sqrt(1 / 4) * (1 / 2 == 0)", "0.5"),
        ("2 ** 200 / 2 ** 199", "2"),
        ("-u * 0.5 + (1 - u)", "-3.5"),
        ("(1 - u) % 10", "4"),
        ("-2 * u * 0.5 + -k / u", "-4"),
        ("(2 - u) / 2 + popcount(7) / 2", "1"),
        ("uint[32](0xFFFFFFFF) + 1", "0"),
    ] {
        assert_certain(&format!("int k = 3; uint u = 3; output float r; r = {expression};"), value);
    }
    assert_certain("uint u; output bit r; for uint i in [0:u - 1] r = 1;", "0");
}

#[test]
fn a_signed_cast_meets_a_bit_pattern_anywhere() {
    let head = "bit[2] c = \"11\"; output bit r;";
    assert_certain(&format!("{head} r = 3 != int[2](c);"), "0");
    assert_certain(&format!("{head} switch (int[2](c)) {{ case 3 {{ r = 1; }} }}"), "1");
}
