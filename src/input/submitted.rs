//! A filled form as a source of values. Its template is never read, so none of its scripts or bindings can run.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::mirror::is_in_data;
use crate::data::DataTree;
use crate::error::Result;
use crate::form::{FormId, Model, saved_data};
use crate::limits::{self, Limits};
use crate::package::Package;
use crate::template::{Class, Element, TemplateTree};

pub(crate) struct Submitted {
    pub(super) package: Package,
    pub(super) data: DataTree,
    /// The `form` packet, which has the values of unbound fields.
    state: Option<TemplateTree>,
}

impl Submitted {
    pub(super) fn read(package: Package, limits: &Limits) -> Result<Submitted> {
        let state = match package.saved_state() {
            Some(packet) => Some(TemplateTree::read(&packet.parse(limits)?, None, limits)?.0),
            None => None,
        };
        Ok(Submitted { data: saved_data(&package, limits)?, state, package })
    }

    /// The values of the fields that have no data, adding the rows that hold them.
    pub(super) fn unbound_values(&self, model: &mut Model) -> Result<Vec<(FormId, Arc<str>)>> {
        let mut values = Vec::new();
        if let Some(saved) = self.state.as_ref().and_then(|state| state.root().child(Class::Subform)) {
            collect(model, model.root(), saved, &mut values)?;
        }
        Ok(values)
    }
}

fn collect(model: &mut Model, id: FormId, saved: Element<'_>, values: &mut Vec<(FormId, Arc<str>)>) -> Result<()> {
    if model[id].class.is_fillable() && !is_in_data(model, id) {
        values.extend(saved.content().map(|content| (id, content.text().into())));
    }
    add_rows(model, id, saved)?;
    let mut unclaimed = namesakes(model, id);
    for child in saved.children().filter(|child| child.class().is_container()) {
        if let Some(own) = unclaimed.get_mut(&(child.class(), child.name().into())).and_then(Vec::pop) {
            limits::with_stack(|| collect(model, own, child, values))?;
        }
    }
    Ok(())
}

/// In the packet, each instance manager is followed by its rows.
fn add_rows(model: &mut Model, id: FormId, saved: Element<'_>) -> Result<()> {
    let mut unclaimed = namesakes(model, id);
    let mut children = saved.children().peekable();
    while let Some(saved) = children.find(|child| child.class() == Class::InstanceManager) {
        let is_row = |next: &Element<'_>| {
            matches!(next.class(), Class::Subform | Class::SubformSet) && saved.name().get(1..) == Some(next.name())
        };
        let count = std::iter::from_fn(|| children.next_if(is_row)).count();
        if let Some(manager) = unclaimed.get_mut(&(saved.class(), saved.name().into())).and_then(Vec::pop) {
            model.set_instances(manager, count.min(model.occur(manager).max).max(model.count(manager)))?;
        }
    }
    Ok(())
}

/// A container's children by class and name, the last first.
fn namesakes(model: &Model, id: FormId) -> FxHashMap<(Class, Arc<str>), Vec<FormId>> {
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for &child in model.children(id).iter().rev() {
        all.entry((model[child].class, Arc::clone(model.name(child)))).or_default().push(child);
    }
    all
}
