//! Quoted labels: a text in a cell that stands for the column below it or the row beside it.

use super::Evaluator;
use crate::openformula::area::{Area, At, MAX_COLUMNS, MAX_ROWS, Size};
use crate::openformula::text::same_ignoring_case;
use crate::openformula::value::{Calc, ErrorValue, Scalar};

/// What a label stands for.
struct Labelled {
    data: Area,
    /// The cells in which it can cross another label.
    reach: Area,
    is_column: bool,
}

impl Evaluator<'_> {
    pub(super) fn label(&mut self, label: &str) -> Calc<Area> {
        Ok(self.labelled(label)?.data)
    }

    pub(super) fn crossing(&mut self, [one, other]: &[String; 2]) -> Calc<Area> {
        let (one, other) = (self.labelled(one)?, self.labelled(other)?);
        let common = one.reach.overlap(other.reach).filter(|area| area.is_cell() && one.is_column != other.is_column);
        common.ok_or_else(|| self.explain(ErrorValue::Null, "the labels do not cross in one cell"))
    }

    fn labelled(&mut self, label: &str) -> Calc<Labelled> {
        let here = self.here().unwrap_or(At { sheet: 0, row: 0, column: 0 });
        if let Some(found) = self.declared_label(label, here)? {
            return Ok(found);
        }
        let sheet = Area::of_sheet(here.sheet, Size::new(MAX_ROWS as usize, MAX_COLUMNS as usize));
        let matches = if self.book.settings.find_labels { self.cells_holding(sheet, label)? } else { Vec::new() };
        match nearest(matches, here) {
            Some(at) => self.run_from(at),
            None => Err(self.explain(ErrorValue::Name, format!("no cell holds the label '{label}'"))),
        }
    }

    /// The formula's own sheet comes first, and on it columns before rows.
    fn declared_label(&mut self, label: &str, here: At) -> Calc<Option<Labelled>> {
        let mut ranges = self.book.labels.clone();
        self.spend(ranges.len())?;
        ranges.sort_by_key(|range| (range.labels.start.sheet != here.sheet, !range.of_columns));
        for range in ranges {
            if let Some(at) = self.cells_holding(range.labels, label)?.first() {
                let data = match range.data {
                    data if range.of_columns => {
                        Area { start: At { column: at.column, ..data.start }, columns: 1, ..data }
                    }
                    data => Area { start: At { row: at.row, ..data.start }, rows: 1, ..data },
                };
                return Ok(Some(Labelled { data, reach: data, is_column: range.of_columns }));
            }
        }
        Ok(None)
    }

    fn cells_holding(&mut self, area: Area, label: &str) -> Calc<Vec<At>> {
        let (mut found, here) = (Vec::new(), self.here());
        self.each_cell(area, |eval, at| {
            if Some(at) != here && matches!(eval.read(at), Scalar::Text(text) if same_ignoring_case(&text, label)) {
                found.push(at);
            }
            Ok(())
        })?;
        Ok(found)
    }

    /// The cells after a label that was found on the sheet, up to the first gap.
    fn run_from(&mut self, label: At) -> Calc<Labelled> {
        let here = self.here();
        let neighbours = [label.row.checked_sub(1), Some(label.row + 1)].into_iter().flatten();
        let mut neighbours = neighbours.map(|row| At { row, ..label }).filter(|at| Some(*at) != here);
        let is_column = !neighbours.any(|at| matches!(self.read(at), Scalar::Text(_)));
        let strip = |from: usize, length: usize| match is_column {
            true => Area::cell(label).part(from, 0, Size::new(length, 1)),
            false => Area::cell(label).part(0, from, Size::new(1, length)),
        };
        let mut is_filled = |step| {
            let at = strip(step, 1).start;
            Some(at) != here && self.read(at) != Scalar::Empty
        };
        // One empty cell next to the label is passed over.
        let first = if is_filled(1) { 1 } else { 2 };
        let length = (first..).take_while(|step| is_filled(*step)).count();
        self.spend(length)?;
        Ok(Labelled { data: strip(first, length.max(1)), reach: strip(1, MAX_ROWS as usize), is_column })
    }
}

/// Of the cells that hold a label, the nearest above and left of the formula; failing that, as the standard ranks them.
fn nearest(mut matches: Vec<At>, here: At) -> Option<At> {
    matches.sort_by_key(|at| (at.column, at.row));
    let distance =
        |at: &At| u64::from(at.row.abs_diff(here.row)).pow(2) + u64::from(at.column.abs_diff(here.column)).pow(2);
    let is_before = |at: &At| at.row <= here.row && at.column <= here.column;
    if let Some(before) = matches.iter().copied().filter(is_before).min_by_key(distance) {
        return Some(before);
    }
    let (first, closest) = (*matches.first()?, matches.iter().copied().min_by_key(distance)?);
    Some(if first.column > here.column && closest.row > here.row { first } else { closest })
}
