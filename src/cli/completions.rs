//! `completions`: a script that teaches a shell the commands and flags.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::output::Stream;
use super::{Cli, Result, Verdict};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc completions bash > ~/.local/share/bash-completion/completions/xfacalc
  xfacalc completions fish > ~/.config/fish/completions/xfacalc.fish")]
pub(super) struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<Verdict> {
        // The generator panics if its writer fails, and a vector cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "xfacalc", &mut script);
        Stream::results().print(script)?;
        Ok(Verdict::Yes)
    }
}
