//! The arguments of a method, converted as the method needs them.

use std::borrow::Cow;

use crate::error::{ScriptError, ScriptResult};
use crate::form::{FormId, Item, Node};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) struct Arguments<'a> {
    pub(super) method: &'static str,
    pub(super) items: &'a [Item],
}

impl<'a> Arguments<'a> {
    pub(super) fn value(self, at: usize) -> Option<&'a Value> {
        match self.items.get(at)? {
            Item::Value(value) if !value.is_null() => Some(value),
            _ => None,
        }
    }

    /// Empty if it is null or left out.
    pub(super) fn text(self, at: usize) -> Cow<'a, str> {
        self.value(at).map(Value::to_text).unwrap_or_default()
    }

    pub(super) fn number(self, at: usize) -> Option<f64> {
        self.value(at)?.to_number()
    }

    pub(super) fn flag(self, at: usize, default: bool) -> bool {
        self.value(at).map_or(default, is_true)
    }

    /// A position or a count. Null and text that is no number are 0.
    pub(super) fn index(self, at: usize) -> ScriptResult<usize> {
        match self.number(at).unwrap_or(0.0) {
            number if number > -1.0 || number.is_nan() => Ok(number as usize),
            number => Err(ScriptError::runtime(format!("`{}`: the index {number} is out of bounds", self.method))),
        }
    }

    pub(super) fn node(self, at: usize) -> ScriptResult<Node> {
        self.items.get(at).and_then(Item::as_node).ok_or_else(|| self.mismatch(at, "a node"))
    }

    pub(super) fn form_node(self, at: usize) -> ScriptResult<FormId> {
        match self.node(at)? {
            Node::Form(id) => Ok(id),
            _ => Err(self.mismatch(at, "a node of the form")),
        }
    }

    pub(super) fn mismatch(self, at: usize, expected: &str) -> ScriptError {
        ScriptError::runtime(format!("argument {} of `{}` must be {expected}", at + 1, self.method))
    }
}

pub(super) fn is_true(value: &Value) -> bool {
    value.to_number().map_or_else(|| value.as_text() == Some("true"), |number| number != 0.0)
}
