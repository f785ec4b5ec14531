//! `explain`: why a field has its value.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{Inputs, is_standard};
use super::output::{self, Stream};
use super::{Failure, Result, Verdict};

/// Show the scripts and values behind a field, and the fields that depend on it
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc explain order.pdf Total --data order.json
  xfacalc explain order.pdf 'Row[1].Amount' --data order.json -o graph.svg")]
pub(super) struct Explain {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// The field's path, or any tail of it that fits one field alone
    #[arg(value_name = "FIELD")]
    field: String,

    /// Draw it in this .svg file; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: Inputs,
}

impl Explain {
    pub(super) fn run(self) -> Result<Verdict> {
        if let Some(path) = self.output.as_ref().filter(|path| !is_standard(path))
            && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"))
        {
            return Err(Failure::about(path.display(), "explain draws SVG, so the name must end in .svg"));
        }
        let explanation = self.inputs.form(&self.form)?.explain(&self.field)?;
        match &self.output {
            Some(path) => output::write_file(path, explanation.to_svg().as_bytes())?,
            None => Stream::results().line(output::printable(&explanation.to_string()))?,
        }
        Ok(Verdict::Yes)
    }
}
