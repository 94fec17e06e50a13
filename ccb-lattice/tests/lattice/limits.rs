//! The ends of the position type, and values too large to write out.

use ccb_lattice::{
    Dense, DenseLattice, Domain, Interval, MAX_EXPANSION, Operator, Position, Run, Runs, RunsError,
    RunsLattice,
};
use order_core::{Implication, laws};

use crate::support::{OPERATORS, Sketch, check, value};

/// The runs of a sketch, moved to one end of `i8` or the other, in positions of type `P`.
fn at_the_ends<P: Position + From<i8>>(sketch: &Sketch) -> Runs<P> {
    Runs::minimized(sketch.runs().enumerate().map(|(index, run)| {
        let by = if (index as u128 + run.width()).is_multiple_of(2) { -120 } else { 112 };
        let end = |x: i64| <P as From<i8>>::from(i8::try_from(x + by).unwrap());
        let moved = |each: Interval<i64>| Interval::new(end(each.left()), end(each.right())).unwrap();
        match (run.first().map(moved), run.last().map(moved)) {
            (Some(first), Some(last)) => Run::new(first, last).unwrap(),
            (Some(first), None) => Run::starting_at(first),
            (None, Some(last)) => Run::ending_at(last),
            (None, None) => <P as From<i8>>::from(i8::MAX).into(),
        }
    }))
}

#[test]
fn a_narrow_type_gives_the_exact_result_or_an_error() {
    fn property(a: Sketch, b: Sketch) {
        let (narrow_a, narrow_b) = (at_the_ends::<i8>(&a), at_the_ends::<i8>(&b));
        let (wide_a, wide_b) = (at_the_ends::<i64>(&a), at_the_ends::<i64>(&b));
        for operator in OPERATORS {
            let exact = wide_a.apply(operator, &wide_b).unwrap().to_string();
            assert_eq!(narrow_a.apply(operator, &narrow_b).ok(), exact.parse().ok(), "{operator:?}");
        }
        let implication = RunsLattice::default().implies(&narrow_a, &narrow_b);
        assert_eq!(implication.to_string(), RunsLattice::default().implies(&wide_a, &wide_b).to_string());
        let exact = RunsLattice::default().critical(&wide_a).to_string();
        assert_eq!(RunsLattice::default().critical(&narrow_a).checked().ok(), exact.parse().ok());
    }
    check(500, property as fn(_, _));
}

#[test]
fn the_traits_stay_total_past_the_type() {
    let literals = ["{...[0..5]...}", "{[0]}", "{[255]}", "{[250..255]...}", "{...[0..9]}", "{[0..255]}"];
    let samples = literals.map(|literal| literal.parse::<Runs<u8>>().unwrap());
    assert_eq!((&samples[0] & &samples[2]).checked(), Err(RunsError::Overflow { position: 260 }));
    laws::heyting(&RunsLattice::default(), &samples).unwrap();
    laws::brouwerian(&RunsLattice::default(), &samples).unwrap();
}

#[test]
fn positions_past_the_type_are_not_handed_out() {
    let (last, all) = (Runs::minimized([i64::MAX]), Runs::windows(1));
    let overflow = RunsError::Overflow { position: i128::from(i64::MAX) + 1 };
    assert_eq!(last.block(&all), Err(overflow));
    assert_eq!(last.ordered(&all), Err(overflow));
    assert_eq!(last.apply(Operator::Meet, &Runs::windows(2)), Err(overflow));
    let beyond = &last & Runs::windows(2);
    assert_eq!((beyond.to_dense().err(), beyond.runs().err()), (Some(overflow), Some(overflow)));
    let critical = RunsLattice::default().critical(&last);
    assert_eq!(
        (critical.intervals().err(), critical.infinite_intervals().err()),
        (Some(overflow), Some(overflow))
    );
}

#[test]
fn doubling_a_width_ends_in_an_error() {
    let doubled = std::iter::successors(Some(Runs::<u64>::windows(1)), |runs| runs.block(runs).ok());
    assert_eq!(doubled.count(), 65);
}

#[test]
fn the_ends_of_the_type_are_ordinary_positions() {
    let lattice = RunsLattice::new(Interval::new(i64::MIN, i64::MAX).unwrap().into());
    let ends = Runs::minimized([i64::MIN, i64::MAX]);
    assert!(ends.is_finite() && lattice.coatom() != Runs::windows(1));
    assert_eq!(ends.ordered(&ends).ok(), lattice.atom());
    assert_eq!(lattice.critical(&ends).to_string(), format!("{{[{}..{}]}}", i64::MIN + 1, i64::MAX - 1));
    assert_eq!(ends.apply(Operator::Near(u64::MAX - 1), &ends).ok(), lattice.atom());
    assert_eq!(ends.apply(Operator::Near(u64::MAX - 2), &ends), Ok(Runs::bottom()));
    assert_eq!(lattice.coatom().cardinality(), Some(1 << 64));
}

#[test]
fn expanding_too_much_is_an_error() {
    assert_eq!(value("{[0]...}").to_dense(), Err(RunsError::Endless));
    let too_large = RunsError::TooLarge { intervals: 1_000_000_000_000, limit: MAX_EXPANSION };
    assert_eq!(Dense::try_from(&value("{[1]...[1000000000000]}")), Err(too_large));
    assert_eq!(DenseLattice::new(Domain::with_len(1_000_000_000_000i64)), Err(too_large));
    assert_eq!(DenseLattice::new(Domain::starting_at(0u32)), Err(RunsError::EndlessDomain));

    let mut out = Dense::top();
    assert_eq!(
        value("{[1]...[3]}").expand_into(2, &mut out),
        Err(RunsError::TooLarge { intervals: 3, limit: 2 })
    );
    assert!(out.is_bottom());
    assert_eq!(value("{[1]...[3]}").expand_into(3, &mut out), Ok(()));
    assert_eq!(out.lefts(), [1, 2, 3]);

    // More bytes than an address space has.
    let most = usize::MAX / 4;
    let run = Run::new(Interval::point(1), Interval::point(most as i64)).unwrap();
    assert_eq!(Runs::from(run).expand_into(most, &mut out), Err(RunsError::OutOfMemory { intervals: most }));
}
