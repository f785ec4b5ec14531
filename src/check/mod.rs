//! Finds the faults in a form itself, for its author.
//!
//! `reading` and `javascript` go through the scripts without running them, asking a `specimen` of the form what each
//! path finds; `cycles` and `properties` look at the rest. `exercise` works the form as a person would, with values
//! from `samples`. `outline` names the parts of a template, and `place` finds them in the file.

mod cycles;
mod exercise;
mod finding;
mod javascript;
pub(crate) mod outline;
pub(crate) mod place;
mod properties;
mod reading;
mod samples;
mod specimen;

pub use finding::{CheckReport, Excerpt, Finding};

use crate::api::{Data, Template};
use crate::error::Result;
use crate::options::Options;
use finding::Findings;
use specimen::Specimen;

impl Template {
    /// The faults that show without running a script: syntax, names, calls, cycles, pictures and bindings.
    pub fn check(&self, options: &Options) -> Result<CheckReport> {
        Ok(self.summary(self.read_through(options)?, 0))
    }

    /// As [`check`](Self::check), and then fills the form with `data`, types a fitting value into every field and
    /// presses every button, to find the scripts that fail. It stops after four times the limit on `time`.
    pub fn exercise(&self, data: Data, options: &Options) -> Result<CheckReport> {
        let mut findings = self.read_through(options)?;
        let ran = exercise::run(self, data, options, &mut findings)?;
        let scripts_run = outline::scripts(self).filter(|script| ran.contains(&script.id)).count();
        Ok(self.summary(findings, scripts_run))
    }

    fn read_through(&self, options: &Options) -> Result<Findings<'_>> {
        let (mut specimen, mut findings) = (Specimen::of(self, options)?, Findings::new(&self.blueprint));
        let inputs = reading::read_scripts(self, &mut specimen, &mut findings)?;
        cycles::find(&specimen.model, &inputs, &mut findings);
        properties::check_pictures(&self.blueprint, &mut findings);
        properties::check_bindings(&specimen, &mut findings);
        Ok(findings)
    }

    fn summary(&self, findings: Findings<'_>, scripts_run: usize) -> CheckReport {
        let scripts = outline::scripts(self).count();
        CheckReport { problems: findings.in_document_order(), scripts, scripts_run }
    }
}
