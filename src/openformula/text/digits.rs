//! Writing a number through the digit places of a format code.

use super::code::Piece;
use super::general;
use crate::locale::Locale;
use crate::openformula::decimal::round;
use crate::openformula::value::{Calc, finite};

/// The digits before the point, with no leading zero, and so many after it.
fn split(size: f64, places: usize) -> (String, String) {
    let rounded = round(size, places as f64);
    let shown = format!("{rounded:.14e}").parse().ok().filter(|shown: &f64| shown.is_finite()).unwrap_or(rounded);
    let spelt = shown.to_string();
    let (units, fraction) = spelt.split_once('.').unwrap_or((&spelt, ""));
    (units.trim_start_matches('0').into(), format!("{fraction:0<places$.places$}"))
}

/// The size of a number, rounded to so many places, which may be negative.
pub(in crate::openformula) fn fixed(number: f64, places: f64, grouped: bool, locale: &Locale) -> String {
    let (units, fraction) = split(round(number.abs(), places), places as usize);
    let units = fill_leftwards(&units, &[Piece::Digit('0')], grouped.then_some(&locale.grouping));
    if fraction.is_empty() { units } else { format!("{units}{}{fraction}", locale.decimal) }
}

pub(super) fn write(size: f64, pieces: &[Piece], locale: &Locale) -> Calc<String> {
    if !pieces.iter().any(Piece::is_digit) {
        let spelt = general(size).replace('.', &locale.decimal);
        return Ok(pieces
            .iter()
            .map(|piece| if *piece == Piece::General { &spelt } else { piece.literal() })
            .collect());
    }
    let percents = pieces.iter().filter(|piece| **piece == Piece::Percent).count();
    let size = finite(size * 100f64.powi(percents as i32))?;
    let find = |wanted: fn(&Piece) -> bool| pieces.iter().position(wanted).map(|index| pieces.split_at(index));
    Ok(match (find(|piece| matches!(piece, Piece::Exponent(..))), find(|piece| *piece == Piece::Slash)) {
        (Some((mantissa, [Piece::Exponent(letter, plus), exponent @ ..])), _) => {
            let (scaled, power) = normalise(size, mantissa);
            let sign = if power < 0 {
                "-"
            } else if *plus {
                "+"
            } else {
                ""
            };
            let power = fill_leftwards(&power.abs().to_string(), exponent, None);
            format!("{}{letter}{sign}{power}", decimal(finite(scaled)?, mantissa, locale))
        }
        (_, Some((above, [_, below @ ..]))) if above.last().is_some_and(Piece::is_digit) => {
            fraction(size, above, below)
        }
        _ => decimal(size, pieces, locale),
    })
}

fn at_point(pieces: &[Piece]) -> (&[Piece], &[Piece]) {
    pieces.split_at(pieces.iter().position(|piece| *piece == Piece::Point).unwrap_or(pieces.len()))
}

fn count_digits(pieces: &[Piece]) -> usize {
    pieces.iter().filter(|piece| piece.is_digit()).count()
}

/// A mantissa and a power of ten. With several places before the point, the power is a multiple of their count.
fn normalise(size: f64, mantissa: &[Piece]) -> (f64, i32) {
    let (before, after) = at_point(mantissa);
    let step = count_digits(before).max(1) as i32;
    let power = if size == 0.0 { 0 } else { (size.log10().floor() as i32).div_euclid(step) * step };
    let scaled = |power: i32| size / 10f64.powi(power / 2) / 10f64.powi(power - power / 2);
    let carries = round(scaled(power), count_digits(after) as f64) >= 10f64.powi(step);
    let power = if carries { power + step } else { power };
    (scaled(power), power)
}

fn decimal(size: f64, pieces: &[Piece], locale: &Locale) -> String {
    let (before, after) = at_point(pieces);
    // A comma between digits groups them. One after the last digit divides by a thousand.
    let thousands = |part: &[Piece]| {
        let last = part.iter().rposition(Piece::is_digit);
        last.map_or(0, |last| part[last + 1..].iter().take_while(|piece| **piece == Piece::Comma).count() as i32)
    };
    let grouped = before.windows(2).any(|pair| matches!(pair, [Piece::Comma, Piece::Digit(_)]));
    let (units, fraction) = split(size / 1000f64.powi(thousands(before) + thousands(after)), count_digits(after));
    let mut text = fill_leftwards(&units, before, grouped.then_some(&locale.grouping));
    let mut digits = fraction.trim_end_matches('0').chars();
    for piece in after {
        match piece {
            Piece::Digit(place) => text.extend(digits.next().or(padding(*place))),
            Piece::Point => text.push_str(&locale.decimal),
            Piece::Comma => {}
            other => text.push_str(other.literal()),
        }
    }
    text
}

fn padding(place: char) -> Option<char> {
    match place {
        '0' => Some('0'),
        '?' => Some(' '),
        _ => None,
    }
}

/// Puts digits into their places from the right. The first place takes all that are left.
fn fill_leftwards(digits: &str, pieces: &[Piece], grouping: Option<&String>) -> String {
    let first = pieces.iter().position(Piece::is_digit);
    let mut digits = digits.chars().rev();
    let (mut backwards, mut written) = (String::new(), 0);
    let mut put = |backwards: &mut String, digit: char| {
        if let Some(mark) = grouping.filter(|_| written > 0 && written % 3 == 0 && digit != ' ') {
            backwards.extend(mark.chars().rev());
        }
        backwards.push(digit);
        written += 1;
    };
    if first.is_none() {
        digits.by_ref().for_each(|digit| put(&mut backwards, digit));
    }
    for (index, piece) in pieces.iter().enumerate().rev() {
        match piece {
            Piece::Digit(place) => digits.next().or(padding(*place)).into_iter().for_each(|d| put(&mut backwards, d)),
            Piece::Comma if first.is_some_and(|first| index > first) => {}
            other => backwards.extend(other.literal().chars().rev()),
        }
        if Some(index) == first {
            digits.by_ref().for_each(|digit| put(&mut backwards, digit));
        }
    }
    backwards.chars().rev().collect()
}

/// `# ?/?`, `?/?` or `# ?/8`.
fn fraction(size: f64, above: &[Piece], below: &[Piece]) -> String {
    let (units, above) = above.split_at(above.iter().rposition(|piece| !piece.is_digit()).map_or(0, |gap| gap + 1));
    let in_denominator = |piece: &&Piece| piece.is_digit() || piece.literal().parse::<u8>().is_ok();
    let (below, suffix) = below.split_at(below.iter().take_while(in_denominator).count());
    let stated: String =
        below.iter().map(|piece| if *piece == Piece::Digit('0') { "0" } else { piece.literal() }).collect();
    let stated = stated.parse().ok().filter(|stated: &f64| *stated > 0.0);
    let denominator = stated.unwrap_or_else(|| best_denominator(size.fract(), below.len()));
    let is_mixed = units.iter().any(Piece::is_digit);
    let mut whole = if is_mixed { size.trunc() } else { 0.0 };
    let mut numerator = round((size - whole) * denominator, 0.0);
    if is_mixed && numerator == denominator {
        (whole, numerator) = (whole + 1.0, 0.0);
    }
    let width = if below.contains(&Piece::Digit('?')) { below.len() } else { 0 };
    let mut part = format!("{}/{denominator:<width$}", fill_leftwards(&numerator.to_string(), above, None));
    let mut digits = split(whole, 0).0;
    if is_mixed && numerator == 0.0 {
        part = " ".repeat(part.len());
        digits = format!("{digits:0>1}");
    }
    fill_leftwards(&digits, units, None) + &part + &suffix.iter().map(Piece::literal).collect::<String>()
}

fn best_denominator(part: f64, places: usize) -> f64 {
    const MOST_PLACES: usize = 4;
    let miss = |below: &f64| (part - (part * below).round() / below).abs();
    let candidates = (1..10u32.pow(places.min(MOST_PLACES) as u32)).map(f64::from);
    candidates.min_by(|one, other| miss(one).total_cmp(&miss(other))).unwrap_or(1.0)
}
