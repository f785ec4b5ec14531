//! The records of a table: a row each, or the rows that share a key.

use std::hash::{BuildHasher, RandomState};
use std::io::{Read, Seek};
use std::iter::Peekable;
use std::sync::{Arc, mpsc};

use rustc_hash::FxHashSet;

use super::Raw;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::input::laying::{Columns, Rows};
use crate::input::naming::Route;
use crate::input::reading::Habits;
use crate::input::table::{self, Cell, Delimited, Row, Workbook};
use crate::input::{Outline, fold, listed, quoted};
use crate::limits::Limits;
use crate::suggest::did_you_mean;
use crate::template::ValueType;

/// How numbers and dates are written is told from this many rows at the top.
const SAMPLE_ROWS: usize = 1000;
/// At least this many keys are remembered, to notice a record whose rows are not together.
const RECENT_KEYS: usize = 50_000;

type RowStream = Box<dyn Iterator<Item = Result<Row>> + Send>;

pub(super) struct Table {
    rows: Peekable<RowStream>,
    columns: Arc<Columns>,
    names: Vec<Arc<str>>,
    key: Option<usize>,
    /// The hashes of the latest keys, and of those before them.
    seen: [FxHashSet<u64>; 2],
    hasher: RandomState,
}

impl Table {
    pub(super) fn of_text(text: Delimited, outline: &Arc<Outline>, group_by: Option<&str>) -> Result<Table> {
        let habits = text.habits();
        Table::new(Box::new(text), Some(habits), outline, group_by)
    }

    /// A sheet's reader borrows the workbook, so both live on a thread.
    pub(super) fn of_workbook(
        input: impl Read + Seek + Send + 'static,
        outline: &Arc<Outline>,
        group_by: Option<&str>,
        limits: &Limits,
    ) -> Result<Table> {
        let mut workbook = Workbook::open(input, limits)?;
        let sheet = sheet_of_records(&mut workbook, outline)?;
        let (sender, receiver) = mpsc::sync_channel(256);
        let read = move || {
            if let Err(error) = workbook.each_row(&sheet, &mut |row| Ok(sender.send(Ok(row)).is_ok())) {
                // No one listens once the records are dropped.
                let _ = sender.send(Err(error));
            }
        };
        std::thread::Builder::new().spawn(read).map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?;
        Table::new(Box::new(receiver.into_iter()), None, outline, group_by)
    }

    fn new(
        mut rows: RowStream,
        of_text: Option<Habits>,
        outline: &Arc<Outline>,
        group_by: Option<&str>,
    ) -> Result<Table> {
        let mut top: Vec<_> = rows.by_ref().take(SAMPLE_ROWS).collect();
        let sample: Vec<_> = top.iter().flatten().cloned().collect();
        let at = table::header_among(&sample, |name| !outline.routes_of_column(name).is_empty());
        let Some(header) = sample.get(at) else {
            return Err(top
                .into_iter()
                .find_map(Result::err)
                .unwrap_or_else(|| Error::malformed("the table is empty")));
        };
        let start = top.iter().position(|row| row.as_ref().is_ok_and(|row| row.index == header.index)).unwrap_or(0);
        top.drain(..=start).try_for_each(|row| row.map(drop))?;
        let names: Vec<_> = header.cells.iter().map(Cell::text).collect();
        if names.iter().all(|name| outline.routes_of_column(name).is_empty()) {
            let message = format!("no column fits a field of the form; the header has {}", listed(&names));
            return Err(Error::new(ErrorKind::Field, message).at(Position::new(header.line as u32, 1)));
        }
        let key = group_by.map(|wanted| key_column(&names, wanted)).transpose()?;
        // What looks like a number in a column of text says nothing of how numbers are written.
        let is_typed = |route: &Route| outline.element(route.target()).value_type() != ValueType::Text;
        let is_telling =
            |at: usize| names.get(at).is_some_and(|name| outline.routes_of_column(name).iter().any(is_typed));
        let habits = table::habits_by_column(&sample[at..], of_text.unwrap_or_default(), is_telling).into_iter();
        let habits = habits.map(|habits| if of_text.is_some() { habits } else { habits.of_dates_alone() });
        let columns = Arc::new(Columns::new(outline, names.iter().cloned().zip(habits), key));
        let mut rows = top.into_iter().chain(rows).peekable();
        let rows: RowStream = Box::new(std::iter::from_fn(move || match rows.next()? {
            Ok(row) if is_sums(&row) && rows.peek().is_none() => {
                Some(Err(broken(&row, "this last row looks like the table's totals; remove it".to_owned())))
            }
            row => Some(row),
        }));
        Ok(Table { rows: rows.peekable(), columns, names, key, seen: Default::default(), hasher: RandomState::new() })
    }

    fn cells_of(&self, row: &Row) -> Result<Vec<Arc<str>>> {
        let fault = row.cells.iter().enumerate().find_map(|(at, cell)| match (cell, self.names.get(at)) {
            (Cell::Empty, _) => None,
            (_, None) => Some(format!(
                "this row has more cells than the header's {}; a value with the delimiter in it needs quotes",
                self.names.len()
            )),
            (Cell::Error(error), Some(name)) => {
                Some(format!("the cell in column {} holds the error {error}", quoted(name)))
            }
            _ => None,
        });
        fault.map_or_else(|| Ok(row.cells.iter().map(Cell::text).collect()), |fault| Err(broken(row, fault)))
    }

    /// The rows of the record that starts with `first`. A row with no key belongs to the record above it.
    fn group(&mut self, first: &Row, column: usize) -> Result<Vec<Vec<Arc<str>>>> {
        let key_of = |row: &Row| row.cells.get(column).map(Cell::text).unwrap_or_default();
        let (key, mut all) = (key_of(first), vec![self.cells_of(first)]);
        // A row that cannot be read may be this record's, so the record fails with it.
        while let Some(row) =
            self.rows.next_if(|row| row.as_ref().map_or(true, |row| key_of(row).is_empty() || key_of(row) == key))
        {
            all.push(row.and_then(|row| self.cells_of(&row)));
        }
        let (hash, name) = (self.hasher.hash_one(&key), quoted(&self.names[column]));
        if key.is_empty() {
            return Err(broken(first, format!("this row has no {name}, by which rows are grouped")));
        } else if self.seen[1].contains(&hash) || !self.seen[0].insert(hash) {
            return Err(broken(
                first,
                format!("the rows whose {name} is {} are not together; sort the table by it", quoted(&key)),
            ));
        } else if self.seen[0].len() == RECENT_KEYS {
            self.seen.swap(0, 1);
            self.seen[0].clear();
        }
        all.into_iter().collect()
    }
}

impl Iterator for Table {
    type Item = Raw;

    fn next(&mut self) -> Option<Raw> {
        let record = self.rows.next()?.and_then(|row| {
            let cells = match self.key {
                Some(column) => self.group(&row, column)?,
                None => vec![self.cells_of(&row)?],
            };
            Ok(Raw::Rows(row.line, Rows { columns: Arc::clone(&self.columns), cells }))
        });
        Some(record.unwrap_or_else(Raw::Broken))
    }
}

/// The first sheet that is shown and names a field at its top, else the first that has rows.
fn sheet_of_records(workbook: &mut Workbook<impl Read + Seek>, outline: &Outline) -> Result<String> {
    let mut with_rows = None;
    for sheet in workbook.sheet_names(true) {
        let (mut count, mut names_a_field) = (0, false);
        workbook.each_row(&sheet, &mut |row| {
            count += 1;
            names_a_field |= row.cells.iter().any(|cell| !outline.routes_of_column(&cell.text()).is_empty());
            Ok(!names_a_field && count < table::TOP_ROWS)
        })?;
        if names_a_field {
            return Ok(sheet);
        }
        with_rows = with_rows.or((count > 0).then_some(sheet));
    }
    with_rows.ok_or_else(|| Error::malformed("the table is empty"))
}

/// Whether a row is a word such as `Total`, and then only numbers.
fn is_sums(row: &Row) -> bool {
    let mut cells = row.cells.iter().filter(|cell| !cell.is_empty()).map(Cell::text).peekable();
    let is_word =
        |cell: Arc<str>| matches!(fold(&cell).trim_end_matches(':'), "total" | "totals" | "grandtotal" | "sum");
    cells.next().is_some_and(is_word) && cells.peek().is_some() && cells.all(|cell| !cell.contains(char::is_alphabetic))
}

fn broken(row: &Row, fault: String) -> Error {
    Error::malformed(fault).at(Position::new(row.line as u32, 1))
}

fn key_column(names: &[Arc<str>], wanted: &str) -> Result<usize> {
    let exact = names.iter().position(|name| &**name == wanted);
    exact.or_else(|| names.iter().position(|name| fold(name) == fold(wanted))).ok_or_else(|| {
        let hint = did_you_mean(wanted, names.iter().map(|name| &**name));
        Error::usage(format!("the table has no column {} to group by{hint}", quoted(wanted)))
    })
}
