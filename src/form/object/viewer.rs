//! `xfa.host`: the viewer, which presents itself as a current Acrobat and has no screen.

use super::arguments::is_true;
use super::{Arguments, Method};
use crate::error::ScriptResult;
use crate::form::{FormId, Item, Model, Node};
use crate::options::Answer;
use crate::value::Value;

/// The settings of the viewer that scripts can change.
#[derive(Debug)]
pub(crate) struct Viewer {
    pub(crate) calculates: bool,
    pub(crate) validates: bool,
    pub(crate) page: usize,
    pub(crate) focus: Option<FormId>,
    title: Option<Value>,
}

impl Viewer {
    pub(crate) const VERSION: &str = "25.001";
}

impl Default for Viewer {
    fn default() -> Self {
        Viewer { calculates: true, validates: true, page: 0, focus: None, title: None }
    }
}

/// The buttons of a message box.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Buttons {
    Ok,
    OkCancel,
    YesNo,
    YesNoCancel,
}

impl Buttons {
    /// The buttons that `messageBox` and `app.alert` mean by a number.
    pub(crate) fn from_code(code: f64) -> Buttons {
        [Buttons::Ok, Buttons::OkCancel, Buttons::YesNo, Buttons::YesNoCancel]
            .get(code as usize)
            .copied()
            .unwrap_or(Buttons::Ok)
    }

    /// The number by which they report the button that was pressed.
    pub(crate) fn code_of(self, answer: Answer) -> i32 {
        match (self, answer) {
            (Buttons::Ok | Buttons::OkCancel, Answer::Yes) => 1,
            (_, Answer::Cancel) => 2,
            (_, Answer::No) => 3,
            (_, Answer::Yes) => 4,
        }
    }
}

fn quiet(_: &mut Model, _: Node, _: Arguments<'_>) -> ScriptResult<Item> {
    Ok(Item::Void)
}

pub(super) const METHODS: &[Method<Node>] = &[
    ("messageBox", 1, |model, _, given| {
        let buttons = Buttons::from_code(given.number(3).unwrap_or(0.0));
        Ok(Item::of(buttons.code_of(model.ask(&given.text(0), buttons))))
    }),
    ("response", 1, |model, _, given| Ok(Item::of(model.prompt(&given.text(0))))),
    ("resetData", 0, reset),
    ("setFocus", 0, |model, _, given| {
        let target = match given.items.first() {
            Some(Item::Node(node)) => Some(*node),
            _ => model.resolve(model.context, &given.text(0)).unwrap_or_default().first().and_then(Item::as_node),
        };
        model.viewer.focus = if let Some(Node::Form(id)) = target { Some(id) } else { None };
        Ok(Item::Void)
    }),
    ("getFocus", 0, |model, _, _| Ok(model.viewer.focus.map(Node::Form).into())),
    ("pageDown", 0, |model, _, _| {
        model.viewer.page = (model.viewer.page + 1).min(model.pages().count - 1);
        Ok(Item::Void)
    }),
    ("pageUp", 0, |model, _, _| {
        model.viewer.page = model.viewer.page.saturating_sub(1);
        Ok(Item::Void)
    }),
    ("currentDateTime", 0, |model, _, _| Ok(Item::of(model.host().local_now().format("%Y%m%dT%H%M%S").to_string()))),
    ("importData", 0, |model, _, given| pick_file(model, given)),
    ("exportData", 0, |model, _, given| pick_file(model, given)),
    ("documentCountInBatch", 0, |_, _, _| Ok(Item::of(1))),
    ("documentInBatch", 0, |_, _, _| Ok(Item::of(0))),
    ("beep", 0, quiet),
    ("gotoURL", 0, quiet),
    ("openList", 0, quiet),
    ("print", 0, quiet),
];

fn pick_file(model: &mut Model, given: Arguments<'_>) -> ScriptResult<Item> {
    if !given.text(0).is_empty() {
        return model.lacks(&format!("`xfa.host.{}` with a file name", given.method));
    }
    model.host().say(format!("(`xfa.host.{}` asked for a file, and was cancelled)", given.method));
    Ok(Item::Void)
}

/// `resetData`, of the whole form or of a list of paths.
fn reset(model: &mut Model, _: Node, given: Arguments<'_>) -> ScriptResult<Item> {
    match (given.items.first(), given.text(0).trim()) {
        (Some(Item::Node(Node::Form(id))), _) => model.reset(*id),
        (_, "") => model.reset(FormId::FORM),
        (_, paths) => {
            for path in paths.split(',') {
                for item in model.resolve(model.context, path).unwrap_or_default() {
                    if let Item::Node(Node::Form(id)) = item {
                        model.reset(id);
                    }
                }
            }
        }
    }
    Ok(Item::Void)
}

impl Model {
    /// Puts a message in the report, and presses the caller's button, or the nearest that there is.
    pub(crate) fn ask(&self, message: &str, buttons: Buttons) -> Answer {
        self.host.say(message.to_owned());
        match (buttons, self.host.options().answer) {
            (Buttons::Ok, _) => Answer::Yes,
            (Buttons::OkCancel, Answer::No) => Answer::Cancel,
            (Buttons::YesNo, Answer::Cancel) => Answer::No,
            (_, answer) => answer,
        }
    }

    /// Puts a question in the report, and gives the caller's response. With none, the prompt is cancelled.
    pub(crate) fn prompt(&self, question: &str) -> Option<String> {
        let response = self.host.options().response.clone();
        self.host.say(if response.is_some() { question.to_owned() } else { format!("{question} (cancelled)") });
        response
    }

    pub(super) fn host_property(&mut self, name: &str) -> Option<Item> {
        Some(match name {
            "name" => Item::of("Acrobat"),
            "appType" => Item::of("Exchange-Pro"),
            "variation" => Item::of("Full"),
            "version" => Item::of(Viewer::VERSION),
            "platform" => Item::of("WIN"),
            "language" => Item::of(self.host.ambient_locale().name.as_str()),
            "numPages" => Item::of(self.pages().count),
            "currentPage" => Item::of(self.viewer.page),
            "calculationsEnabled" => Item::of(self.viewer.calculates),
            "validationsEnabled" => Item::of(self.viewer.validates),
            "title" => self.viewer.title.clone().map_or_else(|| Item::of(self.document_title()), Item::Value),
            _ => return None,
        })
    }

    fn document_title(&self) -> String {
        let info = self.blueprint.package.pdf().map(|pdf| pdf.info()).unwrap_or_default();
        info.into_iter().find(|(key, _)| key == "Title").map(|(_, title)| title).unwrap_or_default()
    }

    pub(super) fn set_host_property(&mut self, name: &str, value: &Value) -> bool {
        match name {
            "calculationsEnabled" => self.viewer.calculates = is_true(value),
            "validationsEnabled" => self.viewer.validates = is_true(value),
            "currentPage" => self.viewer.page = (value.to_number().unwrap_or(0.0) as usize).min(self.pages().count - 1),
            "title" => self.viewer.title = Some(value.clone()),
            _ => return false,
        }
        true
    }
}
