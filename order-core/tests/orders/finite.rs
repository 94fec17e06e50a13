//! Finite posets, against the definitions by brute force.

use std::collections::BTreeSet;

use order_core::finite::{BuildError, MAX_ELEMENTS, NotALattice};
use order_core::laws::Law;
use order_core::*;

use crate::{check, m3, n5};

/// A DAG on `0..n` whose edges go from greater to lesser numbers, bounded below and above at will.
fn dag(n: u8, pairs: &[(u8, u8)], bounds: (bool, bool)) -> Vec<(u8, u8)> {
    let random = pairs.iter().map(|&(a, b)| (a % n, b % n));
    let bounding =
        (0..n).flat_map(|x| [bounds.0.then_some((n - 1, x)), bounds.1.then_some((x, 0))]).flatten();
    random.chain(bounding).filter(|(a, b)| a != b).map(|(a, b)| (a.max(b), a.min(b))).collect()
}

fn reaches(edges: &[(u8, u8)], a: u8, b: u8) -> bool {
    a == b
        || a > b
            && edges.iter().collect::<BTreeSet<_>>().iter().any(|&&(x, y)| x == a && reaches(edges, y, b))
}

fn set<'a>(elements: impl IntoIterator<Item = &'a u8>) -> BTreeSet<u8> {
    elements.into_iter().copied().collect()
}

/// Checks one of each dual pair of queries; the caller passes the dual poset for the other.
fn agrees_with_the_definitions(poset: &FinitePoset<u8>) {
    let all = || poset.elements();
    let those = |keep: &dyn Fn(u8) -> bool| all().filter(|&x| keep(x)).collect::<BTreeSet<_>>();
    let leq = |a: u8, b: u8| poset.leq(&a, &b);
    let less = |a, b| a != b && leq(a, b);
    let covers = |a, b| less(a, b) && !all().any(|x| less(a, x) && less(x, b));
    let least = |of: BTreeSet<u8>| of.iter().copied().find(|&x| of.iter().all(|&y| leq(x, y)));
    let join = |of: BTreeSet<u8>| least(those(&|x| of.iter().all(|&y| leq(y, x))));
    let bottom = join([].into());

    assert_eq!(set(poset.minima()), those(&|x| !all().any(|y| less(y, x))));
    assert_eq!(poset.try_bottom().copied(), bottom);
    let atoms = those(&|x| bottom.is_some_and(|bottom| covers(bottom, x)));
    assert_eq!(set(poset.atoms()), atoms);
    let atoms_below = |x| those(&|atom| atoms.contains(&atom) && leq(atom, x));
    let is_atomic = bottom.is_some() && all().all(|x| Some(x) == bottom || !atoms_below(x).is_empty());
    assert_eq!(poset.is_atomic(), is_atomic);
    assert_eq!(poset.is_atomistic(), bottom.is_some() && all().all(|x| join(atoms_below(x)) == Some(x)));
    assert_eq!(set(poset.join_irreducibles()), those(&|x| join(those(&|y| less(y, x))) != Some(x)));
    assert_eq!(poset.covers().count(), all().map(|a| those(&|b| covers(a, b)).len()).sum());
    assert!(poset.covers().all(|(&a, &b)| covers(a, b) && poset.index_of(&a) < poset.index_of(&b)));
    for a in all() {
        assert_eq!(set(poset.lower_covers(&a)), those(&|x| covers(x, a)));
        let rank = all().filter(|&x| less(x, a)).map(|x| poset.rank(&x).unwrap() + 1).max();
        assert_eq!(poset.rank(&a), rank.or(Some(0)));
        all().for_each(|b| assert_eq!(poset.try_join(&a, &b).copied(), join([a, b].into())));
    }

    let pairs = || all().flat_map(|a| all().map(move |b| (a, b)));
    let is_lattice = bottom.is_some() && pairs().all(|(a, b)| join([a, b].into()).is_some());
    assert_eq!(poset.is_lattice(), is_lattice);
    match FiniteLattice::try_from(poset.clone()) {
        Ok(lattice) => {
            laws::lattice(&lattice, poset.as_slice()).unwrap();
            assert_eq!(poset.is_distributive(), laws::distributive(&lattice, poset.as_slice()).is_ok());
            let is_prime = |x| pairs().all(|(a, b)| !leq(x, lattice.join(&a, &b)) || leq(x, a) || leq(x, b));
            assert_eq!(set(poset.join_primes()), those(&|x| Some(x) != bottom && is_prime(x)));
        }
        Err(NotALattice::NoJoin(a, b)) => {
            assert!(poset.try_join(&a, &b).is_none() && !poset.is_distributive())
        }
        Err(NotALattice::NoMeet(a, b)) => {
            assert!(poset.try_meet(&a, &b).is_none() && !poset.is_distributive())
        }
        Err(error) => panic!("{error}"),
    }

    let subsets = || PowerSet::of(all()).elements().collect::<Vec<_>>().into_iter();
    let is_comparable_with = |x, chain: &BTreeSet<u8>| chain.iter().all(|&y| leq(x, y) || leq(y, x));
    let maximal_chains =
        subsets().filter(|chain| all().all(|x| chain.contains(&x) == is_comparable_with(x, chain)));
    let lengths: BTreeSet<_> = maximal_chains.map(|chain| chain.len()).collect();
    assert_eq!((poset.height(), poset.is_graded()), (*lengths.last().unwrap(), lengths.len() == 1));
}

#[test]
fn random_posets_agree_with_the_definitions() {
    fn property(n: u8, pairs: Vec<(u8, u8)>, bounds: (bool, bool)) {
        let n = n % 8 + 1;
        let edges = dag(n, &pairs, bounds);
        let poset = FinitePoset::from_dag(0..n, edges.iter().copied()).unwrap();
        assert_eq!(poset, FinitePoset::from_relation(0..n, |&a, &b| reaches(&edges, a, b)).unwrap());
        laws::finite(&poset, poset.as_slice()).unwrap();
        let dual = FinitePoset::from_order(&Dual(&poset)).unwrap();
        assert_eq!(dual, FinitePoset::from_relation(0..n, |a, b| poset.leq(b, a)).unwrap());
        assert_eq!(poset == dual, edges.is_empty());
        agrees_with_the_definitions(&poset);
        agrees_with_the_definitions(&dual);
        assert_eq!(set(poset.maxima()), set(dual.minima()));
        assert_eq!(set(poset.coatoms()), set(dual.atoms()));
        assert_eq!(set(poset.meet_irreducibles()), set(dual.join_irreducibles()));
        assert_eq!(set(poset.meet_primes()), set(dual.join_primes()));
        assert_eq!(poset.try_top(), dual.try_bottom());
        assert_eq!((poset.is_coatomic(), poset.is_coatomistic()), (dual.is_atomic(), dual.is_atomistic()));
        for a in 0..n {
            assert_eq!(set(poset.upper_covers(&a)), set(dual.lower_covers(&a)));
            (0..n).for_each(|b| assert_eq!(poset.try_meet(&a, &b), dual.try_join(&a, &b)));
        }
    }
    check(16, 250, property as fn(_, _, _));
}

#[test]
fn a_chain_cover_and_an_antichain_of_one_size_prove_the_width() {
    fn property(n: u8, pairs: Vec<(u8, u8)>) {
        let n = n % 150 + 1;
        let poset = FinitePoset::from_dag(0..n, dag(n, &pairs, (false, false))).unwrap();
        let cover = poset.chain_cover();
        let mut covered = cover.chains.concat();
        covered.sort();
        assert!(covered.into_iter().copied().eq(0..n));
        assert!(cover.chains.iter().all(|chain| chain.is_sorted_by(|a, b| poset.leq(a, b))));
        assert_eq!(set(cover.antichain.iter().copied()).len(), cover.chains.len());
        assert!(cover.antichain.iter().all(|a| cover.antichain.iter().all(|b| a == b || !poset.leq(a, b))));
    }
    check(400, 100, property as fn(_, _));
}

#[test]
fn any_relation_is_accepted_or_refuted() {
    fn property(pairs: Vec<(u8, u8)>, is_reflexive: bool) {
        let leq =
            |a: &u8, b: &u8| is_reflexive && a == b || pairs.iter().any(|(x, y)| (x % 4, y % 4) == (*a, *b));
        match FinitePoset::from_relation(0..4, leq) {
            Ok(_) => laws::poset(&from_fn(leq), &[0, 1, 2, 3]).unwrap(),
            Err(BuildError::NotAnOrder(violation)) => {
                assert!(match (violation.law(), violation.witnesses()) {
                    (Law::Reflexivity, [a]) => !leq(a, a),
                    (Law::Antisymmetry, [a, b]) => a != b && leq(a, b) && leq(b, a),
                    (Law::Transitivity, [a, b, c]) => leq(a, b) && leq(b, c) && !leq(a, c),
                    _ => false,
                })
            }
            Err(error) => panic!("{error}"),
        }
    }
    check(10, 2000, property as fn(_, _));
}

#[test]
fn any_graph_is_accepted_or_shown_a_cycle() {
    fn property(pairs: Vec<(u8, u8)>) {
        let edges: Vec<_> = pairs.iter().map(|(a, b)| (a % 11, b % 13)).collect();
        match FinitePoset::from_edges(edges.iter().copied()) {
            Ok(poset) => assert!(edges.iter().all(|(a, b)| poset.leq(a, b) && !poset.leq(b, a))),
            Err(BuildError::Cycle(cycle)) => {
                assert!(!cycle.is_empty() && set(&cycle).len() == cycle.len());
                assert!((0..cycle.len()).all(|i| edges.contains(&(cycle[i], cycle[(i + 1) % cycle.len()]))));
            }
            Err(error) => panic!("{error}"),
        }
    }
    check(20, 1000, property as fn(_));
}

#[test]
fn bad_input_is_named() {
    let message = |result: Result<FinitePoset<u32>, BuildError<u32>>| result.unwrap_err().to_string();
    assert_eq!(message(FinitePoset::from_edges([(1, 1)])), "the edges form a cycle: 1 → 1");
    assert_eq!(message(FinitePoset::from_dag([1, 2, 1], [])), "1 is listed twice");
    assert_eq!(message(FinitePoset::from_dag([1], [(1, 2)])), "an edge names 2, which is not an element");
    assert_eq!(
        message(FinitePoset::from_order(&natural())),
        format!("a finite poset can have at most {MAX_ELEMENTS} elements")
    );
    assert_eq!(FinitePoset::from_edges((0..).map(|x| (x, x + 1))), Err(BuildError::TooLarge));
    assert!(!m3().leq(&'?', &'1') && m3().rank(&'?').is_none() && m3().lower_covers(&'?').next().is_none());
}

#[test]
fn the_empty_poset() {
    let empty = FinitePoset::<u8>::from_edges([]).unwrap();
    assert!(empty.is_empty() && !empty.is_lattice() && !empty.is_atomic() && !empty.is_atomistic());
    assert_eq!((empty.height(), empty.width()), (0, 0));
    assert_eq!(FiniteLattice::try_from(empty), Err(NotALattice::Empty));
}

#[test]
fn a_missing_bound_names_its_elements() {
    assert_eq!(NotALattice::NoJoin('a', 'b').to_string(), "not a lattice: 'a' and 'b' have no join");
    assert_eq!(NotALattice::NoMeet(1, 2).to_string(), "not a lattice: 1 and 2 have no meet");
}

#[test]
fn known_posets() {
    assert!(m3().is_atomistic() && m3().is_graded() && m3().join_primes().next().is_none());
    assert!(!n5().is_atomistic() && !n5().is_graded() && n5().join_primes().eq(&['a', 'c']));
    // Sperner's theorem: the middle level is a largest antichain.
    let cube = FinitePoset::from_order(&Submasks::of(0x1ff_u16)).unwrap();
    assert_eq!((cube.width(), cube.height(), cube.covers().count()), (126, 10, 9 * 256));
    assert!(cube.is_distributive() && cube.is_coatomistic());
    let chain = FinitePoset::from_edges((0..3000).rev().map(|x| (x, x + 1))).unwrap();
    assert_eq!((chain.width(), chain.height()), (1, 3001));
}

#[test]
fn dot_escapes_labels() {
    let poset = FinitePoset::from_edges([("a\"\\", "&\n\0")]).unwrap();
    let dot = poset.dot(|label| label).to_string();
    let body = "  0 [label=\"a\\\"\\\\\"];\n  1 [label=\"&amp;\\n\u{fffd}\"];\n  0 -> 1;\n}\n";
    assert!(dot.starts_with("digraph {\n") && dot.ends_with(body));
}

#[test]
fn an_order_that_lists_edges_is_tabulated_without_comparing() {
    struct Path(&'static [(u8, u8)]);
    impl Poset for Path {
        type Element = u8;
        fn leq(&self, _: &u8, _: &u8) -> bool {
            unreachable!("the edges say it all")
        }
    }
    impl Finite for Path {
        fn elements(&self) -> impl Iterator<Item = u8> {
            0..3
        }
        fn edges(&self) -> Option<impl Iterator<Item = (u8, u8)>> {
            Some(self.0.iter().copied())
        }
    }
    let dual = FinitePoset::from_order(&Box::new(Dual(&Path(&[(0, 1), (1, 2)])))).unwrap();
    assert_eq!((dual.as_slice(), dual.height()), (&[2, 1, 0][..], 3));
    assert!(matches!(FinitePoset::from_order(&Path(&[(0, 1), (1, 0)])), Err(BuildError::Cycle(_))));
}

#[test]
fn owned_names_are_looked_up_by_borrowed_ones() {
    let poset = FinitePoset::from_edges([("egg".to_string(), "hen".to_string())]).unwrap();
    assert_eq!((poset.index_of("egg"), poset.rank("hen"), poset.rank("fox")), (Some(0), Some(1), None));
    assert!(poset.upper_covers("egg").eq(["hen"]) && poset.lower_covers("hen").eq(["egg"]));
    assert!((&poset).into_iter().eq(["egg", "hen"]));
}

/// Many covers of one element take the path that finds all joins at once.
#[test]
fn wide_posets_are_lattices_just_when_all_joins_exist() {
    fn property(lines: Vec<(u8, u8, u8)>, width: u8) {
        let (points, bottom, top) = (0..u16::from(width % 30) + 3, 1000, 1001);
        let mut edges: Vec<_> = points.clone().flat_map(|point| [(bottom, point), (point, top)]).collect();
        for (line, (a, b, c)) in (100..).zip(lines) {
            edges.extend([a, b, c].map(|point| (u16::from(point) % points.end, line)));
            edges.push((line, top));
        }
        let poset = FinitePoset::from_edges(edges).unwrap();
        let has_joins = poset.iter().all(|a| poset.iter().all(|b| poset.try_join(a, b).is_some()));
        assert_eq!(poset.is_lattice(), has_joins);
        if let Err(NotALattice::NoJoin(a, b)) = FiniteLattice::try_from(poset.clone()) {
            assert_eq!(poset.try_join(&a, &b), None);
        }
    }
    check(9, 300, property as fn(_, _));
}
