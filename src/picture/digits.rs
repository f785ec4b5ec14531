//! Digits in the locale's script, at full width, and as ideographs.

use crate::locale::Locale;

const FULL_WIDTH_ZERO: char = '０';
const IDEOGRAPHS: [char; 10] = ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'];
const POWERS: [(char, u32); 3] = [('千', 1000), ('百', 100), ('十', 10)];

/// How a number in a date or time is spelt.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Numeral {
    /// Zero-padded to `least` digits. Reading takes from `least` to `most` of them.
    Digits { least: u8, most: u8, full_width: bool },
    /// Digit by digit: 二五.
    Ideographs,
    /// With tens: 二十五.
    Tens,
}

impl Numeral {
    /// The numeral for a run of the symbol of a two-digit field.
    pub(super) fn of_run(run: usize, full_width: bool) -> Option<Numeral> {
        match run {
            1 | 2 => Some(Numeral::Digits { least: run as u8, most: 2, full_width }),
            3 if full_width => Some(Numeral::Ideographs),
            4 if full_width => Some(Numeral::Tens),
            _ => None,
        }
    }

    pub(super) fn fixed(digits: u8, full_width: bool) -> Numeral {
        Numeral::Digits { least: digits, most: digits, full_width }
    }

    pub(super) fn write(self, number: u32, locale: &Locale, out: &mut String) {
        let digits = |least: u8| {
            let count = number.checked_ilog10().map_or(1, |log| log + 1).max(least.into());
            (0..count).rev().map(move |place| (number / 10u32.pow(place) % 10) as u8)
        };
        match self {
            Numeral::Digits { least, full_width, .. } => {
                out.extend(digits(least).map(|value| digit(value, full_width, locale)));
            }
            Numeral::Tens if (1..10_000).contains(&number) => {
                for (ideograph, power) in POWERS {
                    let times = (number / power % 10) as usize;
                    out.extend((times > 1).then_some(IDEOGRAPHS[times]));
                    out.extend((times > 0).then_some(ideograph));
                }
                out.extend(Some(number as usize % 10).filter(|units| *units > 0).map(|units| IDEOGRAPHS[units]));
            }
            Numeral::Ideographs | Numeral::Tens => out.extend(digits(1).map(|value| IDEOGRAPHS[usize::from(value)])),
        }
    }

    /// Each number that the text can start with, the longest first, and the text after it.
    pub(super) fn read<'t>(self, text: &'t str, locale: &Locale) -> Vec<(&'t str, i32)> {
        let mut found = Vec::new();
        let mut rest = text.chars();
        let (mut total, mut pending) = (0, 0);
        let (least, most) = if let Numeral::Digits { least, most, .. } = self { (least, most) } else { (1, 7) };
        for count in 1..=most {
            let Some(character) = rest.next() else { break };
            let value = match self {
                Numeral::Digits { .. } => value_of(character, locale).map(u32::from),
                _ => IDEOGRAPHS.iter().position(|known| *known == character).map(|value| value as u32),
            };
            match (value, POWERS.iter().find(|(known, _)| self == Numeral::Tens && *known == character)) {
                (Some(value), _) => pending = pending * 10 + value,
                (None, Some((_, power))) => total += std::mem::take(&mut pending).max(1) * power,
                (None, None) => break,
            }
            if count >= least {
                found.insert(0, (rest.as_str(), (total + pending) as i32));
            }
        }
        found
    }
}

/// The ASCII twin of a full-width character, and whether it was one.
pub(super) fn narrow(character: char) -> (char, bool) {
    const DISTANCE: u32 = FULL_WIDTH_ZERO as u32 - '0' as u32;
    match character {
        '！'..='～' => (char::from((character as u32 - DISTANCE) as u8), true),
        _ => (character, false),
    }
}

pub(super) fn digit(value: u8, full_width: bool, locale: &Locale) -> char {
    let zero = if full_width { FULL_WIDTH_ZERO } else { locale.zero };
    char::from_u32(zero as u32 + u32::from(value)).unwrap_or(char::from(b'0' + value))
}

/// The value of an ASCII digit, a full-width one or one of the locale's.
pub(super) fn value_of(character: char, locale: &Locale) -> Option<u8> {
    let values = ['0', FULL_WIDTH_ZERO, locale.zero].map(|zero| (character as u32).wrapping_sub(zero as u32));
    values.into_iter().find(|value| *value < 10).map(|value| value as u8)
}
