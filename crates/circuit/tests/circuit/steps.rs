//! Seeded instructions, each with what the reference needs to apply it.

use num_complex::Complex64;
use qmatch_circuit::{Angle, Gate, Instruction, Pauli};
use rand::prelude::*;

use crate::random::{Family, Random};
use crate::reference::{self, Vector};

pub const PARAMETERS: usize = 6;

pub type Terms = Vec<(f64, Vec<(usize, Pauli)>)>;

#[derive(Clone)]
pub enum Action {
    Gate(Gate),
    /// By the angle `offset` + Σ weight·parameter.
    Rotation {
        string: Vec<(usize, Pauli)>,
        offset: f64,
        weights: Vec<(usize, f64)>,
    },
    Unitary(Vec<usize>, Vector),
    Diagonal(Vec<usize>, Vector),
}

#[derive(Clone)]
pub struct Step {
    pub action: Action,
    pub controls: Vec<(usize, bool)>,
}

impl Step {
    pub fn instruction(&self) -> Instruction {
        let bare = match &self.action {
            Action::Gate(gate) => Ok(gate.clone().into()),
            Action::Rotation { string, offset, weights } => {
                let add = |sum: Angle, &(i, weight): &_| sum + Angle::parameter(i) * weight;
                Instruction::rotation(string, weights.iter().fold(Angle::from(*offset), add))
            }
            Action::Unitary(targets, matrix) => Instruction::unitary(targets, matrix),
            Action::Diagonal(targets, entries) => Instruction::diagonal(targets, entries),
        };
        let control =
            |step: Instruction, &(qubit, value): &_| step.controlled(qubit, value).unwrap();
        self.controls.iter().fold(bare.unwrap(), control)
    }

    fn apply(&self, values: &[f64], state: &Vector) -> Vector {
        let new = match &self.action {
            Action::Gate(gate) => reference::apply(gate, state),
            Action::Rotation { string, offset, weights } => {
                let angle =
                    weights.iter().fold(*offset, |sum, &(i, weight)| sum + values[i] * weight);
                let (sin, cos) = (angle / 2.0).sin_cos();
                let turned = state.iter().zip(reference::pauli(string, state));
                turned.map(|(a, b)| a * cos - Complex64::I * sin * b).collect()
            }
            Action::Unitary(targets, matrix) => reference::multiply(targets, matrix, state),
            Action::Diagonal(targets, entries) => {
                let entry = |index| entries[reference::outcome(index, targets)];
                state.iter().enumerate().map(|(index, a)| a * entry(index)).collect()
            }
        };
        reference::controlled(&self.controls, state, new)
    }
}

pub fn instructions(steps: &[Step]) -> Vec<Instruction> {
    steps.iter().map(Step::instruction).collect()
}

pub fn expected(qubits: usize, steps: &[Step], values: &[f64]) -> Vector {
    steps.iter().fold(reference::run(qubits, &[]), |state, step| step.apply(values, &state))
}

impl Random {
    pub fn values(&mut self) -> Vec<f64> {
        (0..PARAMETERS).map(|_| self.angle()).collect()
    }

    /// A third of the strings have only Z.
    fn string(&mut self, qubits: &[usize]) -> Vec<(usize, Pauli)> {
        let letters = &[Pauli::Z, Pauli::X, Pauli::Y][..[1, 3, 3][self.0.random_range(0..3)]];
        qubits.iter().map(|&qubit| (qubit, *letters.choose(&mut self.0).unwrap())).collect()
    }

    /// Strings of any weight, many of which flip the same qubits.
    pub fn terms(&mut self, qubits: usize, count: usize) -> Terms {
        let mut terms = Terms::new();
        while terms.len() < count {
            let most = if self.0.random() { qubits } else { qubits.min(2) };
            let weight = self.0.random_range(0..=most);
            let support = self.qubits(qubits, weight);
            let mut string = self.string(&support);
            for _ in 0..self.0.random_range(1..4) {
                terms.push((self.0.random_range(-1.0..1.0), string.clone()));
                string.retain(|factor| factor.1 != Pauli::Z || self.0.random());
                for factor in string.iter_mut().filter(|factor| factor.1 != Pauli::Z) {
                    factor.1 = if self.0.random() { Pauli::X } else { Pauli::Y };
                }
            }
        }
        terms
    }

    pub fn vector(&mut self, len: usize) -> Vector {
        let mut part = || self.0.random_range(-1.0..1.0);
        let vector: Vector = (0..len).map(|_| Complex64::new(part(), part())).collect();
        let norm = vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        vector.iter().map(|entry| entry / norm).collect()
    }

    /// Mostly narrow rotations and gates. One in `rarity` may be wide.
    pub fn steps(&mut self, qubits: usize, count: usize, rarity: u32) -> Vec<Step> {
        (0..count).map(|_| self.step(qubits, rarity)).collect()
    }

    fn step(&mut self, qubits: usize, rarity: u32) -> Step {
        let (order, wide) = (self.qubits(qubits, qubits), self.0.random_ratio(1, rarity));
        let width = match wide {
            true => self.0.random_range(qubits.min(3)..=qubits),
            false => qubits.min(*[0, 1, 1, 1, 1, 2, 2].choose(&mut self.0).unwrap()),
        };
        let (mut targets, spare) = order.split_at(width);
        let controls = spare.len().min(*[0, 0, 0, 0, 1, 3].choose(&mut self.0).unwrap());
        let controls = spare[..controls].iter().map(|&qubit| (qubit, self.0.random())).collect();
        let action = match (wide, self.0.random_range(0..6)) {
            (false, kind @ (0 | 1)) => {
                let gate =
                    self.circuit([Family::Narrow, Family::Anything][kind], qubits, 1).remove(0);
                return Step { action: Action::Gate(gate), controls: Vec::new() };
            }
            (true, 0) => {
                let entries = (0..1 << width).map(|_| Complex64::cis(self.angle())).collect();
                Action::Diagonal(targets.to_vec(), entries)
            }
            (true, 1) => {
                // A reflection, with its columns turned so that it is not its own inverse.
                targets = &targets[..width.min(6)];
                let (side, normal) = (1 << targets.len(), self.vector(1 << targets.len()));
                let entry = |i: usize| {
                    let (row, column) = (i / side, i % side);
                    let entry =
                        f64::from(row == column) - 2.0 * normal[row] * normal[column].conj();
                    entry * Complex64::cis(column as f64)
                };
                Action::Unitary(targets.to_vec(), (0..side * side).map(entry).collect())
            }
            _ => {
                let [a, b] = [(); 2].map(|()| self.0.random_range(0..PARAMETERS));
                let (offset, weights) = match self.0.random_range(0..6) {
                    0 => (self.angle(), vec![]),
                    1 | 2 => (self.angle(), vec![(a, 2.0), (b, -1.0)]),
                    _ => (0.0, vec![(a, 1.0)]),
                };
                Action::Rotation { string: self.string(targets), offset, weights }
            }
        };
        Step { action, controls }
    }
}
