//! CLDR's Gregorian names and patterns.

use icu::calendar::{Date, Gregorian};
use icu::datetime::FixedCalendarDateTimeFormatter as Formatter;
use icu::datetime::fieldsets::{T, YMD, YMDE};
use icu::datetime::provider::Baked;
use icu::datetime::provider::names::{
    DatetimeNamesDayperiodV1, DatetimeNamesMonthGregorianV1, DatetimeNamesWeekdayV1, DatetimeNamesYearGregorianV1,
    MonthNames, YearNames,
};
use icu::datetime::provider::semantic_skeletons::marker_attrs::{ABBR, WIDE};
use icu::time::Time;
use icu_provider::prelude::*;

use super::{Identifier, Locale, typable};

pub(super) fn fill(identifier: &Identifier, locale: &mut Locale) -> Option<()> {
    let months = |width| match load::<DatetimeNamesMonthGregorianV1>(identifier, width)?.get() {
        MonthNames::Linear(names) => first(names.iter()),
        _ => None,
    };
    let days = |width| first(load::<DatetimeNamesWeekdayV1>(identifier, width)?.get().names.iter());
    // For a language that it lacks, ICU gives the names of CLDR's root.
    locale.months = months(WIDE).filter(|names: &[String; 12]| names[0] != "M01")?;
    locale.short_months = months(ABBR)?;
    (locale.days, locale.short_days) = (days(WIDE)?, days(ABBR)?);
    locale.meridiems = first(load::<DatetimeNamesDayperiodV1>(identifier, ABBR)?.get().names.iter())?;
    if let YearNames::FixedEras(names) = load::<DatetimeNamesYearGregorianV1>(identifier, ABBR)?.get() {
        locale.eras = first(names.iter())?;
    }
    fill_patterns(identifier, locale)
}

fn load<Marker: DataMarker>(identifier: &Identifier, width: &DataMarkerAttributes) -> Option<DataPayload<Marker>>
where
    Baked: DataProvider<Marker>,
{
    let locale = Marker::INFO.make_locale(identifier.into());
    let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(width, &locale);
    Some(Baked.load(DataRequest { id, ..DataRequest::default() }).ok()?.payload)
}

fn first<'a, const N: usize>(names: impl Iterator<Item = &'a str>) -> Option<[String; N]> {
    names.take(N).map(typable).collect::<Vec<_>>().try_into().ok()
}

fn fill_patterns(identifier: &Identifier, locale: &mut Locale) -> Option<()> {
    // ICU picks a pattern for a value. A recent year gets the usual one, with no era.
    let day = Date::try_new_gregorian(2020, 1, 1).ok()?;
    let date = |fields: YMD| {
        let formatter = Formatter::<Gregorian, _>::try_new(identifier.into(), fields).ok()?;
        picture(&typable(formatter.format(&day).pattern()))
    };
    let time = |fields: T| {
        let formatter = Formatter::<Gregorian, _>::try_new(identifier.into(), fields).ok()?;
        picture(&typable(formatter.format(&Time::start_of_day()).pattern()))
    };
    let full = Formatter::<Gregorian, _>::try_new(identifier.into(), YMDE::long()).ok()?;
    let full = picture(&typable(full.format(&day).pattern()))?;
    locale.date_patterns = [date(YMD::short())?, date(YMD::medium())?, date(YMD::long())?, full];
    let medium = time(T::hms())?;
    let with_zone = format!("{medium} Z");
    locale.time_patterns = [time(T::hm())?, medium, with_zone.clone(), with_zone];
    Some(())
}

/// Translates a pattern such as `d 'de' MMMM y` from CLDR's letters to XFA's.
fn picture(pattern: &str) -> Option<String> {
    let (mut out, mut literal, mut quoted) = (String::new(), String::new(), false);
    let mut letters = pattern.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\'' if letters.next_if_eq(&'\'').is_some() => literal.push_str("''"),
            '\'' => quoted = !quoted,
            '\u{a0}' => literal.push(' '),
            _ if quoted || !letter.is_ascii_alphabetic() => literal.push(letter),
            _ => {
                let run = 1 + std::iter::from_fn(|| letters.next_if_eq(&letter)).count();
                push_literal(&std::mem::take(&mut literal), &mut out);
                out.push_str(&symbol(letter, run)?);
            }
        }
    }
    push_literal(&literal, &mut out);
    Some(out)
}

fn push_literal(literal: &str, out: &mut String) {
    let quote = if literal.chars().all(|letter| ",-:/. ".contains(letter)) { "" } else { "'" };
    out.extend([quote, literal, quote]);
}

fn symbol(letter: char, run: usize) -> Option<String> {
    let (symbol, run) = match letter {
        'y' | 'Y' => ("Y", if run == 2 { 2 } else { 4 }),
        'M' | 'L' => ("M", run.min(4)),
        'd' => ("D", run),
        'E' | 'c' => ("E", run.clamp(3, 4)),
        'G' => ("G", 1),
        'H' => ("H", run),
        'h' => ("h", run),
        'K' => ("k", run),
        'k' => ("K", run),
        'm' => ("M", run),
        's' => ("S", run),
        'a' | 'b' | 'B' => ("A", 1),
        _ => return None,
    };
    Some(symbol.repeat(run))
}
