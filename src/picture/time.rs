//! Time pictures, such as `h:MM:SS A Z`.

use std::fmt::Write;

use chrono::{NaiveTime, Timelike};
use chrono_tz::OffsetName;

use super::canonical::{Time, signed_offset};
use super::digits::Numeral;
use super::matcher::{Fact, Ways, after, after_names};
use super::symbol::Token;
use crate::host::Host;
use crate::locale::Locale;

/// The zones that English names by letters, with their minutes east of Greenwich. Other abbreviations are ambiguous.
const ZONES: [(&str, i32); 15] = [
    ("NST", -210),
    ("NDT", -150),
    ("AST", -240),
    ("ADT", -180),
    ("EST", -300),
    ("EDT", -240),
    ("CST", -360),
    ("CDT", -300),
    ("MST", -420),
    ("MDT", -360),
    ("PST", -480),
    ("PDT", -420),
    ("AKST", -540),
    ("AKDT", -480),
    ("HST", -600),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TimeSymbol {
    Number(TimeField, Numeral),
    Meridiem,
    /// `Z`: `EST` or `GMT-05:00`.
    ZoneName,
    /// `z` and `zz`: `-0500` and `-05:00`.
    Offset {
        colon: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TimeField {
    /// One of `count` hours, 12 or 24, that are numbered from `first`, 0 or 1.
    Hour {
        first: u32,
        count: u32,
    },
    Minute,
    Second,
    Millisecond,
    /// 1 after noon.
    Meridiem,
    /// Seconds east of Greenwich.
    Offset,
}

impl TimeSymbol {
    pub(super) fn new(letter: char, run: usize, full_width: bool) -> Option<TimeSymbol> {
        let field = match (letter, run) {
            ('h', _) => TimeField::Hour { first: 1, count: 12 },
            ('k', _) => TimeField::Hour { first: 0, count: 12 },
            ('H', _) => TimeField::Hour { first: 0, count: 24 },
            ('K', _) => TimeField::Hour { first: 1, count: 24 },
            ('M', _) => TimeField::Minute,
            ('S', _) => TimeField::Second,
            ('F', 3) => return Some(TimeSymbol::Number(TimeField::Millisecond, Numeral::fixed(3, full_width))),
            ('A', 1) => return Some(TimeSymbol::Meridiem),
            ('Z', 1) => return Some(TimeSymbol::ZoneName),
            ('z', 1 | 2) => return Some(TimeSymbol::Offset { colon: run == 2 }),
            _ => return None,
        };
        Some(TimeSymbol::Number(field, Numeral::of_run(run, full_width)?))
    }

    pub(super) fn read<'t>(self, text: &'t str, locale: &Locale) -> Ways<'t> {
        let offset = |text| signed_offset(text).map(|(seconds, rest)| (rest, seconds));
        let (field, found) = match self {
            TimeSymbol::Number(field, numeral) => (field, numeral.read(text, locale)),
            TimeSymbol::Meridiem => (TimeField::Meridiem, after_names(text, &locale.meridiems)),
            TimeSymbol::ZoneName => {
                let greenwich = after(text, "GMT").or_else(|| after(text, "UTC"));
                let named = ZONES.iter().filter_map(|(name, minutes)| Some((after(text, name)?, minutes * 60)));
                let found = greenwich.and_then(offset).into_iter().chain(greenwich.map(|rest| (rest, 0)));
                (TimeField::Offset, found.chain(named).collect())
            }
            TimeSymbol::Offset { .. } => {
                (TimeField::Offset, offset(text).or(after(text, "Z").map(|rest| (rest, 0))).into_iter().collect())
            }
        };
        found.into_iter().map(|(rest, value)| (rest, Some(Fact::Time(field, value)))).collect()
    }
}

/// `offset` is that of `clock`, in seconds east of Greenwich.
pub(super) fn write(
    tokens: &[Token],
    clock: NaiveTime,
    offset: i32,
    host: &Host,
    locale: &Locale,
    out: &mut String,
) -> Option<()> {
    for token in tokens {
        match *token {
            Token::Time(TimeSymbol::Number(field, numeral)) => {
                let number = match field {
                    TimeField::Hour { first, count } => (clock.hour() + count - first) % count + first,
                    TimeField::Minute => clock.minute(),
                    TimeField::Second => clock.second(),
                    _ => clock.nanosecond() / 1_000_000,
                };
                numeral.write(number, locale, out);
            }
            Token::Time(TimeSymbol::Meridiem) => out.push_str(&locale.meridiems[usize::from(clock.hour() >= 12)]),
            Token::Time(TimeSymbol::ZoneName) => match abbreviation(offset, host, locale) {
                Some(name) => out.push_str(name),
                None if offset == 0 => out.push_str("GMT"),
                None => write_offset("GMT", offset, ":", out)?,
            },
            Token::Time(TimeSymbol::Offset { .. }) if offset == 0 => out.push('Z'),
            Token::Time(TimeSymbol::Offset { colon }) => write_offset("", offset, if colon { ":" } else { "" }, out)?,
            fixed => fixed.write_fixed(out),
        }
    }
    Some(())
}

fn abbreviation(offset: i32, host: &Host, locale: &Locale) -> Option<&'static str> {
    let now = host.now().with_timezone(&host.zone());
    let local = now.offset().abbreviation().filter(|_| locale.language() == "en")?;
    ZONES.iter().find(|(name, minutes)| *name == local && minutes * 60 == offset).map(|(name, _)| *name)
}

fn write_offset(prefix: &str, offset: i32, separator: &str, out: &mut String) -> Option<()> {
    let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs() / 60);
    write!(out, "{prefix}{sign}{:02}{separator}{:02}", minutes / 60, minutes % 60).ok()
}

/// The time that the facts describe. None when they lack the hour or its meridiem, or repeat a field.
pub(super) fn value(facts: &[Fact]) -> Option<Time> {
    let (mut hour, mut minute, mut second, mut millisecond, mut afternoon, mut offset) = Default::default();
    let mut hours_on_dial = 24;
    for fact in facts {
        let Fact::Time(field, mut value) = *fact else { continue };
        let place: &mut Option<i32> = match field {
            TimeField::Hour { first, count } => {
                (first..first + count).contains(&value.unsigned_abs()).then_some(())?;
                (hours_on_dial, value) = (count, value % count as i32);
                &mut hour
            }
            TimeField::Minute => &mut minute,
            TimeField::Second => &mut second,
            TimeField::Millisecond => &mut millisecond,
            TimeField::Meridiem => &mut afternoon,
            TimeField::Offset => &mut offset,
        };
        place.replace(value).is_none().then_some(())?;
    }
    let hour = if hours_on_dial == 12 { hour? + 12 * afternoon? } else { hour? };
    let [hour, minute, second, millisecond] =
        [Some(hour), minute, second, millisecond].map(|value| value.unwrap_or(0).unsigned_abs());
    Some(Time { clock: NaiveTime::from_hms_milli_opt(hour, minute, second, millisecond)?, offset })
}
