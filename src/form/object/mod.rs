//! The scripting object model: each property and method by name, written once for every language.

mod arguments;
mod editing;
mod event;
mod layout;
mod lists;
mod methods;
mod packets;
mod properties;
mod tree;
mod viewer;
mod xml;

pub(crate) use event::Event;
pub(crate) use tree::Nodes;
pub(crate) use viewer::{Buttons, Viewer};

use super::{FormId, Item, Model, Node, Source, text_bytes};
use crate::data::{Datum, Role};
use crate::error::{ScriptError, ScriptResult};
use crate::suggest::did_you_mean;
use crate::template::{Class, ElementId};
use crate::value::Value;
use arguments::Arguments;

/// A method: its name, how many arguments it needs, and what it does to its receiver.
type Method<Receiver> = (&'static str, usize, fn(&mut Model, Receiver, Arguments<'_>) -> ScriptResult<Item>);

type Methods<Receiver> = &'static [Method<Receiver>];

/// A `script` among a subform's variables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ScriptObject {
    /// The subform, from which its free names are found.
    pub(crate) owner: FormId,
    pub(crate) element: ElementId,
}

impl Model {
    /// `node.name` in a language that has no indexes: a child, a property, or else a node in scope.
    pub(crate) fn member(&mut self, node: Node, name: &str) -> ScriptResult<Option<Item>> {
        let known = self.names().find(name);
        if let Some(child) = self.named(node, name, known).get(0) {
            return Ok(Some(Item::Node(child)));
        }
        if let Some(item) = self.property(node, name)? {
            return Ok(Some(item));
        }
        if let Some(child) = self.of_class(node, name, 1).get(0) {
            return Ok(Some(Item::Node(child)));
        }
        if let Some(known) = known {
            self.journal.read(Source::Absent(known));
        }
        // Without strict scoping, Acrobat also looks among a container's siblings and ancestors.
        let mut scope = Some(node).filter(|_| matches!(node, Node::Form(id) if self[id].class.is_container()));
        while let Some(above) = scope.filter(|_| known.is_some()).and_then(|below| self.scope_above(below)) {
            if let Some(found) = self.named(above, name, known).get(0) {
                return Ok(Some(Item::Node(found)));
            }
            scope = Some(above);
        }
        Ok(None)
    }

    /// A property or an attribute, and never a named child.
    pub(crate) fn property(&mut self, node: Node, name: &str) -> ScriptResult<Option<Item>> {
        let own = match node {
            Node::Form(id) => self.form_property(id, name),
            Node::Data(id) => self.data_property(id, name),
            Node::Host => self.host_property(name),
            Node::Event => self.event.property(name),
            Node::Xfa => self.xfa_property(name)?,
            Node::Delta(_) if matches!(name, "target" | "savedValue" | "currentValue") => {
                return self.lacks(&format!("`{name}` of a delta"));
            }
            Node::Delta(_) => None,
            Node::Layout | Node::Log | Node::DataWindow => layout::property(node, name),
        };
        Ok(own.or_else(|| self.tree_property(node, name)))
    }

    /// Assigns to a property, or to the value of a named child. Gives false if the node has neither.
    pub(crate) fn set_member(&mut self, node: Node, name: &str, item: Item) -> ScriptResult<bool> {
        if let Some(child) = self.named(node, name, self.names().find(name)).get(0) {
            let value = self.value_of(&item);
            return self.set_default_value(child, value).map(|()| true);
        }
        if let (Node::Form(id), "oneOfChild", Item::Node(Node::Form(child))) = (node, name, &item) {
            return self.set_element(id, *child).map(|()| true);
        }
        let value = self.value_of(&item);
        self.admit_text(text_bytes(&value))?;
        let is_set = match node {
            Node::Form(id) => self.set_form_property(id, name, &value)?,
            Node::Data(id) => self.set_data_property(id, name, &value)?,
            Node::Host => self.set_host_property(name, &value),
            Node::Event => self.event.set_property(name, &value),
            _ => false,
        };
        if is_set {
            return Ok(true);
        }
        match self.property(node, name)? {
            Some(Item::Node(holder)) => self.set_default_value(holder, value).map(|()| true),
            Some(_) => Err(ScriptError::runtime(format!("`{name}` is read-only"))),
            None => Ok(false),
        }
    }

    fn value_of(&mut self, item: &Item) -> Value {
        match item {
            Item::Value(value) => value.clone(),
            Item::Node(node) => self.default_value(*node).unwrap_or_default(),
            Item::List(_) | Item::Void => Value::Null,
        }
    }

    /// What a node stands for where a value is needed. A subform, for one, has no value.
    #[inline]
    pub(crate) fn default_value(&mut self, node: Node) -> Option<Value> {
        match node {
            Node::Form(id) if self[id].class.is_fillable() => Some(self.read_value(id)),
            Node::Form(id) => self.content_value(id),
            Node::Data(id) if self.data[id].role != Role::Group => {
                self.journal.read(Source::Data(id));
                Some(self.data[id].datum.text().map_or(Value::Null, Value::Text))
            }
            _ => None,
        }
    }

    pub(crate) fn set_default_value(&mut self, node: Node, value: Value) -> ScriptResult<()> {
        self.admit_text(text_bytes(&value))?;
        match node {
            Node::Form(id) if self[id].class.is_fillable() => self.set_value(id, &value),
            Node::Form(id) if self[id].class == Class::Draw || self[id].class.holds_text() => {
                self.set_content(id, &value)?
            }
            Node::Data(id) if self.data[id].role != Role::Group => {
                let text = super::values::converted(&value, Default::default());
                self.set_datum(id, if let Value::Text(text) = text { Datum::Text(text) } else { Datum::Null });
            }
            _ => return Err(ScriptError::runtime(format!("{} has no value to set", self.describe(node)))),
        }
        Ok(())
    }

    pub(crate) fn has_method(&self, node: Node, name: &str) -> bool {
        self.method_names(node).any(|known| known == name)
    }

    fn method_names(&self, node: Node) -> impl Iterator<Item = &'static str> {
        let (own, general) = self.methods_of(node);
        own.iter()
            .flat_map(|table| table.iter().map(|method| method.0))
            .chain(general.into_iter().flatten().map(|method| method.0))
    }

    fn methods_of(&self, node: Node) -> (&'static [Methods<FormId>], [Methods<Node>; 2]) {
        let (own, general) = match node {
            Node::Form(id) => (methods::of_class(self[id].class), &[][..]),
            Node::Data(id) => (&[][..], self.packet_methods(id)),
            Node::Host => (&[][..], viewer::METHODS),
            Node::Event => (&[][..], event::METHODS),
            Node::Layout => (&[][..], layout::METHODS),
            Node::Log => (&[][..], layout::LOG_METHODS),
            Node::DataWindow => (&[][..], layout::WINDOW_METHODS),
            Node::Delta(_) => (&[][..], methods::DELTA),
            Node::Xfa => (&[][..], &[][..]),
        };
        (own, [general, editing::METHODS])
    }

    pub(crate) fn call(&mut self, node: Node, name: &str, items: &[Item]) -> ScriptResult<Item> {
        let (own, general) = self.methods_of(node);
        let for_class = own.iter().copied().flatten().find(|method| method.0 == name);
        match (node, for_class, general.into_iter().flatten().find(|method| method.0 == name)) {
            (Node::Form(id), Some(method), _) => self.invoke(method, id, items),
            (_, _, Some(method)) => self.invoke(method, node, items),
            _ => {
                let hint = did_you_mean(name, self.method_names(node));
                Err(ScriptError::runtime(format!("{} has no method `{name}`{hint}", self.describe(node))))
            }
        }
    }

    fn invoke<Receiver>(
        &mut self,
        method: &Method<Receiver>,
        receiver: Receiver,
        items: &[Item],
    ) -> ScriptResult<Item> {
        let (name, needs, run) = *method;
        if items.len() < needs {
            let plural = if needs == 1 { "" } else { "s" };
            return Err(ScriptError::runtime(format!("`{name}` needs {needs} argument{plural}")));
        }
        self.host().spend(1)?;
        // One call can take as long as thousands of steps.
        self.host().check_time()?;
        self.check_size()?;
        self.admit_text(
            items.iter().map(|item| if let Item::Value(value) = item { text_bytes(value) } else { 0 }).sum(),
        )?;
        run(self, receiver, Arguments { method: name, items })
    }

    /// The error for a member that Acrobat has and we lack. It is reported even if the script catches it.
    fn lacks<T>(&mut self, what: &str) -> ScriptResult<T> {
        let error = ScriptError::unsupported(format!("{what} is not supported"));
        self.note_unsupported(&error);
        Err(error)
    }

    pub(crate) fn script_object(&self, node: Node) -> Option<ScriptObject> {
        let Node::Form(id) = node else { return None };
        let variables = self[id]
            .parent
            .filter(|&parent| self[id].class == Class::Script && self[parent].class == Class::Variables)?;
        Some(ScriptObject { owner: self[variables].parent?, element: self[id].element? })
    }

    /// The node as a message names it, such as "the field `Total`".
    pub(crate) fn describe(&self, node: Node) -> String {
        match (node, &*self.name_of(node)) {
            (Node::Form(_) | Node::Data(_), "") | (Node::Delta(_), _) => format!("the {}", self.class_name(node)),
            (Node::Form(_) | Node::Data(_), name) => format!("the {} `{name}`", self.class_name(node)),
            (Node::Xfa, _) => "`xfa`".to_owned(),
            (_, name) => format!("`xfa.{name}`"),
        }
    }

    /// The end of a message about a name that was not found from `context`: "; did you mean `Total`?", or nothing.
    pub(crate) fn suggest(&self, context: Node, name: &str) -> String {
        /// Each of many rows may make the same slip, so a hint must not cost a pass over them all.
        const MOST_DATA_NAMES: usize = 1000;
        let mut names = Vec::new();
        for scope in std::iter::successors(Some(context), |&below| self.scope_above(below)) {
            match scope {
                Node::Form(id) => {
                    names.extend(self.member_names(id).into_iter().map(|name| &**self.names().text(name)))
                }
                Node::Data(id) => {
                    names.extend(self.data.children(id).take(MOST_DATA_NAMES).map(|child| &**self.data[child].name()))
                }
                _ => {}
            }
            names.dedup();
        }
        did_you_mean(name, names.into_iter().filter(|&known| known != name).chain(["rawValue", "presence", "access"]))
    }
}
