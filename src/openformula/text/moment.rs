//! Writing a date, a time or a duration through a format code.

use chrono::{Datelike, NaiveDateTime, Timelike};

use super::code::Piece;
use crate::locale::Locale;
use crate::openformula::calendar::{Epoch, SECONDS_IN_A_DAY};
use crate::openformula::decimal::round;
use crate::openformula::value::Calc;

pub(super) fn write(serial: f64, pieces: &[Piece], locale: &Locale, epoch: Epoch) -> Calc<String> {
    let is_duration = pieces.iter().any(|piece| matches!(piece, Piece::Elapsed(..)));
    let (sign, serial) = if is_duration && serial < 0.0 { ("-", -serial) } else { ("", serial) };
    let places = pieces.iter().filter(|piece| piece.is_digit()).count().min(3);
    let moment = epoch.moment(serial, places as u32)?;
    let twelve_hours = pieces.iter().any(|piece| matches!(piece, Piece::Meridiem(_)));
    let milliseconds = format!("{:03}", moment.nanosecond() / 1_000_000);
    let mut decimals = milliseconds.chars();
    let text = pieces.iter().enumerate().map(|(index, piece)| match *piece {
        Piece::Calendar('m', length @ ..=2) if means_minutes(pieces, index) => format!("{:0length$}", moment.minute()),
        Piece::Calendar('h', length) if twelve_hours => format!("{:01$}", moment.hour12().1, length.min(2)),
        Piece::Calendar(unit, length) => part(moment, unit, length, locale),
        Piece::Elapsed(unit, length) => {
            let seconds = round(serial * SECONDS_IN_A_DAY, places as f64) as u64;
            format!(
                "{:0length$}",
                seconds / [('h', 3600), ('m', 60)].iter().find(|of| of.0 == unit).map_or(1, |of| of.1)
            )
        }
        Piece::Meridiem(false) => locale.meridiems[usize::from(moment.hour12().0)].clone(),
        Piece::Meridiem(true) => if moment.hour12().0 { "P" } else { "A" }.into(),
        Piece::Digit(_) => decimals.next().unwrap_or('0').into(),
        _ => piece.literal().into(),
    });
    Ok(sign.to_owned() + &text.collect::<String>())
}

/// `m` is the minute after hours or before seconds, and otherwise the month.
fn means_minutes(pieces: &[Piece], index: usize) -> bool {
    let unit = |piece: &Piece| match piece {
        Piece::Calendar(unit, _) | Piece::Elapsed(unit, _) => Some(*unit),
        _ => None,
    };
    pieces[..index].iter().rev().find_map(unit) == Some('h') || pieces[index + 1..].iter().find_map(unit) == Some('s')
}

fn part(moment: NaiveDateTime, unit: char, length: usize, locale: &Locale) -> String {
    let (month, weekday) = (moment.month0() as usize, moment.weekday().num_days_from_sunday() as usize);
    let number = match (unit, length) {
        ('y', ..=2) => return format!("{:02}", moment.year() % 100),
        ('y', _) => return format!("{:04}", moment.year()),
        ('m', ..=2) => moment.month(),
        ('m', 3) => return locale.short_months[month].clone(),
        ('m', 5) => return locale.months[month].chars().take(1).collect(),
        ('m', _) => return locale.months[month].clone(),
        ('d', ..=2) => moment.day(),
        ('d', 3) => return locale.short_days[weekday].clone(),
        ('d', _) => return locale.days[weekday].clone(),
        ('h', _) => moment.hour(),
        _ => moment.second(),
    };
    format!("{number:00$}", length.min(2))
}
