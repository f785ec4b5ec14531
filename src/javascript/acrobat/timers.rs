//! `app.setTimeOut`. Nobody waits: a short timer fires as soon as the script that set it has ended.

use std::collections::BTreeMap;

use rquickjs::{Object, Result, Value};

use super::document::DOCUMENT;
use crate::javascript::call::Call;
use crate::javascript::realm::Realm;

/// A longer timer, such as one that ends a session, outlasts the filling and never fires.
const LONGEST_MILLISECONDS: f64 = 10_000.0;
/// More than this many after one script is a timer that sets itself for ever.
const MOST_TIMERS: usize = 64;

/// Code that is waiting, by when it is due and then by its number.
#[derive(Default)]
pub(in crate::javascript) struct Timers {
    waiting: BTreeMap<(u32, u32), String>,
    count: u32,
    now: u32,
}

pub(super) fn set<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (code, delay) = (call.required_text(0, "cExpr")?, call.number(1, "nMilliseconds")?.unwrap_or(0.0));
    let timer = Object::new(call.realm.ctx.clone())?;
    let mut timers = call.realm.timers.borrow_mut();
    if timers.waiting.len() >= MOST_TIMERS {
        drop(timers);
        return Err(too_many(call.realm));
    }
    timers.count = timers.count.wrapping_add(1);
    let key = (timers.now.saturating_add(delay as u32), timers.count);
    if f64::from(key.0) <= LONGEST_MILLISECONDS {
        timers.waiting.insert(key, code);
    }
    drop(timers);
    timer.set("id", key.1).map(|()| timer.into_value())
}

pub(super) fn clear<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    if let Some(timer) = call.argument(0).as_object() {
        let id: Option<u32> = timer.get("id")?;
        call.realm.timers.borrow_mut().waiting.retain(|key, _| Some(key.1) != id);
    }
    call.done()
}

pub(in crate::javascript) fn run_timers(realm: &Realm) -> Result<()> {
    let fired = fire_in_turn(realm);
    let mut timers = realm.timers.borrow_mut();
    timers.waiting.clear();
    timers.now = 0;
    fired
}

fn fire_in_turn(realm: &Realm) -> Result<()> {
    for _ in 0..=MOST_TIMERS {
        let Some(((due, _), code)) = realm.timers.borrow_mut().waiting.pop_first() else { return Ok(()) };
        realm.timers.borrow_mut().now = due;
        realm.execute_text(&code, DOCUMENT.singleton(realm)?)?;
    }
    Err(too_many(realm))
}

fn too_many(realm: &Realm) -> rquickjs::Error {
    realm.throw(crate::error::ScriptError::unsupported(format!("more than {MOST_TIMERS} timers are not supported")))
}
