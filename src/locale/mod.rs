//! Locale data: names, patterns and symbols.
