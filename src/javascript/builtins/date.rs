//! `Date`, on the host's clock and in its time zone. QuickJS would use the system's.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone, Timelike};
use chrono_tz::Tz;
use rquickjs::function::{Constructor, This};
use rquickjs::{Function, Object, Result, Value};

use super::as_constructor;
use super::date_text::{Written, parse_date};
use crate::javascript::call::{Call, define, define_methods, function};
use crate::javascript::realm::Realm;

/// Where the realm keeps QuickJS's own `Date`.
pub(super) const NATIVE: &str = "native Date";

/// Year, month from 0, day, hours, minutes, seconds and milliseconds. Any may run over into the one before.
pub(in crate::javascript) type Parts = [f64; 7];

const PART_NAMES: [&str; 7] = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];

/// The patterns of Acrobat's engine in an English locale.
const TEXTS: [(&str, &str); 6] = [
    ("toString", "%a %b %d %Y %H:%M:%S GMT%z"),
    ("toDateString", "%a %b %d %Y"),
    ("toTimeString", "%H:%M:%S GMT%z"),
    ("toLocaleString", "%A, %B %d, %Y %H:%M:%S"),
    ("toLocaleDateString", "%A, %B %d, %Y"),
    ("toLocaleTimeString", "%H:%M:%S"),
];

pub(super) fn constructor<'js>(realm: &Realm<'js>) -> Result<Value<'js>> {
    realm.once("Date", || {
        let (ctx, native) = (&realm.ctx, kept::<Object>(realm, NATIVE)?);
        let prototype: Object = native.get("prototype")?;
        realm.keep("getTime", prototype.get("getTime")?);
        realm.keep("setTime", prototype.get("setTime")?);
        add_local_methods(&prototype)?;
        let constructor = function(ctx, construct)?;
        let statics = constructor.get::<Function>()?.with_name("Date")?;
        define(&statics, "UTC", native.get("UTC")?)?;
        define_methods(
            &statics,
            &[
                ("now", |call| call.give(now(call.realm))),
                ("parse", |call| call.give(parse(call.realm, &call.realm.text(&call.argument(0))?))),
            ],
        )?;
        as_constructor(constructor, prototype)
    })
}

fn add_local_methods(prototype: &Object) -> Result<()> {
    let ctx = prototype.ctx();
    for (index, name) in PART_NAMES.into_iter().enumerate() {
        let getter = function(ctx, move |call| read(call, |time| parts_of(time.naive_local())[index]))?;
        define(prototype, &format!("get{name}"), getter)?;
        define(prototype, &format!("set{name}"), function(ctx, move |call| write(call, index, &numbers(call)?))?)?;
    }
    for (name, pattern) in TEXTS {
        define(
            prototype,
            name,
            function(ctx, move |call| call.give(text(local_time_of(call.realm, &call.this)?, pattern)))?,
        )?;
    }
    define_methods(
        prototype,
        &[
            ("getDay", |call| read(call, |time| time.weekday().num_days_from_sunday().into())),
            ("getYear", |call| read(call, |time| (time.year() - 1900).into())),
            ("getTimezoneOffset", |call| read(call, |time| (-time.offset().fix().local_minus_utc() / 60).into())),
            ("setYear", |call| write(call, 0, &[full_year(call.realm.number(&call.argument(0))?)])),
        ],
    )
}

fn kept<'js, T: rquickjs::FromJs<'js>>(realm: &Realm<'js>, key: &str) -> Result<T> {
    realm.kept(key).unwrap_or_else(|| realm.undefined()).get()
}

fn now(realm: &Realm) -> f64 {
    realm.host().now().timestamp_millis() as f64
}

fn construct<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let realm = call.realm;
    let instant = match call.arguments.as_slice() {
        _ if !call.is_new => return call.give(text(in_zone(realm, now(realm)), TEXTS[0].1)),
        [] => now(realm),
        [written] if written.is_string() => parse(realm, &realm.text(written)?),
        [instant] if instant.as_object().is_some_and(|object| is_text_object(realm, object)) => {
            parse(realm, &realm.text(instant)?)
        }
        [instant] => realm.number(instant)?,
        _ => {
            let mut parts = [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
            parts.iter_mut().zip(numbers(call)?).for_each(|(part, given)| *part = given);
            parts[0] = full_year(parts[0]);
            local_instant(realm, parts)
        }
    };
    kept::<Constructor>(realm, NATIVE)?.construct((instant,))
}

fn is_text_object<'js>(realm: &Realm<'js>, object: &Object<'js>) -> bool {
    realm.ctx.globals().get::<_, Value>("String").is_ok_and(|class| object.is_instance_of(class))
}

/// A `Date` for a time on the host's wall clock.
pub(in crate::javascript) fn new_local_date<'js>(realm: &Realm<'js>, parts: Parts) -> Result<Value<'js>> {
    constructor(realm)?;
    kept::<Constructor>(realm, NATIVE)?.construct((local_instant(realm, parts),))
}

/// `None` for an invalid date. Throws for what is no `Date`.
pub(in crate::javascript) fn local_time_of<'js>(realm: &Realm<'js>, date: &Value<'js>) -> Result<Option<DateTime<Tz>>> {
    constructor(realm)?;
    Ok(in_zone(realm, kept::<Function>(realm, "getTime")?.call((This(date.clone()),))?))
}

fn in_zone(realm: &Realm, instant: f64) -> Option<DateTime<Tz>> {
    let instant = DateTime::from_timestamp_millis(instant as i64).filter(|_| instant.abs() < 8e15)?;
    Some(instant.with_timezone(&realm.host().zone()))
}

fn text(time: Option<DateTime<Tz>>, pattern: &str) -> String {
    time.map_or_else(|| "Invalid Date".into(), |time| time.format(pattern).to_string())
}

fn numbers(call: &Call) -> Result<Vec<f64>> {
    (0..call.arguments.len().clamp(1, 7)).map(|index| call.realm.number(&call.argument(index))).collect()
}

fn full_year(year: f64) -> f64 {
    if (0.0..100.0).contains(&year) { year + 1900.0 } else { year }
}

fn read<'js>(call: &Call<'_, 'js>, part: impl Fn(DateTime<Tz>) -> f64) -> Result<Value<'js>> {
    call.give(local_time_of(call.realm, &call.this)?.map_or(f64::NAN, part))
}

/// Sets the parts from `first` on, up to the end of the day's parts or of the time's.
fn write<'js>(call: &Call<'_, 'js>, first: usize, given: &[f64]) -> Result<Value<'js>> {
    let time = local_time_of(call.realm, &call.this)?.map(|time| time.naive_local());
    let instant = time.or((first == 0).then(NaiveDateTime::default)).map_or(f64::NAN, |time| {
        let mut parts = parts_of(time);
        parts[first..if first < 3 { 3 } else { 7 }].iter_mut().zip(given).for_each(|(part, given)| *part = *given);
        local_instant(call.realm, parts)
    });
    kept::<Function>(call.realm, "setTime")?.call((This(call.this.clone()), instant))
}

pub(super) fn parts_of(time: NaiveDateTime) -> Parts {
    let rest = [time.month0(), time.day(), time.hour(), time.minute(), time.second(), time.nanosecond() / 1_000_000];
    std::array::from_fn(|index| index.checked_sub(1).map_or(time.year().into(), |index| rest[index].into()))
}

fn wall_time(parts: Parts) -> Option<NaiveDateTime> {
    let [year, month, day, hours, minutes, seconds, milliseconds] = parts.map(f64::trunc);
    let rest = (((day - 1.0) * 24.0 + hours) * 60.0 + minutes) * 60_000.0 + seconds * 1000.0 + milliseconds;
    if !(year + month + rest).is_finite() {
        return None;
    }
    let first = NaiveDate::from_ymd_opt((year + (month / 12.0).floor()) as i32, month.rem_euclid(12.0) as u32 + 1, 1)?;
    NaiveDateTime::from(first).checked_add_signed(TimeDelta::try_milliseconds(rest as i64)?)
}

/// A time that occurs twice is the earlier. One that the clocks skip has the offset from before they did.
fn local_instant(realm: &Realm, parts: Parts) -> f64 {
    let zone = realm.host().zone();
    let instant = |wall: NaiveDateTime| {
        let before = || Some(zone.offset_from_utc_datetime(&wall.checked_sub_signed(TimeDelta::days(1))?));
        let offset = zone.offset_from_local_datetime(&wall).earliest().or_else(before)?;
        Some((wall.and_utc().timestamp_millis() - i64::from(offset.fix().local_minus_utc()) * 1000) as f64)
    };
    wall_time(parts).and_then(instant).unwrap_or(f64::NAN)
}

fn parse(realm: &Realm, text: &str) -> f64 {
    match parse_date(text) {
        Some(Written { parts, minutes_east: None }) => local_instant(realm, parts),
        Some(Written { parts, minutes_east: Some(east) }) => {
            wall_time(parts).map_or(f64::NAN, |wall| wall.and_utc().timestamp_millis() as f64 - east * 60_000.0)
        }
        None => f64::NAN,
    }
}
