//! Dominance on four or more axes, by divide and conquer, after Kung, Luccio and Preparata.
//!
//! Coordinates have been replaced by ordinals, so this code is compiled once for all orders. A source
//! dominates a query if it comes earlier and has the lesser ordinal on every axis. Splitting the ordinals
//! of one axis in two leaves the same problem in each half, and one with an axis fewer between the
//! sources of the better half and the queries of the worse. With two axes left, one sweep does it.

use alloc::vec;
use alloc::vec::Vec;

use super::Role;
use super::staircase::Staircase;

/// A place on one axis, from 1 for the greatest. Signed, so that a difference has a sign to test.
pub(super) type Ordinal = i32;

/// Up to this many sources, each query is compared with all of them, many at a time.
const FEW_SOURCES: usize = 64;
const LANES: usize = 16;

#[derive(Clone, Copy)]
struct Point {
    index: u32,
    role: Role,
}

impl Point {
    fn on(self, axis: &[Ordinal]) -> Ordinal {
        axis[self.index as usize]
    }
}

/// Which points are dominated queries. Each of at least two `axes` gives every point its own ordinal.
pub(super) fn dominated(axes: &[Vec<Ordinal>], roles: impl Iterator<Item = Role>) -> Vec<bool> {
    let points: Vec<_> = roles.zip(0..).map(|(role, index)| Point { index, role }).collect();
    let mut solver = Solver {
        dominated: vec![false; points.len()],
        staircase: Staircase::new(points.len(), 0),
        blocks: Vec::new(),
    };
    solver.solve(axes, &points);
    solver.dominated
}

struct Solver {
    dominated: Vec<bool>,
    staircase: Staircase<Ordinal>,
    /// Scratch space of `compare_all`: for each group of sources, their ordinals on each axis.
    blocks: Vec<[Ordinal; LANES]>,
}

impl Solver {
    fn solve(&mut self, axes: &[Vec<Ordinal>], points: &[Point]) {
        match axes {
            [xs, ys] => self.sweep(xs, ys, points),
            [rest @ .., last] if points.iter().filter(|point| point.role.source).count() > FEW_SOURCES => {
                self.split(axes, rest, last, points);
            }
            _ => self.compare_all(axes, points),
        }
    }

    fn sweep(&mut self, xs: &[Ordinal], ys: &[Ordinal], points: &[Point]) {
        for point in points {
            let is_below = self.staircase.probe(point.on(xs), point.on(ys), point.role.source, |a, b| a <= b);
            self.dominated[point.index as usize] |= is_below & point.role.query;
        }
        self.staircase.clear();
    }

    fn split(&mut self, axes: &[Vec<Ordinal>], rest: &[Vec<Ordinal>], last: &[Ordinal], points: &[Point]) {
        let (mut best_source, mut worst_query) = (Ordinal::MAX, 0);
        for point in points {
            best_source =
                best_source.min(point.on(last) | (Ordinal::MAX * Ordinal::from(!point.role.source)));
            worst_query = worst_query.max(point.on(last) * Ordinal::from(point.role.query));
        }
        if best_source >= worst_query {
            return;
        }
        let middle = best_source.midpoint(worst_query);
        let mut part = points.to_vec();
        for (sources_are_better, queries_are_better, axes) in
            [(true, true, axes), (true, false, rest), (false, false, axes)]
        {
            let mut len = 0;
            for &point in points {
                let is_better = point.on(last) <= middle;
                let source = point.role.source & (is_better == sources_are_better);
                let query = point.role.query & (is_better == queries_are_better);
                // Always written and only sometimes kept, as a branch here would be a coin toss. What a
                // dominated point dominates, its dominator does too, so it is dropped altogether.
                part[len] = Point { role: Role { source, query }, ..point };
                len += usize::from((source | query) & !self.dominated[point.index as usize]);
            }
            self.solve(axes, &part[..len]);
        }
    }

    fn compare_all(&mut self, axes: &[Vec<Ordinal>], points: &[Point]) {
        self.blocks.clear();
        let mut sources = 0;
        for point in points {
            if point.role.query {
                self.dominated[point.index as usize] |= self.blocks.chunks_exact(axes.len()).any(|block| {
                    // The sign of a lane survives only if its source is less on every axis.
                    let mut signs = [-1; LANES];
                    for (ordinals, axis) in block.iter().zip(axes) {
                        let ordinal = point.on(axis);
                        signs
                            .iter_mut()
                            .zip(ordinals)
                            .for_each(|(sign, source)| *sign &= source.wrapping_sub(ordinal));
                    }
                    signs.iter().fold(0, |any, sign| any | sign) < 0
                });
            }
            if point.role.source {
                let block = sources / LANES * axes.len();
                self.blocks.resize(block + axes.len(), [Ordinal::MAX; LANES]);
                for (ordinals, axis) in self.blocks[block..].iter_mut().zip(axes) {
                    ordinals[sources % LANES] = point.on(axis);
                }
                sources += 1;
            }
        }
    }
}
