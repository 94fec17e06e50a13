//! The engine on an index whose positions are decoded. Looking the words up is timed too.

use std::convert::Infallible;
use std::error::Error;
use std::time::Duration;

use ccb_lattice::Backend;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::Limits;
use ccb_lattice::search::{Search, Source};

use crate::Case;
use crate::timing::{Tally, WitnessTally, report};

/// How the matches are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    ByWitness,
    /// The same under limits, which it never reaches.
    Limited,
    ByDocument,
    Count,
}

pub(crate) fn in_memory(corpus: &str) -> Result<MemoryIndex, Box<dyn Error>> {
    let mut index = MemoryIndex::new();
    for line in corpus.lines() {
        index.add(line.split_ascii_whitespace())?;
    }
    Ok(index)
}

pub(crate) fn run(
    index: &impl Source<Error = Infallible>,
    cases: &[Case<'_>],
    backend: Backend,
    reading: Reading,
) -> Result<(), Box<dyn Error>> {
    for case in cases {
        let mut search = Search::for_query(index, &case.query)?.with_backend(backend);
        if reading == Reading::Limited {
            let limits = Limits::default()
                .with_timeout(Duration::from_secs(3600))
                .with_cancellation(Default::default());
            search = search.with_limits(limits);
        }
        report(case.text, || {
            // It forgets the words that it looked up, and keeps only its buffers.
            search.set_source(index);
            match reading {
                Reading::ByWitness | Reading::Limited => {
                    let mut tally = WitnessTally::default();
                    search.matches()?.for_each_witness(|document, witness| tally.add(document, witness))?;
                    Ok(tally.total())
                }
                Reading::ByDocument => {
                    let (mut tally, mut matches) = (Tally::default(), search.matches()?);
                    while let Some(found) = matches.next_match()? {
                        std::hint::black_box(found.document);
                        tally.add(found.witnesses);
                    }
                    Ok(tally)
                }
                Reading::Count => {
                    search.count().map(|count| Tally { documents: count.into(), ..Tally::default() })
                }
            }
        })?;
    }
    Ok(())
}
