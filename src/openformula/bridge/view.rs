//! The form as one formula sees it in one run.

use std::sync::Arc;

use super::table::{FormTable, containers, is_table, names_down_to};
use super::values;
use crate::error::{Fault, ScriptError, ScriptResult};
use crate::form::{FormId, Item, Model, Node};
use crate::host::Host;
use crate::locale::Locale;
use crate::openformula::area::{Area, At, Size};
use crate::openformula::cells::{Cell, Cells, Explained, Table};
use crate::openformula::syntax::Name;
use crate::openformula::text::excerpt;
use crate::openformula::value::{ErrorValue, Operand, Scalar};
use crate::openformula::{Formula, Workbook};
use crate::som::{self, Axis, Cursor, Index, Step};
use crate::suggest::did_you_mean;
use crate::template::{Class, Element};

/// What holding one node of a path's list counts as, so that the limit on steps also bounds memory.
const STEPS_TO_LIST: usize = 4;

/// Part of the form, laid out as a sheet under a header row.
enum Sheet {
    Table(FormTable),
    /// What a path such as `Row[*].Amount` selects, in one column.
    List(Vec<Item>),
}

pub(super) struct FormView<'v> {
    model: &'v mut Model,
    this: Node,
    book: &'v Workbook,
    /// The sheets reached so far and their names. Their numbers follow the workbook's.
    sheets: Vec<(String, Sheet)>,
    /// The formula's own cell, once it has been looked for.
    here: Option<Option<At>>,
    /// The formula did something that may depend on which rows there are.
    roams: bool,
    /// A limit that a path's predicate passed.
    stopped: Option<ScriptError>,
}

impl<'v> FormView<'v> {
    pub fn new(model: &'v mut Model, this: Node, book: &'v Workbook) -> Self {
        FormView { model, this, book, sheets: Vec::new(), here: None, roams: false, stopped: None }
    }

    /// Makes the calculation depend on the rows of the tables that it reached, unless it kept to its own.
    pub fn finish(self, keeps_to_its_row: impl FnOnce() -> bool) -> ScriptResult<()> {
        if !self.sheets.is_empty() && (self.roams || !keeps_to_its_row()) {
            for (_, sheet) in &self.sheets {
                if let Sheet::Table(table) = sheet {
                    table.sources.iter().for_each(|source| self.model.journal.read(*source));
                }
            }
        }
        self.stopped.map_or(Ok(()), Err)
    }

    fn container(&self) -> FormId {
        if let Node::Form(id) = self.this { id } else { self.model.root() }
    }

    /// Sheet 0 is the workbook's even if it has none, since an address with no sheet falls back on it.
    fn first_sheet(&self) -> usize {
        self.book.sheet_names().len().max(1)
    }

    /// Where a sheet stands in `sheets`, if it is the form's.
    fn slot(&self, sheet: u32) -> Option<usize> {
        (sheet as usize).checked_sub(self.first_sheet()).filter(|slot| *slot < self.sheets.len())
    }

    fn reached(&self, name: &str) -> Option<u32> {
        self.sheets.iter().position(|(known, _)| known == name).map(|slot| (self.first_sheet() + slot) as u32)
    }

    fn add(&mut self, name: &str, sheet: Sheet) -> u32 {
        self.sheets.push((name.into(), sheet));
        (self.first_sheet() + self.sheets.len() - 1) as u32
    }

    fn form_sheet(&mut self, name: &str) -> Option<u32> {
        self.reached(name).or_else(|| {
            let table = FormTable::named(self.model, self.container(), name)?;
            Some(self.add(name, Sheet::Table(table)))
        })
    }

    fn own_cell(&mut self) -> Option<At> {
        let this = self.container();
        let table = FormTable::around(self.model, this)?;
        let row = table.row_of(self.model, this)? as u32 + 1;
        let own = self.model[this].element;
        let column = table.columns.iter().position(|column| Some(*column) == own).unwrap_or(0) as u32;
        let name = Arc::clone(self.model.names().text(table.name));
        let sheet = self.reached(&name).unwrap_or_else(|| self.add(&name, Sheet::Table(table)));
        Some(At { sheet, row, column })
    }

    /// A field or a variable in scope. A name must not fall through to a property such as `value` or `margin`.
    fn plain_name(&mut self, name: &str) -> ScriptResult<Option<Operand>> {
        if self.model.names().find(name).is_none() {
            return Ok(None);
        }
        let Some(item @ Item::Node(Node::Form(id))) = self.model.lookup(self.this, name)? else { return Ok(None) };
        let is_variable = self.model[id].parent.is_some_and(|parent| self.model[parent].class == Class::Variables);
        let has_value = self.model[id].class.is_fillable() || is_variable;
        Ok(has_value.then(|| values::of_item(self.model, &item, self.book.epoch())).flatten().map(Operand::Field))
    }

    fn path(&mut self, path: &str) -> ScriptResult<Option<Operand>> {
        let steps = som::parse(path)?;
        let is_list = steps
            .iter()
            .any(|step| step.axis == Axis::AllChildren || matches!(step.index, Index::All | Index::Where(..)));
        if !is_list {
            let item = self.model.follow(self.this, &steps)?.pop();
            return Ok(item.and_then(|item| values::of_item(self.model, &item, self.book.epoch())).map(Operand::Field));
        }
        let sheet = match self.reached(path) {
            Some(sheet) => sheet,
            None => {
                let items = self.list(&steps[0], &steps[1..])?;
                self.add(path, Sheet::List(items))
            }
        };
        let size = self.extent(sheet);
        Ok(Some(Operand::Area(Area::of_sheet(sheet, size).part(1, 0, Size::new(size.rows - 1, 1)))))
    }

    /// What a path selects. That may be nothing for want of rows, but a misspelt name must not pass for that.
    fn list(&mut self, first: &Step<'_>, rest: &[Step<'_>]) -> ScriptResult<Vec<Item>> {
        let mut cursor = Cursor::start(self.model, self.this, first)?;
        let (mut last, mut in_form) = (first, true);
        for step in rest {
            let Some(item) = cursor.items.first() else { break };
            (last, in_form) = (step, matches!(item, Item::Node(Node::Form(_))));
            cursor.step(self.model, step)?;
        }
        if cursor.items.is_empty()
            && in_form
            && last.axis == Axis::Child
            && self.model.names().find(&last.name).is_none()
        {
            let hint = did_you_mean(&last.name, self.nameable().map(Element::name));
            return Err(ScriptError::runtime(format!("nothing in the form is named `{}`{hint}", excerpt(&last.name))));
        }
        self.model.host().spend(cursor.items.len() * STEPS_TO_LIST)?;
        Ok(cursor.items)
    }

    /// The template's fields and tables. The form itself would list each of them once for every row.
    fn nameable(&self) -> impl Iterator<Item = Element<'_>> {
        containers(self.model.blueprint.tree.root(), |_| true).filter(|one| one.class().is_fillable() || is_table(*one))
    }
}

impl Cells for FormView<'_> {
    fn host(&self) -> &Host {
        self.model.host()
    }

    fn locale(&mut self) -> Arc<Locale> {
        self.model.locale_of(self.this)
    }

    fn here(&mut self) -> Option<At> {
        if self.here.is_none() {
            self.here = Some(self.own_cell());
        }
        self.here.flatten()
    }

    fn row_on(&mut self, sheet: u32) -> Option<u32> {
        if let Some((_, Sheet::Table(table))) = self.slot(sheet).map(|slot| &self.sheets[slot])
            && let Some(row) = table.row_of(self.model, self.container())
        {
            return Some(row as u32 + 1);
        }
        self.roams = true;
        self.here().map(|here| here.row)
    }

    fn sheet(&mut self, name: &str) -> Option<u32> {
        self.form_sheet(name).or_else(|| self.book.sheet(name))
    }

    fn sheet_name(&self, sheet: u32) -> Option<&str> {
        self.slot(sheet)
            .map(|slot| self.sheets[slot].0.as_str())
            .or_else(|| self.book.sheet_names().nth(sheet as usize))
    }

    fn extent(&mut self, sheet: u32) -> Size {
        match self.slot(sheet).map(|slot| &self.sheets[slot].1) {
            Some(Sheet::Table(table)) => Size::new(table.rows.len() + 1, table.columns.len()),
            Some(Sheet::List(items)) => Size::new(items.len() + 1, 1),
            None => self.book.extent(sheet),
        }
    }

    fn cell(&mut self, at: At) -> Cell {
        let Some(slot) = self.slot(at.sheet) else { return self.book.cell(at) };
        let (model, column, epoch) = (&mut *self.model, at.column as usize, self.book.epoch());
        let value = match (&self.sheets[slot].1, (at.row as usize).checked_sub(1)) {
            (Sheet::Table(table), Some(row)) => {
                table.field(model, row, column).map(|id| values::of_field(model, id, epoch))
            }
            (Sheet::Table(table), None) => {
                let heading = |id: &_| Arc::clone(model.names().text(model.blueprint.tree.get(*id).name_id()));
                table.columns.get(column).map(heading).map(Scalar::Text)
            }
            (Sheet::List(items), Some(row)) if column == 0 => {
                items.get(row).and_then(|item| values::of_item(model, item, epoch))
            }
            (Sheet::List(_), _) => None,
        };
        Cell::Value(value.unwrap_or_default())
    }

    fn column_of_numbers(&mut self, area: Area) -> Option<Vec<f64>> {
        let Sheet::Table(table) = &self.sheets[self.slot(area.start.sheet)?].1 else { return None };
        let first = (area.start.row as usize).checked_sub(1)?;
        table.numbers(self.model, first..first + area.rows as usize, area.start.column as usize)
    }

    fn table(&mut self, name: Option<&str>, near: Option<At>) -> Option<Table> {
        let own = name.map_or(near.map(|at| at.sheet), |name| self.form_sheet(name));
        match own.filter(|sheet| self.slot(*sheet).is_some()) {
            Some(sheet) => Some(Table { area: Area::of_sheet(sheet, self.extent(sheet)), totals: false }),
            None => self.book.table(name, near),
        }
    }

    fn field(&mut self, name: &Name) -> Option<Result<Operand, Explained>> {
        let text = name.text.as_str();
        let found = if text.contains(['.', '[', '$', '#', '!']) { self.path(text) } else { self.plain_name(text) };
        match found {
            Ok(Some(operand)) => Some(Ok(operand)),
            Ok(None) if text.contains('[') => {
                Some(Err((ErrorValue::Ref, format!("`{}` reaches no field", excerpt(text)))))
            }
            Ok(None) => {
                // It may yet name a whole table, or an expression that reads one.
                self.roams |= !self.book.named(text, None).is_some_and(Formula::keeps_to_its_row);
                None
            }
            Err(error) => {
                self.stopped = self.stopped.take().or(Some(error.clone()).filter(|error| error.kind() == Fault::Limit));
                Some(Err((ErrorValue::Ref, error.message().into())))
            }
        }
    }

    fn names(&self) -> Vec<String> {
        self.nameable().map(|element| element.name().into()).collect()
    }

    fn way_to(&self, name: &str) -> Option<String> {
        let element = self.nameable().find(|element| element.name() == name)?;
        let above = std::iter::successors(element.parent(), |below| below.parent());
        if let Some(table) = above.filter(|_| element.class().is_fillable()).find(|above| is_table(*above)) {
            return Some(format!("{}[{name}]", table.name()));
        }
        let steps: Vec<&str> =
            names_down_to(element, None).iter().skip(1).map(|id| &**self.model.names().text(*id)).collect();
        Some(steps.join(".")).filter(|path| path != name)
    }

    fn is_hidden(&mut self, at: At) -> bool {
        let (Some(slot), Some(row)) = (self.slot(at.sheet), (at.row as usize).checked_sub(1)) else { return false };
        let Sheet::Table(table) = &self.sheets[slot].1 else { return false };
        table.rows.get(row).is_some_and(|&row| {
            self.model.read_property(row);
            self.model.view(row).attribute("presence") != "visible"
        })
    }
}
