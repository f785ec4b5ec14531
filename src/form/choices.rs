//! The items of a choice list.

use super::values::converted;
use super::{FormId, Model, View};
use crate::template::{Class, Element};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Choice<'m> {
    pub(crate) label: &'m str,
    pub(crate) value: &'m str,
}

impl Model {
    pub(crate) fn is_choice_list(&self, id: FormId) -> bool {
        self[id].class == Class::Field && self.element(id).is_some_and(|field| field.widget() == Class::ChoiceList)
    }

    /// Which `items` holds the labels, and which the values: the one with `save="1"`.
    fn item_lists(&self, id: FormId) -> (usize, usize) {
        let saved: Vec<_> =
            self.view(id).children_of(Class::Items).map(|items| items.attribute("save") == "1").collect();
        match saved[..] {
            [] | [_] => (0, 0),
            [true, false, ..] => (1, 0),
            [false, false, ..] => (0, 0),
            _ => (0, 1),
        }
    }

    pub(crate) fn choices(&self, id: FormId) -> impl Iterator<Item = Choice<'_>> {
        let texts = move |nth| {
            self.view(id).children_of(Class::Items).nth(nth).into_iter().flat_map(View::children).map(View::text)
        };
        let (labels, values) = self.item_lists(id);
        let mut values = texts(values);
        texts(labels).map(move |label| Choice { label, value: values.next().unwrap_or(label) })
    }

    /// The choice with this label, else the one with this value.
    pub(crate) fn choice_for(&self, id: FormId, text: &str) -> Option<Choice<'_>> {
        self.choices(id)
            .find(|choice| choice.label == text)
            .or_else(|| self.choices(id).find(|choice| choice.value == text))
    }

    /// The values that are chosen: several, in a multi-select list.
    fn selections(&self, id: FormId) -> Vec<Value> {
        match self.value(id) {
            Value::Null => Vec::new(),
            Value::Text(text) if self.element(id).is_some_and(Element::is_multi_select) => {
                text.lines().map(Value::from).collect()
            }
            other => vec![other.clone()],
        }
    }

    fn position_of(&self, id: FormId, value: &Value) -> Option<usize> {
        self.choices(id).position(|choice| match value {
            Value::Text(text) => **text == *choice.value,
            other => converted(&choice.value.into(), self.value_type(id)) == *other,
        })
    }

    /// The positions of the chosen items.
    pub(crate) fn chosen(&self, id: FormId) -> Vec<usize> {
        self.selections(id).iter().filter_map(|value| self.position_of(id, value)).collect()
    }

    /// The label of each chosen value, or the value itself where the list lacks it.
    pub(crate) fn chosen_labels(&self, id: FormId) -> Vec<String> {
        let label = |value: &Value| {
            let choice = self.position_of(id, value).and_then(|position| self.choices(id).nth(position));
            choice.map_or_else(|| value.to_text().into_owned(), |choice| choice.label.to_owned())
        };
        self.selections(id).iter().map(label).collect()
    }

    pub(crate) fn choose(&mut self, id: FormId, positions: &[usize]) {
        let chosen = self.choices(id).enumerate().filter(|(position, _)| positions.contains(position));
        let value = chosen.map(|(_, choice)| choice.value).collect::<Vec<_>>().join("\n");
        self.set_value(id, &value.into());
    }

    pub(crate) fn add_choice(&mut self, id: FormId, label: &str, value: &str) {
        if label != value && self.item_lists(id) == (0, 0) {
            self.split_items(id);
        }
        let (labels, values) = self.item_lists(id);
        self.add_item(id, labels, label);
        if values != labels {
            self.add_item(id, values, value);
        }
    }

    /// Gives a list whose labels are its values a second `items`, for the values.
    fn split_items(&mut self, id: FormId) {
        let values: Vec<_> = self.choices(id).map(|choice| choice.value.to_owned()).collect();
        let (labels, saved) = (self.property_node(id, Class::Items, 0), self.property_node(id, Class::Items, 1));
        self.restock(labels);
        self.restock(saved).clear();
        self.set_attribute(labels, "save", "0");
        self.set_attribute(saved, "save", "1");
        self.set_attribute(saved, "presence", "hidden");
        values.iter().for_each(|value| self.add_item(id, 1, value));
    }

    fn add_item(&mut self, id: FormId, list: usize, text: &str) {
        let items = self.property_node(id, Class::Items, list);
        let item = self.add_property(items, Class::Text);
        self.set_text(item, text);
    }

    /// Removes the choice at `position`, or every choice.
    pub(crate) fn remove_choices(&mut self, id: FormId, position: Option<usize>) {
        for list in 0..self.view(id).children_of(Class::Items).count() {
            let items = self.property_node(id, Class::Items, list);
            let items = self.restock(items);
            match position {
                Some(position) if position < items.len() => drop(items.remove(position)),
                Some(_) => {}
                None => items.clear(),
            }
        }
    }
}
