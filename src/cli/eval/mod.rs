//! `eval`: one expression, a prompt, or JSON Lines.

mod batch;

use std::path::PathBuf;

use clap::Args;
use xfacalc::{Data, ErrorKind, Form, Language, Options, Template, Value};

use super::arguments::{Inputs, one_of};
use super::output::{self, Stream};
use super::{Failure, Result, Verdict};

/// Evaluate an expression, alone or among a form's fields; with none, start a prompt
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc eval 'Pmt(30000, 0.085 / 12, 48)'
  xfacalc eval --form order.pdf --data order.json 'Sum(Items.Row[*].Amount)'
  xfacalc eval --lang excel --sheets stock.xlsx '=SUM(B2:B9)'
  xfacalc eval --form order.pdf --lang javascript")]
pub(super) struct Eval {
    /// The expression; - reads it from standard input
    #[arg(value_name = "EXPR", allow_negative_numbers = true)]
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

/// All that surrounds an expression, loaded once.
struct Scope<'a> {
    command: &'a Eval,
    template: Template,
    data: Data,
}

impl Eval {
    pub(super) fn run(self) -> Result<Verdict> {
        let scope = self.scope()?;
        match &self.expression {
            Some(expression) => scope.answer(expression),
            None => batch::run(&scope),
        }
    }

    fn scope(&self) -> Result<Scope<'_>> {
        let running = &self.inputs.running;
        let template = match &self.form {
            Some(path) => running.template(path)?,
            None if self.inputs.has_values() => {
                return Err(Failure::new("--data, --set, --click and --fire need a form; name one with --form"));
            }
            None => running.with_rules(Template::empty()?)?,
        };
        Ok(Scope { command: self, template, data: self.inputs.data()? })
    }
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

    fn evaluate(&self, form: &mut Form, expression: &str) -> xfacalc::Result<Value> {
        form.eval(self.command.lang, expression, self.command.at.as_deref())
    }

    fn evaluate_array(&self, form: &mut Form, formula: &str) -> xfacalc::Result<Vec<Vec<xfacalc::Result<Value>>>> {
        form.eval_array(self.command.lang, formula, self.command.at.as_deref())
    }

    fn answer(&self, expression: &str) -> Result<Verdict> {
        match self.evaluate(&mut self.form(&self.options())?, expression) {
            Ok(value) => Stream::results().line(output::printable(&value.to_string())).map(|()| Verdict::Yes),
            Err(error) if error.kind() == ErrorKind::Script => {
                output::error(error);
                Ok(Verdict::No)
            }
            Err(error) => Err(error.into()),
        }
    }
}
