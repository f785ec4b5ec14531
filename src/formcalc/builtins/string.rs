//! Cutting, joining and changing text. Positions count characters, from 1.

use icu::casemap::CaseMapper;
use icu::locale::LanguageIdentifier;

use super::Body::{Lenient, Mandatory, Strict};
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::formcalc::promote;
use crate::math;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("At", &["text", "part"], Strict(position_of))
        .help("Where a part first starts, or 0.")
        .example(r#"At("banana", "na")"#, "3"),
    builtin("Concat", &["values..."], Lenient(concat))
        .help("The values joined, or null if all are null.")
        .example(r#"Concat("No. ", 7, null)"#, r#""No. 7""#),
    builtin("Left", &["text", "count"], Strict(|args| Ok(split(&args.text(0), args.count(1)).0.into())))
        .help("The first characters.")
        .example(r#"Left("harbour", 4)"#, r#""harb""#),
    builtin("Len", &["text"], Strict(|args| Ok(args.text(0).chars().count().into())))
        .help("The number of characters.")
        .example(r#"Len("crème")"#, "5"),
    builtin("Lower", &["text", "locale?"], Mandatory(lower))
        .help("The text in lower case.")
        .example(r#"Lower("ÉCOLE")"#, r#""école""#),
    builtin("Ltrim", &["text"], Strict(|args| Ok(args.text(0).trim_start_matches(is_blank).into())))
        .help("The text without white space at its start.")
        .example(r#"Ltrim(" a ")"#, r#""a ""#),
    builtin("Replace", &["text", "old", "new?"], Mandatory(replace))
        .help("The text with every occurrence of a part replaced.")
        .example(r#"Replace("1/2/3", "/", "-")"#, r#""1-2-3""#),
    builtin("Right", &["text", "count"], Strict(right))
        .help("The last characters.")
        .example(r#"Right("harbour", 3)"#, r#""our""#),
    builtin("Rtrim", &["text"], Strict(|args| Ok(args.text(0).trim_end_matches(is_blank).into())))
        .help("The text without white space at its end.")
        .example(r#"Rtrim(" a ")"#, r#"" a""#),
    builtin("Space", &["count"], Strict(space)).help("A run of spaces.").example("Space(1)", r#"" ""#),
    builtin("Str", &["number", "width?", "places?"], Mandatory(fixed_width))
        .help("The number, padded on the left to a width (10 by default), or asterisks if it does not fit.")
        .example("Str(3.14159, 5, 2)", r#"" 3.14""#),
    builtin("Stuff", &["text", "position", "count", "new?"], Mandatory(stuff))
        .help("The text with some characters removed at a position, and others put there.")
        .example(r#"Stuff("2025-01", 5, 1, "/")"#, r#""2025/01""#),
    builtin("Substr", &["text", "position", "count"], Strict(substring))
        .help("Some characters from a position. A position out of range is the first or the last.")
        .example(r#"Substr("harbour", 2, 3)"#, r#""arb""#),
    builtin("Upper", &["text", "locale?"], Mandatory(upper))
        .help("The text in upper case.")
        .example(r#"Upper("école")"#, r#""ÉCOLE""#),
    builtin("Uuid", &["dashes?"], Lenient(uuid))
        .help("A new unique identifier of 32 hexadecimal digits; with dashes if the argument is 1.")
        .example("Len(Uuid(1)) - Len(Uuid())", "4"),
];

/// ASCII's white space and Unicode's spaces, but not Unicode's line breaks.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Splits after `count` characters, or at the end.
fn split(text: &str, count: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset))
}

/// Splits before the character at `position`, which is first brought within the text.
fn split_before(text: &str, position: usize) -> (&str, &str) {
    split(text, position.min(text.chars().count()).saturating_sub(1))
}

fn position_of(args: &Arguments<'_>) -> ScriptResult<Value> {
    let text = args.text(0);
    Ok(text.find(&*args.text(1)).map_or(0, |offset| text[..offset].chars().count() + 1).into())
}

fn concat(args: &Arguments<'_>) -> ScriptResult<Value> {
    if args.values.iter().all(Value::is_null) {
        return Ok(Value::Null);
    }
    let mut joined = String::new();
    for part in args.values.iter().map(promote::text) {
        args.host.check_string(joined.len() + part.len())?;
        joined.push_str(&part);
    }
    Ok(joined.into())
}

fn lower(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok((*CaseMapper::new().lowercase_to_string(&args.text(0), &language(args))).into())
}

fn upper(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok((*CaseMapper::new().uppercase_to_string(&args.text(0), &language(args))).into())
}

/// Case depends on the language: in Turkish, the capital of i is İ.
fn language(args: &Arguments<'_>) -> LanguageIdentifier {
    args.locale_at(1).language().parse().unwrap_or(LanguageIdentifier::UNKNOWN)
}

fn replace(args: &Arguments<'_>) -> ScriptResult<Value> {
    let (text, old, new) = (args.text(0), args.text(1), args.text(2));
    if old.is_empty() {
        return Ok((*text).into());
    }
    let growth = text.matches(&*old).count().saturating_mul(new.len().saturating_sub(old.len()));
    args.host.check_string(text.len().saturating_add(growth))?;
    Ok(text.replace(&*old, &new).into())
}

fn right(args: &Arguments<'_>) -> ScriptResult<Value> {
    let text = args.text(0);
    Ok(split(&text, text.chars().count().saturating_sub(args.count(1))).1.into())
}

fn space(args: &Arguments<'_>) -> ScriptResult<Value> {
    args.host.check_string(args.count(0))?;
    Ok(" ".repeat(args.count(0)).into())
}

fn fixed_width(args: &Arguments<'_>) -> ScriptResult<Value> {
    /// Past this many places, the digits of every double are zeros.
    const EXACT_PLACES: usize = 1074;
    let width = args.given(1).map_or(10, |_| args.count(1));
    args.host.check_string(width)?;
    let places = args.count(2).min(EXACT_PLACES);
    let digits = format!("{:.places$}", math::round(args.number(0), places as i32));
    let zeros = args.count(2) - places;
    Ok(match width.checked_sub(digits.len().saturating_add(zeros)) {
        Some(padding) => [" ".repeat(padding), digits, "0".repeat(zeros)].concat(),
        None => "*".repeat(width),
    }
    .into())
}

fn stuff(args: &Arguments<'_>) -> ScriptResult<Value> {
    let text = args.text(0);
    let (before, rest) = split_before(&text, args.count(1));
    Ok([before, &args.text(3), split(rest, args.count(2)).1].concat().into())
}

fn substring(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok(split(split_before(&args.text(0), args.count(1)).1, args.count(2)).0.into())
}

fn uuid(args: &Arguments<'_>) -> ScriptResult<Value> {
    let uuid = args.host.uuid();
    Ok(if args.count(0) == 1 { uuid.hyphenated().to_string() } else { uuid.simple().to_string() }.into())
}
