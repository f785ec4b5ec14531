//! Tables as spreadsheets really save them: delimited text in `delimited`, and workbooks in `workbook`.

mod delimited;
mod extent;
mod text;
mod workbook;

use std::sync::Arc;

use chrono::{NaiveDateTime, NaiveTime};

pub(super) use delimited::Delimited;
pub(super) use text::{Decoder, Input, without_mark};
pub(super) use workbook::{Workbook, is_workbook};

use super::reading::Habits;
use super::trim;
use crate::picture::canonical;

/// A header stands among this many rows at the top.
pub(super) const TOP_ROWS: usize = 30;

#[derive(Debug, Clone)]
pub(super) enum Cell {
    Empty,
    Text(Arc<str>),
    Number(f64, Shown),
    Logical(bool),
    Moment(NaiveDateTime),
    /// A time of day or a duration, in days.
    Time(f64),
    /// Such as `#DIV/0!`.
    Error(String),
}

/// The part of a number's format that tells what a person meant by it.
#[derive(Debug, Clone, Copy)]
pub(super) enum Shown {
    Plain,
    Percent,
    /// With leading zeros up to this many digits, as postal codes are.
    Padded(usize),
}

impl Cell {
    fn of_text(text: &str) -> Cell {
        if trim(text).is_empty() { Cell::Empty } else { Cell::Text(text.into()) }
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Cell::Empty)
    }

    /// Text without the blanks around it, and any other value in its canonical spelling.
    pub(super) fn text(&self) -> Arc<str> {
        match self {
            Cell::Empty => Arc::default(),
            Cell::Text(text) if trim(text).len() == text.len() => Arc::clone(text),
            Cell::Text(text) => trim(text).into(),
            Cell::Number(number, Shown::Percent) => format!("{}%", as_shown(number * 100.0)).into(),
            Cell::Number(number, Shown::Padded(digits)) => format!("{:0digits$}", as_shown(*number)).into(),
            Cell::Number(number, Shown::Plain) => as_shown(*number).to_string().into(),
            Cell::Logical(flag) => flag.to_string().into(),
            Cell::Moment(moment) if moment.time() == NaiveTime::MIN => canonical::date_text(moment.date()).into(),
            Cell::Moment(moment) => canonical::date_time_text(*moment).into(),
            Cell::Time(days) => {
                let seconds = (days * 86_400.0).round() as i64;
                format!("{:02}:{:02}:{:02}", seconds / 3600, seconds.abs() / 60 % 60, seconds.abs() % 60).into()
            }
            Cell::Error(name) => name.as_str().into(),
        }
    }

    fn as_text(&self) -> Option<&str> {
        match self {
            Cell::Text(text) => Some(text),
            _ => None,
        }
    }
}

/// A spreadsheet shows 15 digits, so its 0.30000000000000004 is 0.3.
fn as_shown(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// A row that is not empty.
#[derive(Debug, Clone)]
pub(super) struct Row {
    /// Its place in the sheet, from 0.
    pub(super) index: usize,
    /// The line of the file on which it starts, or its number in a workbook.
    pub(super) line: usize,
    pub(super) cells: Vec<Cell>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// Which row is the header: the one with the most known names, else the first that is as wide as a row of the table.
pub(super) fn header_among(rows: &[Row], is_known: impl Fn(&str) -> bool) -> usize {
    let top = &rows[..rows.len().min(TOP_ROWS)];
    let known = |row: &Row| row.cells.iter().filter_map(Cell::as_text).filter(|name| is_known(name)).count();
    let widest = top.iter().map(Row::filled).max().unwrap_or(0);
    let wide = top.iter().position(|row| row.filled() * 2 > widest).unwrap_or(0);
    let named = top.iter().map(known).enumerate().rev().max_by_key(|&(at, count)| (count, at == wide));
    named.filter(|&(_, count)| count > 0).map_or(wide, |(at, _)| at)
}

/// How each column writes numbers and dates: by its own cells, else by those of all the columns that are `telling`,
/// else by `of_file`.
pub(super) fn habits_by_column(rows: &[Row], of_file: Habits, is_telling: impl Fn(usize) -> bool) -> Vec<Habits> {
    let mut columns: Vec<Vec<&str>> = Vec::new();
    for row in rows {
        columns.resize(columns.len().max(row.cells.len()), Vec::new());
        columns.iter_mut().zip(&row.cells).for_each(|(column, cell)| column.extend(cell.as_text()));
    }
    let telling = columns.iter().enumerate().filter(|(at, _)| is_telling(*at));
    let of_table = Habits::of(telling.flat_map(|(_, cells)| cells).copied()).or(of_file);
    columns.into_iter().map(|cells| Habits::of(cells).or(of_table)).collect()
}
