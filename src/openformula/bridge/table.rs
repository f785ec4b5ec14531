//! A repeating subform as a table: its instances are the rows, and its fields the columns.

use std::iter::successors;

use crate::data::Namesakes;
use crate::form::{FormId, Key, Model, Source};
use crate::template::{Class, Element, ElementId, NameId};

pub(super) struct FormTable {
    pub name: NameId,
    pub rows: Namesakes<FormId>,
    pub columns: Vec<ElementId>,
    /// The subform that the rows are made from.
    shape: ElementId,
    /// What decides which rows there are.
    pub sources: Vec<Source>,
}

impl FormTable {
    /// The table of that name in scope; failing that, the only one inside the nearest subform that has any.
    /// `Order.Row` picks one `Row` of several.
    pub fn named(model: &Model, this: FormId, name: &str) -> Option<FormTable> {
        let tail: Vec<NameId> = name.split('.').map(|step| model.names().find(step)).collect::<Option<_>>()?;
        let scopes =
            model.ancestors(this).filter(|&id| model[id].class == Class::Subform && !model[id].is_transparent());
        for deep in [false, true] {
            for scope in scopes.clone() {
                let Some(top) = model.element(scope) else { continue };
                let mut found = containers(top, |inner| deep || inner.is_transparent())
                    .filter(|row| Some(&row.name_id()) == tail.last() && is_table(*row))
                    .filter(|row| names_down_to(*row, None).ends_with(&tail));
                if let Some(shape) = found.next() {
                    let steps = names_down_to(shape, Some(top.id));
                    let is_alone = found.all(|other| names_down_to(other, Some(top.id)) == steps);
                    return is_alone.then(|| FormTable::gather(model, scope, &steps, shape));
                }
            }
        }
        None
    }

    /// The innermost table that `this` is in.
    pub fn around(model: &Model, this: FormId) -> Option<FormTable> {
        let row = model.ancestors(this).find(|&id| model.element(id).is_some_and(is_table))?;
        let first = model.namesakes(row).iter().copied().find(|&id| model[id].class == Class::Subform)?;
        Some(FormTable::gather(model, model.owner(row)?, &[model[row].name], model.element(first)?))
    }

    /// The rows that lie these `steps` below `scope`. If a step on the way repeats, the rows of all its instances.
    fn gather(model: &Model, scope: FormId, steps: &[NameId], shape: Element<'_>) -> FormTable {
        let (mut rows, mut sources) = (Namesakes::One([scope]), Vec::new());
        for &name in steps {
            sources.extend(rows.iter().map(|&owner| Source::Members(owner, name)));
            rows = match rows[..] {
                [owner] => model.members(owner, Key::Name(name)),
                _ => rows.iter().flat_map(|&owner| model.members(owner, Key::Name(name)).to_vec()).collect(),
            };
        }
        let is_column = |field: &Element<'_>| field.class().is_fillable() && field.name_id().is_some();
        let in_row = |inner: Element<'_>| !is_column(&inner) && inner.occur().max <= 1;
        let columns = containers(shape, in_row).filter(is_column).map(|field| field.id).collect();
        FormTable { name: shape.name_id(), rows, columns, shape: shape.id, sources }
    }

    /// Which row holds `this`.
    pub fn row_of(&self, model: &Model, this: FormId) -> Option<usize> {
        let namesakes = model.ancestors(this).filter(|&id| model[id].name == self.name);
        namesakes
            .map(|id| (id, model.index_of(id)))
            .find(|(id, index)| self.rows.get(*index) == Some(id))
            .map(|own| own.1)
    }

    /// The field in a row and a column. A row that lacks an optional part has none.
    pub fn field(&self, model: &mut Model, row: usize, column: usize) -> Option<FormId> {
        self.instance_of(model, *self.rows.get(row)?, *self.columns.get(column)?)
    }

    /// The numbers in some rows of a column, or `None` if a cell holds anything else. Empty cells are left out.
    pub fn numbers(&self, model: &mut Model, rows: std::ops::Range<usize>, column: usize) -> Option<Vec<f64>> {
        let example = self.field(model, rows.start, column).filter(|&field| !model.is_check_button(field))?;
        let (rows, mut numbers) = (self.rows.get(rows)?, Vec::new());
        let first = rows.first().copied().filter(|&first| model[example].parent == Some(first))?;
        numbers.reserve(rows.len());
        for &row in rows {
            let field = model.counterpart(first, example, row)?;
            match model.read_number(field) {
                Some(number) => numbers.push(number),
                None if model.read_value(field).is_null() => {}
                None => return None,
            }
        }
        Some(numbers)
    }

    fn instance_of(&self, model: &mut Model, row: FormId, wanted: ElementId) -> Option<FormId> {
        let element = model.blueprint.tree.get(wanted);
        let (class, name, above) = (element.class(), element.name_id(), element.parent()?.id);
        let parent = if above == self.shape { row } else { self.instance_of(model, row, above)? };
        if class == Class::Subform {
            model.journal.read(Source::Members(parent, name));
        }
        let mut alike = model.children(parent).iter().copied().filter(|&id| model[id].class == class);
        // Rows that the template writes out one by one share only their fields' names.
        alike.clone().find(|&id| model[id].element == Some(wanted)).or_else(|| alike.find(|&id| model[id].name == name))
    }
}

/// Whether it is a named subform that can repeat, or that the template writes several times.
pub(super) fn is_table(element: Element<'_>) -> bool {
    let around = successors(element.parent(), |above| above.parent()).take_while(|above| above.is_transparent());
    let is_twin = |other: Element<'_>| other.id != element.id && other.name_id() == element.name_id();
    element.class() == Class::Subform
        && element.name_id().is_some()
        && (around.chain([element]).any(|one| one.occur().max > 1)
            || element.parent().is_some_and(|parent| parent.children_of(Class::Subform).any(is_twin)))
}

/// The containers below `top` in document order, looking inside only those that `enters` allows.
pub(super) fn containers<'t>(
    top: Element<'t>,
    enters: impl Fn(Element<'t>) -> bool,
) -> impl Iterator<Item = Element<'t>> {
    let mut pending = vec![top.children()];
    std::iter::from_fn(move || {
        loop {
            match pending.last_mut()?.find(|child| child.class().is_container()) {
                Some(found) => {
                    if !matches!(found.class(), Class::Field | Class::Draw) && enters(found) {
                        pending.push(found.children());
                    }
                    return Some(found);
                }
                None => drop(pending.pop()),
            }
        }
    })
}

/// The names on the way down to `element` from `top`, or from the template's own top.
pub(super) fn names_down_to(element: Element<'_>, top: Option<ElementId>) -> Vec<NameId> {
    let way = successors(Some(element), |below| below.parent()).take_while(|step| Some(step.id) != top);
    let named = way.filter(|step| step.class().is_container() && !step.is_transparent());
    let mut names: Vec<NameId> = named.map(Element::name_id).collect();
    names.reverse();
    names
}
