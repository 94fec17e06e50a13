//! The same on a Tantivy index. Looking terms up and decoding them are timed too.

use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ccb_lattice::tantivy_0_27::{IntervalField, Length, PostingsCache};
use tantivy::collector::{Count, TopDocs};
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{PhraseQuery, Query};
use tantivy::schema::{FAST, Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::{Index, Searcher, TantivyDocument, Term, Warmer, doc};

use crate::Case;
use crate::timing::{WitnessTally, report};

const MAPPED_SEGMENTS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    /// One segment.
    Memory,
    /// The same with the text stored.
    MemoryWithText,
    /// Several segments, in the files of a temporary folder.
    Mapped,
}

pub(crate) struct Collection {
    pub(crate) searcher: Searcher,
    pub(crate) text: Field,
    pub(crate) intervals: IntervalField,
}

impl Collection {
    pub(crate) fn new(corpus: &str, storage: Storage) -> Result<Self, Box<dyn Error>> {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer("whitespace")
            .set_index_option(IndexRecordOption::WithFreqsAndPositions);
        let (mut schema, options) =
            (Schema::builder(), TextOptions::default().set_indexing_options(indexing));
        let text = schema.add_text_field(
            "text",
            if storage == Storage::MemoryWithText { options.set_stored() } else { options },
        );
        let length = schema.add_u64_field("length", FAST);
        let (index, segments) = match storage {
            Storage::Mapped => (Index::create_from_tempdir(schema.build())?, MAPPED_SEGMENTS),
            _ => (Index::create_in_ram(schema.build()), 1),
        };
        let mut writer = index.writer_with_num_threads::<TantivyDocument>(1, 1_000_000_000)?;
        writer.set_merge_policy(Box::new(NoMergePolicy));
        let lines = Vec::from_iter(corpus.lines());
        for segment in lines.chunks(lines.len().div_ceil(segments).max(1)) {
            for &line in segment {
                writer.add_document(
                    doc!(text => line, length => line.split_ascii_whitespace().count() as u64),
                )?;
            }
            writer.commit()?;
        }
        let intervals = IntervalField::new(&index, text)?.with_length(Length::FastField("length".into()));
        Ok(Self { searcher: index.reader()?.searcher(), text, intervals })
    }

    /// With a cache that may be as large as the index, filled before any query is seen.
    pub(crate) fn cached(self) -> Result<Self, Box<dyn Error>> {
        let index_bytes = self.searcher.space_usage()?.total().get_bytes() as usize;
        let cache = Arc::new(PostingsCache::new(&self.intervals, index_bytes)?);
        let start = Instant::now();
        cache.warm(&self.searcher)?;
        eprintln!(
            "the index has {index_bytes} bytes, and the cache {}, filled in {:.2?}",
            cache.bytes(),
            start.elapsed()
        );
        Ok(Self { intervals: self.intervals.with_cache(cache), ..self })
    }
}

pub(crate) fn run(
    Collection { searcher, intervals, .. }: &Collection,
    cases: &[Case<'_>],
) -> Result<(), Box<dyn Error>> {
    for case in cases {
        let query = intervals.query(&case.query)?;
        report(case.text, || {
            let mut tally = WitnessTally::default();
            let outcome = searcher.segment_readers().iter().try_for_each(|segment| {
                tally.start_segment();
                query.for_each_witness(segment, |document, witness| tally.add(document, witness))
            });
            outcome.map(|()| tally.total())
        })?;
    }
    Ok(())
}

/// Times quoted phrases beside Tantivy's `PhraseQuery`, for a count and for the ten best documents.
///
/// A row has the phrase, the collector, what it found, the two best times in milliseconds, and ours over Tantivy's.
pub(crate) fn run_phrases(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    type Collect<'a> = &'a dyn Fn(&dyn Query) -> tantivy::Result<usize>;
    const LEAST_TIME: Duration = Duration::from_millis(400);

    let Collection { searcher, text, intervals } = Collection::new(corpus, Storage::Memory)?;
    let count = |query: &dyn Query| searcher.search(query, &Count);
    let best =
        |query: &dyn Query| Ok(searcher.search(query, &TopDocs::with_limit(10).order_by_score())?.len());
    for case in cases {
        let words =
            case.text.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or_default();
        let terms: Vec<Term> =
            words.split_ascii_whitespace().map(|word| Term::from_field_text(text, word)).collect();
        if terms.len() < 2 {
            return Err(format!("{} is not two or more words in quotes", case.text).into());
        }
        let queries: [&dyn Query; 2] = [&intervals.query(&case.query)?, &PhraseQuery::new(terms)];
        for (name, collect) in [("count", &count as Collect<'_>), ("top 10", &best)] {
            let found = collect(queries[1])?;
            let (started, mut times) = (Instant::now(), [f64::INFINITY; 2]);
            // In turns, so that both meet the same load.
            while started.elapsed() < LEAST_TIME {
                for (query, time) in queries.iter().zip(&mut times) {
                    let start = Instant::now();
                    if collect(*query)? != found {
                        return Err(format!("the two queries disagree on {}", case.text).into());
                    }
                    *time = time.min(start.elapsed().as_secs_f64() * 1e3);
                }
            }
            let [ours, theirs] = times;
            println!("{}\t{name}\t{found}\t{ours:.4}\t{theirs:.4}\t{:.2}", case.text, ours / theirs);
        }
    }
    Ok(())
}
