//! `check`: the faults in a form itself, shown as a compiler shows them.

use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use clap::Args;
use xfacalc::{Excerpt, Finding, Position, Problem, Severity};

use super::arguments::Inputs;
use super::output::{self, GREEN, RED, Stream, counted, one_line, printable};
use super::report::flowed;
use super::{Failure, Result, Verdict};

/// Find the faults in a form's scripts, pictures and bindings, and exit 1 if there is one
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc check order.xdp
  xfacalc check order.pdf --exercise --data order.json --json")]
pub(super) struct Check {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Also type a fitting value into every field and press every button, and report the scripts that fail
    #[arg(long)]
    exercise: bool,

    /// Print the findings as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    inputs: Inputs,
}

impl Check {
    pub(super) fn run(self) -> Result<Verdict> {
        if !self.inputs.steps.is_empty() {
            return Err(Failure::new("check takes no --set, --click or --fire; use validate to try steps of your own"));
        } else if self.inputs.has_values() && !self.exercise {
            return Err(Failure::new("--data needs --exercise, since check alone runs nothing"));
        }
        let (template, options) = (self.inputs.running.template(&self.form)?, self.inputs.running.options());
        let check =
            if self.exercise { template.exercise(self.inputs.data()?, &options) } else { template.check(&options) };
        let check = check.map_err(|error| error.in_file(self.form.display()))?;
        let out = Stream::results();
        if self.json {
            output::json(&check)?;
        } else {
            let renderer = if out.has_colour { Renderer::styled() } else { Renderer::plain() };
            for (finding, copies) in without_copies(&check.problems) {
                out.line(renderer.render(&[diagnostic(finding, copies, &self.form)]) + "\n")?;
            }
            out.line(self.summary(&check, out))?;
        }
        Ok(check.problems.is_empty().into())
    }

    fn summary(&self, check: &xfacalc::CheckReport, out: Stream) -> String {
        let counts = [(Severity::Error, "error"), (Severity::Warning, "warning")].map(|(severity, noun)| {
            let count = check.problems.iter().filter(|finding| finding.problem.severity == severity).count();
            (count > 0).then(|| counted(count, noun))
        });
        let found = match counts.into_iter().flatten().collect::<Vec<_>>().join(" and ") {
            none if none.is_empty() => out.paint(GREEN, "no faults"),
            some => out.paint(RED, some),
        };
        let ran = if self.exercise { format!(", of which {} ran", check.scripts_run) } else { String::new() };
        format!("{found}; checked {}{ran}", counted(check.scripts, "script"))
    }
}

/// Forms paste one script into dozens of fields. Gives the first finding of each such set, and how many follow it.
fn without_copies(findings: &[Finding]) -> Vec<(&Finding, usize)> {
    let (mut firsts, mut positions) = (Vec::<(&Finding, usize)>::new(), HashMap::<_, usize>::new());
    for finding in findings {
        let Problem { path, message, .. } = &finding.problem;
        let own_name = path.rsplit('.').next().and_then(|step| step.split('[').next()).unwrap_or_default();
        let line = finding.excerpt.as_ref().map_or(Err(path), |excerpt| Ok(excerpt.text.trim()));
        match positions.entry((line, message.replace(&format!("`{own_name}`"), ""))) {
            Entry::Occupied(known) => firsts[*known.get()].1 += 1,
            Entry::Vacant(new) => {
                new.insert(firsts.len());
                firsts.push((finding, 0));
            }
        }
    }
    firsts
}

fn diagnostic<'a>(finding: &'a Finding, copies: usize, file: &Path) -> Group<'a> {
    let problem = &finding.problem;
    let level = if problem.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(one_line(&flowed(&problem.message)).into_owned()).id(problem.kind.to_string());
    let (file, path) = (one_line(&file.display().to_string()).into_owned(), one_line(&problem.path).replace("[0]", ""));
    let (group, place) = match &finding.excerpt {
        Some(excerpt) => (
            title.element(snippet(excerpt, finding.position, file)),
            Some(format!("in the {} of {path}", one_line(&excerpt.part))),
        ),
        None => (title.element(Origin::path(file)), (!path.is_empty()).then(|| format!("in {path}"))),
    };
    let copies =
        (copies > 0).then(|| format!("the same line is in {}; --json lists them", counted(copies, "other place")));
    let notes = place.into_iter().chain(copies).map(|note| Level::NOTE.message(note));
    group.elements(notes).elements(finding.hint.as_ref().map(|hint| Level::HELP.message(one_line(hint))))
}

/// The line at fault, numbered as in the file where that is text, and else as in its script.
fn snippet(excerpt: &Excerpt, position: Option<Position>, file: String) -> Snippet<'_, Annotation<'_>> {
    /// Beyond this column the file is all one line, and the script's own numbers say more.
    const WIDEST: u32 = 2000;
    let position = position.filter(|at| at.column <= WIDEST);
    let indent = excerpt.text.chars().take_while(|it| it.is_whitespace()).count();
    let before = excerpt.column.map_or(indent, |column| column as usize - 1);
    // The tag before a script's first line takes up columns of the file too.
    let margin = " ".repeat(position.map_or(0, |at| (at.column as usize - 1).saturating_sub(before)));
    let start = margin.len() + printable(&excerpt.text.chars().take(before).collect::<String>()).len();
    let text = margin + &printable(&excerpt.text);
    let span = if excerpt.column.is_some() { name_at(&text, start) } else { start..text.len() };
    let snippet = Snippet::source(text).path(file).annotation(AnnotationKind::Primary.span(span));
    match position {
        Some(at) => snippet.line_start(at.line as usize),
        None => snippet.section(one_line(&excerpt.part)).line_start(excerpt.line as usize),
    }
}

/// The name or dotted path that starts at a byte, or else the one character there.
fn name_at(text: &str, start: usize) -> Range<usize> {
    let rest = &text[start..];
    let length = rest.find(|it: char| !it.is_alphanumeric() && !"_$#.".contains(it)).unwrap_or(rest.len());
    start..start + length.max(rest.chars().next().map_or(0, char::len_utf8))
}
