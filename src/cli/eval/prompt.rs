//! The prompt: one form that lasts from line to line.

use xfacalc::{Error, Form, Language, Value};

use super::editor::{Editor, Typed};
use super::{Eval, LANGUAGES, Scope, print_error, print_messages};
use crate::cli::output::{self, DIM, Stream, printable};
use crate::cli::steps::Step;
use crate::cli::{Failure, Result, Verdict, report};

const HELP: &str = "\
Type an expression. Variables and functions last, and an unfinished one goes on until an empty line.
  :set FIELD=VALUE   enter a value as a person would
  :click BUTTON      press a button
  :fire EVENT        fire a form-wide event
  :values            show the fields that have a value
  :problems          show what is wrong with the form
  :save FILE         write a .pdf, .xdp, .xml or .json
  :at [PLACE]        stand at a field, subform or cell; with none, at the root
  :lang LANGUAGE     formcalc, javascript, openformula or excel
  :quit              leave, as Ctrl-D does";

struct Prompt<'a> {
    command: &'a Eval,
    form: Form,
    language: Language,
    at: Option<String>,
    messages_seen: usize,
    /// The lines of an expression that is not finished yet.
    pending: String,
    has_failed: bool,
}

/// On a terminal an error is part of the conversation. From a pipe, any error gives exit code 1.
pub(super) fn run(scope: &Scope) -> Result<Verdict> {
    let (form, opening) = scope.opened()?;
    let mut editor = Editor::new(opening.fields.iter().map(|field| field.path.as_str()))?;
    let (language, at) = (scope.command.lang, scope.command.at.clone());
    let messages_seen = opening.messages.len();
    let mut prompt =
        Prompt { command: scope.command, form, language, at, messages_seen, pending: String::new(), has_failed: false };
    if editor.is_interactive() {
        let notes = Stream::diagnostics();
        notes.line(notes.paint(DIM, "Type :help for help, and :quit or Ctrl-D to leave."))?;
    }
    loop {
        match editor.read(&prompt.label())? {
            Typed::Line(line) if matches!(line.trim(), ":quit" | ":q") => break,
            Typed::Line(line) => prompt.take(&line, editor.is_interactive())?,
            Typed::Interrupt => prompt.pending.clear(),
            Typed::End => break,
        }
    }
    prompt.take("", editor.is_interactive())?;
    Ok((editor.is_interactive() || !prompt.has_failed).into())
}

impl Prompt<'_> {
    fn label(&self) -> String {
        let name = LANGUAGES.iter().find(|(_, language)| *language == self.language).map_or("", |(name, _)| name);
        if self.pending.is_empty() { format!("{name}> ") } else { format!("{:>1$} ", "...", name.len() + 1) }
    }

    fn take(&mut self, line: &str, is_interactive: bool) -> Result<()> {
        match line.trim().strip_prefix(':') {
            Some(command) if self.pending.is_empty() => {
                let (name, argument) = command.split_once(' ').unwrap_or((command, ""));
                if let Err(failure) = self.obey(name, argument.trim()) {
                    output::error(failure);
                    self.has_failed = true;
                }
            }
            _ if self.pending.is_empty() && line.trim().is_empty() => return Ok(()),
            _ => self.evaluate(line, is_interactive)?,
        }
        self.messages_seen = print_messages(&self.form, self.messages_seen)?;
        Ok(())
    }

    fn evaluate(&mut self, line: &str, is_interactive: bool) -> Result<()> {
        let source = (std::mem::take(&mut self.pending) + line).trim_end().to_owned();
        match self.form.eval(self.language, &source, self.command.place(self.language, self.at.as_deref())) {
            Err(error) if !line.trim().is_empty() && is_at_end(&error, &source) => {
                self.pending = source + "\n";
                Ok(())
            }
            Err(error) => {
                self.has_failed = true;
                print_error(&error, &source)
            }
            Ok(Value::Null) if is_interactive => Stream::results().line(Stream::results().paint(DIM, "null")),
            Ok(value) => output::stream_line(printable(&value.to_string())),
        }
    }

    fn obey(&mut self, command: &str, argument: &str) -> Result<()> {
        let out = Stream::results();
        match command {
            "help" | "h" | "?" => out.line(HELP),
            "set" => self.step(&Step::assignment(argument).map_err(Failure::new)?),
            "click" => self.step(&Step::Click(argument.to_owned())),
            "fire" => self.step(&Step::Fire(argument.to_owned())),
            "values" => out.print(report::values(&self.form, false, out)),
            "problems" => {
                let report = report::Outcome::of(&self.form);
                out.print(report::problems(&report, out) + &report::verdict(&report, out))
            }
            "save" => Ok(self.form.save(argument)?),
            "at" => {
                let place = Some(argument).filter(|place| !place.is_empty());
                self.form.eval(self.language, "0", place)?;
                self.at = place.map(str::to_owned);
                Ok(())
            }
            "lang" => {
                let known = LANGUAGES.iter().find(|(name, _)| name.eq_ignore_ascii_case(argument));
                let unknown = || Failure::new("the languages are formcalc, javascript, openformula and excel");
                self.language = known.ok_or_else(unknown)?.1;
                Ok(())
            }
            _ => Err(Failure::new(format!("there is no command `:{command}`; :help lists them"))),
        }
    }

    /// Takes a step, and prints the problems that are new since.
    fn step(&mut self, step: &Step) -> Result<()> {
        let before = self.form.problems();
        step.apply(&mut self.form)?;
        let mut after = report::Outcome::of(&self.form);
        after.problems.retain(|problem| !before.contains(problem));
        Stream::diagnostics().print(report::problems(&after, Stream::diagnostics()))
    }
}

/// Only a script that stops too soon has an error past its last character, and none of it has run.
fn is_at_end(error: &Error, source: &str) -> bool {
    let last_line = source.lines().enumerate().last();
    let (Some(at), Some((index, line))) = (error.position(), last_line) else { return false };
    (at.line as usize, at.column as usize) > (index + 1, line.chars().count())
}
