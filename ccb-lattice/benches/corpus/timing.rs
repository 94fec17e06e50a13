//! What a pass over the corpus found, and the best time of many passes.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ccb_lattice::{DenseRef, Interval};

const LEAST_PASSES: u32 = 5;
const LEAST_TIME: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) documents: u64,
    pub(crate) witnesses: u64,
    pub(crate) checksum: u64,
}

impl Tally {
    /// Reads every witness of one document.
    #[inline]
    pub(crate) fn add(&mut self, witnesses: DenseRef<'_, u32>) {
        let (mut lefts, mut rights) = (0, 0);
        for witness in witnesses {
            lefts += u64::from(witness.left());
            rights += u64::from(witness.right());
        }
        self.documents += u64::from(!witnesses.is_bottom());
        self.witnesses += witnesses.cardinality() as u64;
        self.checksum += 3 * lefts + rights;
    }
}

/// Makes a [`Tally`] of witnesses that come one at a time.
#[derive(Default)]
pub(crate) struct WitnessTally {
    tally: Tally,
    /// One more than the last document.
    next: u32,
    lefts: u64,
}

impl WitnessTally {
    #[inline]
    pub(crate) fn add(&mut self, document: u32, witness: Option<Interval<u32>>) {
        self.tally.documents += u64::from(document + 1 != std::mem::replace(&mut self.next, document + 1));
        self.tally.witnesses += 1;
        if let Some(witness) = witness {
            self.lefts += u64::from(witness.left());
            self.tally.checksum += u64::from(witness.right());
        }
    }

    /// Documents are numbered anew from here on.
    #[cfg(feature = "with-tantivy-0_27")]
    pub(crate) fn start_segment(&mut self) {
        self.next = 0;
    }

    pub(crate) fn total(self) -> Tally {
        Tally { checksum: self.tally.checksum + 3 * self.lefts, ..self.tally }
    }
}

/// Repeats `pass`, and prints its row.
pub(crate) fn report<E>(query: &str, mut pass: impl FnMut() -> Result<Tally, E>) -> Result<(), E> {
    let tally = pass()?;
    let best =
        best_time(|| assert_eq!(black_box(pass()).ok(), Some(tally), "two passes disagree on {query}"));
    let Tally { documents, witnesses, checksum } = tally;
    println!("{query}\t{documents}\t{witnesses}\t{checksum}\t{best:.6}");
    Ok(())
}

/// The best of many runs of `work`, in milliseconds.
pub(crate) fn best_time(mut work: impl FnMut()) -> f64 {
    let (started, mut best, mut passes) = (Instant::now(), Duration::MAX, 0);
    while passes < LEAST_PASSES || started.elapsed() < LEAST_TIME {
        let start = Instant::now();
        work();
        best = best.min(start.elapsed());
        passes += 1;
    }
    best.as_secs_f64() * 1e3
}
