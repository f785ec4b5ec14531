//! OpenFormula, and Excel's syntax on the same engine.
//!
//! `syntax` turns text into a tree, `eval` works the tree out against some [`Cells`], and `functions` declares what
//! it can call. The cells are a [`Workbook`]'s, or a form's with a workbook beside them.

mod area;
mod book;
mod bridge;
mod calendar;
mod cells;
mod criteria;
mod decimal;
mod eval;
mod functions;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod value;

pub(crate) use area::At;
pub(crate) use book::{Settings, Workbook};
pub(crate) use syntax::Syntax;
pub(crate) use value::{ErrorValue, Scalar};

use crate::error::{Position, ScriptError, ScriptResult};
use crate::host::Host;
use crate::limits::Limits;
use book::Tables;
use cells::Cells;
use eval::Evaluator;
use syntax::{Kind, Tree};

/// A compiled formula.
#[derive(Debug)]
pub(crate) struct Formula {
    source: Box<str>,
    tree: Tree,
}

/// What a formula gives.
#[derive(Debug)]
pub(crate) enum Outcome {
    Value(Scalar),
    /// The result of array evaluation. Its values may be errors.
    Rows(Vec<Vec<Scalar>>),
    /// An error value, with where and why it arose.
    Error(ErrorValue, ScriptError),
}

impl Formula {
    pub(crate) fn compile(source: &str, syntax: Syntax, limits: &Limits) -> ScriptResult<Formula> {
        Ok(Formula { tree: syntax::parse(source, syntax, limits)?, source: source.into() })
    }

    /// Works the formula out with no form, as if it stood in the cell `at`. Fails only by passing a limit.
    pub(crate) fn evaluate(&self, book: &Workbook, host: &Host, at: Option<At>, array: bool) -> ScriptResult<Outcome> {
        Ok(match self.outcome(&mut Tables { book, host }, book, at, array)? {
            Outcome::Value(Scalar::Empty) => Outcome::Value(Scalar::Number(0.0)),
            outcome => outcome,
        })
    }

    fn outcome(&self, cells: &mut dyn Cells, book: &Workbook, at: Option<At>, array: bool) -> ScriptResult<Outcome> {
        let mut eval = Evaluator::new(cells, book, at);
        let result = match array {
            true => Ok(Outcome::Rows(eval.rows(&self.tree))),
            false => eval.value(&self.tree).checked().map(Outcome::Value),
        };
        match eval.stopped {
            Some(limit) => Err(limit),
            None => Ok(result.unwrap_or_else(|error| Outcome::Error(error, self.explain(error, eval.cause)))),
        }
    }

    fn explain(&self, error: ErrorValue, cause: Option<eval::Cause>) -> ScriptError {
        let (reason, offset) =
            cause.filter(|cause| cause.error == error).map(|c| (c.reason, c.offset)).unwrap_or_default();
        let message = format!("{}: {}", error.name(), reason.as_deref().unwrap_or(error.meaning()));
        ScriptError::runtime(message).at(self.position(offset.unwrap_or(0)))
    }

    fn position(&self, offset: usize) -> Position {
        Position::of(&self.source, offset)
    }

    /// What is sure to give an error value if it is reached: an unknown function, a wrong number of arguments.
    pub(crate) fn faults(&self) -> impl Iterator<Item = ScriptError> {
        self.tree.nodes.iter().filter_map(|node| match &node.kind {
            Kind::Fault(_, reason) => Some(ScriptError::runtime(reason).at(self.position(node.offset))),
            _ => None,
        })
    }

    fn calls(&self, function: &str) -> bool {
        self.tree.nodes.iter().any(|node| matches!(node.kind, Kind::Call(entry, _) if entry.name == function))
    }
}
