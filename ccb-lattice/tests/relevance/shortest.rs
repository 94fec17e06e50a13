use ccb_lattice::relevance::shortest_disjoint;
use ccb_lattice::{DenseRef, Interval};

use crate::random::check;
use crate::{interval, rhyme_witnesses};

fn by_definition(witnesses: DenseRef<'_, u32>, count: usize) -> Vec<Interval<u32>> {
    let mut ranked: Vec<_> = witnesses.intervals().collect();
    ranked.sort_by_key(|witness| (witness.right() - witness.left(), witness.left()));
    let mut chosen: Vec<Interval<u32>> = Vec::new();
    for next in ranked {
        let is_apart = |other: &Interval<u32>| other.right() < next.left() || next.right() < other.left();
        if chosen.len() < count && chosen.iter().all(is_apart) {
            chosen.push(next);
        }
    }
    chosen.sort_by_key(|witness| witness.left());
    chosen
}

#[test]
fn the_rhyme_has_the_snippets_of_the_paper() {
    assert_eq!(shortest_disjoint(rhyme_witnesses(), 3), [interval(0, 2), interval(3, 5), interval(31, 33)]);
}

#[test]
fn the_choice_is_greedy_with_ties_going_left() {
    // A large `width` makes each witness overlap many, so that one round of ranking is not enough.
    fn property(steps: Vec<(u8, u8)>, width: u8, count: u8) {
        let (mut lefts, mut rights) = (vec![0], vec![u32::from(width % 64)]);
        for (at, &(a, b)) in steps.iter().cycle().take(3 * steps.len()).enumerate() {
            lefts.push(lefts[at] + 1 + u32::from(a % 3));
            rights.push(lefts[at + 1].max(rights[at] + 1 + u32::from(b % 3)));
        }
        let witnesses = DenseRef::from_ends(&lefts, &rights).unwrap();
        for count in [usize::from(count % 8), usize::MAX] {
            assert_eq!(shortest_disjoint(witnesses, count), by_definition(witnesses, count));
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn top_and_bottom_have_nothing_to_show() {
    assert_eq!(shortest_disjoint(DenseRef::<u32>::TOP, 3), []);
    assert_eq!(shortest_disjoint(DenseRef::<u32>::BOTTOM, 3), []);
}
