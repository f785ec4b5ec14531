//! Dates and times, as a field's pictures and its locale spell them, or in any way that has one meaning.

use chrono::{Datelike, Days, NaiveDate, NaiveDateTime, NaiveTime};

use super::habits::{Evidence, Habits};
use super::{AMBIGUOUS, Unread, by_own_pictures, has_stated_locale, own_clauses};
use crate::form::{FormId, Model, Node};
use crate::input::trim;
use crate::locale::{Locale, Style};
use crate::picture::canonical;
use crate::template::ValueType;

/// XFA reads a year of two digits below this as 20xx.
const CENTURY_SPLIT: u32 = 30;

pub(super) fn read(model: &Model, id: FormId, text: &str, habits: Habits) -> Result<String, Unread> {
    let by_pictures = || by_own_pictures(model, id, text).map(|value| value.to_text().into_owned());
    let by_locale = || model.parse_typed(id, text).map(|value| value.to_text().into_owned());
    if model.value_type(id) == ValueType::Time {
        let canonical = || canonical::parse_time(text).map(|_| text.to_owned());
        let time =
            canonical().or_else(by_pictures).or_else(|| clock(text).map(canonical::time_text)).or_else(by_locale);
        return time.ok_or_else(|| "is not a time; write it as 14:30:00".into());
    }
    // `01021012` is canonical, and no one means the year 102 by it.
    if canonical::parse_date(text)
        .is_some_and(|date| text.get(4..5) == Some("-") || (1800..2300).contains(&date.year()))
    {
        return Ok(text.to_owned());
    }
    let locale = model.locale_of(Node::Form(id));
    let (day, time) = split_time(text);
    let reading = Reading::of(day, &locale);
    let by_table = match habits.day_first {
        Evidence::Always(day_first) => Some(day_first),
        _ => None,
    };
    let date = match reading {
        Some(Reading::Numbers(numbers)) if by_table.is_some() || habits.day_first == Evidence::Doubt => {
            numbers.date(by_table)?
        }
        _ if let Some(date) = by_pictures() => return Ok(date),
        Some(Reading::Sure(date)) => date,
        Some(Reading::Numbers(numbers)) => numbers.date_for(model, id, &locale)?,
        None => return by_locale().ok_or_else(|| not_a_date(text).into()),
    };
    Ok(match time.filter(|&time| time != NaiveTime::MIN || model.value_type(id) == ValueType::DateTime) {
        Some(time) => canonical::date_time_text(date.and_time(time)),
        None => canonical::date_text(date),
    })
}

/// A spreadsheet cell that has lost its format shows a date as a count of days.
fn not_a_date(text: &str) -> String {
    let days = digits(text, 5).filter(|_| text.len() == 5);
    match days.and_then(|days| NaiveDate::from_ymd_opt(1899, 12, 30)?.checked_add_days(Days::new(days.into()))) {
        Some(date) => format!("is not a date; if it is a spreadsheet's count of days, write it as {date}"),
        None => "is not a date; write it as 2026-03-31".to_owned(),
    }
}

/// The date in a cell of a look-up table, which has no field to say how it is written.
pub(in crate::input) fn date_of_cell(
    text: &str,
    habits: Habits,
    english: &Locale,
) -> Result<Option<NaiveDateTime>, String> {
    if let Some((date, time)) = canonical::parse_date_time(text).filter(|_| text.contains('-') && text.contains(':')) {
        return Ok(Some(date.and_time(time.clock)));
    }
    let (day, time) = split_time(text);
    let date = match (Reading::of(day, english), habits.day_first) {
        (Some(Reading::Sure(date)), _) => date,
        // `1.2.10` is more often a section or a version.
        (Some(Reading::Numbers(numbers)), _) if numbers.has_short_year && numbers.separator != '/' => return Ok(None),
        (Some(Reading::Numbers(numbers)), _) if numbers.with(true).or(numbers.with(false)).is_none() => {
            return Ok(None);
        }
        (Some(Reading::Numbers(numbers)), Evidence::Always(day_first)) => numbers.date(Some(day_first))?,
        (Some(Reading::Numbers(numbers)), _) => numbers.date(None)?,
        (None, _) => return Ok(None),
    };
    Ok(Some(date.and_time(time.unwrap_or_default())))
}

pub(super) fn shows_day_first(cell: &str) -> Option<bool> {
    let numbers = Numbers::of(split_time(Some(cell).filter(|cell| cell.len() < 40)?).0)?;
    let (day_first, month_first) = (numbers.with(true).is_some(), numbers.with(false).is_some());
    (day_first != month_first && (!numbers.has_short_year || numbers.separator == '/')).then_some(day_first)
}

enum Reading {
    Sure(NaiveDate),
    Numbers(Numbers),
}

impl Reading {
    fn of(text: &str, locale: &Locale) -> Option<Reading> {
        let parts: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
        let [first, second, third] = parts[..] else { return None };
        let month = |word: &str| month_named(word, locale).or_else(|| month_named(word, &Locale::default()));
        let day = |part: &str| {
            digits(["st", "nd", "rd", "th"].iter().find_map(|end| part.strip_suffix(end)).unwrap_or(part), 2)
        };
        let date =
            |year: &str, month: u32, day: u32| NaiveDate::from_ymd_opt(year_of(year)?, month, day).map(Reading::Sure);
        match (first.len(), digits(first, 4), digits(second, 2)) {
            (4, Some(_), number) => date(first, number.or_else(|| month(second))?, digits(third, 2)?),
            (_, Some(_), Some(_)) => Numbers::of(text).map(Reading::Numbers),
            _ if day(first).is_some() => date(third, month(second)?, day(first)?),
            _ => day(second).and_then(|day| date(third, month(first)?, day)),
        }
    }
}

/// A day and a month in an order that is not known, and then a year.
#[derive(Clone, Copy)]
struct Numbers {
    first: u32,
    second: u32,
    year: i32,
    has_short_year: bool,
    separator: char,
}

impl Numbers {
    fn of(text: &str) -> Option<Numbers> {
        let separator = text.chars().find(|c| !c.is_ascii_digit()).filter(|c| matches!(c, '/' | '.' | '-' | ' '))?;
        let mut parts = text.trim_end_matches('.').split(separator).map(str::trim);
        let (first, second, year) = (digits(parts.next()?, 2)?, digits(parts.next()?, 2)?, parts.next()?);
        let numbers = Numbers { first, second, year: year_of(year)?, has_short_year: year.len() == 2, separator };
        parts.next().is_none().then_some(numbers)
    }

    fn with(self, day_first: bool) -> Option<NaiveDate> {
        let (day, month) = if day_first { (self.first, self.second) } else { (self.second, self.first) };
        NaiveDate::from_ymd_opt(self.year, month, day)
    }

    fn date(self, day_first: Option<bool>) -> Result<NaiveDate, String> {
        match (day_first, self.with(true), self.with(false)) {
            (_, None, None) => Err("is not a date: there is no such day".to_owned()),
            (Some(day_first), one, other) => self.with(day_first).ok_or_else(|| {
                let (first, meant) = (if day_first { "day" } else { "month" }, one.or(other).unwrap_or_default());
                format!("is not a date with the {first} first, as dates are written here; write it as {meant}")
            }),
            // Every locale that writes dots puts the day before the month.
            (None, Some(day_first), _) if self.separator == '.' => Ok(day_first),
            (None, Some(one), Some(other)) if one != other => {
                Err(format!("{AMBIGUOUS}, since either the day or the month may be first; write {one} or {other}"))
            }
            (None, Some(only), _) | (None, _, Some(only)) => Ok(only),
        }
    }

    /// Reads it in the order of the field's pictures, else of its locale.
    fn date_for(self, model: &Model, id: FormId, locale: &Locale) -> Result<NaiveDate, String> {
        let local = || Some(locale.date_pattern(Style::Short)).filter(|_| has_stated_locale(model, id));
        let order = own_clauses(model, id).find_map(order_of).or_else(|| order_of(local()?));
        match order {
            Some(['Y', ..]) if self.has_short_year => {
                let date = NaiveDate::from_ymd_opt(full_year(self.first), self.second, self.year as u32 % 100);
                date.ok_or_else(|| "is not a date with the year first; write it as 2026-03-31".to_owned())
            }
            Some(['D', ..]) => self.date(Some(true)),
            Some(['M', ..]) if self.separator != '.' => self.date(Some(false)),
            // The dots say one thing and the field another.
            Some(['M', ..]) => Numbers { separator: '/', ..self }.date(None),
            _ => self.date(None),
        }
    }
}

/// The order of `D`, `M` and `Y` in a picture that writes all three as digits.
fn order_of(clause: &str) -> Option<[char; 3]> {
    let pattern = clause.split_once('{').map_or(clause, |(_, inside)| inside).split(['}', '|']).next()?;
    let symbols: String = pattern.split('\'').step_by(2).collect();
    let mut order: Vec<_> = symbols.chars().filter(|c| matches!(c, 'D' | 'M' | 'Y')).collect();
    order.dedup();
    order.try_into().ok().filter(|_| !symbols.contains("MMM"))
}

fn digits(text: &str, most: usize) -> Option<u32> {
    (text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

fn year_of(text: &str) -> Option<i32> {
    match text.len() {
        2 => digits(text, 2).map(full_year),
        4 => digits(text, 4).map(|year| year as i32),
        _ => None,
    }
}

fn full_year(short: u32) -> i32 {
    short as i32 + if short < CENTURY_SPLIT { 2000 } else { 1900 }
}

fn month_named(word: &str, locale: &Locale) -> Option<u32> {
    let word = word.to_lowercase();
    let is_short = |name: &String| name.to_lowercase().trim_end_matches('.') == word;
    let starts = |name: &String| word.chars().count() >= 3 && name.to_lowercase().starts_with(&word);
    let mut months = (0..12).filter(|&at| is_short(&locale.short_months[at]) || starts(&locale.months[at]));
    months.next().filter(|_| months.next().is_none()).map(|at| at as u32 + 1)
}

/// Takes a time such as ` 2:30 PM` off the end of a date.
fn split_time(text: &str) -> (&str, Option<NaiveTime>) {
    let split = || {
        let (date, time) = text.split_at(text[..text.find(':')?].rfind(' ')?);
        Some((trim(date).trim_end_matches(','), Some(clock(time)?)))
    };
    split().unwrap_or((text, None))
}

/// Reads `9:05`, `21:05:30.250` or `9 pm`.
fn clock(text: &str) -> Option<NaiveTime> {
    let mut text: String = text.split_whitespace().collect::<String>().to_uppercase().replace(".M.", "M");
    if !text.contains(':') && text.is_ascii() && text.ends_with('M') {
        text.insert_str(text.len().saturating_sub(2), ":00");
    }
    let formats = ["%H:%M", "%H:%M:%S%.f", "%I:%M%p", "%I:%M:%S%.f%p"];
    formats.iter().find_map(|format| NaiveTime::parse_from_str(&text, format).ok())
}
