//! The outside world: clock, time zone, locale, randomness, URLs and message boxes.
