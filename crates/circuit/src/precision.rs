//! The size of an amplitude, and the memory that a state takes.

use qmatch_host::memory::{self, Bytes};

use super::Error;

/// The floating-point type of an amplitude's real and imaginary parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precision {
    /// 16 bytes an amplitude.
    #[default]
    F64,
    /// 8 bytes an amplitude.
    F32,
}

impl Precision {
    /// The memory that a state of this many qubits takes.
    pub fn state_size(self, qubits: usize) -> Bytes {
        Bytes(self.amplitude_bytes() as f64 * (qubits as f64).exp2())
    }

    pub(super) fn amplitude_bytes(self) -> usize {
        match self {
            Self::F64 => 16,
            Self::F32 => 8,
        }
    }
}

/// Refuses `size` bytes for a register of `qubits`, unless they fit.
pub(super) fn reserve(qubits: usize, size: Bytes) -> Result<(), Error> {
    memory::check(size).map_err(|shortage| Error::Memory { qubits, shortage })
}
