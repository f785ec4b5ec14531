//! Builds a [`TemplateTree`] from XML, folding each element's prototypes into it.

use std::path::Path;
use std::sync::Arc;

use roxmltree::{Document, Node};

use super::prototype::{self, Fragments, Prototypes};
use super::{Class, ElementId, Entry, NameId, Names, Span, TemplateTree, ValueType};
use crate::data::rich_text;
use crate::error::{Error, Position, Result};
use crate::limits::{self, Limits};

impl TemplateTree {
    /// Reads a `template` or `form` packet. Also gives a warning for each prototype that cannot be reached.
    ///
    /// `fragments` is the folder from which other files may be read.
    pub(crate) fn read(
        packet: &Document<'_>,
        fragments: Option<&Path>,
        limits: &Limits,
    ) -> Result<(Self, Vec<String>)> {
        let files = Fragments::read(packet, fragments, limits);
        let parsed = files.parse(limits);
        let mut builder = Builder::new(Prototypes::new(packet, &files, &parsed), limits);
        builder.tree.strings.reserve(packet.input_text().len() / 2);
        let root = packet.root_element();
        builder.element(Class::from_tag(root.tag_name().name()).unwrap_or(Class::Template), &[root], None, 0)?;
        let Builder { mut tree, mut names, prototypes, .. } = builder;
        tree.derive_facts(&mut names);
        tree.names = Arc::new(names);
        Ok((tree, prototypes.into_warnings()))
    }

    fn derive_facts(&mut self, names: &mut Names) {
        for index in 0..self.len() {
            let element = self.get(ElementId::new(index));
            match element.class() {
                Class::Field | Class::Draw => {
                    let facts = (ValueType::of_field(element), element.find_widget(), element.find_multi_select());
                    let entry = &mut self.entries[index];
                    (entry.value_type, entry.widget, entry.is_multi_select) = facts;
                }
                Class::Subform | Class::SubformSet => {
                    let manager_name = names.intern(&format!("_{}", names.text(element.name_id())));
                    if element.occur().varies() {
                        mark_repeating(element, names);
                    }
                    self.entries[index].manager_name = manager_name;
                }
                _ => {}
            }
        }
    }
}

fn mark_repeating(element: super::Element<'_>, names: &mut Names) {
    names.mark_repeating(element.name_id());
    if element.is_transparent() {
        element.children().filter(|child| child.class().is_container()).for_each(|child| mark_repeating(child, names));
    }
}

impl Entry {
    fn new(class: Class, parent: Option<ElementId>) -> Entry {
        Entry {
            class,
            name: NameId::NONE,
            manager_name: NameId::NONE,
            parent,
            end: 0,
            attributes: 0..0,
            text: 0..0,
            markup: 0..0,
            offset: 0,
            value_type: ValueType::Text,
            widget: Class::TextEdit,
            is_multi_select: false,
            has_named_properties: false,
            child_classes: 0,
        }
    }
}

struct Builder<'a> {
    tree: TemplateTree,
    names: Names,
    prototypes: Prototypes<'a>,
    /// The prototypes being copied, outermost first: meeting one again is a ring.
    copying: Vec<Node<'a, 'a>>,
    limits: &'a Limits,
}

/// One of the XML elements that make up a template element.
#[derive(Clone, Copy)]
struct Layer<'a> {
    node: Node<'a, 'a>,
    is_prototype: bool,
}

impl<'a> Builder<'a> {
    fn new(prototypes: Prototypes<'a>, limits: &'a Limits) -> Self {
        Builder { tree: TemplateTree::default(), names: Names::default(), prototypes, copying: Vec::new(), limits }
    }

    /// Adds one element. Of its `sources`, the earlier overrides the later.
    fn element(
        &mut self,
        class: Class,
        sources: &[Node<'a, 'a>],
        parent: Option<ElementId>,
        depth: usize,
    ) -> Result<()> {
        self.check_size(depth)?;
        let index = self.tree.len();
        self.tree.entries.push(Entry::new(class, parent));
        match sources {
            [only] if !prototype::uses_one(*only) => {
                self.fill_in(index, &[Layer { node: *only, is_prototype: false }]);
                for (class, child) in children(*only, class) {
                    limits::with_stack(|| self.element(class, &[child], Some(ElementId::new(index)), depth + 1))?;
                }
            }
            _ => {
                let outer = self.copying.len();
                let layers = self.layers(sources)?;
                self.fill_in(index, &layers);
                self.prototypes.effort = self.prototypes.effort.saturating_add(pairings(&layers));
                self.check_size(depth)?;
                for (class, paired) in pair_children(&layers, class) {
                    limits::with_stack(|| self.element(class, &paired, Some(ElementId::new(index)), depth + 1))?;
                }
                self.copying.truncate(outer);
            }
        }
        self.tree.entries[index].end = self.tree.len() as u32;
        let named_property = self.tree.entries[index].name.is_some() && !class.is_container();
        if let Some(parent) = parent.map(|parent| &mut self.tree.entries[parent.index()]) {
            parent.has_named_properties |= named_property;
            parent.child_classes |= class.bit();
        }
        Ok(())
    }

    fn check_size(&self, depth: usize) -> Result<()> {
        const EFFORT_FOR_A_NODE: usize = 10;
        let Limits { xml_depth, xml_nodes, packet_bytes, .. } = *self.limits;
        if depth > xml_depth {
            Err(limits::exceeded("xml-depth", xml_depth, "prototypes nest too deeply"))
        } else if self.tree.len() >= xml_nodes {
            Err(limits::exceeded("xml-nodes", xml_nodes, "prototypes make too many elements"))
        } else if self.prototypes.effort / EFFORT_FOR_A_NODE > xml_nodes {
            Err(limits::exceeded("xml-nodes", xml_nodes, "prototypes take too much searching"))
        } else if self.tree.strings.len() > packet_bytes.min(1 << 31) {
            Err(limits::exceeded("packet-bytes", packet_bytes, "prototypes make too much text"))
        } else {
            Ok(())
        }
    }

    /// Each source, followed by its chain of prototypes.
    fn layers(&mut self, sources: &[Node<'a, 'a>]) -> Result<Vec<Layer<'a>>> {
        let outer = self.copying.len();
        let mut layers = Vec::new();
        for &source in sources {
            layers.push(Layer { node: source, is_prototype: false });
            let (mut user, chain) = (source, self.copying.len());
            while let Some(node) = self.prototypes.of(user) {
                let seen =
                    self.copying.iter().enumerate().position(|(at, seen)| *seen == node && (at < outer || at >= chain));
                if let Some(start) = seen {
                    return Err(self.ring(start, source));
                }
                self.check_size(self.copying.len())?;
                self.copying.push(node);
                layers.push(Layer { node, is_prototype: true });
                user = node;
            }
        }
        Ok(layers)
    }

    fn ring(&self, start: usize, user: Node<'a, 'a>) -> Error {
        let ring = self.copying[start..].iter().chain(self.copying.get(start));
        let labels: Vec<_> = ring.map(|node| prototype::label(*node)).collect();
        let error = Error::malformed(format!("prototypes refer to each other in a ring: {}", labels.join(" -> ")));
        error.at(Position::of(user.document().input_text(), user.range().start))
    }

    fn fill_in(&mut self, index: usize, layers: &[Layer<'a>]) {
        let first = self.tree.attributes.len();
        let mut name = None;
        for (rank, layer) in layers.iter().enumerate() {
            for attribute in layer.node.attributes().filter(|attribute| attribute.namespace().is_none()) {
                let key = attribute.name();
                let overridden =
                    || self.tree.attributes[first..].iter().any(|(written, _)| self.tree.string(written) == key);
                if layer.is_prototype && matches!(key, "id" | "name" | "use" | "usehref") || rank > 0 && overridden() {
                    continue;
                }
                if key == "name" {
                    name.get_or_insert(attribute.value());
                } else {
                    let spans = (self.store(key), self.store(attribute.value()));
                    self.tree.attributes.push(spans);
                }
            }
        }
        let (text, markup) = if self.tree.entries[index].class.holds_text() {
            layers.iter().map(|layer| self.content(layer.node)).find(|(text, _)| !text.is_empty()).unwrap_or_default()
        } else {
            Default::default()
        };
        let entry = &mut self.tree.entries[index];
        entry.name = self.names.intern(name.unwrap_or_default());
        entry.attributes = first as u32..self.tree.attributes.len() as u32;
        entry.offset = layers.first().map_or(0, |layer| layer.node.range().start as u32);
        (entry.text, entry.markup) = (text, markup);
    }

    /// An element's text, which comments and processing instructions may split, and its markup if it is rich.
    fn content(&mut self, node: Node<'a, 'a>) -> (Span, Span) {
        if node.children().any(|child| child.is_element()) {
            return (self.store(&rich_text::plain_text(node)), self.store(&rich_text::inner_xml(node)));
        }
        let start = self.tree.strings.len() as u32;
        self.tree.strings.extend(node.children().filter(Node::is_text).filter_map(|child| child.text()));
        (start..self.tree.strings.len() as u32, 0..0)
    }

    fn store(&mut self, text: &str) -> Span {
        let start = self.tree.strings.len() as u32;
        self.tree.strings.push_str(text);
        start..self.tree.strings.len() as u32
    }
}

/// The children that belong to the template grammar. The content of `proto` is only ever copied from.
fn children<'a>(node: Node<'a, 'a>, class: Class) -> impl Iterator<Item = (Class, Node<'a, 'a>)> {
    let is_leaf = class == Class::Proto || class.holds_text();
    node.children().filter(move |child| !is_leaf && child.is_element()).filter_map(|child| {
        let tag = child.tag_name();
        let is_xfa = tag.namespace().is_none_or(|uri| uri.is_empty() || uri.starts_with("http://www.xfa."));
        Class::from_tag(tag.name()).filter(|_| is_xfa).map(|class| (class, child))
    })
}

/// At most how many pairs of children [`pair_children`] compares.
fn pairings(layers: &[Layer<'_>]) -> usize {
    let counts = layers.iter().map(|layer| layer.node.children().filter(Node::is_element).count());
    counts
        .fold((0, 0usize), |(before, pairs), count| {
            (before + count, pairs.saturating_add(count.saturating_mul(before)))
        })
        .1
}

/// Pairs the children of an element with those of its prototypes: by class and name, then in order.
fn pair_children<'a>(layers: &[Layer<'a>], class: Class) -> Vec<(Class, Vec<Node<'a, 'a>>)> {
    let mut pairs: Vec<(Class, Vec<Node<'a, 'a>>)> = Vec::new();
    for layer in layers.iter().rev() {
        let mut free: Vec<usize> = (0..pairs.len()).collect();
        for (child_class, child) in children(layer.node, class) {
            let name = child.attribute("name");
            let find = |fits: &dyn Fn(Class, Option<&str>) -> bool| {
                free.iter()
                    .position(|&at| fits(pairs[at].0, pairs[at].1.iter().find_map(|node| node.attribute("name"))))
            };
            let partner = find(&|class, other| class == child_class && other == name)
                .or_else(|| find(&|class, other| class == child_class && (other.is_none() || name.is_none())));
            let alternatives = class.one_of();
            let rival = || find(&|class, _| alternatives.contains(&class) && alternatives.contains(&child_class));
            match (partner, partner.or_else(rival)) {
                (Some(at), _) => pairs[free.remove(at)].1.insert(0, child),
                (None, Some(at)) => pairs[free.remove(at)] = (child_class, vec![child]),
                (None, None) => pairs.push((child_class, vec![child])),
            }
        }
    }
    pairs
}
