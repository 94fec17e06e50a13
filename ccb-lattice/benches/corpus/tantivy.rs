//! The same on a Tantivy index in memory, of one segment. Looking terms up and decoding them are timed too.

use std::error::Error;
use std::time::{Duration, Instant};

use ccb_lattice::tantivy_0_27::{IntervalField, Length};
use tantivy::collector::{Count, TopDocs};
use tantivy::query::{PhraseQuery, Query};
use tantivy::schema::{FAST, Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::{Index, Searcher, TantivyDocument, Term, doc};

use crate::Case;
use crate::timing::{Tally, report};

pub(crate) struct Collection {
    pub(crate) searcher: Searcher,
    pub(crate) text: Field,
    pub(crate) intervals: IntervalField,
}

impl Collection {
    pub(crate) fn new(corpus: &str) -> Result<Self, Box<dyn Error>> {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer("whitespace")
            .set_index_option(IndexRecordOption::WithFreqsAndPositions);
        let mut schema = Schema::builder();
        let text = schema.add_text_field("text", TextOptions::default().set_indexing_options(indexing));
        let length = schema.add_u64_field("length", FAST);
        let index = Index::create_in_ram(schema.build());
        let mut writer = index.writer_with_num_threads::<TantivyDocument>(1, 1_000_000_000)?;
        for line in corpus.lines() {
            writer
                .add_document(doc!(text => line, length => line.split_ascii_whitespace().count() as u64))?;
        }
        writer.commit()?;
        let intervals = IntervalField::new(&index, text)?.with_length(Length::FastField("length".into()));
        Ok(Self { searcher: index.reader()?.searcher(), text, intervals })
    }
}

pub(crate) fn run(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let Collection { searcher, intervals, .. } = Collection::new(corpus)?;
    for case in cases {
        let query = intervals.query(&case.query)?;
        report(case.text, || {
            let mut tally = Tally::default();
            let mut segments = searcher.segment_readers().iter();
            segments
                .try_for_each(|segment| query.for_each_match(segment, |_, witnesses| tally.add(witnesses)))
                .map(|()| tally)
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

    let Collection { searcher, text, intervals } = Collection::new(corpus)?;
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
