//! Follows a path a step at a time, so that a language can work out each index as it goes.

use super::{Axis, Index, Step};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{FormId, Item, Key, Model, Node, Nodes, Source};
use crate::limits::exceeded;
use crate::template::Class;

/// What the steps so far have selected.
#[derive(Debug)]
pub(crate) struct Cursor {
    context: Node,
    pub(crate) items: Vec<Item>,
    /// The scope in which the first name was found, and how many levels the path has gone down from it.
    /// A qualified path has none, and infers no index.
    level: Option<(FormId, usize)>,
}

impl Cursor {
    /// A cursor on something already found, such as the node in a variable.
    pub(crate) fn at(context: Node, item: Item) -> Cursor {
        Cursor { context, items: vec![item], level: None }
    }

    /// Takes the first step of a path, searching outwards from `context`.
    pub(crate) fn start(model: &mut Model, context: Node, step: &Step<'_>) -> ScriptResult<Cursor> {
        let mut cursor = Cursor { context, items: Vec::new(), level: None };
        if let Some(name) = step.name.strip_prefix('!') {
            cursor.items.push(Item::Node(Node::Data(crate::data::DataTree::DATASETS)));
            if !name.is_empty() {
                cursor.step(model, &Step::new(Axis::Child, name, step.index))?;
            }
        } else if let Some(node) = model.shortcut(context, &step.name).filter(|_| step.axis == Axis::Child) {
            let is_own = node == context && matches!(step.index, Index::Relative(_));
            let nodes = if is_own { model.namesakes_of(node) } else { Nodes::One(node) };
            cursor.pick(model, &nodes, step.index, |_, model| if is_own { model.index_of_node(node) } else { 0 })?;
        } else if matches!(step.axis, Axis::Descendant | Axis::AllChildren) {
            cursor.items.push(Item::Node(context));
            cursor.step(model, step)?;
        } else {
            cursor.search(model, step)?;
        }
        Ok(cursor)
    }

    /// The first hit is final: nodes anywhere in scope, then the context's own properties, then the models.
    fn search(&mut self, model: &mut Model, step: &Step<'_>) -> ScriptResult<()> {
        let (name, class) = (model.names().find(&step.name), Class::from_tag(&step.name));
        let mut scope = Some(self.context);
        while let Some(owner) = scope {
            let nodes = match (step.axis, class) {
                // Above the context, `#text` finds a variable, but never another node's property.
                (Axis::Class, Some(class)) if !class.is_container() && owner != self.context => match owner {
                    Node::Form(id) => Nodes::Form(model.members(id, Key::Class(class))),
                    _ => Nodes::None,
                },
                (Axis::Class, _) => model.of_class(owner, &step.name, wanted(step.index)),
                _ => model.named(owner, &step.name, name),
            };
            if !nodes.is_empty() {
                self.level = if let Node::Form(id) = owner { Some((id, 0)) } else { None };
                return self.pick_at_level(model, &nodes, step.index);
            }
            scope = model.scope_above(owner);
        }
        model.journal.read(name.map_or(Source::Structure, Source::Absent));
        if let Some(item) = model.property(self.context, &step.name)? {
            self.items.push(item);
        } else if let Some(node) = model.model_named(&step.name) {
            self.items.push(Item::Node(node));
        } else if let Some(node) = self.inherited(model, &step.name) {
            self.items.push(Item::Node(node));
        } else if model.blueprint.package.has_bare_xfa_root() {
            // Forms from before XDP name fields in other subforms as if they were in scope.
            let nodes = model.descendant_named(Node::Form(FormId::FORM), &step.name);
            self.pick(model, &nodes, step.index, |cursor, model| model.index_of_node(cursor.context))?;
        } else if model.asked_at == Some(self.context) {
            let nodes = model.descendant_named(Node::Form(model.root()), &step.name);
            let is_named = |&id: &FormId| **model.name(id) == *step.name;
            if model.descendants(model.root()).into_iter().filter(is_named).count() == nodes.len() {
                self.pick(model, &nodes, step.index, |_, _| 0)?;
            }
        }
        Ok(())
    }

    /// The properties of an enclosing subform that scripts name with nothing before them.
    fn inherited(&self, model: &Model, name: &str) -> Option<Node> {
        let Node::Form(context) = self.context else { return None };
        let of = |id: FormId| match name {
            "instanceManager" => model[id].manager,
            "variables" => model.members(id, Key::Class(Class::Variables)).first().copied(),
            "pageSet" => model.members(id, Key::Class(Class::PageSet)).first().copied(),
            _ => None,
        };
        model.ancestors(context).find_map(of).map(Node::Form)
    }

    /// Takes one more step from everything selected. What has no such child drops out.
    pub(crate) fn step(&mut self, model: &mut Model, step: &Step<'_>) -> ScriptResult<()> {
        let name = model.names().find(&step.name);
        let (from, level) = (std::mem::take(&mut self.items), self.level);
        model.host().spend(from.len() / 16)?;
        self.items.reserve(from.len());
        // A row and what was found in it, which tell where to look first in the rows after it.
        let mut example = None;
        for item in from {
            if let (Item::Node(Node::Form(row)), Some((first, found))) = (&item, example)
                && let Some(same) = model.counterpart(first, found, *row)
            {
                self.items.push(same.into());
                continue;
            }
            let most = model.host().limits().xml_nodes;
            if self.items.len() > most {
                return Err(exceeded("xml-nodes", most, "the path selects too many nodes").into());
            }
            self.level = level;
            let node = match item {
                Item::Node(node) => node,
                Item::List(list) if step.name == "length" => {
                    self.items.push(Item::of(model.list_len(&list)));
                    continue;
                }
                _ => continue,
            };
            let nodes = match step.axis {
                Axis::Child => model.named(node, &step.name, name),
                Axis::Class => model.of_class(node, &step.name, wanted(step.index)),
                Axis::Descendant => model.descendant_named(node, &step.name),
                Axis::AllChildren => Nodes::Any(model.children_of(node)),
            };
            match step.axis {
                Axis::AllChildren if step.index == Index::Inferred => self.pick(model, &nodes, Index::All, |_, _| 0)?,
                Axis::Descendant | Axis::AllChildren => {
                    self.level = None;
                    self.pick(model, &nodes, step.index, |_, _| 0)?;
                }
                _ if nodes.is_empty() => self.step_to_property(model, node, step)?,
                _ => {
                    let index = index_within(model, node, &nodes, step).map_or(step.index, Index::At);
                    self.pick_at_level(model, &nodes, index)?;
                    if let (Node::Form(row), Some(Node::Form(found)), 1, Index::Inferred) =
                        (node, nodes.get(0), nodes.len(), index)
                    {
                        example = Some((row, found))
                            .filter(|_| step.axis == Axis::Child && !model.names().repeats(model[found].name));
                    }
                }
            }
        }
        Ok(())
    }

    fn step_to_property(&mut self, model: &mut Model, node: Node, step: &Step<'_>) -> ScriptResult<()> {
        self.level = None;
        let property = match step.index {
            Index::Inferred | Index::At(0) => model.property(node, &step.name)?,
            _ => None,
        };
        if let Some(item) = property {
            if let (Item::Node(Node::Form(above)), "parent") = (&item, &*step.name) {
                self.level = Some((*above, 0)).filter(|_| self.context_is_within(model, *above));
            }
            self.items.push(item);
            return Ok(());
        }
        let name = model.names().find(&step.name);
        model.journal.read(name.map_or(Source::Structure, Source::Absent));
        let nodes = model.of_class(node, &step.name, wanted(step.index));
        self.pick(model, &nodes, step.index, |_, _| 0)
    }

    fn context_is_within(&self, model: &Model, above: FormId) -> bool {
        matches!(self.context, Node::Form(id) if model.ancestors(id).any(|ancestor| ancestor == above))
    }

    fn pick_at_level(&mut self, model: &mut Model, nodes: &Nodes, index: Index<'_>) -> ScriptResult<()> {
        self.pick(model, nodes, index, |cursor, model| cursor.inferred(model, nodes))?;
        let stays = matches!(nodes.get(0), Some(Node::Form(first)) if model[first].is_transparent());
        self.level = self.level.map(|(scope, depth)| (scope, depth + usize::from(!stays)));
        Ok(())
    }

    /// The index of the context's own ancestor at this level.
    fn inferred(&self, model: &mut Model, nodes: &Nodes) -> usize {
        let Node::Form(context) = self.context else { return 0 };
        let Some(Node::Form(first)) = nodes.get(0) else { return 0 };
        let is_alike = |&id: &FormId| model[id].class == model[first].class && model[id].name == model[first].name;
        let is_peer = |id: &FormId| is_alike(id) && model.owner(*id) == model.owner(first);
        let own = match self.level {
            Some(_) if model[first].is_transparent() => model.ancestors(context).find(is_peer),
            Some((scope, depth)) => {
                let below =
                    model.ancestors(context).take_while(|&id| id != scope).filter(|&id| !model[id].is_transparent());
                let levels = below.clone().count();
                levels.checked_sub(depth + 1).and_then(|up| below.clone().nth(up))
            }
            None => None,
        };
        own.map_or(0, |own| model.index_of_node(Node::Form(own)))
    }

    fn pick(
        &mut self,
        model: &mut Model,
        nodes: &Nodes,
        index: Index<'_>,
        inferred: impl FnOnce(&Cursor, &mut Model) -> usize,
    ) -> ScriptResult<()> {
        let position = match index {
            Index::Inferred if nodes.len() <= 1 => Some(0),
            Index::Inferred => Some(inferred(self, model)),
            Index::At(position) => Some(position),
            Index::Relative(offset) => inferred(self, model).checked_add_signed(offset),
            Index::All => {
                self.items.extend(nodes.iter().map(Item::Node));
                None
            }
            Index::Where(language, condition) => {
                for node in nodes.iter() {
                    if model.holds(language, condition, node).map_err(|error| in_predicate(condition, &error))? {
                        self.items.push(Item::Node(node));
                    }
                }
                None
            }
        };
        self.items.extend(position.and_then(|position| nodes.get(position)).map(Item::Node));
        Ok(())
    }
}

/// The children of a transparent node are counted with those around it, as in `Area[0].Field[3]`. Gives the place among
/// `nodes` of the one that is meant.
fn index_within(model: &Model, parent: Node, nodes: &Nodes, step: &Step<'_>) -> Option<usize> {
    let (Node::Form(parent), Index::At(index), Some(Node::Form(first))) = (parent, step.index, nodes.get(0)) else {
        return None;
    };
    let key = if step.axis == Axis::Class { Key::Class(model[first].class) } else { Key::Name(model[first].name) };
    let peers = model[parent].is_transparent().then(|| model.peers(first, key))?;
    index.checked_sub(peers.iter().position(|&peer| peer == first)?).filter(|&place| place < nodes.len())
}

/// How many properties of a class must exist for this index to find one.
fn wanted(index: Index<'_>) -> usize {
    if let Index::At(position) = index { position.saturating_add(1) } else { 1 }
}

fn in_predicate(condition: &str, error: &ScriptError) -> ScriptError {
    let place = error.position().map(|at| format!(", column {}", at.column)).unwrap_or_default();
    ScriptError::new(error.kind(), format!("in the predicate `{condition}`{place}: {}", error.message()))
}
