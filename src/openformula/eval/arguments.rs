//! A function's arguments, converted to what it asks for.

use std::ops::RangeBounds;
use std::sync::Arc;

use chrono::NaiveDate;

use super::Evaluator;
use crate::openformula::area::{Area, Size};
use crate::openformula::calendar::Basis;
use crate::openformula::decimal::snap;
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar, require};

pub(in crate::openformula) struct Call<'c, 'e> {
    pub eval: &'c mut Evaluator<'e>,
    pub arguments: &'c [Operand],
}

/// Where a value of a list came from, which decides whether text and logicals count as numbers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::openformula) enum Origin {
    Argument,
    Array,
    Cell,
}

impl<'c, 'e> Call<'c, 'e> {
    pub fn count(&self) -> usize {
        self.arguments.len()
    }

    pub fn operand(&self, index: usize) -> &'c Operand {
        self.arguments.get(index).unwrap_or(&Operand::Omitted)
    }

    pub fn has(&self, index: usize) -> bool {
        !matches!(self.operand(index), Operand::Omitted)
    }

    /// The argument as it is, even an error.
    pub fn scalar(&mut self, index: usize) -> Scalar {
        self.eval.scalar(self.operand(index).clone())
    }

    pub fn value(&mut self, index: usize) -> Calc<Scalar> {
        self.scalar(index).checked()
    }

    /// The argument as a number; 0 if it is left out.
    pub fn number(&mut self, index: usize) -> Calc<f64> {
        let value = self.scalar(index);
        self.eval.number(&value)
    }

    pub fn number_or(&mut self, index: usize, default: f64) -> Calc<f64> {
        if self.has(index) { self.number(index) } else { Ok(default) }
    }

    /// `N` arguments in a row as numbers.
    pub fn numbers<const N: usize>(&mut self, first: usize) -> Calc<[f64; N]> {
        let mut numbers = [0.0; N];
        for (index, number) in (first..).zip(&mut numbers) {
            *number = self.number(index)?;
        }
        Ok(numbers)
    }

    pub fn positive<const N: usize>(&mut self, first: usize) -> Calc<[f64; N]> {
        let numbers = self.numbers(first)?;
        require(numbers.iter().all(|number| *number > 0.0)).map(|()| numbers)
    }

    pub fn not_negative<const N: usize>(&mut self, first: usize) -> Calc<[f64; N]> {
        let numbers = self.numbers(first)?;
        require(numbers.iter().all(|number| *number >= 0.0)).map(|()| numbers)
    }

    /// `N` arguments in a row, none negative, without their fractions.
    pub fn counts<const N: usize>(&mut self, first: usize) -> Calc<[f64; N]> {
        Ok(self.not_negative(first)?.map(|number| snap(number).trunc()))
    }

    /// The argument without its fraction.
    pub fn whole(&mut self, index: usize) -> Calc<f64> {
        self.whole_or(index, 0.0)
    }

    pub fn whole_or(&mut self, index: usize, default: f64) -> Calc<f64> {
        Ok(snap(self.number_or(index, default)?).trunc())
    }

    /// A count or a position, which must be at least `least`. That is also what it is when left out.
    pub fn at_least(&mut self, index: usize, least: usize) -> Calc<usize> {
        let number = snap(self.number_or(index, least as f64)?);
        if number < least as f64 { Err(ErrorValue::Value) } else { Ok(number as usize) }
    }

    pub fn logical_or(&mut self, index: usize, default: bool) -> Calc<bool> {
        let value = if self.has(index) { self.scalar(index) } else { default.into() };
        self.eval.logical(&value)
    }

    pub fn text(&mut self, index: usize) -> Calc<Arc<str>> {
        let text = self.scalar(index).to_text()?;
        self.eval.scan(&text).map(|()| text)
    }

    pub fn date(&mut self, index: usize) -> Calc<NaiveDate> {
        let serial = self.number(index)?;
        self.eval.epoch().date(serial)
    }

    pub fn basis(&mut self, index: usize) -> Calc<Basis> {
        Basis::numbered(self.whole(index)?)
    }

    pub fn serial(&self, date: NaiveDate) -> f64 {
        self.eval.epoch().serial(date)
    }

    pub fn area(&self, index: usize) -> Calc<Area> {
        self.operand(index).area()
    }

    /// The argument as a range, or the formula's own cell if it is left out.
    pub fn area_or_here(&mut self, index: usize) -> Calc<Area> {
        if self.has(index) {
            return self.area(index);
        }
        let here = self.eval.here().map(Area::cell);
        here.ok_or_else(|| self.eval.explain(ErrorValue::Ref, "the formula is not in a cell or in a repeating row"))
    }

    pub fn grid(&self, index: usize) -> Calc<Grid> {
        self.operand(index).grid()
    }

    /// Visits every value of some arguments, row by row. Empty cells are left out.
    pub fn each(
        &mut self,
        which: impl RangeBounds<usize>,
        mut visit: impl FnMut(&mut Evaluator<'e>, Scalar, Origin) -> Calc<()>,
    ) -> Calc<()> {
        let mut visit = |eval: &mut Evaluator<'e>, value, origin| match value {
            Scalar::Empty => Ok(()),
            value => visit(eval, value, origin),
        };
        let eval = &mut *self.eval;
        for argument in self.arguments.get((which.start_bound().cloned(), which.end_bound().cloned())).unwrap_or(&[]) {
            match argument {
                Operand::Omitted => visit(eval, Scalar::Number(0.0), Origin::Argument)?,
                Operand::Scalar(value) => visit(eval, value.clone(), Origin::Argument)?,
                Operand::Field(value) => visit(eval, value.clone(), Origin::Cell)?,
                Operand::Array(array) => {
                    eval.spend(array.values.len())?;
                    array.values.iter().try_for_each(|value| visit(eval, value.clone(), Origin::Array))?;
                }
                Operand::Area(_) | Operand::Areas(_) => {
                    for area in argument.areas()? {
                        eval.each_cell(*area, |eval, at| {
                            let value = eval.read(at);
                            visit(eval, value, Origin::Cell)
                        })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The numbers among some arguments. Text counts only as an argument of its own, and a logical not in a cell.
    pub fn sequence(&mut self, which: impl RangeBounds<usize>) -> Calc<Vec<f64>> {
        if let Some(&[Operand::Area(area)]) =
            self.arguments.get((which.start_bound().cloned(), which.end_bound().cloned()))
            && let Some(numbers) = self.eval.column_of_numbers(area)?
        {
            return Ok(numbers);
        }
        let mut numbers = Vec::new();
        self.each(which, |eval, value, origin| {
            match (&value, origin) {
                (Scalar::Text(_), Origin::Array | Origin::Cell) | (Scalar::Logical(_), Origin::Cell) => {}
                _ => numbers.push(eval.number(&value)?),
            }
            Ok(())
        })?;
        Ok(numbers)
    }

    /// As [`sequence`](Self::sequence), but text is 0 and every logical counts.
    pub fn wide_sequence(&mut self) -> Calc<Vec<f64>> {
        let mut numbers = Vec::new();
        self.each(.., |eval, value, _| {
            numbers.push(if matches!(value, Scalar::Text(_)) { 0.0 } else { eval.number(&value)? });
            Ok(())
        })?;
        Ok(numbers)
    }

    /// The size and the values, row by row, of an argument that must hold numbers alone.
    pub fn matrix(&mut self, index: usize) -> Calc<(Size, Vec<f64>)> {
        let grid = self.grid(index)?;
        self.eval.reserve_cells(grid.size())?;
        let number = |(row, column)| match self.eval.get(&grid, row, column).checked()? {
            Scalar::Number(number) => Ok(number),
            Scalar::Logical(flag) => Ok(f64::from(flag)),
            _ => Err(ErrorValue::Value),
        };
        Ok((grid.size(), grid.size().places().map(number).collect::<Calc<_>>()?))
    }

    /// The numbers of two neighbouring arguments of one size, from the places where both have one.
    pub fn pairs(&mut self, first: usize) -> Calc<(Vec<f64>, Vec<f64>)> {
        let (left, right) = (self.grid(first)?, self.grid(first + 1)?);
        if left.size() != right.size() {
            return Err(self.eval.explain(ErrorValue::NotAvailable, "the ranges differ in size"));
        }
        let used = self.eval.used(&left).cover(self.eval.used(&right));
        self.eval.spend(used.cells())?;
        let mut pairs = (Vec::new(), Vec::new());
        for (row, column) in used.places() {
            let pair = (self.eval.get(&left, row, column).checked()?, self.eval.get(&right, row, column).checked()?);
            pairs.extend(pair.0.as_number().zip(pair.1.as_number()));
        }
        Ok(pairs)
    }

    /// An array of numbers, given row by row.
    pub fn array(&mut self, size: Size, numbers: &[f64]) -> Calc<Operand> {
        self.eval.array(size, |_, row, column| {
            numbers.get(row * size.columns + column).copied().ok_or(ErrorValue::NotAvailable).into()
        })
    }
}
