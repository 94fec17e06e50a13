//! The positions of each term in the documents at hand.

use crate::algebra::dense::{Dense, DenseRef, Shape};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Batch;
use crate::retrieval::plan::TermId;
use crate::sources::text::{MAX_REGION_NESTING, SearchError};

/// The size of an interval: that of a region, and of what an operator makes of a word.
const BYTES_PER_POSITION: usize = 2 * size_of::<u32>();

/// What tracing a witness holds for each occurrence in it.
const BYTES_PER_OCCURRENCE: usize = 32;

/// A longer list gives its memory back, or each term would hold on to what its largest document needed.
const MAX_IDLE_POSITIONS: usize = 1 << 14;

#[derive(Clone, Debug)]
pub(in crate::sources::text) struct TermLists {
    lists: Vec<TermPositions>,
    /// The terms that occur, so that a short document does not pay for a long query.
    present: Vec<TermId>,
    bytes: usize,
    pub(super) limit: usize,
    /// Whether a list could not grow.
    is_starved: bool,
}

#[derive(Clone, Debug, Default)]
struct TermPositions {
    lefts: Vec<u32>,
    /// Empty but for regions.
    rights: Vec<u32>,
    /// Where regions nest, the layers around the innermost one in `lefts` and `rights`, from the inside out.
    outer: Vec<Dense<u32>>,
}

impl TermPositions {
    fn clear(&mut self) {
        for ends in [&mut self.lefts, &mut self.rights] {
            ends.clear();
            ends.shrink_to(MAX_IDLE_POSITIONS);
        }
        self.outer.clear();
    }
}

impl TermLists {
    pub(super) fn new(terms: usize) -> Self {
        Self {
            lists: vec![TermPositions::default(); terms],
            present: Vec::new(),
            bytes: 0,
            limit: usize::MAX,
            is_starved: false,
        }
    }

    pub(super) fn clear(&mut self) {
        for term in self.present.drain(..) {
            self.lists[term.index()].clear();
        }
        (self.bytes, self.is_starved) = (0, false);
    }

    /// Adds a position. If there is no memory for it, or the limit is passed, a later [`check`](Self::check) fails, so
    /// that the scan's inner loop needs no error path.
    #[inline(always)]
    pub(super) fn add(&mut self, term: TermId, position: u32) {
        self.bytes += BYTES_PER_POSITION;
        let lefts = &mut self.lists[term.index()].lefts;
        if lefts.len() < lefts.capacity() || grow(lefts, self.bytes <= self.limit, &mut self.is_starved) {
            if lefts.is_empty() {
                self.present.push(term);
            }
            lefts.push(position);
        }
    }

    pub(super) fn add_region(&mut self, term: TermId, region: Interval<u32>) {
        self.add(term, region.left());
        let TermPositions { lefts, rights, .. } = &mut self.lists[term.index()];
        if rights.len() < lefts.len()
            && (rights.len() < rights.capacity()
                || grow(rights, self.bytes <= self.limit, &mut self.is_starved))
        {
            rights.push(region.right());
        }
    }

    /// Drops what was found of these regions.
    pub(super) fn forget(&mut self, terms: &[TermId]) {
        for term in terms {
            let list = &mut self.lists[term.index()];
            if !list.lefts.is_empty() {
                self.bytes -= list.lefts.len() * BYTES_PER_POSITION;
                list.clear();
                self.present.retain(|other| other != term);
            }
        }
    }

    /// Adds regions that may nest, to the lists of one document. It is fastest if they come from left to right.
    pub(super) fn add_nested(
        &mut self,
        regions: impl Iterator<Item = (TermId, Interval<u32>)>,
    ) -> Result<(), SearchError> {
        let mut nested = Vec::new();
        for (term, region) in regions {
            let TermPositions { lefts, rights, .. } = &self.lists[term.index()];
            if lefts.last() < Some(&region.left()) && rights.last() < Some(&region.right()) {
                self.add_region(term, region);
            } else {
                self.bytes += BYTES_PER_POSITION;
                nested.push((term, region));
            }
            self.check()?;
        }
        nested.sort_by_key(|&(term, _)| term);
        for own in nested.chunk_by(|(a, _), (b, _)| a == b) {
            let term = own[0].0;
            let mut layers =
                Dense::layers(self.innermost(term).intervals().chain(own.iter().map(|&(_, region)| region)));
            if layers.len() > MAX_REGION_NESTING {
                return Err(SearchError::NestedTooDeep);
            }
            let (lefts, rights) =
                layers.remove(0).intervals().map(|region| (region.left(), region.right())).unzip();
            self.lists[term.index()] = TermPositions { lefts, rights, outer: layers };
        }
        Ok(())
    }

    pub(super) fn check(&self) -> Result<(), SearchError> {
        match self.bytes {
            bytes if bytes > self.limit => Err(SearchError::TooManyOccurrences(self.limit)),
            _ if self.is_starved => Err(SearchError::OutOfMemory),
            _ => Ok(()),
        }
    }

    /// Maps every position by `to`, which must keep their order.
    pub(super) fn relocate(&mut self, to: impl Fn(u32) -> u32) {
        for term in &self.present {
            let TermPositions { lefts, rights, .. } = &mut self.lists[term.index()];
            lefts.iter_mut().chain(rights).for_each(|end| *end = to(*end));
        }
    }

    /// Adds to each term's count the runs of its positions that differ only in the bits of `mask`.
    pub(super) fn count_stretches(&self, mask: u32, counts: &mut [u64]) {
        for term in &self.present {
            let lefts = &self.lists[term.index()].lefts;
            let pairs = lefts.iter().zip(&lefts[1..]).filter(|_| mask < u32::MAX);
            let changes: u32 = pairs.map(|(left, next)| u32::from((left ^ next) > mask)).sum();
            counts[term.index()] += 1 + u64::from(changes);
        }
    }

    /// Becomes the part of `all` in one slot of its `batch`, counted from the start of that.
    pub(super) fn extract(&mut self, all: &Self, batch: &Batch<'_>, slot: u32) {
        self.clear();
        let span = batch.span(slot..slot + 1);
        for &term in &all.present {
            let (from, to) = (&all.lists[term.index()], &mut self.lists[term.index()]);
            let start = from.lefts.partition_point(|&left| left < span.left());
            let count = from.lefts[start..].iter().take_while(|&&left| left <= span.right()).count();
            for (from, to) in [(&from.lefts, &mut to.lefts), (&from.rights, &mut to.rights)] {
                to.extend(from.iter().skip(start).take(count).map(|end| end - span.left()));
            }
            self.present.extend((count > 0).then_some(term));
            self.bytes += count * BYTES_PER_POSITION;
        }
        self.limit = all.limit;
    }

    /// Fails if the terms occur too often in `witness` for them to be listed within the memory limit.
    pub(in crate::sources::text) fn check_traceable(
        &self,
        witness: Interval<u32>,
    ) -> Result<(), SearchError> {
        let most = self.limit / BYTES_PER_OCCURRENCE;
        let inside = self.present.iter().map(|&term| self.innermost(term).clip(witness).size());
        if self.bytes / BYTES_PER_POSITION <= most || inside.sum::<usize>() <= most {
            Ok(())
        } else {
            Err(SearchError::TooManyOccurrences(self.limit))
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.present.is_empty()
    }

    /// One antichain, or for regions that nest one for each level.
    #[inline]
    pub(in crate::sources::text) fn layers(&self, term: TermId) -> impl Iterator<Item = DenseRef<'_, u32>> {
        std::iter::once(self.innermost(term)).chain(self.lists[term.index()].outer.iter().map(Dense::view))
    }

    #[inline]
    fn innermost(&self, term: TermId) -> DenseRef<'_, u32> {
        let TermPositions { lefts, rights, .. } = &self.lists[term.index()];
        if rights.is_empty() { DenseRef::points(lefts) } else { DenseRef::of(lefts, rights, Shape::Wide) }
    }
}

/// Makes room in a full list, and says whether it did.
#[cold]
fn grow(list: &mut Vec<u32>, is_allowed: bool, is_starved: &mut bool) -> bool {
    *is_starved = *is_starved || !is_allowed || list.try_reserve(1).is_err();
    !*is_starved
}
