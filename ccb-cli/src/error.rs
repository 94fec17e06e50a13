//! How a command ends.

use std::process::ExitCode;
use std::{fmt, io};

use crate::output;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Success = 0,
    NothingFound = 1,
    /// The cause is already on standard error.
    Failure = 2,
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> Self {
        Self::from(outcome as u8)
    }
}

/// What stops a command.
#[derive(Debug)]
pub(crate) enum Error {
    /// Standard output failed. `?` makes this of any `io::Error`, so give errors of reading to [`Error::new`].
    Output(io::Error),
    /// The cause, in words for the user. It may have several lines.
    Message(String),
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self::Message(cause.to_string())
    }

    /// Tells the user. A closed pipe is no error: the reader has all that it wanted.
    pub(crate) fn report(self) -> Outcome {
        if matches!(&self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return Outcome::Success;
        }
        output::error(self);
        Outcome::Failure
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
            Self::Message(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
