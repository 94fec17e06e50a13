//! Single operators on two words: beside the generic completion, and on each back end beside copying their input.

use std::error::Error;
use std::hint::black_box;

use antichain::Antichains;
use ccb_lattice::{Backend, Dense, DenseRef, Domain, IntervalOrder, Operator, Workspace};
use order_core::{Difference, JoinSemilattice, MeetSemilattice};

use crate::timing::best_time;

/// The generic completion is far slower, so it gets only this many words of the corpus.
const GENERIC_WORDS: u32 = 25_000;

/// `words` is two words with a comma between. The corpus counts as one document.
pub(crate) fn run(corpus: &str, words: &str) -> Result<(), Box<dyn Error>> {
    let (first, second) = words.split_once(',').ok_or("give two words, as in the,of")?;
    let positions = |word: &str| {
        let numbered = (0u32..).zip(corpus.split_ascii_whitespace());
        Dense::from_sorted(numbered.filter(|&(_, next)| next == word).map(|(position, _)| position))
    };
    let (a, b) = (positions(first)?, positions(second)?);
    let start = ccb_lattice::Interval::new(0, GENERIC_WORDS - 1)?;
    beside_generic(a.within(start), b.within(start));
    beside_copying(a.view(), b.view());
    Ok(())
}

fn beside_generic(a: DenseRef<'_, u32>, b: DenseRef<'_, u32>) {
    let lattice = Antichains::new(IntervalOrder::new(Domain::ALL));
    let [x, y] = [a, b].map(|dense| lattice.antichain(dense.into_iter().map(Some)));
    println!("{} and {} positions\tgeneric, ms\tspecialized, ms\tratio", x.len(), y.len());
    for operator in [Operator::Join, Operator::Meet, Operator::NotContaining] {
        let generic = || match operator {
            Operator::Join => lattice.join(&x, &y),
            Operator::Meet => lattice.meet(&x, &y),
            _ => lattice.difference(&x, &y),
        };
        assert_eq!(Dense::minimized(generic().into_iter().flatten()), a.apply(operator, b));
        let slow = best_time(|| drop(black_box(generic())));
        let fast = time_operator(Backend::detect(), operator, a, b);
        println!("{operator:?}\t{slow:.4}\t{fast:.5}\t{:.0}", slow / fast);
    }
}

fn beside_copying(a: DenseRef<'_, u32>, b: DenseRef<'_, u32>) {
    let mut copy = Vec::new();
    let copying = best_time(|| {
        copy.clear();
        [a, b].iter().for_each(|operand| copy.extend_from_slice(operand.lefts()));
        black_box(&copy);
    });
    let names: String = Backend::available().map(|backend| format!("\t{backend}, ms")).collect();
    println!("{} and {} positions{names}\tcopies", a.cardinality(), b.cardinality());
    println!("Copying{}{copying:.4}\t1.0", "\t".repeat(Backend::available().count()));
    for operator in
        [Operator::Join, Operator::Meet, Operator::Ordered, Operator::Block, Operator::NotContaining]
    {
        let times: Vec<_> =
            Backend::available().map(|backend| time_operator(backend, operator, a, b)).collect();
        let cells: String = times.iter().map(|time| format!("\t{time:.4}")).collect();
        println!("{operator:?}{cells}\t{:.1}", times[times.len() - 1] / copying);
    }
}

fn time_operator(backend: Backend, operator: Operator, a: DenseRef<'_, u32>, b: DenseRef<'_, u32>) -> f64 {
    let (mut workspace, mut out) = (Workspace::with_backend(backend), Dense::bottom());
    best_time(|| workspace.apply(operator, a, b, black_box(&mut out)))
}
