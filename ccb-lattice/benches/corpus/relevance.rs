//! The ten most relevant documents for a union of words, beside Tantivy's own BM25 with its block-max WAND.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Plan, Term};
use ccb_lattice::relevance::Bm25;
use ccb_lattice::search::{Engine, Hit};
use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery};

use crate::Case;
use crate::tantivy::Collection;

const BEST: usize = 10;
const LEAST_TIME: Duration = Duration::from_millis(300);

/// Finds the best, from looking up the statistics on, and says how many there are.
type Search<'a> = &'a mut dyn FnMut() -> Result<usize, Box<dyn Error>>;

/// A row has the query, Tantivy's best time in milliseconds, and then ours with its ratio to that: in memory, and on
/// Tantivy's index.
pub(crate) fn run(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let Collection { searcher, text, intervals } = Collection::new(corpus)?;
    let (mut index, mut engine) = (MemoryIndex::new(), Engine::new());
    for line in corpus.lines() {
        index.add(line.split_ascii_whitespace())?;
    }
    for case in cases {
        let plan = Plan::new(&case.query)?;
        let words = plan.terms().iter().map(|term| match term {
            Term::Word(word) => Ok(tantivy::Term::from_field_text(text, word)),
            _ => Err(format!("{} is not a union of words", case.text)),
        });
        let union = BooleanQuery::new_multiterms_query(words.collect::<Result<_, _>>()?);
        let mut in_memory = |count| -> Result<Vec<Hit>, Box<dyn Error>> {
            let scorer = Bm25::default().scorer(&plan, &engine.statistics(&index, &plan)?)?;
            Ok(engine.most_relevant(&index, &plan, &scorer, count)?)
        };
        if !in_memory(usize::MAX)?.iter().take(BEST).eq(&in_memory(BEST)?) {
            return Err(format!("skipping changes the best of {}", case.text).into());
        }
        let ranked = intervals.query(&case.query)?.with_bm25(Bm25::default());
        let best = TopDocs::with_limit(BEST).order_by_score();
        // A boost hides a query's pruning from the collector.
        let unpruned = BoostQuery::new(Box::new(ranked.clone()), 1.0);
        if searcher.search(&ranked, &best)? != searcher.search(&unpruned, &best)? {
            return Err(format!("skipping changes the best of {} in Tantivy", case.text).into());
        }
        let [theirs, ours @ ..] = best_times([
            &mut || Ok(searcher.search(&union, &best)?.len()),
            &mut || Ok(in_memory(BEST)?.len()),
            &mut || Ok(searcher.search(&ranked, &best)?.len()),
        ])?;
        let columns = ours.map(|time| format!("{time:.4}\t{:.2}", time / theirs));
        println!("{}\t{theirs:.4}\t{}", case.text, columns.join("\t"));
    }
    Ok(())
}

/// They run in turns, so that all meet the same load.
fn best_times<const N: usize>(mut searches: [Search<'_>; N]) -> Result<[f64; N], Box<dyn Error>> {
    let (started, mut times) = (Instant::now(), [f64::INFINITY; N]);
    while started.elapsed() < LEAST_TIME {
        for (search, time) in searches.iter_mut().zip(&mut times) {
            let start = Instant::now();
            black_box(search()?);
            *time = time.min(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    Ok(times)
}
