//! The null, type, picture and script tests, and the report.

use std::fmt::Display;

use super::{Duty, Runtime};
use crate::error::{Fault, ScriptError};
use crate::form::{FormId, Mark, Model, text_bytes};
use crate::limits::exceeded;
use crate::report::{FieldValue, Problem, ProblemKind, Report, Severity};
use crate::template::{Class, ValueType};
use crate::value::Value;

/// A problem that has no path yet.
#[derive(Debug, Clone)]
pub(super) struct Finding {
    kind: ProblemKind,
    severity: Severity,
    pub(super) message: String,
    /// The form's own script test, whose level and message a script may yet change.
    is_script_test: bool,
}

impl Finding {
    pub(super) fn new(kind: ProblemKind, severity: Severity, message: String) -> Finding {
        Finding { kind, severity, message, is_script_test: false }
    }

    pub(super) fn of_script_test() -> Finding {
        Finding { is_script_test: true, ..Finding::new(ProblemKind::Rule, Severity::Error, String::new()) }
    }

    pub(super) fn of_fault(script: impl Display, fault: &ScriptError, severity: Severity) -> Finding {
        let kind = if fault.kind() == Fault::Unsupported { ProblemKind::Unsupported } else { ProblemKind::Script };
        let place = fault.position().map(|at| format!(", {at}")).unwrap_or_default();
        Finding::new(kind, severity, format!("{script}{place}: {}", fault.message()))
    }

    pub(super) fn at(self, path: String) -> Problem {
        Problem::new(path, self.kind, self.severity, self.message)
    }
}

/// The bytes of text in a report. It repeats for every row what the template says once.
struct Room {
    used: usize,
    most: usize,
}

impl Room {
    fn of(model: &Model) -> Room {
        Room { used: 0, most: model.host().limits().memory_bytes }
    }

    fn is_spent(&self) -> bool {
        self.used > self.most
    }
}

/// Whether a script's result passes a test.
pub(super) fn is_true(value: &Value) -> bool {
    value.to_number().map_or_else(|| !value.to_text().is_empty(), |number| number != 0.0 && !number.is_nan())
}

/// A failed test at the form's level for it and with the form's message, unless the test is switched off.
fn failed(model: &Model, id: FormId, test: &str, kind: ProblemKind, fault: impl Display) -> Option<Finding> {
    let view = model.view(id);
    let severity = match view.child(Class::Validate).attribute(test) {
        "disabled" => return None,
        "warning" => Severity::Warning,
        _ => Severity::Error,
    };
    let message =
        view.message(test).map_or_else(|| format!("{} {fault}", model.label(id)), |own| own.trim().to_owned());
    Some(Finding::new(kind, severity, message))
}

fn test_value(model: &Model, id: FormId) -> Option<Finding> {
    let value = model.value(id);
    if model.is_empty(id) {
        return failed(model, id, "nullTest", ProblemKind::Required, "is required")
            .filter(|_| model.group_of(id).is_none());
    }
    if !model.fits_type(id, value) {
        let expected = match model.value_type(id) {
            ValueType::Integer => "a whole number",
            ValueType::Boolean => "0 or 1",
            ValueType::Date => "a date",
            ValueType::Time => "a time",
            ValueType::DateTime => "a date and time",
            _ => "a number",
        };
        let ours = || format!("{} must be {expected}, and is `{value}`", model.label(id));
        let message = model.view(id).message("formatTest").map_or_else(ours, |own| own.trim().to_owned());
        return Some(Finding::new(ProblemKind::Format, Severity::Error, message));
    }
    let clause = model.clause(id, Class::Validate)?;
    let picture = match model.blueprint.picture(clause) {
        Ok(picture) => picture,
        Err(error) => {
            let message = format!("the validation picture `{clause}` cannot be read: {error}");
            return Some(Finding::new(ProblemKind::Document, Severity::Warning, message));
        }
    };
    // Whether Acrobat formats the value or parses it is not documented, so either will do.
    let fits = model.with_context(id, |context| {
        picture.format(value, context).is_some() || picture.parse(&value.to_text(), context).is_some()
    });
    if fits {
        None
    } else {
        failed(model, id, "formatTest", ProblemKind::Format, format_args!("must fit the picture {clause}"))
    }
}

impl Runtime {
    /// The tests that one container fails, in the order in which they are made.
    pub(super) fn failed_tests(&self, model: &Model, id: FormId) -> Vec<Finding> {
        let mut findings = Vec::new();
        if model.inactive_around(id).is_some() {
            return findings;
        }
        findings.extend(model[id].class.is_fillable().then(|| test_value(model, id)).flatten());
        let is_unusable = findings.iter().any(|finding: &Finding| finding.severity == Severity::Error);
        for finding in self.state.borrow().findings.get(&(id, Duty::Validate)).into_iter().flatten() {
            match finding {
                Finding { is_script_test: true, .. } if is_unusable => {}
                Finding { is_script_test: true, .. } => {
                    findings.extend(failed(model, id, "scriptTest", ProblemKind::Rule, "is not valid"))
                }
                Finding { kind: ProblemKind::Rule, .. } => findings.push(finding.clone()),
                _ => {}
            }
        }
        findings
    }

    /// `execValidate`: whether nothing in or below a container fails at the level of an error.
    pub(super) fn passes(&self, model: &Model, container: FormId) -> bool {
        let mut failures = model.scripted(container).into_iter().flat_map(|id| self.failed_tests(model, id));
        failures.all(|finding| finding.severity == Severity::Warning)
    }

    /// The values that the data holds for calculated fields.
    pub(super) fn loaded_totals(&self, model: &Model) -> Vec<(FormId, Value)> {
        let has_input = self.state.borrow().has_input;
        let is_loaded = |id: FormId| {
            model[id].is(Mark::Given) || !has_input && model[id].data.is_some_and(|data| !model.data[data].created)
        };
        let totals = model
            .fields()
            .into_iter()
            .filter(|&id| !model.value(id).is_null() && is_loaded(id) && self.is_calculated(model, id));
        totals.map(|id| (id, model.value(id).clone())).collect()
    }

    pub(crate) fn compare_totals(&self, model: &Model, loaded: Vec<(FormId, Value)>) {
        for (id, was) in loaded {
            let now = model.value(id);
            let is_same = match (crate::form::converted(&was, model.value_type(id)).to_number(), now.to_number()) {
                (Some(was), Some(now)) => (was - now).abs() <= 1e-8 + 1e-12 * now.abs(),
                _ => was.to_text().trim().replace('\r', "\n") == now.to_text().trim().replace('\r', "\n"),
            };
            if !is_same {
                let now = if now.is_null() { "empty".to_owned() } else { now.to_string() };
                let message = format!("{} was {was} in the data, and is {now} when calculated", model.label(id));
                let finding = Finding::new(ProblemKind::Recalculated, Severity::Warning, message);
                self.state.borrow_mut().recalculated.insert(id, (finding, model[id].is(Mark::Given)));
            }
        }
    }

    fn findings_of(&self, model: &Model, id: FormId) -> Vec<Finding> {
        let state = self.state.borrow();
        let refusal =
            state.refusals.get(&id).map(|message| Finding::new(ProblemKind::Input, Severity::Error, message.clone()));
        let stale = state
            .recalculated
            .get(&id)
            .filter(|(_, is_given)| *is_given || !state.has_input)
            .map(|(finding, _)| finding.clone());
        let of_scripts =
            [Duty::Calculate, Duty::Validate].into_iter().filter_map(|duty| state.findings.get(&(id, duty))).flatten();
        let faults = of_scripts.filter(|finding| finding.kind != ProblemKind::Rule).cloned();
        refusal.into_iter().chain(stale).chain(faults).chain(self.failed_tests(model, id)).collect()
    }

    /// What is wrong with the form, in document order, and then what went wrong in loading it and in its events.
    pub(crate) fn problems(&self, model: &Model) -> Vec<Problem> {
        self.problems_within(model, &mut Room::of(model))
    }

    fn problems_within(&self, model: &Model, room: &mut Room) -> Vec<Problem> {
        let mut problems = Vec::new();
        for id in model.descendants(model.root()) {
            if !room.is_spent() && (model[id].class.is_fillable() || model[id].class == Class::Subform) {
                for problem in self.findings_of(model, id).into_iter().map(|finding| finding.at(model.path(id))) {
                    room.used += problem.path.len() + problem.message.len();
                    problems.push(problem);
                }
            }
        }
        if room.is_spent() || !model.can_be_listed() {
            let refusal = exceeded("memory-bytes", room.most, "the report is cut short");
            problems.push(Problem::new("", ProblemKind::Document, Severity::Error, refusal.message()));
        }
        problems.extend(model.blueprint.warnings.iter().map(|warning| Problem::document("", warning)));
        problems.extend_from_slice(model.problems());
        for problem in problems.iter_mut().filter(|problem| model.host().options().deny.contains(&problem.kind)) {
            problem.severity = Severity::Error;
        }
        problems
    }

    pub(crate) fn report(&self, model: &Model) -> Report {
        let mut room = Room::of(model);
        let has_room = |field: &FieldValue| {
            room.used += field.path.len() + text_bytes(&field.value).max(field.display.len());
            !room.is_spent()
        };
        let fields = model.field_values().take_while(has_room).collect();
        let problems = self.problems_within(model, &mut room);
        let valid = problems.iter().all(|problem| problem.severity == Severity::Warning);
        Report { valid, fields, problems, messages: model.host().messages() }
    }
}

impl Model {
    pub(crate) fn field_values(&self) -> impl Iterator<Item = FieldValue> {
        self.map_fields(|id, path| FieldValue {
            path: path.to_owned(),
            value: self.reported_value(id),
            display: self.display(id),
        })
    }
}
