//! Working out the caller's own spreadsheet formula.

use super::Form;
use crate::error::{Error, ErrorKind, Result};
use crate::form::Node;
use crate::openformula::{Formula, Outcome, Scalar, Syntax};
use crate::options::Language;
use crate::value::Value;

type Rows = Vec<Vec<Result<Value>>>;

impl Form {
    /// As [`eval`](Self::eval) for a formula in array mode, which gives rows of values. Each may be an error value.
    pub fn eval_array(
        &mut self,
        language: Language,
        formula: &str,
        at: Option<&str>,
    ) -> Result<Vec<Vec<Result<Value>>>> {
        self.eval_formula(language, formula, at, true)
    }

    pub(super) fn eval_formula(
        &mut self,
        language: Language,
        source: &str,
        at: Option<&str>,
        array: bool,
    ) -> Result<Rows> {
        let syntax = match language {
            Language::OpenFormula => Syntax::OpenFormula,
            Language::Excel => Syntax::Excel,
            _ => return Err(Error::usage("only spreadsheet formulas have an array mode")),
        };
        let root = self.model.root();
        let container = at.map_or(Ok(root), |path| self.find(path));
        let (runtime, book) = (&self.runtime, &self.runtime.rules.workbook);
        let (this, cell) = match (container, at) {
            (Err(no_field), Some(at)) if book.has_sheets() => {
                let neither =
                    |no_cell: Error| Error::usage(format!("{}, and {}", no_field.message(), no_cell.message()));
                (Node::Form(root), Some(book.locate(at).map_err(neither)?))
            }
            (container, _) => (Node::Form(container?), None),
        };
        let formula = Formula::compile(source, syntax, self.model.host().limits())?;
        let outcome = runtime.as_question(&mut self.model, this, |model| match cell {
            Some(_) => formula.evaluate(book, model.host(), cell, array),
            None => formula.evaluate_in(model, this, book, array),
        });
        match outcome? {
            Outcome::Value(value) => Ok(vec![vec![public(value)]]),
            Outcome::Rows(rows) => Ok(rows.into_iter().map(|row| row.into_iter().map(public).collect()).collect()),
            Outcome::Error(error, why) => Err(Error::from(why).with_error_value(error.name())),
        }
    }
}

fn public(value: Scalar) -> Result<Value> {
    value.into_value().map_err(|error| {
        Error::new(ErrorKind::Script, format!("{}: {}", error.name(), error.meaning())).with_error_value(error.name())
    })
}
