//! The table's gates as products of rotations and phases, for when their parameters vary.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use qmatch_circuit::{Angle, Instruction, Pauli};

use super::table::Standard;
use crate::error::Result;

/// A letter for each of the first targets, and an angle. `X`, `Y` and `Z` make the axis of a
/// rotation. Without them it is a phase, on the states in which the targets show each `0` and `1`.
type Factor = (&'static str, Angle);

/// The factors on the gate's targets, in the order of time.
fn factors(gate: &Standard, parameters: &[Angle]) -> Vec<Factor> {
    let p = |index: usize| parameters[index].clone();
    let u = |theta, phi, lambda| vec![("1", lambda), ("Y", theta), ("1", phi)];
    let r = |theta, phi: Angle| vec![("Z", -phi.clone()), ("X", theta), ("Z", phi)];
    let canonical = |[a, b, c]: [Angle; 3]| vec![("XX", a), ("YY", b), ("ZZ", c)];
    match gate.names[0] {
        "gphase" => vec![("", p(0))],
        "U" | "u" | "u3" | "cu3" => u(p(0), p(1), p(2)),
        "u2" => u(FRAC_PI_2.into(), p(0), p(1)),
        "cu" => [u(p(0), p(1), p(2)), vec![("", p(3))]].concat(),
        "p" | "cp" => vec![("1", p(0))],
        "rx" | "crx" => vec![("X", p(0))],
        "ry" | "cry" => vec![("Y", p(0))],
        "rz" | "crz" | "Rz" => vec![("Z", p(0))],
        "rxx" => vec![("XX", p(0))],
        "ryy" => vec![("YY", p(0))],
        "rzz" | "RZZ" => vec![("ZZ", p(0))],
        "rzx" => vec![("ZX", p(0))],
        "r" | "U1q" => r(p(0), p(1)),
        "gpi" => [r(PI.into(), p(0)), vec![("", FRAC_PI_2.into())]].concat(),
        "gpi2" => r(FRAC_PI_2.into(), p(0)),
        "pswap" => {
            let phases = vec![("", FRAC_PI_4.into()), ("01", p(0)), ("10", p(0))];
            [canonical([FRAC_PI_2; 3].map(Angle::from)), phases].concat()
        }
        "xy" => vec![("XX", p(0) * -0.5), ("YY", p(0) * -0.5)],
        "ms" => vec![("Z", -p(0)), (".Z", -p(1)), ("XX", p(2)), ("Z", p(0)), (".Z", p(1))],
        "cphaseshift00" => vec![("00", p(0))],
        "cphaseshift01" => vec![("01", p(0))],
        "cphaseshift10" => vec![("10", p(0))],
        "Rxxyyzz" => canonical([0, 1, 2].map(p)),
        "u0" => Vec::new(),
        name => unreachable!("a test tries every gate with parameters, `{name}` among them"),
    }
}

/// The gate without its own controls, in the order of time.
pub fn rotations(
    gate: &Standard,
    parameters: &[Angle],
    targets: &[usize],
) -> Result<Vec<Instruction>> {
    let instruction = |(letters, angle): Factor| {
        let letters = targets.iter().copied().zip(letters.chars());
        let axis: Vec<_> =
            letters.clone().filter_map(|(at, letter)| Some((at, pauli(letter)?))).collect();
        if !axis.is_empty() {
            return Instruction::rotation(&axis, angle);
        }
        letters.into_iter().try_fold(Instruction::phase(angle)?, |phase, (at, bit)| {
            phase.controlled(at, bit == '1')
        })
    };
    Ok(factors(gate, parameters).into_iter().map(instruction).collect::<Result<_, _>>()?)
}

/// Nothing, unless the letter is `X`, `Y` or `Z`.
pub fn pauli(letter: char) -> Option<Pauli> {
    match letter {
        'X' => Some(Pauli::X),
        'Y' => Some(Pauli::Y),
        'Z' => Some(Pauli::Z),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use qmatch_circuit::{Gate, Precision, State};
    use qmatch_host::Unwatched;

    use super::*;
    use crate::gates::table::GATES;

    #[test]
    fn every_product_equals_the_matrix_of_its_gate() {
        for gate in GATES.iter().filter(|gate| !gate.parameters.is_empty()) {
            let values = &[0.3, -1.1, 2.5, 0.7][..gate.parameters.len()];
            let parameters: Vec<_> = (0..values.len()).map(Angle::parameter).collect();
            let targets = &[1, 0][..gate.targets];
            // On two Bell pairs, the state is the whole matrix.
            let image = |instructions: &[Instruction]| {
                let mut state = State::new(4, Precision::F64).unwrap();
                for half in [0, 1] {
                    let copy = Gate::x(half + 2).unwrap().controlled(half, true).unwrap();
                    state.apply(&[Gate::h(half).unwrap(), copy], &Unwatched).unwrap();
                }
                state.run(instructions, values, &Unwatched).unwrap();
                state.amplitudes().collect::<Vec<_>>()
            };
            let matrix = image(&[Instruction::unitary(targets, &(gate.matrix)(values)).unwrap()]);
            let product = image(&rotations(gate, &parameters, targets).unwrap());
            let agree = matrix.iter().zip(product).all(|(a, b)| (a - b).norm() < 1e-12);
            assert!(agree, "{}", gate.names[0]);
        }
    }
}
