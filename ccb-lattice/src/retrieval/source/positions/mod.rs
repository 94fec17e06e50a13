//! What a term has in some documents, on its way from an index's blocks to the evaluator.

mod intake;

use self::intake::Picked;
pub(super) use self::intake::for_each_document;
use super::{Frame, SortedRuns, packed_interval};
use crate::algebra::dense::{Dense, Workspace};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Layer;

/// The checked occurrences of one term.
///
/// Positions are packed into the current [`Frame`] as they come. What cannot be packed yet waits *loose*, with its
/// document: regions, and positions too large for the frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct TermPositions {
    packed: SortedRuns,
    /// Those from `first_loose` on are waiting.
    loose: Vec<Loose>,
    first_loose: usize,
    is_loose_unsorted: bool,
    /// The regions of the current batch, as one antichain for each depth.
    regions: Vec<Dense<u32>>,
    /// The starts of the documents where the term is top.
    tops: Vec<u32>,
    /// The bits of all positions that were added since it was last taken.
    pub(crate) bits: u32,
    /// How many positions were dropped because their word has them twice.
    pub(crate) repeats: u32,
    scratch: Vec<u32>,
    picked: Picked,
}

/// A position that is too large for a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Misfit {
    pub(crate) document: u32,
    pub(crate) position: u32,
}

#[derive(Clone, Copy, Debug)]
struct Loose {
    document: u32,
    occurrence: Occurrence,
}

#[derive(Clone, Copy, Debug)]
enum Occurrence {
    Position(u32),
    Region(Interval<u32>),
    Top,
}

impl Occurrence {
    fn last_position(self) -> u32 {
        match self {
            Self::Position(position) => position,
            Self::Region(region) => region.right(),
            Self::Top => 0,
        }
    }
}

impl TermPositions {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.packed.clear();
        self.loose.clear();
        self.regions.clear();
        self.tops.clear();
        self.picked.clear();
        (self.first_loose, self.is_loose_unsorted, self.bits, self.repeats) = (0, false, 0, 0);
    }

    /// How many occurrences are waiting.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.packed.values.len() + self.picked.values.len() + self.loose.len() - self.first_loose
    }

    pub(crate) fn allocated_bytes(&self) -> usize {
        self.packed.allocated_bytes()
            + self.loose.capacity() * size_of::<Loose>()
            + size_of_val(&self.scratch[..])
    }

    fn waiting_loose(&mut self) -> &[Loose] {
        if std::mem::take(&mut self.is_loose_unsorted) {
            self.loose[self.first_loose..].sort_by_key(|loose| loose.document);
        }
        &self.loose[self.first_loose..]
    }

    /// Forgets all that lies before `document`. The packed positions are in `frame`.
    #[inline]
    pub(crate) fn drop_before(&mut self, frame: Frame, document: u32) {
        let values = &mut self.packed.values;
        if values.last().is_some_and(|&last| frame.document_at(last) >= document) {
            values.drain(..values.partition_point(|&packed| frame.document_at(packed) < document));
        } else {
            values.clear();
        }
        if !self.loose.is_empty() {
            self.first_loose += self.waiting_loose().partition_point(|loose| loose.document < document);
            if 2 * self.first_loose >= self.loose.len() {
                self.loose.drain(..std::mem::take(&mut self.first_loose));
            }
        }
    }

    /// How many of the waiting occurrences are in `document`, which is the first of `frame` that has any left.
    pub(crate) fn len_in(&self, frame: Frame, document: u32) -> usize {
        let packed = self.packed.values.iter().filter(|&&packed| frame.document_at(packed) == document);
        packed.count()
            + self.loose[self.first_loose..].iter().filter(|loose| loose.document == document).count()
    }

    /// The first position in a document before `end` that does not fit `frame`.
    #[inline]
    pub(crate) fn first_misfit(&mut self, frame: Frame, end: u32) -> Option<Misfit> {
        let before = self.waiting_loose().iter().take_while(|loose| loose.document < end);
        let mut all = before
            .map(|loose| Misfit { document: loose.document, position: loose.occurrence.last_position() });
        all.find(|place| !frame.fits(place.position))
    }

    /// Raises the `lengths` of some `documents` past all that the term has in them.
    pub(crate) fn raise_lengths(
        &mut self,
        frame: Frame,
        documents: &[u32],
        lengths: &mut [u32],
        workspace: &mut Workspace<u32>,
    ) {
        self.packed.merge(workspace);
        frame.raise_lengths(&self.packed.values, documents, lengths);
        let end = documents.last().map_or(0, |last| last + 1);
        for loose in self.waiting_loose().iter().take_while(|loose| loose.document < end) {
            if let (Ok(index), Occurrence::Position(_) | Occurrence::Region(_)) =
                (documents.binary_search(&loose.document), loose.occurrence)
            {
                lengths[index] = loose.occurrence.last_position().saturating_add(1).max(lengths[index]);
            }
        }
    }

    /// Makes the packed positions loose, because their `frame` is given up.
    pub(crate) fn unpack(&mut self, frame: Frame) {
        let loose = |&packed: &u32| Loose {
            document: frame.document_at(packed),
            occurrence: Occurrence::Position(packed & frame.position_mask()),
        };
        self.is_loose_unsorted |= !self.packed.values.is_empty();
        self.loose.extend(self.packed.values.iter().map(loose));
        self.packed.clear();
    }

    /// Readies the [`layers`](Self::layers) for the documents before `end`, which all fit `frame`.
    #[inline]
    pub(crate) fn finish(&mut self, frame: Frame, end: u32, workspace: &mut Workspace<u32>) {
        if !(self.loose.is_empty() && self.regions.is_empty() && self.tops.is_empty()) {
            self.pack_loose(frame, end);
        }
        self.packed.merge(workspace);
    }

    fn pack_loose(&mut self, frame: Frame, end: u32) {
        let count = self.waiting_loose().partition_point(|loose| loose.document < end);
        let mut regions = Vec::new();
        self.tops.clear();
        self.scratch.clear();
        for &Loose { document, occurrence } in &self.loose[self.first_loose..][..count] {
            let start = frame.start_of(document);
            match occurrence {
                Occurrence::Position(position) => self.scratch.push(start | position),
                Occurrence::Region(region) => regions.push(packed_interval(start, region)),
                Occurrence::Top => self.tops.push(start),
            }
        }
        self.first_loose += count;
        self.scratch.sort_unstable();
        self.scratch.dedup();
        self.packed.push(&self.scratch);
        self.tops.dedup();
        self.regions = Dense::layers(regions);
        // Alone in its frame, a document has top as an antichain like any other.
        if frame.shift == u32::BITS && !std::mem::take(&mut self.tops).is_empty() {
            self.regions = vec![Dense::top()];
        }
    }

    /// What the evaluator takes, after [`finish`](Self::finish).
    #[inline]
    pub(crate) fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        let positions = (!self.packed.values.is_empty()).then(|| self.packed.view().into());
        // The tops go with the innermost regions, as one antichain for each document.
        let innermost = self.regions.first().map(Dense::view);
        let innermost = (innermost.is_some() || !self.tops.is_empty())
            .then(|| Layer { intervals: innermost.unwrap_or_default(), tops: &self.tops });
        positions
            .into_iter()
            .chain(innermost)
            .chain(self.regions.iter().skip(1).map(|layer| layer.view().into()))
    }
}
