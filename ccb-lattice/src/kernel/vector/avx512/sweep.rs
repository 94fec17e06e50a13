//! The sweep of sixteen intervals of A against 64 of B.

use super::Avx512;
use super::lanes::{LANES, Lanes, indices};
use super::window::Window;
use crate::kernel::DenseRef;
use crate::kernel::vector::probe::{End, Ends, Neighbor, Pairs, Probe, within_reach};
use crate::kernel::vector::registers::{Comparable, Cpu, Register};

#[inline(always)]
pub(super) fn sweep<K: Probe<Avx512>>(
    cpu: Avx512,
    a: &DenseRef<'_, u32>,
    reach: u32,
    b: &DenseRef<'_, u32>,
    probe: &mut K,
) -> usize {
    let a = within_reach(a, reach);
    if b.is_points() { steps::<true, K>(cpu, &a, b, probe) } else { steps::<false, K>(cpu, &a, b, probe) }
}

/// If B is `POINTS`, the key found is both its ends.
#[inline(always)]
fn steps<const POINTS: bool, K: Probe<Avx512>>(
    cpu: Avx512,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    probe: &mut K,
) -> usize {
    let (mut i, mut j, zero) = (0, 0, cpu.splat(0));
    while let Some(own) = Window::<1>::new(cpu, a, i) {
        let ([left], [right]) = (own.load(End::Left), own.load(End::Right));
        let targets = probe.target(own.load(K::TARGET)[0]);
        let mut pairs = Pairs {
            found: 0,
            own: Ends { left, right },
            other: Ends { left: zero, right: zero },
            next_right: own.load_next(),
            previous_left: Neighbor { end: own.load_previous()[0], missing: own.is_first().into() },
            preceding_left: Neighbor { end: zero, missing: 0 },
        };
        // The windows follow one another whatever they hold, so no search waits for the one before.
        let mut waiting = own.present() as u16;
        while let Some(other) = Window::<4>::new(cpu, b, j) {
            let keys = other.load(K::KEY);
            let place = Place::search(cpu, targets, keys);
            for (end, found) in [(End::Left, &mut pairs.other.left), (End::Right, &mut pairs.other.right)] {
                let ends = if POINTS || end == K::KEY { place.key } else { place.fetch(other.load(end)) };
                *found = found.choose(ends, waiting);
            }
            let preceding = &mut pairs.preceding_left;
            preceding.end = preceding.end.choose(place.fetch(other.load_previous()), waiting);
            if other.is_first() {
                preceding.missing = targets.where_at_most(keys[0].pick(zero));
            }
            waiting &= targets.gt(other.last(K::KEY));
            if waiting == 0 {
                let last_target = probe.target(own.last(K::TARGET));
                for keys in keys {
                    j += last_target.gt(keys).count_ones() as usize;
                }
                break;
            }
            j += 4 * LANES;
        }
        pairs.found = (own.present() as u16 & !waiting).into();
        probe.emit(&pairs);
        if waiting != 0 {
            return i + pairs.found.count_ones() as usize;
        }
        i += LANES;
    }
    a.size()
}

/// For each lane, the first key of a window that is at least its target.
#[derive(Clone, Copy)]
struct Place {
    key: Lanes,
    index: Lanes,
    in_second_half: u16,
}

impl Place {
    /// Finds a quarter, a group of four keys in it, and then a key. Bisecting would be a longer chain of waits.
    #[inline(always)]
    fn search(cpu: Avx512, targets: Lanes, [a, b, c, d]: [Lanes; 4]) -> Self {
        let (even, odd) = (indices!(|lane| 2 * lane), indices!(|lane| 2 * lane + 1));
        let evens = [Lanes::shuffle([a, b], even), Lanes::shuffle([c, d], even)];
        let odds = [Lanes::shuffle([a, b], odd), Lanes::shuffle([c, d], odd)];
        // Lane g of each has the first, second, third and last key of group g.
        let columns = [
            Lanes::shuffle(evens, even),
            Lanes::shuffle(odds, even),
            Lanes::shuffle(evens, odd),
            Lanes::shuffle(odds, odd),
        ];
        let (one, last) = (cpu.splat(1).opaque(), cpu.splat(LANES as u32 - 1));

        let past = [targets.gt(a.pick(last)), targets.gt(b.pick(last)), targets.gt(c.pick(last))];
        let quarter = cpu
            .splat(0)
            .choose(cpu.splat(4), past[0])
            .choose(cpu.splat(8), past[1])
            .choose(cpu.splat(12), past[2]);
        let mut group = quarter;
        for offset in 0..3 {
            group = group.add_where(targets.gt(columns[3].pick(quarter.plus(cpu.splat(offset)))), one);
        }
        let twice = group.plus(group);
        let (mut key, mut index) = (columns[0].pick(group), twice.plus(twice));
        for column in 0..3 {
            let is_past = targets.gt(columns[column].pick(group));
            (key, index) =
                (key.choose(columns[column + 1].pick(group), is_past), index.add_where(is_past, one));
        }
        Self { key, index, in_second_half: past[1] }
    }

    #[inline(always)]
    fn fetch(self, [a, b, c, d]: [Lanes; 4]) -> Lanes {
        Lanes::pick_of([a, b], self.index).choose(Lanes::pick_of([c, d], self.index), self.in_second_half)
    }
}
