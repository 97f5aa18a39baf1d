//! Gates of any width that the simulator applies as they are given.

use num_complex::Complex64;
use qmatch_circuit::{Instruction, Pauli};

use crate::error::Result;
use crate::value::Value;

/// The first target is the lowest bit of an entry's number.
#[derive(Debug)]
pub enum Native {
    /// A row-major matrix.
    Unitary(Vec<Complex64>),
    /// The entries of a diagonal matrix.
    Diagonal(Vec<Complex64>),
    /// The amplitudes that targets in |0…0⟩ are taken to.
    Preparation(Vec<Complex64>),
    /// exp(−i·θ·P/2), with a factor of P for each target, and θ as the parameter.
    Rotation(Vec<Pauli>),
}

impl Native {
    pub(crate) fn on(&self, targets: &[usize], parameters: &[Value]) -> Result<Instruction> {
        Ok(match self {
            Self::Unitary(matrix) => Instruction::unitary(targets, matrix),
            Self::Diagonal(entries) => Instruction::diagonal(targets, entries),
            Self::Preparation(amplitudes) => Instruction::prepare(targets, amplitudes),
            Self::Rotation(axis) => {
                let string: Vec<_> = targets.iter().copied().zip(axis.iter().copied()).collect();
                Instruction::rotation(&string, parameters[0].formula()?)
            }
        }?)
    }
}
