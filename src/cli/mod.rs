//! The command line: one file for each command, and the arguments and printing that they share.

pub(crate) mod arguments;
pub(crate) mod failure;
pub(crate) mod limits;
pub(crate) mod output;
pub(crate) mod report;
pub(crate) mod steps;
pub(crate) mod table;

mod batch;
mod check;
mod completions;
mod eval;
mod explain;
mod extract;
mod fields;
mod fill;
#[cfg(feature = "server")]
mod serve;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub(crate) use failure::{Failure, Result};

/// Fill, calculate and validate XFA forms with no Acrobat.
#[derive(Parser)]
#[command(name = "xfacalc", version, max_term_width = 110, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  xfacalc fields form.pdf                                 see what there is to fill
  xfacalc fill form.pdf --data record.json -o filled.pdf  fill it
  xfacalc help fill                                       read about one command

Exit codes: 0 done, 1 the answer is no, 2 could not run.";

#[derive(Subcommand)]
enum Command {
    Fill(fill::Fill),
    Validate(fill::Validate),
    Fields(fields::Fields),
    Schema(fields::Schema),
    Extract(extract::Extract),
    Eval(eval::Eval),
    Check(check::Check),
    Explain(explain::Explain),
    Test(test::Test),
    Batch(batch::Batch),
    #[cfg(feature = "server")]
    Serve(serve::Serve),
    Completions(completions::Completions),
}

/// How a command that ran came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Exit code 0.
    Yes,
    /// Exit code 1: the form is invalid, a test failed, an expression raised an error.
    No,
}

impl From<bool> for Verdict {
    fn from(is_good: bool) -> Self {
        if is_good { Verdict::Yes } else { Verdict::No }
    }
}

/// The stack of a thread that runs forms: as much as the main thread has.
pub(crate) const STACK: usize = 8 << 20;

/// How many cores this process may use.
fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub(crate) fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Fill(command) => command.run(),
        Command::Validate(command) => command.run(),
        Command::Fields(command) => command.run(),
        Command::Schema(command) => command.run(),
        Command::Extract(command) => command.run(),
        Command::Eval(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Batch(command) => command.run(),
        #[cfg(feature = "server")]
        Command::Serve(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    match outcome {
        Ok(Verdict::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Verdict::No) => ExitCode::from(1),
        Err(failure) => {
            output::error(&failure);
            ExitCode::from(2)
        }
    }
}
