//! Dualization, against its definition and against the meets of the completion.

use std::fmt::Debug;

use antichain::{Antichain, Antichains};
use order_core::Directed::{Maximize, Minimize};
use order_core::*;
use quickcheck::Gen;

use crate::check;
use crate::inputs::{cloud, sets};

fn agrees_with_the_definition<P>(order: P, picks: &[u16])
where
    P: ChainProduct<Element: Clone + PartialEq + Debug> + Finite,
{
    let all = Vec::from_iter(order.elements());
    let seeds = || picks.iter().map(|&pick| all[usize::from(pick) * 7919 % all.len()].clone());
    let (lower, upper) = (Antichains::new(&order), Antichains::new(Dual(&order)));

    let maxima = lower.antichain(seeds());
    let outside = upper.antichain(order.elements().filter(|x| !seeds().any(|seed| order.leq(x, &seed))));
    assert_eq!(lower.minima_outside(&maxima).as_slice(), outside.as_slice());
    assert_eq!(lower.maxima_outside(&outside), maxima);

    let outside = lower.antichain(order.elements().filter(|x| !seeds().any(|seed| order.leq(&seed, x))));
    assert_eq!(lower.maxima_outside(&upper.antichain(seeds())).as_slice(), outside.as_slice());
}

#[test]
fn sets_and_products_of_chains() {
    fn property(picks: Vec<u16>) {
        let chain = Chain::up_to;
        agrees_with_the_definition(BitSets::below(7), &picks);
        agrees_with_the_definition(Submasks::of(0b1011_0111_0001_u16), &picks);
        agrees_with_the_definition(PowerSet::of("abcd".chars()), &picks);
        agrees_with_the_definition(natural::<i8>(), &picks);
        agrees_with_the_definition([chain(9); 2], &picks);
        agrees_with_the_definition([chain(2); 5], &picks);
        agrees_with_the_definition([Boolean; 0], &picks);
        agrees_with_the_definition(
            Product::new([Maximize(chain(5)), Minimize(chain(4)), Maximize(chain(6))]),
            &picks,
        );
        agrees_with_the_definition((chain(3), Dual(BitSets::below(3)), chain(0), Boolean), &picks);
    }
    check(4, 40, property as fn(_));
    check(30, 60, property as fn(_));
}

/// An element is above no minimum if, for each, it is below one of the greatest that are not above that one.
fn by_meets<P: MeetSemilattice + Top>(
    order: P,
    minima: &Antichain<P::Element>,
    not_above: impl Fn(&P::Element) -> Vec<P::Element>,
) -> Antichain<P::Element> {
    let lattice = Antichains::new(order);
    lattice.meet_all(minima.iter().map(|minimum| lattice.antichain(not_above(minimum))))
}

/// The sizes reach each kind of storage for edges and vertices.
#[test]
fn larger_hypergraphs() {
    let g = &mut Gen::from_size_and_seed(1, 1);
    for (edges, vertices, percent) in [(30, 14, 30), (150, 13, 50), (900, 11, 50), (3, 100, 8)] {
        let order = BitSets::below(vertices);
        let large = sets(g, edges, vertices, percent)
            .into_iter()
            .filter(|it| it.len() * 100 >= vertices * percent * 9 / 10);
        let minima = Antichains::new(Dual(order)).antichain(large);
        let expected =
            by_meets(order, &minima, |set| set.iter().map(|it| order.negation(&[it].into())).collect());
        assert_eq!(Antichains::new(order).maxima_outside(&minima), expected);
    }
    // What is independent in two stars is the center or the leaves of each.
    for size in [50, 200] {
        let lattice = Antichains::new(BitSets::below(2 * size));
        let edges =
            (0..2 * size).filter(|leaf| leaf % size > 0).map(|leaf| [leaf / size * size, leaf].into());
        let [a, b] = [0, size].map(|center| [BitSet::from([center]), (center + 1..center + size).collect()]);
        let expected = lattice.antichain(a.iter().flat_map(|a| b.iter().map(move |b| a | b)));
        assert_eq!(lattice.maxima_outside(&lattice.antichain(edges)), expected);
    }
    // All the 5-sets of 12 members are the least that lie in no 4-set.
    let lattice = Antichains::new(Submasks::of(0xfff_u16));
    let [fours, fives] =
        [4, 5].map(|size| lattice.antichain((0..0x1000_u16).filter(|it| it.count_ones() == size)));
    assert_eq!((lattice.minima_outside(&fours), lattice.maxima_outside(&fives)), (fives, fours));
}

#[test]
fn long_chains_up_to_their_ends() {
    let g = &mut Gen::from_size_and_seed(1, 2);
    for (count, dimension, range) in [(150, 2, 100_000), (40, 3, 100_000), (40, 4, 6), (9, 5, 1000)] {
        let order = Product::power(natural::<i32>(), dimension);
        let minima = Antichains::new(Dual(&order)).antichain(cloud(g, count, dimension, range, 0));
        let expected = by_meets(&order, &minima, |point| {
            let below =
                |axis| (0..dimension).map(|it| if it == axis { point[it] - 1 } else { i32::MAX }).collect();
            (0..dimension).map(below).collect()
        });
        let lattice = Antichains::new(&order);
        assert_eq!(lattice.maxima_outside(&minima), expected);
        assert_eq!(lattice.minima_outside(&expected), minima);
    }
    let lattice = Antichains::new((natural::<u128>(), natural::<i128>()));
    let corners = lattice.antichain([(u128::MAX, i128::MIN), (0, i128::MAX)]);
    assert_eq!(lattice.minima_outside(&corners).as_slice(), [(1, i128::MIN + 1)]);
    assert_eq!(lattice.maxima_outside(&corners).as_slice(), [(u128::MAX - 1, i128::MAX - 1)]);
    assert_eq!(lattice.minima_outside(&lattice.top()), lattice.bottom());
}

#[test]
fn a_long_staircase_has_a_corner_between_any_two_steps() {
    let lattice = Antichains::new([natural::<u32>(); 2]);
    let steps = lattice.antichain((0..20_000).map(|x| [x, 19_999 - x]));
    assert!(lattice.minima_outside(&steps).into_iter().eq((0..=20_000).map(|x| [x, 20_000 - x])));
}

/// Enough results for the radix sort and its tables.
#[test]
fn disjoint_edges_give_every_choice_of_one_vertex_each() {
    let edges = [0, 1, 2, 3, 4].map(|first| Vec::from_iter((first..34).step_by(5)));
    let choices = edges.iter().fold(vec![0_u64], |choices, edge| {
        choices.iter().flat_map(|choice| edge.iter().map(move |vertex| choice | 1 << vertex)).collect()
    });
    let lattice = Antichains::new(Submasks::of(u64::MAX));
    let complements =
        lattice.antichain(edges.map(|edge| !edge.iter().map(|vertex| 1 << vertex).sum::<u64>()));
    let transversals = lattice.minima_outside(&complements);
    assert_eq!(transversals.as_slice(), lattice.antichain(choices.iter().copied()).as_slice());
    let independent = lattice.maxima_outside(&lattice.map(&complements, |set| !set));
    assert!(independent.iter().rev().map(|set| !set).eq(transversals));
}
