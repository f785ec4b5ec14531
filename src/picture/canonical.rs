//! XFA's canonical dates, times and date-times, which are a subset of ISO 8601.

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

/// A time of day as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Time {
    pub(crate) clock: NaiveTime,
    /// Seconds east of Greenwich. With none, the time is local.
    pub(crate) offset: Option<i32>,
}

impl Time {
    /// This time on `date`, as a clock shows it at `local` seconds east of Greenwich.
    pub(super) fn moved_to(self, local: i32, date: NaiveDate) -> Option<NaiveDateTime> {
        let shift = self.offset.map_or(0, |offset| local - offset);
        date.and_time(self.clock).checked_add_signed(TimeDelta::seconds(shift.into()))
    }
}

/// Reads `YYYY[-MM[-DD]]`, with or without the hyphens, or the date of a date-time.
pub(crate) fn parse_date(text: &str) -> Option<NaiveDate> {
    if text.contains('T') { Some(parse_date_time(text)?.0) } else { date_alone(text.trim()) }
}

/// Reads `HH[:MM[:SS[.FFF]]]`, with or without the colons, and any zone; or the time of a date-time.
pub(crate) fn parse_time(text: &str) -> Option<Time> {
    if text.contains('T') { Some(parse_date_time(text)?.1) } else { time_alone(text.trim()) }
}

/// Reads a date and a time joined by `T`.
pub(crate) fn parse_date_time(text: &str) -> Option<(NaiveDate, Time)> {
    let (date, time) = text.trim().split_once('T')?;
    Some((date_alone(date)?, time_alone(time)?))
}

/// `YYYY-MM-DD`.
pub(crate) fn date_text(date: NaiveDate) -> String {
    format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day())
}

/// `HH:MM:SS`, with `.FFF` when there are milliseconds.
pub(crate) fn time_text(clock: NaiveTime) -> String {
    let whole = format!("{:02}:{:02}:{:02}", clock.hour(), clock.minute(), clock.second());
    match clock.nanosecond() / 1_000_000 {
        0 => whole,
        milliseconds => format!("{whole}.{milliseconds:03}"),
    }
}

/// `YYYY-MM-DDTHH:MM:SS`.
pub(crate) fn date_time_text(moment: NaiveDateTime) -> String {
    format!("{}T{}", date_text(moment.date()), time_text(moment.time()))
}

fn date_alone(text: &str) -> Option<NaiveDate> {
    let (year, rest) = number(text, 4)?;
    let ([month, day], "") = pairs(rest, '-') else { return None };
    NaiveDate::from_ymd_opt(year as i32, month.unwrap_or(1), day.unwrap_or(1))
}

fn time_alone(text: &str) -> Option<Time> {
    let (hour, rest) = number(text, 2)?;
    let ([minute, second], mut rest) = pairs(rest, ':');
    let mut milliseconds = 0;
    if let (Some(_), Some(fraction)) = (second, rest.strip_prefix('.')) {
        rest = fraction.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let places = (fraction.len() - rest.len()).min(3);
        milliseconds = number(fraction, places)?.0 * 10u32.pow(3 - places as u32);
    }
    let offset = match rest {
        "" => None,
        "Z" | "z" => Some(0),
        zone => Some(signed_offset(zone).filter(|(_, rest)| rest.is_empty())?.0),
    };
    let clock = NaiveTime::from_hms_milli_opt(hour, minute.unwrap_or(0), second.unwrap_or(0), milliseconds)?;
    Some(Time { clock, offset })
}

/// Reads `+HH[[:]MM]` or its negative, giving seconds and the text after it.
pub(super) fn signed_offset(text: &str) -> Option<(i32, &str)> {
    let (hours, rest) = number(text.strip_prefix(['+', '-'])?, 2)?;
    let ([minutes], rest) = pairs(rest, ':');
    let minutes = minutes.unwrap_or(0);
    let seconds = (hours * 3600 + minutes * 60) as i32;
    (hours < 24 && minutes < 60).then_some((if text.starts_with('-') { -seconds } else { seconds }, rest))
}

/// Reads up to `N` pairs of digits. Either each has the separator before it, or none has.
fn pairs<const N: usize>(mut text: &str, separator: char) -> ([Option<u32>; N], &str) {
    let separated = text.starts_with(separator);
    let values = std::array::from_fn(|_| {
        let (value, rest) = number(if separated { text.strip_prefix(separator)? } else { text }, 2)?;
        text = rest;
        Some(value)
    });
    (values, text)
}

fn number(text: &str, digits: usize) -> Option<(u32, &str)> {
    let (number, rest) = text.split_at_checked(digits)?;
    number.bytes().all(|byte| byte.is_ascii_digit()).then_some((number.parse().ok()?, rest))
}
