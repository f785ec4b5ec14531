//! `fill` and `validate`: the same run, with and without output.

use std::path::{Path, PathBuf};

use clap::Args;
use xfacalc::Format;

use super::arguments::{Inputs, is_standard, one_of};
use super::output::{self, PLAIN, Stream};
use super::report::Outcome;
use super::{Failure, Result, Verdict, report};

/// Merge data into a form, calculate, validate, and write the result
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc fill order.pdf --data order.json -o filled.pdf
  xfacalc fill order.pdf --set 'Row[0].Quantity=3' --click AddRow
  cat order.xml | xfacalc fill order.pdf --data - -o - --format json")]
pub(super) struct Fill {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Write a .pdf, an .xdp, or the data as .xml or .json; - is standard output. With none, show the values
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write, whatever the name of OUT; standard output gets xml by default
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true, requires = "output")]
    format: Option<Format>,

    /// Write a static form as an ordinary PDF, with the values on its pages and no XFA
    #[arg(long, requires = "output")]
    flatten: bool,

    /// Write nothing and exit 1 if the form has an error
    #[arg(long)]
    strict: bool,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    /// Show the empty fields too
    #[arg(long, conflicts_with_all = ["output", "json"])]
    all: bool,

    #[command(flatten)]
    inputs: Inputs,
}

pub(super) const FORMATS: &[(&str, Format)] =
    &[("pdf", Format::Pdf), ("xdp", Format::Xdp), ("xml", Format::Xml), ("json", Format::Json)];

impl Fill {
    pub(super) fn run(self) -> Result<Verdict> {
        match &self.output {
            Some(path) => self.write(path),
            None => self.show(),
        }
    }

    fn show(&self) -> Result<Verdict> {
        let form = self.inputs.form(&self.form)?;
        let report = Outcome::of(&form);
        let out = Stream::results();
        if !self.json {
            out.line(report::values(&form, self.all, out))?;
        }
        print_outcome(&report, self.json)?;
        Ok((report.valid || !self.strict).into())
    }

    fn write(&self, path: &Path) -> Result<Verdict> {
        let format = self.format_of(path)?;
        if self.json && is_standard(path) {
            return Err(Failure::new("--json and `-o -` both need standard output; write the form to a file"));
        }
        let mut form = self.inputs.form(&self.form)?;
        // Saving runs scripts and can find problems, so the report comes after it.
        let bytes = form.to_bytes(format)?;
        let report = Outcome::of(&form);
        let is_wanted = report.valid || !self.strict;
        if is_wanted {
            output::write_file(path, &bytes)?;
        }
        let notes = Stream::diagnostics();
        if self.json {
            output::json(&report)?;
            return Ok(is_wanted.into());
        }
        notes.print(report::findings(&report, notes))?;
        let verdict = report::verdict(&report, notes);
        if !is_wanted {
            notes.print(format!("wrote nothing, because of --strict; the form is {verdict}"))?;
        } else if !is_standard(path) {
            notes.print(format!("wrote {}; the form is {verdict}", notes.paint(PLAIN, path.display())))?;
        }
        Ok(is_wanted.into())
    }

    fn format_of(&self, path: &Path) -> Result<Format> {
        let format = match self.format {
            Some(format) => format,
            None if is_standard(path) && self.flatten => Format::Pdf,
            None if is_standard(path) => Format::Xml,
            None => Format::from_extension(path)
                .map_err(|error| Failure::new(format!("{error}, unless --format is given")))?,
        };
        match (format, self.flatten) {
            (Format::Pdf, true) => Ok(Format::FlatPdf),
            (_, true) => Err(Failure::about(path.display(), "--flatten writes a PDF, and this is another format")),
            (_, false) => Ok(format),
        }
    }
}

/// Calculate and validate a form, show its problems, and exit 1 if any is an error
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc validate order.pdf --data order.json
  xfacalc validate order.pdf --data returned.pdf --deny recalculated --json")]
pub(super) struct Validate {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    inputs: Inputs,
}

impl Validate {
    pub(super) fn run(self) -> Result<Verdict> {
        let form = self.inputs.form(&self.form)?;
        let report = Outcome::of(&form);
        print_outcome(&report, self.json)?;
        Ok(report.valid.into())
    }
}

fn print_outcome(report: &Outcome, as_json: bool) -> Result<()> {
    let out = Stream::results();
    if as_json {
        output::json(report)
    } else {
        out.print(report::findings(report, out) + &report::verdict(report, out))
    }
}
