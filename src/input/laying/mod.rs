//! Lays the caller's values over the data that a form was saved with, before the merge.
//!
//! Groups merge and values replace, but a list of rows replaces all the saved rows. What is given by a field's name
//! waits, as an [`Entry`], until the merge has made the fields.

mod json;
mod rows;
mod xml;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(super) use json::{DATA_ONLY, Meaning, OWN_VALUE};
pub(crate) use rows::{Columns, Rows};

use super::naming::Route;
use super::reading::Written;
use super::shape::{Shape, SlotId};
use super::submitted::Submitted;
use super::{Outline, Source, quoted};
use crate::data::{DataId, DataTree, Datum, Role};
use crate::merge;
use crate::report::{Problem, ProblemKind, Severity};
use crate::template::{Class, Element, ElementId};

/// What remains to be done with the caller's values once the form is merged.
#[derive(Default)]
pub(crate) struct Laid {
    pub(super) values: Vec<Placed>,
    pub(super) entries: Vec<Entry>,
    /// The repeating subforms whose saved rows were replaced.
    pub(super) replaced: FxHashSet<ElementId>,
    /// The lists that were replaced, each after the group from which its saved rows were taken.
    pub(super) cleared: Vec<(Option<DataId>, Arc<str>)>,
    /// Values that were given twice, each with the message that says so.
    pub(super) conflicts: Vec<(DataId, String)>,
    pub(super) problems: Vec<Problem>,
    /// Problems that stand only if nothing in their node is bound: the merge can take more than the shape foresees.
    pub(super) doubts: Vec<(DataId, Problem)>,
    /// The values are spelt as XFA data is, by the fields' bind pictures.
    pub(super) is_xml: bool,
    pub(super) submitted: Option<Arc<Submitted>>,
}

/// A value that now stands in the data.
pub(super) struct Placed {
    pub(super) node: DataId,
    pub(super) text: Arc<str>,
    /// The saved data had just the same, so the form's own doing is not held against the caller.
    pub(super) is_as_saved: bool,
    /// Some field is bound to nodes like this one.
    pub(super) is_expected: bool,
}

/// A value for a field that is given by its name.
pub(super) struct Entry {
    /// The data group in whose subform the name is looked for.
    pub(super) group: DataId,
    pub(super) name: Arc<str>,
    pub(super) routes: Arc<[Route]>,
    pub(super) written: Written,
}

pub(crate) fn lay(source: &Source, outline: &Outline, data: &mut DataTree) -> Laid {
    let has_record = data.record(outline.blueprint.root().name()).is_some();
    let record = merge::record_in(data, outline.blueprint.root().name());
    let mut layer =
        Layer { outline, shape: outline.shape(), data, record, laid: Laid::default(), said: FxHashSet::default() };
    match source {
        Source::Json(members) => layer.json(members),
        Source::Table(rows) => layer.rows(rows),
        Source::Xml(given, repair) => {
            layer.laid.problems.extend(repair.iter().map(|repair| Problem::document("", repair)));
            layer.xml(given, has_record);
            layer.other_datasets(given);
        }
        Source::Form(submitted) => {
            let repairs = submitted.package.warnings().iter();
            layer.laid.problems.extend(repairs.map(|repair| Problem::document("", format!("in the data: {repair}"))));
            layer.laid.submitted = Some(Arc::clone(submitted));
            layer.xml(&submitted.data, has_record);
        }
    }
    layer.laid
}

struct Layer<'a> {
    outline: &'a Outline,
    shape: &'a Shape,
    data: &'a mut DataTree,
    record: DataId,
    laid: Laid,
    /// The keys that have been reported, so that one which stands in every row is reported once.
    said: FxHashSet<(Option<SlotId>, String)>,
}

impl Layer<'_> {
    fn is_news(&mut self, slot: Option<SlotId>, key: &str) -> bool {
        const MOST: usize = 1000;
        self.said.len() < MOST && self.said.insert((slot, key.to_owned()))
    }

    fn report(&mut self, severity: Severity, message: String) {
        self.laid.problems.push(Problem::new("", ProblemKind::Input, severity, message));
    }

    /// Reports a problem after the merge, unless it binds the last node of this name after all.
    fn report_unless_bound(&mut self, parent: DataId, name: &str, severity: Severity, message: String) {
        let problem = Problem::new("", ProblemKind::Input, severity, message);
        self.laid.doubts.extend(self.data.named(parent, name).last().map(|&node| (node, problem)));
    }

    /// Call this once the list is laid.
    fn check_room(&mut self, parent: DataId, slot: SlotId, count: usize, severity: Severity) {
        let (name, room) = (&self.shape[slot].name, self.shape[slot].room());
        if count > room && self.is_news(Some(slot), "") {
            let message = format!("{} is given {count} times, and the form has room for {room}", quoted(name));
            self.report_unless_bound(parent, name, severity, message);
        }
    }

    /// Makes a node of the caller's, spelt as the saved data or its description spells its like.
    fn add(&mut self, parent: DataId, name: &Arc<str>, slot: Option<SlotId>, role: Role) -> DataId {
        let node = match slot.and_then(|slot| self.shape[slot].exemplar) {
            Some(exemplar) => {
                let is_attribute = role == Role::Value && self.data[exemplar].role == Role::Attribute;
                let node = self.data.create(Arc::clone(name), if is_attribute { Role::Attribute } else { role });
                self.data.take_namespace(node, exemplar);
                self.data.adopt(parent, node);
                node
            }
            None => self.data.add(parent, Arc::clone(name), role),
        };
        self.data[node].given = true;
        node
    }

    /// Gives a node its value. An equal one stays as it is, with any markup that it has.
    fn put(&mut self, node: DataId, text: &Arc<str>, is_expected: bool) {
        let is_as_saved = !self.data[node].created && self.data.text_of(node) == *text;
        if !is_as_saved {
            self.data.replace_value(node, if text.is_empty() { Datum::Null } else { Datum::Text(Arc::clone(text)) });
        }
        self.data[node].given = true;
        self.laid.values.push(Placed { node, text: Arc::clone(text), is_as_saved, is_expected });
    }

    fn clear_list(&mut self, parent: DataId, slot: SlotId) {
        let (name, has_saved_rows) = (&self.shape[slot].name, !self.data[parent].created);
        if has_saved_rows || !self.data.was_replaced(name) {
            self.laid.cleared.push((has_saved_rows.then_some(parent), Arc::clone(name)));
        }
        self.data.clear_list(parent, name);
        self.laid.replaced.extend(&self.shape[slot].subforms);
    }

    /// Removes the saved nodes of a slot, wherever they stand below `group`.
    fn clear_below(&mut self, group: DataId, top: SlotId, slot: SlotId) {
        let way = self.shape.way(top, slot).unwrap_or_default();
        let Some((&last, between)) = way.split_last() else { return };
        let mut parents = vec![group];
        for &step in between {
            parents =
                parents.iter().flat_map(|&parent| self.data.named(parent, &self.shape[step].name).to_vec()).collect();
        }
        for parent in parents {
            if self.data.named(parent, &self.shape[last].name).iter().all(|&node| !self.data[node].given) {
                self.clear_list(parent, last);
            }
        }
    }

    /// Removes the saved rows of a subform, which may have no group of its own but only values that repeat.
    fn clear_rows(&mut self, group: DataId, top: SlotId, subform: Element<'_>) {
        self.laid.replaced.insert(subform.id);
        self.laid.cleared.push((None, subform.name().into()));
        self.data.note_replaced(subform.name().into());
        let own = self.shape.slot_of(subform.id).filter(|&slot| self.shape[slot].repeats);
        let inside = subform.descendants().filter(|inner| own.is_none() && inner.class() != Class::Draw);
        let slots = inside.filter_map(|inner| self.shape.slot_of(inner.id)).filter(|&slot| self.shape[slot].repeats);
        for slot in slots.chain(own).collect::<Vec<_>>() {
            self.clear_below(group, top, slot);
        }
    }
}
