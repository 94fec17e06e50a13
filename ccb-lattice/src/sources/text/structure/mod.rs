//! Documents that come from markup, and so bring regions of their own.

mod intervals;
mod units;

use std::ops::Range;
use std::sync::Arc;

pub(super) use units::{line_ranges, paragraphs, sentences};

use crate::retrieval::plan::{Plan, TermId};
use crate::sources::markup::StructuredText;

/// How deep the regions of one name may nest in markup that a [`Searcher`](super::Searcher) reads.
///
/// An operator may have to combine each level of one operand with each of another. Only the names in the query count.
pub const MAX_REGION_NESTING: usize = 512;

/// Some markup in UTF-8, and the text that a reader made of it.
#[derive(Debug)]
pub(super) struct Rendering {
    pub(super) source: Vec<u8>,
    pub(super) text: StructuredText,
}

/// One of the documents in a [`Rendering`].
#[derive(Clone, Debug)]
pub(super) struct MarkupDocument {
    pub(super) rendering: Arc<Rendering>,
    /// Where it lies in the text.
    pub(super) bytes: Range<usize>,
    /// Where it starts in the source.
    pub(super) source_start: usize,
    /// The byte of the source from which the map to the file's encoding counts.
    pub(super) map_origin: usize,
    /// The terms whose regions come from the markup, and not from the rules of plain text.
    pub(super) supplied: Vec<TermId>,
    /// The plan that those terms belong to.
    pub(super) plan: Arc<Plan>,
    /// The regions of those terms, by where they start.
    pub(super) regions: Vec<TermRegion>,
}

/// A region in the bytes of one document.
#[derive(Clone, Debug)]
pub(super) struct TermRegion {
    pub(super) term: TermId,
    pub(super) bytes: Range<u32>,
}

impl MarkupDocument {
    /// Keeps the regions that `plan` names too, as its terms.
    pub(super) fn adapt_to(&mut self, plan: &Arc<Plan>) {
        if Arc::ptr_eq(&self.plan, plan) {
            return;
        }
        let old = std::mem::replace(&mut self.plan, Arc::clone(plan));
        let renumber = |term: &mut TermId| {
            let place = plan.terms().iter().position(|new| *new == old.terms()[term.index()]);
            place.map(|place| *term = TermId(place)).is_some()
        };
        self.supplied.retain_mut(renumber);
        self.regions.retain_mut(|region| renumber(&mut region.term));
    }
}
