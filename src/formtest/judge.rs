//! Compares a form with what a case expects of it.

use std::ops::Range;

use icu::normalizer::ComposingNormalizerBorrowed;
use toml::Spanned;

use super::case::{Expectation, ExpectedProblem, Pair};
use super::run::Play;
use crate::explain::{name_of, quoted};
use crate::form::{FormId, Model, Node};
use crate::options::Language;
use crate::picture::canonical;
use crate::report::{Problem, ProblemKind, Severity};
use crate::template::ValueType;
use crate::value::Value;

/// Numbers this near, for their size, differ only by binary rounding.
const TOLERANCE: f64 = 1e-12;
/// A broken script in a long table fails in every row.
const MOST_PROBLEMS: usize = 20;

/// These fail a case that lists no problems, since they mean that the form did not do what was asked of it.
fn is_mishap(problem: &Problem) -> bool {
    matches!(problem.kind, ProblemKind::Script | ProblemKind::Unsupported | ProblemKind::Cycle | ProblemKind::Input)
}

impl Play<'_> {
    pub(super) fn judge(&mut self, expected: &Expectation) {
        self.explained.clear();
        expected.values.iter().for_each(|pair| self.judge_field(pair, "is", value_instead_of));
        expected.display.iter().for_each(|pair| self.judge_field(pair, "shows", display_instead_of));
        let problems = self.form.problems();
        match &expected.problems {
            Some(listed) => self.judge_problems(listed, problems.clone()),
            None => {
                let mishaps: Vec<_> = problems.iter().filter(|problem| is_mishap(problem)).cloned().collect();
                self.fail_for(self.case.name.span(), &mishaps);
            }
        }
        if let Some(valid) = &expected.valid {
            self.judge_validity(valid, &problems);
        }
        let messages = self.form.model.host().messages();
        let new = &messages[self.messages_seen.min(messages.len())..];
        if let Some(wanted) = &expected.messages
            && !wanted.get_ref().iter().map(|text| flowed(text)).eq(new.iter().map(|text| flowed(text)))
        {
            let (wanted, span) = (serde_json::json!(wanted.get_ref()), wanted.span());
            self.fail(span, &format!("the messages are {}; expected {wanted}", serde_json::json!(new)), None);
        }
        self.messages_seen = messages.len();
        expected.holds.iter().for_each(|condition| self.judge_condition(condition));
    }

    fn judge_field(&mut self, (name, wanted): &Pair, verb: &str, instead: fn(&Model, FormId, &Value) -> Option<Value>) {
        let model = &self.form.model;
        match self.form.find(name.get_ref()) {
            Ok(id) if !model[id].class.is_fillable() => {
                self.fail(name.span(), &format!("{} has no value", model.describe(Node::Form(id))), None);
            }
            Ok(id) => {
                if let Some(actual) = instead(model, id, wanted) {
                    let message =
                        format!("{} {verb} {}; expected {}", name_of(model, id), quoted(&actual), quoted(wanted));
                    self.fail(name.span(), &message, Some(id));
                }
            }
            Err(error) => self.fail(name.span(), error.message(), None),
        }
    }

    /// Each expected problem takes one of the form's, the most exact first, and none may be left on either side.
    fn judge_problems(&mut self, listed: &Spanned<Vec<Spanned<ExpectedProblem>>>, mut problems: Vec<Problem>) {
        let mut wanted: Vec<_> = listed.get_ref().iter().collect();
        wanted.sort_by_key(|wanted| std::cmp::Reverse(wanted.get_ref().exactness()));
        for (span, wanted) in wanted.into_iter().map(|wanted| (wanted.span(), wanted.get_ref())) {
            match wanted.field.as_deref().map(|name| self.form.find(name)).transpose() {
                Ok(id) => {
                    let path = id.map(|id| self.form.model.path(id));
                    match problems.iter().position(|problem| wanted.fits(problem, path.as_deref())) {
                        Some(found) => _ = problems.remove(found),
                        None => self.fail(span, &format!("expected {}; there is none", wanted.described()), id),
                    }
                }
                Err(error) => self.fail(span, error.message(), None),
            }
        }
        self.fail_for(listed.span(), &problems);
    }

    fn fail_for(&mut self, span: Range<usize>, unexpected: &[Problem]) {
        for problem in unexpected.iter().take(MOST_PROBLEMS) {
            let id = self.form.find(&problem.path).ok();
            self.fail(span.clone(), &format!("did not expect {}", described(problem, &self.form.model, id)), id);
        }
        if let more @ 1.. = unexpected.len().saturating_sub(MOST_PROBLEMS) {
            self.fail(span, &format!("did not expect {more} more problems either"), None);
        }
    }

    fn judge_validity(&mut self, valid: &Spanned<bool>, problems: &[Problem]) {
        match (problems.iter().find(|problem| problem.severity == Severity::Error), valid.get_ref()) {
            (None, false) => self.fail(valid.span(), "the form is valid; expected an error", None),
            (Some(error), true) => {
                let id = self.form.find(&error.path).ok();
                let message = format!("expected a valid form, but there is {}", described(error, &self.form.model, id));
                self.fail(valid.span(), &message, id);
            }
            _ => {}
        }
    }

    fn judge_condition(&mut self, condition: &Spanned<String>) {
        let source = flowed(condition.get_ref());
        match self.form.eval(Language::FormCalc, condition.get_ref(), None) {
            Ok(result) if result.to_number().is_some_and(|number| number != 0.0) => {}
            Ok(_) => self.fail(condition.span(), &format!("`{source}` does not hold"), None),
            Err(error) => self.fail(condition.span(), &format!("`{source}` fails: {}", error.message()), None),
        }
    }

    /// Notes a failure, once, with the scripts behind the field that it is about.
    fn fail(&mut self, span: Range<usize>, message: &str, about: Option<FormId>) {
        let heading = self.tests.file.malformed(span, message).to_string();
        if self.failures.iter().all(|known| known.lines().next() != Some(&heading)) {
            let behind = about
                .filter(|&id| self.explained.insert(id))
                .map(|id| self.form.explain_briefly(id))
                .unwrap_or_default();
            self.failures.push(behind.lines().fold(heading, |failure, line| failure + "\n    " + line));
        }
    }
}

impl ExpectedProblem {
    fn exactness(&self) -> [bool; 4] {
        [self.field.is_some(), self.message.is_some(), self.kind.is_some(), self.severity.is_some()]
    }

    fn fits(&self, problem: &Problem, path: Option<&str>) -> bool {
        path.is_none_or(|path| path == problem.path)
            && self.kind.is_none_or(|kind| kind == problem.kind)
            && self.severity.is_none_or(|severity| severity == problem.severity)
            && self.message.as_ref().is_none_or(|message| flowed(message) == flowed(&problem.message))
    }

    fn described(&self) -> String {
        let kind = self.kind.map(|kind| format!("`{kind}` ")).unwrap_or_default();
        let noun = self.severity.map_or_else(|| "problem".to_owned(), |severity| severity.to_string());
        let field = self.field.as_ref().map(|field| format!(" at {field}")).unwrap_or_default();
        let message = self.message.as_ref().map(|message| format!(" that says {:?}", flowed(message)));
        format!("some {kind}{noun}{field}{}", message.unwrap_or_default())
    }
}

fn described(Problem { kind, severity, message, .. }: &Problem, model: &Model, id: Option<FormId>) -> String {
    let field = id.map(|id| format!(" at {}", name_of(model, id))).unwrap_or_default();
    format!("the `{kind}` {severity}{field}: {}", flowed(message))
}

/// The field's value, unless it is the one wanted.
fn value_instead_of(model: &Model, id: FormId, wanted: &Value) -> Option<Value> {
    let (actual, value_type) = (model.reported_value(id), model.value_type(id));
    let day = |value: &Value| canonical::parse_date(&value.to_text()).filter(|_| value_type == ValueType::Date);
    let is_same = match (wanted, &actual) {
        (Value::Bool(ticked), _) if model.is_check_button(id) => *ticked == model.is_on(id),
        (Value::Text(wanted), Value::Text(actual)) if normalised(wanted) == normalised(actual) => true,
        (Value::Text(_), Value::Text(_)) => day(wanted).is_some() && day(wanted) == day(&actual),
        (Value::Null, _) => actual.is_null(),
        _ => wanted
            .to_number()
            .zip(actual.to_number())
            .is_some_and(|(one, other)| (one - other).abs() <= TOLERANCE * one.abs()),
    };
    (!is_same).then_some(actual)
}

/// The text that the field shows, unless it is the one wanted. Nobody can tell one kind of space from another.
fn display_instead_of(model: &Model, id: FormId, wanted: &Value) -> Option<Value> {
    let plain = |text: &str| normalised(text.trim()).replace(['\u{A0}', '\u{202F}'], " ");
    let shown = model.display(id);
    (plain(&shown) != plain(&wanted.to_text())).then(|| shown.into())
}

/// Texts that differ only in their line endings, or in how their accents are encoded, look the same.
fn normalised(text: &str) -> String {
    ComposingNormalizerBorrowed::new_nfc().normalize(text).replace("\r\n", "\n").replace('\r', "\n")
}

/// A message on one line.
pub(super) fn flowed(text: &str) -> String {
    normalised(text).split_whitespace().collect::<Vec<_>>().join(" ")
}
