//! `test`: runs form test files, or records a first one.

mod find;
mod junit;
mod record;

use std::path::{Path, PathBuf};

use clap::Args;
use xfacalc::{TestFile, TestReport};

use super::arguments::{Inputs, is_standard};
use super::output::{self, BOLD, GREEN, PLAIN, RED, Stream, counted, printable};
use super::{Failure, Result, Verdict};

/// Run the cases in form test files, and exit 1 if one fails or none is found
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc test forms
  xfacalc test order.test.toml --filter discount --coverage
  xfacalc test --record order.xdp --data order.json --click AddRow

A case takes its inputs from its file. The flags under Inputs and What scripts see are for --record.")]
pub(super) struct Test {
    /// Test files, forms with a NAME.test.toml beside them, or folders to search for *.test.toml
    #[arg(value_name = "PATH", required_unless_present = "record", conflicts_with = "record")]
    paths: Vec<PathBuf>,

    /// Run only the cases whose names contain TEXT
    #[arg(short, long, value_name = "TEXT", conflicts_with = "record")]
    filter: Option<String>,

    /// Also write the results as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE", conflicts_with = "record")]
    junit: Option<PathBuf>,

    /// List the scripts that no case ran
    #[arg(long, conflicts_with = "record")]
    coverage: bool,

    /// Fill FORM from the inputs, and write what it does as a case in a new test file beside it
    #[arg(long, value_name = "FORM")]
    record: Option<PathBuf>,

    /// Record to this new file instead; - is standard output
    #[arg(short, long, value_name = "OUT", requires = "record", conflicts_with = "paths")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: Inputs,
}

/// What a file came to.
type Tested = (PathBuf, xfacalc::Result<TestReport>);

impl Test {
    pub(super) fn run(self) -> Result<Verdict> {
        if let Some(form) = &self.record {
            return record::write(form, self.output.as_deref(), &self.inputs);
        } else if record::has_inputs(&self.inputs) {
            return Err(Failure::new("a case takes its inputs from its file; those flags are for --record"));
        }
        // With the XML on standard output, the account for people must go elsewhere.
        let out =
            if self.junit.as_deref().is_some_and(is_standard) { Stream::diagnostics() } else { Stream::results() };
        let (loading, filter) = (self.inputs.running.loading.options(), self.filter.as_deref().unwrap_or_default());
        let mut tested = Vec::<Tested>::new();
        for path in find::test_files(&self.paths)? {
            let run = TestFile::from_path(&path, &loading).and_then(|tests| tests.run(filter));
            match &run {
                Ok(run) if run.cases.is_empty() => {}
                Ok(run) => out.print(self.account(&path, run, out))?,
                Err(error) => output::error(error),
            }
            tested.push((path, run));
        }
        if let Some(path) = &self.junit {
            output::write_file(path, junit::report(&tested).as_bytes())?;
        }
        self.conclude(&tested, out)
    }

    fn account(&self, path: &Path, run: &TestReport, out: Stream) -> String {
        let mut text = out.paint(BOLD, path.display()) + "\n";
        for case in &run.cases {
            let mark = if case.failures.is_empty() { out.paint(GREEN, "ok    ") } else { out.paint(RED, "FAILED") };
            text += &format!("  {mark}  {}\n", out.paint(PLAIN, &case.name));
            for failure in &case.failures {
                text += &format!("    {}\n", printable(failure).replace('\n', "\n    "));
            }
        }
        if self.coverage {
            let ran = run.scripts - run.scripts_not_run.len();
            text += &format!("  {ran} of {} ran\n", counted(run.scripts, "script"));
            text.extend(
                run.scripts_not_run.iter().map(|script| format!("    never ran: {}\n", out.paint(PLAIN, script))),
            );
        }
        text + "\n"
    }

    fn conclude(&self, tested: &[Tested], out: Stream) -> Result<Verdict> {
        let cases = || tested.iter().flat_map(|(_, run)| run).flat_map(|run| &run.cases);
        let (all, failed) = (cases().count(), cases().filter(|case| !case.failures.is_empty()).count());
        let broken = tested.iter().filter(|(_, run)| run.is_err()).count();
        match (all, &self.filter) {
            (0, _) if broken > 0 => {}
            (0, _) if tested.is_empty() => {
                output::error("no case was found: there is no *.test.toml; --record writes one")
            }
            (0, Some(filter)) => output::error(format_args!("no case was found whose name contains `{filter}`")),
            (0, None) => output::error("no case was found: each starts with `[[case]]`"),
            _ if failed == 0 => out.line(out.paint(GREEN, format_args!("{} passed", counted(all, "case"))))?,
            _ => out.line(out.paint(RED, format_args!("{failed} of {} failed", counted(all, "case"))))?,
        }
        if broken > 0 {
            return Err(Failure::new(format!("{} could not run", counted(broken, "test file"))));
        }
        Ok((all > 0 && failed == 0).into())
    }
}
