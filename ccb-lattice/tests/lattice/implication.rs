//! The relative pseudo-complement and the pseudo-difference.

use ccb_lattice::{Dense, Interval, Runs, RunsLattice};
use order_core::{Brouwerian, Heyting, Implication, MeetSemilattice};

use crate::support::{Sketch, Value, check, elements, identity, interval, lattice, value};

#[test]
fn implication_meets_the_irreducibles_that_are_not_above() {
    identity!(|lattice, a, b| {
        if let Ok(parts) = lattice.meet_representation(b) {
            assert_eq!(lattice.implies(a, b), lattice.meet_all(parts.filter(|part| !a.leq(part))));
        }
    });
}

/// The paper's closed form in E_n, case by case, on plain intervals.
fn closed_form(n: i64, a: &Dense<i64>, b: &Dense<i64>) -> Value {
    let (l, r, last) = (b.lefts(), b.rights(), b.cardinality() - 1);
    let holds_one = |left, right| a.intervals().any(|each| left <= each.left() && each.right() <= right);
    let singletons = |from: i64, to: i64| (from..=to).map(Interval::point).collect::<Vec<_>>();
    let bracket =
        |left, right| if left < right { vec![interval(left, right)] } else { singletons(right, left) };
    let (open_left, open_right) = (holds_one(0, r[0] - 1), holds_one(l[last] + 1, n - 1));
    let t: Vec<usize> = (1..=last).filter(|&i| holds_one(l[i - 1] + 1, r[i] - 1)).collect();
    let intervals = match (t.first().zip(t.last()), open_left, open_right) {
        (Some((&min, &max)), ..) => {
            let mut all = if open_left { bracket(l[min - 1], r[0]) } else { singletons(0, l[min - 1]) };
            all.extend(t.windows(2).flat_map(|pair| bracket(l[pair[1] - 1], r[pair[0]])));
            all.extend(if open_right { bracket(l[last], r[max]) } else { singletons(r[max], n - 1) });
            all
        }
        (None, true, true) => bracket(l[last], r[0]),
        (None, false, true) => singletons(0, l[last]),
        (None, true, false) => singletons(r[0], n - 1),
        (None, false, false) => return Runs::top(),
    };
    Runs::minimized(intervals)
}

#[test]
fn the_closed_form_holds_on_every_pair_of_e5() {
    let all: Vec<_> = elements(5).iter().filter(|a| !a.is_top()).map(|a| a.to_dense().unwrap()).collect();
    for a in &all {
        for b in all.iter().filter(|b| !b.is_bottom()) {
            assert_eq!(lattice(5).implies_dense(a, b), closed_form(5, a, b), "{a} -> {b}");
        }
    }
}

#[test]
fn the_closed_form_holds_in_e30() {
    fn property(a: Sketch, b: Sketch) {
        let [a, b] = [a, b].map(|sketch| sketch.dense(interval(-10, 19)));
        let moved = |of: &Dense<i64>| {
            Dense::minimized(of.intervals().map(|each| interval(each.left() + 10, each.right() + 10)))
        };
        let (a, b) = (moved(&a), moved(&b));
        if !b.is_bottom() {
            assert_eq!(lattice(30).implies_dense(&a, &b), closed_form(30, &a, &b));
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn top_and_bottom_as_operands() {
    identity!(|lattice, a| {
        let (top, bottom) = (Runs::top(), Runs::bottom());
        assert_eq!(lattice.implies(&top, a), *a);
        assert_eq!(lattice.implies(a, &top), top);
        assert_eq!(&lattice.negation(a), if a.is_bottom() { &top } else { &bottom });
        assert_eq!(lattice.negation(a), !a);
        assert_eq!(&lattice.conegation(a), if a.is_top() { &bottom } else { &top });
    });
}

#[test]
fn a_small_input_can_give_a_long_run() {
    let n = 1_000_000_000_000;
    let implication = lattice(n).implies(&Runs::minimized([n - 1]), &Runs::minimized([n - 2]));
    assert_eq!(implication, value("{[0]...[999999999998]}"));
}

#[test]
fn rays_are_not_enough_for_a_linear_bound() {
    let m = 1_000_000_000_000;
    let (a, b) = (Dense::minimized([-1, m + 1]), Dense::minimized([0, m]));
    assert_eq!(RunsLattice::default().implies_dense(&a, &b), value("{[0]...[1000000000000]}"));
}

#[test]
fn dense_operands_are_cut_to_the_domain() {
    let (a, b) = (Dense::minimized([9]), Dense::minimized([1]));
    assert_eq!(lattice(4).implies_dense(&a, &b), Runs::top());
}

#[test]
fn difference_is_adjoint_with_its_operands_in_this_order() {
    identity!(|_, a, b, c| {
        assert_eq!(a - b <= *c, *a <= b | c);
    });
    // Read the other way round, `a - b` would be the least `c` with `b <= a | c`.
    let (a, b) = (Runs::bottom(), value("{[0]}"));
    assert!(!b.leq(&(&a | (&a - &b))));
}

#[test]
fn difference_joins_the_irreducibles_that_are_not_below() {
    use order_core::JoinSemilattice;
    identity!(|lattice, a, b| {
        if let Ok(parts) = lattice.join_representation(a) {
            assert_eq!(a - b, lattice.join_all(parts.filter(|part| !part.leq(b))));
        }
    });
}

#[test]
fn symmetric_difference_and_intersection_come_from_the_lattice() {
    identity!(|_, a, b, c| {
        assert_eq!(a ^ b, (a - b) | (b - a));
        assert_eq!((a | b) - (a & b), a ^ b);
        assert_eq!((a | b) - (a ^ b), a.intersection(b));
        assert_eq!(a - (b | c), (a - b).intersection(&(a - c)));
        assert_eq!(a - (a - b).intersection(&(a - c)), a - ((a - b) & (a - c)));
    });
}
