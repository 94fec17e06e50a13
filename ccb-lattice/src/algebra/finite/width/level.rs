//! Numbers the paths of one rank without storing them.
//!
//! A path is cut into a front and a back of equal length. The paths of a level that share a front form a row, and
//! the backs that fit it depend only on their ups and their rank. So the index of a path is the start of its
//! front's row plus the column of its back: two look-ups, in tables far smaller than the level.

use std::ops::Range;

use super::path::Path;

/// The table entry of a half that no path has. It puts the index past the end of any level.
const ABSENT: u32 = u32::MAX;

/// The last steps of a back, by which the table of columns is shuffled.
const TAILS: usize = 1 << 12;

/// Every half of a path of E_n. All levels share it.
pub(super) struct Halves {
    /// The steps in a half: n + 1.
    steps: u32,
    /// In increasing order.
    fronts: Vec<Front>,
    /// By number of ups, then by rank, then in increasing order.
    backs: Vec<Vec<Vec<u32>>>,
    /// Where each back is in its list, by `cell`.
    columns: Vec<u32>,
    /// The place of each tail when tails are sorted by ups and rank.
    tails: Box<[u16; TAILS]>,
}

struct Front {
    bits: u32,
    /// The number of its downs, which is also the number of ups in a back that fits.
    downs: usize,
    /// The rank of a path with this front, less that of its back.
    rank: usize,
}

impl Halves {
    pub(super) fn new(positions: u32) -> Self {
        let steps = positions + 1;
        let length = steps as usize;
        let mut sorted: Vec<u32> = (0..TAILS as u32).collect();
        sorted.sort_by_cached_key(|&tail| (tail.count_ones(), inversions(tail, TAILS.ilog2())));
        let mut halves = Self {
            steps,
            fronts: Vec::new(),
            backs: vec![vec![Vec::new(); length * length / 4 + 1]; length / 2 + 1],
            columns: vec![ABSENT; TAILS.max(1 << steps)],
            tails: Box::new([0; TAILS]),
        };
        for (place, tail) in (0..).zip(sorted) {
            halves.tails[tail as usize] = place;
        }
        for bits in 0..1u32 << steps {
            let ups = bits.count_ones() as usize;
            // At least half of every prefix of a front is ups, and at most half of every suffix of a back.
            if (1..=steps).all(|prefix| 2 * (bits >> (steps - prefix)).count_ones() >= prefix) {
                let downs = length - ups;
                halves.fronts.push(Front { bits, downs, rank: inversions(bits, steps) + downs * downs });
            }
            if (1..=steps).all(|suffix| 2 * (bits << (u32::BITS - suffix)).count_ones() <= suffix) {
                let cell = halves.cell(bits as usize);
                let list = &mut halves.backs[ups][inversions(bits, steps)];
                halves.columns[cell] = list.len() as u32;
                list.push(bits);
            }
        }
        halves
    }

    /// Where the column of a back is kept. The backs of one row share cache lines, as their tails sort together.
    #[inline]
    fn cell(&self, back: usize) -> usize {
        back / TAILS * TAILS + usize::from(self.tails[back % TAILS])
    }

    pub(super) fn steps(&self) -> u32 {
        self.steps
    }
}

/// The pairs of a down and a later up.
fn inversions(bits: u32, steps: u32) -> usize {
    let downs = (0..steps).filter(|step| bits >> step & 1 == 0);
    downs.map(|step| (bits & ((1 << step) - 1)).count_ones() as usize).sum()
}

/// The paths of one rank, numbered in increasing order.
pub(super) struct Level<'a> {
    halves: &'a Halves,
    rank: usize,
    /// Where the row of each front starts.
    starts: Vec<u32>,
    size: usize,
}

/// The paths of a level that share a front.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    /// The front in its place, followed by downs.
    pub(super) front: Path,
    pub(super) backs: &'a [u32],
}

impl Row<'_> {
    #[inline]
    pub(super) fn path(self, back: u32) -> Path {
        self.front | Path::from(back)
    }
}

impl<'a> Level<'a> {
    pub(super) fn new(halves: &'a Halves, rank: usize) -> Self {
        let mut level = Self { halves, rank, starts: vec![ABSENT; 1 << halves.steps], size: 0 };
        for row in level.rows() {
            level.starts[(row.front >> halves.steps) as usize] = level.size as u32;
            level.size += row.backs.len();
        }
        level
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// The rows that are not empty, in increasing order.
    pub(super) fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + use<'a> {
        let Self { halves, rank, .. } = *self;
        halves.fronts.iter().filter_map(move |front| {
            let backs = halves.backs[front.downs].get(rank.checked_sub(front.rank)?)?;
            (!backs.is_empty()).then_some(Row { front: Path::from(front.bits) << halves.steps, backs })
        })
    }

    /// The indices of a row of this level, if its front is one that a path can have.
    pub(super) fn span(&self, row: Row<'_>) -> Option<Range<usize>> {
        let start = self.starts[(row.front >> self.halves.steps) as usize];
        (start != ABSENT).then(|| start as usize..start as usize + row.backs.len())
    }

    /// The index of a path of this rank. For one that goes below the ground, it is past the end of the level.
    #[inline]
    pub(super) fn index(&self, path: Path) -> usize {
        let (front, back) = (path >> self.halves.steps, path & ((1 << self.halves.steps) - 1));
        let column = self.halves.columns[self.halves.cell(back as usize)];
        (self.starts[front as usize] as usize).saturating_add(column as usize)
    }
}
