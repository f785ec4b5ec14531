//! `--report`: a table with a row for each record. It appears whole when the run ends.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::{Value, json};

use super::job::Outcome;
use crate::cli::{Failure, Result};

/// Each with its width in a spreadsheet. The caller's own columns go before the last.
const COLUMNS: [(&str, u8); 7] =
    [("record", 9), ("source", 24), ("file", 24), ("valid", 8), ("errors", 8), ("warnings", 10), ("problems", 100)];
/// Excel's limits.
const SHEET_ROWS: u32 = 1 << 20;
const CELL_UNITS: usize = 32_767;

pub(crate) struct ReportFile {
    path: PathBuf,
    table: Table,
    field_count: usize,
}

enum Table {
    /// In a file that has no name, so that a kill leaves nothing behind.
    Csv(Box<csv::Writer<File>>),
    Xlsx(Box<Sheets>),
}

impl ReportFile {
    pub(crate) fn create(path: &Path, fields: &[String]) -> Result<ReportFile> {
        let mut header: Vec<_> = COLUMNS.iter().map(|&(name, width)| (name.to_owned(), width)).collect();
        header.splice(COLUMNS.len() - 1..COLUMNS.len() - 1, fields.iter().map(|field| (field.clone(), 16)));
        let table = Table::new(path, header).map_err(|cause| Failure::about(path.display(), cause))?;
        Ok(ReportFile { path: path.to_owned(), table, field_count: fields.len() })
    }

    pub(super) fn add(&mut self, record: u64, outcome: &Outcome) -> Result<()> {
        let errors = outcome.errors().count();
        let mut row = vec![json!(record), json!(outcome.source), json!(outcome.file), json!(errors == 0)];
        row.extend([json!(errors), json!(outcome.problems.len() - errors)]);
        row.extend((0..self.field_count).map(|index| outcome.columns.get(index).cloned().unwrap_or_default()));
        let problems: Vec<_> =
            outcome.problems.iter().map(|it| format!("{}[{}] {}", it.severity, it.kind, it.sentence())).collect();
        row.push(json!(problems.join(" | ")));
        self.table.add(&row).map_err(|cause| Failure::about(self.path.display(), cause))
    }

    pub(super) fn finish(self) -> Result<()> {
        self.table.save(&self.path).map_err(|cause| Failure::about(self.path.display(), cause))
    }
}

impl Table {
    fn new(path: &Path, header: Vec<(String, u8)>) -> io::Result<Table> {
        let is = |wanted| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        if path.is_dir() || !(is("csv") || is("xlsx")) {
            return Err(io::Error::other("a report is a file whose name ends in .csv or .xlsx"));
        }
        // This also finds out, before any work is done, whether the report can be written.
        let mut file = tempfile::tempfile_in(folder_of(path)).map_err(|cause| io::Error::from(cause.kind()))?;
        if is("xlsx") {
            let sheets = Sheets::new(folder_of(path), header).map_err(io::Error::other)?;
            return Ok(Table::Xlsx(Box::new(sheets)));
        }
        // Without a byte order mark, Excel reads a legacy code page.
        file.write_all("\u{FEFF}".as_bytes())?;
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(header.iter().map(|(name, _)| defused(name)))?;
        Ok(Table::Csv(Box::new(writer)))
    }

    fn add(&mut self, row: &[Value]) -> io::Result<()> {
        let text = |cell: &Value| match cell {
            Value::Null => String::new(),
            Value::String(text) => defused(text),
            other => other.to_string(),
        };
        match self {
            Table::Csv(writer) => Ok(writer.write_record(row.iter().map(text))?),
            Table::Xlsx(sheets) => sheets.add(row).map_err(io::Error::other),
        }
    }

    fn save(self, path: &Path) -> io::Result<()> {
        let mut whole =
            tempfile::Builder::new().prefix(".xfacalc-").make_in(folder_of(path), |it| File::create_new(it))?;
        if let Ok(old) = fs::metadata(path) {
            whole.as_file().set_permissions(old.permissions())?;
        }
        match self {
            Table::Csv(writer) => {
                let mut rows = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
                rows.rewind()?;
                io::copy(&mut rows, whole.as_file_mut())?;
            }
            Table::Xlsx(mut sheets) => sheets.book.save_to_writer(whole.as_file_mut()).map_err(io::Error::other)?,
        }
        whole.persist(path).map(drop).map_err(|failure| failure.error)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Puts an apostrophe before what a spreadsheet would take for a formula. Some split cells at semicolons or tabs
/// whatever the quoting, so a cell may also start after one of those.
fn defused(text: &str) -> String {
    let (mut safe, mut may_start_cell) = (String::with_capacity(text.len()), true);
    for character in text.chars().filter(|&character| character != '\0') {
        if may_start_cell && matches!(character, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠') {
            safe.push('\'');
        }
        safe.push(character);
        let is_skipped = character.is_whitespace() || character == '"';
        may_start_cell = matches!(character, ';' | '\t' | '\r' | '\n') || (may_start_cell && is_skipped);
    }
    safe
}

/// A workbook whose rows go to disk as they come, and on to a new sheet when one is full.
struct Sheets {
    book: Workbook,
    header: Vec<(String, u8)>,
    sheets: usize,
    next_row: u32,
}

impl Sheets {
    fn new(folder: &Path, header: Vec<(String, u8)>) -> Result<Sheets, XlsxError> {
        let mut sheets = Sheets { book: Workbook::new(), header, sheets: 0, next_row: 0 };
        sheets.book.set_tempdir(folder)?;
        sheets.start_sheet().map(|()| sheets)
    }

    fn start_sheet(&mut self) -> Result<(), XlsxError> {
        (self.sheets, self.next_row) = (self.sheets + 1, 1);
        let sheet = self.book.add_worksheet_with_constant_memory()?;
        sheet.set_name(if self.sheets == 1 { "Records".to_owned() } else { format!("Records {}", self.sheets) })?;
        sheet.set_freeze_panes(1, 0)?;
        for (column, (name, width)) in (0..).zip(&self.header) {
            sheet.set_column_width(column, *width)?;
            sheet.write_string_with_format(0, column, name, &Format::new().set_bold())?;
        }
        Ok(())
    }

    fn add(&mut self, cells: &[Value]) -> Result<(), XlsxError> {
        if self.next_row == SHEET_ROWS {
            self.start_sheet()?;
        }
        let (sheet, row) = (self.book.worksheet_from_index(self.sheets - 1)?, self.next_row);
        for (column, cell) in (0..).zip(cells) {
            match (cell, cell.as_f64()) {
                (_, Some(number)) => sheet.write_number(row, column, number)?,
                (Value::Bool(flag), _) => sheet.write_boolean(row, column, *flag)?,
                (Value::String(text), _) => sheet.write_string(row, column, fitted(text))?,
                _ => continue,
            };
        }
        self.next_row += 1;
        Ok(())
    }
}

/// As much as a cell holds, with an ellipsis if that is not all, and without what XML cannot hold.
fn fitted(text: &str) -> String {
    let mut units = 0;
    let fits = |character: &char| {
        units += character.len_utf16();
        units < CELL_UNITS
    };
    let start: String = text.chars().filter(|it| !matches!(it, '\u{FFFE}' | '\u{FFFF}')).take_while(fits).collect();
    if units < CELL_UNITS { start } else { start + "…" }
}
