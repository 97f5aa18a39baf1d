//! Checks that a state fits before it is allocated.
//!
//! ```
//! use qmatch_host::memory::{self, Bytes};
//!
//! let refusal = memory::check(Bytes(2f64.powi(60))).unwrap_err();
//! assert!(refusal.to_string().starts_with("needs 1.0 EiB of memory, and "));
//! ```

mod bytes;
mod linux;

use std::path::Path;

pub use bytes::{Bytes, NotASize};
use sysinfo::{MemoryRefreshKind, System};

/// Requests up to this size are granted without asking the system, which takes longer than they do.
const ALWAYS_FITS: f64 = (64 << 20) as f64;
/// Under `QMATCH_MEMORY` they must also be within this share of it.
const SMALL_SHARE: f64 = 1.0 / 64.0;
/// Under `ulimit`, a thread that starts after the check needs this much for its stack and buffers.
const THREAD_BYTES: u64 = 4 << 20;

/// More memory was needed than the machine has free.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "needs {needed} of memory, and {available} is available{}",
    if needed <= available { " by our count, but the system refused it" } else { "" }
)]
pub struct OutOfMemory {
    /// What the request takes.
    pub needed: Bytes,
    /// What is free now.
    pub available: Bytes,
}

/// `QMATCH_MEMORY` is set, and gives no size.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("QMATCH_MEMORY: {0}")]
pub struct BadAllowance(NotASize);

/// The memory that the environment variable `QMATCH_MEMORY` allows the whole process, if it is set.
///
/// # Errors
///
/// If the value is not a size. [`available`] cannot say so, and passes over such a value, so a
/// program calls this before it starts work.
pub fn allowance() -> Result<Option<Bytes>, BadAllowance> {
    let text = std::env::var_os("QMATCH_MEMORY").filter(|text| !text.is_empty());
    text.map(|text| text.to_string_lossy().parse()).transpose().map_err(BadAllowance)
}

/// The memory that this process can still take. It reads a dozen small files.
///
/// That is the least of what the machine has free and the room in the process's control groups, or
/// in their place what is left of the [`allowance`]. It is never more than `ulimit` leaves.
pub fn available() -> Bytes {
    let root = Path::new("/");
    let bytes = |room: Option<u64>| room.map_or(f64::INFINITY, |room| room as f64);
    let room = match allowance() {
        Ok(Some(allowed)) => (allowed.0 - linux::resident(root) as f64).max(0.0),
        _ => bytes(free_in_machine()).min(bytes(linux::room_in_groups(root))),
    };
    let beside_threads = |room: u64| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        room.saturating_sub(THREAD_BYTES * (cores as u64 + 1))
    };
    Bytes(room.min(bytes(linux::room_under_ulimit(root).map(beside_threads))))
}

/// `None` on a system that does not tell.
fn free_in_machine() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    (system.total_memory() > 0).then(|| system.available_memory())
}

/// Refuses a request that would not fit. Small ones are granted at once.
///
/// # Errors
///
/// If `needed` is more than is [`available`].
pub fn check(needed: Bytes) -> Result<(), OutOfMemory> {
    let is_small = |allowed: Bytes| needed.0 <= allowed.0 * SMALL_SHARE;
    if needed.0 <= ALWAYS_FITS && allowance().ok().flatten().is_none_or(is_small) {
        return Ok(());
    }
    let available = available();
    if needed <= available { Ok(()) } else { Err(OutOfMemory { needed, available }) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_gives_both_figures() {
        let refusal = check(Bytes(2f64.powi(60))).unwrap_err();
        assert!(refusal.available.0 > 0.0);
        assert!(refusal.to_string().starts_with("needs 1.0 EiB of memory, and "));
    }

    #[test]
    fn a_refusal_by_the_system_does_not_contradict_itself() {
        let refusal = OutOfMemory { needed: Bytes(1.0), available: Bytes(2.0) };
        assert!(refusal.to_string().ends_with("but the system refused it"));
    }
}
