use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU64, Ordering};

use ccb_lattice::Dense;
use ccb_lattice::finite::{FiniteError, WidthOptions};
use order_core::FinitePoset;

use crate::{lattice, rank, small_lattices};

/// From n = 0: a chain, and then the figures of Boldi and Vigna.
const WIDTHS: [u64; 13] = [1, 1, 2, 3, 7, 17, 44, 118, 338, 1003, 3039, 9466, 30009];

#[test]
fn widths_are_the_published_ones() {
    for (lattice, want) in (0..).map(lattice).zip(WIDTHS) {
        let width = lattice.width().unwrap();
        assert_eq!((width.get(), width.is_sperner()), (want, true));
        assert_eq!(lattice.level_sizes().unwrap()[width.largest_level_rank() as usize], want.into());
    }
}

#[test]
fn widths_agree_with_a_matching_of_all_comparable_pairs() {
    for lattice in (0..=6).map(lattice) {
        let poset = FinitePoset::from_order(&lattice).unwrap();
        assert_eq!(lattice.width().unwrap().get(), poset.width() as u64);
        assert_eq!(lattice.height(), poset.height() as u64);
    }
}

#[test]
fn progress_counts_every_link_with_any_options() {
    for (threads, memory) in [(1, u64::MAX), (usize::MAX, u64::MAX), (4, 0)] {
        let (mut options, links) = (WidthOptions::default(), AtomicU64::new(0));
        (options.threads, options.memory) = (NonZeroUsize::new(threads).unwrap(), memory);
        let width = lattice(11).width_with(options, |new| _ = links.fetch_add(new, Ordering::Relaxed));
        assert_eq!((width.unwrap().get(), links.into_inner()), (9466, 208_013 - 9466 - 1));
    }
}

#[test]
fn the_cover_is_a_partition_into_saturated_chains() {
    for (lattice, want) in (0..=9).map(lattice).zip(WIDTHS) {
        let chains: Vec<_> = lattice.chain_cover().unwrap().collect();
        assert_eq!(lattice.check_chain_cover(&chains), Ok(want));
        assert_eq!(lattice.cardinality(), Ok(chains.iter().map(|chain| chain.len() as u128).sum()));
        let climbs =
            |chain: &Vec<Dense<u32>>| rank(lattice, chain.last().unwrap()) - rank(lattice, &chain[0]);
        assert!(chains.iter().all(|chain| climbs(chain) + 1 == chain.len()));
    }
}

#[test]
fn the_cover_follows_the_domain() {
    for lattice in small_lattices() {
        let want = WIDTHS[lattice.domain().cardinality().unwrap() as usize];
        assert_eq!(lattice.check_chain_cover(lattice.chain_cover().unwrap()), Ok(want));
    }
}

#[test]
fn the_checker_names_what_is_wrong_with_a_cover() {
    let lattice = lattice(4);
    let check = |spoil: fn(&mut Vec<Vec<Dense<u32>>>)| {
        let mut chains: Vec<_> = lattice.chain_cover().unwrap().collect();
        chains.sort_by_key(|chain| std::cmp::Reverse(chain.len()));
        spoil(&mut chains);
        lattice.check_chain_cover(chains)
    };
    assert_eq!(check(|chains| _ = chains[0].pop()), Err(FiniteError::Uncovered { elements: 1 }));
    assert_eq!(check(|chains| chains.clear()), Err(FiniteError::Uncovered { elements: 43 }));
    assert_eq!(check(|chains| chains[1].swap(0, 1)), Err(FiniteError::NotAChain { index: 1 }));
    assert_eq!(check(|chains| chains[0][1] = chains[0][0].clone()), Err(FiniteError::NotAChain { index: 0 }));
    let incomparable = check(|chains| chains.push(vec![Dense::minimized([0]), Dense::minimized([1])]));
    assert_eq!(incomparable, Err(FiniteError::NotAChain { index: 7 }));
    assert_eq!(check(|chains| chains.push(vec![Dense::minimized([4])])), Err(FiniteError::OutsideDomain));
    assert_eq!(check(|chains| chains.push(vec![Dense::bottom(), Dense::top()])), Ok(8));
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let too_many = |positions, limit| Some(FiniteError::TooManyPositions { positions, limit });
    assert_eq!(lattice(22).width().err(), too_many(22, 21));
    assert_eq!(lattice(15).chain_cover().err(), too_many(15, 14));
    assert_eq!(lattice(15).check_chain_cover([[Dense::top()]]).err(), too_many(15, 14));
}
