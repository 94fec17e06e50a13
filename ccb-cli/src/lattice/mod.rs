//! `ccb lattice`: facts about E_N.

use std::io::Write;

use ccb_lattice::finite::{self, WidthOptions};
use clap::Subcommand;

use crate::error::{Error, Outcome};
use crate::output::{self, Progress};

/// Describe E_N, the lattice of antichains of intervals over N positions
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    question: Question,
}

#[derive(Debug, Subcommand)]
enum Question {
    /// Print the number of elements
    Count(Size),
    /// Print the size of each level, from the bottom
    Levels(Size),
    /// Print the exact width, proved by a checked chain cover, and whether E_N is Sperner
    Width(Size),
}

#[derive(Debug, clap::Args)]
struct Size {
    /// The number of positions
    #[arg(value_name = "N", allow_negative_numbers = true)]
    positions: u64,
}

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    let mut out = output::stdout();
    match args.question {
        Question::Count(Size { positions }) => {
            writeln!(out, "{}", finite::size(positions).map_err(Error::new)?)?
        }
        Question::Levels(Size { positions }) => levels(positions, &mut out)?,
        Question::Width(Size { positions }) => width(positions, &mut out)?,
    }
    out.flush()?;
    Ok(Outcome::Success)
}

fn levels(positions: u64, out: &mut impl Write) -> Result<(), Error> {
    let sizes: Vec<String> =
        finite::level_sizes(positions).map_err(Error::new)?.iter().map(u128::to_string).collect();
    Ok(writeln!(out, "{}", sizes.join(" "))?)
}

fn width(positions: u64, out: &mut impl Write) -> Result<(), Error> {
    let elements = finite::size(positions).ok().and_then(|size| u64::try_from(size).ok());
    let progress = Progress::new("linking chains {wide_bar} {percent}% {elapsed}", elements);
    let width = finite::width_with(positions, WidthOptions::default(), |links| progress.bar().inc(links));
    drop(progress);
    let width = width.map_err(Error::new)?;
    writeln!(out, "{}", width.get())?;
    if width.is_sperner() {
        let rank = width.largest_level_rank();
        writeln!(
            out,
            "E_{positions} is Sperner: a checked cover has one chain for each element of rank {rank}"
        )?;
    } else {
        writeln!(out, "E_{positions} is not Sperner")?;
    }
    Ok(())
}
