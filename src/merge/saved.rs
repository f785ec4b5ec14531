//! Restores the saved `form` packet: row counts, unbound values, overrides and what scripts had changed.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::last_name;
use crate::error::Result;
use crate::form::{FormId, Mark, Model, is_child};
use crate::limits;
use crate::template::{Binding, Class, Element};

impl Model {
    pub(crate) fn restore_state(&mut self) -> Result<()> {
        let blueprint = Arc::clone(&self.blueprint);
        let Some(saved) = blueprint.state.as_ref().and_then(|state| state.root().child(Class::Subform)) else {
            return Ok(());
        };
        // With `manual`, only values and rows return, and the form's own scripts do the rest.
        let restores_properties = blueprint.root().written("restoreState") == Some("auto");
        self.restore(self.root(), saved, restores_properties)?;
        self.journal.born.clear();
        self.journal.shifted.clear();
        Ok(())
    }

    fn restore(&mut self, id: FormId, saved: Element<'_>, restores_properties: bool) -> Result<()> {
        if restores_properties {
            self.restore_properties(id, saved);
        } else if has_properties(saved) {
            self.deltas.insert(id, saved.id);
        }
        self.restore_counts(id, saved, restores_properties)?;
        let mut unclaimed: FxHashMap<(Class, Arc<str>), Vec<FormId>> = FxHashMap::default();
        for &child in self.children(id).iter().rev() {
            unclaimed.entry((self[child].class, Arc::clone(self.name(child)))).or_default().push(child);
        }
        for child in saved.children().filter(|child| is_child(saved.class(), child.class())) {
            let own = unclaimed.get_mut(&(child.class(), child.name().into())).and_then(Vec::pop);
            if let Some(own) = own.filter(|&own| !self.was_replaced(own)) {
                limits::with_stack(|| self.restore(own, child, restores_properties))?;
            }
        }
        if self[id].class.is_fillable() {
            self.restore_value(id, saved);
        }
        Ok(())
    }

    /// Restores the properties that `restoreState="manual"` left to the form's scripts.
    pub(crate) fn restore_delta(&mut self, id: FormId) {
        let blueprint = Arc::clone(&self.blueprint);
        if let Some((state, &saved)) = blueprint.state.as_ref().zip(self.deltas.get(&id)) {
            self.restore_properties(id, state.get(saved));
        }
    }

    /// Whether the caller's rows took the place of the saved ones.
    fn was_replaced(&self, id: FormId) -> bool {
        let Some(subform) =
            self.element(id).filter(|element| element.class() == Class::Subform && element.occur().max > 1)
        else {
            return false;
        };
        match subform.binding() {
            Binding::DataRef(path) => last_name(path).is_some_and(|name| self.data.was_replaced(&name)),
            _ => self.data.was_replaced(subform.name()),
        }
    }

    /// In the packet as in the form, each manager is followed by its instances.
    fn restore_counts(&mut self, id: FormId, saved: Element<'_>, restores_properties: bool) -> Result<()> {
        let mut counts: Vec<(Element<'_>, usize)> = Vec::new();
        for child in saved.children() {
            match (child.class(), counts.last_mut()) {
                (Class::InstanceManager, _) => counts.push((child, 0)),
                (Class::Subform | Class::SubformSet, Some((manager, count)))
                    if manager.name().get(1..) == Some(child.name()) =>
                {
                    *count += 1
                }
                _ => {}
            }
        }
        let mut managers: Vec<_> =
            self.children(id).iter().copied().filter(|&child| self[child].class == Class::InstanceManager).collect();
        for (saved, count) in counts {
            let Some(at) = managers.iter().position(|&manager| **self.name(manager) == *saved.name()) else { continue };
            let manager = managers.remove(at);
            if restores_properties {
                self.restore_properties(manager, saved);
            }
            if !self.was_replaced(manager) {
                self.restore_count(manager, count)?;
            }
        }
        Ok(())
    }

    fn restore_count(&mut self, manager: FormId, count: usize) -> Result<()> {
        let occur = self.occur(manager);
        while self.count(manager) < count.min(occur.max) {
            self.insert_instance(manager, self.count(manager), true)?;
        }
        // A row that holds data stays, whatever the packet says.
        let holds_data = |&row: &FormId| {
            self.descendants(row)
                .into_iter()
                .any(|id| self[id].data.is_some_and(|data| !self.data[data].created || self.data[data].given))
        };
        if self.count(manager) > count {
            let kept = self.instances(manager).iter().rposition(holds_data).map_or(0, |last| last + 1);
            self.remove_instances(manager, kept.max(count).max(occur.min)..self.count(manager));
        }
        Ok(())
    }

    fn restore_value(&mut self, id: FormId, saved: Element<'_>) {
        let Some(value) = saved.child(Class::Value) else { return };
        self[id].mark(Mark::Overridden, value.written("override") == Some("1"));
        let is_bound = self[id].data.is_some()
            || self.group_of(id).is_some_and(|group| self[group].data.is_some())
            || self.group_members(id).any(|member| self[member].data.is_some());
        if let Some(content) = value.one_of().filter(|_| !is_bound) {
            self.set_value(id, &content.text().into());
        }
    }

    fn restore_properties(&mut self, id: FormId, saved: Element<'_>) {
        let class = self[id].class;
        for (name, text) in saved.attributes().filter(|(name, _)| class.default_of(name).is_some() && *name != "id") {
            self.set_attribute(id, name, text);
        }
        let has_text = !saved.text().is_empty() || saved.attributes().next().is_none();
        if class.holds_text() && class != Class::Script && has_text {
            self.set_text(id, saved.text());
        }
        if class == Class::Items {
            self.restock(id).clear();
        }
        let mut seen: Vec<(Class, &str)> = Vec::new();
        for child in saved_properties(saved) {
            let property = if class == Class::Items {
                self.add_property(id, child.class())
            } else {
                let nth = seen.iter().filter(|&&other| other == (child.class(), child.name())).count();
                seen.push((child.class(), child.name()));
                self.property_like(id, child, nth)
            };
            limits::with_stack(|| self.restore_properties(property, child));
        }
    }

    fn property_like(&mut self, id: FormId, saved: Element<'_>, nth: usize) -> FormId {
        if !saved.name_id().is_some() {
            return self.property_node(id, saved.class(), nth);
        }
        let (name, properties) = (self.intern(saved.name()), self.properties(id).clone());
        let known = properties
            .into_iter()
            .filter(|&other| self[other].class == saved.class() && self[other].name == name)
            .nth(nth);
        known.unwrap_or_else(|| {
            let added = self.add_property(id, saved.class());
            self[added].name = name;
            added
        })
    }
}

/// The property elements of a saved node. A field's value is restored apart from them.
fn saved_properties(saved: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let class = saved.class();
    saved
        .children()
        .filter(move |child| !(is_child(class, child.class()) || child.class() == Class::Value && class.is_fillable()))
}

fn has_properties(saved: Element<'_>) -> bool {
    saved.attributes().next().is_some() || saved.class().holds_text() || saved_properties(saved).next().is_some()
}
