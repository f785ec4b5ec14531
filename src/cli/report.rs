//! A report as people read it.

use std::collections::HashSet;

use serde::{Serialize, Serializer};
use xfacalc::{Form, Problem, Severity};

use super::output::{BOLD, CYAN, DIM, GREEN, PLAIN, RED, Stream, YELLOW, counted};
use super::table::Table;

/// Writes paths without the `[0]` of a node that has no namesake. What is left is still a path.
#[derive(Debug, Default)]
pub(crate) struct ShortPaths {
    /// Paths, less their last index, of the nodes that have namesakes.
    repeated: HashSet<String>,
}

impl ShortPaths {
    pub(crate) fn among(paths: impl IntoIterator<Item = impl AsRef<str>>) -> ShortPaths {
        let mut repeated = HashSet::new();
        for path in paths {
            for (stem, index) in path.as_ref().match_indices('[').map(|(at, _)| path.as_ref().split_at(at)) {
                if !index.starts_with("[0]") && !repeated.contains(stem) {
                    repeated.insert(stem.to_owned());
                }
            }
        }
        ShortPaths { repeated }
    }

    pub(crate) fn of(&self, path: &str) -> String {
        let (mut short, mut from) = (String::new(), 0);
        for (at, index) in path.match_indices("[0]").filter(|(at, _)| !self.repeated.contains(&path[..*at])) {
            short += &path[from..at];
            from = at + index.len();
        }
        short + &path[from..]
    }
}

pub(crate) fn short_paths(form: &Form) -> ShortPaths {
    ShortPaths::among(form.values().map(|field| field.path))
}

/// A form's report, with the same JSON as the library's, that lists the fields only as it is printed.
#[derive(Serialize)]
pub(crate) struct Outcome<'f> {
    pub(crate) valid: bool,
    #[serde(rename = "fields", serialize_with = "each_value")]
    form: &'f Form,
    pub(crate) problems: Vec<Problem>,
    messages: Vec<String>,
}

fn each_value<S: Serializer>(form: &&Form, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(form.values())
}

impl Outcome<'_> {
    pub(crate) fn of(form: &Form) -> Outcome<'_> {
        let problems = form.problems();
        Outcome {
            valid: problems.iter().all(|problem| problem.severity != Severity::Error),
            form,
            problems,
            messages: form.messages(),
        }
    }
}

/// A table of the fields that have a value, or of all.
pub(crate) fn values(form: &Form, with_empty: bool, stream: Stream) -> String {
    let paths = short_paths(form);
    let mut table = Table::with_header(&["Field", "Value"]);
    let (mut shown, mut hidden) = (0, 0);
    for field in form.values() {
        if with_empty || !field.value.is_null() {
            table.push([(CYAN, paths.of(&field.path)), (PLAIN, field.display)]);
            shown += 1;
        } else {
            hidden += 1;
        }
    }
    let mut text = if shown == 0 { String::new() } else { table.render(stream) };
    if hidden > 0 {
        text += &stream.paint(DIM, format_args!("({} left out; --all shows them)", counted(hidden, "empty field")));
        text.push('\n');
    }
    text
}

/// The scripts' messages and the problems, a line each.
pub(crate) fn findings(report: &Outcome, stream: Stream) -> String {
    let messages: String = report.messages.iter().map(|message| message_line(message, stream)).collect();
    messages + &problems(report, stream)
}

pub(crate) fn problems(report: &Outcome, stream: Stream) -> String {
    let paths = if report.problems.is_empty() { ShortPaths::default() } else { short_paths(report.form) };
    report.problems.iter().map(|problem| problem_line(problem, &paths, stream)).collect()
}

pub(crate) fn message_line(message: &str, stream: Stream) -> String {
    format!("{}: {}\n", stream.paint(BOLD, "message"), stream.paint(PLAIN, flowed(message)))
}

/// Such as `error[rule] order.Row[1].Quantity: At most 19.`
pub(crate) fn problem_line(problem: &Problem, paths: &ShortPaths, stream: Stream) -> String {
    let style = if problem.severity == Severity::Error { RED } else { YELLOW };
    let label = stream.paint(style, format_args!("{}[{}]", problem.severity, problem.kind));
    let space = if problem.path.is_empty() { "" } else { " " };
    let path = stream.paint(CYAN, paths.of(&problem.path));
    format!("{label}{space}{path}: {}\n", stream.paint(PLAIN, flowed(&problem.message)))
}

/// Such as `not valid: 2 errors, 1 warning`.
pub(crate) fn verdict(report: &Outcome, stream: Stream) -> String {
    let errors = report.problems.iter().filter(|problem| problem.severity == Severity::Error).count();
    let counts = [(errors, "error"), (report.problems.len() - errors, "warning")];
    let counts: Vec<_> = counts.iter().filter(|(count, _)| *count > 0).map(|&(n, noun)| counted(n, noun)).collect();
    let word = if report.valid { stream.paint(GREEN, "valid") } else { stream.paint(RED, "not valid") };
    if counts.is_empty() { format!("{word}\n") } else { format!("{word}: {}\n", counts.join(", ")) }
}

/// Prose that was laid out for a message box or a caption, on one line.
pub(crate) fn flowed(text: &str) -> String {
    text.split(['\n', '\r', '\t', '\u{2028}', '\u{2029}'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
