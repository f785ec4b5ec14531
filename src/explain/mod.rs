//! Says why a field has its value, and what depends on it.
//!
//! `trace` follows the calculation graph each way from the field, as far as a person would read. `facts` says what
//! there is to know of each field that it meets. `text` writes the result out, and `drawing` draws it as `layout` says.

mod drawing;
mod facts;
mod layout;
mod text;
mod trace;

pub(crate) use facts::{name_of, quoted};

use crate::api::Form;
use crate::error::Result;
use crate::form::FormId;
use trace::{Trace, Way};

/// The scripts and values behind one field, and the fields that depend on it. It displays as a tree of text.
#[derive(Debug, Clone)]
pub struct Explanation {
    causes: Trace,
    effects: Trace,
}

impl Explanation {
    /// The same as a picture, in SVG. Values flow from left to right.
    pub fn to_svg(&self) -> String {
        drawing::svg(&self.causes, &self.effects)
    }
}

impl Form {
    /// Why a field has its value or fails, going by what each script read when it last ran.
    ///
    /// A long table is cut down to a few of its rows, those with problems first.
    pub fn explain(&mut self, field: &str) -> Result<Explanation> {
        let (id, facts) = (self.find(field)?, facts::Facts::of(self));
        Ok(Explanation { causes: Trace::of(&facts, id, Way::Causes), effects: Trace::of(&facts, id, Way::Effects) })
    }

    /// A field's scripts and the values that they read, one level deep.
    pub(crate) fn explain_briefly(&self, id: FormId) -> String {
        text::brief(&Trace::of(&facts::Facts::of(self), id, Way::Causes))
    }
}
