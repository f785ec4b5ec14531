//! `extract`: the saved data, one packet, or the whole XDP.

use std::path::{Path, PathBuf};

use clap::Args;
use xfacalc::{Extract as Extracted, ExtractPart, Format};

use super::arguments::{Loading, is_standard, one_of};
use super::output::{self, Stream};
use super::report::{ShortPaths, problem_line};
use super::{Failure, Result, Verdict};

/// Take the saved data, one packet or the whole XDP out of a form, with no script run
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc extract filled.pdf
  xfacalc extract filled.pdf -o record.json
  xfacalc extract form.pdf -o form.xdp
  xfacalc extract form.pdf --packet template")]
pub(super) struct Extract {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Write the data as .xml or .json, or every packet as .xdp
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    output: PathBuf,

    /// What to write, whatever the name of OUT; standard output gets xml by default
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true)]
    format: Option<Format>,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// Take one packet as it was saved, such as template, datasets or config
    #[arg(long, value_name = "NAME", conflicts_with_all = ["format", "json"])]
    packet: Option<String>,

    #[command(flatten)]
    loading: Loading,
}

const FORMATS: &[(&str, Format)] = &[("xml", Format::Xml), ("json", Format::Json), ("xdp", Format::Xdp)];

impl Extract {
    pub(super) fn run(self) -> Result<Verdict> {
        let part = self.part()?;
        let extracted = self.loading.read(
            &self.form,
            |path, options| Extracted::from_path(path, &part, options),
            |bytes, options| Extracted::from_bytes(bytes, &part, options),
        )?;
        output::write_file(&self.output, extracted.text.as_bytes())?;
        let notes = Stream::diagnostics();
        for problem in &extracted.problems {
            notes.print(problem_line(problem, &ShortPaths::among([problem.path.as_str()]), notes))?;
        }
        Ok(Verdict::Yes)
    }

    fn part(&self) -> Result<ExtractPart> {
        let named =
            if is_standard(&self.output) { Some(Format::Xml) } else { Format::from_extension(&self.output).ok() };
        match (&self.packet, self.format.or(self.json.then_some(Format::Json)).or(named)) {
            (Some(_), Some(Format::Pdf | Format::Json)) => Err(misnamed(&self.output, "a packet is XML")),
            (Some(name), _) => Ok(ExtractPart::Packet(name.clone())),
            (None, Some(Format::Xml)) => Ok(ExtractPart::Xml),
            (None, Some(Format::Json)) => Ok(ExtractPart::Json),
            (None, Some(Format::Xdp)) => Ok(ExtractPart::Xdp),
            (None, _) => Err(misnamed(&self.output, "extract writes .xml, .json or .xdp")),
        }
    }
}

fn misnamed(path: &Path, why: &str) -> Failure {
    Failure::about(path.display(), format_args!("the name does not fit: {why}"))
}
