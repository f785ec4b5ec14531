//! The template as a general, immutable tree, with its prototypes resolved.
//!
//! The saved `form` packet has the same grammar, and is read into the same kind of tree.

mod build;
mod facts;
mod names;
mod prototype;
mod schema;

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use facts::{Binding, Occur, ValueType};
pub(crate) use names::{NameId, Names};
pub(crate) use schema::Class;

/// An element of a [`TemplateTree`]. Ids rise in document order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ElementId(NonZeroU32);

impl ElementId {
    fn new(index: usize) -> Self {
        ElementId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A stretch of the tree's one string.
type Span = Range<u32>;

#[derive(Debug)]
struct Entry {
    class: Class,
    name: NameId,
    /// For a subform or a subform set, the name of its instance manager.
    manager_name: NameId,
    parent: Option<ElementId>,
    /// One past the last descendant: elements are stored in document order.
    end: u32,
    attributes: Range<u32>,
    text: Span,
    /// Rich text, as XHTML.
    markup: Span,
    /// Where the element starts in its packet.
    offset: u32,
    value_type: ValueType,
    widget: Class,
    is_multi_select: bool,
    has_named_properties: bool,
    /// A bit for each class of which it has a child, so that looking for one that it lacks is free.
    child_classes: u128,
}

#[derive(Debug, Default)]
pub(crate) struct TemplateTree {
    entries: Vec<Entry>,
    attributes: Vec<(Span, Span)>,
    strings: String,
    names: Arc<Names>,
}

impl TemplateTree {
    /// The `template` element.
    pub(crate) fn root(&self) -> Element<'_> {
        self.get(ElementId::new(0))
    }

    pub(crate) fn get(&self, id: ElementId) -> Element<'_> {
        Element { tree: self, id }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn names(&self) -> &Arc<Names> {
        &self.names
    }

    fn string(&self, span: &Span) -> &str {
        &self.strings[span.start as usize..span.end as usize]
    }
}

/// A handle on one element.
#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    tree: &'t TemplateTree,
    pub(crate) id: ElementId,
}

impl<'t> Element<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.id.index()]
    }

    pub(crate) fn class(self) -> Class {
        self.entry().class
    }

    pub(crate) fn name_id(self) -> NameId {
        self.entry().name
    }

    pub(crate) fn name(self) -> &'t str {
        self.tree.names.text(self.name_id())
    }

    pub(crate) fn manager_name(self) -> NameId {
        self.entry().manager_name
    }

    pub(crate) fn parent(self) -> Option<Element<'t>> {
        self.entry().parent.map(|id| self.tree.get(id))
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Element<'t>> {
        let within =
            move |index: usize| (index < self.entry().end as usize).then(|| self.tree.get(ElementId::new(index)));
        std::iter::successors(within(self.id.index() + 1), move |child| within(child.entry().end as usize))
    }

    /// This element and all below it, in document order.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Element<'t>> {
        (self.id.index()..self.entry().end as usize).map(move |index| self.tree.get(ElementId::new(index)))
    }

    pub(crate) fn children_of(self, class: Class) -> impl Iterator<Item = Element<'t>> {
        let most = if self.has_child(class) { usize::MAX } else { 0 };
        self.children().take(most).filter(move |child| child.class() == class)
    }

    pub(crate) fn child(self, class: Class) -> Option<Element<'t>> {
        self.has_child(class).then(|| self.children().find(|child| child.class() == class))?
    }

    /// The one child out of its class's alternatives, such as the widget of a `ui`.
    pub(crate) fn one_of(self) -> Option<Element<'t>> {
        let alternatives = self.class().one_of();
        self.children().find(|child| alternatives.contains(&child.class()))
    }

    /// The attributes that are written, but for `name`.
    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        let Range { start, end } = self.entry().attributes;
        let spans = &self.tree.attributes[start as usize..end as usize];
        spans.iter().map(move |(name, value)| (self.tree.string(name), self.tree.string(value)))
    }

    /// An attribute, if it is written.
    pub(crate) fn written(self, name: &str) -> Option<&'t str> {
        self.attributes().find(|(written, _)| *written == name).map(|(_, value)| value)
    }

    /// An attribute, or its default.
    pub(crate) fn attribute(self, name: &str) -> &'t str {
        self.written(name).or_else(|| self.class().default_of(name)).unwrap_or_default()
    }

    /// The text content; for rich text, its plain text.
    pub(crate) fn text(self) -> &'t str {
        self.tree.string(&self.entry().text)
    }

    /// Rich text as XHTML, or nothing.
    pub(crate) fn markup(self) -> &'t str {
        self.tree.string(&self.entry().markup)
    }

    /// The byte at which the element starts in its packet.
    pub(crate) fn offset(self) -> usize {
        self.entry().offset as usize
    }

    pub(crate) fn is_transparent(self) -> bool {
        self.class().is_transparent(self.name_id().is_some())
    }

    /// Whether some child that is no container has a name, such as a named `event`.
    pub(crate) fn has_named_properties(self) -> bool {
        self.entry().has_named_properties
    }

    pub(crate) fn has_child(self, class: Class) -> bool {
        self.entry().child_classes & class.bit() != 0
    }

    /// The class of a field's widget.
    pub(crate) fn widget(self) -> Class {
        self.entry().widget
    }

    pub(crate) fn is_multi_select(self) -> bool {
        self.entry().is_multi_select
    }

    /// The type of a field's or a draw's value.
    pub(crate) fn value_type(self) -> ValueType {
        self.entry().value_type
    }
}
