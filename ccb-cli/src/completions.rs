//! `ccb completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::error::{Error, Outcome};
use crate::{Cli, output};

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ccb completions bash > ~/.local/share/bash-completion/completions/ccb")]
pub(crate) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    // The generator panics if a write fails, so it does not get the pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "ccb", &mut script);
    let mut out = output::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Outcome::Success)
}
