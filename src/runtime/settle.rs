//! Runs the calculations and validations that are due, until none is.

use std::sync::Arc;

use super::graph::{Duty, TaskId};
use super::validation::{Finding, is_true};
use super::{Outcome, Runtime, Script};
use crate::error::ScriptResult;
use crate::form::{Event, FormId, Mark, Model, Source, text_bytes};
use crate::limits::exceeded;
use crate::report::{ProblemKind, Severity};
use crate::template::{Class, Element};
use crate::value::Value;

/// A cycle that converges, as a tax on a total that includes it does, gets this many passes.
const MOST_RUNS: u16 = 100;
/// How many members the message about a cycle names.
const MOST_NAMED: usize = 12;

impl Runtime {
    pub(crate) fn settle(&self, model: &mut Model) {
        if std::mem::replace(&mut self.state.borrow_mut().is_settling, true) {
            return;
        }
        while !self.is_stopped() {
            self.take_in_changes(model);
            let has_worked = self.welcome_instances(model)
                || model.viewer.calculates && self.run_round(model, Duty::Calculate)
                || model.viewer.validates && self.run_round(model, Duty::Validate)
                || self.tell_validation_states(model);
            if !has_worked {
                break;
            }
            if let Err(late) = model.host().check_time() {
                self.stop(model, &late);
            }
        }
        model.journal.is_remerging = false;
        let mut state = self.state.borrow_mut();
        state.graph.settled();
        state.is_settling = false;
    }

    /// `xfa.form.recalculate`. Inside a calculation it does nothing, since all that is due will run anyway.
    pub(super) fn recalculate(&self, model: &mut Model, all: bool) {
        if all && !self.state.borrow().is_settling {
            self.state.borrow_mut().graph.make_all_due();
        }
        self.settle(model);
    }

    fn take_in_changes(&self, model: &mut Model) {
        let changes = model.journal.take_changes();
        if !changes.is_empty() {
            let mut state = self.state.borrow_mut();
            state.graph.changed(&changes, |source| match source {
                Source::Value(id) => {
                    let is_variable = model[id].parent.is_some_and(|parent| model[parent].class == Class::Variables);
                    !is_variable && !model[id].class.is_fillable()
                }
                _ => matches!(source, Source::Properties(_)),
            });
            state.needs_layout = true;
        }
    }

    /// Initializes new instances and enrols their scripts. Says whether there were any.
    pub(super) fn welcome_instances(&self, model: &mut Model) -> bool {
        let (born, shifted) = (std::mem::take(&mut model.journal.born), std::mem::take(&mut model.journal.shifted));
        for &top in &born {
            let containers = in_opening_order(model, top);
            // A form that remerges as it initializes would otherwise never finish.
            model.journal.is_remerging |= top == model.root() && !self.state.borrow().ran.is_empty();
            for &id in &containers {
                for duty in [Duty::Calculate, Duty::Validate].into_iter().filter(|&duty| self.has_duty(model, id, duty))
                {
                    self.state.borrow_mut().graph.enrol(id, duty);
                }
            }
            self.notify_each(model, &containers, "initialize");
            self.notify_each(model, &containers, "indexChange");
        }
        let moved: Vec<_> = shifted.iter().flat_map(|&top| model.scripted(top)).collect();
        self.notify_each(model, &moved, "indexChange");
        !born.is_empty() || !shifted.is_empty()
    }

    fn has_duty(&self, model: &Model, id: FormId, duty: Duty) -> bool {
        model.element(id).is_some_and(|element| {
            self.own_script(model, element, duty).is_some()
                || duty == Duty::Validate && self.rules.validations.contains_key(&element.id)
        })
    }

    /// A container's script. A rule's calculation takes the place of the form's.
    pub(crate) fn own_script(&self, model: &Model, element: Element<'_>, duty: Duty) -> Option<&Script> {
        let of_form = |holder| self.logic.script_in(element.child(holder)?, model.host().options().run_at);
        match duty {
            Duty::Calculate => {
                self.rules.calculations.get(&element.id).map(|rule| &**rule).or_else(|| of_form(Class::Calculate))
            }
            Duty::Validate => of_form(Class::Validate),
        }
    }

    fn run_round(&self, model: &mut Model, duty: Duty) -> bool {
        let round = self.state.borrow_mut().graph.next_round(duty);
        for (done, &task) in round.iter().enumerate() {
            let (is_due, runs) = {
                let graph = &self.state.borrow().graph;
                (graph.is_due(task), graph.runs(task))
            };
            if self.is_stopped() {
                self.state.borrow_mut().graph.postpone(&round[done..]);
                break;
            } else if is_due && (runs < MOST_RUNS || !self.cut_cycle(model, task)) {
                // A limit is among the task's findings, and there is no script above to stop.
                let _ = self.perform(model, task);
                let most = model.host().limits().memory_bytes;
                if self.state.borrow().graph.bytes_of_reads() > most {
                    self.stop(model, &exceeded("memory-bytes", most, "the scripts depend on too many values").into());
                }
            }
        }
        !round.is_empty()
    }

    /// Stops a task that keeps running, with the others of its cycle. Gives false if it may yet settle.
    fn cut_cycle(&self, model: &Model, task: TaskId) -> bool {
        let mut state = self.state.borrow_mut();
        let (runs, (_, duty)) = (state.graph.runs(task), state.graph.subject(task));
        let mut members =
            if duty == Duty::Calculate && runs != u16::MAX { state.graph.cycle_through(task) } else { Vec::new() };
        if members.is_empty() && runs < 2 * MOST_RUNS {
            return false;
        } else if members.is_empty() {
            members.push(task);
        }
        members.iter().for_each(|&member| state.graph.cut(member));
        if runs != u16::MAX {
            let mut paths: Vec<_> =
                members.iter().take(MOST_NAMED).map(|&member| model.path(state.graph.subject(member).0)).collect();
            paths.extend((members.len() > MOST_NAMED).then(|| format!("and {} more", members.len() - MOST_NAMED)));
            let message = format!("these scripts depend on each other and do not settle: {}", paths.join(", "));
            let first = state.graph.subject(members[0]);
            state.findings.entry(first).or_default().push(Finding::new(ProblemKind::Cycle, Severity::Error, message));
        }
        true
    }

    /// `execCalculate` and `execValidate`: runs the scripts in and below a container, due or not.
    pub(super) fn perform_all(&self, model: &mut Model, container: FormId, duty: Duty) -> ScriptResult<()> {
        for id in model.scripted(container) {
            if self.has_duty(model, id, duty) && !self.is_stopped() {
                let task = self.state.borrow_mut().graph.enrol(id, duty);
                if !self.state.borrow().graph.is_running(task) {
                    self.perform(model, task)?;
                }
            }
        }
        Ok(())
    }

    fn perform(&self, model: &mut Model, task: TaskId) -> ScriptResult<()> {
        self.take_in_changes(model);
        let (id, duty) = self.state.borrow().graph.subject(task);
        self.state.borrow_mut().graph.start(task);
        let outer_reads = model.journal.start(true);
        let name = if duty == Duty::Calculate { "calculate" } else { "validate" };
        let outer_event =
            std::mem::replace(&mut model.event, Event { name: name.into(), target: Some(id), ..Event::default() });
        let (blueprint, mut findings) = (Arc::clone(&model.blueprint), Vec::new());
        let result = match (model[id].element.map(|element| blueprint.tree.get(element)), model.inactive_around(id)) {
            (_, Some(inactive)) => {
                model.journal.read(Source::Properties(inactive));
                Ok(())
            }
            (Some(element), None) if !model[id].is(Mark::Removed) => match duty {
                Duty::Calculate => self.calculate(model, id, element, &mut findings),
                Duty::Validate => self.validate(model, id, element, &mut findings),
            },
            _ => Ok(()),
        };
        model.event = outer_event;
        self.take_in_changes(model);
        let mut reads = model.journal.finish(outer_reads);
        reads.retain(|&source| duty == Duty::Validate || source != Source::Value(id));
        let mut state = self.state.borrow_mut();
        state.graph.finish(reads);
        if !findings.is_empty() {
            state.findings.insert((id, duty), findings);
        } else if !state.findings.is_empty() {
            state.findings.remove(&(id, duty));
        }
        result
    }

    fn calculate(
        &self,
        model: &mut Model,
        id: FormId,
        element: Element<'_>,
        findings: &mut Vec<Finding>,
    ) -> ScriptResult<()> {
        let Some(script) = self.own_script(model, element, Duty::Calculate) else { return Ok(()) };
        if model[id].is(Mark::Overridden) && script.element.is_some() && may_be_overridden(model, id) {
            return Ok(());
        }
        let mut outcome = self.run(model, script, id);
        if let Ok(Some(value)) = &outcome.result
            && let Err(full) = model.admit_text(text_bytes(value))
        {
            outcome.result = Err(full.into());
        }
        findings
            .extend(outcome.faults().map(|fault| Finding::of_fault(script.role("calculate"), fault, Severity::Error)));
        match &outcome.result {
            // A script that ends in `other.access = "open"` yields a word, which a numeric field cannot take.
            Ok(Some(Value::Text(word)))
                if !script.is_formula() && is_no_number(word) && model.value_type(id).is_numeric() => {}
            Ok(Some(value)) if model[id].class.is_fillable() => model.set_value(id, value),
            // A spreadsheet error is the formula's value, and no field can hold it.
            Err(_) if script.is_formula() && model[id].class.is_fillable() => model.set_value(id, &Value::Null),
            _ => {}
        }
        outcome.limit()
    }

    fn validate(
        &self,
        model: &mut Model,
        id: FormId,
        element: Element<'_>,
        findings: &mut Vec<Finding>,
    ) -> ScriptResult<()> {
        model.journal.read(Source::Value(id));
        let fails = |outcome: &Outcome| matches!(&outcome.result, Ok(Some(value)) if !is_true(value));
        if let Some(script) = self.own_script(model, element, Duty::Validate) {
            let outcome = self.run(model, script, id);
            let is_empty = model[id].class.is_fillable() && model.is_empty(id);
            let severity = if is_empty { Severity::Warning } else { Severity::Error };
            findings.extend(outcome.faults().map(|fault| Finding::of_fault("validate script", fault, severity)));
            findings.extend((fails(&outcome) && !is_empty).then(Finding::of_script_test));
            outcome.limit()?;
        }
        for rule in self.rules.validations.get(&element.id).into_iter().flatten() {
            let outcome = self.run(model, &rule.script, id);
            findings.extend(outcome.faults().map(|fault| Finding::of_fault("validate rule", fault, Severity::Error)));
            if fails(&outcome) {
                let message = rule
                    .message
                    .clone()
                    .unwrap_or_else(|| format!("{} fails the rule {}", model.label(id), rule.script.source));
                findings.push(Finding::new(ProblemKind::Rule, rule.severity, message));
            }
            outcome.limit()?;
        }
        Ok(())
    }
}

impl Script {
    fn role(&self, duty: &str) -> String {
        format!("{duty} {}", if self.element.is_some() { "script" } else { "rule" })
    }

    fn is_formula(&self) -> bool {
        matches!(self.language, Ok(crate::Language::OpenFormula | crate::Language::Excel))
    }
}

fn is_no_number(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(|character: char| character.is_ascii_digit())
}

/// Whether what a person types takes the place of the field's calculation from then on.
pub(super) fn may_be_overridden(model: &Model, id: FormId) -> bool {
    matches!(model.view(id).child(Class::Calculate).written("override"), Some("warning" | "ignore" | "disabled"))
}

/// Children before their parent, and master pages after the body, as they are laid out later.
pub(super) fn in_opening_order(model: &Model, top: FormId) -> Vec<FormId> {
    let sets = model.children(top).iter().filter(|&&child| model[child].class == Class::PageSet);
    let masters: Vec<_> = sets.flat_map(|&set| model.scripted(set)).collect();
    let mut all = model.scripted(top);
    if let Some(start) = masters.first().and_then(|first| all.iter().position(|id| id == first)) {
        let in_first_set = all[start..].iter().zip(&masters).take_while(|(own, master)| own == master).count();
        all[start..].rotate_left(in_first_set);
    }
    all
}
