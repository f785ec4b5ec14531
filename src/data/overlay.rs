//! Lays the caller's data over the data that a form was saved with.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{DataId, DataTree, Datum, Role};
use crate::limits;

impl DataTree {
    /// Lays `from`, a group of `given`, over the group `onto`. Groups merge and values replace, but the
    /// given nodes of a name for which `is_list` holds replace all the saved ones.
    pub(crate) fn overlay(&mut self, onto: DataId, given: &DataTree, from: DataId, is_list: &dyn Fn(&str) -> bool) {
        let mut seen = FxHashMap::<&str, usize>::default();
        for child in given.children(from) {
            let name = &given[child].name;
            let ordinal = *seen.entry(name).and_modify(|ordinal| *ordinal += 1).or_default();
            let replaces = given[child].role != Role::Attribute && is_list(name);
            if replaces && ordinal == 0 {
                self.clear_list(onto, name);
            }
            let saved = self.named(onto, name).get(ordinal).copied().filter(|_| !replaces);
            let Some(saved) = saved else {
                let copy = self.copy_given(given, child);
                self.adopt(onto, copy);
                continue;
            };
            self[saved].given = true;
            if given[child].role == Role::Group {
                (self[saved].role, self[saved].datum) = (Role::Group, Datum::Null);
            } else if self[saved].role != Role::Group || given[child].datum != Datum::Null {
                self.replace_value(saved, given[child].datum.clone());
            }
            limits::with_stack(|| self.overlay(saved, given, child, is_list));
        }
    }

    fn replace_value(&mut self, id: DataId, datum: Datum) {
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
        self.replaced.insert(name.clone());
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
        for &child in &source.children {
            let child = limits::with_stack(|| self.copy_given(given, child));
            self.append(copy, child);
        }
        copy
    }

    /// Copies a node, and with `deep` all below it. The copy is in no group.
    pub(crate) fn duplicate(&mut self, id: DataId, deep: bool) -> DataId {
        let copy = self.create(self[id].name.clone(), self[id].role);
        (self[copy].space, self[copy].datum) = (self[id].space, self[id].datum.clone());
        for child in if deep { self[id].children.clone() } else { Vec::new() } {
            let child = limits::with_stack(|| self.duplicate(child, true));
            self.append(copy, child);
        }
        copy
    }
}
