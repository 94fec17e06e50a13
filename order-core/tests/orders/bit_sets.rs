//! The operators of `BitSet`, against those of `BTreeSet`.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use order_core::{BitSet, BitSets, JoinSemilattice, MeetSemilattice, Poset, laws};

use crate::check;

/// Few distinct members, so that sets overlap, on both sides of the inline words' end.
fn members(picks: &[u8]) -> BTreeSet<usize> {
    const MEMBERS: [usize; 10] = [0, 63, 64, 200, 319, 320, 383, 384, 700, 2000];
    picks.iter().map(|&pick| MEMBERS[usize::from(pick) % MEMBERS.len()]).collect()
}

fn bits(set: &BTreeSet<usize>) -> BitSet {
    set.iter().copied().collect()
}

#[test]
fn operators_and_comparisons_agree_with_a_tree() {
    fn property(xs: Vec<u8>, ys: Vec<u8>) {
        let (x, y) = (members(&xs), members(&ys));
        let (a, b) = (bits(&x), bits(&y));
        let hasher = RandomState::new();
        macro_rules! agrees {
            ($operator:tt, $assign:tt) => {
                let (expected, mut assigned) = (&x $operator &y, a.clone());
                assigned $assign &b;
                for result in [&a $operator &b, a.clone() $operator &b, assigned] {
                    assert!(result.iter().eq(expected.iter().copied()));
                    assert_eq!((result.len(), result.is_empty()), (expected.len(), expected.is_empty()));
                    assert_eq!(result, bits(&expected));
                    assert_eq!(hasher.hash_one(result), hasher.hash_one(bits(&expected)));
                }
            };
        }
        agrees!(|, |=);
        agrees!(&, &=);
        agrees!(-, -=);
        agrees!(^, ^=);
        assert_eq!((a.is_subset(&b), a.is_disjoint(&b)), (x.is_subset(&y), x.is_disjoint(&y)));
        assert_eq!(a.cmp(&b), x.iter().rev().cmp(y.iter().rev()));
        for end in [0, 1, 64, 319, 320, 321, 701] {
            assert_eq!(BitSets::below(end).is_element(&a), x.iter().all(|&member| member < end));
        }
        let samples = [&a & &b, &a ^ &b, a, b];
        laws::heyting(&BitSets::below(2001), &samples).unwrap();
        laws::brouwerian(&BitSets::below(2001), &samples).unwrap();
    }
    check(8, 300, property as fn(_, _));
}

#[test]
fn only_a_result_that_needs_room_allocates() {
    let sets = BitSets::below(5000);
    let allocations = |work: &mut dyn FnMut()| allocation_counter::measure(work).count_total;
    let [small, other, mut large, larger] = [[1, 319], [1, 7], [1, 1000], [1000, 4000]].map(BitSet::from);
    assert_eq!(allocations(&mut || assert_eq!(sets.join_all([&small, &other]).len(), 3)), 0);
    assert_eq!(allocations(&mut || assert_eq!(sets.meet(&large, &small).len(), 1)), 0);
    assert_eq!(allocations(&mut || assert_eq!(sets.join(&large, &larger).len(), 3)), 1);
    assert_eq!(allocations(&mut || assert!(sets.join_assign(&mut large, &small))), 0);
    assert_eq!(allocations(&mut || assert!(sets.meet_assign(&mut large, &larger))), 0);
}
