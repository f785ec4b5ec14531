//! Lays XML over the saved data. What binds to nothing is kept as it is, with no word, as Acrobat keeps it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Layer, Placed};
use crate::data::{DataId, DataTree, Datum, Role};
use crate::input::naming::Want;
use crate::input::shape::{Shape, SlotId};
use crate::limits;
use crate::report::Severity;
use crate::template::Binding;

impl Layer<'_> {
    pub(super) fn xml(&mut self, given: &DataTree, has_record: bool) {
        self.laid.is_xml = true;
        let Some(from) = given.record(self.outline.blueprint.root().name()) else { return };
        if has_record || self.data.description_of(self.record).is_some() {
            self.overlay(self.record, Some(Shape::RECORD), given, from);
        } else {
            self.data.detach(self.record);
            self.record = self.copy(DataTree::DATA, Some(Shape::RECORD), given, from);
        }
        let is_other_root = |&other: &DataId| other != from && *given[other].name() != *self.data[self.record].name();
        let others: Vec<_> = given.children(DataTree::DATA).filter(is_other_root).collect();
        self.overlay_children(DataTree::DATA, None, given, &others);
    }

    /// Takes the tables that stand beside `xfa:data`. The form's own data description stays.
    pub(super) fn other_datasets(&mut self, given: &DataTree) {
        let is_table = |&id: &DataId| id != DataTree::DATA && &**given[id].name() != "dataDescription";
        let tables: Vec<_> = given.children(DataTree::DATASETS).filter(is_table).collect();
        self.overlay_children(DataTree::DATASETS, None, given, &tables);
    }

    fn overlay(&mut self, onto: DataId, slot: Option<SlotId>, given: &DataTree, from: DataId) {
        // A form has all of its rows in its data, so a list that is not there is empty.
        let (shape, whole) = (self.shape, slot.filter(|_| self.laid.submitted.is_some()));
        for list in whole.into_iter().flat_map(|slot| shape.lists_in(slot)) {
            self.clear_list(onto, list);
        }
        self.overlay_children(onto, slot, given, &given.children(from).collect::<Vec<_>>());
    }

    fn overlay_children(&mut self, onto: DataId, parent: Option<SlotId>, given: &DataTree, children: &[DataId]) {
        let mut counts = FxHashMap::<Arc<str>, (usize, usize)>::default();
        let named: Vec<_> = children.iter().map(|&child| self.place_of(parent, given[child].name())).collect();
        for (&child, (name, _)) in children.iter().zip(&named) {
            counts.entry(Arc::clone(name)).or_default().0 += usize::from(given[child].role != Role::Attribute);
        }
        for (&child, (name, slot)) in children.iter().zip(named) {
            let is_attribute = given[child].role == Role::Attribute;
            let (count, seen) = counts.entry(Arc::clone(&name)).or_default();
            let is_list = !is_attribute && (*count > 1 || slot.is_some_and(|slot| self.shape[slot].repeats));
            *seen += usize::from(!is_attribute);
            if *seen == 1 && !is_attribute {
                self.make_way(onto, parent, &name, slot, is_list, *count);
            }
            let saved = self.data.named(onto, &name);
            let alike =
                saved.iter().filter(|_| !is_list).find(|&&id| (self.data[id].role == Role::Attribute) == is_attribute);
            let saved = alike.or(saved.first().filter(|&&id| !is_list && !self.data[id].given)).copied();
            match saved {
                Some(saved) => limits::with_stack(|| self.merge_node(saved, slot, given, child)),
                None => drop(self.copy(onto, slot, given, child)),
            }
            if let Some(slot) = slot.filter(|_| is_list && *seen == *count) {
                self.check_room(onto, slot, *count, Severity::Warning);
            }
        }
    }

    /// A child's slot, and its name in the form's own case.
    fn place_of(&self, parent: Option<SlotId>, name: &Arc<str>) -> (Arc<str>, Option<SlotId>) {
        let shape = self.shape;
        let like = |parent| shape.child_like(parent, name).filter(|&slot| shape[slot].is_bound());
        let slot = parent.and_then(|parent| shape.child(parent, name).or_else(|| like(parent)));
        (Arc::clone(slot.map_or(name, |slot| &shape[slot].name)), slot)
    }

    fn make_way(
        &mut self,
        onto: DataId,
        parent: Option<SlotId>,
        name: &Arc<str>,
        slot: Option<SlotId>,
        is_list: bool,
        count: usize,
    ) {
        match slot {
            Some(slot) if is_list => self.clear_list(onto, slot),
            None if is_list => self.data.clear_list(onto, name),
            _ => {}
        }
        // The merge would find this node from a subform further in, but only if no saved one stands nearer.
        if let Some(parent) = parent.filter(|_| slot.is_none_or(|slot| !self.shape[slot].is_bound())) {
            let routes = self.outline.routes_of_key(name, &self.shape[parent].subforms, Want::Container);
            let is_by_name = |&id: &_| {
                self.outline.element(id).binding() == Binding::Once && self.outline.element(id).name() == &**name
            };
            let targets = routes.iter().map(|route| route.target()).filter(is_by_name).take(count);
            for inner in targets.filter_map(|id| self.shape.slot_of(id)).collect::<Vec<_>>() {
                self.clear_below(onto, parent, inner);
            }
        }
    }

    fn merge_node(&mut self, saved: DataId, slot: Option<SlotId>, given: &DataTree, from: DataId) {
        self.data[saved].given = true;
        let is_multi_select = slot.is_some_and(|slot| self.shape[slot].is_multi_select);
        let is_empty_group = given[from].datum == Datum::Null
            && self.data[saved].role == Role::Group
            && slot.is_none_or(|slot| self.shape[slot].fields.is_empty());
        if given[from].role == Role::Group {
            if is_multi_select {
                self.data.replace_value(saved, Datum::Null);
            }
            (self.data[saved].role, self.data[saved].datum) = (Role::Group, Datum::Null);
        }
        if given[from].role != Role::Group && !is_empty_group || is_multi_select {
            let text = given.text_of(from);
            let is_as_saved = self.data.text_of(saved) == text;
            if given[from].role != Role::Group {
                self.data.replace_value(saved, given[from].datum.clone());
            }
            self.laid.values.push(Placed { node: saved, text, is_as_saved, is_expected: false });
        }
        self.overlay(saved, slot, given, from);
    }

    fn copy(&mut self, parent: DataId, slot: Option<SlotId>, given: &DataTree, from: DataId) -> DataId {
        let copy = self.data.copy_given(given, from);
        self.conform(copy, slot);
        self.data.adopt(parent, copy);
        copy
    }

    /// Gives a copy the form's own case and namespaces, and notes its values.
    fn conform(&mut self, node: DataId, slot: Option<SlotId>) {
        if let Some(slot) = slot.filter(|&slot| slot != Shape::RECORD).map(|slot| &self.shape[slot]) {
            if *self.data[node].name() != slot.name {
                self.data.rename(node, Arc::clone(&slot.name));
            }
            let is_alike =
                |id: DataId| (self.data[id].role == Role::Attribute) == (self.data[node].role == Role::Attribute);
            if let Some(exemplar) = slot.exemplar.filter(|&id| is_alike(id) && self.data.namespace(node).is_empty()) {
                self.data.take_namespace(node, exemplar);
            }
        }
        if self.data[node].role != Role::Group || slot.is_some_and(|slot| self.shape[slot].is_multi_select) {
            self.laid.values.push(Placed {
                node,
                text: self.data.text_of(node),
                is_as_saved: false,
                is_expected: false,
            });
        }
        for child in self.data.children(node).collect::<Vec<_>>() {
            let (_, inner) = self.place_of(slot, self.data[child].name());
            limits::with_stack(|| self.conform(child, inner));
        }
    }
}
