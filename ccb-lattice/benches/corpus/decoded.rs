//! The engine on an index in memory. Looking the words up is timed too.

use std::convert::Infallible;
use std::error::Error;

use ccb_lattice::Backend;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Evaluator, Plan};
use ccb_lattice::search::{Engine, Matches, SearchError};

use crate::Case;
use crate::timing::{Tally, report};

/// How the matches are read.
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    ByWitness,
    ByDocument,
}

pub(crate) fn run(
    corpus: &str,
    cases: &[Case<'_>],
    backend: Backend,
    reading: Reading,
) -> Result<(), Box<dyn Error>> {
    let mut index = MemoryIndex::new();
    for line in corpus.lines() {
        index.add(line.split_ascii_whitespace())?;
    }
    for case in cases {
        let plan = Plan::new(&case.query)?;
        let mut engine = Engine::from(Evaluator::new().with_backend(backend));
        match reading {
            Reading::ByWitness => report(case.text, || by_witness(engine.search(&index, &plan)?))?,
            Reading::ByDocument => report(case.text, || by_document(engine.search(&index, &plan)?))?,
        }
    }
    Ok(())
}

fn by_witness(matches: Matches<'_, MemoryIndex>) -> Result<Tally, SearchError<Infallible>> {
    let (mut tally, mut previous, mut lefts) = (Tally::default(), u32::MAX, 0);
    matches.for_each_witness(|document, witness| {
        tally.documents += u64::from(document != std::mem::replace(&mut previous, document));
        tally.witnesses += 1;
        if let Some(witness) = witness {
            lefts += u64::from(witness.left());
            tally.checksum += u64::from(witness.right());
        }
    })?;
    Ok(Tally { checksum: tally.checksum + 3 * lefts, ..tally })
}

fn by_document(mut matches: Matches<'_, MemoryIndex>) -> Result<Tally, SearchError<Infallible>> {
    let mut tally = Tally::default();
    while let Some(found) = matches.next_match()? {
        std::hint::black_box(found.document);
        tally.add(found.witnesses);
    }
    Ok(tally)
}
