//! Rank and height.

use ccb_lattice::{Domain, Interval, Runs, RunsError, RunsLattice};

use crate::support::{elements, identity, interval, lattice, value};

#[test]
fn a_cover_is_one_rank_higher() {
    for n in 0..=4 {
        let (lattice, all) = (lattice(n), elements(n));
        assert_eq!(lattice.rank(&Runs::bottom()), Ok(0));
        for a in &all {
            let above: Vec<_> = all.iter().filter(|b| *b > a).collect();
            for cover in above.iter().filter(|b| !above.iter().any(|c| c < b)) {
                assert_eq!(lattice.rank(cover).unwrap(), lattice.rank(a).unwrap() + 1, "{a} < {cover}");
            }
        }
    }
}

#[test]
fn the_formula_holds_on_e6() {
    let n = 6;
    for a in elements(n).iter().filter(|a| !a.is_top()) {
        let (dense, mut previous, mut sum) = (a.to_dense().unwrap(), -1, 0);
        for each in &dense {
            sum += (each.left() - previous) * (n - each.right());
            previous = each.left();
        }
        assert_eq!(lattice(n).rank(a), Ok(sum as u128), "{a}");
    }
    assert_eq!(lattice(100).rank(&interval(9, 70).into()), Ok(10 * 30));
}

#[test]
fn rank_adds_the_intervals_and_subtracts_the_spans_of_neighbors() {
    identity!(|lattice, a| {
        if let (Ok(whole), false) = (lattice.rank(a), a.is_top()) {
            let intervals: Vec<_> = a.to_dense().unwrap().intervals().collect();
            let rank = |each: Interval<i64>| lattice.rank(&each.into()).unwrap();
            let spans: u128 = intervals.windows(2).map(|pair| rank(pair[0].span(pair[1]))).sum();
            assert_eq!(whole + spans, intervals.into_iter().map(rank).sum());
        }
    });
}

#[test]
fn rank_is_modular() {
    identity!(|lattice, a, b| {
        if lattice.domain().cardinality().is_some() {
            let rank = |x| lattice.rank(x).unwrap();
            assert_eq!(rank(a) + rank(b), rank(&(a | b)) + rank(&(a & b)));
        }
    });
}

#[test]
fn height_is_two_more_than_a_triangular_number() {
    for n in [0, 1, 2, 3, 10, 1 << 40, i64::MAX] {
        let (lattice, triangle) = (lattice(n), n as u128 * (n as u128 + 1) / 2);
        assert_eq!(lattice.rank(&lattice.coatom()), Ok(triangle));
        assert_eq!((lattice.rank(&Runs::top()), lattice.height()), (Ok(triangle + 1), Ok(triangle + 2)));
    }
}

#[test]
fn the_widest_domain_does_not_overflow() {
    let lattice = RunsLattice::new(Interval::new(0, u64::MAX).unwrap().into());
    let triangle = (1 << 127) + (1 << 63);
    assert_eq!((lattice.rank(&lattice.coatom()), lattice.height()), (Ok(triangle), Ok(triangle + 2)));
    assert_eq!(lattice.rank(&Runs::minimized([1u64 << 63])), Ok(((1 << 63) + 1) << 63));
}

#[test]
fn rank_needs_a_finite_domain_and_one_of_its_elements() {
    assert_eq!(RunsLattice::new(Domain::starting_at(0)).rank(&value("{[1]}")), Err(RunsError::EndlessDomain));
    assert_eq!(RunsLattice::<i64>::default().height(), Err(RunsError::EndlessDomain));
    for outside in ["{[3..4]}", "{[-1]}", "{[0]...}"] {
        assert_eq!(lattice(4).rank(&value(outside)), Err(RunsError::OutsideDomain));
    }
}
