//! Built-in methods that QuickJS never interrupts, and that a script could keep busy for hours.

use rquickjs::function::{Rest, This};
use rquickjs::{Coerced, Function, Object, Result, Value};

use crate::javascript::call::{Call, define, function};
use crate::javascript::ffi::length_of;
use crate::javascript::realm::Realm;
use crate::limits::exceeded;

/// These visit every index of an array, even of an empty one with a `length` of billions.
const OF_ARRAYS: [&str; 9] = ["concat", "copyWithin", "join", "reverse", "shift", "slice", "sort", "splice", "unshift"];
/// These may compare every character of one string with every character of another.
const OF_STRINGS: [&str; 6] = ["includes", "indexOf", "lastIndexOf", "replace", "replaceAll", "split"];

const COMPARISONS_IN_A_STEP: usize = 64;
/// Work of fewer steps is not worth a look at the clock.
const FEW_STEPS: usize = 1024;

pub(super) fn install(realm: &Realm) -> Result<()> {
    guard(realm, "Array", &OF_ARRAYS, array_steps)?;
    guard(realm, "String", &OF_STRINGS, search_steps)
}

type Cost = for<'a, 'js> fn(&Call<'a, 'js>) -> Result<usize>;

fn guard<'js>(realm: &Realm<'js>, class: &str, names: &[&'static str], cost: Cost) -> Result<()> {
    let prototype: Object = realm.ctx.globals().get::<_, Object>(class)?.get("prototype")?;
    for &name in names {
        realm.keep(name, prototype.get(name)?);
        let guarded = function(&realm.ctx, move |call| {
            afford(call.realm, cost(call)?)?;
            let original: Function = call.realm.kept(name).unwrap_or_else(|| call.realm.undefined()).get()?;
            original.call((This(call.this.clone()), Rest(call.arguments.clone())))
        })?;
        define(&prototype, name, guarded)?;
    }
    Ok(())
}

fn afford(realm: &Realm, steps: usize) -> Result<()> {
    let most = realm.limits().steps;
    match steps {
        ..FEW_STEPS => Ok(()),
        _ if steps > most => Err(exceeded("steps", most, "one call would take too many steps").into()),
        _ => realm.host().check_time(),
    }
    .map_err(|limit| realm.throw(limit))
}

fn array_steps(call: &Call) -> Result<usize> {
    let mut arrays = call.arguments.iter().filter(|argument| argument.is_array()).chain([&call.this]);
    arrays.try_fold(0usize, |steps, array| Ok(steps.saturating_add(length_of(array)?)))
}

fn search_steps(call: &Call) -> Result<usize> {
    let length = |text: &Value| match text.as_object() {
        // A regular expression is interrupted as it runs.
        Some(object) if object.contains_key("exec")? => Ok(1),
        Some(_) => length_of(text.get::<Coerced<rquickjs::String>>()?.as_value()),
        None => length_of(text),
    };
    let (text, sought) = (length(&call.this)?, length(&call.argument(0))?);
    Ok(text.saturating_sub(sought).saturating_mul(sought) / COMPARISONS_IN_A_STEP)
}
