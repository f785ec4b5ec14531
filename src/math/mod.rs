//! Arithmetic that the languages share.

pub(crate) mod annuity;
mod root;
mod round;

pub(crate) use root::find_rate;
pub(crate) use round::round;
