//! Values on their way between JavaScript and the model.

use rquickjs::{Class, Coerced, Error, IntoJs, Result, Value};

use super::node::{ListObject, NodeObject};
use super::realm::Realm;
use crate::form::{Item, List, Node};
use crate::value::Value as Scalar;

/// Text that leaves JavaScript no longer counts as its memory, so it counts as steps.
const BYTES_IN_A_STEP: usize = 32;

impl<'js> Realm<'js> {
    pub(super) fn undefined(&self) -> Value<'js> {
        Value::new_undefined(self.ctx.clone())
    }

    pub(super) fn null(&self) -> Value<'js> {
        Value::new_null(self.ctx.clone())
    }

    pub(super) fn import(&self, item: Item) -> Result<Value<'js>> {
        match item {
            Item::Void => Ok(self.undefined()),
            Item::Value(Scalar::Null) => Ok(self.null()),
            Item::Value(Scalar::Bool(flag)) => flag.into_js(&self.ctx),
            Item::Value(Scalar::Number(number)) => Ok(Value::new_number(self.ctx.clone(), number)),
            Item::Value(Scalar::Text(text)) => (&*text).into_js(&self.ctx),
            Item::Node(node) => self.wrap(node),
            Item::List(list) => {
                let bytes = if let List::Fixed(nodes) = &list { size_of_val(&**nodes) } else { 0 };
                let _memory = self.watch.memory.reserve(bytes).ok_or(Error::Allocation)?;
                Ok(Class::instance_proto(ListObject { list, _memory }, self.node_prototype.clone())?.into_value())
            }
        }
    }

    /// `undefined` is null, and an object that is not the form's is its text.
    pub(super) fn export(&self, value: &Value<'js>) -> Result<Item> {
        let Some(object) = value.as_object() else { return self.scalar(value).map(Item::Value) };
        if let Some(node) = self.node_in(value) {
            return Ok(Item::Node(node));
        }
        match object.as_class::<ListObject>() {
            Some(list) => Ok(Item::List(list.borrow().list.clone())),
            None => self.scalar(value).map(Item::Value),
        }
    }

    pub(super) fn node_in(&self, value: &Value<'js>) -> Option<Node> {
        Some(value.as_object()?.as_class::<NodeObject>()?.borrow().0.node())
    }

    fn scalar(&self, value: &Value<'js>) -> Result<Scalar> {
        Ok(match (value.as_number(), value.as_bool()) {
            (Some(number), _) => Scalar::Number(number),
            (_, Some(flag)) => Scalar::Bool(flag),
            _ if value.is_null() || value.is_undefined() => Scalar::Null,
            _ => self.text(value)?.into(),
        })
    }

    /// What a script's completion value means. A node stands for its value, where it has one.
    pub(super) fn result(&self, value: &Value<'js>) -> Result<Option<Scalar>> {
        if value.is_undefined() || value.is_function() || value.is_symbol() {
            return Ok(None);
        }
        if value.as_object().is_some_and(|object| object.get_prototype().is_none()) {
            return Ok(None);
        }
        match self.export(value)? {
            Item::Value(scalar) => Ok(Some(scalar)),
            Item::List(_) | Item::Void => Ok(None),
            Item::Node(node) => self.model(|model| Ok(model.default_value(node))),
        }
    }

    pub(super) fn text(&self, value: &Value<'js>) -> Result<String> {
        let bytes = value.get::<Coerced<rquickjs::String>>()?.0.to_cstring()?;
        self.host()
            .check_string(bytes.len())
            .and_then(|()| self.watch.spend(bytes.len() / BYTES_IN_A_STEP))
            .map_err(|limit| self.throw(limit))?;
        Ok(String::from_utf8_lossy(bytes.as_bytes()).into_owned())
    }

    pub(super) fn number(&self, value: &Value<'js>) -> Result<f64> {
        Ok(value.get::<Coerced<f64>>()?.0)
    }
}
