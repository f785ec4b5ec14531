//! What the evaluator sees of the world.

use std::sync::Arc;

use super::Formula;
use super::area::{Area, At, Size};
use super::syntax::Name;
use super::value::{ErrorValue, Operand, Scalar};
use crate::host::Host;
use crate::locale::Locale;

/// What a cell holds.
#[derive(Debug, Clone)]
pub(super) enum Cell {
    Value(Scalar),
    Formula(Arc<Formula>),
}

/// A block whose first row names its columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Table {
    pub area: Area,
    /// Whether the last row holds totals.
    pub totals: bool,
}

/// An error value, with the reason for it.
pub(super) type Explained = (ErrorValue, String);

/// Sheets of cells: look-up tables alone, or a form with them.
pub(super) trait Cells {
    fn host(&self) -> &Host;

    /// How numbers and dates are written where the formula is.
    fn locale(&mut self) -> Arc<Locale>;

    /// The formula's own cell, if it has one.
    fn here(&mut self) -> Option<At>;

    /// The row of a sheet that is in line with the formula.
    fn row_on(&mut self, _sheet: u32) -> Option<u32> {
        None
    }

    fn sheet(&mut self, name: &str) -> Option<u32>;

    fn sheet_name(&self, sheet: u32) -> Option<&str>;

    /// The part of a sheet, from its top left, outside which every cell is empty.
    fn extent(&mut self, sheet: u32) -> Size;

    fn cell(&mut self, at: At) -> Cell;

    /// The numbers in a range of one column, if it holds nothing else and can give them quicker than cell by cell.
    fn column_of_numbers(&mut self, _area: Area) -> Option<Vec<f64>> {
        None
    }

    /// The table of that name, or with no name the one around `near`.
    fn table(&mut self, name: Option<&str>, near: Option<At>) -> Option<Table>;

    /// The field or fields that a name reaches, if it is a field's name or a path.
    fn field(&mut self, _name: &Name) -> Option<Result<Operand, Explained>> {
        None
    }

    /// The names of the fields and tables, for suggestions.
    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    /// How to write a field or a table that its bare name does not reach.
    fn way_to(&self, _name: &str) -> Option<String> {
        None
    }

    /// Whether `SUBTOTAL` is asked to leave this row out as hidden.
    fn is_hidden(&mut self, _at: At) -> bool {
        false
    }
}
