//! A query of plain words in one document after another, without the cost of making a batch of each.

use tantivy::fastfield::AliveBitSet;
use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::IndexRecordOption::WithFreqsAndPositions;
use tantivy::{DocId, DocSet, SegmentReader};

use crate::algebra::dense::Dense;
use crate::retrieval::eval::Evaluator;
use crate::retrieval::plan::TermId;
use crate::retrieval::score::{Evidence, Examiner};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::{Binding, Program};

pub(super) struct PlainWords {
    /// By term, as are the positions.
    postings: Vec<SegmentPostings>,
    positions: Vec<Dense<u32>>,
    alive: Option<AliveBitSet>,
    evaluator: Evaluator,
}

impl PlainWords {
    /// `None` if the query has a pattern or a region, or needs the length of documents.
    pub(super) fn open(program: &Program, segment: &SegmentReader) -> Result<Option<Self>, Error> {
        program.field.check_schema(segment.schema())?;
        let (index, mut postings) = (segment.inverted_index(program.field.id)?, Vec::new());
        for binding in &program.bindings {
            let Binding::Terms(terms) = binding else { return Ok(None) };
            let [term] = &terms[..] else { return Ok(None) };
            postings.push(
                index.read_postings(term, WithFreqsAndPositions)?.unwrap_or_else(SegmentPostings::empty),
            );
        }
        Ok((!program.needs_length).then(|| Self {
            positions: vec![Dense::bottom(); postings.len()],
            postings,
            alive: segment.alive_bitset().cloned(),
            evaluator: Evaluator::new().with_memory_limit(program.field.memory_limit.unwrap_or(usize::MAX)),
        }))
    }

    /// Moves to `document`, which the segment has, and tells how often the terms that are there are.
    #[inline]
    pub(super) fn seek(&mut self, document: DocId) -> impl Iterator<Item = (TermId, u32)> {
        for postings in self.postings.iter_mut().filter(|postings| postings.doc() < document) {
            postings.seek(document);
        }
        let present =
            self.postings.iter().enumerate().filter(move |(_, postings)| postings.doc() == document);
        present.map(|(term, postings)| (TermId(term), postings.term_freq()))
    }

    /// The evidence in `document`, to which it has been moved, if that matches.
    pub(super) fn examine<'e>(
        &mut self,
        document: DocId,
        examiner: &'e mut Examiner,
    ) -> Result<Option<&'e Evidence>, Error> {
        if self.alive.as_ref().is_some_and(|alive| alive.is_deleted(document)) {
            return Ok(None);
        }
        for (postings, Dense { lefts, .. }) in self.postings.iter_mut().zip(&mut self.positions) {
            lefts.clear();
            if postings.doc() == document {
                postings.positions(lefts);
            }
            // An analyzer may give one term the same position twice, or positions out of order.
            if !lefts.is_sorted_by(|one, next| one < next) {
                lefts.sort_unstable();
                lefts.dedup();
            }
        }
        Ok(examiner.examine(&mut self.evaluator, u32::MAX, |term| [self.positions[term.index()].view()])?)
    }
}
