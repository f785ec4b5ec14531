//! Functions written in Rust, and their arguments.

use rquickjs::function::{Params, RustFunction};
use rquickjs::{Class, Ctx, IntoJs, Object, Result, Value, object::Property};

use super::realm::Realm;
use crate::error::ScriptError;

pub(super) type Native = for<'a, 'js> fn(&Call<'a, 'js>) -> Result<Value<'js>>;

pub(super) struct Call<'a, 'js> {
    pub(super) realm: &'a Realm<'js>,
    pub(super) this: Value<'js>,
    pub(super) arguments: Vec<Value<'js>>,
    pub(super) is_new: bool,
}

/// `body` is `'static` because the collector could not see a JavaScript value that it held.
pub(super) fn function<'js>(
    ctx: &Ctx<'js>,
    body: impl for<'a> Fn(&Call<'a, 'js>) -> Result<Value<'js>> + 'static,
) -> Result<Value<'js>> {
    let entry = move |params: Params<'_, 'js>| {
        let realm = Realm::of(params.ctx())?;
        let arguments = (0..params.len()).filter_map(|index| params.arg(index)).collect();
        body(&Call { realm: &realm, this: params.this(), arguments, is_new: params.is_constructor() })
    };
    Ok(Class::instance(ctx.clone(), RustFunction(Box::new(entry)))?.into_value())
}

/// Adds a member as the built-in ones are: `for … in` passes over it.
pub(super) fn define<'js>(object: &Object<'js>, name: &str, value: Value<'js>) -> Result<()> {
    object.prop(name, Property::from(value).writable().configurable())
}

pub(super) fn define_methods(object: &Object, methods: &[(&str, Native)]) -> Result<()> {
    methods.iter().try_for_each(|&(name, body)| define(object, name, function(object.ctx(), body)?))
}

impl<'js> Call<'_, 'js> {
    pub(super) fn argument(&self, index: usize) -> Value<'js> {
        self.arguments.get(index).cloned().unwrap_or_else(|| self.realm.undefined())
    }

    /// Acrobat's methods take their arguments in order, or by name in one object. Null counts as left out.
    pub(super) fn named(&self, index: usize, name: &str) -> Result<Option<Value<'js>>> {
        let value = match self.arguments.as_slice() {
            [only] if let Some(names) = only.as_object().filter(|object| self.is_plain(object)) => names.get(name)?,
            _ => self.argument(index),
        };
        Ok(Some(value).filter(|value| !value.is_undefined() && !value.is_null()))
    }

    fn is_plain(&self, object: &Object<'js>) -> bool {
        object.get_prototype() == self.realm.node_prototype.get_prototype()
    }

    pub(super) fn text(&self, index: usize, name: &str) -> Result<Option<String>> {
        self.named(index, name)?.map(|value| self.realm.text(&value)).transpose()
    }

    pub(super) fn number(&self, index: usize, name: &str) -> Result<Option<f64>> {
        self.named(index, name)?.map(|value| self.realm.number(&value)).transpose()
    }

    pub(super) fn required(&self, index: usize, name: &str) -> Result<Value<'js>> {
        self.named(index, name)?.ok_or_else(|| self.fail(format!("the argument `{name}` is missing")))
    }

    pub(super) fn required_text(&self, index: usize, name: &str) -> Result<String> {
        self.realm.text(&self.required(index, name)?)
    }

    pub(super) fn give(&self, value: impl IntoJs<'js>) -> Result<Value<'js>> {
        value.into_js(&self.realm.ctx)
    }

    pub(super) fn done(&self) -> Result<Value<'js>> {
        Ok(self.realm.undefined())
    }

    pub(super) fn fail(&self, message: impl Into<String>) -> rquickjs::Error {
        self.realm.throw(ScriptError::runtime(message))
    }
}
