//! What a run may cost. Something too large is an error value; too many steps in all end the run.

use std::rc::Rc;

use super::Evaluator;
use crate::limits::exceeded;
use crate::openformula::area::Size;
use crate::openformula::value::{Array, Calc, ErrorValue, Operand, Scalar};

/// Copying or scanning this much text counts as one step.
const BYTES_IN_A_STEP: usize = 64;

impl Evaluator<'_> {
    /// Accounts for work about to be done, such as reading so many cells.
    pub fn spend(&mut self, steps: usize) -> Calc<()> {
        let most = self.cells.host().limits().steps;
        if steps > most {
            return Err(self.too_large("steps", most, "the range or the count is too large"));
        }
        if self.stopped.is_none() {
            self.stopped = self.cells.host().spend(steps).err();
        }
        if self.stopped.is_some() { Err(ErrorValue::Num) } else { Ok(()) }
    }

    /// Accounts for going through a text that exists already.
    pub fn scan(&mut self, text: &str) -> Calc<()> {
        if text.len() < BYTES_IN_A_STEP { Ok(()) } else { self.spend(text.len() / BYTES_IN_A_STEP) }
    }

    /// Checks that a text may be this long, before it is made.
    pub fn allow_text(&mut self, bytes: usize) -> Calc<()> {
        let most = self.cells.host().limits().string_bytes;
        if bytes > most { Err(self.too_large("string-bytes", most, "the text is too long")) } else { Ok(()) }
    }

    pub fn text(&mut self, text: &str) -> Calc<Operand> {
        self.allow_text(text.len())?;
        self.reserve(text.len())?;
        self.scan(text)?;
        Ok(text.into())
    }

    pub fn array(&mut self, size: Size, mut value: impl FnMut(&mut Self, usize, usize) -> Scalar) -> Calc<Operand> {
        self.reserve_cells(size)?;
        let mut values = Vec::with_capacity(size.cells());
        for (row, column) in size.places() {
            values.push(value(self, row, column));
            if self.stopped.is_some() {
                return Err(ErrorValue::Num);
            }
        }
        Ok(Operand::Array(Rc::new(Array { size, values })))
    }

    pub fn reserve_cells(&mut self, size: Size) -> Calc<()> {
        self.reserve(size.cells().saturating_mul(size_of::<Scalar>()))?;
        self.spend(size.cells())
    }

    pub fn reserve(&mut self, bytes: usize) -> Calc<()> {
        let most = self.cells.host().limits().memory_bytes;
        match self.bytes.checked_add(bytes).filter(|total| *total <= most) {
            Some(total) => self.bytes = total,
            None => return Err(self.too_large("memory-bytes", most, "the formula's texts and arrays are too large")),
        }
        Ok(())
    }

    /// Works out a named expression or another cell's formula.
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Calc<T> {
        self.spend(1)?;
        let most = self.cells.host().limits().call_depth;
        if self.depth >= most {
            return Err(self.too_large("call-depth", most, "names or cells refer to each other too deeply"));
        }
        self.depth += 1;
        let result = crate::limits::with_stack(|| work(self));
        self.depth -= 1;
        Ok(result)
    }

    #[cold]
    fn too_large(&mut self, limit: &str, most: usize, what: &str) -> ErrorValue {
        self.explain(ErrorValue::Num, exceeded(limit, most, what).message())
    }
}
