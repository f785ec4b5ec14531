//! The FormCalc language.
