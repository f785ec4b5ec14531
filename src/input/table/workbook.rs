//! The sheets of an xlsx or ods file.

use std::fmt::Display;
use std::io::{self, Read, Seek};

use calamine::{Data, DataType, Ods, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::{Cell, Row, Shown};
use crate::error::{Error, Result};
use crate::limits::{Limits, exceeded};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls files, and of any workbook that has a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
const MOST_COLUMNS: usize = 1 << 14;

pub(in crate::input) fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(ZIP) || start.starts_with(COMPOUND_FILE)
}

pub(in crate::input) struct Workbook<R>(Sheets<R>);

fn damaged(cause: impl Display) -> Error {
    Error::malformed(format!("the workbook cannot be read: {cause}"))
}

impl<R: Read + Seek> Workbook<R> {
    pub(in crate::input) fn open(mut input: R, limits: &Limits) -> Result<Workbook<R>> {
        let mut start = [0; 4];
        input.read_exact(&mut start).map_err(damaged)?;
        if start == COMPOUND_FILE {
            return Err(Error::malformed(
                "this workbook is an xls file or has a password; save it as plain xlsx or CSV",
            ));
        }
        let is_ods = check_parts(&mut input, limits)?;
        input.rewind().map_err(damaged)?;
        Ok(Workbook(match is_ods {
            true => Sheets::Ods(Ods::new(input).map_err(damaged)?),
            false => Sheets::Xlsx(Xlsx::new(input).map_err(damaged)?),
        }))
    }

    pub(in crate::input) fn sheet_names(&self, only_shown: bool) -> Vec<String> {
        let sheets = self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets
            .filter(|sheet| !only_shown || sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    /// Visits the rows that are not empty, while `visit` gives true. An xlsx sheet is never held whole.
    pub(in crate::input) fn each_row(&mut self, sheet: &str, visit: &mut dyn FnMut(Row) -> Result<bool>) -> Result<()> {
        let mut rows = Gatherer { row: None, visit };
        if let Sheets::Xlsx(workbook) = &mut self.0 {
            let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
            while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                let value = cell_of(&cell.get_value().clone().into(), format.map_or("", |format| &format.format_code));
                let (row, column) = cell.get_position();
                if !rows.add(row as usize, column as usize, value)? {
                    return Ok(());
                }
            }
        } else {
            let range = self.0.worksheet_range(sheet).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                if !rows.add(top as usize + row, left as usize + column, cell_of(value, ""))? {
                    return Ok(());
                }
            }
        }
        rows.row.map_or(Ok(true), rows.visit).map(drop)
    }
}

/// Inflates each part, since the size that it claims may be false. Says whether the file is ods.
fn check_parts(input: impl Read + Seek, limits: &Limits) -> Result<bool> {
    let mut archive = zip::ZipArchive::new(input).map_err(damaged)?;
    let (most, mut left) = (limits.packet_bytes as u64, (limits.packet_bytes as u64).saturating_mul(4));
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(most.saturating_add(1)), &mut io::sink()).map_err(damaged)?;
        if size > most.min(left) {
            return Err(exceeded("packet-bytes", limits.packet_bytes, "a part of the workbook is too large"));
        }
        left -= size;
    }
    let Ok(mut part) = archive.by_name("content.xml") else { return Ok(false) };
    let mut content = Vec::new();
    part.read_to_end(&mut content).map_err(damaged)?;
    super::extent::check(&String::from_utf8_lossy(&content), limits).map(|()| true)
}

struct Gatherer<'v> {
    row: Option<Row>,
    visit: &'v mut dyn FnMut(Row) -> Result<bool>,
}

impl Gatherer<'_> {
    fn add(&mut self, index: usize, column: usize, cell: Cell) -> Result<bool> {
        if cell.is_empty() {
            return Ok(true);
        } else if column >= MOST_COLUMNS {
            return Err(damaged(format_args!("row {} has more than {MOST_COLUMNS} columns", index + 1)));
        }
        let goes_on = self.row.take_if(|row| row.index != index).map_or(Ok(true), &mut self.visit)?;
        let cells = &mut self.row.get_or_insert_with(|| Row { index, line: index + 1, cells: Vec::new() }).cells;
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        cells[column] = cell;
        Ok(goes_on)
    }
}

fn cell_of(value: &Data, format: &str) -> Cell {
    let shown = match format.len() {
        _ if format.ends_with("0%") => Shown::Percent,
        digits @ 2..=32 if format.bytes().all(|symbol| symbol == b'0') => Shown::Padded(digits),
        _ => Shown::Plain,
    };
    let as_text = || Cell::of_text(&value.to_string());
    match value {
        Data::Empty => Cell::Empty,
        Data::String(text) => Cell::of_text(text),
        Data::Int(number) => Cell::Number(*number as f64, shown),
        Data::Float(number) => Cell::Number(*number, shown),
        Data::Bool(flag) => Cell::Logical(*flag),
        Data::Error(error) => Cell::Error(error.to_string()),
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => Cell::Time(moment.as_f64()),
        Data::DateTime(_) | Data::DateTimeIso(_) => {
            value.as_datetime().or_else(|| Some(value.as_date()?.into())).map_or_else(as_text, Cell::Moment)
        }
        Data::DurationIso(_) => {
            value.as_duration().map_or_else(as_text, |span| Cell::Time(span.as_seconds_f64() / 86_400.0))
        }
    }
}
