//! How long work reports on itself, and how it is stopped.

/// The watcher asked for the work to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// A watcher of long work. Any thread may call it.
///
/// Work calls [`advance`](Self::advance) often, so that should cost about as much as a counter.
///
/// ```
/// use std::time::Instant;
/// use qmatch_host::{Cancelled, Progress};
///
/// struct Deadline(Instant);
///
/// impl Progress for Deadline {
///     fn begin(&self, _stage: &str, _total: Option<u64>) {}
///
///     fn advance(&self, _units: u64) -> Result<(), Cancelled> {
///         if Instant::now() < self.0 { Ok(()) } else { Err(Cancelled) }
///     }
/// }
///
/// assert_eq!(Deadline(Instant::now()).advance(1), Err(Cancelled));
/// ```
pub trait Progress: Sync {
    /// A stage begins that takes about `total` units, where that is known.
    fn begin(&self, stage: &str, total: Option<u64>);

    /// The current stage has done `units` more. Zero only asks whether to go on.
    ///
    /// # Errors
    ///
    /// If the work is to stop.
    fn advance(&self, units: u64) -> Result<(), Cancelled>;
}

/// The watcher that shows nothing and never cancels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unwatched;

impl Progress for Unwatched {
    fn begin(&self, _stage: &str, _total: Option<u64>) {}

    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        Ok(())
    }
}
