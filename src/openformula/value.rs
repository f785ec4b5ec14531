//! The values that formulas work with.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::area::{Area, Size};
use super::text::general;
use crate::value::Value;

/// A result that may be an error value.
pub(super) type Calc<T> = Result<T, ErrorValue>;

/// A spreadsheet error. The discriminant is what `ERROR.TYPE` gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ErrorValue {
    Null = 1,
    DivZero,
    Value,
    Ref,
    Name,
    Num,
    NotAvailable,
}

impl ErrorValue {
    /// The error that `name`, such as `#DIV/0!`, spells.
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Null, Self::DivZero, Self::Value, Self::Ref, Self::Name, Self::Num, Self::NotAvailable]
            .into_iter()
            .find(|error| error.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Null => "#NULL!",
            Self::DivZero => "#DIV/0!",
            Self::Value => "#VALUE!",
            Self::Ref => "#REF!",
            Self::Name => "#NAME?",
            Self::Num => "#NUM!",
            Self::NotAvailable => "#N/A",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Null => "the ranges have no cell in common",
            Self::DivZero => "division by zero",
            Self::Value => "a value is of the wrong kind",
            Self::Ref => "a reference leads nowhere",
            Self::Name => "a name is unknown",
            Self::Num => "a number is out of range",
            Self::NotAvailable => "no value was found",
        }
    }
}

/// `#NUM!` unless a function's constraint holds.
pub(super) fn require(constraint: bool) -> Calc<()> {
    if constraint { Ok(()) } else { Err(ErrorValue::Num) }
}

/// `#NUM!` for an overflow or an undefined result.
pub(super) fn finite(number: f64) -> Calc<f64> {
    // Adding zero turns -0 into 0.
    require(number.is_finite()).map(|()| number + 0.0)
}

pub(super) fn divide(dividend: f64, divisor: f64) -> Calc<f64> {
    if divisor == 0.0 { Err(ErrorValue::DivZero) } else { Ok(dividend / divisor) }
}

/// What one cell holds. Dates and times are serial numbers.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) enum Scalar {
    #[default]
    Empty,
    Number(f64),
    Logical(bool),
    Text(Arc<str>),
    Error(ErrorValue),
}

impl Scalar {
    /// The value, with an error passed on.
    pub(super) fn checked(self) -> Calc<Scalar> {
        match self {
            Scalar::Error(error) => Err(error),
            other => Ok(other),
        }
    }

    pub(super) fn as_number(&self) -> Option<f64> {
        match self {
            Scalar::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub(super) fn to_text(&self) -> Calc<Arc<str>> {
        match self {
            Scalar::Text(text) => Ok(text.clone()),
            Scalar::Error(error) => Err(*error),
            other => Ok(other.to_string().into()),
        }
    }

    /// The same value as the other languages see it, or the error.
    pub(crate) fn into_value(self) -> Result<Value, ErrorValue> {
        match self {
            Scalar::Empty => Ok(Value::Null),
            Scalar::Number(number) => Ok(Value::Number(number)),
            Scalar::Logical(flag) => Ok(Value::Bool(flag)),
            Scalar::Text(text) => Ok(Value::Text(text)),
            Scalar::Error(error) => Err(error),
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Scalar::Empty => Ok(()),
            Scalar::Number(number) => out.write_str(&general(*number)),
            Scalar::Logical(flag) => out.write_str(if *flag { "TRUE" } else { "FALSE" }),
            Scalar::Text(text) => out.write_str(text),
            Scalar::Error(error) => out.write_str(error.name()),
        }
    }
}

impl From<Value> for Scalar {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Scalar::Empty,
            Value::Bool(flag) => Scalar::Logical(flag),
            Value::Number(number) => number.into(),
            Value::Text(text) => Scalar::Text(text),
        }
    }
}

impl From<f64> for Scalar {
    fn from(number: f64) -> Self {
        finite(number).map_or_else(Scalar::Error, Scalar::Number)
    }
}

impl From<bool> for Scalar {
    fn from(flag: bool) -> Self {
        Scalar::Logical(flag)
    }
}

impl From<&str> for Scalar {
    fn from(text: &str) -> Self {
        Scalar::Text(text.into())
    }
}

impl From<ErrorValue> for Scalar {
    fn from(error: ErrorValue) -> Self {
        Scalar::Error(error)
    }
}

impl<T: Into<Scalar>> From<Calc<T>> for Scalar {
    fn from(result: Calc<T>) -> Self {
        result.map_or_else(Scalar::Error, Into::into)
    }
}

/// Rows of values, stored row after row.
#[derive(Debug)]
pub(super) struct Array {
    pub size: Size,
    pub values: Vec<Scalar>,
}

impl Array {
    pub fn get(&self, row: usize, column: usize) -> Scalar {
        let inside = row < self.size.rows && column < self.size.columns;
        let value = inside.then(|| self.values.get(row * self.size.columns + column)).flatten();
        value.cloned().unwrap_or(Scalar::Error(ErrorValue::NotAvailable))
    }
}

/// What an expression gives, before it is converted to what its user needs.
#[derive(Debug, Clone)]
pub(super) enum Operand {
    /// An argument left out between two separators.
    Omitted,
    Scalar(Scalar),
    /// The value of one field. It counts as a cell: `SUM` skips its text.
    Field(Scalar),
    Array(Rc<Array>),
    Area(Area),
    /// Two or more areas, joined by `~`.
    Areas(Rc<[Area]>),
}

impl Operand {
    /// The areas of a reference or of a list of them.
    pub fn areas(&self) -> Calc<&[Area]> {
        match self {
            Operand::Area(area) => Ok(std::slice::from_ref(area)),
            Operand::Areas(areas) => Ok(areas),
            Operand::Scalar(Scalar::Error(error)) => Err(*error),
            _ => Err(ErrorValue::Value),
        }
    }

    pub fn area(&self) -> Calc<Area> {
        match self.areas()? {
            [area] => Ok(*area),
            _ => Err(ErrorValue::Value),
        }
    }

    /// The value as rows and columns. A single value is one cell.
    pub fn grid(&self) -> Calc<Grid> {
        match self {
            Operand::Scalar(Scalar::Error(error)) => Err(*error),
            Operand::Scalar(value) | Operand::Field(value) => {
                Ok(Grid::Array(Rc::new(Array { size: Size::ONE, values: vec![value.clone()] })))
            }
            Operand::Array(array) => Ok(Grid::Array(array.clone())),
            Operand::Area(area) if area.sheets == 1 => Ok(Grid::Area(*area)),
            _ => Err(ErrorValue::Value),
        }
    }
}

impl<T: Into<Scalar>> From<T> for Operand {
    fn from(value: T) -> Self {
        Operand::Scalar(value.into())
    }
}

/// Rows and columns that are read in place, from an array or from one sheet.
#[derive(Debug, Clone)]
pub(super) enum Grid {
    Array(Rc<Array>),
    Area(Area),
}

impl Grid {
    pub fn size(&self) -> Size {
        match self {
            Grid::Array(array) => array.size,
            Grid::Area(area) => area.size(),
        }
    }
}
