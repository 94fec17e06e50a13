//! Elements other than top as mountain paths, one bit per step.

/// A walk of n + 1 ups (ones) and n + 1 downs (zeros) that never goes below the ground. The first step is the
/// highest bit.
///
/// Its valleys are the intervals of the element. Its rank is the number of pairs of a down and a later up, so a
/// cover swaps two neighboring steps.
pub(super) type Path = u64;

/// A pair of neighboring steps, named by the bit of the later one.
pub(super) type Corner = u8;

/// The path with the two steps of `corner` swapped.
#[inline]
pub(super) fn flip(path: Path, corner: Corner) -> Path {
    path ^ (0b11 << corner)
}

/// A way to move through the lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    /// A peak becomes a valley.
    Up,
    /// A valley becomes a peak.
    Down,
}

impl Direction {
    /// The corners of a path of `2 * steps` steps that flip this way.
    ///
    /// Flipping a peak that stands on the ground gives no path; the caller must see to that.
    #[inline]
    pub(super) fn corners(self, path: Path, steps: u32) -> Corners {
        let bits = if self == Self::Up { path } else { !path };
        Corners((bits >> 1) & !bits & ((1 << (2 * steps - 1)) - 1))
    }
}

/// A set of corners, from the start of the path to its end.
pub(super) struct Corners(u64);

impl Corners {
    /// The corners whose later step is among the last `steps`.
    #[inline]
    pub(super) fn in_last(self, steps: u32) -> Self {
        Self(self.0 & ((1 << steps) - 1))
    }
}

impl Iterator for Corners {
    type Item = Corner;

    #[inline]
    fn next(&mut self) -> Option<Corner> {
        let corner = self.0.checked_ilog2()?;
        self.0 ^= 1 << corner;
        Some(corner as Corner)
    }
}

impl DoubleEndedIterator for Corners {
    #[inline]
    fn next_back(&mut self) -> Option<Corner> {
        let corner = (self.0 != 0).then(|| self.0.trailing_zeros())?;
        self.0 &= self.0 - 1;
        Some(corner as Corner)
    }
}

/// Two neighbors in a chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChainLink {
    /// The path that is nearer to the largest level.
    pub(super) inner: Path,
    /// The path that is farther from the largest level.
    pub(super) outer: Path,
}
