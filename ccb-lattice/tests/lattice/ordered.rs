//! The ordered and block operators.

use ccb_lattice::{Interval, Runs};

use crate::support::{Sketch, Value, check, identity, interval, value};

fn ordered(a: &Value, b: &Value) -> Value {
    a.ordered(b).unwrap()
}

fn block(a: &Value, b: &Value) -> Value {
    a.block(b).unwrap()
}

#[test]
fn both_follow_their_definitions() {
    fn property(a: Sketch, b: Sketch) {
        let [a, b] = [a, b].map(|sketch| sketch.dense(interval(-12, 18)));
        if a.is_top() || b.is_top() {
            return;
        }
        let spans = |fits: fn(i64, i64) -> bool| -> Vec<Interval<i64>> {
            let pairs = a.intervals().flat_map(|i| b.intervals().map(move |j| (i, j)));
            pairs.filter(|(i, j)| fits(i.right(), j.left())).map(|(i, j)| i.span(j)).collect()
        };
        let (later, adjacent) = (spans(|right, left| right < left), spans(|right, left| right + 1 == left));
        let (a, b) = (Runs::from(&a), Runs::from(&b));
        assert_eq!(ordered(&a, &b), ccb_lattice::Dense::minimized(later).into());
        // Blocks are an antichain as they come.
        assert_eq!(block(&a, &b), ccb_lattice::Dense::from_sorted(adjacent).unwrap().into());
    }
    check(500, property as fn(_, _));
}

#[test]
fn both_are_associative_with_top_as_identity() {
    identity!(|_, a, b, c| {
        for operator in [ordered, block] {
            assert_eq!(operator(&operator(a, b), c), operator(a, &operator(b, c)));
            assert_eq!([&operator(a, &Runs::top()), &operator(&Runs::top(), a)], [a, a]);
        }
    });
}

#[test]
fn ordered_distributes_over_join() {
    identity!(|_, a, b, c| {
        assert_eq!(ordered(&(a | b), c), ordered(a, c) | ordered(b, c));
        assert_eq!(ordered(a, &(b | c)), ordered(a, b) | ordered(a, c));
    });
}

#[test]
fn block_does_not_distribute_over_join() {
    let [a, b, c] = ["{[0..1]}", "{[0]}", "{[2]}"].map(value);
    assert_ne!(block(&(&a | &b), &c), block(&a, &c) | block(&b, &c));
    let [a, b, c] = ["{[0]}", "{[1..2]}", "{[2]}"].map(value);
    assert_ne!(block(&a, &(&b | &c)), block(&a, &b) | block(&a, &c));
}

#[test]
fn rays_of_singletons_are_not_closed() {
    let coatom = value("{...[0]...}");
    assert_eq!(
        [ordered(&coatom, &coatom), block(&coatom, &coatom)],
        [(); 2].map(|()| value("{...[0..1]...}"))
    );
}
