//! `eval`: one expression, a prompt, or JSON Lines.

mod batch;
mod editor;
mod prompt;

use std::io::Read;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value as Json, json};
use xfacalc::{Data, Error, ErrorKind, Form, Language, Options, ProblemKind, Report, Sheets, Template, Value};

use super::arguments::{Inputs, STANDARD_INPUT, one_of, standard_input};
use super::output::{self, Stream, one_line, printable};
use super::{Failure, Result, Verdict, report};

/// Evaluate an expression, alone or among a form's fields; with none, start a prompt
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc eval 'Pmt(30000, 0.085 / 12, 48)'
  xfacalc eval --form order.pdf --data order.json 'Sum(Items.Row[*].Amount)'
  xfacalc eval --lang excel --sheets stock.xlsx '=SUM(B2:B9)'
  xfacalc eval --form order.pdf --lang javascript")]
pub(super) struct Eval {
    /// The expression; - reads a whole script from standard input
    #[arg(value_name = "EXPR", allow_hyphen_values = true, value_parser = expression)]
    expression: Option<String>,

    /// The expression's language
    #[arg(short, long, value_parser = one_of(LANGUAGES), ignore_case = true, default_value = "formcalc")]
    lang: Language,

    /// A form whose fields are in scope
    #[arg(long)]
    form: Option<PathBuf>,

    /// Where the expression stands: a field or subform of the form, or a cell of the sheets
    #[arg(long, value_name = "PLACE")]
    at: Option<String>,

    /// Cells for formulas to read: CSV, xlsx, ods or JSON
    #[arg(long, value_name = "FILE")]
    sheets: Option<PathBuf>,

    /// Evaluate a formula in array mode, and print rows of values
    #[arg(long, requires = "expression")]
    array: bool,

    /// Print {"value": ...} or {"error": ...}
    #[arg(long, requires = "expression")]
    json: bool,

    /// Answer each line of JSON on standard input, such as {"id": "a", "expr": "1 + 2"}
    #[arg(long, conflicts_with = "expression")]
    batch: bool,

    #[command(flatten)]
    inputs: Inputs,
}

const LANGUAGES: &[(&str, Language)] = &[
    ("formcalc", Language::FormCalc),
    ("javascript", Language::JavaScript),
    ("openformula", Language::OpenFormula),
    ("excel", Language::Excel),
];

/// An expression may start with a minus sign, but a misspelt flag is none.
fn expression(text: &str) -> Result<String, &'static str> {
    let is_flag = text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    if is_flag { Err("there is no such flag; if it is an expression, put a space before it") } else { Ok(text.into()) }
}

/// All that surrounds an expression, loaded once.
struct Scope<'a> {
    command: &'a Eval,
    template: Template,
    data: Data,
}

/// What an expression gave.
enum Answer {
    Value(Value),
    Rows(Vec<Vec<xfacalc::Result<Value>>>),
}

impl Eval {
    pub(super) fn run(self) -> Result<Verdict> {
        let scope = self.scope()?;
        match self.expression.as_deref() {
            Some("-") => scope.print_answer(&read_script()?),
            Some(expression) => scope.print_answer(expression),
            None if self.batch => batch::run(&scope),
            None => prompt::run(&scope),
        }
    }

    /// With sheets and no form, a formula stands on the first sheet, so that `B2` means something.
    fn place<'a>(&self, language: Language, at: Option<&'a str>) -> Option<&'a str> {
        let is_formula = matches!(language, Language::OpenFormula | Language::Excel);
        at.or((is_formula && self.sheets.is_some() && self.form.is_none()).then_some("A1"))
    }

    fn scope(&self) -> Result<Scope<'_>> {
        let running = &self.inputs.running;
        let mut template = match &self.form {
            Some(path) => running.loading.template(path)?,
            None if self.inputs.has_values() => {
                return Err(Failure::new("--data, --set, --click and --fire need a form; name one with --form"));
            }
            None => Template::empty()?,
        };
        if let Some(path) = &self.sheets {
            template = template.with_sheets(&Sheets::from_path(path, &running.loading.options())?)?;
        }
        Ok(Scope { command: self, template: running.with_rules(template)?, data: self.inputs.data()? })
    }
}

fn read_script() -> Result<String> {
    let mut script = String::new();
    standard_input()?.read_to_string(&mut script).map_err(|cause| Failure::about(STANDARD_INPUT, cause))?;
    Ok(script.trim_start_matches('\u{FEFF}').to_owned())
}

impl Scope<'_> {
    fn options(&self) -> Options {
        self.command.inputs.running.options()
    }

    fn form(&self, options: &Options) -> xfacalc::Result<Form> {
        let mut form = self.template.fill(self.data.clone(), options)?;
        self.command.inputs.steps.apply(&mut form)?;
        Ok(form)
    }

    /// The form as the flags have it, after a word on what could make its values wrong.
    fn opened(&self) -> Result<(Form, Report)> {
        let form = self.form(&self.options())?;
        let report = form.validate();
        let (notes, paths) = (Stream::diagnostics(), report::short_paths(&form));
        let is_test = |kind| matches!(kind, ProblemKind::Required | ProblemKind::Format | ProblemKind::Rule);
        for problem in report.problems.iter().filter(|problem| !is_test(problem.kind)) {
            notes.print(report::problem_line(problem, &paths, notes))?;
        }
        Ok((form, report))
    }

    fn evaluate(&self, form: &mut Form, source: &str, as_array: bool) -> xfacalc::Result<Answer> {
        let language = self.command.lang;
        let at = self.command.place(language, self.command.at.as_deref());
        if as_array {
            form.eval_array(language, source, at).map(Answer::Rows)
        } else {
            form.eval(language, source, at).map(Answer::Value)
        }
    }

    fn print_answer(&self, source: &str) -> Result<Verdict> {
        let (mut form, before) = self.opened()?;
        let answer = self.evaluate(&mut form, source, self.command.array);
        print_messages(&form, before.messages.len())?;
        let reply =
            answer.as_ref().map_or_else(|error| json!({"error": named(error)}), |it| json!({"value": it.to_json()}));
        match &answer {
            Err(error) if error.kind() != ErrorKind::Script => return Err(error.clone().into()),
            _ if self.command.json => Stream::results().line(output::compact_json(&reply)?)?,
            Err(error) => print_error(error, source)?,
            Ok(answer) => Stream::results().line(answer.to_text())?,
        }
        Ok(answer.is_ok().into())
    }
}

impl Answer {
    fn to_json(&self) -> Json {
        let cell = |cell: &xfacalc::Result<Value>| match cell {
            Ok(value) => json!(value),
            Err(error) => json!({"error": named(error)}),
        };
        match self {
            Answer::Value(value) => json!(value),
            Answer::Rows(rows) => rows.iter().map(|row| row.iter().map(cell).collect::<Json>()).collect(),
        }
    }

    /// Rows have tabs between their values.
    fn to_text(&self) -> String {
        let cell = |cell: &xfacalc::Result<Value>| match cell {
            Ok(value) => one_line(&value.to_string()).into_owned(),
            Err(error) => named(error).to_owned(),
        };
        let line = |row: &Vec<_>| row.iter().map(cell).collect::<Vec<_>>().join("\t");
        match self {
            Answer::Value(value) => printable(&value.to_string()).into_owned(),
            Answer::Rows(rows) => rows.iter().map(line).collect::<Vec<_>>().join("\n"),
        }
    }
}

/// A spreadsheet error goes by its name alone.
fn named(error: &Error) -> &str {
    error.error_value().unwrap_or(error.message())
}

/// Prints what the scripts have said since the first `seen` messages, and gives the new count.
fn print_messages(form: &Form, seen: usize) -> Result<usize> {
    let (notes, messages) = (Stream::diagnostics(), form.validate().messages);
    messages.iter().skip(seen).try_for_each(|message| notes.print(report::message_line(message, notes)))?;
    Ok(messages.len())
}

/// Prints the error, and the line of `source` with a mark under the place.
fn print_error(error: &Error, source: &str) -> Result<()> {
    const LONGEST_LINE: usize = 200;
    output::error(error);
    let Some(at) = error.position() else { return Ok(()) };
    let line = source.lines().nth((at.line as usize).saturating_sub(1)).filter(|line| line.len() <= LONGEST_LINE);
    let Some(line) = line.map(|line| line.replace('\t', " ")) else { return Ok(()) };
    let before: String = line.chars().take((at.column as usize).saturating_sub(1)).collect();
    let (notes, indent) = (Stream::diagnostics(), unicode_width::UnicodeWidthStr::width(&*one_line(&before)));
    notes.line(format_args!("  {}\n  {:indent$}{}", one_line(&line), "", notes.paint(output::RED, "^")))
}
