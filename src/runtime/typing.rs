//! Enters values and presses buttons as a person would.

use super::settle::may_be_overridden;
use super::{Duty, Runtime};
use crate::form::{Event, FormId, Mark, Model, converted};
use crate::template::{Class, ValueType};
use crate::value::Value;

/// A text longer than this arrives in one piece, as if pasted: each key costs a script the whole text.
const MOST_KEYS: usize = 2000;

impl Runtime {
    /// Puts a canonical `value` in a field or an exclusion group. `written` is how the caller spelt it.
    ///
    /// Call [`Runtime::begin`] before a run of these, and [`Runtime::finish`] after.
    pub(crate) fn enter(&self, model: &mut Model, id: FormId, value: &Value, written: &str) {
        self.state.borrow_mut().has_input = true;
        self.forgive(id);
        let wanted = converted(value, model.value_type(id));
        let is_calculated = self.is_calculated(model, id);
        if is_calculated && model.view(id).child(Class::Calculate).written("override") == Some("error") {
            if wanted != *model.value(id) {
                self.refuse(id, format!("{} is calculated, and takes no other value", model.label(id)));
            }
            return;
        }
        let overrides = is_calculated && may_be_overridden(model, id) && !wanted.is_null();
        model[id].mark(Mark::Overridden, overrides);
        if !is_calculated {
            model[id].mark(Mark::Given, true);
        }
        if model[id].class == Class::ExclGroup || model.is_check_button(id) {
            self.switch(model, id, &wanted);
        } else if is_reachable(model, id) {
            self.with_focus(model, id, |model| self.type_in(model, id, &wanted, written));
        } else {
            model.set_value(id, &wanted);
        }
        self.settle(model);
        let (held, is_button) = (model.value(id), model[id].class == Class::ExclGroup || model.is_check_button(id));
        let is_lost = held.is_null() || is_button || is_calculated && held.to_number() != wanted.to_number();
        if is_lost && *held != wanted && !wanted.is_null() && !model[id].is(Mark::Removed) {
            let outcome = if held.is_null() { "left it empty".to_owned() } else { format!("made it `{held}`") };
            self.refuse(id, format!("the form did not take `{written}` for {}, and {outcome}", model.label(id)));
        }
    }

    /// Reports an `input` error for a field, until another value is entered there.
    pub(crate) fn refuse(&self, id: FormId, message: String) {
        self.state.borrow_mut().refusals.entry(id).or_insert(message);
    }

    /// Drops the refusal of an earlier value.
    pub(crate) fn forgive(&self, id: FormId) {
        self.state.borrow_mut().refusals.remove(&id);
    }

    /// Whether a calculation with some code in it gives the field its value.
    pub(crate) fn is_calculated(&self, model: &Model, id: FormId) -> bool {
        let script = model.element(id).and_then(|element| self.own_script(model, element, Duty::Calculate));
        script.is_some_and(|script| script.has_code(model.host().limits()))
    }

    /// Presses a button or a check box, shown or not.
    pub(crate) fn click(&self, model: &mut Model, id: FormId) {
        self.state.borrow_mut().has_input = true;
        let is_toggle = model.is_check_button(id) && model.group_of(id).is_none() && model.is_on(id);
        let state = model.is_check_button(id).then(|| if is_toggle { model.off_value(id) } else { model.on_value(id) });
        self.press(model, id, state);
        self.settle(model);
    }

    fn switch(&self, model: &mut Model, id: FormId, wanted: &Value) {
        let (button, state) = match model[id].class {
            Class::ExclGroup => model
                .member_for(id, wanted)
                .map_or((None, Value::Null), |member| (Some(member), model.on_value(member))),
            _ if *wanted == model.on_value(id) => (Some(id), wanted.clone()),
            _ => (Some(id).filter(|_| model.is_on(id) && model.group_of(id).is_none()), wanted.clone()),
        };
        match button.filter(|&button| is_reachable(model, button) && *model.value(button) != state) {
            Some(button) => self.press(model, button, Some(state)),
            None => model.set_value(id, wanted),
        }
    }

    fn press(&self, model: &mut Model, id: FormId, state: Option<Value>) {
        // A member's events reach its exclusion group too.
        let targets: Vec<_> = [id].into_iter().chain(model.group_of(id)).collect();
        self.notify_each(model, &targets, "mouseEnter");
        self.with_focus(model, id, |model| {
            self.notify_each(model, &targets, "mouseDown");
            if let Some(state) = state {
                let previous = model.value(targets[targets.len() - 1]).to_text().into_owned();
                model.set_value(id, &state);
                let change = state.to_text().into_owned();
                model.event = Event {
                    selection: (0, previous.chars().count()),
                    previous,
                    full: change.clone(),
                    change,
                    ..Event::default()
                };
                self.notify_each(model, &targets, "change");
                model.event = Event::default();
            }
            self.notify_each(model, &targets, "mouseUp");
            self.notify_each(model, &targets, "click");
        });
        self.notify_each(model, &targets, "mouseExit");
    }

    fn with_focus(&self, model: &mut Model, id: FormId, work: impl FnOnce(&mut Model)) {
        let mut around: Vec<_> = model
            .ancestors(id)
            .filter(|&above| above == id || matches!(model[above].class, Class::Subform | Class::ExclGroup))
            .collect();
        model.viewer.focus = Some(id);
        around.reverse();
        self.notify_each(model, &around, "enter");
        work(model);
        around.reverse();
        model.event = Event { commit_key: 3, ..Event::default() };
        self.notify_each(model, &around, "exit");
        model.event = Event::default();
    }

    /// Selects what is there, types over it, and commits.
    fn type_in(&self, model: &mut Model, id: FormId, wanted: &Value, written: &str) {
        let is_list = model.is_choice_list(id);
        if is_list {
            self.notify_each(model, &[id], "preOpen");
            self.notify_each(model, &[id], "postOpen");
        }
        let (listeners, room) =
            (self.listeners(model, id, "change"), if is_list { usize::MAX } else { model.most_characters(id) });
        if listeners.is_empty() && room == usize::MAX {
            return model.set_value(id, wanted);
        }
        let keys = model.keys_for(id, wanted, written);
        let is_one_piece = is_list || keys.is_empty() || keys.len() > MOST_KEYS;
        let pieces: Vec<&str> = if is_one_piece { vec![&keys] } else { keys.split_inclusive(|_| true).collect() };
        let (mut text, mut is_selected, mut has_dropped) = (model.edit_text(id), true, false);
        for piece in pieces {
            let length = text.chars().count();
            let selection = (if is_selected { 0 } else { length }, length);
            let full = text.chars().take(selection.0).chain(piece.chars()).collect();
            let change: String = piece.chars().take(room.saturating_sub(selection.0)).collect();
            let is_cut = change.len() < piece.len();
            model.event = Event {
                name: "change".into(),
                target: Some(id),
                change,
                previous: text.clone(),
                full,
                selection,
                ..Event::default()
            };
            let before = model.value(id).clone();
            // A limit has been reported where it was met.
            let _ = self.run_events(model, &listeners);
            let event = std::mem::take(&mut model.event);
            let is_dropped = event.is_cancelled || event.change.is_empty() && !piece.is_empty();
            if *model.value(id) != before && !is_list {
                // A script that assigns to the field replaces what is being typed.
                (text, is_selected) = (if is_dropped { model.edit_text(id) } else { event.new_text() }, false);
            } else if !event.is_cancelled {
                (text, is_selected) = (event.new_text(), false);
            }
            has_dropped |= is_cut || is_dropped;
            if is_cut {
                self.notify_each(model, &[id], "full");
            }
        }
        model.set_value(id, &if text == keys { wanted.clone() } else { model.typed_value(id, &text) });
        if has_dropped && model.value(id) != wanted {
            let kept = if text.is_empty() { "none of it".to_owned() } else { format!("only `{text}`") };
            self.refuse(id, format!("`{keys}` was typed into {}, which took {kept}", model.label(id)));
        }
    }
}

fn is_reachable(model: &Model, id: FormId) -> bool {
    model.is_shown(id) && model.is_open(id)
}

impl Model {
    /// How many characters a person can type into a field.
    pub(crate) fn most_characters(&self, id: FormId) -> usize {
        let content = self.view(id).child(Class::Value).one_of();
        let limit = content.and_then(|content| content.written("maxChars").or_else(|| content.written("maxLength")));
        limit.and_then(|limit| limit.trim().parse().ok()).filter(|&limit| limit > 0).unwrap_or(usize::MAX)
    }

    /// What a person would type to mean `wanted`: the caller's own spelling, if the field reads that.
    fn keys_for(&self, id: FormId, wanted: &Value, written: &str) -> String {
        let (value_type, canonical) = (self.value_type(id), wanted.to_text());
        let means_it =
            |text: &str| self.parse_typed(id, text).is_some_and(|value| converted(&value, value_type) == *wanted);
        match value_type {
            _ if self.is_choice_list(id) => self
                .choices(id)
                .find(|choice| choice.value == canonical)
                .map_or(&*canonical, |choice| choice.label)
                .to_owned(),
            _ if wanted.is_null() => String::new(),
            ValueType::Date | ValueType::Time | ValueType::DateTime if !means_it(written) => {
                let pictures = [Class::Ui, Class::Format].into_iter().filter_map(|holder| self.picture(id, holder));
                let mut spellings =
                    pictures.filter_map(|picture| self.with_context(id, |context| picture.format(wanted, context)));
                spellings.find(|text| means_it(text)).unwrap_or_else(|| canonical.into_owned())
            }
            ValueType::Date | ValueType::Time | ValueType::DateTime => written.to_owned(),
            _ if value_type.is_numeric() => {
                let plain =
                    if crate::value::parse_number(written) == wanted.to_number() { written.trim() } else { &canonical };
                plain.replace('.', &self.locale_of(crate::form::Node::Form(id)).decimal)
            }
            _ => canonical.into_owned(),
        }
    }
}
