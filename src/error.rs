//! Why a job could not run, and why a script stopped.

use std::fmt;

/// The result of anything that can fail to run.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A job could not run. Its message names the file, the place and the cause.
///
/// What is wrong with a form that did run is a [`Problem`](crate::Problem) instead.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}{message}", place(file.as_deref(), *position))]
pub struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    position: Option<Position>,
    error_value: Option<&'static str>,
}

/// The broad cause of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// An input is damaged, or is not what it should be.
    Malformed,
    /// The PDF needs a password, or another one.
    Password,
    /// An input passed one of the [`Limits`](crate::Limits).
    Limit,
    /// A name fits no field, or several.
    Field,
    /// An option or argument makes no sense.
    Usage,
    /// The job is beyond this release, such as flattening a dynamic form.
    Unsupported,
    /// An expression that the caller gave raised an error.
    Script,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error { kind, message: message.into(), file: None, position: None, error_value: None }
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Usage, message)
    }

    pub(crate) fn io(file: &std::path::Path, cause: &std::io::Error) -> Self {
        Error::new(ErrorKind::Io, cause.to_string()).in_file(file.display())
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.position = Some(position);
        self
    }

    /// Names the input that the error is about, unless it names one already.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the file and the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the input, where there is one.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The spreadsheet error that a formula gave, such as `#DIV/0!`.
    pub fn error_value(&self) -> Option<&'static str> {
        self.error_value
    }

    pub(crate) fn with_error_value(self, name: &'static str) -> Self {
        Error { error_value: Some(name), ..self }
    }
}

fn place(file: Option<&str>, position: Option<Position>) -> String {
    match (file, position) {
        (Some(file), Some(at)) => format!("{file}:{}:{}: ", at.line, at.column),
        (Some(file), None) => format!("{file}: "),
        (None, Some(at)) => format!("{at}: "),
        (None, None) => String::new(),
    }
}

/// A place in a text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl Position {
    pub(crate) fn new(line: u32, column: u32) -> Self {
        Position { line, column }
    }

    /// The place of a byte offset in `text`.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or(before);
        let lines = before.bytes().filter(|&byte| byte == b'\n').count();
        Position::new(lines as u32 + 1, last_line.chars().count() as u32 + 1)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}", self.line, self.column)
    }
}

pub(crate) type ScriptResult<T> = Result<T, ScriptError>;

/// Why a script stopped. Boxed, so that results stay small in the interpreters' loops.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", .0.message)]
pub(crate) struct ScriptError(Box<Stop>);

#[derive(Debug, Clone)]
struct Stop {
    kind: Fault,
    message: String,
    position: Option<Position>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The script does not compile.
    Syntax,
    /// The script raised an error, as it would in Acrobat.
    Runtime,
    /// The script needs something that Acrobat has and we lack.
    Unsupported,
    /// The script passed a limit. No script can catch this.
    Limit,
}

impl ScriptError {
    pub(crate) fn new(kind: Fault, message: impl Into<String>) -> Self {
        ScriptError(Box::new(Stop { kind, message: message.into(), position: None }))
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        ScriptError::new(Fault::Syntax, message)
    }

    pub(crate) fn runtime(message: impl Into<String>) -> Self {
        ScriptError::new(Fault::Runtime, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        ScriptError::new(Fault::Unsupported, message)
    }

    /// Places the error in its script. The first place given, the innermost, stays.
    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position.get_or_insert(position);
        self
    }

    pub(crate) fn kind(&self) -> Fault {
        self.0.kind
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn position(&self) -> Option<Position> {
        self.0.position
    }
}

impl From<ScriptError> for Error {
    fn from(ScriptError(stop): ScriptError) -> Self {
        Error { position: stop.position, ..Error::new(ErrorKind::Script, stop.message) }
    }
}

impl From<Error> for ScriptError {
    fn from(error: Error) -> Self {
        let kind = match error.kind {
            ErrorKind::Limit => Fault::Limit,
            ErrorKind::Unsupported => Fault::Unsupported,
            _ => Fault::Runtime,
        };
        ScriptError::new(kind, error.to_string())
    }
}
