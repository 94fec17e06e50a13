//! `ccb`: proximity search, and a calculator for antichains of intervals.

mod completions;
mod error;
mod eval;
mod lattice;
mod output;
mod search;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Outcome};

/// Proximity search with ranked snippets, and a calculator for antichains of intervals.
#[derive(Debug, Parser)]
#[command(name = "ccb", version, max_term_width = 110)]
#[command(after_help = "Exit status: 0 for a result, 1 when a search finds nothing, 2 for an error.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Search(search::Args),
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

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(Error::report).into()
}
