//! The operators on runs against the dense form and both generic completions.

use std::collections::HashSet;
use std::sync::LazyLock;

use antichain::{Antichains, LowerSets};
use ccb_lattice::{Dense, DenseLattice, Interval, IntervalOrder, Operator, Runs, RunsLattice};
use order_core::{Difference, Implication, JoinSemilattice, MeetSemilattice, Poset};

use crate::support::{OPERATORS, Sketch, check, elements, from_generic, interval, members, value};

#[test]
fn endless_runs_agree_with_a_dense_window() {
    fn property(a: Sketch, b: Sketch) {
        // Some operators look beyond an interval, so the operands get a wider window than the results.
        let (outer, inner) = (interval(-60, 60), interval(-40, 40));
        let (runs_a, runs_b, dense_a, dense_b) = (a.value(), b.value(), a.dense(outer), b.dense(outer));
        assert_eq!(runs_a.within(outer).to_dense().unwrap(), dense_a);
        for operator in OPERATORS {
            let runs = runs_a.apply(operator, &runs_b).unwrap();
            assert_eq!(
                runs.within(inner),
                dense_a.apply(operator, &dense_b).within(inner).into(),
                "{operator:?}"
            );
            assert_eq!(value(&runs.to_string()), runs, "{operator:?} is not canonical");
        }
        for width in 0..5 {
            assert_eq!(runs_a.max_width(width).within(outer), dense_a.max_width(width).into());
        }
        assert_eq!(runs_a.partial_cmp(&runs_b), dense_a.partial_cmp(&dense_b));
        assert_eq!(!&runs_a, (!&dense_a).into());
    }
    check(600, property as fn(_, _));
}

#[test]
fn runs_agree_with_dense_on_all_pairs_of_e4() {
    let all: Vec<_> = elements(4).into_iter().map(|runs| (runs.to_dense().unwrap(), runs)).collect();
    for (dense_a, a) in &all {
        for (dense_b, b) in &all {
            for operator in
                OPERATORS.into_iter().chain([Operator::Near(u64::MAX), Operator::CloseTo(u64::MAX)])
            {
                assert_eq!(
                    a.apply(operator, b),
                    Ok(dense_a.apply(operator, dense_b).into()),
                    "{a} {operator:?} {b}"
                );
            }
        }
    }
}

#[test]
fn runs_agree_with_the_antichain_completion() {
    fn property(a: Sketch, b: Sketch) {
        let window = interval(-12, 18);
        let generic = Antichains::new(IntervalOrder::new(window.into()));
        let (a, b) = (a.value().within(window), b.value().within(window));
        let (x, y) = (generic.antichain(members(&a)), generic.antichain(members(&b)));
        assert_eq!(&a | &b, from_generic(generic.join(&x, &y)));
        assert_eq!(&a & &b, from_generic(generic.meet(&x, &y)));
        assert_eq!(&a - &b, from_generic(generic.difference(&x, &y)));
        assert_eq!(&a ^ &b, from_generic(generic.symmetric_difference(&x, &y)));
        assert_eq!(a.containing(&b), from_generic(generic.below(&x, &y)));
        assert_eq!(a.not_containing(&b), from_generic(generic.not_below(&x, &y)));
        assert_eq!(a.contained_in(&b), from_generic(generic.above(&x, &y)));
        assert_eq!(a.not_contained_in(&b), from_generic(generic.not_above(&x, &y)));
        assert_eq!(a.partial_cmp(&b), generic.compare(&x, &y));
    }
    check(500, property as fn(_, _));
}

#[test]
fn runs_agree_with_the_alexandrov_completion() {
    static GENERIC: LazyLock<LowerSets<IntervalOrder<i64>>> =
        LazyLock::new(|| LowerSets::new(IntervalOrder::new(interval(-14, 21).into())));
    fn property(a: Sketch, b: Sketch) {
        let (generic, window) = (&*GENERIC, GENERIC.order().domain());
        let back = |set| from_generic(generic.maxima(&set));
        let (a, b) = (a.value(), b.value());
        let [x, y] = [&a, &b].map(|each| generic.lower_set(members(&each.within(window))));
        assert_eq!((&a | &b).within(window), back(generic.join(&x, &y)));
        assert_eq!((&a & &b).within(window), back(generic.meet(&x, &y)));
        assert_eq!((&a - &b).within(window), back(generic.difference(&x, &y)));

        let implication = back(generic.implies(&x, &y));
        // The window shows all that the endless operands do, so it decides the middle of their implication.
        let middle = interval(-9, 16);
        assert_eq!(RunsLattice::default().implies(&a, &b).within(middle), implication.within(middle));
        let (a, b) = (a.within(window), b.within(window));
        let lattice = RunsLattice::new(window);
        assert_eq!(lattice.implies(&a, &b), implication);
        assert_eq!(lattice.rank(&a), Ok(generic.rank(&x) as u128));
        let [a, b] = [a, b].map(|each| each.to_dense().unwrap());
        assert_eq!(lattice.implies_dense(&a, &b), implication);
        assert_eq!(Runs::from(DenseLattice::new(window).unwrap().implies(&a, &b)), implication);
    }
    check(400, property as fn(_, _));
}

#[test]
fn accessors_agree_with_dense() {
    fn property(sketch: Sketch) {
        let (runs, near, far) = (sketch.value(), interval(-30, 30), interval(-50, 50));
        let dense = sketch.dense(near);
        for each in (-20..20).flat_map(|left| (0..5).map(move |extent| interval(left, left + extent))) {
            assert_eq!(runs.contains(each), dense.contains(each));
        }
        assert_eq!(runs.is_finite(), dense == sketch.dense(far));
        assert_eq!(runs.cardinality(), runs.is_finite().then_some(dense.cardinality() as u128));
        assert_eq!((runs.is_top(), runs.is_bottom()), (dense.is_top(), dense.is_bottom()));
        if !runs.is_top() {
            assert_eq!(Runs::minimized(runs.runs().unwrap().rev()), runs);
        }
    }
    check(300, property as fn(_));
}

#[test]
fn runs_are_maximal() {
    let antichain = value("{[3],[0]...[2],[4]...[9],...[-9..-8],[20..22]...}");
    let parts: Vec<_> = antichain
        .runs()
        .unwrap()
        .map(|run| (run.first(), run.last(), run.width(), run.cardinality()))
        .collect();
    let expected = [
        (None, Some(interval(-9, -8)), 2, None),
        (Some(Interval::point(0)), Some(Interval::point(9)), 1, Some(10)),
        (Some(interval(20, 22)), None, 3, None),
    ];
    assert_eq!(parts, expected);
}

#[test]
fn equal_antichains_hash_alike() {
    let ways = [value("{[0]...[3]}"), value("{[2],[3],[0..9],[1],[0]}"), Dense::minimized(0..4).into()];
    assert_eq!(HashSet::from(ways).len(), 1);
}
