//! A field's typed value, and how it stays in step with its data node and its exclusion group.

use std::sync::Arc;

use super::{FormId, FormNode, Mark, Model, Source};
use crate::data::{DataId, Datum, Role};
use crate::math;
use crate::template::{Class, Element, ValueType};
use crate::value::{Value, parse_number};

/// Acrobat saves a `float` with this many decimals.
const FLOAT_DECIMALS: u8 = 8;
/// A number that becomes text keeps this many, as in FormCalc.
const TEXT_DECIMALS: i32 = 11;

/// Reads canonical text as a value of this type. Text that does not fit stays text, and fails validation.
fn from_text(text: Arc<str>, value_type: ValueType) -> Value {
    match value_type {
        _ if text.is_empty() => Value::Null,
        _ if value_type.is_numeric() && text.trim().is_empty() => Value::Null,
        // Such a decimal keeps the precision with which it was typed.
        ValueType::Decimal(None) => Value::Text(text),
        _ if value_type.is_numeric() => parse_number(&text).map_or(Value::Text(text), Value::Number),
        ValueType::Boolean => match text.trim() {
            "1" | "true" => Value::Bool(true),
            "0" | "false" => Value::Bool(false),
            _ => Value::Text(text),
        },
        _ => Value::Text(text),
    }
}

/// What a field of this type holds once `value` is assigned to it.
pub(crate) fn converted(value: &Value, value_type: ValueType) -> Value {
    let number = match value {
        Value::Null => return Value::Null,
        Value::Number(number) if !number.is_finite() => return Value::Null,
        Value::Number(number) => *number,
        Value::Bool(flag) => f64::from(u8::from(*flag)),
        Value::Text(text) => match from_text(text.clone(), value_type) {
            Value::Number(number) => number,
            other => return other,
        },
    };
    match value_type {
        ValueType::Integer => Value::Number(math::round(number, FLOAT_DECIMALS.into()).trunc() + 0.0),
        ValueType::Float => Value::Number(math::round(number, FLOAT_DECIMALS.into()) + 0.0),
        ValueType::Decimal(Some(places)) => Value::Number(math::round(number, places.into()) + 0.0),
        ValueType::Boolean => Value::Bool(number != 0.0),
        _ => Value::Number(math::round(number, TEXT_DECIMALS)).to_text().as_ref().into(),
    }
}

impl Model {
    pub(crate) fn value_type(&self, id: FormId) -> ValueType {
        let declared = self.element(id).map_or(ValueType::Text, Element::value_type);
        if !self[id].is(Mark::Changed) {
            return declared;
        }
        let content = self.view(id).child(Class::Value).one_of();
        content.map_or(declared, |content| ValueType::of_content(content.class, content.attribute("fracDigits")))
    }

    /// A field's or an exclusion group's value. A script reads it through [`Model::read_value`] instead.
    pub(crate) fn value(&self, id: FormId) -> &Value {
        &self[id].value
    }

    /// The value, on which the running calculation then depends.
    #[inline]
    pub(crate) fn read_value(&mut self, id: FormId) -> Value {
        self.journal.read(Source::Value(id));
        self[id].value.clone()
    }

    /// As [`Model::read_value`], for a field that holds a number. Totals over many rows read little else.
    #[inline]
    pub(crate) fn read_number(&mut self, id: FormId) -> Option<f64> {
        let FormNode { class: Class::Field, value: Value::Number(number), .. } = self[id] else { return None };
        self.journal.read(Source::Value(id));
        Some(number)
    }

    /// The value as a report has it: a number for a numeric field, and otherwise text.
    pub(crate) fn reported_value(&self, id: FormId) -> Value {
        match self.value(id) {
            Value::Bool(flag) => if *flag { "1" } else { "0" }.into(),
            text @ Value::Text(_) if self.value_type(id).is_numeric() => {
                text.to_number().map_or(text.clone(), Value::Number)
            }
            other => other.clone(),
        }
    }

    /// Assigns to a field or an exclusion group as a script does: with no typing events.
    pub(crate) fn set_value(&mut self, id: FormId, value: &Value) {
        let value = converted(value, self.value_type(id));
        if self[id].class == Class::ExclGroup {
            let member = self.member_for(id, &value);
            self.select(id, member);
        } else if let Some(group) = self.group_of(id) {
            if !value.is_null() && value == self.on_value(id) {
                self.select(group, Some(id));
            } else if self.is_on(id) {
                self.select(group, None);
            }
        } else {
            self.put(id, value);
        }
    }

    /// The value that the template gives.
    pub(crate) fn default_of(&self, id: FormId) -> Value {
        if self[id].class == Class::ExclGroup {
            let is_on = |&member: &FormId| self.default_of(member) == self.on_value(member);
            return self.group_members(id).find(is_on).map_or(Value::Null, |member| self.on_text(member));
        }
        let text = self.element(id).and_then(Element::content).map_or("", Element::text);
        match text {
            "" if self.is_check_button(id) => self.off_value(id),
            "" => Value::Null,
            _ => from_text(text.into(), self.value_type(id)),
        }
    }

    /// Gives a new container its first value: that of its data node if that holds one from before, else its default.
    pub(crate) fn start_value(&mut self, id: FormId, is_data_new: bool) {
        match self[id].data.filter(|_| !is_data_new) {
            Some(data) => {
                self[id].value = self.loaded(id, data);
                let given = self.data[data].given;
                self[id].mark(Mark::Given, given);
            }
            None => {
                self[id].value = self.default_of(id);
                self.store(id);
            }
        }
        if self[id].class == Class::ExclGroup {
            let selected = self.member_for(id, self.value(id));
            for member in self.group_members(id).collect::<Vec<_>>() {
                self[member].value = self.member_value(member, selected);
            }
        }
    }

    fn put(&mut self, id: FormId, value: Value) {
        if self.hold(id, value) {
            self.store(id);
            if let Some(data) = self[id].data {
                self.spread(data, Some(id));
            }
        }
    }

    /// Changes the value alone. Says whether it differs.
    fn hold(&mut self, id: FormId, value: Value) -> bool {
        let differs = self[id].value != value;
        if differs {
            self[id].value = value;
            self.journal.changed(Source::Value(id));
            self.journal.wrote(id, &self.event.name);
        }
        differs
    }

    /// Sets a data value, and every field that is bound to it.
    pub(crate) fn set_datum(&mut self, data: DataId, datum: Datum) {
        if self.data[data].datum != datum {
            self.data[data].datum = datum;
            self.spread(data, None);
        }
    }

    /// Brings the fields that are bound to a data node in step with it.
    pub(crate) fn spread(&mut self, data: DataId, except: Option<FormId>) {
        self.journal.changed(Source::Data(data));
        let others: Vec<_> =
            self.bound_to(data).filter(|&id| Some(id) != except && self[id].class.is_fillable()).collect();
        for id in others {
            let value = self.loaded(id, data);
            if self.group_of(id).is_some() {
                self.set_value(id, &value);
            } else if self.hold(id, value) && self[id].class == Class::ExclGroup {
                self.switch_members(id, self.member_for(id, self.value(id)));
            }
        }
    }

    /// The value that a data node gives to a field.
    fn loaded(&self, id: FormId, data: DataId) -> Value {
        let text = match self.data[data].role {
            Role::Group if self[id].class == Class::ExclGroup => {
                let is_on = |&member: &FormId| {
                    self[member].data.is_some_and(|own| self.loaded(member, own) == self.on_value(member))
                };
                return self.group_members(id).find(is_on).map_or(Value::Null, |member| self.on_text(member));
            }
            Role::Group => {
                let elements = self.data.children(data).filter(|&child| self.data[child].role == Role::Value);
                Some(elements.filter_map(|child| self.data[child].datum.text()).collect::<Vec<_>>().join("\n").into())
            }
            _ => self.data[data].datum.text(),
        };
        text.map_or(Value::Null, |text| self.value_from_data(id, text))
    }

    /// What a field makes of a text in the data, by its bind picture and its type.
    pub(crate) fn value_from_data(&self, id: FormId, text: Arc<str>) -> Value {
        let parsed = self
            .picture(id, Class::Bind)
            .and_then(|picture| self.with_context(id, |context| picture.parse(&text, context)));
        from_text(parsed.map_or(text, |parsed| parsed.to_text().into()), self.value_type(id))
    }

    /// Writes the value into the data node.
    pub(crate) fn store(&mut self, id: FormId) {
        let Some(data) = self[id].data else { return };
        if self[id].class == Class::Field && self.element(id).is_some_and(Element::is_multi_select) {
            return self.store_selections(id, data);
        }
        if self.data[data].role == Role::Group {
            return;
        }
        let value = self.value(id);
        let picture = self.picture(id, Class::Bind).filter(|_| !value.is_null());
        let formatted = picture.and_then(|picture| self.with_context(id, |context| picture.format(value, context)));
        self.data[data].datum = match (formatted, value, self.value_type(id)) {
            (Some(text), ..) => Datum::Text(text.into()),
            (_, Value::Null, _) => Datum::Null,
            (_, Value::Text(text), _) => Datum::Text(text.clone()),
            (_, Value::Number(number), ValueType::Float) => Datum::Fixed(*number, FLOAT_DECIMALS),
            (_, Value::Number(number), ValueType::Decimal(Some(places))) => Datum::Fixed(*number, places),
            (_, other, _) => Datum::Text(other.to_text().into()),
        };
    }

    fn store_selections(&mut self, id: FormId, data: DataId) {
        let old: Vec<_> = self.data.children(data).filter(|&child| self.data[child].role != Role::Attribute).collect();
        let name = old.first().map_or_else(|| "value".into(), |&first| self.data[first].name().clone());
        self.data.detach_all(&old);
        self.data[data].datum = Datum::Null;
        for selection in self.value(id).clone().to_text().lines() {
            // A form that has outgrown the limit is never saved.
            if self.check_size().is_err() {
                break;
            }
            let child = self.data.add(data, name.clone(), Role::Value);
            self.data[child].datum = Datum::Text(selection.into());
        }
    }

    pub(crate) fn is_check_button(&self, id: FormId) -> bool {
        self[id].class == Class::Field && self.element(id).is_some_and(|field| field.widget() == Class::CheckButton)
    }

    /// The exclusion group of which a field is a member.
    pub(crate) fn group_of(&self, id: FormId) -> Option<FormId> {
        self[id].parent.filter(|&parent| self[parent].class == Class::ExclGroup && self.is_check_button(id))
    }

    pub(crate) fn group_members(&self, group: FormId) -> impl Iterator<Item = FormId> {
        self.children(group).iter().copied().filter(|&child| self.is_check_button(child))
    }

    /// The member that is on.
    pub(crate) fn selected_member(&self, group: FormId) -> Option<FormId> {
        self.group_members(group).find(|&member| self.is_on(member))
    }

    /// The member that a value of the group switches on.
    pub(crate) fn member_for(&self, group: FormId, value: &Value) -> Option<FormId> {
        let is_for = |&member: &FormId| converted(value, self.value_type(member)) == self.on_value(member);
        self.group_members(group).filter(|_| !value.is_null()).find(is_for)
    }

    pub(crate) fn select(&mut self, group: FormId, member: Option<FormId>) {
        self.switch_members(group, member);
        self.put(group, member.map_or(Value::Null, |member| self.on_text(member)));
    }

    fn switch_members(&mut self, group: FormId, selected: Option<FormId>) {
        for member in self.group_members(group).collect::<Vec<_>>() {
            if self.hold(member, self.member_value(member, selected)) {
                self.store(member);
            }
        }
    }

    fn member_value(&self, member: FormId, selected: Option<FormId>) -> Value {
        if Some(member) == selected { self.on_value(member) } else { self.off_value(member) }
    }

    pub(crate) fn is_on(&self, id: FormId) -> bool {
        !self.value(id).is_null() && *self.value(id) == self.on_value(id)
    }

    /// A check button's first item.
    pub(crate) fn on_value(&self, id: FormId) -> Value {
        self.state_value(id, 0, "1")
    }

    /// A check button's second item.
    pub(crate) fn off_value(&self, id: FormId) -> Value {
        self.state_value(id, 1, "0")
    }

    fn state_value(&self, id: FormId, nth: usize, without_items: &str) -> Value {
        let text = match self.view(id).written_child(Class::Items) {
            Some(items) => items.children().nth(nth).map_or("", |item| item.text()),
            None => without_items,
        };
        from_text(text.into(), self.value_type(id))
    }

    fn on_text(&self, member: FormId) -> Value {
        self.on_value(member).to_text().as_ref().into()
    }

    /// Whether a field or an exclusion group fails the null test.
    pub(crate) fn is_empty(&self, id: FormId) -> bool {
        self.value(id).is_null() || self[id].class == Class::ExclGroup && self.selected_member(id).is_none()
    }

    /// Puts the template's values back, in and below a container.
    pub(crate) fn reset(&mut self, container: FormId) {
        for id in self.descendants(container) {
            if self[id].class.is_fillable() && (id == container || self.group_of(id).is_none()) {
                self[id].mark(Mark::Overridden, false);
                self.set_value(id, &self.default_of(id));
            }
        }
    }
}
