//! Swaps and X gates without controls, done by renaming.

use num_complex::Complex64;

use super::Gate;
use super::bits::{Condition, bit, gather};
use super::op::Op;

/// Says which *wire* carries each qubit, and which wires carry theirs inverted.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    wires: Vec<usize>,
    inverted: u64,
}

impl Frame {
    pub fn new(qubits: usize) -> Self {
        Self { wires: (0..qubits).collect(), inverted: 0 }
    }

    pub fn qubits(&self) -> usize {
        self.wires.len()
    }

    pub fn wire(&self, qubit: usize) -> usize {
        self.wires[qubit]
    }

    /// The wire of each qubit.
    pub fn wires(&self) -> &[usize] {
        &self.wires
    }

    pub fn is_inverted(&self, qubit: usize) -> bool {
        bit(self.inverted, self.wires[qubit])
    }

    /// Applies X to a qubit.
    pub fn invert(&mut self, qubit: usize) {
        self.inverted ^= 1 << self.wires[qubit];
    }

    /// The condition on wires that says that these qubits have these values.
    pub fn condition(&self, values: impl IntoIterator<Item = (usize, bool)>) -> Condition {
        values.into_iter().fold(Condition::default(), |all, (qubit, value)| {
            all.and(self.wire(qubit), value != self.is_inverted(qubit))
        })
    }

    /// The gate as an operation on wires, or `None` if renaming has done it.
    pub fn translate(&mut self, gate: &Gate) -> Option<Op> {
        let controls = self.condition(gate.controls());
        match *gate.targets() {
            [a] if controls.mask == 0 && permutes(gate, &[1, 0]) => {
                self.invert(a);
                None
            }
            [a, b] if controls.mask == 0 && permutes(gate, &[0, 2, 1, 3]) => {
                self.wires.swap(a, b);
                None
            }
            ref targets => {
                let wires = || targets.iter().map(|&qubit| self.wire(qubit));
                let flips = gather(self.inverted, wires()) as usize;
                Some(Op::new(controls, wires(), |row, column| {
                    gate.matrix()[(row ^ flips) << targets.len() | column ^ flips]
                }))
            }
        }
    }
}

/// Whether each row of the gate's matrix has a 1 in the given column.
fn permutes(gate: &Gate, columns: &[usize]) -> bool {
    gate.matrix().chunks(columns.len()).zip(columns).all(|(row, &one)| {
        row.iter()
            .enumerate()
            .all(|(column, &entry)| entry == Complex64::from(f64::from(column == one)))
    })
}
