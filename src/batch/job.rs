//! Filling one record, and what is kept of it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Serialize};
use serde_json::json;
use xfacalc::{Data, ErrorKind, Format, Options, ProblemKind, Record, Severity, Template, Value};

use super::names::{Name, Pattern};
use crate::cli::steps::Steps;
use crate::cli::{Failure, Result};

/// What is done to every record.
pub(crate) struct Job {
    pub(crate) template: Template,
    pub(crate) options: Options,
    pub(crate) steps: Steps,
    pub(crate) files: Option<Files>,
    /// The fields whose values go in the report.
    pub(crate) columns: Vec<String>,
    /// Whether a line names its record's file, where a number would say little.
    pub(crate) shows_source: bool,
}

#[derive(Debug)]
pub(crate) struct Files {
    pub(crate) pattern: Pattern,
    pub(crate) format: Format,
    pub(crate) only_valid: bool,
}

/// All that is said of a record. The journal keeps it, so that a resumed run can say it again.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub(super) fingerprint: u64,
    pub(super) source: String,
    shows_source: bool,
    pub(super) problems: Vec<Note>,
    messages: Vec<String>,
    /// As compact JSON. `None` for a record that could not run.
    pub(super) data: Option<String>,
    pub(super) columns: Vec<serde_json::Value>,
    /// The name that the pattern gives, and the one that the file got.
    pub(super) name: Option<Name>,
    pub(super) file: Option<String>,
}

/// A [`xfacalc::Problem`], or one of ours in the same shape.
#[derive(Serialize, Deserialize)]
pub(super) struct Note {
    pub(super) path: String,
    pub(super) kind: ProblemKind,
    pub(super) severity: Severity,
    pub(super) message: String,
}

impl Job {
    /// Finds the mistakes that would fail every record, on a blank form that reaches no URL.
    pub(crate) fn check(&self) -> Result<()> {
        let named = self.files.iter().flat_map(|files| files.pattern.fields()).map(|field| ("--name", field));
        let fields: Vec<_> = named.chain(self.columns.iter().map(|field| ("--column", field.as_str()))).collect();
        let is_flat = self.files.as_ref().is_some_and(|files| files.format == Format::FlatPdf);
        if fields.is_empty() && !is_flat {
            return Ok(());
        }
        let mut options = self.options.clone();
        options.allow_urls.clear();
        let mut form = self.template.fill(Data::default(), &options)?;
        if is_flat {
            form.to_bytes(Format::FlatPdf)?;
        }
        // Unlike `get`, `set` adds the rows that a path needs.
        fields
            .into_iter()
            .try_for_each(|(flag, field)| form.set(field, Value::Null).map_err(|it| Failure::about(flag, it)))
    }

    /// The outcome, and the file if one is wanted. Whatever goes wrong is this record's problem alone.
    pub(super) fn run(&self, record: Record, fingerprint: u64) -> (Outcome, Option<Vec<u8>>) {
        let mut outcome =
            Outcome { fingerprint, source: record.source(), shows_source: self.shows_source, ..Outcome::default() };
        let failure = match catch_unwind(AssertUnwindSafe(|| self.fill(record, &mut outcome))) {
            Ok(Ok(file)) => return (outcome, file),
            Ok(Err(error)) => error.to_string(),
            Err(_) => "xfacalc has a bug, which this record met".to_owned(),
        };
        outcome.add_error(ProblemKind::Input, failure);
        (outcome, None)
    }

    fn fill(&self, record: Record, outcome: &mut Outcome) -> xfacalc::Result<Option<Vec<u8>>> {
        let mut form = self.template.fill(record.into_data()?, &self.options)?;
        self.steps.apply(&mut form)?;
        // Saving runs scripts and can find problems, so all else comes after it.
        let file = self.files.as_ref().map(|files| form.to_bytes(files.format)).transpose()?;
        let data = compact(&String::from_utf8_lossy(&form.to_bytes(Format::Json)?));
        // The names were checked, so one that fits no field is in a row that this record lacks.
        let value = |field: &str| match form.get(field) {
            Err(error) if error.kind() == ErrorKind::Field => Ok(Value::Null),
            found => found,
        };
        outcome.columns = self.columns.iter().map(|field| Ok(json!(value(field)?))).collect::<xfacalc::Result<_>>()?;
        let name = self.files.as_ref().map(|files| files.pattern.name(files.format, value)).transpose()?;
        let note =
            |it: xfacalc::Problem| Note { path: it.path, kind: it.kind, severity: it.severity, message: it.message };
        outcome.problems = form.problems().into_iter().map(note).collect();
        outcome.messages = form.messages();
        outcome.data = Some(data);
        if self.files.as_ref().is_some_and(|files| files.only_valid) && !outcome.is_valid() {
            return Ok(None);
        }
        outcome.name = name;
        Ok(file)
    }
}

impl Outcome {
    pub(super) fn add_error(&mut self, kind: ProblemKind, message: String) {
        self.problems.push(Note { path: String::new(), kind, severity: Severity::Error, message });
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &Note> {
        self.problems.iter().filter(|problem| problem.severity == Severity::Error)
    }

    pub(super) fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    /// The record's line of JSON, with its line feed.
    pub(super) fn line(&self, record: u64) -> String {
        #[derive(Serialize)]
        struct Head<'a> {
            record: u64,
            #[serde(skip_serializing_if = "Option::is_none")]
            source: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            file: Option<&'a str>,
            valid: bool,
            problems: &'a [Note],
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            messages: &'a [String],
        }
        let head = serde_json::to_string(&Head {
            record,
            source: self.shows_source.then_some(&self.source),
            file: self.file.as_deref(),
            valid: self.is_valid(),
            problems: &self.problems,
            messages: &self.messages,
        });
        let (head, data) = (head.unwrap_or_default(), self.data.as_deref().unwrap_or("null"));
        format!("{},\"data\":{data}}}\n", head.strip_suffix('}').unwrap_or(&head))
    }
}

impl Note {
    /// Such as `order[0].Total[0]: Too much.`
    pub(super) fn sentence(&self) -> String {
        let message = crate::cli::report::flowed(&self.message);
        if self.path.is_empty() { message } else { format!("{}: {message}", self.path) }
    }
}

/// JSON without its white space. Parsing it again would be slower, and could round a long number.
fn compact(json: &str) -> String {
    let (mut text, mut is_quoted, mut is_escaped) = (json.to_owned(), false, false);
    text.retain(|character| {
        is_quoted ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_quoted || !character.is_ascii_whitespace()
    });
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn compacting_leaves_strings_alone() {
        let pretty = "{\n  \"a b\": \"\\\" c \\\\\",\n  \"d\": [ 1, 2 ]\n}\n";
        assert_eq!(super::compact(pretty), r#"{"a b":"\" c \\","d":[1,2]}"#);
    }
}
