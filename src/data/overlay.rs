//! The steps by which the caller's data is laid over the data that a form was saved with.

use std::sync::Arc;

use super::{DataId, DataTree, Datum, Role};
use crate::limits;

impl DataTree {
    /// A value's text, or for a group its values, a line each, as a list with several choices reads them.
    pub(crate) fn text_of(&self, id: DataId) -> Arc<str> {
        if self[id].role != Role::Group {
            return self[id].datum.text().unwrap_or_default();
        }
        let values = self.children(id).filter(|&child| self[child].role == Role::Value);
        values.filter_map(|child| self[child].datum.text()).collect::<Vec<_>>().join("\n").into()
    }

    pub(crate) fn take_namespace(&mut self, id: DataId, from: DataId) {
        self[id].space = self[from].space;
    }

    /// Makes a node hold a value, and no elements.
    pub(crate) fn replace_value(&mut self, id: DataId, datum: Datum) {
        if self[id].role == Role::Group {
            let elements: Vec<_> = self.children(id).filter(|&child| self[child].role != Role::Attribute).collect();
            self.detach_all(&elements);
            self[id].role = Role::Value;
        }
        self[id].datum = datum;
    }

    /// Removes the saved rows called `name`, to make way for the caller's.
    pub(crate) fn clear_list(&mut self, parent: DataId, name: &Arc<str>) {
        let saved = self.named(parent, name);
        self.detach_all(&saved);
        self.note_replaced(name.clone());
    }

    pub(crate) fn note_replaced(&mut self, name: Arc<str>) {
        self.replaced.insert(name);
    }

    /// Whether the caller's data replaced a list of this name, so that the saved row counts no longer hold.
    pub(crate) fn was_replaced(&self, name: &str) -> bool {
        self.replaced.contains(name)
    }

    /// Copies a node of the caller's data into this tree, in no group yet.
    pub(crate) fn copy_given(&mut self, given: &DataTree, id: DataId) -> DataId {
        let source = &given[id];
        let copy = self.create(source.name.clone(), source.role);
        let (prefix, uri) = &given.spaces[source.space.0 as usize];
        self.set_namespace(copy, prefix, uri);
        let node = &mut self[copy];
        (node.datum, node.nil, node.given, node.created) = (source.datum.clone(), source.nil, true, source.created);
        for &child in source.children.iter() {
            let child = limits::with_stack(|| self.copy_given(given, child));
            self.append(copy, child);
        }
        copy
    }

    /// Copies a node, and with `deep` all below it. The copy is in no group.
    pub(crate) fn duplicate(&mut self, id: DataId, deep: bool) -> DataId {
        let copy = self.create(self[id].name.clone(), self[id].role);
        (self[copy].space, self[copy].datum) = (self[id].space, self[id].datum.clone());
        for child in if deep { self[id].children.to_vec() } else { Vec::new() } {
            let child = limits::with_stack(|| self.duplicate(child, true));
            self.append(copy, child);
        }
        copy
    }
}
