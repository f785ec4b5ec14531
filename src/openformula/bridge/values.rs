//! Fields' values as cells hold them, and back.

use crate::form::{FormId, Item, Model, Node};
use crate::openformula::calendar::{Epoch, day_fraction};
use crate::openformula::value::{Calc, Scalar};
use crate::picture::canonical;
use crate::template::{Class, Element, ValueType};
use crate::value::{Value, parse_number};

/// A field that is edited as a number or a date counts as one, even if it stores text.
fn kind(model: &Model, field: FormId) -> ValueType {
    match (model.value_type(field), model.element(field).map(Element::widget)) {
        (ValueType::Text, Some(Class::NumericEdit)) => ValueType::Float,
        (ValueType::Text, Some(Class::DateTimeEdit)) => ValueType::Date,
        (declared, _) => declared,
    }
}

/// A field's value, on which the running calculation then depends. What does not fit the field's type stays text.
pub(super) fn of_field(model: &mut Model, field: FormId, epoch: Epoch) -> Scalar {
    let value = model.read_value(field);
    if model.is_check_button(field) {
        return model.is_on(field).into();
    }
    let Value::Text(text) = value else { return value.into() };
    if let Some(member) = (model[field].class == Class::ExclGroup).then(|| model.selected_member(field)).flatten() {
        return model.on_value(member).into();
    }
    let number = match kind(model, field) {
        ValueType::Date => canonical::parse_date(&text).map(|date| epoch.serial(date)),
        ValueType::Time => canonical::parse_time(&text).map(|time| day_fraction(time.clock)),
        ValueType::DateTime => {
            let time = canonical::parse_date_time(&text).map_or(0.0, |(_, time)| day_fraction(time.clock));
            canonical::parse_date(&text).map(|date| epoch.serial(date) + time)
        }
        numeric if numeric.is_numeric() => parse_number(&text),
        _ => None,
    };
    number.map_or(Scalar::Text(text), Scalar::from)
}

/// The value of what a path selects. A subform, for one, has none.
pub(super) fn of_item(model: &mut Model, item: &Item, epoch: Epoch) -> Option<Scalar> {
    match item {
        Item::Node(Node::Form(id)) if model[*id].class.is_fillable() => Some(of_field(model, *id, epoch)),
        Item::Node(node) => model.default_value(*node).map(Scalar::from),
        Item::Value(value) => Some(value.clone().into()),
        Item::List(_) | Item::Void => None,
    }
}

/// A result as `field` should be given it. Fails for a date that no calendar holds.
pub(super) fn for_field(model: &Model, field: FormId, result: Scalar, epoch: Epoch) -> Calc<Value> {
    let tick = |is_on| if is_on { model.on_value(field) } else { model.off_value(field) };
    Ok(match (result, kind(model, field)) {
        (Scalar::Logical(flag), _) if model.is_check_button(field) => tick(flag),
        (Scalar::Number(number), _) if model.is_check_button(field) => tick(number != 0.0),
        (Scalar::Number(serial), ValueType::Date) => canonical::date_text(epoch.date(serial)?).into(),
        (Scalar::Number(days), ValueType::Time) => {
            canonical::time_text(epoch.moment(days.rem_euclid(1.0), 3)?.time()).into()
        }
        (Scalar::Number(serial), ValueType::DateTime) => canonical::date_time_text(epoch.moment(serial, 3)?).into(),
        (result @ (Scalar::Number(_) | Scalar::Logical(_)), ValueType::Text | ValueType::RichText) => {
            Value::Text(result.to_text()?)
        }
        (result, _) => result.into_value()?,
    })
}
