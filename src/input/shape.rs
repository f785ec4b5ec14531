//! The shape of a form's data: which nodes its bindings reach, and how many of each.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fold;
use crate::data::{DataId, DataTree, Role};
use crate::form::Blueprint;
use crate::limits;
use crate::som::{self, Axis};
use crate::template::{Binding, Class, Element, ElementId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SlotId(usize);

/// All the data nodes that have one name under one kind of parent.
#[derive(Debug, Default)]
pub(crate) struct Slot {
    pub(crate) name: Arc<str>,
    pub(super) parent: Option<SlotId>,
    children: FxHashMap<Arc<str>, SlotId>,
    /// `None` where two names differ only in case.
    folded: FxHashMap<String, Option<SlotId>>,
    lists: Vec<SlotId>,
    pub(super) fields: Vec<ElementId>,
    pub(super) subforms: Vec<ElementId>,
    /// How many nodes the bindings can take under one parent. Zero where none leads here.
    pub(crate) most: usize,
    /// How many the saved data has under one parent.
    saved: usize,
    /// Its nodes are rows, which come and go.
    pub(crate) repeats: bool,
    pub(super) is_multi_select: bool,
    /// It feeds a list's items or a property, so anything may stand in it.
    pub(super) is_free: bool,
    /// A node of the saved data or its description, whose namespace and role new nodes take.
    pub(super) exemplar: Option<DataId>,
}

impl Slot {
    pub(super) fn is_bound(&self) -> bool {
        self.most > 0
    }

    /// How many nodes may be given under one parent.
    pub(super) fn room(&self) -> usize {
        if self.is_bound() && !self.is_free { self.most.max(self.saved) } else { usize::MAX }
    }

    pub(super) fn child_names(&self) -> impl Iterator<Item = &str> {
        self.children.keys().map(|name| &**name)
    }

    pub(super) fn has_children(&self) -> bool {
        !self.children.is_empty()
    }
}

pub(crate) struct Shape {
    slots: Vec<Slot>,
    of_elements: FxHashMap<ElementId, SlotId>,
    /// What the record may be called: after the root subform, the saved data or a data description.
    root_names: Vec<Arc<str>>,
    consumes: bool,
}

impl Index<SlotId> for Shape {
    type Output = Slot;

    fn index(&self, id: SlotId) -> &Slot {
        &self.slots[id.0]
    }
}

/// How often a container occurs within the data group around it.
#[derive(Clone, Copy)]
struct Times {
    most: usize,
    repeats: bool,
}

impl Times {
    const ONCE: Times = Times { most: 1, repeats: false };
    const ANY: Times = Times { most: usize::MAX, repeats: true };

    fn by(self, element: Element<'_>) -> Times {
        match element.class() {
            Class::Subform | Class::SubformSet => {
                let most = element.occur().max;
                Times { most: self.most.saturating_mul(most), repeats: self.repeats || most > 1 }
            }
            _ => self,
        }
    }
}

impl Shape {
    pub(crate) const RECORD: SlotId = SlotId(0);

    pub(super) fn of(blueprint: &Blueprint) -> Shape {
        let (root, data) = (blueprint.root(), &blueprint.saved_data());
        let record = data.record(root.name());
        let known = record.into_iter().chain(data.descriptions()).map(|node| Arc::clone(data[node].name()));
        let mut shape = Shape {
            slots: vec![Slot { most: 1, subforms: vec![root.id], ..Slot::default() }],
            of_elements: FxHashMap::default(),
            root_names: known.chain([root.name().into()]).collect(),
            consumes: root.written("mergeMode") != Some("matchTemplate"),
        };
        shape.add_children(root, Some(Shape::RECORD), Times::ONCE);
        let named = data.descriptions().find(|&described| &**data[described].name() == root.name());
        let described =
            record.map_or_else(|| named.or(data.descriptions().next()), |record| data.description_of(record));
        described.inspect(|&described| shape.add_nodes(data, described, Shape::RECORD, true));
        record.inspect(|&record| shape.add_nodes(data, record, Shape::RECORD, false));
        shape
    }

    pub(super) fn is_root_name(&self, key: &str) -> bool {
        let key = fold(key.rsplit(':').next().unwrap_or(key));
        self.root_names.iter().any(|name| fold(name) == key)
    }

    pub(super) fn child(&self, parent: SlotId, name: &str) -> Option<SlotId> {
        self[parent].children.get(name).copied()
    }

    /// The one child whose name is `name` in another case, or with other spaces.
    pub(super) fn child_like(&self, parent: SlotId, name: &str) -> Option<SlotId> {
        self[parent].folded.get(&fold(name)).copied().flatten()
    }

    /// The children that are lists of rows, in the template's order.
    pub(super) fn lists_in(&self, parent: SlotId) -> impl Iterator<Item = SlotId> {
        self[parent].lists.iter().copied()
    }

    /// Where a container's data stands, if that is inside the record.
    pub(crate) fn slot_of(&self, element: ElementId) -> Option<SlotId> {
        self.of_elements.get(&element).copied()
    }

    /// The slots below `top`, down to and with `slot`. Nothing if `slot` is not below `top`.
    pub(crate) fn way(&self, top: SlotId, slot: SlotId) -> Option<Vec<SlotId>> {
        let mut way: Vec<_> = std::iter::successors(Some(slot), |&id| self[id].parent).collect();
        way.truncate(way.iter().position(|&id| id == top)?);
        way.reverse();
        Some(way)
    }

    fn child_or_new(&mut self, parent: SlotId, name: &str) -> SlotId {
        self.child(parent, name).unwrap_or_else(|| {
            let (id, name) = (SlotId(self.slots.len()), Arc::<str>::from(name));
            self.slots.push(Slot { name: Arc::clone(&name), parent: Some(parent), ..Slot::default() });
            let parent = &mut self.slots[parent.0];
            parent.folded.entry(fold(&name)).and_modify(|only| *only = None).or_insert(Some(id));
            parent.children.insert(name, id);
            id
        })
    }

    /// `scope` is `None` inside a subform that is bound outside the record.
    fn add_children(&mut self, parent: Element<'_>, scope: Option<SlotId>, times: Times) {
        for child in parent.children() {
            match child.class() {
                Class::BindItems | Class::SetProperty => self.add_free(child.attribute("ref"), scope),
                class if class.is_container() => limits::with_stack(|| self.add_container(child, scope, times)),
                _ => {}
            }
        }
    }

    fn add_container(&mut self, element: Element<'_>, scope: Option<SlotId>, times: Times) {
        let times = times.by(element);
        let slot = match element.binding() {
            Binding::None => return self.add_children(element, scope, times),
            Binding::Once => scope.map(|scope| self.claim(scope, element.name(), times, self.consumes)),
            Binding::Global => Some(self.claim(Shape::RECORD, element.name(), Times::ONCE, false)),
            Binding::DataRef(path) => self.follow(path, scope, element, times),
        };
        if let Some(id) = slot {
            self.of_elements.insert(element.id, id);
            let slot = &mut self.slots[id.0];
            slot.is_multi_select |= element.is_multi_select();
            if element.class() == Class::Subform { &mut slot.subforms } else { &mut slot.fields }.push(element.id);
        }
        self.add_children(element, if element.class() == Class::Field { scope } else { slot }, Times::ONCE);
    }

    /// Makes room for a container's nodes: after those of others if it `takes_turns`, else shared with them.
    fn claim(&mut self, parent: SlotId, name: &str, times: Times, takes_turns: bool) -> SlotId {
        let id = self.child_or_new(parent, name);
        let slot = &mut self.slots[id.0];
        slot.most = if takes_turns { slot.most.saturating_add(times.most) } else { slot.most.max(times.most) };
        if times.repeats && !std::mem::replace(&mut slot.repeats, true) {
            self.slots[parent.0].lists.push(id);
        }
        id
    }

    fn follow(&mut self, path: &str, scope: Option<SlotId>, element: Element<'_>, times: Times) -> Option<SlotId> {
        let steps = som::parse(path).ok()?;
        let (mut slot, steps) = self.origin(&steps, scope)?;
        let has_set = steps.iter().any(|step| matches!(step.index, som::Index::All | som::Index::Where(..)));
        // A path from the record can be followed again from each row around the container.
        let is_in_rows = || std::iter::successors(scope, |&id| self[id].parent).any(|id| self[id].most > 1);
        let times = if Some(slot) != scope && is_in_rows() { Times::ANY } else { times };
        let mut rows = None;
        for (at, step) in steps.iter().enumerate() {
            let (name, is_last) = (local(&step.name), at + 1 == steps.len());
            slot = match step.index {
                _ if step.axis != Axis::Child => return None,
                _ if name == "parent" => self[slot].parent?,
                som::Index::At(last) => {
                    self.claim(slot, name, Times { most: last.saturating_add(1), repeats: false }, false)
                }
                som::Index::All if is_last => self.claim(slot, name, times, self.consumes),
                som::Index::All => *rows.insert(self.claim(slot, name, times, false)),
                som::Index::Where(..) => self.claim(slot, name, Times::ANY, false),
                _ if is_last && !has_set && element.occur().max > 1 => self.claim(slot, name, times, self.consumes),
                _ => self.claim(slot, name, Times::ONCE, false),
            };
        }
        // Each container that is bound to `a[*].b` takes the `b` of another `a`.
        if let Some(rows) = rows {
            let takers = self[slot].fields.len() + self[slot].subforms.len() + 1;
            self.slots[rows.0].most = self[rows].most.max(times.most.saturating_mul(takers));
        }
        Some(slot)
    }

    fn add_free(&mut self, path: &str, scope: Option<SlotId>) {
        let steps = som::parse(path).unwrap_or_default();
        if let Some((from, steps @ [_, ..])) = self.origin(&steps, scope) {
            let slot = steps.iter().fold(from, |slot, step| self.child_or_new(slot, local(&step.name)));
            self.slots[slot.0].is_free = true;
        }
    }

    /// Where a path starts, and the steps that remain. Nothing for a path that leads out of the record.
    fn origin<'s, 'a>(
        &self,
        steps: &'s [som::Step<'a>],
        scope: Option<SlotId>,
    ) -> Option<(SlotId, &'s [som::Step<'a>])> {
        let names: Vec<_> = steps.iter().take(4).map(|step| &*step.name).collect();
        let is_record = |name: &str| *self.root_names[0] == *local(name);
        let (slot, used) = match names[..] {
            ["$record", ..] => (Shape::RECORD, 1),
            ["xfa" | "$xfa", "record", ..] => (Shape::RECORD, 2),
            ["$data" | "!data", root, ..] if is_record(root) => (Shape::RECORD, 2),
            ["xfa" | "$xfa", "data", root, ..] if is_record(root) => (Shape::RECORD, 3),
            ["xfa" | "$xfa", "datasets", "data", root] if is_record(root) => (Shape::RECORD, 4),
            ["$", ..] => (scope?, 1),
            [first, ..] if first != "xfa" && !first.starts_with(['$', '!']) => (scope?, 0),
            _ => return None,
        };
        Some((slot, &steps[used..]))
    }

    /// Adds what the saved data or its description has, so that data which scripts alone read is known too.
    fn add_nodes(&mut self, data: &DataTree, parent: DataId, slot: SlotId, is_description: bool) {
        let children = if is_description { data.described_children(parent) } else { data.children(parent).collect() };
        let mut counts = FxHashMap::<SlotId, usize>::default();
        for child in children {
            let id = self.child_or_new(slot, data[child].name());
            let count = *counts.entry(id).and_modify(|count| *count += 1).or_insert(1);
            let own = &mut self.slots[id.0];
            own.saved = own.saved.max(count);
            if own.exemplar.is_none_or(|known| data[known].role == Role::Attribute) {
                own.exemplar = Some(child);
            }
            if data.children(child).next().is_some() {
                limits::with_stack(|| self.add_nodes(data, child, id, is_description));
            }
        }
    }
}

/// Data nodes go by their names without a prefix.
pub(super) fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}
