//! Pauli strings, as users write them.

use qmatch_circuit::Pauli;

use super::qubits::Wire;
use crate::code::Code;
use crate::error::{Result, counted, refuse};
use crate::limits;

/// Reads a Qiskit label such as `ZIX`, whose last letter is qubit 0, or factors such as `X0 Z2`.
/// A device may have more qubits than its program names.
pub fn parse(text: &str, code: &Code) -> Result<Vec<(usize, Pauli)>> {
    let named = code.used.len();
    let qubits = if code.physical { limits::QUBITS } else { named };
    let mut factors = Vec::new();
    let mut rest = text.trim();
    while let Some(letter) = rest.chars().next() {
        let pauli = match letter.to_ascii_uppercase() {
            'I' => None,
            'X' => Some(Pauli::X),
            'Y' => Some(Pauli::Y),
            'Z' => Some(Pauli::Z),
            _ => refuse!("the observable `{text}` has `{letter}` where I, X, Y or Z should be"),
        };
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
        factors.push((pauli, &rest[1..rest.len() - after.len()]));
        rest = after.trim_start_matches([' ', ',', '*']);
    }
    let label = factors.iter().all(|(_, number)| number.is_empty());
    if label && !(named..=qubits).contains(&factors.len()) {
        let (letters, qubits) = (counted(factors.len(), "letter"), counted(named, "qubit"));
        refuse!(
            "the observable `{text}` has {letters} for {qubits}: give one each, or write `Z0 X2`"
        );
    }
    let mut seen = vec![false; qubits];
    let mut product = Vec::new();
    for (place, (pauli, number)) in factors.into_iter().rev().enumerate() {
        let qubit = if label { Some(place) } else { number.parse().ok() };
        let Some(qubit) = qubit.filter(|&qubit| qubit < qubits) else {
            refuse!(
                "each letter of the observable `{text}` needs the number of a qubit below {qubits}"
            );
        };
        if std::mem::replace(&mut seen[qubit], true) {
            refuse!("the observable `{text}` names qubit {qubit} twice");
        }
        product.extend(pauli.map(|pauli| (qubit, pauli)));
    }
    Ok(product)
}

/// The same string on wires. An idle qubit is in |0⟩, where Z gives 1, and X and Y give 0.
pub fn on_wires(string: &[(usize, Pauli)], wires: &[Option<Wire>]) -> Option<Vec<(usize, Pauli)>> {
    let mut factors = Vec::new();
    for &(qubit, pauli) in string {
        match wires.get(qubit).copied().flatten() {
            Some(wire) => factors.push((wire.into(), pauli)),
            None if pauli == Pauli::Z => {}
            None => return None,
        }
    }
    Some(factors)
}
