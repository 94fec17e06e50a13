//! The engine on an index whose positions are decoded. Looking the words up is timed too.

use std::convert::Infallible;
use std::error::Error;
use std::time::{Duration, Instant};

use ccb_lattice::Backend;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Limits, RunError};
use ccb_lattice::search::{Search, SearchError, Source};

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

/// A row has the query, and the most milliseconds by which it passed one of several deadlines.
pub(crate) fn run_deadlines(
    index: &impl Source<Error = Infallible>,
    cases: &[Case<'_>],
) -> Result<(), Box<dyn Error>> {
    for case in cases {
        let mut lateness = Vec::new();
        for milliseconds in [1, 5, 20, 50, 100, 200, 400, 800] {
            let search = Search::for_query(index, &case.query)?;
            let deadline = Instant::now() + Duration::from_millis(milliseconds);
            let mut search = search.with_limits(Limits::default().with_deadline(deadline));
            match search.top(10) {
                Err(SearchError::Run(RunError::Deadline)) | Ok(_) => lateness.push(deadline.elapsed()),
                Err(error) => return Err(error.into()),
            }
        }
        println!("{}\t{:.1}", case.text, lateness.iter().max().map_or(0.0, |late| late.as_secs_f64() * 1e3));
    }
    Ok(())
}
