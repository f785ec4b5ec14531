//! Where built-in objects must differ from QuickJS's: for the host's clock, chance and limits, and for old habits.

mod date;
mod date_text;
mod guards;
mod habits;

use rquickjs::object::Accessor;
use rquickjs::{Ctx, Function, Object, Result, Value};

pub(super) use date::{local_time_of, new_local_date};
pub(super) use date_text::{DAYS, MONTHS, parse_date};
pub(super) use habits::adopt;

use super::call::{define, define_methods, function};
use super::realm::Realm;

pub(super) fn install(realm: &Realm) -> Result<()> {
    let globals = realm.ctx.globals();
    define_methods(&globals.get::<_, Object>("Math")?, &[("random", |call| call.give(call.realm.host().random()))])?;
    guards::install(realm)?;
    realm.keep(date::NATIVE, globals.get("Date")?);
    globals.prop("Date", Accessor::new(first_date, replace_date).configurable())
}

/// Most records never use `Date`, so it is set up when it is first named.
fn first_date(ctx: Ctx) -> Result<Value> {
    let constructor = date::constructor(&*Realm::of(&ctx)?)?;
    replace_date(ctx, constructor.clone()).map(|()| constructor)
}

fn replace_date<'js>(ctx: Ctx<'js>, value: Value<'js>) -> Result<()> {
    define(&ctx.globals(), "Date", value)
}

/// A `Function` whose functions see the form's names.
pub(super) fn function_constructor<'js>(realm: &Realm<'js>) -> Result<Value<'js>> {
    realm.once("Function", || {
        let constructor = function(&realm.ctx, |call| {
            let mut parts = call.arguments.iter().map(|part| call.realm.text(part)).collect::<Result<Vec<_>>>()?;
            let body = parts.pop().unwrap_or_default();
            let source = format!("(function({}){{{body}\n}})", parts.join(","));
            call.realm.execute_text(&source, call.realm.wrap(call.realm.container())?)
        })?;
        as_constructor(constructor, Function::prototype(realm.ctx.clone()))
    })
}

fn as_constructor<'js>(function: Value<'js>, prototype: Object<'js>) -> Result<Value<'js>> {
    let constructor = function.get::<Function>()?.with_constructor(true);
    define(&prototype, "constructor", function.clone())?;
    define(&constructor, "prototype", prototype.into_value())?;
    Ok(function)
}
