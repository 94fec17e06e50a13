//! The worked example, and the elements and chains that every lattice has.

use ccb_lattice::{Domain, Runs, RunsLattice};

use crate::support::{Value, elements, identity, interval, lattice, value};

#[test]
fn the_rhyme() {
    let (pease, porridge) = (Runs::minimized([0, 3, 6, 31, 34]), Runs::minimized([1, 4, 7, 32, 35]));
    let (hot, cold) = (Runs::minimized([2, 17, 33]), Runs::minimized([5, 21, 36]));
    let both = pease & porridge;
    assert_eq!(&hot | &cold, value("{[2],[5],[17],[21],[33],[36]}"));
    assert_eq!(both, value("{[0..1],[1..3],[3..4],[4..6],[6..7],[7..31],[31..32],[32..34],[34..35]}"));
    assert_eq!(&both | &hot, value("{[0..1],[2],[3..4],[4..6],[6..7],[17],[31..32],[33],[34..35]}"));
    assert_eq!(both & (hot | cold), value("{[0..2]...[5..7],[6..17],[7..31],[21..32],[31..33]...[34..36]}"));
}

#[test]
fn sizes_are_one_more_than_a_catalan_number() {
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|n| elements(n).len()),
        [1, 2, 5, 14, 42, 132].map(|catalan| catalan + 1)
    );
}

#[test]
fn one_coatom_lies_above_all_but_top() {
    identity!(|lattice, a| {
        assert!(lattice.coatom() < Runs::top());
        assert_eq!(*a <= lattice.coatom(), !a.is_top());
    });
    assert_eq!(RunsLattice::default().coatom(), value("{...[0]...}"));
    assert_eq!(RunsLattice::new(Domain::ending_at(7)).coatom(), value("{...[7]}"));
    assert_eq!(lattice(3).coatom(), value("{[0],[1],[2]}"));
}

#[test]
fn a_finite_domain_has_one_atom() {
    identity!(|lattice, a| {
        assert_eq!(lattice.atom().is_some(), lattice.domain().cardinality().is_some());
        assert!(lattice.atom().is_none_or(|atom| (atom <= *a) != a.is_bottom() && !atom.is_bottom()));
    });
    assert_eq!(lattice(4).atom(), Some(value("{[0..3]}")));
}

#[test]
fn an_endless_domain_has_endless_descending_chains() {
    identity!(|lattice, a| {
        let domain = lattice.domain();
        if domain.cardinality().is_none() && !a.is_bottom() {
            let below = |reach: i64| {
                Runs::from(interval(domain.first().unwrap_or(-reach), domain.last().unwrap_or(reach)))
            };
            assert!(below(30) < *a && below(31) < below(30) && !below(31).is_bottom());
        }
    });
}

/// Whether each singleton, joined in turn to `start`, is a step up.
fn ascends(start: &Value, positions: &[i64]) -> bool {
    let mut reached = start.clone();
    positions.iter().all(|&position| {
        let next = &reached | Runs::minimized([position]);
        std::mem::replace(&mut reached, next) < reached
    })
}

#[test]
fn missing_singletons_give_ascending_chains() {
    identity!(|lattice, a| {
        let positions = (-60..=60).filter(|&x| lattice.domain().contains(interval(x, x)));
        let (held, missing): (Vec<_>, Vec<_>) =
            positions.partition(|&x| a.is_top() || a.contains(interval(x, x)));
        assert!(ascends(a, &missing));
        // A chain that takes a singleton twice, or one that is there, stalls.
        for &wrong in missing.first().into_iter().chain(held.first()) {
            assert!(!ascends(a, &[&missing[..], &[wrong]].concat()));
        }
        // The samples repeat beyond 30, so one that is missing out there is one of infinitely many.
        let is_endless = missing.iter().any(|x| x.abs() > 30);
        assert_eq!((lattice.coatom() - a).is_finite(), !is_endless);
    });
}

#[test]
fn with_finitely_many_singletons_missing_every_ascending_chain_ends() {
    identity!(|lattice, a| {
        if (lattice.coatom() - a).is_finite() && !a.is_top() {
            // A step up gains an interval that holds none of `a`, and so lies among the missing positions.
            let is_missing = |x| lattice.domain().contains(interval(x, x)) && !a.contains(interval(x, x));
            let gaps =
                (-30..=30).flat_map(|l| (l..=30).take_while(|&r| is_missing(r)).map(move |r| interval(l, r)));
            let mut gains: Vec<_> = gaps.filter(|&gain| !Runs::from(gain).le(a)).collect();
            gains.sort_by_key(|gain| std::cmp::Reverse(gain.width()));
            // The longest chain gains them one at a time, and then only top is left.
            let end = gains.into_iter().fold(a.clone(), |reached, gain| {
                let next = &reached | Runs::from(gain);
                assert!(reached < next && &next - reached == gain.into());
                next
            });
            assert_eq!(end, lattice.coatom());
        }
    });
}

#[test]
fn windows_are_all_intervals_of_a_width() {
    assert_eq!(lattice(4).windows(3), value("{[0..2],[1..3]}"));
    assert_eq!((lattice(4).windows(5), lattice(4).windows(0)), (Runs::bottom(), Runs::top()));
    assert_eq!(RunsLattice::new(Domain::starting_at(5)).windows(2), value("{[5..6]...}"));
    assert_eq!(Runs::windows(3), value("{...[7..9]...}"));
}
