//! The Tantivy query, and what it tells about a hit.

use std::fmt;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Weight};
use tantivy::{DocAddress, DocId, Document, Searcher, SegmentReader, TantivyDocument, Term};

use super::layout::Layout;
use super::program::Program;
use super::segment::{Matcher, Purpose};
use super::weight::{IntervalWeight, SharedScoring};
use super::{Error, Snippets};
use crate::dense::{Dense, DenseRef};
use crate::rank::{InverseWidth, Scoring, SnippetOptions};

/// A Tantivy query that matches the documents with a witness. [`IntervalField`](super::IntervalField) makes it.
///
/// Its score comes from a document's witnesses alone, so scores from different segments and indexes compare
/// exactly. A match that needs no text, such as that of `NOT a`, scores 0. It is cheap to clone.
#[derive(Clone)]
pub struct IntervalQuery {
    program: Arc<Program>,
    scoring: Arc<dyn SharedScoring>,
}

impl IntervalQuery {
    pub(super) fn new(program: Program) -> Self {
        Self { program: Arc::new(program), scoring: Arc::new(InverseWidth) }
    }

    /// Scores with `scoring` in place of [`InverseWidth`].
    #[must_use]
    pub fn with_scoring(self, scoring: impl Scoring + Send + Sync + 'static) -> Self {
        Self { scoring: Arc::new(scoring), ..self }
    }

    /// The witnesses in the document at `address`: bottom if it does not match, or is deleted.
    ///
    /// Each call looks the query's terms up anew. For many hits, use [`for_each_match`](Self::for_each_match).
    ///
    /// # Errors
    /// If `searcher` has no such document, or as a search would fail.
    pub fn witnesses(&self, searcher: &Searcher, address: DocAddress) -> Result<Dense<u32>, Error> {
        Ok(self.matcher_for(searcher, address)?.witnesses(address.doc_id)?.to_dense())
    }

    /// Calls `visit` with each matching document of `segment` that is not deleted, in order, and its witnesses.
    ///
    /// # Errors
    /// As a search would fail.
    pub fn for_each_match(
        &self,
        segment: &SegmentReader,
        visit: impl FnMut(DocId, DenseRef<'_, u32>),
    ) -> Result<(), Error> {
        Matcher::open(&self.program, segment, Purpose::Witnesses)?.for_each(visit)
    }

    /// Snippets of the stored text at `address`, for up to `count` of its shortest witnesses that do not overlap.
    ///
    /// Only the words that made a witness are highlighted. Takes time linear in the text, which is analyzed again.
    ///
    /// # Errors
    /// If the field is not stored or its text does not give the indexed words, and as for
    /// [`witnesses`](Self::witnesses).
    pub fn snippets(
        &self,
        searcher: &Searcher,
        address: DocAddress,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Snippets, Error> {
        if !self.program.field.is_stored() {
            return Err(Error::NotStored(self.program.field.name()));
        }
        segment_of(searcher, address)?;
        self.snippets_in(&searcher.doc::<TantivyDocument>(address)?, searcher, address, count, options)
    }

    /// Like [`snippets`](Self::snippets), with the text of `document`, which is what was indexed at `address`.
    ///
    /// Use it for text that is kept outside the index, or that is pre-tokenized.
    ///
    /// # Errors
    /// If the text does not give the indexed words, and as for [`witnesses`](Self::witnesses).
    pub fn snippets_in(
        &self,
        document: &impl Document,
        searcher: &Searcher,
        address: DocAddress,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Snippets, Error> {
        let field = &self.program.field;
        let mut matcher = self.matcher_for(searcher, address)?;
        let trace = matcher.trace(address.doc_id)?;
        let layout = Layout::new(document, &field.location, &mut field.analyzer.clone());
        let snippets = Snippets::new(&self.program, layout, trace.as_ref(), count, options);
        snippets.ok_or_else(|| Error::TextMismatch(field.name()))
    }

    fn matcher_for(&self, searcher: &Searcher, address: DocAddress) -> Result<Matcher, Error> {
        Matcher::open(&self.program, segment_of(searcher, address)?, Purpose::Hit(address.doc_id))
    }
}

fn segment_of(searcher: &Searcher, address: DocAddress) -> Result<&SegmentReader, Error> {
    let segment = searcher.segment_readers().get(address.segment_ord as usize);
    segment.filter(|segment| address.doc_id < segment.max_doc()).ok_or(Error::UnknownDocument(address))
}

impl tantivy::query::Query for IntervalQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        self.program.field.check_schema(scoring.schema())?;
        Ok(Box::new(IntervalWeight {
            program: Arc::clone(&self.program),
            scoring: Arc::clone(&self.scoring),
            scores_wanted: scoring.is_scoring_enabled(),
        }))
    }

    /// The terms that are not negated. Patterns give those of the last commit of the [`IntervalField`]'s index.
    ///
    /// [`IntervalField`]: super::IntervalField
    fn query_terms<'a>(&'a self, visit: &mut dyn FnMut(&'a Term, bool)) {
        self.program.query_terms(|term| visit(term, true));
    }
}

impl fmt::Debug for IntervalQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "IntervalQuery({}: {})", self.program.field.name(), self.program.query)
    }
}
