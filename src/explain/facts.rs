//! What there is to say about one field, and which others it is tied to.

use rustc_hash::FxHashMap;

use crate::api::Form;
use crate::check::outline;
use crate::data::DataId;
use crate::form::{FormId, Mark, Model, Source};
use crate::options::Language;
use crate::report::Problem;
use crate::runtime::{Duty, Script};
use crate::template::{Class, Element};
use crate::value::Value;

/// A longer value or line of script is cut short.
const MOST_CHARACTERS: usize = 120;
const MOST_LINES: usize = 12;

/// Something that has a value, or takes one in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    /// A field, a variable or a draw.
    Value(FormId),
    /// Such as a subform's `presence`.
    Properties(FormId),
    Validation(FormId),
    /// A value of the data that no field shows.
    Data(DataId),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Description {
    pub(super) name: String,
    /// Such as `= 12.5`, or else what the subject is.
    pub(super) value: String,
    /// Where a value that no calculation gives came from.
    pub(super) origin: Option<String>,
    pub(super) scripts: Vec<Listing>,
    pub(super) problems: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Listing {
    /// Such as `calculate (FormCalc)`.
    pub(super) title: String,
    pub(super) lines: Vec<String>,
}

pub(super) struct Facts<'f> {
    form: &'f Form,
    problems: FxHashMap<String, Vec<Problem>>,
}

impl<'f> Facts<'f> {
    pub(super) fn of(form: &'f Form) -> Facts<'f> {
        let mut problems = FxHashMap::<String, Vec<Problem>>::default();
        for problem in form.problems() {
            problems.entry(problem.path.clone()).or_default().push(problem);
        }
        Facts { form, problems }
    }

    pub(super) fn model(&self) -> &'f Model {
        &self.form.model
    }

    fn problems_of(&self, id: FormId) -> &[Problem] {
        let problems = (!self.problems.is_empty()).then(|| self.problems.get(&self.model().path(id)));
        problems.flatten().map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_problems(&self, subject: Subject) -> bool {
        matches!(subject, Subject::Value(id) | Subject::Validation(id) if !self.problems_of(id).is_empty())
    }

    /// What a subject's calculation read, and with `in_full` its validation too, in document order.
    pub(super) fn causes(&self, subject: Subject, in_full: bool) -> Vec<Subject> {
        let (Subject::Value(id), Form { model, runtime, .. }) = (subject, self.form) else { return Vec::new() };
        let mut reads = runtime.reads_of(id, Duty::Calculate);
        reads.extend(if in_full { runtime.reads_of(id, Duty::Validate) } else { Vec::new() });
        reads.sort_unstable();
        reads.dedup();
        let cause = |source: &Source| match *source {
            Source::Value(read) => Some(Subject::Value(read)),
            Source::Properties(read) if holds_text(model, read) => Some(Subject::Value(read)),
            Source::Properties(read) => {
                (read != id && reads.binary_search(&Source::Value(read)).is_err()).then_some(Subject::Properties(read))
            }
            Source::Data(data) => Some(model.bound_to(data).next().map_or(Subject::Data(data), Subject::Value)),
            _ => None,
        };
        reads.iter().filter_map(cause).filter(|&cause| cause != subject).collect()
    }

    /// The calculations and the other fields' validations that read a subject.
    pub(super) fn effects(&self, subject: Subject) -> Vec<Subject> {
        let Subject::Value(id) = subject else { return Vec::new() };
        let mut readers = self.form.runtime.readers_of(id);
        readers.retain(|&(reader, _)| reader != id && !self.model()[reader].is(Mark::Removed));
        readers.sort_unstable_by_key(|&(reader, duty)| (reader, duty == Duty::Validate));
        let effect = |(reader, duty)| match duty {
            Duty::Calculate => Subject::Value(reader),
            Duty::Validate => Subject::Validation(reader),
        };
        readers.into_iter().map(effect).collect()
    }

    /// With `in_full`, a field's validations are listed beside its calculation.
    pub(super) fn describe(&self, subject: Subject, in_full: bool) -> Description {
        let model = self.model();
        let about = |id, value: &str| Description {
            name: name_of(model, id),
            value: value.to_owned(),
            ..Description::default()
        };
        match subject {
            Subject::Value(id) => {
                let mut description = self.describe_value(id);
                description.scripts.extend(if in_full { self.validations(id) } else { Vec::new() });
                description
            }
            Subject::Properties(id) => about(id, "(its properties)"),
            Subject::Validation(id) => Description {
                scripts: self.validations(id),
                problems: self.problem_lines(id),
                ..about(id, "(its validation)")
            },
            Subject::Data(id) => {
                let way = model.data.ancestors(id).take_while(|&above| above != model.record);
                let mut names: Vec<_> = way.map(|step| &**model.data[step].name()).chain(["$record"]).collect();
                names.reverse();
                let value = format!("= {}", quoted(&model.data[id].datum.text().map_or(Value::Null, Value::Text)));
                Description { name: names.join("."), value, origin: Some("data".into()), ..Description::default() }
            }
        }
    }

    fn describe_value(&self, id: FormId) -> Description {
        let Form { model, runtime, .. } = self.form;
        let mut description =
            Description { name: name_of(model, id), problems: self.problem_lines(id), ..Description::default() };
        if !model[id].class.is_fillable() && !model[id].class.is_container() || model[id].class == Class::Draw {
            let (view, is_draw) = (model.view(id), model[id].class == Class::Draw);
            description.value = format!("= {}", quoted(&if is_draw { view.content() } else { view.text() }.into()));
            description.origin = Some(if is_draw { "text" } else { "variable" }.to_owned());
            return description;
        }
        let (value, shown) = (model.reported_value(id), model.display(id));
        description.value = match model.element(id).map(Element::widget) {
            _ if !model[id].class.is_fillable() => String::new(),
            Some(Class::PasswordEdit) if !value.is_null() => "= a password".to_owned(),
            _ if shown == value.to_text() || shown.is_empty() => format!("= {}", quoted(&value)),
            _ => format!("= {}, shown as {}", quoted(&value), quoted(&shown.into())),
        };
        let calculation = model.element(id).and_then(|element| runtime.own_script(model, element, Duty::Calculate));
        let calculation = calculation.filter(|_| runtime.is_calculated(model, id));
        description.scripts.extend(calculation.map(|script| Listing::of("calculate", script)));
        description.origin = match (calculation, model.journal.writer_of(id)) {
            (Some(_), _) => model[id].is(Mark::Overridden).then(|| "typed over its calculation".to_owned()),
            (None, Some((writer, script))) => {
                let role = outline::role(model.blueprint.tree.get(script));
                let listing =
                    runtime.logic.script(script).map(|script| Listing::of(role.trim_end_matches(" script"), script));
                description.scripts.extend(listing);
                Some(format!("set by the {role} of {}", name_of(model, writer)))
            }
            _ if value.is_null() => None,
            _ if !model[id].is(Mark::Given) && *model.value(id) == model.default_of(id) => Some("default".to_owned()),
            _ => Some("input".to_owned()),
        };
        description
    }

    fn validations(&self, id: FormId) -> Vec<Listing> {
        let Form { model, runtime, .. } = self.form;
        let Some(element) = model.element(id) else { return Vec::new() };
        let rules = runtime.rules.validations.get(&element.id).into_iter().flatten().map(|rule| &rule.script);
        let scripts = runtime.own_script(model, element, Duty::Validate).into_iter().chain(rules);
        scripts.map(|script| Listing::of("validate", script)).collect()
    }

    fn problem_lines(&self, id: FormId) -> Vec<String> {
        let line = |Problem { severity, kind, message, .. }: &Problem| {
            format!("{severity}[{kind}]: {}", message.split_whitespace().collect::<Vec<_>>().join(" "))
        };
        self.problems_of(id).iter().map(line).collect()
    }
}

impl Listing {
    fn of(duty: &str, script: &Script) -> Listing {
        let language = match &script.language {
            Ok(Language::FormCalc) => "FormCalc",
            Ok(Language::JavaScript) => "JavaScript",
            Ok(Language::OpenFormula) => "OpenFormula",
            Ok(Language::Excel) => "Excel",
            Err(content_type) => content_type,
        };
        let source = script.source.replace('\t', "  ");
        let written: Vec<_> = source.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        let indent = written.iter().map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
        let mut lines: Vec<_> =
            written.iter().take(MOST_LINES).map(|line| cut(&line[indent..], MOST_CHARACTERS)).collect();
        lines.extend((written.len() > MOST_LINES).then(|| format!("… and {} more", written.len() - MOST_LINES)));
        Listing { title: format!("{duty}{} ({language})", if script.element.is_some() { "" } else { " rule" }), lines }
    }
}

fn holds_text(model: &Model, id: FormId) -> bool {
    model[id].class == Class::Draw || model[id].class.holds_text() && model[id].class != Class::Script
}

/// A path from below the root subform, with an index only where there is or may be more than one.
pub(crate) fn name_of(model: &Model, id: FormId) -> String {
    let way = model.ancestors(id).take_while(|&above| above == id || above != model.root());
    let mut steps: Vec<_> = way.filter(|&step| step != FormId::FORM && model[step].class != Class::Variables).collect();
    let mut path = String::new();
    while let Some(step) = steps.pop() {
        let repeats = model[step].manager.is_some_and(|manager| model.occur(manager).max > 1);
        if step == id || repeats || !model[step].is_transparent() {
            model.push_step(&mut path, step);
            path.truncate(path.len() - if repeats || model.namesakes(step).len() > 1 { 0 } else { "[0]".len() });
        }
    }
    path
}

/// A value as a message shows it: text in quotes and on one line, and null as `empty`.
pub(crate) fn quoted(value: &Value) -> String {
    match value {
        Value::Null => "empty".to_owned(),
        Value::Text(text) => serde_json::Value::from(cut(text, MOST_CHARACTERS)).to_string(),
        other => other.to_string(),
    }
}

pub(super) fn cut(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
