//! `xfa.event`: what is happening, and what a person is typing.

use super::Method;
use super::arguments::is_true;
use crate::form::{FormId, Item, Job, Node};
use crate::value::Value;

#[derive(Debug, Clone, Default)]
pub(crate) struct Event {
    /// The activity, such as `click`.
    pub(crate) name: std::borrow::Cow<'static, str>,
    pub(crate) target: Option<FormId>,
    /// What was typed. A script may rewrite it.
    pub(crate) change: String,
    /// The text before the change.
    pub(crate) previous: String,
    /// The whole text, with what `maxChars` kept out.
    pub(crate) full: String,
    /// The characters of `previous` that the change replaces.
    pub(crate) selection: (usize, usize),
    pub(crate) is_cancelled: bool,
    /// 0 for no commit, 1 for a click elsewhere, 2 for Enter and 3 for Tab.
    pub(crate) commit_key: i32,
}

pub(super) const METHODS: &[Method<Node>] = &[
    ("reset", 0, |model, _, _| {
        model.event = Event::default();
        Ok(Item::Void)
    }),
    ("emit", 0, |model, _, _| match (model.event.target, model.event.name.clone()) {
        (Some(target), activity) => model.execute(target, Job::Event(&activity)).map(|_| Item::Void),
        _ => Ok(Item::Void),
    }),
];

impl Event {
    /// The text once the change is made.
    pub(crate) fn new_text(&self) -> String {
        let (start, end) = self.selection;
        let before = self.previous.chars().take(start.min(end));
        before.chain(self.change.chars()).chain(self.previous.chars().skip(start.max(end))).collect()
    }

    pub(super) fn property(&self, name: &str) -> Option<Item> {
        Some(match name {
            "name" => Item::of(&*self.name),
            "target" => self.target.map(Node::Form).into(),
            "change" => Item::of(self.change.as_str()),
            "prevText" => Item::of(self.previous.as_str()),
            "newText" => Item::of(self.new_text()),
            "fullText" => Item::of(self.full.as_str()),
            "selStart" => Item::of(self.selection.0),
            "selEnd" => Item::of(self.selection.1),
            "cancelAction" => Item::of(self.is_cancelled),
            "commitKey" => Item::of(self.commit_key),
            "keyDown" | "modifier" | "shift" | "reenter" => Item::of(false),
            "newContentType" | "prevContentType" | "soapFaultCode" | "soapFaultString" => Item::of(""),
            _ => return None,
        })
    }

    pub(super) fn set_property(&mut self, name: &str, value: &Value) -> bool {
        let position = || value.to_number().unwrap_or(0.0) as usize;
        match name {
            "change" => self.change = value.to_text().into_owned(),
            "selStart" => self.selection.0 = position(),
            "selEnd" => self.selection.1 = position(),
            "cancelAction" => self.is_cancelled = is_true(value),
            "name" => self.name = value.to_text().into_owned().into(),
            // Forms assign to the others, such as `newText`, to no effect.
            _ => return self.property(name).is_some(),
        }
        true
    }
}
