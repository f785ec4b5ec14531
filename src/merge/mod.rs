//! Merges the template with the data.
//!
//! `matching` makes the containers and binds those for which data exists. `completing` then makes data for the rest and
//! gives every field its value. `reference` follows `dataRef` paths for both, and `saved` restores the `form` packet.

mod completing;
mod instantiating;
mod matching;
mod reference;
mod saved;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use reference::last_name;

use crate::data::{DataId, DataTree, Role};
use crate::error::Result;
use crate::form::{FormId, Model, Source};
use crate::template::{ElementId, NameId};

/// Where a container looks for its data.
#[derive(Debug, Clone, Copy)]
struct Scope {
    /// The nearest group that exists.
    group: DataId,
    /// False inside a subform whose own group is yet to be made, or cannot be.
    is_direct: bool,
}

impl Scope {
    fn of(group: DataId) -> Scope {
        Scope { group, is_direct: true }
    }
}

/// Data nodes, and how many at their start are bound.
type Selection = (Rc<[DataId]>, usize);

struct Merger<'m> {
    model: &'m mut Model,
    /// There is no data to go by, so each subform has its `initial` instances.
    is_empty: bool,
    /// `mergeMode="consumeData"`: a data node binds by name only once.
    consumes: bool,
    /// False for `addInstance(0)`, whose rows take no data that is lying about.
    takes_spare_data: bool,
    /// Whether one instance is being added to a form that is merged already.
    is_addition: bool,
    /// How many data nodes have been bound for the first time.
    taken: usize,
    /// For a long run of namesakes, known by its first, how many at its start are bound.
    consumed: FxHashMap<DataId, usize>,
    /// What each `[*]` reference selects in a scope.
    selections: FxHashMap<(ElementId, DataId), Selection>,
    claims: FxHashMap<(ElementId, NameId), usize>,
    /// The first value of each name anywhere in the data, for global fields. Built on first use.
    anywhere: Option<FxHashMap<Arc<str>, DataId>>,
    /// Data nodes that were found outside their container's group.
    strays: Vec<DataId>,
    /// Master pages, which are merged after the body.
    page_sets: Vec<(FormId, Scope)>,
}

impl<'m> Merger<'m> {
    fn new(model: &'m mut Model, is_empty: bool) -> Merger<'m> {
        Merger {
            is_empty,
            consumes: model.blueprint.root().written("mergeMode") != Some("matchTemplate"),
            takes_spare_data: true,
            is_addition: false,
            taken: 0,
            consumed: FxHashMap::default(),
            selections: FxHashMap::default(),
            claims: FxHashMap::default(),
            anywhere: None,
            strays: Vec::new(),
            page_sets: Vec::new(),
            model,
        }
    }
}

impl Model {
    /// Makes the form's containers from its template and its data.
    pub(crate) fn merge(&mut self) -> Result<()> {
        let blueprint = Arc::clone(&self.blueprint);
        self.record = record_in(&mut self.data, blueprint.root().name());
        let (record, root) = (self.record, self.create_from(blueprint.root(), Some(FormId::FORM)));
        *self.children_mut(FormId::FORM) = vec![root];
        self.bind(root, record);
        let is_empty = self.data.children(record).all(|child| self.data[child].role == Role::Attribute);
        let mut merger = Merger::new(self, is_empty);
        merger.fill_container(root, blueprint.root(), Scope::of(record))?;
        merger.finish(root, record)?;
        self.reshaped();
        Ok(())
    }

    /// Builds the form afresh from the data as it now stands. The runtime then initializes it again.
    pub(crate) fn remerge(&mut self) -> Result<()> {
        if !self.journal.is_remerging {
            self.discard(&[self.root()]);
            self.merge()?;
            self.journal.changed(Source::Structure);
            self.journal.born = vec![self.root()];
        }
        Ok(())
    }

    /// Makes one more instance for a manager, which its parent does not list yet.
    pub(crate) fn merge_instance(&mut self, manager: FormId, takes_spare_data: bool) -> Result<FormId> {
        let blueprint = Arc::clone(&self.blueprint);
        let element = self[manager].element.map_or(blueprint.root(), |element| blueprint.tree.get(element));
        let group = self.scope_of(manager);
        let mut merger = Merger { takes_spare_data, is_addition: true, ..Merger::new(self, true) };
        let data = merger.find(element, Scope::of(group), merger.model.count(manager));
        let instance = merger.instance(manager, element, data, Scope::of(group))?;
        merger.finish(instance, group)?;
        Ok(instance)
    }

    /// The data group in which a container's own data node is looked for.
    pub(crate) fn scope_of(&self, id: FormId) -> DataId {
        let above = self.ancestors(id).skip(1).filter(|&above| !self[above].class.is_fillable());
        above.filter_map(|above| self[above].data).next().unwrap_or(self.record)
    }
}

/// The record, which is made if there is none: under the data description's name, else the root subform's.
pub(crate) fn record_in(data: &mut DataTree, root_name: &str) -> DataId {
    data.record(root_name).unwrap_or_else(|| {
        let described: Vec<_> = data.descriptions().map(|root| Arc::clone(data[root].name())).collect();
        let own = if root_name.is_empty() { "form" } else { root_name };
        let name =
            described.iter().find(|name| ***name == *own).or(described.first()).cloned().unwrap_or_else(|| own.into());
        data.add(DataTree::DATA, name, Role::Group)
    })
}
