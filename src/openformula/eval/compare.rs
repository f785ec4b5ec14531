//! The order of values.

use std::cmp::Ordering;

use super::Evaluator;
use crate::openformula::text::same_ignoring_case;
use crate::openformula::value::{Calc, Scalar};

/// Whether two numbers differ by no more than binary arithmetic loses, as 0.1 + 0.2 and 0.3 do.
pub(in crate::openformula) fn nearly_equal(left: f64, right: f64) -> bool {
    const NOISE: f64 = 1.0 / (1u64 << 48) as f64;
    const EXACT: f64 = (1u64 << 53) as f64;
    let exact = |number: f64| number.abs() < EXACT && number.fract() == 0.0;
    left == right || ((left - right).abs() < left.abs().min(right.abs()) * NOISE && !(exact(left) && exact(right)))
}

pub(in crate::openformula) fn same_kind(left: &Scalar, right: &Scalar) -> bool {
    std::mem::discriminant(left) == std::mem::discriminant(right)
}

impl Evaluator<'_> {
    /// Numbers come before text, and text before logicals. An empty cell is 0, "" or FALSE, as the other side is.
    pub fn compare(&mut self, left: &Scalar, right: &Scalar) -> Calc<Ordering> {
        use Scalar::{Empty, Error, Logical, Number, Text};
        Ok(match (left, right) {
            (Number(left), Number(right)) if nearly_equal(*left, *right) => Ordering::Equal,
            (Number(left), Number(right)) => left.total_cmp(right),
            (Error(error), _) | (_, Error(error)) => return Err(*error),
            (Text(left), Text(right)) => {
                self.scan(left)?;
                self.scan(right)?;
                self.compare_text(left, right)
            }
            (Logical(left), Logical(right)) => left.cmp(right),
            (Empty, Empty) => Ordering::Equal,
            (Number(left), Empty) => left.partial_cmp(&0.0).unwrap_or(Ordering::Equal),
            (Text(left), Empty) => left.len().cmp(&0),
            (Logical(left), Empty) => left.cmp(&false),
            (Empty, _) => self.compare(right, left)?.reverse(),
            (Number(_), _) | (_, Logical(_)) => Ordering::Less,
            _ => Ordering::Greater,
        })
    }

    fn compare_text(&mut self, left: &str, right: &str) -> Ordering {
        if self.book.settings.case_sensitive {
            self.cells.locale().compare(left, right)
        } else if same_ignoring_case(left, right) {
            Ordering::Equal
        } else {
            self.cells.locale().compare(&left.to_lowercase(), &right.to_lowercase())
        }
    }
}
