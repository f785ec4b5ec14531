//! Errors thrown into scripts, and exceptions that come out of them.

use rquickjs::{Coerced, Error, Exception, IntoJs, Result, Value};

use super::call::define;
use super::ffi::make_uncatchable;
use super::realm::{Owner, Realm};
use crate::error::{Fault, ScriptError};
use crate::limits::{Limits, exceeded};

/// Acrobat's name for an error of the object model.
const GENERAL: &str = "GeneralError";
const UNSUPPORTED: &str = "NotSupportedError";
const LONGEST_MESSAGE: usize = 1000;

/// One line of a stack trace.
pub(super) struct Frame {
    pub(super) script: u64,
    pub(super) line: usize,
    pub(super) column: usize,
}

/// The frames in our scripts, innermost first. Each ends like `(#12:3:45)`.
pub(super) fn frames(thrown: &Value) -> Vec<Frame> {
    let frame = |line: &str| {
        let mut numbers = line.rsplit_once('#')?.1.trim_end_matches(')').split(':').map(|number| number.parse().ok());
        Some(Frame { script: numbers.next()?? as u64, line: numbers.next()??, column: numbers.next()?? })
    };
    member_text(thrown, "stack").lines().filter_map(frame).collect()
}

fn member_text(thrown: &Value, name: &str) -> String {
    let member = thrown.as_exception().and_then(|error| error.get::<_, rquickjs::String>(name).ok());
    member.and_then(|text| text.to_string_lossy().ok()).unwrap_or_default()
}

/// What was thrown, in words.
pub(super) fn describe(thrown: &Value) -> String {
    let mut text = match member_text(thrown, "name").as_str() {
        "" => {
            let text = thrown.get::<Coerced<rquickjs::String>>().and_then(|text| text.to_string_lossy());
            format!("the script threw: {}", text.unwrap_or_else(|_| thrown.type_name().into()))
        }
        GENERAL | UNSUPPORTED => member_text(thrown, "message"),
        name => format!("{name}: {}", member_text(thrown, "message")),
    };
    text.truncate(text.floor_char_boundary(LONGEST_MESSAGE));
    text
}

/// QuickJS raises ordinary errors for two of our limits.
pub(super) fn limit_behind(thrown: &Value, limits: &Limits) -> Option<ScriptError> {
    match member_text(thrown, "message").as_str() {
        "Maximum call stack size exceeded" | "stack overflow" => Some(too_deep(limits)),
        "string too long" | "invalid string length" => {
            Some(exceeded("string-bytes", limits.string_bytes, "the script makes too long a string").into())
        }
        _ => None,
    }
}

pub(super) fn too_deep(limits: &Limits) -> ScriptError {
    exceeded("call-depth", limits.call_depth, "functions call each other too deeply").into()
}

impl<'js> Realm<'js> {
    pub(super) fn throw(&self, error: ScriptError) -> Error {
        let name = match error.kind() {
            Fault::Syntax => return Exception::throw_syntax(&self.ctx, error.message()),
            Fault::Unsupported => UNSUPPORTED,
            Fault::Runtime | Fault::Limit => GENERAL,
        };
        let thrown = self.error_object(name, error.message());
        if error.kind() == Fault::Limit {
            self.watch.stop(error);
            thrown.iter().for_each(make_uncatchable);
        }
        thrown.map_or_else(|failure| failure, |thrown| self.ctx.throw(thrown))
    }

    pub(super) fn throw_named(&self, name: &str, message: &str) -> Error {
        self.error_object(name, message).map_or_else(|failure| failure, |thrown| self.ctx.throw(thrown))
    }

    /// `what` is a name as scripts write it, such as `app.openDoc`.
    pub(super) fn lacks(&self, what: &str) -> Error {
        self.throw(ScriptError::unsupported(format!("`{what}` is not supported")))
    }

    fn error_object(&self, name: &str, message: &str) -> Result<Value<'js>> {
        let error = Exception::from_message(self.ctx.clone(), message)?.into_object();
        define(&error, "name", name.into_js(&self.ctx)?)?;
        Ok(error.into_value())
    }

    /// Sees what a script is about to catch. A limit goes on its way, and what we lack is reported all the same.
    pub(super) fn screen(&self, thrown: &Value<'js>) -> Result<()> {
        if let Some(limit) = self.watch.check().err().or_else(|| limit_behind(thrown, self.limits())) {
            return Err(self.throw(limit));
        }
        if member_text(thrown, "name") == UNSUPPORTED {
            let error = self.error_of(thrown);
            self.loan.borrow(|model| model.note_unsupported(&error));
        }
        Ok(())
    }

    /// Takes the exception that ended a script.
    pub(super) fn explain(&self, failure: &Error) -> ScriptError {
        match failure {
            Error::Exception => self.error_of(&self.ctx.catch()),
            _ => self.watch.check().err().unwrap_or_else(|| ScriptError::runtime(failure.to_string())),
        }
    }

    fn error_of(&self, thrown: &Value<'js>) -> ScriptError {
        let limit = self.watch.check().err().or_else(|| limit_behind(thrown, self.limits()));
        let (kind, mut message) = match limit {
            Some(limit) => (Fault::Limit, limit.message().into()),
            None if member_text(thrown, "name") == UNSUPPORTED => (Fault::Unsupported, describe(thrown)),
            None => (Fault::Runtime, describe(thrown)),
        };
        let thrown_at = self.run.borrow_mut().as_mut().map(|run| std::mem::take(&mut run.thrown_at));
        let frames = if thrown.is_error() { frames(thrown) } else { thrown_at.unwrap_or_default() };
        if let Some(frame) = frames.first().filter(|_| message.starts_with("TypeError")) {
            message += &self.hint(frame).unwrap_or_default();
        }
        let (loaded, library_names) = (self.loaded.borrow(), self.library_names.borrow());
        let position = |frame: &Frame| Some(loaded.get(&frame.script)?.compiled.position(frame.line, frame.column));
        if let Some(frame) = frames.first()
            && let (Some(name), Some(position)) = (library_names.get(&frame.script), position(frame))
        {
            message += &format!(" (in the script object `{name}`, {position})");
        }
        let error = ScriptError::new(kind, message);
        match frames.iter().find(|frame| !library_names.contains_key(&frame.script)).and_then(position) {
            Some(position) => error.at(position),
            None => error,
        }
    }

    /// Says where an `undefined` came from, if a member that an object lacks is named on the failing line.
    fn hint(&self, frame: &Frame) -> Option<String> {
        let (owner, missing) = self.run.borrow().as_ref()?.miss.clone()?;
        let source = self.loaded.borrow().get(&frame.script)?.compiled.source.clone();
        let is_named = source.lines().nth(frame.line.checked_sub(1)?)?.contains(&format!(".{missing}"));
        let owner = match owner {
            Owner::Node(node) => self.loan.borrow(|model| model.describe(node))?,
            Owner::Acrobat(name) => format!("`{name}`"),
        };
        is_named.then(|| format!("; {owner} has no `{missing}`"))
    }
}
