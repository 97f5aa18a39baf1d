//! Oracles, quantum walks and span programs on decision trees.

mod oracle;
mod registers;
pub mod walk;

pub use oracle::Oracle;
pub use qmatch_circuit as circuit;
pub use qmatch_host::memory;
pub use registers::Registers;
