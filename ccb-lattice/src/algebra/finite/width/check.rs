//! Checks the links between two levels. It shares no table with the matcher.

use std::collections::TryReserveError;

use super::path::{ChainLink, Direction, Path};

/// Paths are read in four strides of this many steps.
const STRIDE: u32 = 12;

/// What a stride adds to a path that is read from its end.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct PathIncrement {
    ups: u8,
    /// The sum, over its ups, of the number of steps after each.
    moment: u8,
    /// How far it goes below its end.
    depth: u8,
}

pub(super) struct Checker {
    /// The ups in a path, and the downs.
    steps: u32,
    strides: Box<[PathIncrement; 1 << STRIDE]>,
    /// One bit per slot.
    seen: Vec<u64>,
    /// The inner end of the last link.
    previous: Path,
}

impl Checker {
    /// A checker for paths of `steps` ups, in levels of up to `size` paths.
    pub(super) fn with_capacity(steps: u32, size: usize) -> Result<Self, TryReserveError> {
        let mut seen = Vec::new();
        seen.try_reserve_exact(size.div_ceil(64))?;
        seen.resize(size.div_ceil(64), 0);
        let strides = Box::new(std::array::from_fn(|bits| {
            let mut stride = PathIncrement::default();
            for step in (0..STRIDE as u8).filter(|step| bits >> step & 1 == 1) {
                stride.ups += 1;
                stride.moment += step;
                stride.depth = stride.depth.max((2 * stride.ups).saturating_sub(step + 1));
            }
            stride
        }));
        Ok(Self { steps, strides, seen, previous: 0 })
    }

    /// Forgets the links so far, to start on another pair of levels.
    pub(super) fn restart(&mut self) {
        self.seen.fill(0);
        self.previous = 0;
    }

    /// Whether each link is a cover whose upper end has `upper_rank`, and shares no end with an earlier one.
    ///
    /// Inner ends differ because they increase. Outer ends differ because their slots do, which holds whatever
    /// function `slot` is: a bad one can fail a good matching, but cannot pass a bad one.
    pub(super) fn accepts(
        &mut self,
        links: &[ChainLink],
        inward: Direction,
        upper_rank: usize,
        slot: impl Fn(Path) -> usize,
    ) -> bool {
        let is_cover = |&ChainLink { inner, outer }: &ChainLink| {
            let (lower, upper) = if inward == Direction::Up { (outer, inner) } else { (inner, outer) };
            self.rank(upper) == Some(upper_rank) && self.fills_one_valley(upper, lower)
        };
        links.iter().all(is_cover)
            && links.iter().all(|link| std::mem::replace(&mut self.previous, link.inner) < link.inner)
            && links.iter().all(|link| self.claim(slot(link.outer)))
    }

    /// Whether `lower` is `upper` with one "down, up" turned into "up, down". Then it is a path if `upper` is.
    #[inline]
    fn fills_one_valley(&self, upper: Path, lower: Path) -> bool {
        let (lost, gained) = (upper & !lower, lower & !upper);
        lost != 0 && lost & (lost - 1) == 0 && gained == lost << 1 && lower >> (2 * self.steps) == 0
    }

    /// The rank of a path, or `None` if these bits are no path.
    #[inline]
    fn rank(&self, path: Path) -> Option<usize> {
        let (mut ups, mut moment, mut above_ground) = (0, 0, true);
        for after in [0, STRIDE, 2 * STRIDE, 3 * STRIDE] {
            let stride = &self.strides[(path >> after) as usize % (1 << STRIDE)];
            above_ground &= after >= 2 * ups + u32::from(stride.depth);
            moment += u32::from(stride.moment) + after * u32::from(stride.ups);
            ups += u32::from(stride.ups);
        }
        // Bottom has its ups at bits m to 2m - 1, and each cover moves one up a step later.
        let bottom_moment = self.steps * (3 * self.steps - 1) / 2;
        let is_path = above_ground && ups == self.steps && path >> (2 * self.steps) == 0;
        is_path.then(|| (bottom_moment - moment) as usize)
    }

    /// Marks a slot, and says whether it was free.
    #[inline]
    fn claim(&mut self, slot: usize) -> bool {
        let bit = 1 << (slot % 64);
        self.seen.get_mut(slot / 64).is_some_and(|word| std::mem::replace(word, *word | bit) & bit == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a fresh checker for E_2 accepts these `[lower, upper]` pairs, with the upper ends as the inner ones.
    fn accepts(pairs: &[[Path; 2]], upper_rank: usize, slot: impl Fn(Path) -> usize) -> bool {
        let links: Vec<ChainLink> = pairs.iter().map(|&[outer, inner]| ChainLink { inner, outer }).collect();
        Checker::with_capacity(3, 64).unwrap().accepts(&links, Direction::Up, upper_rank, slot)
    }

    fn itself(path: Path) -> usize {
        path as usize
    }

    #[test]
    fn a_single_link_passes_only_if_it_is_a_cover_of_the_right_rank() {
        let covers = [
            ([0b111000, 0b110100], 1),
            ([0b110100, 0b101100], 2),
            ([0b110100, 0b110010], 2),
            ([0b101100, 0b101010], 3),
            ([0b110010, 0b101010], 3),
        ];
        let mut checker = Checker::with_capacity(3, 1).unwrap();
        let mut passes = |[outer, inner]: [Path; 2], rank| {
            checker.restart();
            checker.accepts(&[ChainLink { inner, outer }], Direction::Up, rank, |_| 0)
        };
        for (lower, upper, rank) in
            (0..1 << 16).map(|case| (case & 127, case >> 7 & 127, case as usize >> 14))
        {
            assert_eq!(passes([lower, upper], rank), covers.contains(&([lower, upper], rank)));
        }
    }

    #[test]
    fn links_that_share_an_end_fail_whatever_the_slots() {
        assert!(!accepts(&[[0b101100, 0b101010], [0b110010, 0b101010]], 3, itself));
        let shared_lower = [[0b110100, 0b101100], [0b110100, 0b110010]];
        assert!(!accepts(&shared_lower, 2, itself));
        assert!(!accepts(&shared_lower, 2, |_| usize::MAX));
    }

    #[test]
    fn rank_agrees_with_a_walk_across_all_strides() {
        let steps = 22;
        let checker = Checker::with_capacity(steps, 0).unwrap();
        let walk = |path: Path| {
            let (mut ups, mut downs, mut rank) = (0, 0, 0);
            for bit in (0..2 * steps).rev() {
                (ups, downs, rank) = if path >> bit & 1 == 1 {
                    (ups + 1, downs, rank + downs)
                } else {
                    (ups, downs + 1, rank)
                };
                if downs > ups {
                    return None;
                }
            }
            (ups == downs).then_some(rank)
        };
        let words = (0..100_000u64).map(|seed| seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - 2 * steps));
        let paths = words.inspect(|&word| assert_eq!(checker.rank(word), walk(word))).filter_map(walk);
        assert!(paths.count() > 100);
    }
}
