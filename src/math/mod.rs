//! Arithmetic that the languages share.
