//! Qubit circuits on a state vector.
//!
//! Qubit 0 is the lowest bit of an amplitude's index, as in Qiskit.
//!
//! ```
//! use qmatch_circuit::{Gate, Precision, State};
//! use qmatch_host::Unwatched;
//!
//! let mut state = State::new(2, Precision::F64)?;
//! state.apply(&[Gate::h(0)?, Gate::x(1)?.controlled(0, true)?], &Unwatched)?;
//! assert!((state.probabilities(&[0, 1])?[0b11] - 0.5).abs() < 1e-12);
//! # Ok::<(), qmatch_circuit::Error>(())
//! ```

mod bits;
mod conjugation;
mod dense;
mod error;
mod frame;
mod fusion;
mod gate;
mod limits;
#[doc(hidden)]
pub mod listing;
mod measure;
mod op;
mod precision;
mod sparse;
mod state;
mod store;
mod tuning;

pub use error::Error;
pub use gate::Gate;
pub use limits::{MAX_QUBITS, MAX_TARGETS};
pub use measure::Pauli;
pub use precision::Precision;
pub use state::State;
#[doc(hidden)]
pub use tuning::{Simd, Tuning};
