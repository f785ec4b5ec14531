//! A report as people read it.

use std::collections::HashSet;

use xfacalc::{FieldValue, Problem, Report, Severity};

use super::output::{BOLD, CYAN, DIM, GREEN, PLAIN, RED, Stream, YELLOW, counted};
use super::table::Table;

/// Writes paths without the `[0]` of a node that has no namesake. What is left is still a path.
#[derive(Debug, Default)]
pub(crate) struct ShortPaths<'a> {
    /// Paths, less their last index, of the nodes that have namesakes.
    repeated: HashSet<&'a str>,
}

impl<'a> ShortPaths<'a> {
    pub(crate) fn among(paths: impl IntoIterator<Item = &'a str>) -> ShortPaths<'a> {
        let indexes = |path: &'a str| path.match_indices('[').map(move |(at, _)| path.split_at(at));
        let later = paths.into_iter().flat_map(indexes).filter(|(_, index)| !index.starts_with("[0]"));
        ShortPaths { repeated: later.map(|(stem, _)| stem).collect() }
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

pub(crate) fn short_paths(report: &Report) -> ShortPaths<'_> {
    ShortPaths::among(report.fields.iter().map(|field| field.path.as_str()))
}

/// A table of the fields that have a value, or of all.
pub(crate) fn values(report: &Report, with_empty: bool, stream: Stream) -> String {
    let paths = short_paths(report);
    let is_shown = |field: &&FieldValue| with_empty || !field.value.is_null();
    let mut table = Table::with_header(&["Field", "Value"]);
    let mut shown = 0;
    for field in report.fields.iter().filter(is_shown) {
        table.push([(CYAN, paths.of(&field.path)), (PLAIN, field.display.clone())]);
        shown += 1;
    }
    let mut text = if shown == 0 { String::new() } else { table.render(stream) };
    if let hidden @ 1.. = report.fields.len() - shown {
        text += &stream.paint(DIM, format_args!("({} left out; --all shows them)", counted(hidden, "empty field")));
        text.push('\n');
    }
    text
}

/// The scripts' messages and the problems, a line each.
pub(crate) fn findings(report: &Report, stream: Stream) -> String {
    let messages: String = report.messages.iter().map(|message| message_line(message, stream)).collect();
    messages + &problems(report, stream)
}

pub(crate) fn problems(report: &Report, stream: Stream) -> String {
    let paths = short_paths(report);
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
pub(crate) fn verdict(report: &Report, stream: Stream) -> String {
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
