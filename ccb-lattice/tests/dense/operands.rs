//! Operands that share a stretch of positions, placed at the awkward points of their type.

use ccb_lattice::{Dense, DenseRef, Interval, Position};
use quickcheck::{Arbitrary, Gen};

use crate::random::{below, pick};

/// Up to `MOST` intervals in each of `COUNT` operands.
#[derive(Clone, Debug)]
pub(crate) struct Operands<P: Position, const COUNT: usize, const MOST: usize> {
    pub(crate) all: Vec<Dense<P>>,
    pub(crate) distances: [u64; 2],
}

impl<P: Position, const COUNT: usize, const MOST: usize> Operands<P, COUNT, MOST> {
    pub(crate) fn views(&self) -> Vec<DenseRef<'_, P>> {
        self.all.iter().map(Dense::view).collect()
    }
}

impl<P: Position, const COUNT: usize, const MOST: usize> Arbitrary for Operands<P, COUNT, MOST> {
    fn arbitrary(g: &mut Gen) -> Self {
        let sizes: Vec<usize> = (0..COUNT).map(|_| size(g, MOST)).collect();
        let (least, greatest) = (P::min_value().to_i128().unwrap(), P::max_value().to_i128().unwrap());
        let extent = (sizes.iter().max().unwrap() * pick(g, &[1, 2, 2, 4, 9]) + 2)
            .min((greatest - least).min(60_000) as usize);
        let span = extent as i128;
        // At either end of the type, across its middle, or split between both ends.
        let starts = [least, greatest - span + 1, (least + greatest - span) / 2 + 1];
        let [low, high] = if below(g, 4) == 0 { [starts[0], starts[1]] } else { [pick(g, &starts); 2] };
        let place = |at: usize| P::from(at as i128 + if at < extent / 2 { low } else { high }).unwrap();

        let mut all: Vec<Dense<P>> = Vec::new();
        for size in sizes {
            let widest = pick(g, &[1, 1, 2, 4, 30]);
            let mut intervals: Vec<Interval<P>> = Vec::new();
            let steady = bool::arbitrary(g).then(|| below(g, widest));
            for _ in 0..size {
                let left = below(g, extent);
                let right = (left + steady.unwrap_or_else(|| below(g, widest))).min(extent - 1);
                intervals.push(Interval::new(place(left), place(right)).unwrap());
            }
            if let Some(earlier) = all.last().filter(|_| below(g, 4) == 0) {
                intervals.truncate(pick(g, &[0, size]));
                intervals.extend(earlier.intervals().filter(|_| below(g, 8) > 0));
            }
            all.push(if below(g, 30) == 0 { Dense::top() } else { Dense::minimized(intervals) });
        }
        let far = u64::from(u32::MAX);
        let distances = [0; 2]
            .map(|_| pick(g, &[0, 0, 1, 1, 2, 3, 5, 20, far / 2, far - 2, far - 1, far, far + 1, u64::MAX]));
        Self { all, distances }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let this = self.clone();
        let cuts = (0..COUNT).flat_map(|operand| (0..16).map(move |part| (operand, part)));
        Box::new(cuts.filter_map(move |(operand, part)| {
            let size = this.all[operand].intervals().len();
            let cut = size * part / 16..size * (part + 1) / 16;
            let kept = this.all[operand].intervals().enumerate().filter(|(index, _)| !cut.contains(index));
            let mut smaller = this.clone();
            smaller.all[operand] = Dense::minimized(kept.map(|(_, interval)| interval));
            (!cut.is_empty()).then_some(smaller)
        }))
    }
}

/// Often around a multiple of the vector width, and often tiny beside another operand.
fn size(g: &mut Gen, most: usize) -> usize {
    match below(g, 7) {
        0 => below(g, 4),
        1 => (pick(g, &[8, 16, 24, 32, 64, 128, 192]) + below(g, 5) - 1).min(most),
        2 => below(g, most + 1),
        3 => below(g, most / 3 + 1),
        _ => most - below(g, most / 2),
    }
}
