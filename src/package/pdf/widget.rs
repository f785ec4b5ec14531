//! Reading a widget's states and a field's options.

use lopdf::{Dictionary, Object};

use super::{Field, Objects};

/// Flags of an annotation.
pub(crate) const HIDDEN: i64 = 1 << 1;
pub(crate) const PRINT: i64 = 1 << 2;
pub(crate) const NO_VIEW: i64 = 1 << 5;

impl Objects {
    /// A stream, or for a button a dictionary of one for each state.
    pub(crate) fn normal_appearance<'a>(&'a self, widget: &'a Dictionary) -> Option<&'a Object> {
        self.dictionary(widget, b"AP")?.as_hashmap().get(&b"N"[..])
    }

    /// The name of the state in which a button is on.
    pub(crate) fn on_state<'a>(&'a self, widget: &'a Dictionary) -> Option<&'a [u8]> {
        let states = self.resolve(self.normal_appearance(widget)?)?.as_dict().ok()?;
        states.iter().map(|(state, _)| state.as_slice()).find(|state| *state != b"Off")
    }

    /// Which of a button's widgets is on. Tools set the value, the widget's state or both.
    pub(crate) fn widget_that_is_on(&self, field: &Field) -> Option<usize> {
        let widgets = || field.widgets.iter().map(|widget| self.dictionary_at(widget.id));
        let by_state = || {
            widgets().position(|widget| {
                widget.and_then(|widget| self.name(widget, b"AS")).is_some_and(|state| state != b"Off")
            })
        };
        let Some(value) = field.values.first() else { return by_state() };
        let by_value =
            widgets().position(|widget| widget.and_then(|widget| self.on_state(widget)) == Some(value.as_bytes()));
        let by_option = || self.options(field).iter().position(|(option, _)| option == value);
        // Acrobat gives boxes that share a name the value of the one that is on, so not every value means on.
        let by_custom = || (field.widgets.len() == 1 && matches!(value.as_str(), "Yes" | "On")).then_some(0);
        by_value.or_else(by_state).or_else(by_option).or_else(by_custom)
    }

    /// The value and the label of each item of a list, or of each button of a group.
    pub(crate) fn options(&self, field: &Field) -> Vec<(String, String)> {
        let options = self.dictionary_at(field.id).and_then(|entries| self.inherited(entries, b"Opt")?.as_array().ok());
        let text = |item: Option<&Object>| item.and_then(|item| self.text(item)).unwrap_or_default();
        let pair = |option: &Object| match self.resolve(option) {
            Some(Object::Array(pair)) => (text(pair.first()), text(pair.last())),
            other => (text(other), text(other)),
        };
        options.into_iter().flatten().map(pair).collect()
    }
}
