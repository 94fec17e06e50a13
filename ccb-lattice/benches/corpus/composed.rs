//! The ten best of a union of words with a range filter, with a count and on two fields, each beside Tantivy's BM25.
//!
//! A document's body is its line, its title is the start of that, and its year is one of a hundred.

use std::error::Error;

use ccb_lattice::query::{Plan, Term};
use ccb_lattice::relevance::Ranking;
use ccb_lattice::tantivy_0_27::{IntervalField, MultiField, SearchBox};
use tantivy::collector::{Count, FilterCollector, TopDocs};
use tantivy::query::{BooleanQuery, BoostQuery, Query, QueryParser, TermQuery};
use tantivy::schema::{FAST, Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::{DocAddress, Index, Score, Searcher, TantivyDocument, doc};

use crate::Case;
use crate::relevance::{BEST, Timed, best_times};

const TITLE_WORDS: usize = 6;
const TITLE_BOOST: Score = 2.0;
const YEARS: u64 = 100;

/// A row has the query, the case, Tantivy's best time in milliseconds, that of a search box and its ratio to
/// Tantivy's, that ratio over the one for one field alone, and the time and the ratio of the naive composition.
///
/// Of Tantivy's two ways in each case, the faster counts. The naive composition is an `IntervalQuery` inside a `BooleanQuery`,
/// under a pair of collectors, or in a `MultiField`. No time includes parsing.
pub(crate) fn run(corpus: &str, cases: &[Case<'_>]) -> Result<(), Box<dyn Error>> {
    let (index, [title, body]) = index_of(corpus)?;
    let searcher = index.reader()?.searcher();
    let fields =
        [(IntervalField::new(&index, title)?, TITLE_BOOST), (IntervalField::new(&index, body)?, 1.0)];
    let (in_body, in_both) = (SearchBox::new([fields[1].clone()])?, SearchBox::new(fields.clone())?);
    let best = || TopDocs::with_limit(BEST).order_by_score();
    let top = |query: &dyn Query| Ok(searcher.search(query, &best())?.len());
    // It scores every match, which for many frequent words is faster than Tantivy's own skipping.
    let together = |query: &dyn Query| Ok(searcher.search(query, &(best(), Count))?.1);
    for case in cases {
        let (union, ours) = (union_of(case, &[(body, 1.0)])?, in_body.parse(case.text)?);
        let naive = fields[1].0.query(&case.query)?.with_ranking(Ranking::Relevance);
        let mut alone = None;
        let mut report = |name: &str, query: &dyn Query, searches: [Timed<'_>; 4]| {
            if searcher.search(query, &best())? != unpruned(&searcher, query)? {
                return Err(format!("skipping changes the best of {} ({name})", case.text).into());
            }
            let [one_way, other_way, ours, naive] = best_times(searches)?;
            let theirs = one_way.min(other_way);
            let (ratio, naive_ratio) = (ours / theirs, naive / theirs);
            let growth = ratio / *alone.get_or_insert(ratio);
            println!(
                "{}\t{name}\t{theirs:.4}\t{ours:.4}\t{ratio:.2}\t{growth:.2}\t{naive:.4}\t{naive_ratio:.2}",
                case.text
            );
            Ok::<(), Box<dyn Error>>(())
        };
        report(
            "one field",
            &ours,
            [&mut || top(&union), &mut || together(&union), &mut || top(&ours), &mut || top(&naive)],
        )?;

        for years in [50, 2] {
            let clause = format!("year:<{years}");
            let range = QueryParser::for_index(&index, Vec::new()).parse_query(&clause)?;
            let within =
                |query: &dyn Query| BooleanQuery::intersection(vec![query.box_clone(), range.box_clone()]);
            let (theirs, naive) = (within(&union), within(&naive));
            let filtering = FilterCollector::new("year".to_owned(), move |year: u64| year < years, best());
            let ours = in_body.parse(&format!("({}) AND {clause}", case.text))?;
            let searches: [Timed<'_>; 4] = [
                &mut || top(&theirs),
                &mut || Ok(searcher.search(&union, &filtering)?.len()),
                &mut || top(&ours),
                &mut || top(&naive),
            ];
            report(&format!("range of {years}%"), &ours, searches)?;
        }

        let apart = |query: &dyn Query| top(query).and_then(|_| Ok(searcher.search(query, &Count)?));
        if apart(&ours)? != together(&union)? {
            return Err(format!("the counts of {} differ", case.text).into());
        }
        let searches: [Timed<'_>; 4] =
            [&mut || together(&union), &mut || apart(&union), &mut || apart(&ours), &mut || together(&naive)];
        report("with a count", &ours, searches)?;

        let (union, ours) =
            (union_of(case, &[(title, TITLE_BOOST), (body, 1.0)])?, in_both.parse(case.text)?);
        let naive = MultiField::new(fields.clone())?.query(&case.query)?.with_ranking(Ranking::Relevance);
        report(
            "two fields",
            &ours,
            [&mut || top(&union), &mut || together(&union), &mut || top(&ours), &mut || top(&naive)],
        )?;
    }
    Ok(())
}

/// A second collector makes Tantivy score every match.
fn unpruned(searcher: &Searcher, query: &dyn Query) -> tantivy::Result<Vec<(Score, DocAddress)>> {
    Ok(searcher.search(query, &(TopDocs::with_limit(BEST).order_by_score(), Count))?.0)
}

/// One flat union of term queries, which is what Tantivy's block-max WAND takes.
fn union_of(case: &Case<'_>, fields: &[(Field, Score)]) -> Result<BooleanQuery, Box<dyn Error>> {
    let mut clauses: Vec<Box<dyn Query>> = Vec::new();
    for term in Plan::new(&case.query)?.terms() {
        let Term::Word(word) = term else {
            return Err(format!("{} is not a union of words", case.text).into());
        };
        for &(field, boost) in fields {
            let query =
                TermQuery::new(tantivy::Term::from_field_text(field, word), IndexRecordOption::WithFreqs);
            clauses.push(Box::new(BoostQuery::new(Box::new(query), boost)));
        }
    }
    Ok(BooleanQuery::union(clauses))
}

fn index_of(corpus: &str) -> tantivy::Result<(Index, [Field; 2])> {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("whitespace")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let (mut schema, options) = (Schema::builder(), TextOptions::default().set_indexing_options(indexing));
    let [title, body] = ["title", "body"].map(|name| schema.add_text_field(name, options.clone()));
    let year = schema.add_u64_field("year", FAST);
    let index = Index::create_in_ram(schema.build());
    let mut writer = index.writer_with_num_threads::<TantivyDocument>(1, 1_000_000_000)?;
    for (number, line) in (0..).zip(corpus.lines()) {
        let start = Vec::from_iter(line.split_ascii_whitespace().take(TITLE_WORDS)).join(" ");
        // A step that shares no factor with the number of years scatters them evenly.
        writer.add_document(doc!(title => start, body => line, year => number * 37 % YEARS))?;
    }
    writer.commit()?;
    Ok((index, [title, body]))
}
