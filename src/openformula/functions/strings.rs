//! Text. Positions count characters from 1; in the functions that end in `B`, bytes of UTF-8.

use icu::properties::CodePointMapData;
use icu::properties::props::GeneralCategory;

use super::Body::{Any, Logical, Number, Text};
use crate::openformula::book::Settings;
use crate::openformula::criteria::expression;
use crate::openformula::decimal::round;
use crate::openformula::eval::{Call, Evaluator};
use crate::openformula::text::{self, excerpt};
use crate::openformula::value::{Calc, ErrorValue, Operand, Scalar, finite};

functions! {
    /// The character with a code from 1 to 255, in Latin-1.
    "CHAR(code)" = Text(|c| character(c, 255)), "65" => r#""A""#;
    /// The text without control characters and unassigned ones.
    "CLEAN(text)" = Text(|c| Ok(c.text(0)?.chars().filter(|letter| is_printable(*letter)).collect())),
        r#""a"&CHAR(7)&"b""# => r#""ab""#;
    /// The code point of the first character.
    "CODE(text)" = Number(code), r#""A""# => "65";
    /// Joins texts, and all the cells of ranges.
    "CONCAT(texts[]...)" = Text(|c| join(c, 0, &[], true)), "[.A2:.A4]" => r#""InkPadPen""#;
    /// Joins texts, as `&` does.
    "CONCATENATE(texts...)" = Text(|c| join(c, 0, &[], true)), r#""No. "; 7"# => r#""No. 7""#;
    /// An amount in the locale's currency, to two places by default.
    "DOLLAR(number; places?)" = Text(currency), "1234.567" => r#""$1,234.57""#;
    /// Whether two texts are the same, case included.
    "EXACT(one; other)" = Logical(|c| Ok(c.text(0)? == c.text(1)?)), r#""a"; "A""# => "FALSE";
    /// Where a text first stands in another, case included.
    "FIND(sought; text; start?)" = Number(|c| find(c, Unit::Character, false)), r#""n"; "banana"; 4"# => "5";
    /// `FIND`, in bytes of UTF-8.
    "FINDB(sought; text; start?)" = Number(|c| find(c, Unit::Byte, false)), r#""b"; "äb""# => "3";
    /// A number as the locale writes it, to two places by default.
    "FIXED(number; places?; ungrouped?)" = Text(fixed), "-1234.567; 1" => r#""-1,234.6""#;
    /// The first characters; one by default.
    "LEFT(text; count?)" = Text(|c| left(c, Unit::Character)), r#""banana"; 3"# => r#""ban""#;
    /// `LEFT`, in bytes of UTF-8.
    "LEFTB(text; count?)" = Text(|c| left(c, Unit::Byte)), r#""äb"; 2"# => r#""ä""#;
    /// The number of characters.
    "LEN(text)" = Number(|c| Ok(Unit::Character.count(&c.text(0)?) as f64)), r#""äb""# => "2";
    /// The number of bytes of UTF-8.
    "LENB(text)" = Number(|c| Ok(c.text(0)?.len() as f64)), r#""äb""# => "3";
    /// The text in lower case.
    "LOWER(text)" = Text(|c| Ok(c.text(0)?.to_lowercase())), r#""Ink""# => r#""ink""#;
    /// So many characters from a position.
    "MID(text; start; count)" = Text(|c| cut(c, Unit::Character).map(|[_, middle, _]| middle)),
        r#""banana"; 2; 3"# => r#""ana""#;
    /// `MID`, in bytes of UTF-8.
    "MIDB(text; start; count)" = Text(|c| cut(c, Unit::Byte).map(|[_, middle, _]| middle)),
        r#""äbc"; 3; 1"# => r#""b""#;
    /// The text with a capital at the start of each word, and only there.
    "PROPER(text)" = Text(|c| Ok(proper(&c.text(0)?))), r#""o'NEIL""# => r#""O'Neil""#;
    /// The text with so many characters from a position replaced.
    "REPLACE(text; start; count; new)" = Text(|c| replace(c, Unit::Character)),
        r#""banana"; 1; 3; "Di""# => r#""Diana""#;
    /// `REPLACE`, in bytes of UTF-8.
    "REPLACEB(text; start; count; new)" = Text(|c| replace(c, Unit::Byte)), r#""äb"; 1; 2; "a""# => r#""ab""#;
    /// The text so many times.
    "REPT(text; count)" = Text(repeat), r#""ab"; 3"# => r#""ababab""#;
    /// The last characters; one by default.
    "RIGHT(text; count?)" = Text(|c| right(c, Unit::Character)), r#""banana"; 2"# => r#""na""#;
    /// `RIGHT`, in bytes of UTF-8.
    "RIGHTB(text; count?)" = Text(|c| right(c, Unit::Byte)), r#""aä"; 2"# => r#""ä""#;
    /// Where a pattern first matches in a text, in either case.
    "SEARCH(pattern; text; start?)" = Number(|c| find(c, Unit::Character, true)), r#""N?N"; "banana""# => "3";
    /// `SEARCH`, in bytes of UTF-8.
    "SEARCHB(pattern; text; start?)" = Number(|c| find(c, Unit::Byte, true)), r#""B"; "äb""# => "3";
    /// The text with every occurrence of `old` replaced, or only the one with that number.
    "SUBSTITUTE(text; old; new; which?)" = Text(substitute), r#""banana"; "a"; "o"; 2"# => r#""banona""#;
    /// Text as it is, and anything else as empty text.
    "T(value)" = Any(|c| Ok(if let text @ Scalar::Text(_) = c.value(0)? { text.into() } else { Operand::from("") })),
        "5" => r#""""#;
    /// A value written by a [format code](formulas.md#format-codes).
    "TEXT(value; code)" = Text(formatted), r##"1234.5; "#,##0.00""## => r#""1,234.50""#;
    /// Joins texts and cells with a separator, or with each of several in turn.
    "TEXTJOIN(separator[]; skip_empty; texts[]...)" = Text(join_with),
        r#"", "; TRUE(); [.A2:.A9]"# => r#""Ink, Pad, Pen""#;
    /// The text with no blanks at its ends, and one space for each run of several inside.
    "TRIM(text)" = Text(|c| Ok(trim(&c.text(0)?))), r#"" a   b ""# => r#""a b""#;
    /// The character with that code point.
    "UNICHAR(code)" = Text(|c| character(c, char::MAX.into())), "8364" => r#""€""#;
    /// The code point of the first character.
    "UNICODE(text)" = Number(code), r#""€""# => "8364";
    /// The text in upper case.
    "UPPER(text)" = Text(|c| Ok(c.text(0)?.to_uppercase())), r#""Ink""# => r#""INK""#;
}

#[derive(Clone, Copy)]
enum Unit {
    Character,
    Byte,
}

impl Unit {
    fn count(self, text: &str) -> usize {
        match self {
            Unit::Character => text.chars().count(),
            Unit::Byte => text.len(),
        }
    }

    /// Splits after so many units. A character that would be cut goes to the second part.
    fn split(self, text: &str, count: usize) -> (&str, &str) {
        text.split_at(match self {
            Unit::Character => text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset),
            Unit::Byte => text.floor_char_boundary(count),
        })
    }
}

fn character(call: &mut Call, highest: u32) -> Calc<String> {
    let code = u32::try_from(call.at_least(0, 1)?).ok().filter(|code| *code <= highest);
    code.and_then(char::from_u32).map(String::from).ok_or(ErrorValue::Value)
}

fn code(call: &mut Call) -> Calc<f64> {
    call.text(0)?.chars().next().map(|first| u32::from(first).into()).ok_or(ErrorValue::Value)
}

fn is_printable(letter: char) -> bool {
    !matches!(
        CodePointMapData::<GeneralCategory>::new().get(letter),
        GeneralCategory::Control | GeneralCategory::Unassigned
    )
}

fn count_or_one(call: &mut Call) -> Calc<usize> {
    if call.count() > 1 { call.at_least(1, 0) } else { Ok(1) }
}

fn left(call: &mut Call, unit: Unit) -> Calc<String> {
    Ok(unit.split(&call.text(0)?, count_or_one(call)?).0.into())
}

fn right(call: &mut Call, unit: Unit) -> Calc<String> {
    let text = call.text(0)?;
    Ok(unit.split(&text, unit.count(&text).saturating_sub(count_or_one(call)?)).1.into())
}

/// What stands before a start and a count, within them, and after them.
fn cut(call: &mut Call, unit: Unit) -> Calc<[String; 3]> {
    let text = call.text(0)?;
    let (before, rest) = unit.split(&text, call.at_least(1, 1)? - 1);
    let (within, after) = unit.split(rest, call.at_least(2, 0)?);
    Ok([before, within, after].map(String::from))
}

fn replace(call: &mut Call, unit: Unit) -> Calc<String> {
    let [before, _, after] = cut(call, unit)?;
    Ok(before + &call.text(3)? + &after)
}

fn find(call: &mut Call, unit: Unit, is_pattern: bool) -> Calc<f64> {
    let (sought, text, skipped) = (call.text(0)?, call.text(1)?, call.at_least(2, 1)? - 1);
    let (before, rest) = unit.split(&text, skipped);
    let offset = if is_pattern {
        let settings = Settings { case_sensitive: false, whole_cell: false, ..call.eval.book.settings };
        call.eval.spend(sought.len().saturating_mul(rest.len()) / 1024)?;
        expression(call.eval, &sought, &settings)?.find(rest).map(|found| found.start())
    } else {
        rest.find(&*sought)
    };
    let offset = offset.filter(|_| skipped <= unit.count(&text));
    let offset = offset
        .ok_or_else(|| call.eval.explain(ErrorValue::Value, format!("\"{}\" is not in the text", excerpt(&sought))))?;
    Ok(unit.count(&text[..before.len() + offset]) as f64 + 1.0)
}

fn proper(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut in_word = false;
    for letter in text.chars() {
        if in_word {
            result.extend(letter.to_lowercase())
        } else {
            result.extend(letter.to_uppercase())
        }
        in_word = letter.is_alphabetic();
    }
    result
}

fn trim(text: &str) -> String {
    const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];
    let mut result = String::with_capacity(text.len());
    for letter in text.trim_matches(BLANKS).chars() {
        if BLANKS.contains(&letter) && result.ends_with(BLANKS) {
            result.pop();
            result.push(' ');
        } else {
            result.push(letter);
        }
    }
    result
}

fn repeat(call: &mut Call) -> Calc<String> {
    let (text, count) = (call.text(0)?, call.at_least(1, 0)?);
    call.eval.allow_text(text.len().saturating_mul(count))?;
    Ok(text.repeat(count))
}

fn substitute(call: &mut Call) -> Calc<String> {
    let (text, old, new, which) = (call.text(0)?, call.text(1)?, call.text(2)?, call.at_least(3, 1)?);
    if old.is_empty() {
        return Ok(text.to_string());
    }
    if !call.has(3) {
        call.eval.allow_text(text.matches(&*old).count().saturating_mul(new.len()))?;
        return Ok(text.replace(&*old, &new));
    }
    Ok(match text.match_indices(&*old).nth(which - 1) {
        Some((offset, _)) => [&text[..offset], &new, &text[offset + old.len()..]].concat(),
        None => text.to_string(),
    })
}

/// Visits the text of each cell of an argument; with `skip_empty`, only of those that have some.
fn each_text(
    call: &mut Call,
    index: usize,
    skip_empty: bool,
    mut visit: impl FnMut(&mut Evaluator, &str) -> Calc<()>,
) -> Calc<()> {
    let mut visit = |eval: &mut Evaluator, value: Scalar| match value.to_text()? {
        text if text.is_empty() && skip_empty => Ok(()),
        text => visit(eval, &text),
    };
    if !call.has(index) {
        return visit(call.eval, Scalar::Empty);
    }
    if skip_empty {
        return call.each(index..=index, |eval, value, _| visit(eval, value));
    }
    let grid = call.grid(index)?;
    call.eval.spend(grid.size().cells())?;
    grid.size().places().try_for_each(|(row, column)| {
        let value = call.eval.get(&grid, row, column);
        visit(call.eval, value)
    })
}

fn join(call: &mut Call, first: usize, separators: &[String], skip_empty: bool) -> Calc<String> {
    let mut joined = String::new();
    let mut separators = [""].into_iter().chain(separators.iter().map(String::as_str).cycle());
    for index in first..call.count() {
        each_text(call, index, skip_empty, |eval, text| {
            joined.extend([separators.next().unwrap_or_default(), text]);
            eval.allow_text(joined.len())
        })?;
    }
    Ok(joined)
}

fn join_with(call: &mut Call) -> Calc<String> {
    let mut separators = Vec::new();
    each_text(call, 0, false, |eval, text| {
        eval.reserve(size_of::<String>() + text.len()).map(|()| separators.push(text.into()))
    })?;
    let skip_empty = call.logical_or(1, true)?;
    join(call, 2, &separators, skip_empty)
}

/// The sign and the digits of the first argument, to the places of the second.
fn signed_digits(call: &mut Call, grouped: bool) -> Calc<(&'static str, String)> {
    const MOST_PLACES: f64 = 127.0;
    let (number, places) = (call.number(0)?, call.whole_or(1, 2.0)?);
    if places > MOST_PLACES {
        return Err(ErrorValue::Value);
    }
    let sign = if finite(round(number, places))? < 0.0 { "-" } else { "" };
    Ok((sign, text::fixed(number, places, grouped, &call.eval.cells.locale())))
}

fn fixed(call: &mut Call) -> Calc<String> {
    let grouped = !call.logical_or(2, false)?;
    signed_digits(call, grouped).map(|(sign, digits)| format!("{sign}{digits}"))
}

fn currency(call: &mut Call) -> Calc<String> {
    let ((sign, digits), locale) = (signed_digits(call, true)?, call.eval.cells.locale());
    let symbol = &locale.currency_symbol;
    let leads = locale.currency_pattern.find('$') <= locale.currency_pattern.find('9');
    Ok(if leads { format!("{sign}{symbol}{digits}") } else { format!("{sign}{digits} {symbol}") })
}

fn formatted(call: &mut Call) -> Calc<String> {
    /// Finding the nearest fraction is the longest work that a code can ask for.
    const STEPS: usize = 50;
    let (value, code) = (call.value(0)?, call.text(1)?);
    call.eval.spend(STEPS)?;
    call.eval.allow_text(value.to_text()?.len().saturating_mul(code.matches('@').count()))?;
    let number = if matches!(value, Scalar::Logical(_)) || &*code == "@" { None } else { call.number(0).ok() };
    let value = number.map_or(value, Scalar::Number);
    text::format(&value, &code, &call.eval.cells.locale(), call.eval.epoch())
}
