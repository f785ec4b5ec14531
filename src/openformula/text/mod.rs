//! Numbers and dates as text, and back.

mod code;
mod digits;
mod format;
mod moment;
mod reader;

pub(super) use digits::fixed;
pub(super) use format::format;
pub(super) use reader::Reader;

/// A number as `&` writes it: to 15 significant digits, with an exponent only if it is very large or small.
pub(super) fn general(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    let spelt = format!("{number:.14e}");
    let (mantissa, exponent) = spelt.split_once('e').unwrap_or((&spelt, "0"));
    match exponent.parse().unwrap_or(0) {
        -9..15 => spelt.parse().unwrap_or(number).to_string(),
        exponent => format!("{}E{exponent:+03}", mantissa.trim_end_matches('0').trim_end_matches('.')),
    }
}

pub(super) fn same_ignoring_case(one: &str, other: &str) -> bool {
    if one.is_ascii() && other.is_ascii() {
        return one.eq_ignore_ascii_case(other);
    }
    folded(one).eq(folded(other))
}

/// A text's letters with their case taken away.
pub(super) fn folded(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

/// As much of a text as a message can bear.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
