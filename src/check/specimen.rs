//! A form with no data and at least one of everything, on which paths can be tried.

use rustc_hash::FxHashMap;

use crate::api::{Data, Template};
use crate::error::Result;
use crate::form::{FormId, Item, Model, Node};
use crate::options::Options;
use crate::som::{Axis, Cursor, Index, Step};
use crate::suggest::did_you_mean;
use crate::template::{Class, ElementId};

/// The members that scripts misspell most, which a hint may offer.
pub(super) const COMMON_MEMBERS: &str = "rawValue formattedValue editValue presence access mandatory parent name index value \
    caption border font fillColor fontColor selectedIndex instanceManager count isNull somExpression validate newText";

pub(super) struct Specimen {
    pub(super) model: Model,
    first_instances: FxHashMap<ElementId, FormId>,
}

/// What came of following a path.
pub(super) enum Trail {
    /// It leads to these nodes.
    Found(Vec<Node>),
    /// It leads into data or to a value, where only a run can tell.
    Unknown,
    /// The step at this position finds nothing in the node, or for the first step from it.
    Lost(usize, Node),
}

impl Specimen {
    pub(super) fn of(template: &Template, options: &Options) -> Result<Specimen> {
        let mut model = template.merged(&Data::default(), &Options { reset: true, ..options.clone() })?.model;
        let first_instances = crate::schema::unfold(&mut model);
        Ok(Specimen { model, first_instances })
    }

    pub(super) fn instance_of(&self, element: ElementId) -> Option<FormId> {
        self.first_instances.get(&element).copied()
    }

    /// Follows a path through every row, whatever its indexes say, since rows come and go.
    pub(super) fn follow(&mut self, context: Node, steps: &[Step<'_>]) -> Trail {
        let mut nodes = vec![context];
        for (at, step) in steps.iter().enumerate() {
            if !nodes.iter().all(|&node| self.is_known(node)) {
                return Trail::Unknown;
            }
            let items: Vec<_> = nodes.iter().flat_map(|&node| self.take(context, node, step, at == 0)).collect();
            match items.iter().map(Item::as_node).collect::<Option<Vec<_>>>() {
                Some(found) if found.is_empty() => return Trail::Lost(at, nodes[0]),
                Some(found) => nodes = found,
                None => return Trail::Unknown,
            }
            nodes.dedup();
        }
        Trail::Found(nodes)
    }

    /// Whether the template alone says what members a node has.
    pub(super) fn is_known(&self, node: Node) -> bool {
        match node {
            Node::Form(id) => self.model[id].class != Class::Script,
            Node::Xfa | Node::Host | Node::Event | Node::Layout => true,
            Node::Data(_) | Node::Delta(_) | Node::Log | Node::DataWindow => false,
        }
    }

    fn take(&mut self, context: Node, node: Node, step: &Step<'_>, is_first: bool) -> Vec<Item> {
        let model = &mut self.model;
        for index in [Index::All, Index::Inferred] {
            let step = Step::new(step.axis, &step.name, index);
            let mut cursor = Cursor::at(context, Item::Node(node));
            let taken = match is_first {
                true => Cursor::start(model, context, &step).map(|started| cursor = started),
                false => cursor.step(model, &step),
            };
            if taken.is_err() {
                // It is known, though we cannot give it.
                return vec![Item::Void];
            } else if !cursor.items.is_empty() {
                return cursor.items;
            }
        }
        Vec::new()
    }

    /// Why a step finds nothing, with a hint.
    pub(super) fn explain(&self, step: &Step<'_>, node: Node, is_first: bool) -> String {
        let (model, name) = (&self.model, &*step.name);
        let fault = match (is_first, step.axis) {
            (true, _) => format!("nothing in scope is called `{name}`"),
            (_, Axis::Class) => format!("{} has no `#{name}`", model.describe(node)),
            _ => format!("{} has no `{name}`", model.describe(node)),
        };
        let members = if let Node::Form(id) = node { model.all_members(id) } else { Vec::new() };
        let near = match is_first {
            true => model.suggest(node, name),
            false => did_you_mean(
                name,
                members
                    .iter()
                    .map(|&id| &**model.name(id))
                    .chain(COMMON_MEMBERS.split(' ').filter(|&common| common != name)),
            ),
        };
        fault + &self.elsewhere(name).unwrap_or(near)
    }

    /// A hint that gives the path of the container of that name, if there is just one.
    fn elsewhere(&self, name: &str) -> Option<String> {
        let (model, name) = (&self.model, self.model.names().find(name)?);
        let mut named =
            self.first_instances.values().filter(|&&id| model[id].name == name && model[id].class.is_container());
        let only = named.next().filter(|_| named.next().is_none())?;
        Some(format!("; did you mean `{}`?", super::outline::short(&model.path(*only))))
    }
}
