//! `xfa` and its children: the models, the shortcuts to them, and the packets that scripts only read.

use std::sync::Arc;

use super::Method;
use crate::data::{DataId, DataTree};
use crate::error::ScriptResult;
use crate::form::node::is_child;
use crate::form::{FormId, Item, Model, Node};
use crate::limits;
use crate::template::Element;

/// Methods of data connections, which reach web services and databases.
const CONNECTION_METHODS: &[Method<Node>] = &[
    ("execute", 0, |model, _, _| model.lacks("executing a data connection")),
    ("open", 0, |model, _, _| model.lacks("opening a data source")),
    ("close", 0, |model, _, _| model.lacks("closing a data source")),
];

impl Model {
    /// `$`, `this`, `xfa`, `$record` and their like.
    pub(crate) fn shortcut(&mut self, context: Node, name: &str) -> Option<Node> {
        match name {
            "$" | "this" => Some(context),
            "xfa" | "$xfa" => Some(Node::Xfa),
            _ => self.child_of_xfa(name.strip_prefix('$')?),
        }
    }

    /// A model that a script can name with no `xfa.` before it.
    pub(crate) fn model_named(&mut self, name: &str) -> Option<Node> {
        matches!(name, "form" | "datasets" | "host" | "layout" | "template" | "connectionSet")
            .then(|| self.child_of_xfa(name))?
    }

    fn child_of_xfa(&mut self, name: &str) -> Option<Node> {
        Some(match name {
            "form" => Node::Form(FormId::FORM),
            "datasets" => Node::Data(DataTree::DATASETS),
            "data" => Node::Data(DataTree::DATA),
            "record" => Node::Data(self.record),
            "host" => Node::Host,
            "event" => Node::Event,
            "layout" => Node::Layout,
            "log" => Node::Log,
            "dataWindow" => Node::DataWindow,
            _ => return self.packet(name),
        })
    }

    pub(super) fn xfa_property(&mut self, name: &str) -> ScriptResult<Option<Item>> {
        Ok(match name {
            "this" | "context" => Some(Item::Node(self.context)),
            "signature" => return self.lacks("`xfa.signature`"),
            "timeStamp" | "uuid" | "aliasNode" => return self.lacks(&format!("`xfa.{name}`")),
            _ => self.child_of_xfa(name).map(Item::Node),
        })
    }

    pub(super) fn models(&mut self) -> Vec<Node> {
        let names = ["host", "config", "template", "datasets", "localeSet", "connectionSet", "form", "layout", "event"];
        names.into_iter().filter_map(|name| self.child_of_xfa(name)).collect()
    }

    fn packet(&mut self, name: &str) -> Option<Node> {
        if let Some(&known) = self.packets.get(name) {
            return Some(known);
        }
        let blueprint = Arc::clone(&self.blueprint);
        let node = if name == "template" {
            let template = self.mirror(blueprint.tree.root(), None);
            self[template].name = self.intern(name);
            Node::Form(template)
        } else {
            let document = blueprint.package.packet(name)?.parse(self.host().limits()).ok()?;
            Node::Data(self.data.read_element(document.root_element()))
        };
        self.packets.insert(name.into(), node);
        Some(node)
    }

    /// The template's containers as nodes, each once and with its default value.
    fn mirror(&mut self, element: Element<'_>, parent: Option<FormId>) -> FormId {
        let id = self.create_from(element, parent);
        let children = element.children().filter(|child| is_child(element.class(), child.class()));
        let children = children.map(|child| limits::with_stack(|| self.mirror(child, Some(id)))).collect();
        *self.children_mut(id) = children;
        if element.class().is_fillable() {
            self.start_value(id, true);
        }
        id
    }

    pub(super) fn is_packet(&self, node: Node) -> bool {
        self.packets.values().any(|&packet| packet == node)
    }

    pub(super) fn packet_methods(&self, id: DataId) -> &'static [Method<Node>] {
        let in_packet = self.data.ancestors(id).last().is_some_and(|top| self.is_packet(Node::Data(top)));
        if in_packet { CONNECTION_METHODS } else { &[] }
    }
}
