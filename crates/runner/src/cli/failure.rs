//! Why a command failed, and the exit status that says so.

use std::fmt::Display;
use std::io;

pub enum Failure {
    /// Bad usage, bad input or a request over a limit: status 2.
    Input(String),
    /// Anything else: status 1.
    Other(String),
    /// The reader of standard output has gone, as under `| head`. That is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub fn other(cause: impl Display) -> Self {
        Self::Other(cause.to_string())
    }

    /// Prints the cause, and returns the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Input(message) => (message, 2),
            Self::Other(message) => (message, 1),
            Self::ClosedPipe => return 0,
        };
        note!("error: {message}");
        status
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Usage(message) => Self::Input(message),
            error => Self::other(error),
        }
    }
}

/// For errors in writing. A path that cannot be used is the user's input; a full disk is not.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::{
            BrokenPipe, InvalidFilename, IsADirectory, NotADirectory, NotFound, PermissionDenied,
            ReadOnlyFilesystem,
        };
        match error.kind() {
            BrokenPipe => Self::ClosedPipe,
            InvalidFilename | IsADirectory | NotADirectory | NotFound | PermissionDenied
            | ReadOnlyFilesystem => Self::input(error),
            _ => Self::other(error),
        }
    }
}
