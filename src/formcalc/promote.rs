//! How a value becomes a number or text where one is needed.

use std::borrow::Cow;

use crate::math;
use crate::value::Value;

/// The decimals that a number keeps once it leaves a calculation.
const DECIMALS: i32 = 11;

/// Null, and text that is not wholly a number, count as zero.
pub(super) fn number(value: &Value) -> f64 {
    value.to_number().unwrap_or(0.0)
}

pub(super) fn text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Number(number) => math::round(*number, DECIMALS).to_string().into(),
        other => other.to_text(),
    }
}

/// FormCalc has no truth values of its own.
pub(super) fn flag(truth: bool) -> Value {
    Value::Number(f64::from(u8::from(truth)))
}

/// A value on its way from the form into a script.
pub(super) fn incoming(value: Value) -> Value {
    match value {
        Value::Bool(truth) => flag(truth),
        other => other,
    }
}

/// A value on its way from a script into the form, so that `0.1 + 0.2` is stored as 0.3.
pub(super) fn outgoing(value: Value) -> Value {
    match value {
        Value::Number(number) => Value::Number(math::round(number, DECIMALS)),
        other => other,
    }
}
