//! Tracks the frontier of a dataflow loop, and releases each result once nothing can change it.

use antichain::Frontier;
use order_core::natural;

/// An epoch of the input, and a round of the loop.
type Time = (u32, u32);

fn main() {
    let mut frontier = Frontier::new((natural(), natural()));
    frontier.update([((0, 0), 2)]); // two workers start here
    let mut pending: Vec<Time> = vec![(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)];

    // A worker gives up one time, and may go on to send at later ones.
    let reports: [(Time, &[Time]); 5] = [
        ((0, 0), &[(0, 2), (1, 0)]),
        ((0, 0), &[(0, 1), (2, 0)]),
        ((0, 1), &[]),
        ((1, 0), &[(1, 1)]),
        ((0, 2), &[]),
    ];
    for (done, later) in reports {
        let changes = frontier.update(later.iter().map(|&time| (time, 1)).chain([(done, -1)]));
        print!("changes {changes:?}, ");
        let complete: Vec<_> = pending.extract_if(.., |time| !frontier.less_equal(time)).collect();
        println!("frontier {:?}, complete {complete:?}", frontier.antichain());
    }
}
