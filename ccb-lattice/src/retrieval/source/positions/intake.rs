//! Checking the occurrences in a block of an index, and packing them.

use super::{Loose, Occurrence, TermPositions};
use crate::algebra::kernel::Backend;
use crate::algebra::kernel::postings::{Encoding, Packing, SLACK};
use crate::retrieval::source::{Block, Frame, Occurrences, SearchError};

/// So many positions of a document are copied without asking how many it has, since that branch is hard to predict.
const FEW_POSITIONS: usize = 4;

/// Single documents of one list, gathered into a block so that one call of the kernel packs them all.
#[derive(Clone, Debug, Default)]
pub(super) struct Picked {
    documents: Vec<u32>,
    /// Where each starts in `values`.
    offsets: Vec<u32>,
    pub(super) values: Vec<u32>,
    has_deltas: bool,
}

impl Picked {
    #[inline]
    pub(super) fn clear(&mut self) {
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

impl TermPositions {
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
pub(in crate::retrieval::source) fn for_each_document<E>(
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
