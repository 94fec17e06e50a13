//! The search box, on an index with text, numbers, dates, keywords and JSON.

mod differential;
mod lenient;
mod ranking;
mod syntax;

use std::collections::BTreeSet;

use ccb_lattice::tantivy_0_27::{IntervalField, SearchBox};
use quickcheck::Gen;
use serde_json::{Value, json};
use tantivy::collector::DocSetCollector;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{Query, QueryParser};
use tantivy::schema::{FAST, INDEXED, STORED, STRING, Schema, TEXT};
use tantivy::tokenizer::{LowerCaser, SimpleTokenizer, StopWordFilter, TextAnalyzer};
use tantivy::{DocAddress, Index, Searcher, TantivyDocument, Term};

use crate::random::{below, pick};

const TITLE_BOOST: f32 = 2.0;

/// `the` is a stop word, and `nowhere` is in no document.
const WORDS: [&str; 9] = ["ash", "birch", "cedar", "elm", "fir", "oak", "yew", "the", "nowhere"];

struct Library {
    index: Index,
    searcher: Searcher,
    search_box: SearchBox,
}

impl Library {
    /// A segment has up to 400 documents. Those of the kind `gone` are deleted.
    fn new(documents: &[Value]) -> Self {
        let mut schema = Schema::builder();
        let [title, body, _] =
            ["title", "body", "note"].map(|name| schema.add_text_field(name, TEXT | STORED));
        let kind = schema.add_text_field("kind", STRING);
        schema.add_i64_field("year", INDEXED | FAST);
        schema.add_u64_field("pages", INDEXED);
        schema.add_date_field("added", INDEXED | FAST);
        schema.add_json_field("meta", TEXT | STORED | FAST);
        schema.add_text_field("secret", STORED);
        let index = Index::create_in_ram(schema.build());
        let analyzer = TextAnalyzer::builder(SimpleTokenizer::default()).filter(LowerCaser);
        index
            .tokenizers()
            .register("default", analyzer.filter(StopWordFilter::remove(["the".into()])).build());
        let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for segment in documents.chunks(400) {
            for document in segment {
                writer
                    .add_document(
                        TantivyDocument::parse_json(&index.schema(), &document.to_string()).unwrap(),
                    )
                    .unwrap();
            }
            writer.delete_term(Term::from_field_text(kind, "gone"));
            writer.commit().unwrap();
        }
        let field = |id| IntervalField::new(&index, id).unwrap();
        let search_box = SearchBox::new([(field(title), TITLE_BOOST), (field(body), 1.0)]).unwrap();
        Self { searcher: index.reader().unwrap().searcher(), search_box, index }
    }

    fn random(g: &mut Gen, documents: usize) -> Self {
        let text = |g: &mut Gen, most| {
            // The lesser of two draws makes the first words the most frequent.
            let words = (0..below(g, most)).map(|_| WORDS[below(g, 8).min(below(g, 8))]);
            Vec::from_iter(words).join(" ")
        };
        Self::new(&Vec::from_iter((0..documents).map(|_| {
            json!({
                "title": text(g, 4),
                "body": text(g, 9),
                "note": text(g, 3),
                "kind": if below(g, 100) == 0 { "rare" } else { pick(g, &["book", "book", "map", "map", "gone"]) },
                "year": below(g, 10),
                "pages": below(g, 10),
                "meta": { "tag": text(g, 3), "size": below(g, 3) },
            })
        })))
    }

    fn field(&self, name: &str) -> IntervalField {
        IntervalField::new(&self.index, self.index.schema().get_field(name).unwrap()).unwrap()
    }

    fn query_parser(&self) -> QueryParser {
        let fields = ["title", "body"].map(|name| self.index.schema().get_field(name).unwrap());
        QueryParser::for_index(&self.index, fields.into())
    }

    fn matches(&self, query: &dyn Query) -> BTreeSet<DocAddress> {
        self.searcher.search(query, &DocSetCollector).unwrap().into_iter().collect()
    }

    fn numbers(&self, query: &dyn Query) -> Vec<u32> {
        self.matches(query).into_iter().map(|address| address.doc_id).collect()
    }
}

fn shelf() -> Library {
    Library::new(&[
        json!({"title": "Rust", "body": "Async code in practice", "kind": "book", "year": 2020, "added": "2021-03-04T05:06:07Z"}),
        json!({"title": "Jaguar", "body": "A fast car of iron and steel", "kind": "C++ & co", "year": -5, "note": "rust"}),
        json!({"title": "The jaguar", "body": "A large, fast cat", "kind": "book", "year": 1999, "meta": {"by": {"name": "Ada King"}, "stars": 4}}),
        json!({"title": "Iron", "body": "Rust eats the iron; glass lasts", "kind": "map", "year": 2005, "meta": {"stars": 2}}),
    ])
}
