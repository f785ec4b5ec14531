//! Brings the caller's values to their fields once the form is merged, before any script runs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::laying::{Entry, Laid, Placed};
use super::naming::add_along;
use super::quoted;
use super::reading::{self, Written};
use crate::data::DataId;
use crate::error::{ErrorKind, Result};
use crate::form::{FormId, Mark, Model, converted};
use crate::report::{Problem, ProblemKind, Severity};
use crate::runtime::Runtime;
use crate::template::{Class, ElementId};
use crate::value::Value;

/// What is left to do with the caller's values when the form's scripts have run.
#[derive(Default)]
pub(crate) struct Unfinished {
    /// Values for lists that do not have them, and that a script may stock.
    unlisted: Vec<(FormId, Written)>,
    /// Every value with its field, if they are to be typed.
    pub(super) given: FxHashMap<FormId, Written>,
}

impl Unfinished {
    /// Notes values that were put into their fields in some other way.
    pub(crate) fn add(&mut self, model: &mut Model, fields: &[FormId]) {
        for &id in fields {
            model[id].mark(Mark::Given, true);
            self.given.insert(id, Written::plain(model.value(id).to_text().into()));
        }
    }

    /// Turns labels into values, in the lists that the opening scripts stocked.
    pub(crate) fn finish(self, model: &mut Model, runtime: &Runtime) {
        let mut has_changed = false;
        for (id, written) in self.unlisted {
            let is_untouched = !model[id].is(Mark::Removed) && model.value(id).to_text() == *written.text;
            if let Some(value) =
                reading::read(model, id, &written).ok().filter(|value| is_untouched && *value != written.text)
            {
                model.set_value(id, &Value::Text(value));
                has_changed = true;
            }
        }
        if has_changed {
            runtime.finish(model);
        }
    }
}

/// Reads each value for its field, and enters those that were given by name. No event fires.
pub(crate) fn fill_in(model: &mut Model, runtime: &Runtime, laid: &Laid) -> Result<Unfinished> {
    drop_unasked_rows(model, &laid.replaced);
    laid.problems.iter().for_each(|problem| model.note(problem.clone()));
    for (node, problem) in &laid.doubts {
        if model.data.descendants(*node).into_iter().all(|below| !model.is_bound(below)) {
            model.note(problem.clone());
        }
    }
    let keeps_all = model.host().options().as_typed;
    let mut filler =
        Filler { model, runtime, laid, keeps_all, unfinished: Unfinished::default(), said: FxHashSet::default() };
    laid.values.iter().for_each(|placed| filler.placed(placed));
    filler.check_xml_fits();
    filler.entries()?;
    for (node, message) in &laid.conflicts {
        let path = filler.model.bound_to(*node).last().map(|id| filler.model.path(id)).unwrap_or_default();
        filler.report(path, Severity::Error, message.clone());
    }
    if let Some(submitted) = &laid.submitted {
        for (id, text) in submitted.unbound_values(filler.model)? {
            filler.model.set_value(id, &Value::Text(text));
            filler.unfinished.add(filler.model, &[id]);
        }
    }
    Ok(filler.unfinished)
}

/// With no data to go by, a subform starts with its `initial` rows. Where the caller lists the rows, only those count.
pub(super) fn drop_unasked_rows(model: &mut Model, replaced: &FxHashSet<ElementId>) {
    let has_spare_rows =
        |&id: &ElementId| model.blueprint.tree.get(id).occur().initial > model.blueprint.tree.get(id).occur().min;
    if !replaced.iter().any(has_spare_rows) {
        return;
    }
    for manager in model.descendants(model.root()) {
        let node = &model[manager];
        if node.class == Class::InstanceManager
            && !node.is(Mark::Removed)
            && node.element.is_some_and(|id| replaced.contains(&id))
        {
            let holds_data =
                |id: FormId| model[id].data.is_some_and(|data| model.data[data].given || !model.data[data].created);
            let last =
                model.instances(manager).iter().rposition(|&row| model.descendants(row).into_iter().any(holds_data));
            let kept = last.map_or(0, |last| last + 1).max(model.occur(manager).min);
            model.remove_instances(manager, kept..model.count(manager).max(kept));
        }
    }
}

struct Filler<'a> {
    model: &'a mut Model,
    runtime: &'a Runtime,
    laid: &'a Laid,
    keeps_all: bool,
    unfinished: Unfinished,
    /// The names that have been reported, so that one which stands in every row is reported once.
    said: FxHashSet<Arc<str>>,
}

impl Filler<'_> {
    fn report(&mut self, path: String, severity: Severity, message: String) {
        self.model.note(Problem::new(path, ProblemKind::Input, severity, message));
    }

    fn placed(&mut self, placed: &Placed) {
        let Some(id) = self.reader_of(placed) else { return self.check_unbound(placed) };
        let (model, mut written) = (&*self.model, Written::plain(Arc::clone(&placed.text)));
        let is_free_text = reading::takes_any_text(model, id);
        let is_pictured = !written.text.is_empty() && model.clause(id, Class::Bind).is_some();
        // XML, and any text that is not the caller's own, is spelt by the bind picture.
        let is_read = is_pictured && self.laid.is_xml && model.fits_type(id, model.value(id))
            || placed.is_as_saved && (self.laid.is_xml || !is_pictured)
            || is_free_text && !is_pictured
            || self.laid.submitted.is_some();
        if is_read && is_pictured {
            written.text = model.value(id).to_text().into();
        } else if !is_read && let Some(value) = self.read(id, &written) {
            let is_respelt = value != written.text && !(self.laid.is_xml && value.is_empty());
            if is_respelt || is_pictured || self.model.group_of(id).is_some() {
                self.model.set_value(id, &Value::Text(value));
                self.model.store(id);
            }
        }
        if self.keeps_all {
            self.unfinished.given.insert(id, written);
        }
    }

    /// Of the fields that are bound to a node, the one that best says what its text means.
    fn reader_of(&self, placed: &Placed) -> Option<FormId> {
        let model = &*self.model;
        let mut fields = model.bound_to(placed.node).filter(|&id| model[id].class.is_fillable());
        let (first, Some(second)) = (fields.next()?, fields.next()) else {
            return model.bound_to(placed.node).find(|&id| model[id].class.is_fillable());
        };
        [first, second].into_iter().chain(fields).min_by_key(|&id| {
            let is_its_own = model.is_check_button(id) && model.on_value(id).to_text() == *placed.text;
            (!is_its_own, reading::takes_any_text(model, id), !model.is_open(id), id)
        })
    }

    fn read(&mut self, id: FormId, written: &Written) -> Option<Arc<str>> {
        match reading::read(self.model, id, written) {
            Ok(value) => return Some(value),
            Err(unread) if unread.may_be_listed_later => self.unfinished.unlisted.push((id, written.clone())),
            // As in Acrobat, XML that does not fit a field's type simply fails the field's own test.
            Err(unread)
                if self.laid.is_xml && !unread.is_ambiguous() && !self.model.fits_type(id, self.model.value(id)) => {}
            Err(unread) => self.runtime.refuse(id, unread.message(self.model, id, written)),
        }
        None
    }

    fn check_unbound(&mut self, placed: &Placed) {
        let name = Arc::clone(self.model.data[placed.node].name());
        let says_something = !matches!(&*placed.text, "" | "false");
        if placed.is_expected && says_something && !placed.is_as_saved && self.said.insert(Arc::clone(&name)) {
            let message =
                format!("the value {} of {} reaches no field where it stands", quoted(&placed.text), quoted(&name));
            self.report(String::new(), Severity::Warning, message);
        }
    }

    /// XML may hold anything, but XML of which nothing binds is most likely another form's.
    fn check_xml_fits(&mut self) {
        let (model, values) = (&*self.model, &self.laid.values);
        let is_new = |placed: &Placed| !placed.text.is_empty() && !placed.is_as_saved;
        if self.laid.is_xml && values.iter().any(is_new) && values.iter().all(|placed| !model.is_bound(placed.node)) {
            self.report(String::new(), Severity::Warning, "no value in the data fits a field of this form".to_owned());
        }
    }

    fn entries(&mut self) -> Result<()> {
        if self.laid.entries.is_empty() {
            return Ok(());
        }
        let mut by_data: FxHashMap<DataId, (Arc<str>, &Arc<str>)> = FxHashMap::default();
        let mut by_field = FxHashMap::default();
        for Placed { node, text, .. } in &self.laid.values {
            by_data.insert(*node, (Arc::clone(self.model.data[*node].name()), text));
        }
        for entry in &self.laid.entries {
            let Some(id) = self.field_of(entry)? else { continue };
            let own = || (Arc::clone(&entry.name), &entry.written.text);
            let (name, text) = match self.model[id].data {
                Some(data) if !self.model.is_check_button(id) || !self.is_shared(data) => {
                    by_data.entry(data).or_insert_with(own)
                }
                _ => by_field.entry(id).or_insert_with(own),
            };
            if **text == entry.written.text || text.is_empty() {
                *text = &entry.written.text;
                self.enter(id, &entry.written);
            } else if !entry.written.text.is_empty() && !self.holds(id, &entry.written) {
                let names = if *name == entry.name {
                    quoted(name) + " gives"
                } else {
                    format!("{} and {} give", quoted(name), quoted(&entry.name))
                };
                let message =
                    format!("{names} one field two values, {} and {}", quoted(text), quoted(&entry.written.text));
                self.report(self.model.path(id), Severity::Error, message);
            }
        }
        Ok(())
    }

    fn is_shared(&self, data: DataId) -> bool {
        self.model.bound_to(data).nth(1).is_some()
    }

    fn holds(&self, id: FormId, written: &Written) -> bool {
        let value = reading::read(self.model, id, written).map(Value::Text);
        value.is_ok_and(|value| converted(&value, self.model.value_type(id)) == *self.model.value(id))
    }

    fn field_of(&mut self, entry: &Entry) -> Result<Option<FormId>> {
        let is_record = entry.group == self.model.record;
        let scopes = if is_record { vec![self.model.root()] } else { self.model.bound_to(entry.group).collect() };
        match add_along(self.model, &scopes, &entry.routes, &entry.name) {
            Ok(id) => return Ok(Some(id)),
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            Err(_) if entry.written.text.is_empty() || !self.said.insert(Arc::clone(&entry.name)) => {}
            Err(error) => self.report(String::new(), Severity::Error, error.message().to_owned()),
        }
        Ok(None)
    }

    /// A value that cannot be read goes in as it is, as it would from the data, so that it is not lost.
    fn enter(&mut self, id: FormId, written: &Written) {
        match self.read(id, written) {
            Some(value) => self.model.set_value(id, &Value::Text(value)),
            None if crate::value::parse_number(&written.text).is_some() && !reading::has_options(self.model, id) => {}
            None => self.model.set_value(id, &Value::Text(Arc::clone(&written.text))),
        }
        self.model[id].mark(Mark::Given, true);
        if self.keeps_all {
            self.unfinished.given.insert(id, written.clone());
        }
    }
}
