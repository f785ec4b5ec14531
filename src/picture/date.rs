//! Date pictures, such as `EEEE, D MMMM YYYY`.

use chrono::{Datelike, NaiveDate, Weekday};

use super::digits::Numeral;
use super::era::{era_of, eras};
use super::matcher::{Fact, Ways, after, after_names};
use super::symbol::Token;
use crate::locale::Locale;

/// Two-digit years below this are in the 2000s, and the others in the 1900s.
const CENTURY_SPLIT: i32 = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DateSymbol {
    Number(DateField, Numeral),
    MonthName {
        short: bool,
    },
    DayName {
        short: bool,
    },
    Era,
    /// The era of an East Asian calendar, by the index of one of its names.
    LocalEra(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DateField {
    Year,
    ShortYear,
    /// The year before the first of the era from which the year counts.
    YearZero,
    Month,
    Day,
    DayOfYear,
    /// Sunday is 1.
    Weekday,
    /// Monday is 1.
    IsoWeekday,
    WeekOfMonth,
    IsoWeek,
}

const FIELDS: usize = DateField::IsoWeek as usize + 1;

/// The least that a text must say for it to count as a date. What it leaves out is the first month or day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Year,
    Day,
}

impl DateSymbol {
    pub(super) fn new(letter: char, run: usize, full_width: bool) -> Option<DateSymbol> {
        let up_to = |field, most| DateSymbol::Number(field, Numeral::Digits { least: 1, most, full_width });
        let fixed = |field| DateSymbol::Number(field, Numeral::fixed(run as u8, full_width));
        Some(match (letter, run) {
            ('M', 3 | 4) if !full_width => DateSymbol::MonthName { short: run == 3 },
            ('M', _) => DateSymbol::Number(DateField::Month, Numeral::of_run(run, full_width)?),
            ('D', _) => DateSymbol::Number(DateField::Day, Numeral::of_run(run, full_width)?),
            ('J', 1) => up_to(DateField::DayOfYear, 3),
            ('J', 3) => fixed(DateField::DayOfYear),
            ('E', 1) => fixed(DateField::Weekday),
            ('E', 3 | 4) => DateSymbol::DayName { short: run == 3 },
            ('e', 1) => fixed(DateField::IsoWeekday),
            ('Y', 1) => up_to(DateField::Year, 4),
            ('Y', 2) => fixed(DateField::ShortYear),
            ('Y', 3) if full_width => DateSymbol::Number(DateField::Year, Numeral::Ideographs),
            ('Y', 4) => fixed(DateField::Year),
            ('Y', 5) if full_width => DateSymbol::Number(DateField::Year, Numeral::Tens),
            ('G', 1) => DateSymbol::Era,
            ('g', 1 | 2) if full_width => DateSymbol::LocalEra(run + 2),
            ('g', 1..=3) => DateSymbol::LocalEra(run - 1),
            ('w', 1) => fixed(DateField::WeekOfMonth),
            ('W', 2) => fixed(DateField::IsoWeek),
            _ => return None,
        })
    }

    pub(super) fn read<'t>(self, text: &'t str, known: &[Fact], locale: &Locale) -> Ways<'t> {
        let facts = |field, found: Vec<(&'t str, i32)>, first: i32| -> Ways<'t> {
            found.into_iter().map(|(rest, value)| (rest, Some(Fact::Date(field, value + first)))).collect()
        };
        let follows_era = || known.iter().any(|fact| matches!(fact, Fact::Date(DateField::YearZero, _)));
        let common_era = || after(text, &locale.eras[1]).map(|rest| (rest, None));
        match self {
            DateSymbol::Number(field @ (DateField::Year | DateField::ShortYear), numeral) if follows_era() => {
                facts(field, year_of_era(numeral, text, locale), 0)
            }
            DateSymbol::Number(field, numeral) => facts(field, numeral.read(text, locale), 0),
            DateSymbol::MonthName { short } => facts(DateField::Month, after_names(text, months(locale, short)), 1),
            DateSymbol::DayName { short } => facts(DateField::Weekday, after_names(text, days(locale, short)), 1),
            DateSymbol::Era => common_era().into_iter().collect(),
            DateSymbol::LocalEra(style) => {
                let found = eras(locale).filter_map(|era| Some((after(text, era.names[style])?, era.year_zero())));
                let mut ways = facts(DateField::YearZero, found.collect(), 0);
                ways.extend(common_era());
                ways
            }
        }
    }
}

/// Such a year is never cut to two digits, and the first may be written 元.
fn year_of_era<'t>(mut numeral: Numeral, text: &'t str, locale: &Locale) -> Vec<(&'t str, i32)> {
    if let Numeral::Digits { most, .. } = &mut numeral {
        *most = 4;
    }
    after(text, "元").map_or_else(|| numeral.read(text, locale), |rest| vec![(rest, 1)])
}

fn months(locale: &Locale, short: bool) -> &[String; 12] {
    if short { &locale.short_months } else { &locale.months }
}

fn days(locale: &Locale, short: bool) -> &[String; 7] {
    if short { &locale.short_days } else { &locale.days }
}

fn field_of(date: NaiveDate, field: DateField, year_zero: i32) -> u32 {
    let year = (date.year() - year_zero).unsigned_abs();
    match field {
        DateField::Year | DateField::YearZero => year,
        DateField::ShortYear => year % 100,
        DateField::Month => date.month(),
        DateField::Day => date.day(),
        DateField::DayOfYear => date.ordinal(),
        DateField::Weekday => date.weekday().number_from_sunday(),
        DateField::IsoWeekday => date.weekday().number_from_monday(),
        // Week 1 is the first with four days in the month, which is the one that holds the first Wednesday.
        DateField::WeekOfMonth => (date.day() + 9 - date.weekday().num_days_from_sunday()) / 7,
        DateField::IsoWeek => date.iso_week().week(),
    }
}

pub(super) fn write(tokens: &[Token], date: NaiveDate, locale: &Locale, out: &mut String) -> Option<()> {
    (1..=9999).contains(&date.year()).then_some(())?;
    let counts_by_era = tokens.iter().any(|token| matches!(token, Token::Date(DateSymbol::LocalEra(_))));
    let era = era_of(date, locale).filter(|_| counts_by_era);
    let year_zero = era.map_or(0, |era| era.year_zero());
    for token in tokens {
        match *token {
            Token::Date(DateSymbol::Number(field, numeral)) => {
                // The hundreds of an era's year cannot be guessed, so they are never cut off.
                let field = if era.is_some() && field == DateField::ShortYear { DateField::Year } else { field };
                numeral.write(field_of(date, field, year_zero), locale, out);
            }
            Token::Date(DateSymbol::MonthName { short }) => {
                out.push_str(&months(locale, short)[date.month0() as usize])
            }
            Token::Date(DateSymbol::DayName { short }) => {
                out.push_str(&days(locale, short)[date.weekday().num_days_from_sunday() as usize]);
            }
            Token::Date(DateSymbol::Era) => out.push_str(&locale.eras[1]),
            Token::Date(DateSymbol::LocalEra(style)) => {
                out.push_str(era.map_or(&locale.eras[1], |era| era.names[style]))
            }
            fixed => fixed.write_fixed(out),
        }
    }
    Some(())
}

/// The date that the facts describe. None when they say too little, repeat a field or contradict each other.
pub(super) fn value(facts: &[Fact], need: Need) -> Option<NaiveDate> {
    let mut fields = [None; FIELDS];
    for fact in facts {
        if let Fact::Date(field, value) = fact
            && fields[*field as usize].replace(*value).is_some()
        {
            return None;
        }
    }
    let get = |field: DateField| fields[field as usize];
    let year = match (get(DateField::Year), get(DateField::ShortYear), get(DateField::YearZero)) {
        (Some(0), ..) | (None, Some(0), Some(_)) => return None,
        (Some(year), None, zero) | (None, Some(year), zero @ Some(_)) => year + zero.unwrap_or(0),
        (None, Some(year), None) => year + if year < CENTURY_SPLIT { 2000 } else { 1900 },
        _ => return None,
    };
    let number = |field| get(field).map(i32::unsigned_abs);
    let date = match (number(DateField::DayOfYear), number(DateField::Month), number(DateField::Day)) {
        (Some(day), None, None) => NaiveDate::from_yo_opt(year, day),
        (None, Some(month), Some(day)) => NaiveDate::from_ymd_opt(year, month, day),
        (None, None, None) if let Some(week) = number(DateField::IsoWeek) => {
            let from_sunday = number(DateField::Weekday).map(|day| (day + 5) % 7 + 1);
            let day = number(DateField::IsoWeekday).or(from_sunday).or((need == Need::Year).then_some(1))?;
            NaiveDate::from_isoywd_opt(year, week, Weekday::try_from((day as u8).checked_sub(1)?).ok()?)
        }
        (None, month, None) if need == Need::Year => NaiveDate::from_ymd_opt(year, month.unwrap_or(1), 1),
        _ => None,
    }?;
    let checks = [DateField::Weekday, DateField::IsoWeekday, DateField::WeekOfMonth, DateField::IsoWeek];
    let agrees = checks.into_iter().all(|field| number(field).is_none_or(|said| said == field_of(date, field, 0)));
    (agrees && (1..=9999).contains(&date.year())).then_some(date)
}
