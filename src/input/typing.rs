//! Enters values as a person would, with the events that typing fires.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::filling::drop_unasked_rows;
use super::naming::{Route, add_along};
use super::reading::{self, Written};
use super::{Laid, Outline, Unfinished};
use crate::data::{DataId, DataTree, Datum, Role};
use crate::error::{ErrorKind, Result};
use crate::form::{FormId, Mark, Model, converted};
use crate::limits;
use crate::report::{Problem, ProblemKind, Severity};
use crate::runtime::Runtime;
use crate::template::Class;
use crate::value::Value;

pub(crate) fn type_value(model: &mut Model, runtime: &Runtime, id: FormId, value: &Value) {
    let mut text = value.to_string();
    if let Value::Text(_) = value
        && reading::takes_any_text(model, id)
        && let Value::Text(unmasked) = model.typed_value(id, &text)
    {
        text = unmasked.to_string();
    }
    type_written(model, runtime, id, &Written::plain(text.into()));
}

fn type_written(model: &mut Model, runtime: &Runtime, id: FormId, written: &Written) {
    let enter = |model: &mut Model, text: Arc<str>| {
        let value = Value::Text(text);
        let is_off = model[id].class == Class::ExclGroup && model.member_for(id, &value).is_none();
        runtime.enter(model, id, if is_off { &Value::Null } else { &value }, &written.text);
    };
    let unread = match reading::read(model, id, written) {
        Ok(value) => return enter(model, value),
        Err(unread) if !unread.may_be_listed_later => unread,
        Err(_) => {
            // Many lists are stocked only as they are opened.
            enter(model, Arc::clone(&written.text));
            match reading::read(model, id, written) {
                Ok(value) if value != written.text => return enter(model, value),
                Err(unread) if model.choices(id).next().is_some() && model.is_shown(id) && model.is_open(id) => unread,
                _ => return,
            }
        }
    };
    runtime.forgive(id);
    runtime.refuse(id, unread.message(model, id, written));
}

/// A record as a list of things to type. It is read off a rehearsal: a form that was merged with it and never opened.
pub(crate) struct Keystrokes {
    rehearsal: Model,
    laid: Laid,
    values: Vec<(FormId, Written)>,
    /// The caller's values that no field took, and the groups around them.
    unbound: FxHashSet<DataId>,
}

impl Keystrokes {
    pub(crate) fn of(rehearsal: Model, laid: Laid, mut unfinished: Unfinished) -> Keystrokes {
        let values =
            rehearsal.fields().into_iter().filter_map(|id| Some((id, unfinished.given.remove(&id)?))).collect();
        let data = &rehearsal.data;
        let is_taken = |id| rehearsal.bound_to(id).any(|owner| rehearsal[owner].class.is_fillable());
        let is_left =
            |&id: &DataId| data[id].given && data[id].datum != Datum::Null && !data.ancestors(id).take(2).any(is_taken);
        let left = data.descendants(DataTree::DATASETS).into_iter().filter(is_left);
        let unbound = left.flat_map(|id| data.ancestors(id)).collect();
        Keystrokes { rehearsal, laid, values, unbound }
    }

    /// Takes the rows that the record replaces out of the saved data, and puts in what cannot be typed.
    pub(crate) fn prepare(&self, data: &mut DataTree) {
        let record = crate::merge::record_in(data, self.rehearsal.blueprint.root().name());
        data.rename(record, Arc::clone(self.rehearsal.data[self.rehearsal.record].name()));
        for (parent, name) in &self.laid.cleared {
            match parent.filter(|&parent| parent.index() < self.rehearsal.blueprint.data_len) {
                Some(parent) => data.clear_list(parent, name),
                None => data.note_replaced(Arc::clone(name)),
            }
        }
        self.copy_unbound(data, DataTree::DATASETS, DataTree::DATASETS, true);
    }

    /// Opens the form, and types each value in document order. Calculated fields come last, when their inputs are in.
    pub(crate) fn type_into(self, model: &mut Model, runtime: &Runtime, outline: &Outline) -> Result<()> {
        drop_unasked_rows(model, &self.laid.replaced);
        let of_input = self.rehearsal.problems().iter().filter(|problem| problem.kind == ProblemKind::Input);
        of_input.chain(&self.laid.problems).for_each(|problem| model.note(problem.clone()));
        runtime.open(model, true);
        runtime.begin(model);
        let (mut calculated, mut totals) = (Vec::new(), Vec::new());
        for (rehearsed, written) in &self.values {
            match self.counterpart(model, runtime, outline, *rehearsed)? {
                Some(id) if runtime.is_calculated(model, id) => calculated.push((id, *rehearsed, written)),
                Some(id) if !written.text.is_empty() || !is_unset(model, id) => {
                    type_written(model, runtime, id, written)
                }
                _ => {}
            }
        }
        for (id, rehearsed, written) in calculated {
            let value = converted(self.rehearsal.value(rehearsed), model.value_type(id));
            if value.is_null() || value == *model.value(id) || model[id].is(Mark::Removed) {
                continue;
            } else if model.is_open(id) && model.view(id).child(Class::Calculate).written("override") != Some("error") {
                type_written(model, runtime, id, written);
            } else {
                model[id].mark(Mark::Given, true);
                totals.push((id, value));
            }
        }
        runtime.finish(model);
        runtime.compare_totals(model, totals);
        self.copy_unbound(&mut model.data, DataTree::DATASETS, DataTree::DATASETS, false);
        Ok(())
    }

    /// The field that stands where a rehearsed one does. Its row is added if no script has done so.
    fn counterpart(
        &self,
        model: &mut Model,
        runtime: &Runtime,
        outline: &Outline,
        rehearsed: FormId,
    ) -> Result<Option<FormId>> {
        let Some(element) = self.rehearsal[rehearsed].element else { return Ok(None) };
        let mut route: Route = outline.route_to(element);
        for (hop, above) in route.hops.iter_mut().rev().zip(self.rehearsal.ancestors(rehearsed)) {
            hop.index =
                (above == rehearsed || !self.rehearsal[above].is_transparent()).then(|| self.rehearsal.index_of(above));
        }
        let (size, path) = (model.len(), self.rehearsal.path(rehearsed));
        match add_along(model, &[model.root()], &[route], &path) {
            Ok(id) => {
                if model.len() > size {
                    runtime.settle(model);
                }
                return Ok(Some(id));
            }
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            Err(_) if is_unset(&self.rehearsal, rehearsed) => {}
            Err(error) => model.note(Problem::new(path, ProblemKind::Input, Severity::Error, error.message())),
        }
        Ok(None)
    }

    /// What stands in rows is left out `before_merge`, since it would make those rows too early.
    fn copy_unbound(&self, data: &mut DataTree, onto: DataId, from: DataId, before_merge: bool) {
        let (given, mut counts) = (&self.rehearsal.data, FxHashMap::<&str, usize>::default());
        for child in given.children(from) {
            let (node, name) = (&given[child], given[child].name());
            let nth = *counts.entry(name).and_modify(|count| *count += 1).or_default();
            if !self.unbound.contains(&child)
                || before_merge && given.was_replaced(name) && self.rehearsal.is_bound(child)
            {
                continue;
            }
            let known = data.named(onto, name).get(nth).copied();
            let own = known.unwrap_or_else(|| data.add(onto, Arc::clone(name), node.role));
            if node.role != Role::Group
                && node.given
                && (before_merge || known.is_none())
                && !self.rehearsal.is_bound(child)
            {
                data.replace_value(own, node.datum.clone());
            }
            limits::with_stack(|| self.copy_unbound(data, own, child, before_merge));
        }
    }
}

fn is_unset(model: &Model, id: FormId) -> bool {
    model.is_empty(id) || model.is_check_button(id) && !model.is_on(id)
}
