//! Universality of automata beside plain words, and pairs of a state and a set beside an archive for each state.

use std::collections::VecDeque;
use std::iter;

use antichain::Archive;
use order_core::prelude::*;
use order_core::{BitSet, BitSets, Dual, discrete, floats};

use crate::common::Random;
use crate::common::table::{on_simplex, uniform};
use crate::{row, time};

/// For each of two letters, the successors of each state. State 0 is initial, and all accept.
type Automaton<S> = [Vec<S>; 2];

/// The number of sets that the forward antichain algorithm keeps, until it finds a rejected word or no new set.
fn explore(automaton: &Automaton<BitSet>) -> usize {
    let sets = BitSets::below(automaton[0].len());
    let (mut minimal, mut pending) = (Archive::new(Dual(sets)), VecDeque::from([BitSet::from([0])]));
    while let Some(set) = pending.pop_front().filter(|set| !set.is_empty()) {
        if minimal.insert(set.clone()) {
            pending.extend(automaton.iter().map(|next| sets.join_all(set.iter().map(|state| &next[state]))));
        }
    }
    minimal.len()
}

/// The same, with arrays of words in a list.
fn explore_words<const N: usize>(automaton: &Automaton<[u64; N]>) -> usize {
    let is_subset = |a: &[u64; N], b: &[u64; N]| iter::zip(a, b).all(|(a, b)| a & !b == 0);
    let (mut minimal, mut pending) = (Vec::new(), VecDeque::from([words(&BitSet::from([0]))]));
    while let Some(set) = pending.pop_front().filter(|set| *set != [0; N]) {
        if minimal.iter().any(|kept| is_subset(kept, &set)) {
            continue;
        }
        minimal.retain(|kept| !is_subset(&set, kept));
        minimal.push(set);
        for next in automaton {
            let mut image = [0; N];
            for (index, mut word) in set.into_iter().enumerate() {
                while word != 0 {
                    let successors = &next[index * 64 + word.trailing_zeros() as usize];
                    iter::zip(&mut image, successors).for_each(|(image, word)| *image |= word);
                    word &= word - 1;
                }
            }
            pending.push_back(image);
        }
    }
    minimal.len()
}

fn words<const N: usize>(set: &BitSet) -> [u64; N] {
    let mut words = [0; N];
    set.iter().for_each(|member| words[member / 64] |= 1 << (member % 64));
    words
}

/// Tabakov and Vardi's random automata, with `density` transitions for each state and letter.
fn universality<const N: usize>(states: usize, density: f64, count: usize) {
    let random = &mut Random::new();
    let mut letter = || {
        let mut successors = vec![BitSet::new(); states];
        let sources = Vec::from_iter((1..(density * states as f64) as usize).map(|_| random.below(states)));
        sources.into_iter().chain([0]).for_each(|from| _ = successors[from].insert(random.below(states)));
        successors
    };
    let automata = Vec::from_iter((0..count).map(|_| [letter(), letter()]));
    let plain =
        Vec::from_iter(automata.iter().map(|it| it.each_ref().map(|it| it.iter().map(words).collect())));
    row(
        &format!("Universality: {count} automata of {states} states, density {density}"),
        &|| time(|| automata.iter().map(explore).sum()),
        &[&|| time(|| plain.iter().map(explore_words::<N>).sum())],
    );
}

fn pairs<P: Poset<Element: Clone> + Copy>(name: &str, order: P, states: usize, elements: &[P::Element]) {
    let random = &mut Random::new();
    let pairs = Vec::from_iter(elements.iter().map(|element| (random.below(states), element.clone())));
    let together = || {
        let mut archive = Archive::new((discrete(), order));
        pairs.iter().for_each(|pair| _ = archive.insert(pair.clone()));
        archive.len()
    };
    let apart = || {
        let mut archives = Vec::from_iter((0..states).map(|_| Archive::new(order)));
        pairs.iter().for_each(|(state, element)| _ = archives[*state].insert(element.clone()));
        archives.iter().map(Archive::len).sum()
    };
    row(&format!("Pairs: 30,000 {name} in {states} states"), &|| time(together), &[&|| time(apart)]);
}

pub(crate) fn rows() {
    universality::<5>(300, 1.5, 20);
    universality::<5>(300, 2.0, 20);
    universality::<5>(300, 2.5, 20);
    universality::<5>(300, 3.0, 20);
    universality::<5>(300, 5.0, 20);
    universality::<1>(60, 2.5, 20);
    universality::<16>(1000, 4.0, 5);

    let random = &mut Random::new();
    let sets =
        Vec::from_iter((0..30_000).map(|_| BitSet::from_iter((0..100).filter(|_| random.unit() < 0.1))));
    let points = on_simplex(&uniform::<3>(random, 30_000));
    for states in [10, 1000] {
        pairs("sets", Dual(BitSets::below(100)), states, &sets);
        pairs("3-D points", [floats(); 3], states, &points);
    }
}
