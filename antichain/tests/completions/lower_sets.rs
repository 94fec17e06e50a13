//! The Alexandrov completion and the isomorphism, mostly on random posets, few of which have meets.

use std::collections::HashSet;
use std::hash::Hash;

use antichain::{Antichain, Antichains, LowerSet, LowerSets};
use order_core::finite::BuildError;
use order_core::*;

use crate::{algebra, check, spread};

fn set<T: Hash + Eq>(elements: impl Iterator<Item = T>) -> HashSet<T> {
    elements.collect()
}

#[test]
fn both_completions_are_heyting_and_brouwerian() {
    fn property(poset: FinitePoset<usize>) {
        let lattice = Antichains::finite(&poset);
        algebra(&lattice, &spread(lattice.elements(), 6));
        let sets = lattice.lower_sets();
        let samples = spread(sets.elements(), 10);
        algebra(sets, &samples);
        laws::finite(sets, &samples).unwrap();
        let upper_sets = LowerSets::new(Dual(&poset));
        algebra(&upper_sets, &spread(upper_sets.elements(), 6));
    }
    check(9, 50, property as fn(_));
}

#[test]
fn the_isomorphism_and_the_embeddings() {
    fn property(poset: FinitePoset<usize>) {
        let (antichains, sets) = (Antichains::new(&poset), LowerSets::new(&poset));
        assert_eq!(set(antichains.elements().map(|a| sets.lower_set(&a))), set(sets.elements()));
        for a in spread(antichains.elements(), 12) {
            let down = sets.lower_set(&a);
            assert_eq!(sets.maxima(&down).as_slice(), a.as_slice());
            assert!(poset.elements().all(|x| sets.contains(&down, &x) == antichains.dominates(&a, &x)));
            for x in &poset {
                let (mut more, mut fewer) = (down.clone(), down.clone());
                assert_eq!(sets.insert(&mut more, x), !sets.contains(&down, x));
                assert_eq!(sets.remove(&mut fewer, x), sets.contains(&down, x));
                for y in &poset {
                    assert_eq!(sets.contains(&more, y), sets.contains(&down, y) || poset.leq(y, x));
                    assert_eq!(sets.contains(&fewer, y), sets.contains(&down, y) && !poset.leq(x, y));
                }
            }
            let outside = poset.elements().filter(|x| !sets.contains(&down, x));
            assert_eq!(sets.minima_outside(&down), Antichains::new(Dual(&poset)).antichain(outside));
            assert!(
                antichains.elements().all(|b| antichains.leq(&a, &b) == sets.leq(&down, &sets.lower_set(&b)))
            );
        }
        for x in poset.as_slice() {
            let ideal = sets.principal(x);
            assert_eq!(set(sets.members(&ideal).copied()), set(poset.elements().filter(|y| poset.leq(y, x))));
            assert_eq!(sets.maxima(&ideal), antichains.singleton(*x));
            for y in poset.as_slice() {
                let meet = sets.meet(&ideal, &sets.principal(y));
                assert!(poset.try_meet(x, y).is_none_or(|z| meet == sets.principal(z)));
            }
        }
    }
    check(8, 40, property as fn(_));
}

#[test]
fn closed_forms_agree_with_the_tabulated_lattice() {
    fn property(poset: FinitePoset<usize>) {
        let lattice = Antichains::finite(&poset);
        let sets = lattice.lower_sets();
        let table = FinitePoset::from_order(sets).unwrap();
        assert!(table.is_distributive() && table.is_graded());
        assert_eq!(set(sets.atoms()), set(table.atoms().cloned()));
        assert_eq!(set(sets.coatoms()), set(table.coatoms().cloned()));
        let (join_primes, meet_primes) =
            (set(table.join_primes().cloned()), set(table.meet_primes().cloned()));
        assert_eq!(set(sets.join_irreducibles()), join_primes);
        assert_eq!(set(sets.meet_irreducibles()), meet_primes);
        let sets_of = |antichains: &mut dyn Iterator<Item = Antichain<usize>>| {
            set(antichains.map(|antichain| sets.lower_set(&antichain)))
        };
        assert_eq!(sets_of(&mut lattice.atoms()), set(sets.atoms()));
        assert_eq!(sets_of(&mut lattice.coatoms()), set(sets.coatoms()));
        assert_eq!(sets_of(&mut lattice.join_irreducibles()), join_primes);
        assert_eq!(sets_of(&mut lattice.meet_irreducibles()), meet_primes);
        for x in table.as_slice() {
            let antichain = sets.maxima(x);
            assert_eq!([Some(sets.rank(x)), Some(lattice.rank(&antichain))], [table.rank(x); 2]);
            assert_eq!(x.is_empty(), table.rank(x) == Some(0));
            assert_eq!(set(sets.lower_covers(x)), set(table.lower_covers(x).cloned()));
            assert_eq!(set(sets.upper_covers(x)), set(table.upper_covers(x).cloned()));
            assert_eq!(sets_of(&mut lattice.lower_covers(&antichain)), set(sets.lower_covers(x)));
            assert_eq!(sets_of(&mut lattice.upper_covers(&antichain)), set(sets.upper_covers(x)));
            let (joined, met) = (set(sets.join_representation(x)), set(sets.meet_representation(x)));
            assert!(joined.is_subset(&join_primes) && is_irredundant(sets, &joined, x));
            assert!(met.is_subset(&meet_primes) && is_irredundant(&Dual(sets), &met, x));
            assert_eq!(sets_of(&mut lattice.join_representation(&antichain)), joined);
            assert_eq!(sets_of(&mut lattice.meet_representation(&antichain)), met);
        }
    }
    check(7, 50, property as fn(_));
}

fn is_irredundant<L>(lattice: &L, parts: &HashSet<LowerSet>, whole: &LowerSet) -> bool
where
    L: JoinSemilattice<Element = LowerSet> + Bottom,
{
    let without = |spared| lattice.join_all(parts.iter().filter(|&part| part != spared));
    lattice.join_all(parts) == *whole && parts.iter().all(|spared| without(spared) != *whole)
}

#[test]
fn the_coatoms_of_a_poset_are_the_coatom_of_its_completion() {
    let lattice = Antichains::finite(Divisors::of(30));
    assert!(lattice.lower_sets().poset().is_coatomistic());
    assert_eq!(lattice.top().as_slice(), [30]);
    assert!(lattice.coatoms().map(Vec::from).eq([[6, 10, 15]]));
}

#[test]
fn neighbors_and_representations_outlive_their_argument() {
    // The lower sets of 1 < 2, 3 < 6 are ∅, ↓1, ↓2, ↓3, ↓2 ∪ ↓3 and ↓6.
    let lattice = Antichains::finite(Divisors::of(6));
    let sets = lattice.lower_sets();
    assert_eq!(sets.elements().flat_map(|set| sets.upper_covers(&set)).count(), 6);
    assert_eq!(sets.elements().flat_map(|set| sets.meet_representation(&set)).count(), 6);
    assert_eq!(lattice.elements().flat_map(|a| lattice.join_representation(&a)).count(), 6);
}

#[test]
fn dedekind_numbers() {
    for (n, count) in [2, 3, 6, 20, 168, 7581].into_iter().enumerate() {
        let subsets = Submasks::of((1_u8 << n) - 1);
        assert_eq!(LowerSets::new(subsets).elements().count(), count);
        assert_eq!(Antichains::new(subsets).elements().count(), count);
    }
}

#[test]
fn enumeration_is_lazy() {
    // There are 2²⁵⁶ of each.
    assert_eq!(set(LowerSets::new(discrete::<u8>()).elements().take(300)).len(), 300);
    assert_eq!(set(Antichains::new(discrete::<u8>()).elements().take(300)).len(), 300);
}

#[test]
fn sets_span_words_and_nest() {
    let grid = LowerSets::new([Chain::up_to(11); 2]);
    let corners = [&[][..], &[[3, 9]], &[[11, 2], [5, 5]], &[[0, 11], [7, 8], [10, 4]], &[[11, 11]]];
    algebra(&grid, &corners.map(|corners| grid.lower_set(corners)));
    // The lower sets of three incomparable elements are the subsets of a 3-set.
    let nested = LowerSets::new(LowerSets::new(FinitePoset::from_dag(0..3, []).unwrap()));
    assert_eq!(nested.elements().count(), 20);
    algebra(&nested, &spread(nested.elements(), 10));
    assert_eq!(Antichains::new(nested.order()).elements().count(), 20);
}

#[test]
fn bad_input_is_refused() {
    let sets = LowerSets::new(Divisors::of(12));
    assert_eq!(
        sets.try_lower_set([4, 5]).unwrap_err().to_string(),
        "the value at index 1 is not an element of the poset"
    );
    assert!(!sets.contains(&sets.top(), &5) && !sets.remove(&mut sets.top(), &5));
    assert!(matches!(LowerSets::try_new(natural::<u64>()), Err(BuildError::TooLarge)));
    assert!(matches!(Antichains::try_finite(natural::<u64>()), Err(BuildError::TooLarge)));
    assert!(!sets.is_element(&LowerSets::new(Boolean).bottom()));
    let unordered = LowerSets::new(FinitePoset::from_dag(0..6, []).unwrap());
    assert!(!sets.is_element(&unordered.principal(&5)));
}
