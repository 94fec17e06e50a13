//! Runs the matcher and the checker over every pair of neighboring levels, and counts the chains.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use super::check::Checker;
use super::level::{Halves, Level};
use super::matching::Matching;
use super::path::{ChainLink, Direction};
use super::{Width, WidthOptions};
use crate::algebra::finite::{FiniteError, count};

/// Receives the links once they are checked, with the direction from their outer end to their inner end.
pub(super) type Observer<'a> = dyn Fn(Direction, &[ChainLink]) + Sync + 'a;

/// Levels smaller than this are not worth a thread.
const PARALLEL_LEVEL: u64 = 1 << 12;

/// The pairs of levels, shared out among the threads.
struct LevelPairs<'a> {
    halves: Halves,
    /// The rank of the largest level.
    peak: usize,
    /// The rank of each outer level. The slowest come first, so that the threads end together.
    ranks: Vec<usize>,
    next: AtomicUsize,
    observer: &'a Observer<'a>,
}

/// The memory of one thread.
struct Worker {
    matching: Matching,
    checker: Checker,
}

pub(super) fn prove(
    positions: u32,
    options: WidthOptions,
    observer: &Observer<'_>,
) -> Result<Width, FiniteError> {
    // Top is no path. It goes on the end of the coatom's chain.
    let (paths, sizes) = (count::paths(positions) as u64, count::paths_by_rank(positions));
    let peak = (0..sizes.len()).rev().max_by_key(|&rank| sizes[rank]).unwrap_or(0);
    let largest_level = sizes[peak] as u64;
    let mut ranks: Vec<usize> = (0..sizes.len()).filter(|&rank| rank != peak).collect();
    ranks.sort_by_key(|rank| rank.abs_diff(peak));

    let bytes = (largest_level * 9).div_ceil(4);
    let helpers = (options.memory / bytes).min(largest_level / PARALLEL_LEVEL).saturating_sub(1);
    let helpers = (helpers as usize).min(options.threads.get() - 1).min(ranks.len());
    let worker = || Worker::new(positions + 1, largest_level as usize);
    let own = worker().ok_or(FiniteError::OutOfMemory { bytes })?;
    let schedule =
        &LevelPairs { halves: Halves::new(positions), peak, ranks, next: AtomicUsize::new(0), observer };
    let links = thread::scope(|scope| {
        // A thread that cannot start, or get its memory, leaves its share to the others.
        let help = || worker().map_or(Ok(0), |worker| worker.run(schedule));
        let helpers: Vec<_> =
            (0..helpers).map_while(|_| thread::Builder::new().spawn_scoped(scope, help).ok()).collect();
        let own = own.run(schedule);
        let others =
            helpers.into_iter().map(|helper| helper.join().unwrap_or_else(|p| panic::resume_unwind(p)));
        others.chain([own]).sum::<Result<u64, _>>()
    })?;

    // No path has two links upward or two downward, so each link joins two chains into one.
    let chains = paths - links;
    if chains == largest_level {
        Ok(Width { chains, rank: peak as u64 })
    } else {
        Err(FiniteError::Undecided { at_least: largest_level, at_most: chains })
    }
}

impl Worker {
    fn new(steps: u32, size: usize) -> Option<Self> {
        let matching = Matching::with_capacity(size).ok()?;
        Some(Self { matching, checker: Checker::with_capacity(steps, size).ok()? })
    }

    /// Takes pairs of levels until none is left, and returns the number of checked links.
    fn run(mut self, schedule: &LevelPairs<'_>) -> Result<u64, FiniteError> {
        let ranks = std::iter::from_fn(|| schedule.ranks.get(schedule.next.fetch_add(1, Ordering::Relaxed)));
        ranks.map(|&rank| self.link(schedule, rank)).sum()
    }

    fn link(&mut self, schedule: &LevelPairs<'_>, rank: usize) -> Result<u64, FiniteError> {
        let (inward, inner_rank) =
            if rank < schedule.peak { (Direction::Up, rank + 1) } else { (Direction::Down, rank - 1) };
        let (outer, inner) = (Level::new(&schedule.halves, rank), Level::new(&schedule.halves, inner_rank));
        self.matching.solve(&outer, inward, &inner, schedule.halves.steps());

        let upper_rank = rank.max(inner_rank);
        let (mut links, mut count) = (Vec::new(), 0);
        self.checker.restart();
        for row in inner.rows() {
            self.matching.links(&inner, row, &mut links);
            if !self.checker.accepts(&links, inward, upper_rank, |path| outer.index(path)) {
                return Err(FiniteError::Rejected { rank: upper_rank as u64 });
            }
            count += links.len() as u64;
            (schedule.observer)(inward, &links);
        }
        Ok(count)
    }
}
