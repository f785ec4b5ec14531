//! Locales from CLDR, by way of ICU.

pub(super) fn identifier(name: &str) -> Option<icu::locale::Locale> {
    name.replace('_', "-").parse().ok()
}
