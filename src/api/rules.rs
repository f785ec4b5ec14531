//! Rules and look-up tables, which a caller adds to a form without editing it.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::Template;
use crate::error::Result;
use crate::input::{self, RuleBook};
use crate::openformula::{Settings, Workbook};
use crate::options::LoadOptions;

/// Calculations and validations that are kept outside a form, for [`Template::with_rules`].
pub struct Rules(RuleBook);

/// Look-up tables that formulas can read, for [`Template::with_sheets`].
pub struct Sheets(Workbook);

impl Rules {
    /// Reads a TOML file of rules and the tables that it names. A script that does not compile is an error.
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Rules> {
        RuleBook::open(path.as_ref(), &options.limits).map(Rules)
    }
}

impl Sheets {
    /// Reads JSON, CSV, xlsx or ods, known by its content. A CSV file is one sheet, named after the file.
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Sheets> {
        input::read_sheets(path.as_ref(), &options.limits, Settings::default()).map(Sheets)
    }
}

impl Template {
    /// This form with the rules added. A rule that names no field, or reads a name that leads nowhere, is an error,
    /// so add any other look-up tables first.
    pub fn with_rules(&self, rules: &Rules) -> Result<Template> {
        let (mut form, first_instances) = self.unfolded()?;
        let mut all = (*self.rules).clone();
        rules.0.add_to(&mut all, &self.outline, &mut form.model, |element| first_instances.get(&element).copied())?;
        Ok(Template { rules: Arc::new(all), ..self.clone() })
    }

    /// This form with more look-up tables for its formulas. Two sheets of one name are an error.
    pub fn with_sheets(&self, sheets: &Sheets) -> Result<Template> {
        let mut all = (*self.rules).clone();
        all.workbook.absorb(&sheets.0)?;
        Ok(Template { rules: Arc::new(all), ..self.clone() })
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Rules").finish_non_exhaustive()
    }
}

impl fmt::Debug for Sheets {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sheets").finish_non_exhaustive()
    }
}
