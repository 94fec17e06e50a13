//! A field of an index, and how queries on it are made.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use tantivy::schema::{Field, FieldEntry, FieldType, Schema, TextFieldIndexing};
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{Document, Index, Score};

use super::analysis::Grams;
use super::layout::LaidOutValues;
use super::location::Location;
use super::program::Program;
use super::segment::{BufferPool, OpenFiles};
use super::{Error, IntervalQuery, Length, PostingsCache, Region, Stacked};
use crate::retrieval::query::Query;

/// A text field with positions or a path of a JSON field, and the maker of its [`IntervalQuery`]s.
///
/// Set it up once, like a `QueryParser`. Its queries serve any index with the same schema.
#[derive(Clone)]
pub struct IntervalField {
    pub(super) id: Field,
    pub(super) location: Location,
    pub(super) schema: Schema,
    /// Only `query_terms` reads it, since Tantivy gives that no searcher.
    pub(super) index: Index,
    pub(super) analyzer: TextAnalyzer,
    pub(super) grams: Option<Grams>,
    pub(super) query_analyzer: Option<(TextAnalyzer, Stacked)>,
    pub(super) normalizer: Option<TextAnalyzer>,
    pub(super) regions: BTreeMap<String, Region>,
    pub(super) has_markup: bool,
    pub(super) length: Length,
    pub(super) memory_limit: Option<usize>,
    pub(super) cache: Option<Arc<PostingsCache>>,
    pub(super) shared: Arc<Shared>,
}

/// What all the searches of a field reuse.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) files: OpenFiles,
    pub(super) buffers: BufferPool,
}

impl IntervalField {
    /// Prepares to query `field`, with no regions, [`Length::Stored`], and no memory limit.
    ///
    /// # Errors
    /// Unless it is a text field with positions whose tokenizer is registered in `index`.
    pub fn new(index: &Index, field: Field) -> Result<Self, Error> {
        let schema = index.schema();
        let entry = entry(&schema, field)?;
        let FieldType::Str(options) = entry.field_type() else {
            return Err(Error::NotText(entry.name().to_owned()));
        };
        Self::at(index, field, Location::text(field), options.get_indexing_options())
    }

    /// Like [`new`](Self::new), for the strings at `path` of a JSON field. The strings of arrays on the way are its
    /// values, in order.
    ///
    /// The path is written as for Tantivy's `QueryParser`: `a.b` is the key `b` inside `a`, and `a\.b` is one key.
    /// Numbers, dates and booleans have no positions, and are not searched.
    ///
    /// # Errors
    /// Unless it is a JSON field with positions whose tokenizer is registered in `index`.
    pub fn at_path(index: &Index, field: Field, path: &str) -> Result<Self, Error> {
        let schema = index.schema();
        let entry = entry(&schema, field)?;
        let FieldType::JsonObject(options) = entry.field_type() else {
            return Err(Error::NotJson(entry.name().to_owned()));
        };
        let location = Location::json(field, path, options.is_expand_dots_enabled());
        Self::at(index, field, location, options.get_text_indexing_options())
    }

    fn at(
        index: &Index,
        id: Field,
        location: Location,
        indexing: Option<&TextFieldIndexing>,
    ) -> Result<Self, Error> {
        let schema = index.schema();
        let name = || schema.get_field_name(id).to_owned();
        let indexing = indexing.filter(|indexing| indexing.index_option().has_positions());
        let tokenizer = indexing.ok_or_else(|| Error::NoPositions(name()))?.tokenizer();
        let analyzer = index.tokenizers().get(tokenizer);
        let analyzer = analyzer
            .ok_or_else(|| Error::UnknownTokenizer { field: name(), tokenizer: tokenizer.to_owned() })?;
        Ok(Self {
            id,
            location,
            schema,
            index: index.clone(),
            grams: Grams::of(&analyzer),
            analyzer,
            query_analyzer: None,
            normalizer: None,
            regions: BTreeMap::new(),
            has_markup: false,
            length: Length::default(),
            memory_limit: None,
            cache: None,
            shared: Arc::default(),
        })
    }

    /// Analyzes the words of queries with `analyzer`, in place of the one that indexed the documents.
    ///
    /// Use it for synonyms, or to look whole words up in a field of edge n-grams. `stacked` says what its tokens at
    /// one position mean. Snippets and lengths still come from the index's analyzer.
    #[must_use]
    pub fn with_query_analyzer(self, analyzer: impl Into<TextAnalyzer>, stacked: Stacked) -> Self {
        Self { query_analyzer: Some((analyzer.into(), stacked)), ..self }
    }

    /// Spells prefixes, wildcards, fuzzy words and the ends of ranges with `normalizer`, which must make one token.
    ///
    /// That is a `RawTokenizer` with the field's filters that change characters, and none that stem, split or
    /// remove. By default each character is spelled as the field's analyzer spells it, which is right for all of
    /// Tantivy's own filters. Give one if a filter of yours changes several characters together.
    ///
    /// ```
    /// # use ccb_lattice::tantivy_0_27::IntervalField;
    /// use tantivy::tokenizer::{LowerCaser, RawTokenizer, TextAnalyzer};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = schema.add_text_field("body", tantivy::schema::TEXT);
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    ///
    /// let normalizer = TextAnalyzer::builder(RawTokenizer::default()).filter(LowerCaser).build();
    /// let field = IntervalField::new(&index, body)?.with_normalizer(normalizer);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_normalizer(self, normalizer: impl Into<TextAnalyzer>) -> Self {
        Self { normalizer: Some(normalizer.into()), ..self }
    }

    /// Makes `@name` stand for `region`. Give the name without its `@`.
    #[must_use]
    pub fn with_region(mut self, name: &str, region: Region) -> Self {
        self.regions.insert(name.to_owned(), region);
        self
    }

    /// Says where the length of a document comes from.
    #[must_use]
    pub fn with_length(self, length: Length) -> Self {
        Self { length, ..self }
    }

    /// Fails a search when one document's intermediate results take more than `bytes`, as
    /// [`Evaluator::with_memory_limit`](crate::query::Evaluator::with_memory_limit) does.
    ///
    /// Inside another query, each segment is then searched to its end before the first hit is given.
    #[deprecated(note = "use `IntervalQuery::with_limits`, which does not delay the first hit")]
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Takes frequent words from `cache`, which must have been made for this field to have any effect.
    #[must_use]
    pub fn with_cache(self, cache: Arc<PostingsCache>) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Parses the query language, and then does as [`query`](Self::query).
    ///
    /// # Errors
    /// If the syntax is wrong, and as for `query`.
    pub fn parse(&self, source: &str) -> Result<IntervalQuery, Error> {
        self.query(&Query::parse(source)?)
    }

    /// Analyzes and plans `query` for this field. It reads nothing of the index.
    ///
    /// # Errors
    /// If the query has text without a word, a bad regex, a region that is not bound, or an operand for which the
    /// field lacks the data, such as a prefix among n-grams.
    pub fn query(&self, query: &Query) -> Result<IntervalQuery, Error> {
        Program::new(self, query).map(IntervalQuery::new)
    }

    /// The number of positions that this field takes in `document`: what to index for [`Length::FastField`].
    ///
    /// It analyzes the text, in linear time.
    pub fn length_of(&self, document: &impl Document) -> u32 {
        LaidOutValues::new(document, &self.location, &mut self.analyzer.clone()).length
    }

    pub(super) fn name(&self) -> String {
        let name = self.schema.get_field_name(self.id);
        self.location.path().map_or_else(|| name.to_owned(), |path| format!("{name}.{path}"))
    }

    pub(super) fn check_boost(&self, boost: Score) -> Result<(), Error> {
        if (0.0..Score::INFINITY).contains(&boost) {
            Ok(())
        } else {
            Err(Error::InvalidBoost { field: self.name(), boost })
        }
    }

    pub(super) fn is_stored(&self) -> bool {
        self.schema.get_field_entry(self.id).is_stored()
    }

    /// Fails unless `schema` has this field under the same number, with the same options.
    pub(super) fn check_schema(&self, schema: &Schema) -> Result<(), Error> {
        let is_known = (self.id.field_id() as usize) < schema.num_fields();
        if is_known && schema.get_field_entry(self.id) == self.schema.get_field_entry(self.id) {
            Ok(())
        } else {
            Err(Error::OtherSchema(self.name()))
        }
    }
}

fn entry(schema: &Schema, field: Field) -> Result<&FieldEntry, Error> {
    let found = schema.fields().find(|&(id, _)| id == field);
    found.map(|(_, entry)| entry).ok_or(Error::UnknownField(field.field_id()))
}

impl fmt::Debug for IntervalField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntervalField")
            .field("name", &self.name())
            .field("regions", &self.regions)
            .field("length", &self.length)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
