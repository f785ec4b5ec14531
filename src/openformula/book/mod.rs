//! Look-up tables: sheets of cells, with names, labels and the settings that formulas follow.

mod index;
mod json;
mod settings;

use std::sync::{Arc, OnceLock};

use chrono::NaiveDateTime;
use rustc_hash::FxHashMap;

pub(crate) use settings::Settings;

use super::area::{Area, At, MAX_COLUMNS, MAX_ROWS, Size};
use super::cells::{Cell, Cells, Table};
use super::syntax::{Address, Style, Syntax};
use super::text::same_ignoring_case;
use super::value::Scalar;
use super::{Formula, calendar};
use crate::error::{Error, Result};
use crate::host::Host;
use crate::limits::Limits;
use crate::locale::Locale;
use crate::suggest::did_you_mean;
use index::Index;

/// Sheets that formulas can read. Each is also a table, whose first row names its columns.
#[derive(Debug, Clone, Default)]
pub(crate) struct Workbook {
    sheets: Vec<Sheet>,
    names: Names,
    tables: Vec<(String, Table)>,
    pub(super) labels: Vec<LabelRange>,
    pub(crate) settings: Settings,
}

#[derive(Debug, Clone, Default)]
struct Sheet {
    name: String,
    /// By row and column. A map, so that a far cell costs no more than a near one.
    cells: FxHashMap<(u32, u32), Cell>,
    extent: Size,
    /// For each column, made when it is first searched.
    indexes: Vec<OnceLock<Option<Index>>>,
    names: Names,
}

/// Named expressions as spelt, under their names in lower case.
type Names = FxHashMap<String, (String, Arc<Formula>)>;

/// Cells whose texts name the columns, or the rows, of a block of data.
#[derive(Debug, Clone, Copy)]
pub(super) struct LabelRange {
    pub labels: Area,
    pub data: Area,
    pub of_columns: bool,
}

impl Workbook {
    /// Adds a sheet from the row and column of each cell, counted from zero.
    pub(crate) fn add_sparse_sheet(
        &mut self,
        name: &str,
        cells: impl IntoIterator<Item = (usize, usize, Scalar)>,
    ) -> Result<()> {
        let mut sheet = Sheet { name: name.into(), ..Sheet::default() };
        for (row, column, value) in cells {
            if value != Scalar::Empty {
                sheet.put(row, column, Cell::Value(value))?;
            }
        }
        self.push(sheet)
    }

    fn push(&mut self, mut sheet: Sheet) -> Result<()> {
        if self.sheet(&sheet.name).is_some() {
            return Err(Error::malformed(format!("two sheets are named `{}`", sheet.name)));
        }
        sheet.indexes.resize(sheet.extent.columns, OnceLock::new());
        self.sheets.push(sheet);
        Ok(())
    }

    /// Makes a sheet's table start at the row of its header, below a title.
    pub(crate) fn start_table_at(&mut self, name: &str, row: usize) {
        if let Some(sheet) = self.sheet(name) {
            let size = self.extent(sheet);
            let area = Area::of_sheet(sheet, size).part(row, 0, Size::new(size.rows - row, size.columns));
            self.tables.push((name.into(), Table { area, totals: false }));
        }
    }

    /// Adds the sheets, names and tables of another workbook, and its settings unless they are the defaults.
    pub(crate) fn absorb(&mut self, other: &Workbook) -> Result<()> {
        let before = self.sheets.len() as u32;
        let moved = |area: Area| Area { start: At { sheet: area.start.sheet + before, ..area.start }, ..area };
        other.sheets.iter().try_for_each(|sheet| self.push(sheet.clone()))?;
        self.names.extend(other.names.clone());
        self.tables.extend(
            other.tables.iter().map(|(name, table)| (name.clone(), Table { area: moved(table.area), ..*table })),
        );
        self.labels.extend(other.labels.iter().map(|old| LabelRange {
            labels: moved(old.labels),
            data: moved(old.data),
            ..*old
        }));
        if other.settings != Settings::default() {
            self.settings = other.settings.clone();
        }
        Ok(())
    }

    /// Gives an expression a name, in place of any that has it.
    pub(crate) fn define(&mut self, name: &str, formula: Formula) {
        define(&mut self.names, name, formula);
    }

    /// The serial number of a date and time.
    pub(crate) fn serial(&self, moment: NaiveDateTime) -> f64 {
        self.epoch().serial_of(moment)
    }

    pub(super) fn epoch(&self) -> calendar::Epoch {
        calendar::Epoch(self.settings.null_date)
    }

    /// The cell that text such as `Sheet1.B4`, `Sheet1!B4` or `B4` names.
    pub(crate) fn locate(&self, text: &str) -> Result<At> {
        match self.block(text)? {
            area if area.is_cell() => Ok(area.start),
            _ => Err(Error::usage(format!("`{text}` is more than one cell"))),
        }
    }

    fn block(&self, text: &str) -> Result<Area> {
        let unreadable = || Error::usage(format!("`{text}` is not an address such as `Sheet1.B4`"));
        let address = Address::from_text(text, Style::A1).ok_or_else(unreadable)?;
        let sheet = match &address.sheets[0] {
            Some(name) => self.known_sheet(name)?,
            None => 0,
        };
        address.area([sheet, sheet], None).ok_or_else(unreadable)
    }

    fn known_sheet(&self, name: &str) -> Result<u32> {
        self.sheet(name).ok_or_else(|| {
            Error::usage(format!("no sheet is named `{name}`{}", did_you_mean(name, self.sheet_names())))
        })
    }

    pub(crate) fn has_sheets(&self) -> bool {
        !self.sheets.is_empty()
    }

    pub(super) fn sheet(&self, name: &str) -> Option<u32> {
        self.sheet_names().position(|known| same_ignoring_case(known, name)).map(|index| index as u32)
    }

    pub(super) fn sheet_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sheets.iter().map(|sheet| sheet.name.as_str())
    }

    pub(super) fn extent(&self, sheet: u32) -> Size {
        self.sheets.get(sheet as usize).map(|sheet| sheet.extent).unwrap_or_default()
    }

    pub(super) fn cell(&self, at: At) -> Cell {
        let cell = self.sheets.get(at.sheet as usize).and_then(|sheet| sheet.cells.get(&(at.row, at.column)));
        cell.cloned().unwrap_or(Cell::Value(Scalar::Empty))
    }

    /// How far down an area's first column `key` may stand. Nothing if only reading the column can tell.
    pub(super) fn candidates(&self, area: Area, key: &Scalar) -> Option<Vec<usize>> {
        let At { sheet, row: top, column } = area.start;
        let sheet = self.sheets.get(sheet as usize)?;
        let index = sheet.indexes.get(column as usize)?.get_or_init(|| Index::new(sheet, column)).as_ref()?;
        let inside = index.candidates(key).filter_map(|row| row.checked_sub(top).filter(|down| *down < area.rows));
        let mut places: Vec<usize> = inside.map(|down| down as usize).collect();
        places.sort_unstable();
        Some(places)
    }

    /// The table of that name, or with no name the one around `near`. A declared table comes before a sheet.
    pub(super) fn table(&self, name: Option<&str>, near: Option<At>) -> Option<Table> {
        let declared = self.tables.iter().find(|(known, table)| match name {
            Some(name) => same_ignoring_case(known, name),
            None => near.is_some_and(|at| table.area.contains(at)),
        });
        declared.map(|(_, table)| *table).or_else(|| {
            let sheet = name.map_or(near.map(|at| at.sheet), |name| self.sheet(name))?;
            let size = self.sheets.get(sheet as usize)?.extent.cover(Size::ONE);
            Some(Table { area: Area::of_sheet(sheet, size), totals: false })
        })
    }

    /// The expression of that name: the sheet's own if it has one, else the workbook's.
    pub(super) fn named(&self, name: &str, sheet: Option<u32>) -> Option<&Formula> {
        let key = name.to_lowercase();
        let local = sheet.and_then(|sheet| self.sheets.get(sheet as usize)?.names.get(&key));
        local.or_else(|| self.names.get(&key)).map(|(_, formula)| &**formula)
    }

    /// The names of all named expressions, tables and sheets.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let expressions = self.sheets.iter().map(|sheet| &sheet.names).chain([&self.names]).flat_map(Names::values);
        let tables = self.tables.iter().map(|(name, _)| name.as_str());
        expressions.map(|(name, _)| name.as_str()).chain(tables).chain(self.sheet_names())
    }
}

fn define(names: &mut Names, name: &str, formula: Formula) {
    names.insert(name.to_lowercase(), (name.into(), Arc::new(formula)));
}

fn compile(source: &str, place: &str, limits: &Limits) -> Result<Formula> {
    Formula::compile(source, Syntax::OpenFormula, limits).map_err(|error| {
        let column = error.position().map(|at| format!(", column {}", at.column)).unwrap_or_default();
        Error::new(Error::from(error.clone()).kind(), format!("the formula of {place}{column}: {error}"))
    })
}

impl Sheet {
    fn put(&mut self, row: usize, column: usize, cell: Cell) -> Result<()> {
        if row >= MAX_ROWS as usize || column >= MAX_COLUMNS as usize {
            let name = &self.name;
            return Err(Error::malformed(format!("sheet `{name}` passes {MAX_ROWS} rows or {MAX_COLUMNS} columns")));
        }
        self.extent = self.extent.cover(Size::new(row + 1, column + 1));
        self.cells.insert((row as u32, column as u32), cell);
        Ok(())
    }
}

/// A workbook's cells with no form beside them.
pub(super) struct Tables<'t> {
    pub book: &'t Workbook,
    pub host: &'t Host,
}

impl Cells for Tables<'_> {
    fn host(&self) -> &Host {
        self.host
    }

    fn locale(&mut self) -> Arc<Locale> {
        self.host.ambient_locale()
    }

    fn here(&mut self) -> Option<At> {
        None
    }

    fn sheet(&mut self, name: &str) -> Option<u32> {
        self.book.sheet(name)
    }

    fn sheet_name(&self, sheet: u32) -> Option<&str> {
        self.book.sheet_names().nth(sheet as usize)
    }

    fn extent(&mut self, sheet: u32) -> Size {
        self.book.extent(sheet)
    }

    fn cell(&mut self, at: At) -> Cell {
        self.book.cell(at)
    }

    fn table(&mut self, name: Option<&str>, near: Option<At>) -> Option<Table> {
        self.book.table(name, near)
    }
}
