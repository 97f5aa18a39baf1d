//! What every crate asks of the machine: progress and cancelling, memory, and atomic files.
//!
//! Long work checks its [`memory`] before it allocates, reports to a [`Progress`] that can cancel
//! it, and saves its result with [`write_atomically`].

mod file;
pub mod memory;
mod progress;

pub use file::{check_writable, end_without_drafts, write_atomically};
pub use progress::{Cancelled, Progress, Unwatched};
