//! Decides whether a nondeterministic automaton accepts every word, without determinizing it.
//!
//! A set of states is *doomed* if some word leads from it to no accepting state. A subset of a
//! doomed set is doomed, so an archive of the maximal ones describes them all.

use antichain::Archive;
use order_core::{BitSet, BitSets, Heyting};

struct Automaton {
    initial: BitSet,
    accepting: BitSet,
    /// For each of two letters, the successors of each state.
    successors: [Vec<BitSet>; 2],
}

impl Automaton {
    /// The states from which `letter` leads only into `target`.
    fn forced_into(&self, letter: usize, target: &BitSet) -> BitSet {
        let states = self.successors[letter].iter().enumerate();
        states.filter(|(_, next)| next.is_subset(target)).map(|(state, _)| state).collect()
    }

    fn is_universal(&self) -> bool {
        let sets = BitSets::below(self.successors[0].len());
        let mut doomed = Archive::new(sets);
        let mut pending = vec![sets.negation(&self.accepting)];
        while let Some(set) = pending.pop() {
            if self.initial.is_subset(&set) {
                return false;
            }
            // What leads into a set that is dominated leads into the larger one too.
            if doomed.insert(set.clone()) {
                pending.extend([0, 1].map(|letter| self.forced_into(letter, &set)));
            }
        }
        true
    }
}

/// Words of fewer than n letters, and those whose n-th letter from the end is one of `guessed`.
/// Its subset automaton has about 2ⁿ states.
fn nth_from_the_end(n: usize, guessed: &[usize]) -> Automaton {
    let successors = [0, 1].map(|letter| {
        let start = if guessed.contains(&letter) { [0, 1].into() } else { [0].into() };
        // States 1 to n count the letters since the guess, and the next n those of a short word.
        let counters = (1..=2 * n).map(|state| if state % n == 0 { [].into() } else { [state + 1].into() });
        [start].into_iter().chain(counters).collect()
    });
    Automaton { initial: [0, n + 1].into(), accepting: (n..=2 * n).collect(), successors }
}

fn main() {
    for guessed in [&[0][..], &[0, 1]] {
        let universal = nth_from_the_end(100, guessed).is_universal();
        println!("short, or 100th letter from the end in {guessed:?}: universal = {universal}");
    }
}
