//! Reads objects of the form, assigns to them and calls their methods.

use std::sync::Arc;

use super::{Machine, READS_IN_A_STEP};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Item, Node};
use crate::formcalc::promote;
use crate::formcalc::syntax::{Accessor, Call, ExprId, Pick, Start, Step};
use crate::locale::Locale;
use crate::som::{Axis, Cursor};
use crate::value::Value;

/// The methods, beside those of `$layout`, that take objects. To any other, a field stands for its value.
const TAKE_OBJECTS: &[&str] = &["append", "insert", "remove", "formNodes", "setElement", "isRecordGroup"];

impl<'a> Machine<'a> {
    pub(super) fn locale(&self) -> Arc<Locale> {
        self.model.locale_of(self.this)
    }

    /// An accessor as an operand: the value of the object it names, or what its method gives.
    pub(super) fn single(&mut self, accessor: &'a Accessor) -> ScriptResult<Item> {
        if accessor.ends_in_method() {
            return Ok(self.find(accessor)?.pop().unwrap_or(Item::NULL));
        }
        let item = self.only(accessor)?;
        Ok(self.read(item))
    }

    /// The one object or property that an accessor names.
    pub(super) fn only(&mut self, accessor: &'a Accessor) -> ScriptResult<Item> {
        if accessor.steps.iter().any(Step::is_set) {
            return Err(ScriptError::runtime(
                "this is a set, where one value is needed; only functions like `Sum` take sets",
            ));
        }
        let mut found = self.find(accessor)?;
        match (found.pop(), found.len()) {
            (Some(Item::Value(value)), 0) => Ok(Item::Value(promote::incoming(value))),
            (Some(object), 0) => Ok(object),
            (None, _) => Err(ScriptError::runtime("nothing passes the predicate, where one value is needed")),
            (_, more) => {
                Err(ScriptError::runtime(format!("{} objects pass the predicate, where one value is needed", more + 1)))
            }
        }
    }

    /// The value of an object that has one. A subform, for one, stays as it is.
    pub(super) fn read(&mut self, item: Item) -> Item {
        match item {
            Item::Value(value) => Item::Value(promote::incoming(value)),
            Item::Node(node) => {
                self.model.default_value(node).map_or(item, |value| Item::Value(promote::incoming(value)))
            }
            Item::List(_) => item,
            Item::Void => Item::NULL,
        }
    }

    /// Adds to `items` what was found, read, with the nodes of a list in its place.
    pub(super) fn read_all(&mut self, found: Vec<Item>, items: &mut Vec<Item>) -> ScriptResult<()> {
        let before = items.len();
        for item in found {
            match item {
                Item::List(list) => {
                    items.extend(self.model.list_nodes(&list).iter().map(|node| self.read(Item::Node(*node))))
                }
                item => items.push(self.read(item)),
            }
        }
        self.host.spend((items.len() - before) / READS_IN_A_STEP)
    }

    pub(super) fn value_of(&mut self, item: Item) -> ScriptResult<Value> {
        match self.read(item) {
            Item::Value(value) => Ok(value),
            Item::Node(node) => Err(ScriptError::runtime(format!("{} has no value", self.model.describe(node)))),
            _ => Err(ScriptError::runtime("a list has no value")),
        }
    }

    pub(super) fn write(&mut self, node: Node, value: Value) -> ScriptResult<()> {
        self.model.set_default_value(node, promote::outgoing(value))
    }

    /// Assigns to every object or property that the accessor names, and gives what was assigned.
    pub(super) fn assign(&mut self, accessor: &'a Accessor, item: Item) -> ScriptResult<Item> {
        let item = self.read(item);
        let (last, targets, owners) = match (accessor.start, &*accessor.steps) {
            (Start::Form, [only]) => (only, self.search(only)?, vec![Item::Node(self.this)]),
            (start, [path @ .., last]) => {
                let found = self.follow(start, path)?;
                let cursor = self.required(found)?;
                // Setting a property without first reading it keeps the script from depending on it.
                if self.names_property(&cursor, last) && self.set_property(&cursor.items, last, &item)? {
                    return Ok(item);
                }
                let owners = cursor.items.clone();
                (last, self.step(cursor, last)?, owners)
            }
            (_, []) => return Ok(item),
        };
        let targets = self.required(targets)?.items;
        if let Some(nodes) = targets.iter().map(Item::as_node).collect::<Option<Vec<_>>>() {
            let value = self.value_of(item.clone())?;
            nodes.into_iter().try_for_each(|node| self.write(node, value.clone()))?;
        } else if last.is_method() || !self.set_property(&owners, last, &item)? {
            return Err(ScriptError::runtime(format!("`{}` cannot be assigned to", last.name)).at(last.at));
        }
        Ok(item)
    }

    /// Whether a step can only mean a property, since no child has its name.
    fn names_property(&mut self, from: &Cursor, step: &Step) -> bool {
        let known = self.model.names().find(&step.name);
        let mut owners = from.items.iter().filter_map(Item::as_node);
        matches!((step.axis, &step.pick), (Axis::Child, Pick::Inferred))
            && owners.all(|owner| self.model.named(owner, &step.name, known).is_empty())
    }

    /// Says whether any of the owners has the property.
    fn set_property(&mut self, owners: &[Item], step: &Step, item: &Item) -> ScriptResult<bool> {
        let mut is_set = false;
        for owner in owners.iter().filter_map(Item::as_node) {
            self.host.spend(1)?;
            is_set |=
                self.model.set_member(owner, &step.name, outgoing(item.clone())).map_err(|error| error.at(step.at))?;
        }
        Ok(is_set)
    }

    /// Calls a method of the script's container by its bare name, if there is such a method.
    pub(super) fn own_method(&mut self, call: &Call) -> ScriptResult<Option<Item>> {
        if !self.model.has_method(self.this, &call.name) {
            return Ok(None);
        }
        Ok(self.call_on_each(&[Item::Node(self.this)], &call.name, &call.arguments)?.pop())
    }

    pub(super) fn call_on_each(
        &mut self,
        receivers: &[Item],
        name: &str,
        arguments: &[ExprId],
    ) -> ScriptResult<Vec<Item>> {
        let measures = receivers == [Item::Node(Node::Layout)] && name != "pageContent";
        let mut given = Vec::with_capacity(arguments.len());
        for (position, id) in arguments.iter().enumerate() {
            let takes_object = TAKE_OBJECTS.contains(&name) || measures && position == 0;
            let item = if takes_object { self.reference(*id)? } else { self.evaluate(*id)? };
            given.push(outgoing(if takes_object || name == "setFocus" { item } else { self.read(item) }));
        }
        let mut results = Vec::with_capacity(receivers.len());
        for receiver in receivers {
            let result = match receiver {
                Item::Node(node) => self.model.call(*node, name, &given)?,
                Item::List(list) => self.model.call_list(list, name, &given)?,
                Item::Value(_) | Item::Void => continue,
            };
            results.push(match result {
                Item::Value(value) => Item::Value(self.made(promote::incoming(value))?),
                Item::Void => Item::NULL,
                object => object,
            });
        }
        Ok(results)
    }
}

fn outgoing(item: Item) -> Item {
    match item {
        Item::Value(value) => Item::Value(promote::outgoing(value)),
        object => object,
    }
}
