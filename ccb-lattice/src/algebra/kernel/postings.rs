//! The kernels between an index's blocks and packed positions, in their portable form.
//!
//! A *packed* position is `slot << shift | position`, where the slot numbers a document. Unlike the operators, those
//! that check and pack take any input: they are what establishes the order on which the others rely.

use super::Backend;
pub(crate) use super::search::BATCH;
use super::search::{SearchBatch, stride};
pub(crate) use super::{Encoding, Packing};

/// The values that a vector kernel may write past the end of its output.
pub(crate) const SLACK: usize = 16;

/// Up to this many values, calling a vector kernel costs more than it saves.
const FEW_VALUES: usize = 16;

/// Up to this many searches are made one by one.
const FEW_TARGETS: usize = 4;

impl Backend {
    /// Whether each of `values` is greater than the one before.
    #[inline]
    pub(crate) fn increases(self, values: &[u32]) -> bool {
        match self.isa {
            Some(isa) if values.len() > FEW_VALUES => isa.increases(values),
            _ => {
                values.iter().zip(values.get(1..).unwrap_or_default()).fold(true, |all, (a, b)| all & (a < b))
            }
        }
    }

    /// For each of up to [`BATCH`] increasing `targets`, writes how many of the increasing `keys` are less.
    ///
    /// The searches go in step, so that their cache misses overlap and none waits for a branch. On keys that are not
    /// known to increase, call it for [`PORTABLE`](Self::PORTABLE), which is safe code and gives some index up to their
    /// number.
    #[inline]
    pub(crate) fn ranks(self, keys: &[u32], targets: &[u32], ranks: &mut [usize; BATCH]) {
        if targets.len() <= FEW_TARGETS {
            for (rank, &target) in ranks.iter_mut().zip(targets) {
                *rank = keys.partition_point(|&key| key < target);
            }
            return;
        }
        let batch = SearchBatch { keys, targets, from: 0, stride: stride(keys.len(), targets.len()) };
        match self.isa {
            Some(isa) => isa.count(&batch, ranks),
            None => batch.gallop(ranks),
        }
    }

    /// Packs the positions of several documents.
    ///
    /// `out` is [`SLACK`] longer than `values`. On entry it has `slot << shift` wherever a document's values start,
    /// and 0 elsewhere. The slots must increase for the result to.
    #[inline]
    pub(crate) fn pack(self, encoding: Encoding, values: &[u32], out: &mut [u32]) -> Packing {
        if let Some(isa) = self.isa {
            return isa.pack(encoding, values, out);
        }
        let (mut bits, mut increases) = (0, true);
        let (mut start, mut position, mut previous) = (0, 0u32, None);
        for (&value, packed) in values.iter().zip(out) {
            // Only the first value of a document has a slot in `out`, and that exceeds the slots before it.
            let continues = (*packed <= start) & (encoding == Encoding::Deltas);
            position = value.wrapping_add(if continues { position } else { 0 });
            start = start.max(*packed);
            *packed = start | position;
            bits |= position;
            increases &= previous.replace(*packed) < Some(*packed);
        }
        Packing { bits, increases }
    }

    /// Writes the index of each packed position whose slot differs from the one before, and returns how many those
    /// are. The first position always counts. `starts` is [`SLACK`] longer than `packed`.
    #[inline]
    pub(crate) fn document_starts(self, packed: &[u32], position_mask: u32, starts: &mut [u32]) -> usize {
        match self.isa {
            Some(isa) if packed.len() > FEW_VALUES => isa.document_starts(packed, position_mask, starts),
            _ => {
                let mut count = usize::from(!packed.is_empty());
                starts[0] = 0;
                for (index, pair) in (1..).zip(packed.windows(2)) {
                    // Writing always and counting sometimes needs no branch.
                    starts[count] = index;
                    count += usize::from(pair[0] ^ pair[1] > position_mask);
                }
                count
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};

    use super::*;

    #[test]
    fn every_back_end_packs_as_the_definition_says() {
        let g = &mut Gen::from_size_and_seed(100, 1);
        let mut below = |limit: u32| u32::arbitrary(g).wrapping_mul(0x9e37_79b9).rotate_left(13) % limit;
        for round in 0..3000 {
            let (shift, most, least_gap) = (12, [2, 5, 40][round % 3], u32::from(round % 5 != 0));
            let (mut absolute, mut deltas, mut heads, mut want, mut starts) =
                (vec![], vec![], vec![], vec![], vec![]);
            // Slots near 2¹⁹ reach the top bit, which some instruction sets take for a sign.
            let mut slot = [0, 1, (1 << 19) - 9][below(3) as usize];
            for _ in 0..below(30) {
                starts.push(want.len() as u32);
                let mut position = 0;
                for index in 0..1 + below(most) {
                    let delta = below(20) + if index == 0 { 0 } else { least_gap };
                    position += delta;
                    absolute.push(position);
                    deltas.push(delta);
                    heads.push(if index == 0 { slot << shift } else { 0 });
                    want.push(slot << shift | position);
                }
                slot += 1 + below(3);
            }
            heads.extend([0; SLACK]);
            let increases = want.is_sorted_by(|a, b| a < b);
            let packing = Packing { bits: absolute.iter().fold(0, |bits, at| bits | at), increases };
            for backend in Backend::available() {
                for (encoding, values) in [(Encoding::Absolute, &absolute), (Encoding::Deltas, &deltas)] {
                    let mut out = heads.clone();
                    assert_eq!(backend.pack(encoding, values, &mut out), packing, "{backend}");
                    assert_eq!(out[..want.len()], want, "{backend}");
                }
                assert_eq!(backend.increases(&want), increases, "{backend}");
                let mut found = vec![0; want.len() + SLACK];
                let count = backend.document_starts(&want, (1 << shift) - 1, &mut found);
                assert_eq!(found[..count], starts, "{backend}");
            }
        }
    }
}
