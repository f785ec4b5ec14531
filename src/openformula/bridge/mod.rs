//! Formulas in a form: fields are names, and repeating subforms are tables.
//!
//! Nothing is copied. A cell is read through the model when the formula needs it, and so enters the calculation graph.

mod table;
mod values;
mod view;

use super::eval::Evaluator;
use super::syntax::{Kind, Rows};
use super::value::{ErrorValue, Scalar};
use super::{Formula, Outcome, Workbook};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Model, Node};
use crate::value::Value;
use view::FormView;

/// Functions whose result can change when the formula's row moves, though its fields stay the same.
const POSITIONAL: [&str; 4] = ["CELL", "INDIRECT", "OFFSET", "ROW"];

impl Formula {
    /// Works the formula out as a script of `this`. Fails only by passing a limit.
    pub(crate) fn evaluate_in(
        &self,
        model: &mut Model,
        this: Node,
        book: &Workbook,
        array: bool,
    ) -> ScriptResult<Outcome> {
        let mut view = FormView::new(model, this, book);
        let outcome = self.outcome(&mut view, book, None, array);
        view.finish(|| self.keeps_to_its_row()).and(outcome)
    }

    /// Runs the formula as the script of the model's event: a calculation gives its field's own type, and a validation
    /// a logical. An error value is an error.
    pub(crate) fn run(&self, model: &mut Model, this: Node, book: &Workbook) -> ScriptResult<Value> {
        let result = match self.evaluate_in(model, this, book, false)? {
            Outcome::Value(value) => value,
            Outcome::Rows(rows) => rows.into_iter().flatten().next().unwrap_or_default(),
            Outcome::Error(_, why) => return Err(why),
        };
        match (&*model.event.name, this, result) {
            ("calculate", Node::Form(field), result) => values::for_field(model, field, result, book.epoch())
                .map_err(|error| self.unfit(error, "the result is no date between the years 1 and 9999")),
            ("validate", _, Scalar::Text(_)) => {
                Err(self.unfit(ErrorValue::Value, "a test must give TRUE or FALSE, not text"))
            }
            (_, _, result) => result.into_value().map_err(|error| self.explain(error, None)),
        }
    }

    /// The names, tables and columns that lead nowhere from `this`, in every branch. A path with an index is left out,
    /// since the data decides what it reaches.
    pub(crate) fn unresolved(&self, model: &mut Model, this: Node, book: &Workbook) -> Vec<ScriptError> {
        let mut view = FormView::new(model, this, book);
        let causes = Evaluator::new(&mut view, book, None).unresolved(&self.tree);
        causes.into_iter().map(|cause| self.explain(cause.error, Some(cause))).collect()
    }

    /// A SOM path for each name and each single column that it mentions.
    pub(crate) fn paths(&self) -> impl Iterator<Item = String> {
        self.tree.nodes.iter().filter_map(|node| match &node.kind {
            Kind::Name(name) if name.sheet.is_none() => Some(name.text.to_string()),
            Kind::Structured(reference) => match (&reference.table, reference.rows, reference.columns.as_ref()?) {
                (_, Rows::This, [column, _]) => Some(column.clone()),
                (Some(table), Rows::Data, [column, _]) => Some(format!("{table}[*].{column}")),
                _ => None,
            },
            _ => None,
        })
    }

    fn unfit(&self, error: ErrorValue, reason: &str) -> ScriptError {
        ScriptError::runtime(format!("{}: {reason}", error.name())).at(self.position(0))
    }

    /// Whether it reaches tables only as `[@Price]` does. Then it need not run again when other rows come and go.
    fn keeps_to_its_row(&self) -> bool {
        self.tree.nodes.iter().all(|node| match &node.kind {
            Kind::Structured(reference) => reference.rows == Rows::This,
            Kind::Call(entry, _) => !POSITIONAL.contains(&entry.name),
            Kind::Address(_) | Kind::Label(_) | Kind::Crossing(_) => false,
            _ => true,
        })
    }
}
