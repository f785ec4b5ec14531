//! Finding a key in a long column without reading all of it.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::Sheet;
use crate::openformula::cells::Cell;
use crate::openformula::text::folded;
use crate::openformula::value::Scalar;

/// The rows of one column, in the order of their values' fingerprints.
#[derive(Debug, Clone)]
pub(super) struct Index(Vec<(f64, u32)>);

/// A number that equal values share, or nearly so. Other values may share it too.
fn fingerprint(value: &Scalar) -> f64 {
    match value {
        Scalar::Number(number) => *number,
        Scalar::Text(text) => {
            let mut hasher = FxHasher::default();
            folded(text).for_each(|letter| hasher.write_u32(letter.into()));
            f64::from(hasher.finish() as u32)
        }
        _ => 0.0,
    }
}

impl Index {
    /// Nothing if the column holds a formula, whose value only a run can tell.
    pub fn new(sheet: &Sheet, column: u32) -> Option<Index> {
        let mut rows = Vec::new();
        for row in 0..sheet.extent.rows as u32 {
            match sheet.cells.get(&(row, column)) {
                Some(Cell::Value(value)) => rows.push((fingerprint(value), row)),
                Some(Cell::Formula(_)) => return None,
                None => {}
            }
        }
        rows.sort_by(|one, other| one.0.total_cmp(&other.0));
        Some(Index(rows))
    }

    /// Every row that holds `key`, and perhaps a few that do not.
    pub fn candidates(&self, key: &Scalar) -> impl Iterator<Item = u32> + use<'_> {
        /// Wider than the noise that comparison forgives.
        const SLACK: f64 = 1e-14;
        let middle = fingerprint(key);
        let (low, high) = (middle - middle.abs() * SLACK, middle + middle.abs() * SLACK);
        let from_low = &self.0[self.0.partition_point(|(print, _)| *print < low)..];
        from_low.iter().take_while(move |(print, _)| *print <= high).map(|(_, row)| *row)
    }
}
