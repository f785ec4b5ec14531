//! Lays rows of a table over the saved data. Each column is a field's name, or the path of its data.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Entry, Layer};
use crate::input::naming::{Route, Want};
use crate::input::reading::{Habits, Written};
use crate::input::shape::Shape;
use crate::input::{Outline, quoted};
use crate::report::Severity;
use crate::template::{Class, ElementId};

/// The rows of a table that make one record. An empty cell gives no value.
pub(crate) struct Rows {
    pub(in crate::input) columns: Arc<Columns>,
    pub(in crate::input) cells: Vec<Vec<Arc<str>>>,
}

impl Hash for Rows {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.columns.columns.iter().for_each(|column| column.name.hash(state));
        self.cells.hash(state);
    }
}

/// A table's header, matched with one template.
pub(crate) struct Columns {
    outline: Arc<Outline>,
    columns: Vec<Column>,
    /// The column by which rows are gathered. It need not be a field.
    key: Option<usize>,
}

struct Column {
    name: Arc<str>,
    habits: Habits,
    routes: Arc<[Route]>,
    /// The warning for a column that fits no field.
    warning: Option<String>,
    /// The outermost repeating subform on the way to the field.
    list: Option<ElementId>,
    /// Whether each row of the table goes to its own row of the form.
    follows_rows: bool,
}

impl Columns {
    pub(in crate::input) fn new(
        outline: &Arc<Outline>,
        header: impl IntoIterator<Item = (Arc<str>, Habits)>,
        key: Option<usize>,
    ) -> Columns {
        let columns = header.into_iter().map(|(name, habits)| Column::new(outline, name, habits, key.is_some()));
        Columns { columns: columns.collect(), outline: Arc::clone(outline), key }
    }
}

impl Column {
    fn new(outline: &Outline, name: Arc<str>, habits: Habits, is_grouped: bool) -> Column {
        let routes = outline.routes_of_column(&name);
        let warning = routes.is_empty().then(|| match &*name {
            "" => "a column has values and no heading".to_owned(),
            _ => format!(
                "the column {} fits no field{}",
                quoted(&name),
                outline.suggestion(&name, Want::Field, [].into_iter())
            ),
        });
        let lists: Vec<_> = routes.iter().map(|route| outline.outermost_list(route)).collect();
        let list = lists.first().copied().flatten().filter(|&list| lists.iter().all(|other| *other == Some(list)));
        let follows_rows = (is_grouped || list.is_some()) && outline.in_row(&routes, 0).is_some();
        Column { name, habits, routes: routes.into(), warning, list, follows_rows }
    }
}

impl Outline {
    pub(in crate::input) fn routes_of_column(&self, name: &str) -> Vec<Route> {
        let by_name = self.routes_of_key(name, &[self.blueprint.root().id], Want::Field);
        if by_name.is_empty() { self.routes_of_data(name).unwrap_or_default() } else { by_name }
    }

    /// The route to the field that is bound to a path such as `items.item[1].price`.
    fn routes_of_data(&self, path: &str) -> Option<Vec<Route>> {
        let (shape, mut slot, mut indexes) = (self.shape(), Shape::RECORD, Vec::new());
        for step in crate::som::parse(path).ok()? {
            slot = shape.child(slot, &step.name).or_else(|| shape.child_like(slot, &step.name))?;
            if let crate::som::Index::At(index) = step.index {
                indexes.push((slot, index));
            }
        }
        let mut route = self.route_to(*shape[slot].fields.first()?);
        for (slot, index) in indexes {
            route.hops.iter_mut().find(|hop| shape.slot_of(hop.element) == Some(slot))?.index = Some(index);
        }
        Some(vec![route])
    }

    fn outermost_list(&self, route: &Route) -> Option<ElementId> {
        route.hops.iter().map(|hop| hop.element).find(|&id| self.is_list(id))
    }

    fn is_list(&self, id: ElementId) -> bool {
        matches!(self.element(id).class(), Class::Subform | Class::SubformSet) && self.element(id).occur().max > 1
    }

    /// The routes with `row` as the index that they leave open: that of a repeating subform, else of fixed namesakes.
    pub(in crate::input) fn in_row(&self, routes: &[Route], row: usize) -> Option<Vec<Route>> {
        let is_visible = |route: &Route, at: usize| {
            at + 1 == route.hops.len() || !self.element(route.hops[at].element).is_transparent()
        };
        let visible = |route: &Route| (0..route.hops.len()).filter(|&at| is_visible(route, at)).collect::<Vec<_>>();
        let elements = |route: &Route| visible(route).into_iter().map(|at| route.hops[at].element).collect::<Vec<_>>();
        let (first, own) = (routes.first()?, elements(routes.first()?));
        let names = |elements: &[ElementId]| elements.iter().map(|&id| self.element(id).name_id()).collect::<Vec<_>>();
        let others: Vec<_> = routes[1..].iter().map(elements).collect();
        if others.iter().any(|other| names(other) != names(&own)) {
            return None;
        }
        let places = visible(first);
        let is_open = |nth: &usize| first.hops[places[*nth]].index.is_none();
        let repeats = |nth: &usize| {
            let start = nth.checked_sub(1).map_or(0, |before| places[before] + 1);
            first.hops[start..=places[*nth]].iter().any(|hop| self.is_list(hop.element))
        };
        let differs = |nth: &usize| others.iter().any(|other| other[*nth] != own[*nth]);
        let is_decided = |nth: usize| (0..nth).any(|before| !is_open(&before) && differs(&before));
        let open = || (0..own.len()).filter(is_open);
        let nth = open().find(repeats).or_else(|| open().find(|nth| differs(nth) && !is_decided(*nth)))?;
        let mut routes = routes.to_vec();
        for route in &mut routes {
            let at = visible(route)[nth];
            route.hops[at].index = Some(row);
        }
        Some(routes)
    }
}

impl Layer<'_> {
    pub(super) fn rows(&mut self, rows: &Rows) {
        let Columns { outline, columns, key } = &*rows.columns;
        let for_another_template: Vec<_>;
        let columns = if std::ptr::eq(&**outline, self.outline) {
            columns
        } else {
            let again =
                |column: &Column| Column::new(self.outline, Arc::clone(&column.name), column.habits, key.is_some());
            for_another_template = columns.iter().map(again).collect();
            &for_another_template
        };
        let mut row = 0;
        for cells in &rows.cells {
            let mut has_row = false;
            for (at, (column, text)) in columns.iter().zip(cells).enumerate().filter(|(_, (_, text))| !text.is_empty())
            {
                match &column.warning {
                    None => self.cell(column, text, row),
                    Some(warning) if Some(at) != *key && self.is_news(None, &column.name) => {
                        self.report(Severity::Warning, warning.clone());
                    }
                    Some(_) => {}
                }
                has_row |= column.follows_rows;
            }
            row += usize::from(has_row);
        }
    }

    fn cell(&mut self, column: &Column, text: &Arc<str>, row: usize) {
        if let Some(list) = column.list.filter(|list| !self.laid.replaced.contains(list)) {
            self.clear_rows(self.record, Shape::RECORD, self.outline.element(list));
        }
        let in_row = column.follows_rows.then(|| self.outline.in_row(&column.routes, row)).flatten();
        let routes = in_row.map_or_else(|| Arc::clone(&column.routes), Arc::from);
        let written = Written { text: Arc::clone(text), habits: column.habits };
        self.laid.entries.push(Entry { group: self.record, name: Arc::clone(&column.name), routes, written });
    }
}
