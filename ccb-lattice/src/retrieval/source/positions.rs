//! What a term has in some documents, on its way from an index's blocks to the evaluator.

use super::{Block, Frame, Occurrences, SearchError, SortedRuns, packed_interval};
use crate::algebra::dense::{Dense, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::Backend;
use crate::algebra::kernel::postings::{Encoding, Packing, SLACK};
use crate::retrieval::eval::Layer;

/// So many positions of a document are copied without asking how many it has, since that branch is hard to predict.
const FEW_POSITIONS: usize = 4;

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

/// Single documents of one list, gathered into a block so that one call of the kernel packs them all.
#[derive(Clone, Debug, Default)]
struct Picked {
    documents: Vec<u32>,
    /// Where each starts in `values`.
    offsets: Vec<u32>,
    values: Vec<u32>,
    has_deltas: bool,
}

impl Picked {
    #[inline]
    fn clear(&mut self) {
        self.documents.clear();
        self.offsets.clear();
        self.values.clear();
    }

    #[inline(always)]
    fn push(&mut self, document: u32, values: &[u32]) {
        let (start, last) = (self.values.len(), values.len() - 1);
        self.documents.push(document);
        self.offsets.push(start as u32);
        if values.len() <= FEW_POSITIONS {
            self.values.extend_from_slice(&std::array::from_fn::<_, FEW_POSITIONS, _>(|index| {
                values[index.min(last)]
            }));
            self.values.truncate(start + values.len());
        } else {
            self.values.extend_from_slice(values);
        }
    }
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

    /// Adds position 0 in each of `documents`, for a plan that only asks which terms a document has.
    #[inline]
    pub(crate) fn add_presence(&mut self, frame: Frame, documents: &[u32]) {
        let start = self.packed.values.len();
        self.packed.values.extend(documents.iter().map(|&document| frame.start_of(document)));
        self.packed.close(start);
    }

    /// Checks and adds the `block` of `documents`, which increase and lie in `frame`. After the last block of a list,
    /// call [`end_list`](Self::end_list).
    #[inline(always)]
    pub(crate) fn add<E>(
        &mut self,
        backend: Backend,
        frame: Frame,
        documents: &[u32],
        block: Block<'_>,
        may_be_region: bool,
    ) -> Result<(), SearchError<E>> {
        if let (&[document], Occurrences::Positions(values) | Occurrences::Deltas(values)) =
            (documents, block.occurrences)
            && let has_deltas = matches!(block.occurrences, Occurrences::Deltas(_))
            && (1..=1 << 10).contains(&values.len())
            && spans(block.offsets, 1, values.len())
            && (has_deltas == self.picked.has_deltas || self.picked.documents.is_empty())
        {
            self.picked.has_deltas = has_deltas;
            self.picked.push(document, values);
            return Ok(());
        }
        self.add_block(backend, frame, documents, block, may_be_region)
    }

    #[inline(never)]
    fn add_block<E>(
        &mut self,
        backend: Backend,
        frame: Frame,
        documents: &[u32],
        block: Block<'_>,
        may_be_region: bool,
    ) -> Result<(), SearchError<E>> {
        self.end_list(backend, frame)?;
        let is_valid = match block.occurrences {
            Occurrences::Positions(values) => {
                self.add_positions(backend, frame, documents, block.offsets, Encoding::Absolute, values)
            }
            Occurrences::Deltas(values) => {
                self.add_positions(backend, frame, documents, block.offsets, Encoding::Deltas, values)
            }
            _ => may_be_region && self.add_regions(documents, block),
        };
        if is_valid { Ok(()) } else { Err(SearchError::InvalidBlock(documents[0])) }
    }

    /// Checks and packs the single documents that were added.
    #[inline]
    pub(crate) fn end_list<E>(&mut self, backend: Backend, frame: Frame) -> Result<(), SearchError<E>> {
        match self.picked.documents.first().copied() {
            Some(first) if !self.pack_picked(backend, frame) => Err(SearchError::InvalidBlock(first)),
            _ => Ok(()),
        }
    }

    fn pack_picked(&mut self, backend: Backend, frame: Frame) -> bool {
        let mut picked = std::mem::take(&mut self.picked);
        picked.offsets.push(picked.values.len() as u32);
        let encoding = if picked.has_deltas { Encoding::Deltas } else { Encoding::Absolute };
        let is_valid =
            self.add_positions(backend, frame, &picked.documents, &picked.offsets, encoding, &picked.values);
        picked.clear();
        self.picked = picked;
        is_valid
    }

    /// [`add`](Self::add) and [`end_list`](Self::end_list) for the one document of `frame`.
    #[inline]
    pub(crate) fn add_alone<E>(
        &mut self,
        backend: Backend,
        frame: Frame,
        block: Block<'_>,
        may_be_region: bool,
    ) -> Result<(), SearchError<E>> {
        if let Occurrences::Positions(values) | Occurrences::Deltas(values) = block.occurrences
            && values.len() <= SLACK
            && spans(block.offsets, 1, values.len())
        {
            // A call to a kernel would cost more than these few.
            let (start, sums) =
                (self.packed.values.len(), matches!(block.occurrences, Occurrences::Deltas(_)));
            let (mut previous, mut increases) = (None::<u32>, true);
            self.packed.values.extend(values.iter().map(|&value| {
                let position = value.wrapping_add(previous.filter(|_| sums).unwrap_or(0));
                increases &= previous.replace(position) < Some(position);
                position
            }));
            if increases {
                self.packed.close(start);
                return Ok(());
            }
            self.packed.values.truncate(start);
        }
        self.add_block(backend, frame, &[frame.first], block, may_be_region)
    }

    fn add_positions(
        &mut self,
        backend: Backend,
        frame: Frame,
        documents: &[u32],
        offsets: &[u32],
        encoding: Encoding,
        values: &[u32],
    ) -> bool {
        if !spans(offsets, documents.len(), values.len()) {
            return false;
        }
        let start = self.packed.values.len();
        let packing = self.pack_run(backend, frame, documents, offsets, encoding, values);
        match packing {
            Some(Packing { bits, increases: true }) if frame.fits(bits) => {
                self.bits |= bits;
                self.packed.close(start);
                true
            }
            _ => {
                self.packed.values.truncate(start);
                packing.is_some() && self.add_one_by_one(frame, documents, offsets, encoding, values)
            }
        }
    }

    /// Appends the packed `values`. `None` if the offsets decrease somewhere.
    #[inline]
    fn pack_run(
        &mut self,
        backend: Backend,
        frame: Frame,
        documents: &[u32],
        offsets: &[u32],
        encoding: Encoding,
        values: &[u32],
    ) -> Option<Packing> {
        let ascends = offsets.iter().zip(&offsets[1..]).fold(true, |all, (from, to)| all & (from <= to));
        if !ascends {
            return None;
        }
        let start = self.packed.values.len();
        self.packed.values.resize(start + values.len() + SLACK, 0);
        let out = &mut self.packed.values[start..];
        // A document without positions is overwritten by the next, or lands in the slack.
        if frame.shift < u32::BITS {
            for (&document, &offset) in documents.iter().zip(offsets) {
                out[(offset - offsets[0]) as usize] = (document - frame.first) << frame.shift;
            }
        }
        let packing = backend.pack(encoding, values, out);
        self.packed.values.truncate(start + values.len());
        Some(packing)
    }

    /// The slow way, for positions that repeat, go backward, or do not fit the frame.
    #[cold]
    fn add_one_by_one(
        &mut self,
        frame: Frame,
        documents: &[u32],
        offsets: &[u32],
        encoding: Encoding,
        values: &[u32],
    ) -> bool {
        let mut positions = std::mem::take(&mut self.scratch);
        for (&document, own) in documents.iter().zip(split(offsets, values)) {
            if !decode(encoding, own, &mut positions) {
                return false;
            }
            self.repeats = self.repeats.saturating_add((own.len() - positions.len()) as u32);
            let last = positions.last().copied().unwrap_or(0);
            self.bits |= last;
            if frame.fits(last) {
                positions.iter_mut().for_each(|position| *position |= frame.start_of(document));
                self.packed.push(&positions);
            } else {
                self.add_loose(document, positions.iter().map(|&position| Occurrence::Position(position)));
            }
        }
        self.scratch = positions;
        true
    }

    fn add_regions(&mut self, documents: &[u32], Block { offsets, occurrences }: Block<'_>) -> bool {
        let Occurrences::Regions(regions) = occurrences else {
            documents.iter().for_each(|&document| self.add_loose(document, [Occurrence::Top]));
            return true;
        };
        let is_valid = spans(offsets, documents.len(), regions.len()) && offsets.is_sorted();
        if is_valid {
            self.bits |= regions.iter().fold(0, |bits, region| bits | region.right());
            for (&document, own) in documents.iter().zip(split(offsets, regions)) {
                self.add_loose(document, own.iter().map(|&region| Occurrence::Region(region)));
            }
        }
        is_valid
    }

    fn add_loose(&mut self, document: u32, occurrences: impl IntoIterator<Item = Occurrence>) {
        self.is_loose_unsorted |= self.loose.last().is_some_and(|last| last.document > document);
        self.loose.extend(occurrences.into_iter().map(|occurrence| Loose { document, occurrence }));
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

/// Whether `offsets` are those of so many `documents`, with so many `occurrences` in all.
#[inline]
fn spans(offsets: &[u32], documents: usize, occurrences: usize) -> bool {
    offsets.len() == documents + 1
        && offsets[documents].checked_sub(offsets[0]).map(|len| len as usize) == Some(occurrences)
}

/// The part of `values` of each document. The `offsets` must have been checked.
fn split<'a, T>(offsets: &'a [u32], values: &'a [T]) -> impl Iterator<Item = &'a [T]> {
    offsets.windows(2).map(|pair| &values[(pair[0] - offsets[0]) as usize..(pair[1] - offsets[0]) as usize])
}

/// Writes the distinct positions of one document in order. `false` if they were given as such, and decrease.
fn decode(encoding: Encoding, values: &[u32], positions: &mut Vec<u32>) -> bool {
    positions.clear();
    if encoding == Encoding::Deltas {
        let mut position = 0u32;
        positions.extend(values.iter().map(|&delta| {
            position = position.wrapping_add(delta);
            position
        }));
        positions.sort_unstable();
    } else {
        positions.extend_from_slice(values);
    }
    positions.dedup();
    positions.is_sorted()
}

/// Visits each of `documents` with its distinct positions in order, for a caller that packs them in its own way.
pub(super) fn for_each_document<E>(
    documents: &[u32],
    Block { offsets, occurrences }: Block<'_>,
    mut visit: impl FnMut(u32, &[u32]),
) -> Result<(), SearchError<E>> {
    let invalid = || SearchError::InvalidBlock(documents[0]);
    let (encoding, values) = match occurrences {
        Occurrences::Positions(values) => (Encoding::Absolute, values),
        Occurrences::Deltas(values) => (Encoding::Deltas, values),
        _ => return Err(invalid()),
    };
    if !spans(offsets, documents.len(), values.len()) || !offsets.is_sorted() {
        return Err(invalid());
    }
    let mut positions = Vec::new();
    documents.iter().zip(split(offsets, values)).try_for_each(|(&document, own)| {
        decode(encoding, own, &mut positions).then(|| visit(document, &positions)).ok_or_else(invalid)
    })
}
