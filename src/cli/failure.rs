//! Why a command could not run.

use std::{fmt, io};

use xfacalc::ErrorKind;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

/// Ends the command with one message and exit code 2.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}{hint}", hint = hint(.0))]
    Library(#[from] xfacalc::Error),
    #[error("{0}")]
    Message(String),
    /// Whoever read standard output has had enough, as `head` does. The command ends quietly.
    #[error("the output was closed")]
    ClosedPipe,
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Failure {
        Failure::Message(message.into())
    }

    /// A failure that names the file or flag that it is about.
    pub(crate) fn about(subject: impl fmt::Display, cause: impl fmt::Display) -> Failure {
        Failure::Message(format!("{subject}: {cause}"))
    }

    /// A failure to write to standard output.
    pub(crate) fn of_output(cause: io::Error) -> Failure {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::about("standard output", cause),
        }
    }
}

/// The library knows nothing of flags.
fn hint(error: &xfacalc::Error) -> &'static str {
    match error.kind() {
        ErrorKind::Password => "; give it with --password or in XFACALC_PASSWORD",
        ErrorKind::Limit if error.message().contains("the limit `") => "; raise it with --limit NAME=VALUE",
        _ => "",
    }
}
