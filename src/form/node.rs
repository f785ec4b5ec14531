//! The form tree: an arena of nodes, each of which points at its template element and holds only what changed.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{Model, Node, Source};
use crate::data::DataId;
use crate::template::{Class, Element, ElementId, NameId};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FormId(NonZeroU32);

impl FormId {
    /// `xfa.form`, the parent of the root subform.
    pub(crate) const FORM: FormId = FormId(NonZeroU32::MIN);

    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Mark {
    /// It is in no form: removed, not yet added, or part of `$template`.
    Removed,
    /// A property that the template does not write. It has only its defaults.
    Implied,
    /// A script changed its attributes, its text or its list of properties, or those of a property below it.
    Changed,
    /// Its text is its `value`, and no longer the template's.
    Rewritten,
    /// A script added or removed some of its properties, such as a list's items.
    Restocked,
    /// A person typed over its calculated value.
    Overridden,
    /// Its value came from the caller.
    Given,
}

#[derive(Debug)]
pub(crate) struct FormNode {
    pub(crate) class: Class,
    marks: u8,
    pub(crate) name: NameId,
    /// `None` for a node that a script made. An instance manager has its subform's.
    pub(crate) element: Option<ElementId>,
    pub(crate) parent: Option<FormId>,
    /// Where it last stood among its namesakes.
    pub(super) index_hint: Cell<u32>,
    pub(crate) data: Option<DataId>,
    /// The next container that is bound to the same data node.
    next_bound: Option<FormId>,
    /// The instance manager of a subform or a subform set.
    pub(crate) manager: Option<FormId>,
    /// A field's value, a property's new text, or an instance manager's count.
    pub(crate) value: Value,
    more: Option<Box<More>>,
}

#[derive(Debug, Default)]
struct More {
    /// Containers, each run of instances after its manager, and variables.
    children: Vec<FormId>,
    /// `None` until a script reaches for one: so far, they are the template's.
    properties: Option<Vec<FormId>>,
    attributes: Vec<(Box<str>, Arc<str>)>,
}

impl FormNode {
    fn new(class: Class, name: NameId, element: Option<ElementId>, parent: Option<FormId>) -> FormNode {
        let (index_hint, value) = (Cell::new(0), Value::Null);
        FormNode {
            class,
            marks: 0,
            name,
            element,
            parent,
            index_hint,
            data: None,
            next_bound: None,
            manager: None,
            value,
            more: None,
        }
    }

    pub(super) fn form(name: NameId) -> FormNode {
        FormNode::new(Class::Form, name, None, None)
    }

    pub(crate) fn is(&self, mark: Mark) -> bool {
        self.marks & 1 << mark as u8 != 0
    }

    pub(crate) fn mark(&mut self, mark: Mark, on: bool) {
        self.marks = self.marks & !(1 << mark as u8) | u8::from(on) << mark as u8;
    }

    pub(crate) fn is_transparent(&self) -> bool {
        self.class.is_transparent(self.name.is_some())
    }

    /// The attributes that scripts have set.
    pub(crate) fn attributes(&self) -> &[(Box<str>, Arc<str>)] {
        self.more.as_ref().map_or(&[], |more| &more.attributes)
    }

    /// Its properties, once a script has reached for one.
    pub(crate) fn properties(&self) -> Option<&[FormId]> {
        self.more.as_ref()?.properties.as_deref()
    }

    fn more(&mut self) -> &mut More {
        self.more.get_or_insert_default()
    }
}

impl Index<FormId> for Model {
    type Output = FormNode;

    fn index(&self, id: FormId) -> &FormNode {
        &self.nodes[id.index()]
    }
}

impl IndexMut<FormId> for Model {
    fn index_mut(&mut self, id: FormId) -> &mut FormNode {
        &mut self.nodes[id.index()]
    }
}

/// Whether an element is a child of its parent, as opposed to a property.
pub(crate) fn is_child(parent: Class, class: Class) -> bool {
    class.is_container() || matches!(class, Class::Variables | Class::InstanceManager) || parent == Class::Variables
}

impl Model {
    /// Makes a node that its parent does not list yet.
    pub(crate) fn create(
        &mut self,
        class: Class,
        name: NameId,
        element: Option<ElementId>,
        parent: Option<FormId>,
    ) -> FormId {
        let id = FormId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32));
        let mut node = FormNode::new(class, name, element, parent);
        node.mark(Mark::Removed, parent.is_none_or(|parent| self[parent].is(Mark::Removed)));
        self.nodes.push(node);
        id
    }

    pub(crate) fn create_from(&mut self, element: Element<'_>, parent: Option<FormId>) -> FormId {
        self.create(element.class(), element.name_id(), Some(element.id), parent)
    }

    /// How many nodes there have been. Every [`FormId::index`] is below it.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn intern(&mut self, name: &str) -> NameId {
        self.names.find(name).unwrap_or_else(|| Arc::make_mut(&mut self.names).intern(name))
    }

    pub(crate) fn name(&self, id: FormId) -> &Arc<str> {
        self.names.text(self[id].name)
    }

    pub(crate) fn element(&self, id: FormId) -> Option<Element<'_>> {
        self[id].element.map(|element| self.blueprint.tree.get(element))
    }

    pub(crate) fn children(&self, id: FormId) -> &[FormId] {
        self[id].more.as_ref().map_or(&[], |more| &more.children)
    }

    /// For the merge, which builds whole subtrees. Anyone else must then call [`Model::children_changed`].
    pub(crate) fn children_mut(&mut self, id: FormId) -> &mut Vec<FormId> {
        &mut self[id].more().children
    }

    /// This node, its parent, and so on up.
    pub(crate) fn ancestors(&self, id: FormId) -> impl Iterator<Item = FormId> + Clone {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// What stands in `row` as `member` does in `example`, if that takes no search: like rows are made alike.
    #[inline]
    pub(crate) fn counterpart(&self, example: FormId, member: FormId, row: FormId) -> Option<FormId> {
        let guess = FormId(row.0.checked_add(member.0.get().checked_sub(example.0.get())?)?);
        let (node, like) = (self.nodes.get(guess.index())?, &self[member]);
        let is_in_row = node.parent == Some(row) || self.owner(guess) == Some(row);
        (node.element == like.element && node.name == like.name && is_in_row && !node.is(Mark::Removed))
            .then_some(guess)
    }

    /// The container that is or holds this node.
    pub(crate) fn container_of(&self, id: FormId) -> FormId {
        self.ancestors(id).find(|&id| self[id].class.is_container()).unwrap_or(id)
    }

    /// This node and the children below it, in document order.
    pub(crate) fn descendants(&self, id: FormId) -> Vec<FormId> {
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            found.push(next);
            pending.extend(self.children(next).iter().rev());
        }
        found
    }

    /// The containers that can hold scripts, in document order but with children before their parent.
    pub(crate) fn scripted(&self, id: FormId) -> Vec<FormId> {
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            if matches!(self[next].class, Class::Subform | Class::Field | Class::ExclGroup) {
                found.push(next);
            }
            pending.extend(self.children(next));
        }
        found.reverse();
        found
    }

    /// Every field and exclusion group, in document order.
    pub(crate) fn fields(&self) -> Vec<FormId> {
        let mut all = self.descendants(FormId::FORM);
        all.retain(|&id| self[id].class.is_fillable());
        all
    }

    /// Gives each written property a node of its own, so that scripts can hold and change it.
    pub(crate) fn properties(&mut self, id: FormId) -> &mut Vec<FormId> {
        if self[id].properties().is_none() {
            let (blueprint, class) = (Arc::clone(&self.blueprint), self[id].class);
            let written = self[id].element.into_iter().flat_map(|element| blueprint.tree.get(element).children());
            let own = written.filter(|child| match class {
                Class::InstanceManager => child.class() == Class::Occur,
                _ => !is_child(class, child.class()),
            });
            let properties = own.map(|child| self.create_from(child, Some(id))).collect();
            self[id].more().properties = Some(properties);
        }
        self[id].more().properties.get_or_insert_default()
    }

    /// The `nth` property of that class. If the template does not write it, it is made with its defaults.
    pub(crate) fn property_node(&mut self, id: FormId, class: Class, nth: usize) -> FormId {
        // A subform shares its `occur` with its manager, and so with the other instances.
        let id = self[id].manager.filter(|_| class == Class::Occur).unwrap_or(id);
        loop {
            self.properties(id);
            let mut of_class =
                self[id].properties().unwrap_or_default().iter().filter(|&&child| self[child].class == class);
            if let Some(&found) = of_class.nth(nth) {
                return found;
            }
            let implied = self.create(class, NameId::NONE, None, Some(id));
            self[implied].mark(Mark::Implied, true);
            self.properties(id).push(implied);
        }
    }

    /// Adds a new last property, such as an item of a list.
    pub(crate) fn add_property(&mut self, id: FormId, class: Class) -> FormId {
        let added = self.create(class, NameId::NONE, None, Some(id));
        self.restock(id).push(added);
        added
    }

    /// The properties, for a caller that adds or removes some.
    pub(crate) fn restock(&mut self, id: FormId) -> &mut Vec<FormId> {
        self[id].mark(Mark::Restocked, true);
        self.lists.remove(&Node::Form(id));
        self.property_changed(id);
        self.properties(id)
    }

    pub(crate) fn set_attribute(&mut self, id: FormId, name: &str, text: &str) {
        if self.view(id).attribute(name) == text {
            return;
        }
        self.may_be_inactive |= text == "inactive";
        let attributes = &mut self[id].more().attributes;
        attributes.retain(|(known, _)| **known != *name);
        attributes.push((name.into(), text.into()));
        if name == "presence" && self[id].class != Class::Field {
            self.pages.take();
        }
        self.property_changed(id);
    }

    /// Sets the text of a property such as a tool tip.
    pub(crate) fn set_text(&mut self, id: FormId, text: &str) {
        if self.view(id).text() != text {
            self[id].value = text.into();
            self[id].mark(Mark::Rewritten, true);
            self.journal.changed(Source::Value(id));
            self.property_changed(id);
        }
    }

    fn property_changed(&mut self, id: FormId) {
        let mut changed = id;
        loop {
            let was_implied = self[changed].is(Mark::Implied);
            self[changed].mark(Mark::Changed, true);
            self[changed].mark(Mark::Implied, false);
            let Some(parent) = self[changed].parent else { break };
            if was_implied {
                self.lists.remove(&Node::Form(parent));
            }
            if is_child(self[parent].class, self[changed].class) {
                break;
            }
            changed = parent;
        }
        self.journal.changed(Source::Properties(changed));
    }

    /// Notes that a script depends on this node's attributes or text.
    pub(crate) fn read_property(&mut self, id: FormId) {
        let holder = self
            .ancestors(id)
            .find(|&id| self[id].parent.is_none_or(|parent| is_child(self[parent].class, self[id].class)));
        self.journal.read(Source::Properties(holder.unwrap_or(id)));
    }

    /// The container, this one or one around it, whose `presence` keeps scripts from running.
    pub(crate) fn inactive_around(&self, id: FormId) -> Option<FormId> {
        self.may_be_inactive
            .then(|| self.ancestors(id).find(|&id| self.view(id).attribute("presence") == "inactive"))?
    }

    /// Whether a person can see it.
    pub(crate) fn is_shown(&self, id: FormId) -> bool {
        self.ancestors(id).all(|id| matches!(self.view(id).attribute("presence"), "visible" | ""))
    }

    /// Whether a person may change it.
    pub(crate) fn is_open(&self, id: FormId) -> bool {
        self.ancestors(id).all(|id| matches!(self.view(id).attribute("access"), "open" | ""))
    }

    pub(crate) fn bind(&mut self, id: FormId, data: DataId) {
        if self.bound.len() <= data.index() {
            self.bound.resize(self.data.len(), None);
        }
        self[id].data = Some(data);
        self[id].next_bound = self.bound[data.index()].replace(id);
    }

    /// Unbinds containers that have been marked as removed, visiting each data node once.
    pub(crate) fn unbind_removed(&mut self, ids: &[FormId]) {
        let mut touched: Vec<_> = ids.iter().filter_map(|&id| self[id].data.take()).collect();
        touched.sort_unstable();
        touched.dedup();
        for data in touched {
            let kept: Vec<_> = self.bound_to(data).filter(|&id| self[id].data.is_some()).collect();
            self.bound[data.index()] = None;
            kept.into_iter().rev().for_each(|id| self.bind(id, data));
        }
    }

    /// The containers that are bound to a data node, the latest first.
    pub(crate) fn bound_to(&self, data: DataId) -> impl Iterator<Item = FormId> {
        std::iter::successors(self.bound.get(data.index()).copied().flatten(), |&id| self[id].next_bound)
    }

    pub(crate) fn is_bound(&self, data: DataId) -> bool {
        self.bound_to(data).next().is_some()
    }
}
