//! `TEXT`: choosing the section of a format code that fits a value.

use super::code::{self, Piece, Section};
use super::{digits, moment};
use crate::locale::Locale;
use crate::openformula::calendar::Epoch;
use crate::openformula::value::{Calc, ErrorValue, Scalar};

/// As in other spreadsheets. It also bounds the size of a result.
const LONGEST_CODE: usize = 255;

pub(in crate::openformula) fn format(value: &Scalar, code: &str, locale: &Locale, epoch: Epoch) -> Calc<String> {
    let fits = code.chars().nth(LONGEST_CODE).is_none();
    let mut sections = fits.then(|| code::parse(code)).flatten().ok_or(ErrorValue::Value)?;
    let count = sections.len();
    let for_text = sections.pop_if(|last| count >= 4 || last.pieces.contains(&Piece::Text));
    let number = match value {
        Scalar::Number(number) if !sections.is_empty() => *number,
        other => {
            let text = other.to_string();
            let Some(Section { pieces, .. }) = for_text else { return Ok(text) };
            return Ok(pieces
                .iter()
                .map(|piece| if *piece == Piece::Text { &text } else { piece.literal() })
                .collect());
        }
    };
    let (Section { pieces, .. }, shows_sign) = choose(&sections, number).ok_or(ErrorValue::Value)?;
    if pieces.iter().any(|piece| matches!(piece, Piece::Calendar(..) | Piece::Elapsed(..) | Piece::Meridiem(_))) {
        return moment::write(if shows_sign { number } else { number.abs() }, pieces, locale, epoch);
    }
    let text = digits::write(number.abs(), pieces, locale)?;
    let is_negative = shows_sign && number < 0.0 && text != digits::write(0.0, pieces, locale)?;
    Ok(if is_negative { format!("-{text}") } else { text })
}

/// The section for a number, and whether it must be given a minus sign. One for negative numbers has its own.
fn choose(sections: &[Section], number: f64) -> Option<(&Section, bool)> {
    let holds = |(index, section): &(usize, &Section)| match (section.condition, index, sections.len()) {
        (Some((comparison, bound)), ..) => comparison.holds((number + 0.0).total_cmp(&bound)),
        (None, 0, 2) => number >= 0.0,
        (None, 0, 3..) => number > 0.0,
        (None, 1, 3..) => number < 0.0,
        _ => true,
    };
    let (index, section) = sections.iter().enumerate().find(holds)?;
    let for_negatives = match section.condition {
        Some((comparison, bound)) => bound <= 0.0 && comparison.holds(std::cmp::Ordering::Less),
        None => index == 1 && (sections.len() > 2 || sections[0].condition.is_none()),
    };
    Some((section, !for_negatives))
}
