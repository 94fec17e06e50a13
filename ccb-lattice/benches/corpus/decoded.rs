//! The engine on an index in memory. Looking the words up is timed too.

use std::error::Error;

use ccb_lattice::Backend;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Evaluator, Plan};
use ccb_lattice::search::{Engine, SearchError};

use crate::Case;
use crate::timing::{Tally, report};

pub(crate) fn run(corpus: &str, cases: &[Case<'_>], backend: Backend) -> Result<(), Box<dyn Error>> {
    let mut index = MemoryIndex::new();
    for line in corpus.lines() {
        index.add(line.split_ascii_whitespace())?;
    }
    for case in cases {
        let plan = Plan::new(&case.query)?;
        let mut engine = Engine::from(Evaluator::new().with_backend(backend));
        report(case.text, || -> Result<Tally, SearchError<_>> {
            let (mut tally, mut matches) = (Tally::default(), engine.search(&index, &plan)?);
            while let Some(found) = matches.next_match()? {
                std::hint::black_box(found.document);
                tally.add(found.witnesses);
            }
            Ok(tally)
        })?;
    }
    Ok(())
}
