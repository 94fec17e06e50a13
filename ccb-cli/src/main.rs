//! `ccb`: proximity search, and a calculator for antichains of intervals.

mod completions;
mod error;
mod eval;
mod lattice;
mod output;
mod search;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Outcome};
use crate::output::{Escaped, name_of};

/// Proximity search with ranked snippets, and a calculator for antichains of intervals.
#[derive(Debug, Parser)]
#[command(name = "ccb", version, max_term_width = 110)]
// The last of two flags counts, so that a command line can override an alias.
#[command(args_override_self = true)]
#[command(after_help = "Exit status: 0 for a result, 1 when a search finds nothing, 2 for an error.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Search(Box<search::Args>),
    Eval(eval::Args),
    Lattice(lattice::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> Result<Outcome, Error> {
        match self {
            Self::Search(args) => search::run(&args),
            Self::Eval(args) => eval::run(&args),
            Self::Lattice(args) => lattice::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}

/// Ends the process on a usage error.
fn parse_arguments() -> Cli {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    Cli::try_parse_from(&arguments).unwrap_or_else(|error| {
        // The message quotes arguments as they are, and a shell may have put any file's name among them. So it is made
        // again, from arguments that cannot steer a terminal.
        let harmless = arguments.iter().map(|argument| Escaped(&name_of(argument)).to_string());
        let same_fault = Cli::try_parse_from(harmless).err().filter(|again| again.kind() == error.kind());
        same_fault.unwrap_or_else(|| clap::Error::new(error.kind()).with_cmd(&Cli::command())).exit()
    })
}

fn main() -> ExitCode {
    parse_arguments().command.run().unwrap_or_else(Error::report).into()
}
