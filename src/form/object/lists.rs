//! Lists of nodes, and the changes that scripts make to a tree through them.

use std::rc::Rc;

use super::Method;
use crate::error::{ScriptError, ScriptResult};
use crate::form::node::is_child;
use crate::form::{FormId, Item, List, Mark, Model, Node, Source};

const METHODS: &[Method<List>] = &[
    ("item", 1, |model, list, given| {
        let (nodes, index) = (model.list_nodes(&list), given.index(0)?);
        let beyond =
            || ScriptError::runtime(format!("the index {index} is out of bounds for a list of {}", nodes.len()));
        nodes.get(index).copied().map(Item::Node).ok_or_else(beyond)
    }),
    ("namedItem", 1, |model, list, given| {
        let (nodes, name) = (model.list_nodes(&list), given.text(0));
        Ok(nodes.iter().copied().find(|&node| *model.name_of(node) == *name).into())
    }),
    ("append", 1, |model, list, given| model.add_to_list(&list, given.node(0)?, None).map(|()| Item::Void)),
    ("insert", 2, |model, list, given| {
        model.add_to_list(&list, given.node(0)?, Some(given.node(1)?)).map(|()| Item::Void)
    }),
    ("remove", 1, |model, list, given| {
        let (node, parent) = (given.node(0)?, owner(&list)?);
        if model.parent_of(node) != Some(parent) {
            return Err(given.mismatch(0, "in the list"));
        }
        model.take_out(node).map(|()| Item::Void)
    }),
];

fn owner(list: &List) -> ScriptResult<Node> {
    match list {
        List::Children(parent) => Ok(*parent),
        List::Fixed(_) => Err(ScriptError::runtime("this list cannot be changed")),
    }
}

impl List {
    pub(crate) fn has_method(name: &str) -> bool {
        METHODS.iter().any(|method| method.0 == name)
    }
}

impl Model {
    pub(crate) fn list_nodes(&mut self, list: &List) -> Rc<[Node]> {
        match list {
            List::Children(parent) => self.children_of(*parent),
            List::Fixed(nodes) => Rc::clone(nodes),
        }
    }

    pub(crate) fn list_len(&mut self, list: &List) -> usize {
        self.list_nodes(list).len()
    }

    pub(crate) fn call_list(&mut self, list: &List, name: &str, items: &[Item]) -> ScriptResult<Item> {
        match METHODS.iter().find(|method| method.0 == name) {
            Some(method) => self.invoke(method, list.clone(), items),
            None => Err(ScriptError::runtime(format!("a list has no method `{name}`"))),
        }
    }

    pub(super) fn add_to_list(&mut self, list: &List, node: Node, before: Option<Node>) -> ScriptResult<()> {
        let parent = owner(list)?;
        let above: Vec<_> = std::iter::successors(Some(parent), |&below| self.parent_of(below)).collect();
        if above.contains(&node) || self.parent_of(node) == Some(Node::Xfa) {
            return Err(ScriptError::runtime(format!("{} cannot be put there", self.describe(node))));
        }
        self.check_depth(above.len() + self.height(node))?;
        match (parent, node) {
            (Node::Data(parent), Node::Data(id)) => {
                self.data.detach(id);
                self.data.append(parent, id);
                if let Some(Node::Data(sibling)) =
                    before.filter(|&sibling| self.parent_of(sibling) == Some(Node::Data(parent)))
                {
                    self.data.move_before(id, sibling);
                }
                self.journal.changed(Source::Structure);
            }
            (Node::Form(parent), Node::Form(id)) => {
                self.take_out(node)?;
                self.put_in(parent, id, before);
            }
            _ => {
                return Err(ScriptError::runtime(format!(
                    "{} cannot hold {}",
                    self.describe(parent),
                    self.describe(node)
                )));
            }
        }
        Ok(())
    }

    /// How many levels there are in and below a node.
    fn height(&self, node: Node) -> usize {
        let below = |node: &Node| -> Vec<Node> {
            match *node {
                Node::Form(id) => self
                    .children(id)
                    .iter()
                    .chain(self[id].properties().unwrap_or_default())
                    .copied()
                    .map(Node::Form)
                    .collect(),
                Node::Data(id) => self.data.children(id).map(Node::Data).collect(),
                _ => Vec::new(),
            }
        };
        let next =
            |level: &Vec<Node>| Some(level.iter().flat_map(below).collect::<Vec<_>>()).filter(|next| !next.is_empty());
        std::iter::successors(Some(vec![node]), next).count()
    }

    fn put_in(&mut self, parent: FormId, id: FormId, before: Option<Node>) {
        self[id].parent = Some(parent);
        let is_removed = self[parent].is(Mark::Removed);
        self.descendants(id).into_iter().for_each(|below| self[below].mark(Mark::Removed, is_removed));
        // The instances of a subform stay together, right after their manager.
        let before =
            before.filter(|&sibling| !matches!(sibling, Node::Form(sibling) if self[sibling].manager.is_some()));
        let as_child = is_child(self[parent].class, self[id].class);
        let siblings = if as_child { self.children_mut(parent) } else { self.restock(parent) };
        let at = siblings.iter().position(|&sibling| Some(Node::Form(sibling)) == before).unwrap_or(siblings.len());
        siblings.insert(at, id);
        if as_child {
            self.children_changed(parent, id);
        }
    }

    fn take_out(&mut self, node: Node) -> ScriptResult<()> {
        match (node, self.parent_of(node)) {
            (_, None) => {}
            (Node::Data(id), Some(Node::Data(_))) if id != crate::data::DataTree::DATA => {
                self.data.detach(id);
                self.journal.changed(Source::Structure);
            }
            (Node::Form(id), Some(Node::Form(parent))) if parent != FormId::FORM => {
                if let Some(manager) = self[id].manager.filter(|_| !self[id].is(Mark::Removed)) {
                    let position = self.instance_index(id);
                    self.remove_instances(manager, position..position + 1);
                } else if self[id].class == crate::template::Class::InstanceManager {
                    return self.lacks("removing an instance manager");
                } else if is_child(self[parent].class, self[id].class) {
                    self.children_mut(parent).retain(|&child| child != id);
                    self.discard(&[id]);
                    self.children_changed(parent, id);
                } else {
                    self.restock(parent).retain(|&child| child != id);
                }
                (self[id].parent, self[id].manager) = (None, None);
            }
            _ => return Err(ScriptError::runtime(format!("{} cannot be removed", self.describe(node)))),
        }
        Ok(())
    }
}
