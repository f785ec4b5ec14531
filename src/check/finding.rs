//! What a check found.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{outline, place};
use crate::error::{Fault, Position, ScriptError};
use crate::form::Blueprint;
use crate::report::{Problem, ProblemKind, Severity};
use crate::template::{Class, Element, ElementId};

/// An excerpt keeps this many characters either side of its fault, since a script may be one endless line.
const REACH: usize = 100;

/// The faults in a form itself. It serialises to the JSON of `xfacalc check`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// The faults, in document order.
    pub problems: Vec<Finding>,
    /// How many event, calculate and validate scripts the form has.
    pub scripts: usize,
    /// How many of those ran.
    pub scripts_run: usize,
}

/// A fault in a form, and where its author can mend it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong, and with which field or subform.
    #[serde(flatten)]
    pub problem: Problem,
    /// What to try.
    pub hint: Option<String>,
    /// Its place in the form's file, where that is text.
    pub position: Option<Position>,
    /// The line at fault.
    pub excerpt: Option<Excerpt>,
}

/// One line of a script, a picture or a binding.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Excerpt {
    /// What it is a line of, such as `click script`.
    pub part: String,
    /// The line's number in that part, from 1.
    pub line: u32,
    /// The line, cut short if it is very long.
    pub text: String,
    /// Where in `text` the fault starts, in characters from 1, if that is known.
    pub column: Option<u32>,
}

impl Excerpt {
    fn new(part: String, source: &str, at: Option<Position>) -> Excerpt {
        let lines = || source.split('\n').map(str::trim_end).zip(1..);
        let written = lines().filter(|(text, _)| !text.is_empty());
        // An error at the very end stands on a blank line, after the last that says anything.
        let (text, line) = match at {
            Some(at) => written.take_while(|&(_, line)| line <= at.line).last(),
            None => written.min_by_key(|&(_, line)| line),
        }
        .unwrap_or(("", 1));
        let length = text.chars().count();
        let before = at.map(|at| if at.line == line { length.min(at.column.max(1) as usize - 1) } else { length });
        let skipped = before.unwrap_or(0).saturating_sub(REACH);
        let shown = text.chars().skip(skipped).take(2 * REACH);
        let text = shown.map(|character| if character.is_control() && character != '\t' { ' ' } else { character });
        Excerpt { part, line, text: text.collect(), column: before.map(|before| (before - skipped) as u32 + 1) }
    }
}

/// Gathers findings, each once.
pub(super) struct Findings<'b> {
    blueprint: &'b Blueprint,
    found: Vec<(Option<ElementId>, Finding)>,
    lines: FxHashSet<(ElementId, Option<u32>)>,
    messages: FxHashSet<(ElementId, String)>,
}

impl<'b> Findings<'b> {
    pub(super) fn new(blueprint: &'b Blueprint) -> Self {
        Findings { blueprint, found: Vec::new(), lines: FxHashSet::default(), messages: FxHashSet::default() }
    }

    /// Whether the line of a fault has a finding already.
    pub(super) fn covers(&self, script: ElementId, fault: &ScriptError) -> bool {
        self.lines.contains(&(script, fault.position().map(|at| at.line)))
    }

    /// A fault in a script. What its message says after a semicolon is the hint.
    pub(super) fn add_fault(&mut self, script: Element<'_>, severity: Severity, fault: &ScriptError) {
        let kind = if fault.kind() == Fault::Unsupported { ProblemKind::Unsupported } else { ProblemKind::Script };
        self.add(script, fault.position(), kind, severity, fault.message());
    }

    /// A fault in a script, a picture or a binding. What `message` says after a semicolon is the hint.
    pub(super) fn add(
        &mut self,
        element: Element<'_>,
        at: Option<Position>,
        kind: ProblemKind,
        severity: Severity,
        message: &str,
    ) {
        self.lines.insert((element.id, at.map(|at| at.line)));
        if !self.messages.insert((element.id, message.to_owned())) {
            return;
        }
        let is_binding = element.class() == Class::Bind;
        let source = if is_binding { element.attribute("ref") } else { element.text() };
        let start = Position::of(source, source.len() - source.trim_start().len());
        let (message, hint) = split_hint(message);
        let finding = Finding {
            problem: Problem::new(outline::path(element), kind, severity, message),
            hint: hint.map(str::to_owned),
            position: place::in_file(self.blueprint, element, Some(at.unwrap_or(start)).filter(|_| !is_binding)),
            excerpt: Some(Excerpt::new(outline::role(element), source, at)),
        };
        self.found.push((Some(element.id), finding));
    }

    /// A problem that no one line causes, unless it only repeats a finding.
    pub(super) fn add_problem(&mut self, problem: Problem) {
        let says_it = |(_, known): &(_, Finding)| known.problem == problem;
        if !self.found.iter().any(says_it) {
            self.found.push((None, Finding { problem, hint: None, position: None, excerpt: None }));
        }
    }

    pub(super) fn in_document_order(mut self) -> Vec<Finding> {
        self.found.sort_by_key(|(element, finding)| (*element, finding.excerpt.as_ref().map(|excerpt| excerpt.line)));
        self.found.into_iter().map(|(_, finding)| finding).collect()
    }
}

/// Splits at the first semicolon that is not within backticks.
fn split_hint(message: &str) -> (&str, Option<&str>) {
    let mut ends = message.match_indices("; ").map(|(at, _)| at);
    match ends.find(|&at| message[..at].matches('`').count().is_multiple_of(2)) {
        Some(at) => (&message[..at], Some(&message[at + 2..])),
        None => (message, None),
    }
}
