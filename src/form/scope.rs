//! Finds a node's children by name or class, looking through transparent nodes, and gives each node its index and path.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::node::is_child;
use super::{FormId, Model, Node, Source};
use crate::data::Namesakes;
use crate::template::{Class, NameId};

/// Up to this many members, a scan is quicker than an index.
const SCAN: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Name(NameId),
    Class(Class),
}

/// The members of each large scope, built on first use.
pub(super) type Scopes = FxHashMap<FormId, Scope>;

#[derive(Debug, Default)]
pub(super) struct Scope {
    by_name: FxHashMap<NameId, Namesakes<FormId>>,
    by_class: FxHashMap<Class, Namesakes<FormId>>,
}

impl Model {
    /// The children of `owner`, and of the transparent nodes in it, that have this name or class.
    pub(crate) fn members(&self, owner: FormId, key: Key) -> Namesakes<FormId> {
        let fits = |id: FormId| match key {
            Key::Name(name) => self[id].name == name,
            Key::Class(class) => self[id].class == class,
        };
        let (mut found, mut left) = (Namesakes::None, SCAN);
        let is_small = self.children(owner).len() <= SCAN
            && self.visit_members(owner, &mut |id| {
                if fits(id) {
                    found.push(id);
                }
                left = left.saturating_sub(1);
                left > 0
            });
        if is_small {
            return found;
        }
        let mut scopes = self.scopes.borrow_mut();
        let scope = scopes.entry(owner).or_insert_with(|| self.index_scope(owner));
        match key {
            Key::Name(name) => scope.by_name.get(&name).cloned().unwrap_or(Namesakes::None),
            Key::Class(class) => {
                let all = || self.all_members(owner).into_iter().filter(|&id| fits(id)).collect();
                scope.by_class.entry(class).or_insert_with(all).clone()
            }
        }
    }

    /// The names among the members of `owner`, at a cost that does not grow with its rows.
    pub(super) fn member_names(&self, owner: FormId) -> Vec<NameId> {
        match self.scopes.borrow().get(&owner) {
            Some(scope) => scope.by_name.keys().copied().collect(),
            None => self.all_members(owner).into_iter().map(|id| self[id].name).collect(),
        }
    }

    fn index_scope(&self, owner: FormId) -> Scope {
        let mut scope = Scope::default();
        for id in self.all_members(owner) {
            scope.by_name.entry(self[id].name).or_insert(Namesakes::None).push(id);
        }
        scope
    }

    pub(crate) fn all_members(&self, owner: FormId) -> Vec<FormId> {
        let mut all = Vec::new();
        self.visit_members(owner, &mut |id| {
            all.push(id);
            true
        });
        all
    }

    /// Visits in document order, until `visit` gives false. Says whether it reached the end.
    fn visit_members(&self, owner: FormId, visit: &mut impl FnMut(FormId) -> bool) -> bool {
        self.children(owner)
            .iter()
            .all(|&id| visit(id) && (!self[id].is_transparent() || self.visit_members(id, visit)))
    }

    /// The nearest node above that is not transparent.
    pub(crate) fn owner(&self, id: FormId) -> Option<FormId> {
        self.ancestors(id).skip(1).find(|&id| !self[id].is_transparent() || self[id].parent.is_none())
    }

    /// The nodes among which this one is counted: those of its name, or of its class if it has none.
    pub(crate) fn namesakes(&self, id: FormId) -> Namesakes<FormId> {
        let node = &self[id];
        self.peers(id, if node.name.is_some() { Key::Name(node.name) } else { Key::Class(node.class) })
    }

    pub(crate) fn peers(&self, id: FormId, key: Key) -> Namesakes<FormId> {
        let Some(parent) = self[id].parent else { return Namesakes::One([id]) };
        if is_child(self[parent].class, self[id].class) {
            return self.members(self.owner(id).unwrap_or(parent), key);
        }
        self.properties_with(parent, key)
    }

    /// Those of a node's properties that scripts have reached, and that have this name or class.
    pub(super) fn properties_with(&self, parent: FormId, key: Key) -> Namesakes<FormId> {
        let fits = |other: &FormId| key == Key::Name(self[*other].name) || key == Key::Class(self[*other].class);
        self[parent].properties().unwrap_or_default().iter().copied().filter(fits).collect()
    }

    pub(crate) fn index_of(&self, id: FormId) -> usize {
        let namesakes = self.namesakes(id);
        if namesakes.get(self[id].index_hint.get() as usize) != Some(&id) {
            // Those counted by class may have a name, and so another index, of their own.
            let counted_alike = namesakes.iter().enumerate().filter(|(_, other)| self[**other].name == self[id].name);
            counted_alike.for_each(|(index, &other)| self[other].index_hint.set(index as u32));
        }
        self[id].index_hint.get() as usize
    }

    /// The SOM path from the root subform, such as `order[0].Row[1].Amount[0]`.
    pub(crate) fn path(&self, id: FormId) -> String {
        let mut steps: Vec<_> = self.ancestors(id).filter(|&id| id != FormId::FORM).collect();
        let mut path = String::new();
        while let Some(step) = steps.pop() {
            self.push_step(&mut path, step);
        }
        path
    }

    /// Extends the path of a node's parent to the node's own.
    pub(crate) fn push_step(&self, path: &mut String, id: FormId) {
        if !path.is_empty() {
            path.push('.');
        }
        match &**self.name(id) {
            "" => path.extend(["#", self[id].class.tag()]),
            name if name.contains('.') => path.push_str(&name.replace('.', "\\.")),
            name => path.push_str(name),
        }
        match self.index_of(id) {
            0 => path.push_str("[0]"),
            index => drop(write!(path, "[{index}]")),
        }
    }

    /// Visits every field and exclusion group, in document order, with its path.
    pub(crate) fn each_field(&self, visit: impl FnMut(FormId, &str)) {
        self.map_fields(visit).for_each(drop);
    }

    /// What `convert` makes of each field and its path, one at a time.
    pub(crate) fn map_fields<T>(&self, mut convert: impl FnMut(FormId, &str) -> T) -> impl Iterator<Item = T> {
        let (mut path, mut pending) = (String::new(), vec![(self.children(FormId::FORM).iter(), 0)]);
        std::iter::from_fn(move || {
            loop {
                let (siblings, parent_length) = pending.last_mut()?;
                let Some(&id) = siblings.next() else {
                    pending.pop();
                    continue;
                };
                let (is_fillable, children) = (self[id].class.is_fillable(), self.children(id));
                if is_fillable || !children.is_empty() {
                    path.truncate(*parent_length);
                    self.push_step(&mut path, id);
                    pending.push((children.iter(), path.len()));
                }
                if is_fillable {
                    return Some(convert(id, &path));
                }
            }
        })
    }

    /// Tells the indexes and the journal that `child`, or others like it, joined, left or moved within `parent`.
    pub(crate) fn children_changed(&mut self, parent: FormId, child: FormId) {
        for owner in self.scopes_around(parent) {
            self.scopes.get_mut().remove(&owner);
        }
        self.announce(parent, child);
    }

    /// As `children_changed`, for an instance that was added just after `previous`. Keeps the indexes if it can.
    pub(super) fn child_appended(&mut self, parent: FormId, child: FormId, previous: FormId) {
        let (name, is_plain) = (self[child].name, !self[child].is_transparent());
        for owner in self.scopes_around(parent) {
            let scopes = self.scopes.get_mut();
            let Some(scope) = scopes.get_mut(&owner) else { continue };
            scope.by_class.clear();
            match scope.by_name.get_mut(&name) {
                Some(namesakes) if is_plain && namesakes.last() == Some(&previous) => namesakes.push(child),
                _ => drop(scopes.remove(&owner)),
            }
        }
        self.announce(parent, child);
    }

    /// The nodes that count the children of `parent` as their members.
    fn scopes_around(&self, parent: FormId) -> Vec<FormId> {
        std::iter::successors(Some(parent), |&id| self[id].parent.filter(|_| self[id].is_transparent())).collect()
    }

    fn announce(&mut self, parent: FormId, child: FormId) {
        let inside = if self[child].is_transparent() { self.all_members(child) } else { Vec::new() };
        let owners = self.scopes_around(parent);
        for member in inside.into_iter().chain([child]) {
            let name = self[member].name;
            self.journal.changed(Source::Absent(name));
            owners.iter().for_each(|&owner| self.journal.changed(Source::Members(owner, name)));
        }
        self.journal.changed(Source::Structure);
        self.lists.remove(&Node::Form(parent));
        self.pages.take();
    }

    /// Forgets all that was worked out from the tree's shape, after a merge.
    pub(crate) fn reshaped(&mut self) {
        self.scopes.get_mut().clear();
        self.lists.clear();
        self.pages.take();
    }
}
