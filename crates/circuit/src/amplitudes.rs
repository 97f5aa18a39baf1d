//! A finished state, in the order and form that other programs expect.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;
use qmatch_host::Progress;

use super::bits::mask_of;
use super::dense::{Buffer, Format};
use super::store::Store;
use super::{Error, Precision, State};

/// All amplitudes of a state in order of their basis states, each a real and an imaginary part.
#[derive(Debug)]
pub struct Amplitudes {
    lines: Buffer,
    qubits: usize,
    precision: Precision,
}

impl State {
    /// Puts the amplitudes in standard order where they lie, and gives up their memory.
    ///
    /// This usually takes one pass over the state, and never a second copy of it. `progress` is
    /// only asked whether to go on.
    ///
    /// ```
    /// use qmatch_circuit::{Gate, Precision, State};
    /// use qmatch_host::Unwatched;
    ///
    /// let mut state = State::new(3, Precision::F32)?;
    /// state.apply(&[Gate::x(0)?, Gate::swap(0, 2)?], &Unwatched)?;
    /// let amplitudes = state.into_amplitudes(&Unwatched)?;
    /// assert_eq!(amplitudes.iter().position(|amplitude| amplitude.re == 1.0), Some(4));
    /// assert_eq!(amplitudes.as_bytes().len(), 8 * 8);
    /// # Ok::<(), qmatch_circuit::Error>(())
    /// ```
    ///
    /// # Errors
    /// The work is cancelled, or the state was sparse and the memory for all of it has gone.
    pub fn into_amplitudes(self, progress: &dyn Progress) -> Result<Amplitudes, Error> {
        let (qubits, precision) = (self.qubits(), self.precision());
        let outcome_of = self.outcome_map(0..qubits);
        let lines = match self.store {
            Store::Sparse(sparse) => {
                let (mut lines, format) =
                    (Buffer::for_state(qubits, precision)?, Format::interleaved(precision));
                for &(index, amplitude) in sparse.entries() {
                    format.set(&mut lines, outcome_of.map(index) as usize, amplitude);
                }
                lines
            }
            Store::Dense(dense) => {
                let wires = self.frame.wires();
                let inverted = (0..qubits).filter(|&qubit| self.frame.is_inverted(qubit));
                let inverted = mask_of(inverted.map(|qubit| wires[qubit]));
                dense.into_order(wires, inverted, &|| progress.advance(0))?
            }
        };
        Ok(Amplitudes { lines, qubits, precision })
    }
}

impl Amplitudes {
    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The precision of the parts.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// Each amplitude in turn. Qubit 0 is the lowest bit of its number.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Complex64> {
        let format = Format::interleaved(self.precision);
        (0..1usize << self.qubits).map(move |index| format.get(&self.lines, index))
    }

    /// The memory, aligned to 64 bytes, as NumPy lays out `complex128` or `complex64`.
    pub fn as_bytes(&self) -> &[u8] {
        &cast_slice(&self.lines)[..self.precision.amplitude_bytes() << self.qubits]
    }

    /// The same, for an owner who may write to it.
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut cast_slice_mut(&mut self.lines)[..self.precision.amplitude_bytes() << self.qubits]
    }
}
