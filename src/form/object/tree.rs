//! What every node has, of the form or of the data: a name, a class, a parent and children.

use std::rc::Rc;
use std::sync::Arc;

use crate::data::{DataId, DataTree, Namesakes, Role};
use crate::form::{FormId, Item, Key, List, Mark, Model, Node, Source};
use crate::template::{Class, Element, NameId};

/// A border has this many edges and corners, and no other property repeats by default.
const SIDES: usize = 4;

/// The candidates for a step of a path.
#[derive(Debug, Clone)]
pub(crate) enum Nodes {
    None,
    One(Node),
    Form(Namesakes<FormId>),
    Data(Namesakes<DataId>),
    Any(Rc<[Node]>),
}

impl Nodes {
    pub(crate) fn len(&self) -> usize {
        match self {
            Nodes::None => 0,
            Nodes::One(_) => 1,
            Nodes::Form(ids) => ids.len(),
            Nodes::Data(ids) => ids.len(),
            Nodes::Any(nodes) => nodes.len(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn get(&self, position: usize) -> Option<Node> {
        match self {
            Nodes::None => None,
            Nodes::One(node) => (position == 0).then_some(*node),
            Nodes::Form(ids) => ids.get(position).copied().map(Node::Form),
            Nodes::Data(ids) => ids.get(position).copied().map(Node::Data),
            Nodes::Any(nodes) => nodes.get(position).copied(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Node> {
        (0..self.len()).filter_map(|position| self.get(position))
    }
}

impl Model {
    /// The children called `name`. `known` is that name among [`Model::names`], looked up once by the caller.
    #[inline]
    pub(crate) fn named(&mut self, node: Node, name: &str, known: Option<NameId>) -> Nodes {
        match (node, known) {
            (Node::Form(id), Some(known)) => self.named_in_form(id, known),
            (Node::Data(id), _) => {
                let found = self.data.named(id, name);
                if found.len() != 1 {
                    self.journal.read(Source::Structure);
                }
                Nodes::Data(found)
            }
            _ => Nodes::None,
        }
    }

    fn named_in_form(&mut self, id: FormId, name: NameId) -> Nodes {
        let members = self.members(id, Key::Name(name));
        if !members.is_empty() {
            if self.names().repeats(name) || members.len() > 1 {
                self.journal.read(Source::Members(id, name));
            }
            return Nodes::Form(members);
        }
        // A master page may be named without its page set, though it is not counted among the body's subforms.
        if self[id].parent == Some(FormId::FORM) {
            let sets = self.members(id, Key::Class(Class::PageSet));
            if let Some(masters) =
                sets.iter().map(|&set| self.members(set, Key::Name(name))).find(|found| !found.is_empty())
            {
                return Nodes::Form(masters);
            }
        }
        if self[id].properties().is_none() && self.element(id).is_some_and(Element::has_named_properties) {
            self.properties(id);
        }
        Nodes::Form(self.properties_with(id, Key::Name(name)))
    }

    /// The children of the class with this tag. Properties are made with their defaults, up to `wanted` of them.
    pub(crate) fn of_class(&mut self, node: Node, tag: &str, wanted: usize) -> Nodes {
        let (id, class) = match (node, Class::from_tag(tag)) {
            (Node::Form(id), Some(class)) => (id, class),
            (Node::Data(id), _) if matches!(tag, "dataGroup" | "dataValue") => {
                self.journal.read(Source::Structure);
                return Nodes::Data(
                    self.data.children(id).filter(|&child| self.class_name(Node::Data(child)) == tag).collect(),
                );
            }
            _ => return Nodes::None,
        };
        if crate::form::node::is_child(self[id].class, class) {
            if matches!(class, Class::Subform | Class::SubformSet) {
                self.journal.read(Source::Structure);
            }
            let members = self.members(id, Key::Class(class));
            if members.is_empty() && class == Class::Variables && self[id].class == Class::Subform {
                let variables = self.create(class, NameId::NONE, None, Some(id));
                self.children_mut(id).push(variables);
                self.children_changed(id, variables);
                return Nodes::One(Node::Form(variables));
            }
            return Nodes::Form(members);
        }
        let id = self[id].manager.filter(|_| class == Class::Occur).unwrap_or(id);
        if self.implies(id, class) {
            let most = if matches!(class, Class::Edge | Class::Corner) { SIDES } else { 1 };
            self.property_node(id, class, wanted.clamp(1, most) - 1);
        }
        self.properties(id);
        Nodes::Form(self.properties_with(id, Key::Class(class)))
    }

    /// Whether a property exists even where it is not written. Of alternatives, one may take the place of none.
    fn implies(&self, id: FormId, class: Class) -> bool {
        let own = self[id].class;
        own.has_property(class)
            || own == Class::InstanceManager && class == Class::Occur
            || own == Class::Message && class == Class::Text
            || own.one_of().contains(&class) && self.view(id).one_of().is_none()
    }

    /// The first node of that name below `node`, in document order, with its namesakes.
    pub(crate) fn descendant_named(&mut self, node: Node, name: &str) -> Nodes {
        self.journal.read(Source::Structure);
        let fits = |model: &Model, other: &Node| match name.strip_prefix('#') {
            Some(tag) => model.class_name(*other) == tag,
            None => &*model.name_of(*other) == name,
        };
        let below: Vec<_> = match node {
            Node::Form(id) => self.descendants(id).into_iter().map(Node::Form).collect(),
            Node::Data(id) => self.data.descendants(id).into_iter().map(Node::Data).collect(),
            Node::Xfa => return self.descendant_named(Node::Form(FormId::FORM), name),
            _ => Vec::new(),
        };
        below.iter().skip(1).find(|other| fits(self, other)).map_or(Nodes::None, |&found| self.namesakes_of(found))
    }

    /// `nodes`: the children and the written properties, in document order.
    pub(crate) fn children_of(&mut self, node: Node) -> Rc<[Node]> {
        self.journal.read(Source::Structure);
        let revision = if let Node::Data(_) = node { self.data.revision() } else { 0 };
        if let Some((_, known)) = self.lists.get(&node).filter(|(made, _)| *made == revision) {
            return Rc::clone(known);
        }
        let nodes: Rc<[Node]> = match node {
            Node::Form(id) => self.form_children(id).into_iter().map(Node::Form).collect(),
            Node::Data(id) => self.data.children(id).map(Node::Data).collect(),
            Node::Xfa => self.models().into(),
            _ => Rc::default(),
        };
        self.lists.insert(node, (revision, Rc::clone(&nodes)));
        nodes
    }

    fn form_children(&mut self, id: FormId) -> Vec<FormId> {
        let written = self.properties(id).clone();
        let mut properties = written.into_iter().filter(|&child| !self[child].is(Mark::Implied)).peekable();
        let mut all = Vec::new();
        for &child in self.children(id) {
            let comes_first =
                |property: &FormId| self[*property].element.is_some_and(|own| Some(own) < self[child].element);
            all.extend(std::iter::from_fn(|| properties.next_if(comes_first)));
            all.push(child);
        }
        all.extend(properties);
        all
    }

    pub(crate) fn parent_of(&self, node: Node) -> Option<Node> {
        let parent = match node {
            Node::Form(id) => self[id].parent.map(Node::Form),
            Node::Data(id) => self.data[id].parent().map(Node::Data),
            Node::Xfa => return None,
            _ => return Some(Node::Xfa),
        };
        let is_model =
            || node == Node::Form(FormId::FORM) || node == Node::Data(DataTree::DATASETS) || self.is_packet(node);
        parent.or_else(|| is_model().then_some(Node::Xfa))
    }

    /// Where a search for a name goes on, once it has failed among the children of `node`.
    pub(crate) fn scope_above(&self, node: Node) -> Option<Node> {
        match node {
            Node::Form(id) => self.owner(id).map(Node::Form),
            Node::Data(id) => self.data[id].parent().map(Node::Data),
            _ => None,
        }
    }

    pub(crate) fn name_of(&self, node: Node) -> Arc<str> {
        match node {
            Node::Form(id) => Arc::clone(self.name(id)),
            Node::Data(id) => Arc::clone(self.data[id].name()),
            other => self.class_name(other).trim_end_matches("PseudoModel").into(),
        }
    }

    pub(crate) fn class_name(&self, node: Node) -> &'static str {
        match node {
            Node::Form(id) => self[id].class.tag(),
            Node::Data(DataTree::DATASETS) => "dataModel",
            Node::Data(id) if self.data[id].role == Role::Group => "dataGroup",
            Node::Data(_) => "dataValue",
            Node::Xfa => "xfa",
            Node::Host => "hostPseudoModel",
            Node::Event => "eventPseudoModel",
            Node::Layout => "layoutPseudoModel",
            Node::Log => "logPseudoModel",
            Node::DataWindow => "dataWindow",
            Node::Delta(_) => "delta",
        }
    }

    /// `all`: the node and its siblings of the same name.
    pub(crate) fn namesakes_of(&mut self, node: Node) -> Nodes {
        match (node, self.scope_above(node)) {
            (Node::Form(id), Some(Node::Form(owner))) => {
                self.journal.read(Source::Members(owner, self[id].name));
                Nodes::Form(self.namesakes(id))
            }
            (Node::Data(_), Some(parent)) => self.named(parent, &self.name_of(node), None),
            _ => Nodes::One(node),
        }
    }

    pub(crate) fn index_of_node(&mut self, node: Node) -> usize {
        let Node::Form(id) = node else {
            return self.namesakes_of(node).iter().position(|other| other == node).unwrap_or(0);
        };
        if let Some(owner) = self.owner(id).filter(|_| self.names().repeats(self[id].name)) {
            self.journal.read(Source::Members(owner, self[id].name));
        }
        self.index_of(id)
    }

    fn class_peers(&mut self, node: Node) -> Nodes {
        match (node, self.scope_above(node)) {
            (Node::Form(id), _) => Nodes::Form(self.peers(id, Key::Class(self[id].class))),
            (_, Some(parent)) => self.of_class(parent, self.class_name(node), 0),
            _ => Nodes::One(node),
        }
    }

    pub(crate) fn som_expression(&mut self, node: Node) -> String {
        let mut steps = Vec::new();
        for step in std::iter::successors(Some(node), |&below| self.parent_of(below)).collect::<Vec<_>>() {
            let name = match &*self.name_of(step) {
                "" => format!("#{}", self.class_name(step)),
                name => name.replace('.', "\\."),
            };
            steps.push(format!("{name}[{}]", self.index_of_node(step)));
        }
        steps.reverse();
        steps.join(".")
    }

    pub(super) fn tree_property(&mut self, node: Node, name: &str) -> Option<Item> {
        Some(match name {
            "name" => Item::Value(crate::Value::Text(self.name_of(node))),
            "className" => Item::of(self.class_name(node)),
            "parent" => self.parent_of(node).into(),
            "nodes" => Item::List(List::Children(node)),
            "index" => Item::of(self.index_of_node(node)),
            "all" => Item::list(self.namesakes_of(node).iter()),
            "classAll" => Item::list(self.class_peers(node).iter()),
            "classIndex" => Item::of(self.class_peers(node).iter().position(|other| other == node).unwrap_or(0)),
            "somExpression" => Item::of(self.som_expression(node)),
            "isContainer" => Item::of(
                matches!(node, Node::Form(id) if self[id].class.is_container() || self[id].class == Class::Variables),
            ),
            "isNull" => Item::of(self.default_value(node).is_some_and(|value| value.to_text().is_empty())),
            "model" => {
                let above = std::iter::successors(Some(node), |&below| self.parent_of(below));
                above.take_while(|&node| node != Node::Xfa).last().into()
            }
            "ns" => Item::of(match node {
                Node::Data(id) => self.data.namespace(id),
                _ => "http://www.xfa.org/schema/xfa-form/2.8/",
            }),
            _ => return None,
        })
    }
}
