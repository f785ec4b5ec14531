//! `$$h`, the functions that translated code calls.

use rquickjs::{Array, Ctx, Exception, Function, Object, Result, Value, object::Filter};

use super::call::{Call, Native, define_methods};
use super::failure::frames;
use super::scope::Scope;
use super::translate::{Mode, translate, with_line_feeds};
use super::{acrobat, builtins};
use crate::error::ScriptError;

const HELPERS: &[(&str, Native)] = &[
    ("caught", |call| call.realm.screen(&call.argument(0)).and_then(|()| call.done())),
    ("e4x", |call| Err(call.realm.throw(ScriptError::unsupported("E4X's operators are not supported")))),
    ("keep", keep),
    ("leftOver", left_over),
    ("probe", probe),
    ("throwing", throwing),
    ("tick", tick),
    ("translate", translate_for_eval),
    ("values", values),
    ("xml", acrobat::xml_literal),
];

pub(super) fn object<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    let helpers = Object::new(ctx.clone())?;
    helpers.set("global", ctx.globals())?;
    define_methods(&helpers, HELPERS)?;
    Ok(helpers)
}

fn scope<'js>(call: &Call<'_, 'js>) -> Result<rquickjs::Class<'js, Scope>> {
    call.argument(0).get()
}

/// Adds the accessors of a script's variables to its `this`.
fn keep<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let additions = call.realm.additions_to(scope(call)?.borrow().this)?;
    let accessors: Object = call.argument(1).get()?;
    // A script object has only the one set, and may have hundreds in it.
    if additions.own_keys::<rquickjs::Atom>(Filter::default()).next().is_none() {
        call.realm.additions.borrow_mut().insert(scope(call)?.borrow().this, accessors.clone());
        return accessors.set_prototype(None).and_then(|()| call.done());
    }
    let object: Object = call.realm.ctx.globals().get("Object")?;
    let descriptors: Value = object.get::<_, Function>("getOwnPropertyDescriptors")?.call((accessors,))?;
    object.get::<_, Function>("defineProperties")?.call((additions, descriptors))
}

/// A value from before the script's last `if` must not undo what the script itself gave its field.
fn left_over<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let has_set_value = call.realm.run.borrow().as_ref().is_some_and(|run| run.has_set_value);
    if has_set_value { call.done() } else { Ok(call.argument(0)) }
}

/// A free name under `typeof`, which may be missing.
fn probe<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let name = rquickjs::Atom::from_value(call.realm.ctx.clone(), &call.argument(1))?;
    Ok(scope(call)?.borrow().find(call.realm, &name)?.unwrap_or_else(|| call.realm.undefined()))
}

fn throwing<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let here = frames(Exception::from_message(call.realm.ctx.clone(), "")?.as_value());
    if let Some(run) = call.realm.run.borrow_mut().as_mut() {
        run.thrown_at = here;
    }
    call.done()
}

fn tick<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let realm = call.realm;
    realm.watch.check().and_then(|()| realm.host().check_time()).map_err(|limit| realm.throw(limit))?;
    call.done()
}

fn translate_for_eval<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (realm, code) = (call.realm, call.argument(1));
    if !code.is_string() {
        return Ok(code);
    }
    let (variables, source) = (realm.text(&call.argument(0))?, realm.text(&code)?);
    let translation = translate(&with_line_feeds(&source), Mode::Eval { variables: &variables }, realm.limits());
    let translation = translation.map_err(|error| realm.throw(error))?;
    builtins::adopt(realm, translation.habits)?;
    // This lasts until the next callback, with which the code starts.
    call.give(translation.code).inspect(|_| realm.watch.memory.is_compiling.set(true))
}

/// What `for each` goes through.
fn values<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let values = Array::new(call.realm.ctx.clone())?;
    if let Some(object) = call.argument(0).as_object() {
        for (index, value) in object.values::<Value>().enumerate() {
            values.set(index, value?)?;
        }
    }
    Ok(values.into_value())
}
