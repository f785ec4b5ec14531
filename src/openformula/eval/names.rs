//! What addresses, names and tables' parts refer to.

use super::{Cause, Evaluator};
use crate::openformula::area::{Area, Size};
use crate::openformula::cells::Table;
use crate::openformula::syntax::{Address, Kind, Name, Node, Rows, Structured, Tree};
use crate::openformula::text::same_ignoring_case;
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand};
use crate::suggest::did_you_mean;

impl Evaluator<'_> {
    /// Why each reference in a tree that leads nowhere does so.
    pub fn unresolved(&mut self, tree: &Tree) -> Vec<Cause> {
        let check = |node: &Node| {
            self.cause = None;
            let error = match &node.kind {
                Kind::Name(name) if !name.text.contains('[') => self.name(name, Rows::Data).err(),
                Kind::Structured(reference) => self.structured(reference).err(),
                Kind::Address(address) if address.sheets[0].is_some() && !address.is_relative() => {
                    self.address(address).err()
                }
                _ => None,
            };
            Some(Cause { error: error?, reason: self.cause.take()?.reason, offset: Some(node.offset) })
        };
        tree.nodes.iter().filter_map(check).collect()
    }

    pub fn address(&mut self, address: &Address) -> Calc<Area> {
        let here = if address.sheets[0].is_none() || address.is_relative() { self.here() } else { None };
        let first = match &address.sheets[0] {
            Some(name) => self.sheet(name)?,
            None => here.map_or(0, |at| at.sheet),
        };
        let last = address.sheets[1].as_ref().map_or(Ok(first), |name| self.sheet(name))?;
        if self.needs_sheet && here.is_none() && self.cells.sheet_name(first).is_none() {
            return Err(self.explain(ErrorValue::Ref, "the address names no sheet, and the formula is on none"));
        }
        address.area([first, last], here).ok_or_else(|| self.explain(ErrorValue::Ref, "the address is off the sheet"))
    }

    pub fn sheet(&mut self, name: &str) -> Calc<u32> {
        self.cells.sheet(name).ok_or_else(|| self.unknown(ErrorValue::Ref, "no sheet or repeating subform", name))
    }

    /// A field comes first, then a named expression, then those `rows` of a table.
    pub fn name(&mut self, name: &Name, rows: Rows) -> Calc<Operand> {
        // A look-up cell's formula knows nothing of the form.
        let in_cell = self.at.is_some();
        if let Some(found) = (!in_cell && name.sheet.is_none()).then(|| self.cells.field(name)).flatten() {
            return found.map_err(|(error, reason)| self.explain(error, reason));
        }
        let sheet = match &name.sheet {
            Some(sheet) => Some(self.sheet(sheet)?),
            None => self.at.map(|at| at.sheet),
        };
        if let Some(formula) = self.book.named(&name.text, sheet) {
            return self.deeper(|eval| eval.node(&formula.tree, formula.tree.root));
        }
        if let Some(table) = self.cells.table(Some(&name.text), None) {
            return self.rows_of(table, rows).map(Operand::Area);
        }
        if let Some(address) = name.cell.as_ref().filter(|address| in_cell || self.is_in_use(address)) {
            return self.address(address).map(Operand::Area);
        }
        Err(self.unknown(ErrorValue::Name, "no field, table or named expression", &name.text))
    }

    /// Whether the address is in a column that is in use. Otherwise `Qty1` is a misspelt field, and not an empty cell.
    fn is_in_use(&mut self, address: &Address) -> bool {
        let here = self.here();
        let sheet = here.map_or(0, |at| at.sheet);
        let columns = self.cells.extent(sheet).columns;
        address.area([sheet, sheet], here).is_some_and(|area| (area.start.column as usize) < columns)
    }

    pub(super) fn structured(&mut self, reference: &Structured) -> Calc<Area> {
        let near = if reference.table.is_none() { self.here() } else { None };
        let table = self.cells.table(reference.table.as_deref(), near).ok_or_else(|| match &reference.table {
            Some(name) => self.unknown(ErrorValue::Name, "no table or repeating subform", name),
            None => self.explain(ErrorValue::Ref, "the formula is not in a table, so it must name one"),
        })?;
        let rows = self.rows_of(table, reference.rows)?;
        let Some([first, last]) = &reference.columns else { return Ok(rows) };
        let one = self.column(table.area, first)?;
        let other = if first == last { one } else { self.column(table.area, last)? };
        Ok(rows.part(0, one.min(other), Size::new(rows.size().rows, one.abs_diff(other) + 1)))
    }

    fn rows_of(&mut self, Table { area, totals }: Table, rows: Rows) -> Calc<Area> {
        let all = area.size().rows;
        let data_end = all.saturating_sub(totals.into()).max(1);
        let span = match rows {
            Rows::All => 0..all,
            Rows::Headers => 0..1,
            Rows::Data => 1..data_end,
            Rows::HeadersAndData => 0..data_end,
            Rows::DataAndTotals => 1..all,
            Rows::Totals if totals => data_end..all,
            Rows::Totals => return Err(self.explain(ErrorValue::Ref, "the table has no row of totals")),
            Rows::This => {
                let own = self.row_on(area).and_then(|row| row.checked_sub(area.start.row)).map(|row| row as usize);
                let own = own.filter(|row| (1..data_end).contains(row));
                let own =
                    own.ok_or_else(|| self.explain(ErrorValue::Value, "the formula is not in a row of the table"))?;
                own..own + 1
            }
        };
        Ok(area.part(span.start, 0, Size::new(span.len(), area.size().columns)))
    }

    fn column(&mut self, table: Area, name: &str) -> Calc<usize> {
        self.heading(&Grid::Area(table), name)
            .map_err(|hint| self.explain(ErrorValue::Ref, format!("the table has no column `{name}`{hint}")))
    }

    /// The column with that heading, or else a hint. The exact spelling wins.
    pub fn heading(&mut self, table: &Grid, name: &str) -> Result<usize, String> {
        let columns = table.size().columns;
        self.spend(columns).map_err(|_| String::new())?;
        let mut near = None;
        for column in 0..columns {
            match self.get(table, 0, column).to_text() {
                Ok(heading) if *heading == *name => return Ok(column),
                Ok(heading) if same_ignoring_case(heading.trim(), name) => near = near.or(Some(column)),
                _ => {}
            }
        }
        near.ok_or_else(|| {
            let headings: Vec<String> = (0..columns).map(|column| self.get(table, 0, column).to_string()).collect();
            did_you_mean(name, headings.iter().map(String::as_str))
        })
    }

    #[cold]
    fn unknown(&mut self, error: ErrorValue, nothing: &str, name: &str) -> ErrorValue {
        if let Some(way) = self.cells.way_to(name) {
            return self.explain(error, format!("`{name}` is not in scope here; did you mean `{way}`?"));
        }
        let in_form = self.cells.names();
        let known = in_form.iter().map(String::as_str).chain(self.book.names());
        let hint = did_you_mean(name, known.filter(|known| *known != name));
        self.explain(error, format!("{nothing} is named `{name}`{hint}"))
    }
}
