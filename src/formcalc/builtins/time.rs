//! Times, as numbers of milliseconds. Millisecond 1 is midnight in Greenwich, and 0 stands for no time.

use chrono::{NaiveTime, TimeDelta};

use super::Body::Strict;
use super::date::{STYLE, style};
use super::{Arguments, Builtin, builtin};
use crate::locale::Style;
use crate::picture::canonical::{self, Time};
use crate::picture::{format_time, parse_time};
use crate::value::Value;

const WRITING: &[&str] = &["time", "pattern?", "locale?"];

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("IsoTime2Num", &["text"], Strict(|args| Ok(number(canonical::parse_time(&args.text(0)), args))))
        .help("The number of an ISO 8601 time, or 0 if it cannot be read. A time with no zone is local.")
        .example(r#"IsoTime2Num("01:00:02+01:00")"#, "2001"),
    builtin("LocalTimeFmt", STYLE, Strict(|args| Ok(args.locale_at(1).local_time_pattern(style(args)).into())))
        .help("A time pattern in the letters that a locale's users know, for prompts only.")
        .example("LocalTimeFmt(1)", r#""h:mm a""#),
    builtin("Num2GMTime", WRITING, Strict(|args| Ok(write(args, 0))))
        .help("A time's number written as the time in Greenwich.")
        .example(r#"Num2GMTime(90001, "HH:MM:SS")"#, r#""00:01:30""#),
    builtin("Num2Time", WRITING, Strict(|args| Ok(write(args, args.host.utc_offset()))))
        .help("A time's number written as the local time.")
        .example(r#"Num2Time(IsoTime2Num("17:45"), "h:MM A")"#, r#""5:45 PM""#),
    builtin(
        "Time",
        &[],
        Strict(|args| Ok(number(Some(Time { clock: args.host.now().time(), offset: Some(0) }), args))),
    )
    .help("The number of this moment, in milliseconds. Millisecond 1 is midnight in Greenwich.")
    .example("Within(Time(), 1, 24 * 60 * 60 * 1000)", "1"),
    builtin("Time2Num", &["text", "pattern?", "locale?"], Strict(|args| Ok(number(read(args), args))))
        .help("The number of a written time, or 0 if it cannot be read. A time with no zone is local.")
        .example(r#"Time2Num("0:02 GMT", "H:MM Z")"#, "120001"),
    builtin("TimeFmt", STYLE, Strict(|args| Ok(args.locale_at(1).time_pattern(style(args)).into())))
        .help("A locale's time pattern, in the styles of `DateFmt`.")
        .example(r#"TimeFmt(1, "de_DE")"#, r#""HH:MM""#),
];

const MILLISECONDS_IN_A_DAY: f64 = 86_400_000.0;

/// The number is not brought within one day, so that local times keep their order.
fn number(time: Option<Time>, args: &Arguments<'_>) -> Value {
    let milliseconds = time.map_or(0, |time| {
        let offset = TimeDelta::seconds(time.offset.unwrap_or_else(|| args.host.utc_offset()).into());
        (time.clock - NaiveTime::MIN - offset).num_milliseconds() + 1
    });
    Value::Number(milliseconds as f64)
}

fn read(args: &Arguments<'_>) -> Option<Time> {
    let locale = args.known_locale(2)?;
    let pattern = args.option(1).unwrap_or(locale.time_pattern(Style::Medium).into());
    parse_time(&pattern, &args.text(0), &args.context(&locale))
}

/// Writes the time at `offset` seconds east of Greenwich.
fn write(args: &Arguments<'_>, offset: i32) -> Value {
    let number = args.number(0).trunc();
    if number == 0.0 {
        return "".into();
    }
    let since_midnight = TimeDelta::milliseconds(((number - 1.0) % MILLISECONDS_IN_A_DAY) as i64);
    let clock = NaiveTime::MIN + since_midnight + TimeDelta::seconds(offset.into());
    let locale = args.locale_at(2);
    let pattern = args.option(1).unwrap_or(locale.time_pattern(Style::Medium).into());
    format_time(&pattern, clock, offset, &args.context(&locale)).unwrap_or_default().into()
}
