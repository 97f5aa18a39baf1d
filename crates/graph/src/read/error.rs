//! What went wrong in reading, and where.

use std::fmt::{self, Display};
use std::io;

use super::format::Format;
use crate::GraphError;
use crate::limits::MAX_DEPTH;

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why an input could not be read. It prints as the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}: {fault}")]
pub struct ReadError {
    name: String,
    fault: Fault,
}

impl ReadError {
    /// The line at fault, counted from 1, if the cause lies in one.
    pub fn line(&self) -> Option<usize> {
        self.fault.line
    }

    /// The kind of failure, if the bytes themselves could not be had.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.fault.io_kind
    }
}

/// An error that does not yet know its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    line: Option<usize>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
    over_limit: bool,
}

impl Fault {
    pub fn new(cause: impl Display) -> Self {
        Self { line: None, cause: cause.to_string(), io_kind: None, over_limit: false }
    }

    pub fn over_limit(cause: impl Display) -> Self {
        Self { over_limit: true, ..Self::new(cause) }
    }

    pub fn expected(what: &str, found: &str) -> Self {
        Self::new(format!("expected {what}, found {}", quoted(found)))
    }

    pub fn no_graph() -> Self {
        Self::new("there is no graph in it")
    }

    pub fn cut_short() -> Self {
        Self::new("this print is cut short; save the whole table, as to_csv or numpy.savetxt does")
    }

    pub fn too_deep() -> Self {
        Self::over_limit(format!("nesting is deeper than the limit of {MAX_DEPTH} levels"))
    }

    /// Places the fault on `line`, unless it has a place already.
    pub fn at(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// Places the fault on the line of `text` that holds the byte at `offset`.
    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        self.at(line_at(text.as_bytes(), offset))
    }

    /// For a text that was rewritten with a row on each line, and so has other lines.
    pub fn in_row(self) -> Self {
        let Some(row) = self.line else { return self };
        Self { line: None, cause: format!("row {row}: {}", self.cause), ..self }
    }

    /// Says in which part of the file the fault lies.
    pub fn within(self, part: &str) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    /// Adds that the format was a guess, where that could be the cause.
    pub fn detected_as(self, format: Format) -> Self {
        if self.over_limit {
            return self;
        }
        Self { cause: format!("{} (read as {format}; --format overrides)", self.cause), ..self }
    }

    pub fn of(self, name: &str) -> ReadError {
        ReadError { name: name.to_owned(), fault: self }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self { io_kind: Some(error.kind()), ..Self::new(format!("cannot be read: {error}")) }
    }
}

impl From<GraphError> for Fault {
    fn from(error: GraphError) -> Self {
        Self::over_limit(error)
    }
}

/// The line that holds the byte at `offset`. The end of the text is on its last line.
pub(super) fn line_at(text: &[u8], offset: usize) -> usize {
    let before = &text[..offset.min(text.trim_ascii_end().len())];
    1 + before.iter().filter(|&&byte| byte == b'\n').count()
}

/// The user's text for a message: in quotes, cut short, and with control characters escaped.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}
