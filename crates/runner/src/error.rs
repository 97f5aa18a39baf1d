//! Why an experiment cannot be run.

use qmatch_host::memory::OutOfMemory;
use qmatch_sim::walk;

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is wrong, or the input is over a limit or the memory: see [`Error::kind`].
    #[error("{0}")]
    Usage(String),
    /// The query algorithm failed.
    #[error(transparent)]
    Algorithm(qmatch_tree::Error),
    /// The watcher stopped the work.
    #[error("cancelled")]
    Cancelled,
}

/// What kind of change would let a refused request through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option is out of range, cannot be met, or does not go with another.
    Invalid,
    /// The input is over a limit that is the same on every machine.
    OverLimit,
    /// The work needs more memory than is free. [`Error::shortage`] says how much.
    OutOfMemory,
    /// The query algorithm failed.
    Algorithm,
    /// The watcher stopped the work.
    Cancelled,
}

// Callers match every refusal as `Usage(String)`, so its text is all that can carry the cause. Hence
// two rules of wording: a refusal over a limit has the word "limit", and one for lack of memory
// shows an `OutOfMemory`. The user's own words go in double quotes, and are passed over.
impl Error {
    /// The cause, for a caller that acts on it.
    ///
    /// ```
    /// use qmatch::{ErrorKind, Experiment, Options, tree::Unwatched};
    ///
    /// let refusal = Experiment::new(20_000, &Options::default(), &Unwatched).err();
    /// assert_eq!(refusal.map(|error| error.kind()), Some(ErrorKind::OverLimit));
    /// ```
    pub fn kind(&self) -> ErrorKind {
        let names_a_limit = |text: &str| {
            text.split([' ', ',', '.', ';']).any(|word| matches!(word, "limit" | "limits"))
        };
        match self {
            Self::Usage(_) if self.shortage().is_some() => ErrorKind::OutOfMemory,
            Self::Usage(text) if unquoted(text).any(names_a_limit) => ErrorKind::OverLimit,
            Self::Usage(_) => ErrorKind::Invalid,
            Self::Algorithm(_) => ErrorKind::Algorithm,
            Self::Cancelled => ErrorKind::Cancelled,
        }
    }

    /// The memory that was needed and available, rounded as in the message, if that is the cause.
    pub fn shortage(&self) -> Option<OutOfMemory> {
        let Self::Usage(text) = self else { return None };
        unquoted(text).find_map(|text| {
            let (before, after) = text.split_once(" of memory, and ")?;
            Some(OutOfMemory {
                needed: before.rsplit_once("needs ")?.1.parse().ok()?,
                available: after.split_once(" is available")?.0.parse().ok()?,
            })
        })
    }
}

fn unquoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').step_by(2)
}

impl From<qmatch_tree::Error> for Error {
    fn from(error: qmatch_tree::Error) -> Self {
        match error {
            qmatch_tree::Error::Cancelled(_) => Self::Cancelled,
            qmatch_tree::Error::TooDeep(_) => Self::Usage(error.to_string()),
            qmatch_tree::Error::TooLarge(_) => Self::Usage(format!("{error}, which is the limit")),
            error => Self::Algorithm(error),
        }
    }
}

impl From<qmatch_tree::Cancelled> for Error {
    fn from(_: qmatch_tree::Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<walk::Error> for Error {
    fn from(error: walk::Error) -> Self {
        match error {
            walk::Error::Algorithm(error) => error.into(),
            walk::Error::TreeTooLarge { size, needed, available, limit }
                if size.nodes() <= limit as f64 && needed > available =>
            {
                let shortage = OutOfMemory { needed, available };
                Self::Usage(format!("the whole decision tree has {size}, which {shortage}"))
            }
            error => Self::Usage(error.to_string()),
        }
    }
}
