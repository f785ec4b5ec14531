//! Reading numbers, dates and times as a person writes them.

use std::sync::Arc;

use chrono::NaiveDate;

use super::same_ignoring_case;
use crate::locale::{Locale, Style};
use crate::openformula::calendar::{Epoch, SECONDS_IN_A_DAY, full_year};
use crate::value::parse_number;

pub(in crate::openformula) struct Reader {
    pub locale: Arc<Locale>,
    pub epoch: Epoch,
    pub null_year: u16,
}

fn whole(text: &str) -> Option<f64> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| parse_number(text)).flatten()
}

/// `1 3/4`.
fn mixed_fraction(text: &str) -> Option<f64> {
    let (units, fraction) = text.split_once(' ')?;
    let (above, below) = fraction.split_once('/')?;
    Some(whole(units)? + whole(above)? / whole(below).filter(|below| *below > 0.0)?)
}

fn without_ends<'t>(text: &'t str, mark: &str) -> Option<&'t str> {
    text.strip_prefix(mark).or_else(|| text.strip_suffix(mark)).map(str::trim)
}

impl Reader {
    pub fn value(&self, text: &str) -> Option<f64> {
        let text = text.trim();
        let moment = || self.moment(text).map(|(date, time)| date.unwrap_or(0.0) + time.unwrap_or(0.0));
        self.number(text).or_else(moment)
    }

    /// The serial number of the date and the days of the time. A text may have either, or both.
    pub fn moment(&self, text: &str) -> Option<(Option<f64>, Option<f64>)> {
        let Some((before, _)) = text.split_once(':') else { return Some((Some(self.date(text)?), None)) };
        let (date, time) = text.split_at(before.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
        let date = match date.trim() {
            "" => None,
            date => Some(self.date(date.strip_suffix('T').unwrap_or(date))?),
        };
        Some((date, Some(self.time(time.trim())?)))
    }

    fn number(&self, text: &str) -> Option<f64> {
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let negated = bracketed.or_else(|| text.strip_prefix('-')).or_else(|| text.strip_prefix(&self.locale.minus));
        let text = negated.or_else(|| text.strip_prefix('+')).unwrap_or(text).trim();
        let size = match (without_ends(text, &self.locale.currency_symbol), text.strip_suffix('%')) {
            (Some(amount), _) => match amount.strip_prefix('-') {
                Some(owed) if negated.is_none() => -self.decimal(owed)?,
                _ => self.decimal(amount)?,
            },
            (None, Some(percent)) => self.decimal(percent.trim_end())? / 100.0,
            (None, None) => self.decimal(text).or_else(|| mixed_fraction(text))?,
        };
        Some(if negated.is_some() { -size } else { size })
    }

    /// A number with no sign, whose groups of digits, if it has any, are in their places.
    fn decimal(&self, text: &str) -> Option<f64> {
        let Locale { decimal, grouping, .. } = &*self.locale;
        let (units, fraction) = text.split_once(decimal.as_str()).map_or((text, None), |(a, b)| (a, Some(b)));
        let groups: Vec<&str> = match grouping.trim() {
            "" => units.split(char::is_whitespace).collect(),
            mark => units.split(mark).collect(),
        };
        let in_place = |group: &&str| group.bytes().take_while(u8::is_ascii_digit).count() == 3;
        let grouped = groups.len() == 1 || (whole(groups[0]).is_some() && groups[1..].iter().all(in_place));
        if !grouped || units.starts_with(['+', '-']) || groups.iter().any(|group| group.contains('.')) {
            return None;
        }
        parse_number(&(groups.concat() + &fraction.map(|digits| format!(".{digits}")).unwrap_or_default()))
    }

    fn date(&self, text: &str) -> Option<f64> {
        let pattern = self.locale.date_pattern(Style::Short);
        let parts: Vec<&str> = text.split([' ', ',', '.', '/', '-']).filter(|part| !part.is_empty()).take(4).collect();
        let [first, second, third] = parts[..] else { return None };
        let place = |symbol| pattern.find(symbol).unwrap_or(usize::MAX);
        let [year, month, day] = match (self.month(first), self.month(second)) {
            (Some(_), _) => [third, first, second],
            _ if first.len() > 2 => [first, second, third],
            (_, Some(_)) => [third, second, first],
            _ if text.contains([' ', ',', '.']) && !pattern.contains('.') => return None,
            _ if place('Y') < place('M') => [first, second, third],
            _ if place('D') < place('M') => [third, second, first],
            _ => [third, first, second],
        };
        let number = whole(year).filter(|year| (0.0..=9999.0).contains(year))? as i32;
        let year = if year.len() <= 2 { full_year(number, self.null_year) } else { number };
        let month = self.month(month).or_else(|| month.parse().ok())?;
        let date = NaiveDate::from_ymd_opt(year, month, day.parse().ok()?)?;
        (!text.trim_start().starts_with('-')).then(|| self.epoch.serial(date))
    }

    fn month(&self, word: &str) -> Option<u32> {
        let mut names = self.locale.months.iter().chain(&self.locale.short_months);
        names.position(|name| same_ignoring_case(name.trim_end_matches('.'), word)).map(|index| index as u32 % 12 + 1)
    }

    fn time(&self, text: &str) -> Option<f64> {
        let clock = text.trim_end_matches(|letter: char| !letter.is_ascii_digit());
        let mut parts = clock.splitn(3, ':');
        let (mut hours, minutes) = (whole(parts.next()?)?, whole(parts.next()?)?);
        let seconds = parts.next().map_or(Some(0.0), |part| self.decimal(part).or_else(|| parse_number(part)))?;
        let suffix = text[clock.len()..].trim();
        if !suffix.is_empty() {
            let mut marks = self.locale.meridiems.iter().map(String::as_str).chain(["AM", "PM"]);
            let half = marks.position(|mark| same_ignoring_case(mark, suffix)).filter(|_| hours <= 12.0)? % 2;
            hours = hours % 12.0 + 12.0 * half as f64;
        }
        (minutes < 60.0 && (0.0..60.0).contains(&seconds))
            .then(|| (hours * 3600.0 + minutes * 60.0 + seconds) / SECONDS_IN_A_DAY)
    }
}
