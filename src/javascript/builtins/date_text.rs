//! The dates that `Date.parse` reads: ISO 8601, and the old forms such as `3/1/2026` and `Mar 1, 2026 2:30 PM EST`.

use chrono::{DateTime, NaiveDate, NaiveDateTime};

use super::date::{Parts, parts_of};

#[rustfmt::skip]
pub(in crate::javascript) const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
    "December",
];
pub(in crate::javascript) const DAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

#[rustfmt::skip]
const ZONES: [(&str, f64); 12] = [
    ("gmt", 0.0), ("ut", 0.0), ("utc", 0.0), ("z", 0.0), ("est", -5.0), ("edt", -4.0), ("cst", -6.0), ("cdt", -5.0),
    ("mst", -7.0), ("mdt", -6.0), ("pst", -8.0), ("pdt", -7.0),
];

pub(in crate::javascript) struct Written {
    pub(in crate::javascript) parts: Parts,
    /// `None` for local time.
    pub(super) minutes_east: Option<f64>,
}

pub(in crate::javascript) fn parse_date(text: &str) -> Option<Written> {
    iso(text.trim()).or_else(|| old_form(text))
}

/// A day alone is in UTC, and a time with no zone is local.
fn iso(text: &str) -> Option<Written> {
    let written = |time, minutes_east| Written { parts: parts_of(time), minutes_east };
    if !text.get(..4)?.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if let Some(padding) = "0000-01-01".get(text.len()..).filter(|_| matches!(text.len(), 4 | 7 | 10)) {
        return Some(written(
            NaiveDate::parse_from_str(&format!("{text}{padding}"), "%Y-%m-%d").ok()?.into(),
            Some(0.0),
        ));
    }
    ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"].into_iter().find_map(|pattern| {
        let zoned = DateTime::parse_from_str(text, &format!("{pattern}%#z")).map(|time| (time.naive_utc(), Some(0.0)));
        let (time, east) =
            zoned.or_else(|_| NaiveDateTime::parse_from_str(text, pattern).map(|time| (time, None))).ok()?;
        Some(written(time, east))
    })
}

#[derive(Default)]
struct Pieces {
    day_numbers: Vec<f64>,
    clock: Vec<f64>,
    month: Option<usize>,
    minutes_east: Option<f64>,
}

fn old_form(text: &str) -> Option<Written> {
    let text = text.split('(').next()?.to_ascii_lowercase();
    let (mut rest, mut pieces, mut separator) = (text.as_str(), Pieces::default(), ' ');
    while let Some(first) = rest.chars().next() {
        let run = |fits: fn(&u8) -> bool| rest.split_at(rest.bytes().take_while(fits).count());
        (separator, rest) = match first {
            '0'..='9' => {
                let (digits, after) = run(u8::is_ascii_digit);
                (' ', pieces.number(digits.parse().ok()?, separator, after)?)
            }
            'a'..='z' => {
                let (word, after) = run(u8::is_ascii_lowercase);
                pieces.word(word).map(|()| (' ', after))?
            }
            ' ' | '\t' | ',' | '/' | ':' | '+' | '-' => (first, &rest[1..]),
            _ => return None,
        };
    }
    pieces.written()
}

impl Pieces {
    /// Gives the text that is left.
    fn number<'a>(&mut self, number: f64, separator: char, mut after: &'a str) -> Option<&'a str> {
        if matches!(separator, '+' | '-') && (!self.clock.is_empty() || self.minutes_east.is_some()) {
            let mut minutes =
                if number < 24.0 { number * 60.0 } else { (number / 100.0).floor() * 60.0 + number % 100.0 };
            if let Some(more) = after.strip_prefix(':') {
                minutes += more.get(..2)?.parse::<f64>().ok()?;
                after = &more[2..];
            }
            self.minutes_east = Some(if separator == '-' { -minutes } else { minutes });
        } else if separator == ':' || after.starts_with(':') {
            self.clock.push(number);
        } else if separator == '-' && self.month.is_none() {
            // The old engine does not read `03-01-2026`.
            return None;
        } else {
            self.day_numbers.push(number);
        }
        Some(after)
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let starts = |name: &&str| word.len() >= 3 && name.to_ascii_lowercase().starts_with(word);
        if let Some(month) = MONTHS.iter().position(starts) {
            self.month = Some(month);
        } else if matches!(word, "am" | "pm") {
            let hour = self.clock.first_mut().filter(|hour| **hour <= 12.0)?;
            *hour = *hour % 12.0 + if word == "pm" { 12.0 } else { 0.0 };
        } else if !DAYS.iter().any(starts) {
            self.minutes_east = Some(ZONES.iter().find(|(name, _)| *name == word)?.1 * 60.0);
        }
        Some(())
    }

    /// A day or a month that is too large runs over into the next, as forms that check dates expect.
    fn written(self) -> Option<Written> {
        let (year, month, day) = match (self.month, self.day_numbers.as_slice()) {
            (Some(month), &[year, day]) if year >= 70.0 => (year, month as f64, day),
            (Some(month), &[day, year]) => (year, month as f64, day),
            (None, &[year, month, day]) if year >= 70.0 => (year, month - 1.0, day),
            (None, &[month, day, year]) => (year, month - 1.0, day),
            _ => return None,
        };
        let clock = |index: usize| self.clock.get(index).copied().unwrap_or(0.0);
        let parts = [if year < 100.0 { year + 1900.0 } else { year }, month, day, clock(0), clock(1), clock(2), 0.0];
        (self.clock.len() <= 3).then_some(Written { parts, minutes_east: self.minutes_east })
    }
}
