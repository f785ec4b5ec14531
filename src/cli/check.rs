//! `check`: the faults in a form itself, shown as a compiler shows them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use clap::Args;
use xfacalc::{Finding, Severity};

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
            for finding in &check.problems {
                out.line(renderer.render(&[diagnostic(finding, &self.form)]) + "\n")?;
            }
            out.line(self.summary(&check, out))?;
        }
        Ok(check.problems.is_empty().into())
    }

    fn summary(&self, check: &xfacalc::Check, out: Stream) -> String {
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

fn diagnostic<'a>(finding: &'a Finding, file: &Path) -> Group<'a> {
    let problem = &finding.problem;
    let level = if problem.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(one_line(&flowed(&problem.message)).into_owned()).id(problem.kind.to_string());
    let mut origin = Origin::path(one_line(&file.display().to_string()).into_owned());
    if let Some(at) = finding.position {
        origin = origin.line(at.line as usize).char_column(at.column as usize);
    }
    let (mut group, path) = (Group::with_title(title).element(origin), one_line(&problem.path).replace("[0]", ""));
    let mut place = (!path.is_empty()).then(|| format!("in {path}"));
    if let Some(excerpt) = &finding.excerpt {
        let before: String = excerpt.text.chars().take(excerpt.column.map_or(0, |at| at as usize - 1)).collect();
        let (text, start) = (printable(&excerpt.text), printable(&before).len());
        let span = if excerpt.column.is_some() {
            name_at(&text, start)
        } else {
            text.len() - text.trim_start().len()..text.len()
        };
        let line = finding.position.filter(|_| excerpt.column.is_some()).map_or(excerpt.line, |at| at.line);
        group = group
            .element(Snippet::source(text).line_start(line as usize).annotation(AnnotationKind::Primary.span(span)));
        place = Some(format!("in the {} of {path}", one_line(&excerpt.part)));
    }
    let hint = finding.hint.as_ref().map(|hint| Level::HELP.message(one_line(hint)));
    group.elements(place.map(|place| Level::NOTE.message(place))).elements(hint)
}

/// The name or dotted path that starts at a byte, or else the one character there.
fn name_at(text: &str, start: usize) -> Range<usize> {
    let rest = &text[start..];
    let length = rest.find(|it: char| !it.is_alphanumeric() && !"_$#.".contains(it)).unwrap_or(rest.len());
    start..start + length.max(rest.chars().next().map_or(0, char::len_utf8))
}
