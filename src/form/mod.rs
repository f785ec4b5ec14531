//! The form: the template merged with data, as scripts see it.
//!
//! `node` keeps the tree, `view` reads properties, and `scope` finds nodes by name. `values`, `display`, `choices` and
//! `instances` say what fields and rows do. `object` offers all that to the languages, by name. `journal` notes what
//! each script read and changed, for the runtime's calculation graph.

mod blueprint;
mod choices;
mod display;
mod instances;
mod journal;
mod node;
mod object;
mod pages;
mod scope;
mod size;
mod values;
mod view;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use blueprint::{Blueprint, saved_data};

pub(crate) use journal::{Journal, Source};
pub(crate) use node::{FormId, FormNode, Mark, is_child};
pub(crate) use object::{Buttons, Event, Nodes, ScriptObject, Viewer};
pub(crate) use pages::points;
pub(crate) use scope::Key;
pub(crate) use size::text_bytes;
pub(crate) use values::converted;
pub(crate) use view::View;

use crate::data::{DataId, DataTree};
use crate::error::{ScriptError, ScriptResult};
use crate::host::Host;
use crate::options::Language;
use crate::report::Problem;
use crate::template::{ElementId, Names};
use crate::value::Value;

/// An object that a script can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Form(FormId),
    Data(DataId),
    Xfa,
    Host,
    Event,
    Layout,
    Log,
    DataWindow,
    /// The saved properties of one container, which have not been restored.
    Delta(FormId),
}

/// A list of nodes, with `length` and `item`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum List {
    /// A node's `nodes`, which follows the node and can change it.
    Children(Node),
    Fixed(Rc<[Node]>),
}

/// What a property holds, or a method gives.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Item {
    Value(Value),
    Node(Node),
    List(List),
    /// What a method with no result gives. JavaScript tells it from null, which would clear a calculated field.
    Void,
}

impl Item {
    pub(crate) const NULL: Item = Item::Value(Value::Null);

    pub(crate) fn of(value: impl Into<Value>) -> Item {
        Item::Value(value.into())
    }

    pub(crate) fn list(nodes: impl IntoIterator<Item = Node>) -> Item {
        Item::List(List::Fixed(nodes.into_iter().collect()))
    }

    pub(crate) fn as_node(&self) -> Option<Node> {
        match self {
            Item::Node(node) => Some(*node),
            _ => None,
        }
    }
}

impl From<FormId> for Item {
    fn from(id: FormId) -> Item {
        Item::Node(Node::Form(id))
    }
}

impl From<Option<Node>> for Item {
    fn from(node: Option<Node>) -> Item {
        node.map_or(Item::NULL, Item::Node)
    }
}

/// What a script can ask the runtime to do for a container and those inside it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Job<'a> {
    Initialize,
    Calculate,
    Validate,
    /// The container's own scripts for this activity.
    Event(&'a str),
    /// Initializes the instances that have just been added.
    Welcome,
    /// Every calculation, or only those that are due.
    Recalculate {
        all: bool,
    },
}

/// How the model calls up into the languages, which it does not know.
pub(crate) trait Scripting {
    /// Whether a SOM predicate holds for `context`.
    fn holds(&self, model: &mut Model, language: Language, source: &str, context: Node) -> ScriptResult<bool>;

    /// Gives false when a validation fails.
    fn execute(&self, model: &mut Model, container: FormId, job: Job<'_>) -> ScriptResult<bool>;

    /// The message of the test that the container fails.
    fn failure(&self, model: &Model, container: FormId) -> Option<String>;
}

/// One record's form.
pub(crate) struct Model {
    pub(crate) blueprint: Arc<Blueprint>,
    pub(crate) data: DataTree,
    /// The data group of the root subform.
    pub(crate) record: DataId,
    pub(crate) journal: Journal,
    pub(crate) event: Event,
    pub(crate) viewer: Viewer,
    /// The container of the script that is running.
    pub(crate) context: Node,
    /// Where the caller's own expression stands while it runs. From there, any name that is unambiguous is in scope.
    pub(crate) asked_at: Option<Node>,
    /// What went wrong without stopping a script, for the runtime to report.
    pub(crate) lapses: Vec<ScriptError>,
    /// Each container whose saved properties wait for a script to restore them, with its element in the saved state.
    pub(crate) deltas: FxHashMap<FormId, ElementId>,
    /// What the merge and the caller's data gave rise to.
    problems: Vec<Problem>,
    known_problems: FxHashSet<Problem>,
    host: Rc<Host>,
    scripting: Rc<dyn Scripting>,
    nodes: Vec<FormNode>,
    names: Arc<Names>,
    tally: size::Tally,
    /// For each data node, the first of the containers that are bound to it.
    bound: Vec<Option<FormId>>,
    scopes: RefCell<scope::Scopes>,
    pages: RefCell<Option<Rc<pages::Pages>>>,
    page_queries: pages::PageQueries,
    /// `nodes` lists, each with the data revision at which it was made.
    lists: FxHashMap<Node, (u64, Rc<[Node]>)>,
    /// The other children of `xfa`, such as `template` and `config`, built on first use.
    packets: FxHashMap<Box<str>, Node>,
    /// Whether any container may be `inactive`. In most forms none is, and nothing need be checked.
    may_be_inactive: bool,
}

impl Model {
    /// A form with its data and no containers yet: [`Model::merge`] makes them.
    pub(crate) fn new(
        blueprint: Arc<Blueprint>,
        data: DataTree,
        host: Rc<Host>,
        scripting: Rc<dyn Scripting>,
    ) -> Model {
        let mut names = Arc::clone(blueprint.tree.names());
        let form = FormNode::form(names.find("form").unwrap_or_else(|| Arc::make_mut(&mut names).intern("form")));
        Model {
            data,
            record: DataTree::DATA,
            journal: Journal::default(),
            event: Event::default(),
            viewer: Viewer::default(),
            context: Node::Form(FormId::FORM),
            asked_at: None,
            lapses: Vec::new(),
            deltas: FxHashMap::default(),
            problems: Vec::new(),
            known_problems: FxHashSet::default(),
            host,
            scripting,
            nodes: vec![form],
            names,
            tally: size::Tally::default(),
            bound: Vec::new(),
            scopes: RefCell::default(),
            pages: RefCell::default(),
            page_queries: pages::PageQueries::default(),
            lists: FxHashMap::default(),
            packets: FxHashMap::default(),
            may_be_inactive: blueprint.has_inactive,
            blueprint,
        }
    }

    pub(crate) fn host(&self) -> &Rc<Host> {
        &self.host
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The root subform.
    pub(crate) fn root(&self) -> FormId {
        self.children(FormId::FORM).first().copied().unwrap_or(FormId::FORM)
    }

    pub(crate) fn holds(&mut self, language: Language, source: &str, context: Node) -> ScriptResult<bool> {
        Rc::clone(&self.scripting).holds(self, language, source, context)
    }

    pub(crate) fn execute(&mut self, container: FormId, job: Job<'_>) -> ScriptResult<bool> {
        Rc::clone(&self.scripting).execute(self, container, job)
    }

    /// Reports something that we lack, even if the script catches the error and goes on.
    pub(crate) fn note_unsupported(&mut self, error: &ScriptError) {
        const MOST: usize = 16;
        if self.lapses.len() < MOST && self.lapses.iter().all(|known| known.message() != error.message()) {
            self.lapses.push(error.clone());
        }
    }

    /// Adds a problem that stays in every later report.
    pub(crate) fn note(&mut self, problem: Problem) {
        if self.known_problems.insert(problem.clone()) {
            self.problems.push(problem);
        }
    }

    pub(crate) fn problems(&self) -> &[Problem] {
        &self.problems
    }
}
