//! Structs of orders, directions, groups and coordinates.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::Debug;

use order_core::Directed::{Maximize, Minimize};
use order_core::laws::Law;
use order_core::*;

use crate::n5;

fn all<P: Finite>(order: &P) -> Vec<P::Element> {
    order.elements().collect()
}

#[derive(Clone, Debug, PartialEq)]
struct Record<A, B> {
    first: A,
    second: B,
}

product_order! {
    struct Fields<P: Poset, Q: Poset> for Record<P::Element, Q::Element> { first: P, second: Q }
}

fn records<P: Finite<Element: Clone>, Q: Finite<Element: Clone>>(
    order: &Fields<P, Q>,
) -> Vec<Record<P::Element, Q::Element>> {
    (&order.first, &order.second).elements().map(|(first, second)| Record { first, second }).collect()
}

#[test]
fn a_struct_of_orders_is_their_product() {
    let order = Fields { first: Chain::up_to(2), second: Dual(BitSets::below(2)) };
    let samples = records(&order);
    for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
        assert_eq!(order.leq(a, b), a.first <= b.first && b.second.is_subset(&a.second));
    }
    laws::heyting(&order, &samples).unwrap();
    laws::brouwerian(&order, &samples).unwrap();
    laws::chain_product(&order, &samples).unwrap();

    let plane = Fields { first: Boolean, second: [Chain::up_to(1); 2] };
    laws::poset(&plane, &records(&plane)).unwrap();
    let sets = Fields { first: Submasks::of(3_u8), second: BitSets::below(2) };
    laws::poset(&sets, &records(&sets)).unwrap();
    assert_eq!((plane.axes(), sets.mask_words()), (Some(3), Some(2)));
}

#[test]
fn concrete_fields_may_lack_some_traits() {
    product_order! {
        /// It has no top and no implication.
        #[derive(Default)]
        struct Facts for Record<BTreeSet<u8>, FlatValue<u8>> {
            /// Has no top.
            first: Subsets<u8>,
            second: Flat<u8>,
        }
    }
    let values = [FlatValue::Bottom, FlatValue::Just(1), FlatValue::Just(2), FlatValue::Top];
    let samples = PowerSet::of([1, 2])
        .elements()
        .flat_map(|set| values.map(|it| (set.clone(), it)))
        .collect::<Vec<_>>();
    let samples = Vec::from_iter(samples.into_iter().map(|(first, second)| Record { first, second }));
    laws::lattice(&Facts::default(), &samples).unwrap();
    laws::bottom(&Facts::default(), &samples).unwrap();

    struct Name {
        text: String,
    }
    product_order!(struct Names for Name { text: Discrete<String> });
    assert!(!Names { text: discrete() }.leq(&Name { text: "a".into() }, &Name { text: "b".into() }));
}

#[test]
fn a_direction_is_the_order_or_its_dual() {
    for (a, b) in [Chain::up_to(2); 2].elements().map(<(usize, usize)>::from) {
        assert_eq!((Maximize(natural()).leq(&a, &b), Minimize(natural()).leq(&a, &b)), (a <= b, b <= a));
    }
    let (chain, sets) = (Chain::up_to(2), Submasks::of(3_u8));
    let grid = Product::new([Maximize(chain), Minimize(chain)]);
    laws::heyting(&grid, &all(&grid)).unwrap();
    laws::brouwerian(&grid, &all(&grid)).unwrap();
    let pairs = [Minimize(sets), Maximize(sets)];
    laws::heyting(&pairs, &all(&pairs)).unwrap();
    assert_eq!((grid.axes(), pairs.mask_words()), (Some(2), Some(2)));
    laws::finite(&Minimize(n5()), n5().as_slice()).unwrap();
    laws::finite(&Maximize(n5()), n5().as_slice()).unwrap();
}

#[test]
fn discrete_factors_make_groups_in_every_product() {
    #[track_caller]
    fn grouped<P: Poset<Element: Clone + PartialEq + Debug>>(
        order: P,
        element: impl Fn(u8, u8) -> P::Element,
        words: Option<usize>,
    ) {
        assert_eq!((order.has_groups(), order.group_mask_words()), (true, words));
        let samples = Vec::from_iter((0..12).map(|index| element(index / 4, index % 4)));
        laws::poset(&order, &samples).unwrap();
        assert!(order.compare_group(&samples[0], &samples[4]).is_ne());
    }
    let pairs = (discrete(), Submasks::of(3_u8));
    grouped(pairs, |state, set| (state, set), Some(1));
    grouped(Box::new(Dual(pairs)), |state, set| (state, set), Some(1));
    grouped(Minimize(pairs), |state, set| (state, set), Some(1));
    grouped([pairs; 2], |state, set| [(0, set), (state, 1)], Some(2));
    grouped(Product::power(pairs, 2), |state, set| vec![(state, 0), (0, set)], Some(2));
    grouped(by_key(pairs, |number: &u8| (number / 4, number % 4)), |state, set| 4 * state + set, Some(1));
    grouped(Fields { first: pairs.1, second: pairs.0 }, |second, first| Record { first, second }, Some(1));
    grouped((natural(), discrete()), |state, number| (number, state), None);
    assert!(!WithBottom(pairs).has_groups() && !(Boolean, Boolean).has_groups());
}

#[test]
fn products_of_chains_have_coordinates() {
    macro_rules! finite {
        ($($order:expr),+) => { $(laws::chain_product(&$order, &all(&$order)).unwrap();)+ };
    }
    let chain = Chain::up_to(2);
    finite!(
        Boolean,
        Chain::up_to(0),
        BitSets::below(3),
        Submasks::of(0b1000_0101_u8),
        PowerSet::of(['a', 'b'])
    );
    finite!((chain, Dual(Boolean), BitSets::below(1)), [Submasks::of(5_u8); 2], [chain; 0], Box::new(chain));
    finite!(Product::new([Minimize(chain), Maximize(chain)]));
    laws::chain_product(&natural(), &[i8::MIN, -1, 0, i8::MAX]).unwrap();
    laws::chain_product(&natural(), &[i128::MIN, -1, 0, i128::MAX]).unwrap();
    laws::chain_product(&Dual(natural()), &[0, 1 << 127, u128::MAX]).unwrap();
}

#[test]
fn the_kit_finds_broken_groups_and_coordinates() {
    /// The numbers to 3, with coordinates that skip, or groups that part comparable numbers.
    struct Broken(Law);
    impl Poset for Broken {
        type Element = u8;
        fn leq(&self, a: &u8, b: &u8) -> bool {
            a <= b
        }
        fn has_groups(&self) -> bool {
            true
        }
        fn compare_group(&self, a: &u8, b: &u8) -> Ordering {
            if self.0 == Law::Groups { (a / 2).cmp(&(b / 2)) } else { Ordering::Equal }
        }
    }
    impl JoinSemilattice for Broken {
        fn join(&self, a: &u8, b: &u8) -> u8 {
            *a.max(b)
        }
    }
    impl MeetSemilattice for Broken {
        fn meet(&self, a: &u8, b: &u8) -> u8 {
            *a.min(b)
        }
    }
    impl Top for Broken {
        fn top(&self) -> u8 {
            3
        }
    }
    impl Bottom for Broken {
        fn bottom(&self) -> u8 {
            0
        }
    }
    impl ChainProduct for Broken {
        fn chain_count(&self) -> usize {
            1
        }
        fn write_coordinates(&self, a: &u8, coordinates: &mut [u128]) {
            coordinates[0] = 2 * u128::from(*a);
        }
        fn set_coordinate(&self, a: &mut u8, _: usize, coordinate: u128) {
            *a = coordinate as u8 / 2;
        }
    }
    for law in [Law::Groups, Law::Coordinates] {
        assert_eq!(laws::chain_product(&Broken(law), &[0, 1, 2, 3]).unwrap_err().law(), law);
    }
}
