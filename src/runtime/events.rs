//! Fires events: to one container and those that listen to it, or across the form.

use std::sync::Arc;

use super::Runtime;
use super::settle::in_opening_order;
use super::validation::Finding;
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Event, FormId, Item, Mark, Model, Node};
use crate::report::Severity;
use crate::template::{Class, Element};

/// The model that a form-wide event comes from. Only `ready` comes from more than one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Any,
    Form,
    Layout,
}

/// Whether an event listens to another container, and not to its own or to a model.
pub(super) fn is_remote(event: Element<'_>) -> bool {
    let source = event.attribute("ref").trim();
    let model = source.strip_prefix('$').or_else(|| source.strip_prefix("xfa."));
    !matches!(source, "" | "$" | "this")
        && !matches!(model, Some("form" | "host" | "layout"))
        && !source.contains("connectionSet")
}

fn events_of<'t>(element: Element<'t>, activity: &str) -> impl Iterator<Item = Element<'t>> {
    element.children_of(Class::Event).filter(move |event| event.attribute("activity") == activity)
}

impl Runtime {
    /// `execInitialize`.
    pub(super) fn initialize(&self, model: &mut Model, container: FormId) -> ScriptResult<()> {
        model.scripted(container).into_iter().try_for_each(|id| self.notify(model, id, "initialize"))
    }

    pub(super) fn notify_each(&self, model: &mut Model, containers: &[FormId], activity: &str) {
        if self.logic.has_activity(activity) {
            // A limit has been reported where it was met, and there is no script above to stop.
            containers.iter().for_each(|&id| drop(self.notify(model, id, activity)));
        }
    }

    /// Fires an event that carries no typing.
    pub(super) fn notify(&self, model: &mut Model, target: FormId, activity: &str) -> ScriptResult<()> {
        let listeners = self.listeners(model, target, activity);
        // Forms call `execInitialize` from inside `initialize`, and Acrobat does not start it again.
        let is_initialize = activity == "initialize";
        if listeners.is_empty() || is_initialize && self.state.borrow().initializing.contains(&target) {
            return Ok(());
        }
        self.state.borrow_mut().initializing.extend(is_initialize.then_some(target));
        // An event that a script starts still sees what is being typed.
        let event = Event {
            name: activity.to_owned().into(),
            target: Some(target),
            is_cancelled: false,
            ..model.event.clone()
        };
        let outer = std::mem::replace(&mut model.event, event);
        let result = self.run_events(model, &listeners);
        model.event = outer;
        if is_initialize {
            self.state.borrow_mut().initializing.pop();
        }
        result
    }

    /// The `event` elements that hear an activity of `target`, each with its container.
    pub(super) fn listeners(
        &self,
        model: &mut Model,
        target: FormId,
        activity: &str,
    ) -> Vec<(FormId, crate::template::ElementId)> {
        let mut found = Vec::new();
        if !self.logic.has_activity(activity) {
            return found;
        }
        for id in model.ancestors(target) {
            let events = model.element(id).into_iter().flat_map(|element| events_of(element, activity));
            let hears = |event: &Element<'_>| {
                !is_remote(*event) && (id == target || event.attribute("listen") == "refAndDescendents")
            };
            found.extend(events.filter(hears).map(|event| (id, event.id)));
        }
        let blueprint = Arc::clone(&model.blueprint);
        let remote = self.logic.remote_events.iter().map(|&event| blueprint.tree.get(event));
        for event in remote.filter(|event| event.attribute("activity") == activity) {
            let reach = if event.attribute("listen") == "refAndDescendents" { usize::MAX } else { 1 };
            for holder in model.scripted(FormId::FORM) {
                if model[holder].element == event.parent().map(|parent| parent.id) {
                    let sources = model.resolve(Node::Form(holder), event.attribute("ref")).unwrap_or_default();
                    let is_heard = model.ancestors(target).take(reach).any(|id| sources.contains(&Item::from(id)));
                    found.extend(is_heard.then_some((holder, event.id)));
                }
            }
        }
        found
    }

    pub(super) fn broadcast(&self, model: &mut Model, activity: &str, origin: Origin) {
        if !self.logic.has_activity(activity) {
            return;
        }
        let is_from_origin = |event: &Element<'_>| match origin {
            Origin::Any => true,
            _ => event.attribute("ref").ends_with("layout") == (origin == Origin::Layout),
        };
        let outer = std::mem::take(&mut model.event);
        for id in in_opening_order(model, model.root()) {
            let events = model.element(id).into_iter().flat_map(|element| events_of(element, activity));
            let listeners: Vec<_> = events.filter(is_from_origin).map(|event| (id, event.id)).collect();
            if !listeners.is_empty() {
                model.event = Event { name: activity.to_owned().into(), target: Some(id), ..Event::default() };
                // A limit has been reported where it was met.
                let _ = self.run_events(model, &listeners);
            }
        }
        model.event = outer;
    }

    pub(super) fn run_events(
        &self,
        model: &mut Model,
        listeners: &[(FormId, crate::template::ElementId)],
    ) -> ScriptResult<()> {
        let blueprint = Arc::clone(&model.blueprint);
        // What an event reads is no dependency of a calculation that started it.
        let outer_reads = model.journal.start(false);
        let result = listeners.iter().try_for_each(|&(id, event)| self.run_event(model, id, blueprint.tree.get(event)));
        model.journal.finish(outer_reads);
        result
    }

    fn run_event(&self, model: &mut Model, id: FormId, event: Element<'_>) -> ScriptResult<()> {
        if self.is_stopped() || model[id].is(Mark::Removed) || model.inactive_around(id).is_some() {
            return Ok(());
        }
        let report = |model: &mut Model, fault: &ScriptError| {
            let finding =
                Finding::of_fault(format!("{} script", event.attribute("activity")), fault, Severity::Warning);
            model.note(finding.at(model.path(id)));
        };
        match event.one_of().map(|action| (action.class(), action)) {
            Some((Class::Submit, submit)) => {
                self.as_script(model, Node::Form(id), |model| {
                    self.broadcast(model, "preSubmit", Origin::Any);
                    Ok(())
                })?;
                model.host().say(format!("(the form was not submitted to {})", submit.attribute("target")));
            }
            Some((Class::Execute, _)) => {
                report(model, &ScriptError::unsupported("executing a data connection is not supported"))
            }
            Some((Class::SignData, _)) => report(model, &ScriptError::unsupported("signing data is not supported")),
            _ => {}
        }
        let Some(script) = self.logic.script_in(event, model.host().options().run_at) else { return Ok(()) };
        let outcome = self.run(model, script, id);
        outcome.faults().for_each(|fault| report(model, fault));
        outcome.limit()
    }

    /// Fires `validationState` for each container whose verdict is new. Says whether there was one.
    pub(super) fn tell_validation_states(&self, model: &mut Model) -> bool {
        if !self.logic.has_activity("validationState") {
            return false;
        }
        let mut changed = model.scripted(model.root());
        changed.retain(|&id| {
            let failure = crate::form::Scripting::failure(self, model, id);
            self.state.borrow_mut().told.insert(id, failure.clone()) != Some(failure)
        });
        self.notify_each(model, &changed, "validationState");
        !changed.is_empty()
    }
}
