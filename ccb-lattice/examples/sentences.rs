//! From raw text to a search inside sentences, on a Tantivy index.
//!
//!     cargo run -p ccb-lattice --features with-tantivy-0_27 --example sentences -- 'contained_in(ship cargo, @sentence)'

use std::{env, error::Error};

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::tantivy_0_27::{IntervalField, SentenceMarker};
use tantivy::collector::{Count, TopDocs};
use tantivy::query::QueryParser;
use tantivy::schema::{IndexRecordOption, STORED, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{LowerCaser, SimpleTokenizer, Stemmer, TextAnalyzer, TokenizerManager};
use tantivy::{Index, doc};

const TEXTS: [&str; 3] = [
    "The ship arrived at noon. Its cargo was lost.",
    "Storms came early! Two ships lost their cargo off the cape.",
    "Mr. Hale sold the cargo to Dr. Orr, who had no ship.",
];

fn main() -> Result<(), Box<dyn Error>> {
    let query = env::args().nth(1).unwrap_or_else(|| "contained_in(ship cargo, @sentence)".to_owned());

    let indexing = TextFieldIndexing::default()
        .set_tokenizer("prose")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TextOptions::default().set_indexing_options(indexing) | STORED);
    let index = Index::create_in_ram(schema.build());
    let words =
        || TextAnalyzer::builder(SimpleTokenizer::default()).filter(LowerCaser).filter(Stemmer::default());
    index.tokenizers().register("prose", words().filter(SentenceMarker).build());

    let mut writer = index.writer(15_000_000)?;
    for text in TEXTS {
        writer.add_document(doc!(body => text))?;
    }
    writer.commit()?;
    let searcher = index.reader()?.searcher();

    let field = IntervalField::new(&index, body)?.with_region("sentence", SentenceMarker::region());
    let query = field.parse(&query).map_err(|error| error.to_string())?;
    for (score, hit) in searcher.search(&query, &TopDocs::with_limit(10).order_by_score())? {
        for snippet in query.snippets(&searcher, hit, 3, SnippetOptions::default())? {
            println!("{score:.3} {}", snippet.to_html());
        }
    }

    // Tantivy's own parser would ask for the marker too, so it gets the analyzer without it.
    let analyzers = TokenizerManager::default();
    analyzers.register("prose", words().build());
    let plain = QueryParser::new(index.schema(), vec![body], analyzers).parse_query("+ship +cargo")?;
    println!("{} documents have both ship and cargo somewhere", searcher.search(&plain, &Count)?);
    Ok(())
}
