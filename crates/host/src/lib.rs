//! What every crate asks of the machine: progress and cancelling, memory, and atomic files.

mod file;
pub mod memory;
mod progress;

pub use file::write_atomically;
pub use progress::{Cancelled, Progress, Unwatched};
