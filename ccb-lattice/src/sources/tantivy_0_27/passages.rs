//! The best passages of all segments.

use tantivy::{DocAddress, Searcher, TantivyDocument};

use super::layout::LaidOutValues;
use super::query::segment_of;
use super::segment::Needs;
use super::{Error, IntervalQuery};
use crate::retrieval::passage::{Passage, PassageSelection};
use crate::retrieval::search::passages::{self, StretchCounts};
use crate::retrieval::search::ranking::Ranker;
use crate::retrieval::snippet::Snippet;

impl IntervalQuery {
    /// The best [passages](crate::guide::passages) of all matching documents, best first, with at most `budget` words
    /// together. They keep to sentences if the field has the region `@sentence`.
    ///
    /// It reads all positions of the query's terms twice, and no stored text. Without sentences, a document is taken
    /// to end where its field norm says, or at its last match if that is later. So a passage may miss context in the last
    /// tenth of a long document, and where tokens share positions, its positions may reach past the last word.
    /// Passages have their own model, so the query's scoring does not matter.
    ///
    /// # Errors
    /// If the index cannot be read, or the search passes one of its limits.
    pub fn passages(&self, searcher: &Searcher, budget: usize) -> Result<Vec<Passage<DocAddress>>, Error> {
        let open = |segment| self.open(segment, Needs { norms: true, ..Needs::default() });
        let mut counts = StretchCounts::new(&self.program.plan);
        for segment in searcher.segment_readers() {
            open(segment)?.count_stretches(&mut counts)?;
        }
        let scorer = counts.scorer(&self.program.plan)?;
        let sentences = match self.program.field.parse("@sentence") {
            Err(Error::UnknownRegion(_)) => None,
            query => Some(query?.with_limits(self.watch.limits.clone())),
        };
        let mut selection = PassageSelection::new(budget);
        for (ordinal, segment) in (0..).zip(searcher.segment_readers()) {
            let mut sentences =
                sentences.as_ref().map(|query| query.open(segment, Needs::default())).transpose()?;
            let sentences_of = |document| {
                let trace = sentences.as_mut().map(|search| search.trace(document)).transpose()?.flatten();
                Ok::<_, Error>(trace.map_or_else(Vec::new, |trace| trace.witnesses().intervals().collect()))
            };
            let mut search = open(segment)?;
            let Ranker { plan, buffers, .. } = search.ranker(&scorer, 1.0);
            passages::select(
                plan,
                buffers,
                &mut selection,
                |document| DocAddress::new(ordinal, document),
                sentences_of,
            )?;
        }
        Ok(selection.finish().map(|(passage, ())| passage).collect())
    }

    /// A passage in the stored text of its document, with byte offsets and highlights. Several values are joined with
    /// line feeds. It analyzes that text, in linear time. For a field that is not stored, use [`Passage::snippet`].
    ///
    /// # Errors
    /// If the field is not stored, the searcher lacks the document, or its text is not what was indexed.
    pub fn passage_text(&self, searcher: &Searcher, passage: &Passage<DocAddress>) -> Result<Snippet, Error> {
        let field = &self.program.field;
        if !field.is_stored() {
            return Err(Error::NotStored(field.name()));
        }
        segment_of(searcher, passage.document)?;
        let document: TantivyDocument = searcher.doc(passage.document)?;
        let layout = LaidOutValues::new(&document, &field.location, &mut field.analyzer.clone());
        passage.snippet(&layout.text, &layout.words).map_err(|_| Error::TextMismatch(field.name()))
    }
}
