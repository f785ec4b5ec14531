//! What a run found.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::value::Value;

/// A form's values and what is wrong with them. It serialises to the documented JSON.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// False when any problem is an error.
    pub valid: bool,
    /// Every field and exclusion group, in document order.
    pub fields: Vec<FieldValue>,
    /// What is wrong.
    pub problems: Vec<Problem>,
    /// What the scripts showed in message boxes.
    pub messages: Vec<String>,
}

/// One field of a [`Report`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FieldValue {
    /// The SOM path from the root subform, such as `order[0].Row[1].Amount[0]`.
    pub path: String,
    /// A number for a numeric field, null when empty, and otherwise canonical text.
    pub value: Value,
    /// The text that a viewer shows.
    pub display: String,
}

/// Something wrong with a form or its data.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// The SOM path of the field or subform. Empty for a problem of the whole document.
    pub path: String,
    /// What sort of problem it is.
    pub kind: ProblemKind,
    /// Whether it makes the form invalid.
    pub severity: Severity,
    /// The form's own message where it has one, else ours.
    pub message: String,
}

impl Problem {
    pub(crate) fn new(
        path: impl Into<String>,
        kind: ProblemKind,
        severity: Severity,
        message: impl Into<String>,
    ) -> Self {
        Problem { path: path.into(), kind, severity, message: message.into() }
    }

    /// A warning about the file.
    pub(crate) fn document(path: impl Into<String>, message: impl Into<String>) -> Self {
        Problem::new(path, ProblemKind::Document, Severity::Warning, message)
    }
}

/// The sorts of [`Problem`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProblemKind {
    /// A mandatory field is empty.
    Required,
    /// A value does not fit its type or its picture.
    Format,
    /// A validation script or rule failed.
    Rule,
    /// A given value cannot be read, was refused, or fits no field.
    Input,
    /// The data held another value for a calculated field.
    Recalculated,
    /// A script raised an error or passed a limit.
    Script,
    /// Something about the file, such as a repair or a missing fragment.
    Document,
    /// Calculations depend on each other and do not settle.
    Cycle,
    /// A script used something that xfacalc lacks.
    Unsupported,
}

/// How much a [`Problem`] matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The form is still valid.
    Warning,
    /// The form is not valid.
    Error,
}

impl fmt::Display for ProblemKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}
