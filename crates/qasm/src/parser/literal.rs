//! Numbers, bit strings and the built-in constants.

use std::f64::consts::{E, PI, TAU};

use num_complex::Complex64;

use crate::limits;
use crate::value::{PICOSECONDS_PER_SECOND, Value};

/// Converting a decimal takes quadratic time.
const LONG_INTEGER_BITS: usize = 4000;

pub fn named_constant(name: &str) -> Option<Value> {
    Some(match name {
        "pi" | "π" => Value::Float(PI),
        "tau" | "τ" => Value::Float(TAU),
        "euler" | "ℇ" => Value::Float(E),
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        _ => return None,
    })
}

/// `amount` times the imaginary unit or a unit of time.
pub fn with_unit(amount: &Value, unit: &str) -> Option<Value> {
    let picoseconds = match unit {
        "im" => return Some(Value::Complex(Complex64::new(0.0, amount.real().ok()?))),
        "dt" => f64::NAN,
        "ps" => 1.0,
        "ns" => 1e3,
        "us" | "µs" | "μs" => 1e6,
        "ms" => 1e9,
        "s" => PICOSECONDS_PER_SECOND,
        _ => return None,
    };
    // A decimal fraction of a unit is a whole number of picoseconds, but for rounding.
    let time = amount.real().ok()? * picoseconds;
    let whole = (time - time.round()).abs() <= 2.0 * f64::EPSILON * time;
    Some(Value::Duration(if whole { time.round() } else { time }))
}

pub fn number(text: &str) -> Option<Value> {
    if let Ok(integer) = text.parse::<u64>() {
        return Some(i128::from(integer).into());
    }
    let text = text.replace('_', "");
    let radix = match text.get(..2) {
        Some("0b" | "0B") => 2,
        Some("0o" | "0O") => 8,
        Some("0x" | "0X") => 16,
        _ => 10,
    };
    if radix != 10 {
        return i128::from_str_radix(&text[2..], radix).ok().map(Value::from);
    }
    let digits = text.trim_end_matches(char::is_alphabetic);
    let amount = match digits.parse::<i128>() {
        Ok(integer) => integer.into(),
        Err(_) if digits.bytes().all(|byte| byte.is_ascii_digit()) => long_integer(digits)?,
        Err(_) => Value::Float(digits.parse().ok()?),
    };
    match &text[digits.len()..] {
        "" => Some(amount),
        unit => with_unit(&amount, unit),
    }
}

/// An integer beyond arithmetic, as the bits that a wide register can be compared with.
fn long_integer(digits: &str) -> Option<Value> {
    let mut bits = vec![false; 4 * digits.len()];
    if bits.len() > LONG_INTEGER_BITS {
        return None;
    }
    for digit in digits.bytes() {
        bits.iter_mut().fold(digit - b'0', |carry, bit| {
            let sum = 10 * u8::from(*bit) + carry;
            *bit = sum % 2 == 1;
            sum / 2
        });
    }
    Some(bits.into())
}

/// The last character is bit 0.
pub fn bit_string(text: &str) -> Option<Value> {
    let digits = text.chars().rev().filter(|&c| c != '_');
    let bits: Vec<bool> = digits.map(|c| Some(c.to_digit(2)? == 1)).collect::<Option<_>>()?;
    (bits.len() <= limits::ELEMENTS).then(|| bits.into())
}
