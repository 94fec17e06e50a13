//! Dominance on three or more axes, by divide and conquer, after Kung, Luccio and Preparata.
//!
//! Coordinates have been replaced by ranks, so this code is compiled once for all orders. A source
//! dominates a query if it comes earlier and has the lesser rank on every axis. Splitting the ranks
//! of one axis in two leaves the same problem in each half, and one with an axis fewer between the
//! sources of the better half and the queries of the worse.

use alloc::vec;
use alloc::vec::Vec;

use super::Role;

/// Problems of up to this many points are solved by comparing all pairs.
const SMALL: usize = 16;

#[derive(Clone, Copy)]
struct Point {
    index: usize,
    role: Role,
}

/// Which points are dominated queries. `ranks[axis]` is a permutation of the points' indices.
pub(super) fn dominated(ranks: &[Vec<usize>], roles: impl Iterator<Item = Role>) -> Vec<bool> {
    let stack: Vec<_> = roles.enumerate().map(|(index, role)| Point { index, role }).collect();
    let mut solver = Solver { dominated: vec![false; stack.len()], stack };
    solver.solve(ranks, 0);
    solver.dominated
}

struct Solver {
    stack: Vec<Point>,
    dominated: Vec<bool>,
}

impl Solver {
    fn solve(&mut self, ranks: &[Vec<usize>], start: usize) {
        let end = self.stack.len();
        let points = &self.stack[start..];
        let Some((axis, rest)) = ranks.split_last() else { return };
        if rest.is_empty() {
            let mut best = usize::MAX;
            for point in points {
                self.dominated[point.index] |= point.role.query & (best < axis[point.index]);
                best = best.min(if point.role.source { axis[point.index] } else { usize::MAX });
            }
        } else if points.len() <= SMALL {
            for (i, q) in points.iter().enumerate().filter(|(_, q)| q.role.query) {
                self.dominated[q.index] |= points[..i]
                    .iter()
                    .any(|s| s.role.source && ranks.iter().all(|r| r[s.index] < r[q.index]));
            }
        } else {
            let (low, high) =
                points.iter().fold((usize::MAX, 0), |(l, h), p| (l.min(axis[p.index]), h.max(axis[p.index])));
            let middle = low + (high - low) / 2;
            for (better, worse, ranks) in [(true, true, ranks), (true, false, rest), (false, false, ranks)] {
                for i in start..end {
                    let Point { index, role } = self.stack[i];
                    let is_better = axis[index] <= middle;
                    let role = Role {
                        source: role.source && is_better == better,
                        query: role.query && is_better == worse,
                    };
                    if (role.source || role.query) && !self.dominated[index] {
                        self.stack.push(Point { index, role });
                    }
                }
                self.solve(ranks, end);
            }
        }
        self.stack.truncate(start);
    }
}
