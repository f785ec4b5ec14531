//! What Acrobat's SpiderMonkey has beyond the standard.

use rquickjs::function::This;
use rquickjs::object::Accessor;
use rquickjs::{Ctx, Function, Object, Result, Value};

use crate::javascript::call::{Call, define, define_methods, function};
use crate::javascript::realm::Realm;
use crate::javascript::translate::Habits;

const LAST_MATCH: &str = "last match";
const MATCH_NAMES: [[&str; 2]; 5] =
    [["input", "$_"], ["lastMatch", "$&"], ["lastParen", "$+"], ["leftContext", "$`"], ["rightContext", "$'"]];

/// Sets up what a script is about to need.
pub(in crate::javascript) fn adopt(realm: &Realm, habits: Habits) -> Result<()> {
    if habits.last_match {
        realm.once("exec", || record_matches(realm))?;
    }
    if habits.old_methods {
        realm.once("old methods", || add_old_methods(realm).map(|()| realm.undefined()))?;
    }
    Ok(())
}

fn prototype_of<'js>(realm: &Realm<'js>, class: &str) -> Result<Object<'js>> {
    realm.ctx.globals().get::<_, Object>(class)?.get("prototype")
}

/// `test`, `match`, `replace` and the rest all call `exec` once it has been replaced. Gives the original.
fn record_matches<'js>(realm: &Realm<'js>) -> Result<Value<'js>> {
    let (class, prototype) = (realm.ctx.globals().get::<_, Object>("RegExp")?, prototype_of(realm, "RegExp")?);
    let original = prototype.get("exec")?;
    define_methods(&prototype, &[("exec", exec)])?;
    let groups = ["$1", "$2", "$3", "$4", "$5", "$6", "$7", "$8", "$9"].map(|name| (name, name));
    let others = MATCH_NAMES.into_iter().flat_map(|[long, short]| [(long, long), (short, long)]);
    for (name, meaning) in groups.into_iter().chain(others) {
        class.prop(
            name,
            Accessor::new_get(move |ctx: Ctx<'js>| of_last_match(&*Realm::of(&ctx)?, meaning)).configurable(),
        )?;
    }
    Ok(original)
}

fn exec<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let original: Function = call.realm.kept("exec").unwrap_or_else(|| call.realm.undefined()).get()?;
    let found: Value = original.call((This(call.this.clone()), call.argument(0)))?;
    if found.is_object() {
        call.realm.keep(LAST_MATCH, found.clone());
    }
    Ok(found)
}

fn of_last_match(realm: &Realm, name: &str) -> Result<String> {
    let Some(found) = realm.kept(LAST_MATCH).and_then(Value::into_object) else { return Ok(String::new()) };
    let text = |value: Value<'_>| value.as_string().map_or(Ok(String::new()), rquickjs::String::to_string_lossy);
    let group = |index: u32| text(found.get(index)?);
    match name {
        "input" => text(found.get("input")?),
        "lastMatch" => group(0),
        "lastParen" => found.get::<_, u32>("length").and_then(|length| group(length.max(2) - 1)),
        "leftContext" | "rightContext" => {
            let input: Vec<u16> = text(found.get("input")?)?.encode_utf16().collect();
            let start: usize = found.get("index")?;
            let end = start.saturating_add(group(0)?.encode_utf16().count());
            let side = if name == "leftContext" { input.get(..start) } else { input.get(end..) };
            Ok(String::from_utf16_lossy(side.unwrap_or_default()))
        }
        _ => group(name[1..].parse().unwrap_or_default()),
    }
}

fn add_old_methods(realm: &Realm) -> Result<()> {
    for (class, name) in [("Object", "toSource"), ("Object", "watch"), ("String", "quote")] {
        define(&prototype_of(realm, class)?, name, function(&realm.ctx, move |call| Err(call.realm.lacks(name)))?)?;
    }
    define_methods(&prototype_of(realm, "Number")?, &[("toLocaleString", grouped)])
}

/// The number's usual digits, with the ambient locale's separators.
fn grouped<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (text, locale) = (call.realm.text(&call.this)?, call.realm.host().ambient_locale());
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
    let whole = crate::javascript::acrobat::in_thousands(whole, &locale.grouping);
    call.give(format!("{sign}{whole}{}", rest.replace('.', &locale.decimal)))
}
