//! The slow twin: each new amplitude is a row of the gate's full matrix times the old state.

use num_complex::Complex64;
use qmatch_circuit::{Gate, Pauli};

pub type Vector = Vec<Complex64>;

pub fn run(qubits: usize, gates: &[Gate]) -> Vector {
    let zero = (0..1 << qubits).map(|index| f64::from(index == 0).into()).collect();
    gates.iter().fold(zero, |state, gate| apply(gate, &state))
}

pub fn apply(gate: &Gate, state: &Vector) -> Vector {
    let controls: Vec<_> = gate.controls().collect();
    controlled(&controls, state, multiply(gate.targets(), gate.matrix(), state))
}

/// `new` where the controls hold, and `old` elsewhere.
pub fn controlled(controls: &[(usize, bool)], old: &Vector, mut new: Vector) -> Vector {
    for (index, amplitude) in new.iter_mut().enumerate() {
        if controls.iter().any(|&(qubit, value)| (index >> qubit & 1 == 1) != value) {
            *amplitude = old[index];
        }
    }
    new
}

pub fn pauli(string: &[(usize, Pauli)], state: &Vector) -> Vector {
    let (o, l, i) = (Complex64::ZERO, Complex64::ONE, Complex64::I);
    string.iter().fold(state.clone(), |state, &(qubit, pauli)| match pauli {
        Pauli::X => multiply(&[qubit], &[o, l, l, o], &state),
        Pauli::Y => multiply(&[qubit], &[o, -i, i, o], &state),
        Pauli::Z => multiply(&[qubit], &[l, o, o, -l], &state),
    })
}

pub fn energy(terms: &[(f64, Vec<(usize, Pauli)>)], state: &Vector) -> f64 {
    let mean = |string| {
        state.iter().zip(pauli(string, state)).map(|(a, b)| (a.conj() * b).re).sum::<f64>()
    };
    terms.iter().map(|(weight, string)| weight * mean(string)).sum()
}

pub fn multiply(targets: &[usize], matrix: &[Complex64], state: &Vector) -> Vector {
    let side = 1 << targets.len();
    let amplitude = |index: usize| {
        let row = &matrix[outcome(index, targets) * side..][..side];
        let with_targets = |column: usize| {
            let bits = targets.iter().enumerate();
            bits.fold(index, |index, (i, t)| index & !(1 << t) | (column >> i & 1) << t)
        };
        row.iter().enumerate().map(|(column, entry)| entry * state[with_targets(column)]).sum()
    };
    (0..state.len()).map(amplitude).collect()
}

/// What measuring `qubits` gives on a basis state.
pub fn outcome(index: usize, qubits: &[usize]) -> usize {
    qubits.iter().enumerate().map(|(i, qubit)| (index >> qubit & 1) << i).sum()
}

pub fn collapse(state: &Vector, qubit: usize, value: bool) -> Vector {
    let norm = probabilities(state, &[qubit])[usize::from(value)].sqrt();
    let scale = |index: usize| f64::from((index >> qubit & 1 == 1) == value) / norm;
    state.iter().enumerate().map(|(index, amplitude)| amplitude * scale(index)).collect()
}

pub fn probabilities(state: &Vector, qubits: &[usize]) -> Vec<f64> {
    let mut table = vec![0.0; 1 << qubits.len()];
    for (index, amplitude) in state.iter().enumerate() {
        table[outcome(index, qubits)] += amplitude.norm_sqr();
    }
    table
}
