//! Numbers in other bases, and Roman numerals.

use super::Body::{Number, Text};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, Scalar, require};

functions! {
    /// The value of a Roman numeral.
    "ARABIC(text)" = Number(arabic), r#""MMXXVI""# => "2026";
    /// A number in a base from 2 to 36, with zeros in front up to a length.
    "BASE(number; base; length?)" = Text(in_base), "255; 16; 4" => r#""00FF""#;
    /// Binary as a number. These conversions take up to ten digits, in two's complement.
    "BIN2DEC(digits)" = Number(|c| read(c, 2)), r#""1111111111""# => "-1";
    /// Binary as hexadecimal.
    "BIN2HEX(digits; length?)" = Text(|c| convert(c, 2, 16)), r#""11111""# => r#""1F""#;
    /// Binary as octal.
    "BIN2OCT(digits; length?)" = Text(|c| convert(c, 2, 8)), r#""11111""# => r#""37""#;
    /// A number as binary.
    "DEC2BIN(number; length?)" = Text(|c| convert(c, 10, 2)), "5; 4" => r#""0101""#;
    /// A number as hexadecimal.
    "DEC2HEX(number; length?)" = Text(|c| convert(c, 10, 16)), "-1" => r#""FFFFFFFFFF""#;
    /// A number as octal.
    "DEC2OCT(number; length?)" = Text(|c| convert(c, 10, 8)), "64" => r#""100""#;
    /// The number that digits spell in a base from 2 to 36.
    "DECIMAL(digits; base)" = Number(from_base), r#""ff"; 16"# => "255";
    /// Hexadecimal as binary.
    "HEX2BIN(digits; length?)" = Text(|c| convert(c, 16, 2)), r#""1F""# => r#""11111""#;
    /// Hexadecimal as a number.
    "HEX2DEC(digits)" = Number(|c| read(c, 16)), r#""1F""# => "31";
    /// Hexadecimal as octal.
    "HEX2OCT(digits; length?)" = Text(|c| convert(c, 16, 8)), r#""1F""# => r#""37""#;
    /// Octal as binary.
    "OCT2BIN(digits; length?)" = Text(|c| convert(c, 8, 2)), r#""37""# => r#""11111""#;
    /// Octal as a number.
    "OCT2DEC(digits)" = Number(|c| read(c, 8)), r#""37""# => "31";
    /// Octal as hexadecimal.
    "OCT2HEX(digits; length?)" = Text(|c| convert(c, 8, 16)), r#""37""# => r#""1F""#;
    /// A number below 4000 as a Roman numeral. Forms 1 to 4 are ever shorter than the classic one.
    "ROMAN(number; form?)" = Text(roman), "1999" => r#""MCMXCIX""#;
}

const NUMERALS: [(char, u32); 7] = [('I', 1), ('V', 5), ('X', 10), ('L', 50), ('C', 100), ('D', 500), ('M', 1000)];
const WORD_DIGITS: usize = 10;

fn value_of(digits: &str, base: u32) -> Calc<f64> {
    let add = |value: f64, digit: char| Some(value * f64::from(base) + f64::from(digit.to_digit(base)?));
    digits.chars().try_fold(0.0, add).ok_or(ErrorValue::Num)
}

fn digits_of(mut number: u64, base: u32, length: usize) -> String {
    let mut backwards = Vec::new();
    while number > 0 || backwards.len() < length.max(1) {
        backwards.extend(char::from_digit((number % u64::from(base)) as u32, base));
        number /= u64::from(base);
    }
    backwards.iter().rev().map(char::to_ascii_uppercase).collect()
}

/// How many values ten digits have.
fn word(base: u32) -> f64 {
    f64::from(base).powi(WORD_DIGITS as i32)
}

fn read(call: &mut Call, base: u32) -> Calc<f64> {
    let digits = call.text(0)?;
    require(digits.len() <= WORD_DIGITS)?;
    let value = value_of(&digits, base)?;
    Ok(if value >= word(base) / 2.0 { value - word(base) } else { value })
}

fn convert(call: &mut Call, from: u32, to: u32) -> Calc<String> {
    let value = if from == 10 { call.whole(0)? } else { read(call, from)? };
    let (length, half) = (call.whole(1)?, word(to) / 2.0);
    require((-half..half).contains(&value))?;
    if value < 0.0 {
        return Ok(digits_of((value + word(to)) as u64, to, WORD_DIGITS));
    }
    require((0.0..=WORD_DIGITS as f64).contains(&length))?;
    let digits = digits_of(value as u64, to, length as usize);
    require(!call.has(1) || digits.len() == length as usize).map(|()| digits)
}

fn base(call: &mut Call) -> Calc<u32> {
    let base = call.whole(1)?;
    require((2.0..=36.0).contains(&base)).map(|()| base as u32)
}

fn in_base(call: &mut Call) -> Calc<String> {
    let ([number], base, [length]) = (call.counts(0)?, base(call)?, call.counts(2)?);
    require(number < u64::MAX as f64 && length <= u16::MAX.into())?;
    Ok(digits_of(number as u64, base, length as usize))
}

fn from_base(call: &mut Call) -> Calc<f64> {
    let (text, base) = (call.text(0)?.to_ascii_lowercase(), base(call)?);
    let text = text.trim_start_matches([' ', '\t']);
    let digits = match base {
        16 => text
            .strip_prefix("0x")
            .or(text.strip_prefix('x'))
            .map(|bare| bare.strip_suffix('h').unwrap_or(bare))
            .or(text.strip_suffix('h')),
        2 => text.strip_suffix('b'),
        _ => None,
    };
    value_of(digits.unwrap_or(text), base)
}

fn arabic(call: &mut Call) -> Calc<f64> {
    let text = call.text(0)?;
    let (mut total, mut largest) = (0.0, 0);
    for letter in text.chars().rev() {
        let found = NUMERALS.iter().find(|(numeral, _)| numeral.eq_ignore_ascii_case(&letter));
        let &(_, value) = found.ok_or_else(|| call.eval.unreadable(&text, "a Roman numeral"))?;
        total += if value < largest { -f64::from(value) } else { f64::from(value) };
        largest = largest.max(value);
    }
    Ok(total)
}

fn roman(call: &mut Call) -> Calc<String> {
    let [number] = call.counts(0)?;
    let form = match call.scalar(1) {
        Scalar::Logical(classic) => {
            if classic {
                0.0
            } else {
                4.0
            }
        }
        _ => call.whole(1)?,
    };
    require(number < 4000.0 && (0.0..=4.0).contains(&form))?;
    let (mut left, mut numeral) = (number as u32, String::new());
    for (rank, (letter, value)) in NUMERALS.into_iter().enumerate().rev() {
        numeral.extend(std::iter::repeat_n(letter, (left / value) as usize));
        left %= value;
        // The classic form subtracts only the power of ten below. Each further form may reach one numeral lower.
        let classic = rank.saturating_sub(1) / 2 * 2;
        let mut prefixes = NUMERALS[classic.saturating_sub(form as usize)..=classic].iter();
        if let Some(&(prefix, less)) = prefixes.find(|(_, less)| rank > 0 && left >= value - less) {
            numeral.extend([prefix, letter]);
            left -= value - less;
        }
    }
    Ok(numeral)
}
