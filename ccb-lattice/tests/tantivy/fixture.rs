//! An index in a temporary folder, whose documents are known by their numbers.

use std::collections::BTreeMap;

use ccb_lattice::Dense;
use ccb_lattice::tantivy_0_27::{IntervalField, IntervalQuery};
use tantivy::collector::{DocSetCollector, TopDocs};
use tantivy::indexer::NoMergePolicy;
use tantivy::query::Query;
use tantivy::schema::{FAST, Field, INDEXED, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{LowerCaser, SimpleTokenizer, TextAnalyzer};
use tantivy::{DocAddress, Index, IndexWriter, Searcher, TantivyDocument, Term};
use tempfile::TempDir;

pub(crate) struct Fixture {
    pub(crate) index: Index,
    pub(crate) searcher: Searcher,
    pub(crate) body: Field,
    pub(crate) field: IntervalField,
    _folder: TempDir,
}

pub(crate) struct Setup {
    pub(crate) analyzer: TextAnalyzer,
    pub(crate) stored: bool,
    pub(crate) segment_size: usize,
    pub(crate) is_deleted: fn(u64) -> bool,
    pub(crate) first_number: u64,
}

impl Default for Setup {
    fn default() -> Self {
        let analyzer = TextAnalyzer::builder(SimpleTokenizer::default()).filter(LowerCaser).build();
        Self { analyzer, stored: true, segment_size: usize::MAX, is_deleted: |_| false, first_number: 0 }
    }
}

impl Setup {
    /// `|` separates the values of a document.
    pub(crate) fn index(self, texts: &[impl AsRef<str>]) -> Fixture {
        self.index_with(texts.len(), |number, body, document| {
            texts[number].as_ref().split('|').for_each(|value| document.add_text(body, value));
        })
    }

    pub(crate) fn index_with(
        self,
        count: usize,
        fill: impl Fn(usize, Field, &mut TantivyDocument),
    ) -> Fixture {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer("chosen")
            .set_index_option(IndexRecordOption::WithFreqsAndPositions);
        let options = TextOptions::default().set_indexing_options(indexing);
        let mut schema = Schema::builder();
        let body = schema.add_text_field("body", if self.stored { options.set_stored() } else { options });
        let (id, length) = (schema.add_u64_field("id", FAST | INDEXED), schema.add_u64_field("length", FAST));
        let folder = TempDir::new().unwrap();
        let index = Index::create_in_dir(&folder, schema.build()).unwrap();
        index.tokenizers().register("chosen", self.analyzer);
        let field = IntervalField::new(&index, body).unwrap();

        let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
        writer.set_merge_policy(Box::new(NoMergePolicy));
        let numbers = (self.first_number..).take(count);
        for (at, number) in numbers.clone().enumerate() {
            let mut document = TantivyDocument::new();
            fill(at, body, &mut document);
            document.add_u64(id, number);
            document.add_u64(length, field.length_of(&document).into());
            writer.add_document(document).unwrap();
            if (at + 1) % self.segment_size == 0 {
                writer.commit().unwrap();
            }
        }
        for number in numbers.filter(|&number| (self.is_deleted)(number)) {
            writer.delete_term(Term::from_field_u64(id, number));
        }
        writer.commit().unwrap();
        Fixture { searcher: index.reader().unwrap().searcher(), index, body, field, _folder: folder }
    }
}

impl Fixture {
    pub(crate) fn of(texts: &[&str]) -> Self {
        Setup::default().index(texts)
    }

    pub(crate) fn parse(&self, query: &str) -> IntervalQuery {
        self.field.parse(query).unwrap()
    }

    pub(crate) fn term(&self, text: &str) -> Term {
        Term::from_field_text(self.body, text)
    }

    /// Puts the number of each document in place of its address.
    fn numbered<T, U>(&self, hits: impl IntoIterator<Item = (T, DocAddress)>) -> U
    where
        U: FromIterator<(u64, T)>,
    {
        let segments = self.searcher.segment_readers().iter();
        let ids: Vec<_> = segments.map(|segment| segment.fast_fields().u64("id").unwrap()).collect();
        hits.into_iter()
            .map(|(item, at)| (ids[at.segment_ord as usize].first(at.doc_id).unwrap(), item))
            .collect()
    }

    pub(crate) fn addresses(&self, query: &dyn Query) -> BTreeMap<u64, DocAddress> {
        self.numbered(self.searcher.search(query, &DocSetCollector).unwrap().into_iter().map(|at| (at, at)))
    }

    /// The matching documents, found without scores.
    pub(crate) fn documents(&self, query: &dyn Query) -> Vec<u64> {
        self.addresses(query).into_keys().collect()
    }

    pub(crate) fn scores(&self, query: &dyn Query) -> BTreeMap<u64, f32> {
        let all = TopDocs::with_limit(self.searcher.num_docs() as usize).order_by_score();
        self.numbered(self.searcher.search(query, &all).unwrap())
    }

    pub(crate) fn witnesses(&self, query: &IntervalQuery) -> BTreeMap<u64, Dense<u32>> {
        let mut hits = Vec::new();
        for (ordinal, segment) in (0..).zip(self.searcher.segment_readers()) {
            let keep = |id, found: ccb_lattice::DenseRef<'_, u32>| {
                hits.push((found.to_dense(), DocAddress::new(ordinal, id)));
            };
            query.for_each_match(segment, keep).unwrap();
        }
        self.numbered(hits)
    }

    /// Each matching document with its witnesses, as in `0:{[1..2]} 3:{[0]}`.
    pub(crate) fn search(&self, query: &str) -> String {
        let hits = self.witnesses(&self.parse(query));
        assert_eq!(self.documents(&self.parse(query)), hits.keys().copied().collect::<Vec<_>>(), "{query}");
        hits.iter().map(|(number, witnesses)| format!("{number}:{witnesses}")).collect::<Vec<_>>().join(" ")
    }
}
