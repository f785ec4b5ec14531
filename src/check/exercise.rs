//! Works every field and button once, and notes the scripts that fail.
//!
//! Progress is kept by template element, not by node, so rows that come and go, a reset and a remerge lose none of it.

use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Findings;
use super::samples;
use crate::api::{Data, Form, Template};
use crate::error::{Fault, Result, ScriptError};
use crate::form::{FormId, Job, Mark, Model};
use crate::options::Options;
use crate::report::{Problem, ProblemKind, Severity};
use crate::runtime::Runtime;
use crate::template::{Class, Element, ElementId};
use crate::value::Value;

/// The whole exercise may take this many times the limit on one call.
const TIME_FACTOR: u32 = 4;
/// How often a subform is brought back after the form's own scripts have removed its last instance.
const MOST_REVIVALS: usize = 3;
/// A button whose script says one of these is pressed last, since it takes away what others work on.
const DESTRUCTIVE: [&str; 4] = ["removeInstance", "setInstances", "resetData", "remerge"];
const POINTER_EVENTS: [&str; 5] = ["mouseEnter", "mouseDown", "mouseUp", "click", "mouseExit"];
const SIGNING_EVENTS: [&str; 2] = ["preSign", "postSign"];
/// Submitting comes late, since forms drop their empty parts for it and never put them back.
const CLOSING_EVENTS: [&str; 7] =
    ["prePrint", "postPrint", "preSave", "postSave", "preSubmit", "postSubmit", "docClose"];

/// The order of work. Each stage waits until the earlier have nothing left, since any step may reveal more.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Field,
    Button,
    LockedField,
    LockedButton,
    Destructive,
}

struct Exercise<'a, 'b> {
    form: Form,
    findings: &'a mut Findings<'b>,
    done: FxHashSet<ElementId>,
    revivals: FxHashMap<ElementId, usize>,
    /// The message of every fault that a script has raised.
    raised: FxHashSet<String>,
}

/// Gives the scripts that ran.
pub(super) fn run(
    template: &Template,
    data: Data,
    options: &Options,
    findings: &mut Findings<'_>,
) -> Result<FxHashSet<ElementId>> {
    let form = template.fill_after(data, options, Runtime::watch)?;
    let (done, revivals, raised) = Default::default();
    let mut exercise = Exercise { form, findings, done, revivals, raised };
    exercise.note_failures();
    exercise.work_through(options);
    for event in CLOSING_EVENTS {
        exercise.form.runtime.fire(&mut exercise.form.model, event);
        exercise.note_failures();
    }
    exercise.note_other_problems();
    Ok(exercise.form.runtime.scripts_run())
}

impl Exercise<'_, '_> {
    fn work_through(&mut self, options: &Options) {
        let (start, most) = (Instant::now(), options.limits.time.saturating_mul(TIME_FACTOR));
        while let Some(batch) = self.next_batch() {
            self.note_other_problems();
            for (id, element) in batch {
                if start.elapsed() > most {
                    let message =
                        format!("not every field was tried in {most:?}, {TIME_FACTOR} times the limit `time`");
                    return self.findings.add_problem(Problem::new("", ProblemKind::Script, Severity::Error, message));
                }
                if !self.form.model[id].is(Mark::Removed) && self.done.insert(element) {
                    self.form.runtime.begin(&self.form.model);
                    self.work(id);
                    self.note_failures();
                }
            }
            self.form.runtime.begin(&self.form.model);
            self.form.runtime.finish(&mut self.form.model);
            self.note_failures();
        }
    }

    /// The untried fields of the earliest stage that has any, or none after adding rows. `None` at the end.
    fn next_batch(&mut self) -> Option<Vec<(FormId, ElementId)>> {
        let model = &self.form.model;
        let untried = model.fields().into_iter().filter(|&id| model[id].class == Class::Field).filter_map(|id| {
            let field = model.element(id).filter(|field| !self.done.contains(&field.id))?;
            Some((stage(field, model.is_shown(id) && model.is_open(id)), id, field.id))
        });
        let untried: Vec<_> = untried.collect();
        let first = untried.iter().map(|(stage, ..)| *stage).min();
        if first.is_none_or(|stage| stage > Stage::Button) && self.revive_subforms() {
            return Some(Vec::new());
        }
        let first = first?;
        Some(untried.into_iter().filter(|(stage, ..)| *stage == first).map(|(_, id, element)| (id, element)).collect())
    }

    /// Gives an instance to each subform that has none and holds an untried field. Says whether there was one.
    fn revive_subforms(&mut self) -> bool {
        let (model, mut has_revived) = (&mut self.form.model, false);
        self.form.runtime.begin(model);
        for manager in model.descendants(model.root()) {
            let is_empty = model[manager].class == Class::InstanceManager && model.count(manager) == 0;
            let Some(subform) = model.element(manager).filter(|_| is_empty) else { continue };
            let is_untried = |field: Element<'_>| field.class() == Class::Field && !self.done.contains(&field.id);
            let revivals = self.revivals.entry(subform.id).or_default();
            if *revivals < MOST_REVIVALS && subform.descendants().any(is_untried) {
                *revivals += 1;
                has_revived |= model.insert_instance(manager, 0, false).is_ok();
            }
        }
        has_revived
    }

    fn work(&mut self, id: FormId) {
        let Form { model, runtime, .. } = &mut self.form;
        let Some((widget, has_events)) = model.element(id).map(|field| (field.widget(), field.has_child(Class::Event)))
        else {
            return;
        };
        let is_button = matches!(widget, Class::Button | Class::ImageEdit | Class::Signature | Class::Barcode);
        // A field that nobody can reach and that holds a value is the form's own storage, which only it may write.
        let is_reachable = model.is_shown(id) && model.is_open(id);
        let is_storage = !(is_reachable || has_events || model.value(id).is_null());
        if !is_button && (is_storage || runtime.is_calculated(model, id) && !model.is_open(id)) {
            return;
        }
        if has_events {
            unlock(model, id);
        }
        if is_button {
            runtime.click(model, id);
            notify(model, id, if widget == Class::Signature { &SIGNING_EVENTS } else { &[] });
        } else if widget == Class::CheckButton {
            // A box is switched both ways and left on, since a tick more often opens a section than closes one.
            let clicks = if model.group_of(id).is_some() { 1 } else { 3 - usize::from(model.is_on(id)) };
            (0..clicks).for_each(|_| runtime.click(model, id));
        } else if widget == Class::ChoiceList {
            self.choose(id);
        } else {
            for value in samples::fitting(model, id) {
                runtime.enter(model, id, &value, &value.to_text());
                if !model.value(id).is_null() {
                    break;
                }
            }
            notify(model, id, &POINTER_EVENTS);
        }
    }

    /// Picks the last item and then the first, after the events that often stock the list.
    fn choose(&mut self, id: FormId) {
        let Form { model, runtime, .. } = &mut self.form;
        notify(model, id, &["enter", "preOpen"]);
        let values = || model.choices(id).map(|choice| choice.value).filter(|value| !value.trim().is_empty());
        let mut picks: Vec<_> = values().last().into_iter().chain(values().next()).map(Value::from).collect();
        picks.dedup();
        picks.iter().for_each(|value| runtime.enter(model, id, value, &value.to_text()));
        notify(model, id, &POINTER_EVENTS);
    }

    /// A calculation that ran too early and then ran well has not failed.
    fn note_failures(&mut self) {
        let tree = &self.form.model.blueprint.tree;
        let mut failures = Vec::<(ElementId, ScriptError)>::new();
        let mut later = FxHashSet::default();
        for (this, script, faults) in self.form.runtime.take_watched().into_iter().rev() {
            let stands = later.insert((this, script)) || is_event(tree.get(script));
            self.raised.extend(faults.iter().map(|fault| fault.message().to_owned()));
            let lasting = faults.into_iter().filter(|fault| stands || fault.kind() == Fault::Unsupported);
            failures.extend(lasting.map(|fault| (script, fault)));
        }
        for (script, fault) in failures.iter().rev() {
            let severity = if is_event(tree.get(*script)) { Severity::Warning } else { Severity::Error };
            if fault.kind() == Fault::Unsupported || !self.findings.covers(*script, fault) {
                self.findings.add_fault(tree.get(*script), severity, fault);
            }
        }
    }

    /// Cycles, and what went wrong outside the form's own scripts.
    fn note_other_problems(&mut self) {
        for problem in self.form.problems() {
            let is_fault = matches!(problem.kind, ProblemKind::Script | ProblemKind::Unsupported | ProblemKind::Cycle);
            let is_known = |(_, cause): (&str, &str)| !problem.path.is_empty() && self.raised.contains(cause);
            if is_fault && !problem.message.split_once(": ").is_some_and(is_known) {
                self.findings.add_problem(problem);
            }
        }
    }
}

/// Shows and opens a field, as some script would that made-up values did not set off.
fn unlock(model: &mut Model, id: FormId) {
    for above in model.ancestors(id).collect::<Vec<_>>() {
        for (attribute, unlocked) in [("presence", "visible"), ("access", "open")] {
            if model.view(above).written(attribute).is_some() {
                model.set_attribute(above, attribute, unlocked);
            }
        }
    }
}

fn notify(model: &mut Model, id: FormId, activities: &[&str]) {
    // A limit is among the script's failures.
    activities.iter().for_each(|activity| drop(model.execute(id, Job::Event(activity))));
}

fn is_event(script: Element<'_>) -> bool {
    script.parent().is_some_and(|holder| holder.class() == Class::Event)
}

fn stage(field: Element<'_>, is_reachable: bool) -> Stage {
    let is_destructive = |script: Element<'_>| DESTRUCTIVE.iter().any(|method| script.text().contains(method));
    match (field.widget() == Class::Button, is_reachable) {
        (true, _) if field.descendants().filter(|below| below.class() == Class::Script).any(is_destructive) => {
            Stage::Destructive
        }
        (true, true) => Stage::Button,
        (true, false) => Stage::LockedButton,
        (false, true) => Stage::Field,
        (false, false) => Stage::LockedField,
    }
}
