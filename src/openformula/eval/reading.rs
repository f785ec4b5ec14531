//! Reading cells, and converting what they hold.

use super::{Evaluator, Mode};
use crate::openformula::area::{Area, At, Size};
use crate::openformula::calendar::Epoch;
use crate::openformula::cells::Cell;
use crate::openformula::text::{Reader, excerpt};
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};
use crate::value::parse_number;

impl Evaluator<'_> {
    pub fn read(&mut self, at: At) -> Scalar {
        let at = self.swaps.iter().rev().fold(at, |at, &(from, to)| if at == from { to } else { at });
        let formula = match self.cells.cell(at) {
            Cell::Value(value) => return value,
            Cell::Formula(formula) => formula,
        };
        match self.known.get(&at) {
            Some(Some(value)) => return value.clone(),
            Some(None) => return self.explain(ErrorValue::Ref, "cells of a look-up table depend on each other").into(),
            None => self.known.insert(at, None),
        };
        let outer = self.at.replace(at);
        let value = match self.deeper(|eval| eval.value(&formula.tree)).into() {
            Scalar::Empty => Scalar::Number(0.0),
            value => value,
        };
        self.at = outer;
        self.known.insert(at, Some(value.clone()));
        value
    }

    /// Reads a cell as it would be if the first cell of each pair held what the second does.
    pub fn read_with(&mut self, at: At, swaps: &[(At, At)]) -> Scalar {
        let (known, before) = (std::mem::take(&mut self.known), self.swaps.len());
        self.swaps.extend(swaps);
        let value = self.read(at);
        self.swaps.truncate(before);
        self.known = known;
        value
    }

    /// How far down an area's first column `key` may stand, if an index can tell.
    pub fn candidates(&mut self, area: Area, key: &Scalar) -> Option<Vec<usize>> {
        /// Up to this many rows, reading them is as quick.
        const SHORT: usize = 32;
        let is_worth_it = self.swaps.is_empty() && self.used(&Grid::Area(area)).rows > SHORT;
        let places = is_worth_it.then(|| self.book.candidates(area, key))??;
        self.spend(places.len() / SHORT).ok().map(|()| places)
    }

    pub fn get(&mut self, grid: &Grid, row: usize, column: usize) -> Scalar {
        match grid {
            Grid::Array(array) => array.get(row, column),
            Grid::Area(area) => self.read(area.at(row, column)),
        }
    }

    /// The part of a grid, from its top left, outside which every cell is empty.
    pub fn used(&mut self, grid: &Grid) -> Size {
        let Grid::Area(area) = grid else { return grid.size() };
        let sheet = self.cells.extent(area.start.sheet);
        Size::new(
            sheet.rows.saturating_sub(area.start.row as usize).min(area.size().rows),
            sheet.columns.saturating_sub(area.start.column as usize).min(area.size().columns),
        )
    }

    /// The size that some grids must share.
    pub fn same_size(&mut self, grids: &[Grid]) -> Calc<Size> {
        let size = grids.first().map(Grid::size).filter(|size| grids.iter().all(|grid| grid.size() == *size));
        size.ok_or_else(|| self.explain(ErrorValue::Value, "the ranges differ in size"))
    }

    /// One row of a grid, one column, the cell where they cross, or all of it.
    pub fn slice(&mut self, grid: &Grid, row: Option<usize>, column: Option<usize>) -> Calc<Operand> {
        let size = Size::new(row.map_or(grid.size().rows, |_| 1), column.map_or(grid.size().columns, |_| 1));
        let (top, left) = (row.unwrap_or(0), column.unwrap_or(0));
        match grid {
            Grid::Area(area) => Ok(Operand::Area(area.part(top, left, size))),
            Grid::Array(array) if size == Size::ONE => Ok(array.get(top, left).into()),
            Grid::Array(array) => self.array(size, |_, row, column| array.get(top + row, left + column)),
        }
    }

    /// The numbers of a long column, where its sheet has a quick way to them.
    pub fn column_of_numbers(&mut self, area: Area) -> Calc<Option<Vec<f64>>> {
        let is_column = area.sheets == 1 && area.columns == 1 && self.swaps.is_empty();
        let numbers = is_column.then(|| self.cells.column_of_numbers(area)).flatten();
        self.spend(if numbers.is_some() { area.rows as usize } else { 0 }).map(|()| numbers)
    }

    /// Visits each cell of an area that may hold something, row by row.
    pub fn each_cell(&mut self, area: Area, mut visit: impl FnMut(&mut Self, At) -> Calc<()>) -> Calc<()> {
        for layer in area.layers() {
            let used = self.used(&Grid::Area(layer));
            self.spend(used.cells().max(1))?;
            used.places().try_for_each(|(row, column)| visit(self, layer.at(row, column)))?;
        }
        Ok(())
    }

    /// The one value meant: an array's first, or the cell of a range that is in line with the formula.
    #[inline]
    pub fn scalar(&mut self, operand: Operand) -> Scalar {
        match operand {
            Operand::Scalar(value) | Operand::Field(value) => value,
            Operand::Omitted => Scalar::Empty,
            Operand::Array(array) => array.get(0, 0),
            Operand::Area(area) => self.in_line(area).map(|at| self.read(at)).into(),
            Operand::Areas(_) => {
                self.explain(ErrorValue::Value, "several ranges stand where one value is needed").into()
            }
        }
    }

    fn in_line(&mut self, area: Area) -> Calc<At> {
        if area.is_cell() {
            return Ok(area.start);
        }
        let pick = |own: u32, first: u32, count: u32| match count {
            1 => Some(first),
            _ => Some(own).filter(|own| own.checked_sub(first).is_some_and(|distance| distance < count)),
        };
        let found = self.here().filter(|_| area.sheets == 1 && area.rows.min(area.columns) == 1).and_then(|here| {
            let row = pick(self.row_on(area)?, area.start.row, area.rows)?;
            Some(At { row, column: pick(here.column, area.start.column, area.columns)?, ..area.start })
        });
        found.ok_or_else(|| self.explain(ErrorValue::Value, "a range stands where one value is needed"))
    }

    /// Whether work that expects one value is to be done for each of this operand's.
    #[inline]
    pub(super) fn spreads(&mut self, operand: &Operand) -> bool {
        match operand {
            Operand::Array(array) => array.size != Size::ONE,
            Operand::Area(area) if !area.is_cell() && area.sheets == 1 => {
                self.mode == Mode::Array || (self.mode == Mode::List && self.here().is_none())
            }
            _ => false,
        }
    }

    #[inline]
    pub fn number(&mut self, value: &Scalar) -> Calc<f64> {
        match value {
            Scalar::Number(number) => Ok(*number),
            Scalar::Empty => Ok(0.0),
            Scalar::Logical(flag) => Ok(f64::from(*flag)),
            Scalar::Error(error) => Err(*error),
            Scalar::Text(text) => {
                self.scan(text)?;
                self.text_as_number(text).ok_or_else(|| self.unreadable(text, "a number"))
            }
        }
    }

    pub fn logical(&mut self, value: &Scalar) -> Calc<bool> {
        match value {
            Scalar::Text(text) if text.eq_ignore_ascii_case("true") => Ok(true),
            Scalar::Text(text) if text.eq_ignore_ascii_case("false") => Ok(false),
            other => Ok(self.number(other)? != 0.0),
        }
    }

    /// Canonical text comes first, since that is what fields hold; then whatever `VALUE` reads.
    pub fn text_as_number(&mut self, text: &str) -> Option<f64> {
        parse_number(text).or_else(|| self.reader().value(text))
    }

    pub fn unreadable(&mut self, text: &str, kind: &str) -> ErrorValue {
        self.explain(ErrorValue::Value, format!("\"{}\" is not {kind}", excerpt(text)))
    }

    pub fn reader(&mut self) -> Reader {
        Reader { locale: self.cells.locale(), epoch: self.epoch(), null_year: self.book.settings.null_year }
    }

    pub fn epoch(&self) -> Epoch {
        self.book.epoch()
    }
}
