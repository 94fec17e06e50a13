//! Decides whether a nondeterministic automaton accepts every word, without determinizing it.
//!
//! A set of states is *doomed* if some word leads from it to no accepting state. A subset of a
//! doomed set is doomed, so the maximal ones describe them all, and they are a least fixed point.

use antichain::Antichains;
use order_core::{JoinSemilattice, Submasks};

/// One bit for each state.
type States = u64;

struct Automaton {
    initial: States,
    accepting: States,
    /// For each of two letters, the successors of each state.
    successors: [Vec<States>; 2],
}

impl Automaton {
    /// The states from which `letter` leads only into `target`.
    fn forced_into(&self, letter: usize, target: States) -> States {
        let states = self.successors[letter].iter().enumerate();
        states.filter(|&(_, next)| next & !target == 0).map(|(state, _)| 1 << state).sum()
    }

    fn is_universal(&self) -> bool {
        let all = (1 << self.successors[0].len()) - 1;
        let lattice = Antichains::new(Submasks::of(all));
        let mut doomed = lattice.singleton(all & !self.accepting);
        loop {
            let step = |letter| lattice.map(&doomed, |&target| self.forced_into(letter, target));
            let earlier = lattice.join(&step(0), &step(1));
            if !lattice.join_assign(&mut doomed, &earlier) {
                return !lattice.dominates(&doomed, &self.initial);
            }
        }
    }
}

/// Words of fewer than n letters, and those whose n-th letter from the end is one of `guessed`.
/// Its subset automaton has about 2ⁿ states.
fn nth_from_the_end(n: usize, guessed: &[usize]) -> Automaton {
    let successors = [0, 1].map(|letter| {
        let start = 1 | States::from(guessed.contains(&letter)) << 1;
        // States 1 to n count the letters since the guess, and the next n those of a short word.
        let counters = (1..=2 * n).map(|state| if state % n == 0 { 0 } else { 2 << state });
        [start].into_iter().chain(counters).collect()
    });
    Automaton { initial: 1 | 2 << n, accepting: ((2 << n) - 1) << n, successors }
}

fn main() {
    for guessed in [&[0][..], &[0, 1]] {
        let universal = nth_from_the_end(30, guessed).is_universal();
        println!("short, or 30th letter from the end in {guessed:?}: universal = {universal}");
    }
}
