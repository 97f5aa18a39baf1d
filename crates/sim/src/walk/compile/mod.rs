//! The cascade and the oracles as circuits of qubit gates.
//!
//! A [`Cascade`] is compiled before any input is seen. The input then fills in one definition, that
//! of the gate `oracle`. Every gate is an X with controls, or a rotation about Y.

mod body;
mod cascade;
mod limits;
mod oracle;
mod outcomes;
mod simulate;
mod sites;

pub use cascade::Cascade;
pub use oracle::oracle;
#[doc(hidden)]
pub use qmatch_circuit::listing;
