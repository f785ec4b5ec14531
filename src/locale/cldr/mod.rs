//! Locales from CLDR, by way of ICU.

mod calendar;
mod currency;
mod numbers;

use icu::locale::{Locale as Identifier, LocaleCanonicalizer};

use super::Locale;

/// The name as ICU knows it. Old codes, such as `iw` for Hebrew, become today's.
pub(super) fn identifier(name: &str) -> Option<Identifier> {
    let mut identifier = name.replace('_', "-").parse().ok()?;
    LocaleCanonicalizer::new_common().canonicalize(&mut identifier);
    Some(identifier)
}

/// None when CLDR lacks the language or the country, and for a variant, which its parent serves.
pub(super) fn locale(name: &str) -> Option<Locale> {
    let identifier = identifier(name).filter(|identifier| identifier.id.variants.is_empty())?;
    let mut locale = Locale { name: name.into(), ..Locale::default() };
    calendar::fill(&identifier, &mut locale)?;
    numbers::fill(&identifier, &mut locale)?;
    Some(locale)
}

/// The text as a person would type it: with no marks of direction, and no narrow blanks.
fn typable(text: impl ToString) -> String {
    text.to_string().replace(['\u{200b}', '\u{200e}', '\u{200f}', '\u{61c}'], "").replace('\u{202f}', "\u{a0}")
}
