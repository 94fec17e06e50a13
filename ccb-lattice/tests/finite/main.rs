//! E_n as a finite object, against brute force and published figures.

mod covers;
mod elements;
mod random_elements;
mod width;

use ccb_lattice::{Dense, DenseLattice, Domain, Interval, Position};

fn lattice(positions: u32) -> DenseLattice<u32> {
    DenseLattice::new(Domain::with_len(positions)).unwrap()
}

fn lattice_over<P: Position>(first: P, last: P) -> DenseLattice<P> {
    DenseLattice::new(Interval::new(first, last).unwrap().into()).unwrap()
}

/// Small lattices, also at both ends of their position type.
fn small_lattices() -> impl Iterator<Item = DenseLattice<i8>> {
    let from_zero = (0..=4).map(|positions| DenseLattice::new(Domain::with_len(positions)).unwrap());
    from_zero.chain([lattice_over(-128, -125), lattice_over(124, 127), lattice_over(127, 127)])
}

/// Every element, by minimizing every set of intervals.
fn brute_force(lattice: DenseLattice<i8>) -> Vec<Dense<i8>> {
    let positions =
        || (i8::MIN..=i8::MAX).filter(|&position| lattice.domain().contains(Interval::point(position)));
    let intervals: Vec<_> =
        positions().flat_map(|l| positions().filter_map(move |r| Interval::new(l, r).ok())).collect();
    let mut elements = vec![Dense::top()];
    for set in 0..1u32 << intervals.len() {
        let element = Dense::minimized(
            (0..intervals.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| intervals[bit]),
        );
        if !elements.contains(&element) {
            elements.push(element);
        }
    }
    elements
}

fn rank<P: Position>(lattice: DenseLattice<P>, element: &Dense<P>) -> usize {
    lattice.rank(element).unwrap() as usize
}

fn assert_same_set(got: impl Iterator<Item = Dense<i8>>, want: &[Dense<i8>]) {
    let got: Vec<_> = got.collect();
    assert!(
        got.len() == want.len() && want.iter().all(|element| got.contains(element)),
        "{got:?} is not {want:?}"
    );
}
