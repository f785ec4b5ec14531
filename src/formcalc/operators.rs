//! What the operators make of two values.

use std::cmp::Ordering;

use super::promote;
use super::syntax::Operator;
use crate::error::{ScriptError, ScriptResult};
use crate::value::Value;

/// The result for two numbers, which the caller must check to be finite.
#[inline(always)]
pub(super) fn on_numbers(operator: Operator, left: f64, right: f64) -> f64 {
    let flag = |truth: bool| f64::from(u8::from(truth));
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Or => flag(left != 0.0 || right != 0.0),
        Operator::And => flag(left != 0.0 && right != 0.0),
        Operator::Equal => flag(left == right),
        Operator::NotEqual => flag(left != right),
        Operator::Less => flag(left < right),
        Operator::LessOrEqual => flag(left <= right),
        Operator::Greater => flag(left > right),
        Operator::GreaterOrEqual => flag(left >= right),
    }
}

/// The result for any two values, of an operator that is not left to [`equal`]. `collate` orders two texts.
pub(super) fn on_values(
    operator: Operator,
    left: &Value,
    right: &Value,
    collate: impl FnOnce(&str, &str) -> Ordering,
) -> ScriptResult<Value> {
    use Operator::{Divide, Greater, GreaterOrEqual, Less, LessOrEqual};
    let orders = matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual);
    let (left, right) = match (left, right) {
        (Value::Null, Value::Null) if !orders => return Ok(Value::Null),
        // Null is neither above nor below anything else.
        (Value::Null, other) | (other, Value::Null) if orders && !other.is_null() => return Ok(promote::flag(false)),
        (Value::Text(left), Value::Text(right)) if orders => (f64::from(collate(left, right) as i8), 0.0),
        _ => (promote::number(left), promote::number(right)),
    };
    match on_numbers(operator, left, right) {
        result if result.is_finite() => Ok(Value::Number(result)),
        _ if operator == Divide && right == 0.0 => Err(ScriptError::runtime("division by zero")),
        _ => Err(too_large()),
    }
}

pub(super) fn too_large() -> ScriptError {
    ScriptError::runtime("the result is too large for a number")
}

pub(super) fn equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Null, _) | (_, Value::Null) | (Value::Text(_), Value::Text(_)) => left == right,
        _ => promote::number(left) == promote::number(right),
    }
}
