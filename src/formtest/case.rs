//! A test case as its file gives it. Whatever can fail keeps its place in the file.

use std::path::PathBuf;

use toml::Spanned;

use crate::options::Options;
use crate::report::{ProblemKind, Severity};
use crate::value::Value;

pub(super) struct Case {
    pub(super) name: Spanned<String>,
    pub(super) settings: Settings,
    pub(super) data: Option<Spanned<Source>>,
    /// The case's own `expect` comes last.
    pub(super) steps: Vec<Step>,
}

/// What a file sets for all its cases, and a case may set again.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) options: Options,
    pub(super) rules: Option<Spanned<PathBuf>>,
}

pub(super) enum Source {
    File(PathBuf),
    Json(String),
}

pub(super) enum Step {
    Set(Pair),
    Click(Spanned<String>),
    Fire(Spanned<String>),
    Expect(Expectation),
}

/// A field's name and a value.
pub(super) type Pair = (Spanned<String>, Value);

#[derive(Default)]
pub(super) struct Expectation {
    pub(super) valid: Option<Spanned<bool>>,
    pub(super) values: Vec<Pair>,
    pub(super) display: Vec<Pair>,
    pub(super) problems: Option<Spanned<Vec<Spanned<ExpectedProblem>>>>,
    pub(super) messages: Option<Spanned<Vec<String>>>,
    /// Conditions in FormCalc.
    pub(super) holds: Vec<Spanned<String>>,
}

/// What is left out may be anything.
pub(super) struct ExpectedProblem {
    pub(super) field: Option<String>,
    pub(super) kind: Option<ProblemKind>,
    pub(super) severity: Option<Severity>,
    pub(super) message: Option<String>,
}

impl Case {
    pub(super) fn expects_something(&self) -> bool {
        self.steps.iter().any(|step| match step {
            Step::Expect(Expectation { valid: None, problems: None, messages: None, values, display, holds }) => {
                !(values.is_empty() && display.is_empty() && holds.is_empty())
            }
            Step::Expect(_) => true,
            _ => false,
        })
    }
}
