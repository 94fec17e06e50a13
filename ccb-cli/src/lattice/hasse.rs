//! The Hasse diagram, in the language of Graphviz.

use std::collections::BTreeMap;
use std::io::Write;

use ccb_lattice::{Runs, RunsLattice};

use super::Lattice;
use crate::error::Error;

/// Writes one row of nodes per rank, then the covers. Meet-irreducible elements get a double border.
pub(super) fn write(lattice: Lattice, positions: u64, out: &mut impl Write) -> Result<(), Error> {
    let runs_lattice = RunsLattice::from(lattice);
    let mut levels = BTreeMap::<u64, Vec<_>>::new();
    for element in lattice.enumerate() {
        levels.entry(lattice.rank(&element).map_err(Error::new)?).or_default().push(element);
    }

    writeln!(out, "digraph E_{positions} {{")?;
    writeln!(out, "  graph [rankdir=BT, ranksep=0.45, nodesep=0.2];")?;
    writeln!(
        out,
        "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=11, height=0.3, width=0.4];"
    )?;
    writeln!(out, "  edge [dir=none, color=gray45];")?;
    for level in levels.values() {
        writeln!(out, "  {{ rank=same;")?;
        for element in level {
            let irreducible = runs_lattice.is_meet_irreducible(&Runs::from(&**element));
            writeln!(out, "    \"{element}\"{};", if irreducible { " [peripheries=2]" } else { "" })?;
        }
        writeln!(out, "  }}")?;
    }
    for element in levels.values().flatten() {
        for cover in lattice.upper_covers(element).map_err(Error::new)? {
            writeln!(out, "  \"{element}\" -> \"{cover}\";")?;
        }
    }
    Ok(writeln!(out, "}}")?)
}
