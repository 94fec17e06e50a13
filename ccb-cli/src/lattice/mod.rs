//! `ccb lattice`: facts about E_N.

mod hasse;

use std::io::{self, IsTerminal, Write};

use ccb_lattice::finite::{MAX_COUNTED_POSITIONS, MAX_WIDTH_POSITIONS, WidthOptions};
use ccb_lattice::{DenseLattice, Domain};
use clap::Subcommand;

use crate::error::{Error, Outcome};
use crate::output::{self, Progress};

/// E_18 already has 1.8 billion elements.
const MAX_LISTED_POSITIONS: u64 = 18;

/// E_10 already has 58,787 elements, more than Graphviz lays out.
const MAX_DRAWN_POSITIONS: u64 = 10;

type Lattice = DenseLattice<u64>;

/// Describe E_N, the lattice of antichains of intervals over N positions
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  ccb lattice count 30
  ccb lattice width 14
  ccb lattice hasse 4 | dot -Tsvg > e4.svg")]
pub(crate) struct Args {
    #[command(subcommand)]
    question: Question,
}

#[derive(Debug, Subcommand)]
enum Question {
    #[command(about = format!("Print the number of elements (N up to {MAX_COUNTED_POSITIONS})"))]
    Count(Size),
    #[command(about = format!("Print the size of each level, from the bottom (N up to {MAX_COUNTED_POSITIONS})"))]
    Levels(Size),
    #[command(about = format!("Print every element, one to a line (N up to {MAX_LISTED_POSITIONS})"))]
    List(Size),
    #[command(about = format!("Prove the exact width, and that E_N is Sperner (N up to {MAX_WIDTH_POSITIONS})"))]
    Width(Size),
    #[command(about = format!("Print the Hasse diagram for Graphviz (N up to {MAX_DRAWN_POSITIONS})"))]
    Hasse(Size),
}

#[derive(Debug, clap::Args)]
struct Size {
    /// The number of positions
    #[arg(value_name = "N", allow_negative_numbers = true)]
    positions: u64,
}

impl Size {
    /// The lattice, unless it is too large to `verb`.
    fn lattice(&self, verb: &str, limit: u64) -> Result<Lattice, Error> {
        let positions = self.positions;
        if positions > limit {
            return Err(Error::new(format!(
                "E_{positions} is too large to {verb}: the limit is N = {limit}"
            )));
        }
        Lattice::new(Domain::with_len(positions)).map_err(Error::new)
    }
}

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    let out = &mut output::stdout();
    match &args.question {
        Question::Count(size) => count(size.lattice("count", MAX_COUNTED_POSITIONS)?, out),
        Question::Levels(size) => levels(size.lattice("count", MAX_COUNTED_POSITIONS)?, out),
        Question::List(size) => list(size.lattice("list", MAX_LISTED_POSITIONS)?, out),
        Question::Width(size) => {
            width(size.lattice("cover with chains", MAX_WIDTH_POSITIONS)?, size.positions, out)
        }
        Question::Hasse(size) => {
            hasse::write(size.lattice("draw", MAX_DRAWN_POSITIONS)?, size.positions, out)
        }
    }?;
    out.flush()?;
    Ok(Outcome::Success)
}

fn count(lattice: Lattice, out: &mut impl Write) -> Result<(), Error> {
    Ok(writeln!(out, "{}", lattice.cardinality().map_err(Error::new)?)?)
}

fn levels(lattice: Lattice, out: &mut impl Write) -> Result<(), Error> {
    let sizes: Vec<String> = lattice.level_sizes().map_err(Error::new)?.iter().map(u128::to_string).collect();
    Ok(writeln!(out, "{}", sizes.join(" "))?)
}

fn list(lattice: Lattice, out: &mut impl Write) -> Result<(), Error> {
    // Where the list itself is on the terminal, a bar would only break it up.
    let progress = (!io::stdout().is_terminal()).then(|| progress(lattice, "listing"));
    for (index, element) in (0..).zip(lattice.enumerate()) {
        writeln!(out, "{element}")?;
        if let Some(progress) = progress.as_ref().filter(|_| index % 4096 == 0) {
            progress.bar().set_position(index);
        }
    }
    Ok(())
}

fn width(lattice: Lattice, positions: u64, out: &mut impl Write) -> Result<(), Error> {
    let progress = progress(lattice, "linking chains");
    let width =
        lattice.width_with(WidthOptions::default(), |links| progress.bar().inc(links)).map_err(Error::new)?;
    drop(progress);
    writeln!(out, "{}", width.get())?;
    let rank = width.largest_level_rank();
    writeln!(out, "E_{positions} is Sperner: a checked cover has one chain for each element of rank {rank}")?;
    Ok(())
}

/// A bar that counts the elements of `lattice`.
fn progress(lattice: Lattice, task: &str) -> Progress {
    let elements = lattice.cardinality().ok().and_then(|size| u64::try_from(size).ok());
    Progress::new(&format!("{task} {{wide_bar}} {{percent}}% {{elapsed}}"), elements)
}
