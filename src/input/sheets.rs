//! Look-up tables for formulas, from JSON, CSV, xlsx and ods.

use std::io::Cursor;
use std::path::Path;

use super::reading::{Habits, date_of_cell, number_of_cell};
use super::source::first_mark;
use super::table::{self, Cell, Delimited, Row};
use super::{narrowed, quoted, trim};
use crate::error::{Error, Result};
use crate::limits::{Limits, exceeded};
use crate::locale::Locale;
use crate::openformula::{ErrorValue, Scalar, Settings, Workbook};
use crate::{package, xml};

/// A file of text is one sheet, named after the file. `settings` say what number a date is.
pub(crate) fn read_sheets(path: &Path, limits: &Limits, settings: Settings) -> Result<Workbook> {
    let bytes = package::read_whole(path, limits)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    read(bytes, &name, limits, settings).map_err(|error| error.in_file(path.display()))
}

fn read(bytes: Vec<u8>, name: &str, limits: &Limits, settings: Settings) -> Result<Workbook> {
    let mut loader =
        Loader { book: Workbook::default(), limits, room: limits.xml_nodes, bytes: 0, english: Locale::default() };
    loader.book.settings = settings;
    match first_mark(&bytes) {
        None => return Err(Error::malformed("the file is empty")),
        Some(b'{') => return Workbook::from_json(&xml::decode_text(&bytes)?, limits),
        _ if table::is_workbook(&bytes) => {
            let mut workbook = table::Workbook::open(Cursor::new(bytes), limits)?;
            for name in workbook.sheet_names(false) {
                let mut rows = Vec::new();
                workbook.each_row(&name, &mut |row| loader.keep(row, &mut rows).map(|()| true))?;
                loader.add(&name, &rows, None)?;
            }
        }
        _ => {
            let (mut text, mut rows) = (Delimited::open(Box::new(Cursor::new(bytes)), limits)?, Vec::new());
            text.by_ref().try_for_each(|row| loader.keep(row?, &mut rows))?;
            loader.add(name, &rows, Some(text.habits()))?;
        }
    }
    Ok(loader.book)
}

struct Loader<'a> {
    book: Workbook,
    limits: &'a Limits,
    /// How many more cells may be read.
    room: usize,
    /// How much text has been read.
    bytes: usize,
    english: Locale,
}

impl Loader<'_> {
    fn keep(&mut self, row: Row, rows: &mut Vec<Row>) -> Result<()> {
        let too_many = || exceeded("xml-nodes", self.limits.xml_nodes, "the tables have too many cells");
        self.room = self.room.checked_sub(row.cells.len()).ok_or_else(too_many)?;
        // The cells of a workbook can share one long text.
        self.bytes +=
            row.cells.iter().map(|cell| if let Cell::Text(text) = cell { text.len() } else { 0 }).sum::<usize>();
        if self.bytes > self.limits.file_bytes {
            return Err(exceeded("file-bytes", self.limits.file_bytes, "the tables hold too much text"));
        }
        rows.push(row);
        Ok(())
    }

    /// Cells keep their addresses. `of_text` is there for a file that does not say which cells are numbers.
    fn add(&mut self, name: &str, rows: &[Row], of_text: Option<Habits>) -> Result<()> {
        let header = table::header_among(rows, |_| false);
        let habits = of_text.map(|habits| table::habits_by_column(rows, habits, |_| true));
        let mut cells = Vec::new();
        for row in rows {
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
                let value = self.value(cell, habits.as_ref().map(|habits| habits[column])).map_err(|fault| {
                    Error::malformed(format!(
                        "in line {}, column {}, {} {fault}",
                        row.line,
                        column + 1,
                        quoted(&cell.text())
                    ))
                })?;
                cells.push((row.index, column, value));
            }
        }
        self.book.add_sparse_sheet(name, cells)?;
        if let Some(header) = rows.get(header).filter(|header| header.index > 0) {
            self.book.start_table_at(name, header.index);
        }
        Ok(())
    }

    fn value(&self, cell: &Cell, habits: Option<Habits>) -> Result<Scalar, String> {
        let (text, habits) = match (cell, habits) {
            (Cell::Text(text), Some(habits)) => (trim(text), habits),
            (Cell::Text(text), None) => return Ok(Scalar::Text(text.clone())),
            (Cell::Empty, _) => return Ok(Scalar::Empty),
            (Cell::Number(number, _), _) => return Ok((*number).into()),
            (Cell::Logical(flag), _) => return Ok((*flag).into()),
            (Cell::Moment(moment), _) => return Ok(self.book.serial(*moment).into()),
            (Cell::Time(days), _) => return Ok((*days).into()),
            (Cell::Error(name), _) => return Ok(Scalar::Error(ErrorValue::named(name).unwrap_or(ErrorValue::Value))),
        };
        let narrow = narrowed(text);
        Ok(if !narrow.contains(|c: char| c.is_ascii_digit()) {
            text.to_ascii_lowercase().parse::<bool>().map_or_else(|_| text.into(), Scalar::from)
        } else if let Some(number) = number_of_cell(&narrow, habits)? {
            number.into()
        } else {
            date_of_cell(&narrow, habits, &self.english)?
                .map_or_else(|| text.into(), |moment| self.book.serial(moment).into())
        })
    }
}
