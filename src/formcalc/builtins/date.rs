//! Dates, as numbers of days. Day 1 is 1 January 1900, and 0 stands for no date.

use chrono::{Datelike, NaiveDate};

use super::Body::Strict;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::locale::Style;
use crate::picture::{self, canonical};
use crate::value::Value;

pub(super) const STYLE: &[&str] = &["style?", "locale?"];

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Date", &[], Strict(|args| Ok(day_number(Some(args.host.local_now().date())))))
        .help("Today's number. Day 1 is 1 January 1900.")
        .example(r#"Date() > IsoDate2Num("2000-01-01")"#, "1"),
    builtin("Date2Num", &["text", "pattern?", "locale?"], Strict(|args| Ok(day_number(read(args)))))
        .help("The number of a written date, or 0 if it cannot be read.")
        .example(r#"Date2Num("2 février 1900", "D MMMM YYYY", "fr_FR")"#, "33"),
    builtin("DateFmt", STYLE, Strict(|args| Ok(args.locale_at(1).date_pattern(style(args)).into())))
        .help("A locale's date pattern. The styles are 1 short, 2 medium (the default), 3 long and 4 full.")
        .example(r#"DateFmt(1, "de_DE")"#, r#""DD.MM.YY""#),
    builtin("IsoDate2Num", &["text"], Strict(|args| Ok(day_number(canonical::parse_date(&args.text(0))))))
        .help("The number of an ISO 8601 date, or 0 if it cannot be read.")
        .example(r#"IsoDate2Num("1900-02-02")"#, "33"),
    builtin("LocalDateFmt", STYLE, Strict(|args| Ok(args.locale_at(1).local_date_pattern(style(args)).into())))
        .help("A date pattern in the letters that a locale's users know, for prompts only.")
        .example(r#"LocalDateFmt(3, "fr_FR")"#, r#""j MMMM aaaa""#),
    builtin("Num2Date", &["day", "pattern?", "locale?"], Strict(write))
        .help("A day's number written as a date, or the empty string if it is no date.")
        .example(r#"Num2Date(33, "EEEE D MMMM")"#, r#""Friday 2 February""#),
];

/// Day 0, the last of 1899, as chrono counts days.
const EPOCH: i32 = 693_595;
const LAST_YEAR: i32 = 9999;

pub(super) fn style(args: &Arguments<'_>) -> Style {
    match args.count(0) {
        1 => Style::Short,
        3 => Style::Long,
        4 => Style::Full,
        _ => Style::Medium,
    }
}

fn day_number(date: Option<NaiveDate>) -> Value {
    date.map_or(0, |date| (date.num_days_from_ce() - EPOCH).max(0)).into()
}

fn read(args: &Arguments<'_>) -> Option<NaiveDate> {
    let locale = args.known_locale(2)?;
    let pattern = args.option(1).unwrap_or(locale.date_pattern(Style::Medium).into());
    picture::parse_date(&pattern, &args.text(0), &args.context(&locale))
}

fn write(args: &Arguments<'_>) -> ScriptResult<Value> {
    let day = args.number(0) as i32;
    let date = NaiveDate::from_num_days_from_ce_opt(day.saturating_add(EPOCH));
    let date = date.filter(|date| day > 0 && date.year() <= LAST_YEAR);
    let locale = args.locale_at(2);
    let pattern = args.option(1).unwrap_or(locale.date_pattern(Style::Medium).into());
    Ok(date.and_then(|date| picture::format_date(&pattern, date, &args.context(&locale))).unwrap_or_default().into())
}
