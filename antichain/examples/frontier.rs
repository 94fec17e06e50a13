//! Tracks the frontier of a dataflow loop, and releases each result once nothing can change it.

use antichain::Antichains;
use order_core::{Dual, JoinSemilattice, natural};

/// An epoch of the input, and a round of the loop.
type Time = (u32, u32);

fn main() {
    // A frontier keeps the earliest times that may still occur, so it is an antichain of the dual.
    let frontiers = Antichains::new(Dual((natural(), natural())));
    let mut workers = [frontiers.singleton((0, 0)), frontiers.singleton((0, 0))];
    let mut pending: Vec<Time> = vec![(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)];

    let reports: [(usize, &[Time]); 4] =
        [(0, &[(0, 2), (1, 0)]), (1, &[(0, 1), (2, 0)]), (1, &[(2, 0)]), (0, &[(1, 1)])];
    for (worker, times) in reports {
        workers[worker] = frontiers.antichain(times.iter().copied());
        let frontier = frontiers.join_all(&workers);
        let complete: Vec<_> = pending.extract_if(.., |time| !frontiers.dominates(&frontier, time)).collect();
        println!("frontier {frontier:?}, complete {complete:?}");
    }
}
