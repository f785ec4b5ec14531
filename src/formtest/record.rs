//! Writes what a form did as what a case expects.

use super::TestFile;
use super::case::Step;
use super::judge::flowed;
use super::run::Play;
use crate::api::Form;
use crate::error::{Error, Result};
use crate::explain::name_of;
use crate::form::FormId;
use crate::report::{Problem, Severity};
use crate::template::ValueType;
use crate::value::Value;

pub(super) fn complete(tests: &TestFile, draft: &str) -> Result<String> {
    let no_case = || Error::usage("the draft must end in a `[[case]]` that has no `expect`");
    let case = tests.cases.last().ok_or_else(no_case)?;
    let Some((Step::Expect(_), steps)) = case.steps.split_last() else { return Err(no_case()) };
    let mut play = tests.start(case)?;
    // The draft is in no file yet, so a place in it would mislead.
    steps.iter().try_for_each(|step| play.take(step)).map_err(|error| Error::new(error.kind(), error.message()))?;
    let text = format!("{}\n\n{}", draft.trim_end(), expectation(&play));
    text.parse::<toml::Table>().map_err(|_| no_case())?;
    Ok(text)
}

fn expectation(Play { form, messages_seen, .. }: &Play<'_>) -> String {
    let (problems, model) = (form.problems(), &form.model);
    let is_valid = problems.iter().all(|problem| problem.severity == Severity::Warning);
    let messages = model.host().messages().into_iter().skip(*messages_seen);
    let mut text = format!(
        "[case.expect]\nvalid = {is_valid}\nproblems = {}\nmessages = {}\n",
        list(problems.iter().map(|problem| spelt_problem(form, problem))),
        list(messages.map(|message| string(&flowed(&message)))),
    );
    let (mut values, mut display) = (String::new(), String::new());
    for id in worth_recording(form) {
        let (key, value, shown) = (key(&name_in(form, id)), model.reported_value(id), model.display(id));
        values += &match &value {
            _ if model.is_check_button(id) => format!("{key} = {}\n", model.is_on(id)),
            Value::Number(_) => format!("{key} = {}\n", serde_json::json!(value)),
            _ => format!("{key} = {}\n", string(&value.to_text())),
        };
        if shown != value.to_text() {
            display += &format!("{key} = {}\n", string(&shown));
        }
    }
    for (name, pairs) in [("values", values), ("display", display)].into_iter().filter(|(_, pairs)| !pairs.is_empty()) {
        text += &format!("\n[case.expect.{name}]\n{pairs}");
    }
    text
}

/// The fields that scripts gave their values. In a form with none, those that have a value.
fn worth_recording(Form { model, runtime, .. }: &Form) -> Vec<FormId> {
    let mut fields = model.fields();
    fields.retain(|&id| model.group_of(id).is_none() && model.value_type(id) != ValueType::Image);
    let is_result = |&id: &FormId| runtime.is_calculated(model, id) || model.journal.writer_of(id).is_some();
    let has_results = fields.iter().any(is_result);
    fields.retain(|id| if has_results { is_result(id) } else { !model.value(*id).is_null() });
    fields
}

/// The short name, if it leads back to the same container, and else the whole path.
fn name_in(form: &Form, id: FormId) -> String {
    let short = name_of(&form.model, id);
    if form.find(&short).is_ok_and(|found| found == id) { short } else { form.model.path(id) }
}

fn spelt_problem(form: &Form, Problem { path, kind, severity, message }: &Problem) -> String {
    let field = form.find(path).map(|id| format!("field = {}, ", string(&name_in(form, id))));
    // Our own wording may change from one release to the next, which must not fail a test.
    let is_own = |id| {
        ["nullTest", "formatTest", "scriptTest"]
            .iter()
            .any(|test| form.model.view(id).message(test).map(str::trim) == Some(message))
    };
    let message = form.find(path).is_ok_and(is_own).then(|| format!(", message = {}", string(&flowed(message))));
    format!(
        "{{ {}kind = \"{kind}\", severity = \"{severity}\"{} }}",
        field.unwrap_or_default(),
        message.unwrap_or_default()
    )
}

fn list(items: impl Iterator<Item = String>) -> String {
    let lines: String = items.map(|item| format!("\n    {item},")).collect();
    if lines.is_empty() { "[]".to_owned() } else { format!("[{lines}\n]") }
}

/// JSON's escapes are TOML's too, but TOML also wants the delete character escaped.
fn string(text: &str) -> String {
    serde_json::json!(text).to_string().replace('\u{7F}', "\\u007F")
}

fn key(name: &str) -> String {
    if name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') { name.to_owned() } else { string(name) }
}
