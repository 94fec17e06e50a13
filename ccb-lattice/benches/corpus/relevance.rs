//! The ten most relevant documents for a union of words, beside Tantivy's own BM25 with its block-max WAND.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use ccb_lattice::query::Term;
use ccb_lattice::relevance::{Ranking, SnippetOptions};
use ccb_lattice::search::{Hit, Search};
use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery, PhraseQuery, Query, TermQuery};
use tantivy::schema::IndexRecordOption;

use crate::Case;
use crate::decoded::in_memory;
use crate::tantivy::{Collection, Storage};

/// How far apart Tantivy's own proximity lets two neighbouring words of the query be.
const SLOP: u32 = 8;

pub(crate) const BEST: usize = 10;
const LEAST_TIME: Duration = Duration::from_millis(300);

/// Finds the best, from looking up the statistics on, and says how many there are.
pub(crate) type Timed<'a> = &'a mut dyn FnMut() -> Result<usize, Box<dyn Error>>;

/// A row has the query, Tantivy's best time in milliseconds, and then ours with its ratio to that: in memory, and on
/// Tantivy's index. Standard error gets the same for Tantivy's own way to reward proximity: the union, and a sloppy
/// phrase of each two neighbouring words.
pub(crate) fn run(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let Collection { searcher, text, intervals } = Collection::new(corpus, Storage::Memory)?;
    let index = in_memory(corpus)?;
    for case in cases {
        let mut search = Search::for_query(&index, &case.query)?;
        let words = search.plan().terms().iter().map(|term| match term {
            Term::Word(word) => Ok(tantivy::Term::from_field_text(text, word)),
            _ => Err(format!("{} is not a union of words", case.text)),
        });
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let (union, sloppy) =
            (BooleanQuery::new_multiterms_query(words.clone()), with_sloppy_phrases(&words));
        let mut in_memory = |count| -> Result<Vec<Hit>, Box<dyn Error>> {
            search.set_source(&index);
            Ok(search.top(count)?)
        };
        if !in_memory(usize::MAX)?.iter().take(BEST).eq(&in_memory(BEST)?) {
            return Err(format!("skipping changes the best of {}", case.text).into());
        }
        let ranked = intervals.query(&case.query)?.with_ranking(Ranking::Relevance);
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
        let column = |time: f64| format!("{time:.4}\t{:.2}", time / theirs);
        println!("{}\t{theirs:.4}\t{}", case.text, ours.map(column).join("\t"));
        let [with_phrases] = best_times([&mut || Ok(searcher.search(&sloppy, &best)?.len())])?;
        eprintln!("with sloppy phrases\t{}", column(with_phrases));
    }
    Ok(())
}

fn with_sloppy_phrases(words: &[tantivy::Term]) -> BooleanQuery {
    let terms =
        words.iter().map(|word| Box::new(TermQuery::new(word.clone(), IndexRecordOption::WithFreqs)) as _);
    let phrases = words.windows(2).map(|pair| {
        let mut phrase = PhraseQuery::new(pair.to_vec());
        phrase.set_slop(SLOP);
        Box::new(phrase) as Box<dyn Query>
    });
    BooleanQuery::union(terms.chain(phrases).collect())
}

/// A row has the query, the best time in milliseconds for the ten best from its text on, that for their snippets
/// afterwards, and the second over the first.
pub(crate) fn run_snippets(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let Collection { searcher, intervals, .. } = Collection::new(corpus, Storage::MemoryWithText)?;
    for case in cases {
        let search = || -> Result<_, Box<dyn Error>> {
            let query = intervals.query(&case.query)?.with_ranking(Ranking::Relevance);
            Ok((searcher.search(&query, &TopDocs::with_limit(BEST).order_by_score())?, query))
        };
        let (hits, query) = search()?;
        let snippets_of = |&(_, hit)| Ok(query.snippets(&searcher, hit, 3, SnippetOptions::default())?.len());
        let [searching, showing] =
            best_times([&mut || Ok(search()?.0.len()), &mut || hits.iter().map(snippets_of).sum()])?;
        println!("{}\t{searching:.4}\t{showing:.4}\t{:.2}", case.text, showing / searching);
    }
    Ok(())
}

/// They run in turns, so that all meet the same load.
pub(crate) fn best_times<const N: usize>(mut searches: [Timed<'_>; N]) -> Result<[f64; N], Box<dyn Error>> {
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
