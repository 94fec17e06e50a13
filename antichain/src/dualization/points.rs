//! The minimal points that satisfy all clauses, by Berge's method taken depth first.
//!
//! A point that is minimal for the first clauses meets one that it fails, and is raised just enough on each
//! axis in turn. The raised point is minimal for all those clauses if each other raised axis still has a
//! *critical* one among them: a clause that only this axis satisfies, and would not from one level lower. A
//! point has one parent, so none is reached twice.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use order_core::ChainProduct;

use super::Cursor;

#[derive(Clone, Copy)]
struct Critical {
    clause: usize,
    axis: usize,
}

/// One point on the path of the search.
struct Frame {
    /// In the stack of failed clauses, its own, ascending. It branches on the first.
    failed: Range<usize>,
    /// In the stack of critical clauses, its own, those after the first failed clause included.
    critical: Range<usize>,
    /// The number of axes above level 0.
    raised: usize,
    /// The axes that it has yet to raise.
    untried: Range<usize>,
    /// The axis on which it differs from its parent, and the parent's level there.
    origin: (usize, usize),
}

/// Accepts each minimal point. `write_levels` writes, for a clause, the level that satisfies it on each axis.
pub(super) fn search<P: ChainProduct<Element: Clone>>(
    clauses: usize,
    mut write_levels: impl FnMut(usize, &mut [usize]),
    cursor: &mut Cursor<'_, P>,
) {
    let axes = cursor.axes.len();
    // For each axis, for each clause.
    let (mut needs, mut row) = (vec![Vec::with_capacity(clauses); axes], vec![0; axes]);
    for clause in 0..clauses {
        write_levels(clause, &mut row);
        needs.iter_mut().zip(&row).for_each(|(needs, &level)| needs.push(level));
    }
    let (mut failed, mut critical) = (Vec::from_iter(0..clauses), Vec::<Critical>::new());
    let mut levels = vec![0; axes];
    // For each axis, the last attempt in which it was seen to keep a critical clause.
    let (mut seen, mut attempt) = (vec![0_u64; axes], 0);
    let mut path =
        vec![Frame { failed: 0..clauses, critical: 0..0, raised: 0, untried: 0..axes, origin: (0, 0) }];
    while let Some(frame) = path.last_mut() {
        let Some(axis) = frame.untried.next() else {
            let (axis, level) = frame.origin;
            levels[axis] = level;
            cursor.set(axis, level);
            path.pop();
            continue;
        };
        let (needs, first) = (&needs[axis], failed[frame.failed.start]);
        let level = needs[first];
        if level == cursor.axes[axis].coordinates.len() {
            continue;
        }
        let stays = |it: &Critical| it.axis != axis && needs[it.clause] > level;
        let others = frame.raised - usize::from(levels[axis] > 0);
        attempt += 1;
        let mut lacking = others;
        for it in &critical[frame.critical.clone()] {
            let counts = stays(it) & (it.clause < first);
            lacking -= usize::from(counts & (seen[it.axis] != attempt));
            seen[it.axis] = if counts { attempt } else { seen[it.axis] };
        }
        if lacking > 0 {
            continue;
        }
        cursor.set(axis, level);
        let still_failed = refill(&mut failed, frame.failed.clone(), |&clause| needs[clause] > level);
        if still_failed.is_empty() {
            cursor.accept();
            cursor.set(axis, levels[axis]);
            continue;
        }
        let start = refill(&mut critical, frame.critical.clone(), stays).start;
        let just_met = failed[frame.failed.clone()].iter().filter(|&&clause| needs[clause] == level);
        critical.extend(just_met.map(|&clause| Critical { clause, axis }));
        path.push(Frame {
            failed: still_failed,
            critical: start..critical.len(),
            raised: others + 1,
            untried: 0..axes,
            origin: (axis, levels[axis]),
        });
        levels[axis] = level;
    }
}

/// Replaces all that follows `source` in `stack` by the items of `source` that `keep` accepts. Returns their place.
#[inline]
fn refill<T: Copy>(stack: &mut Vec<T>, source: Range<usize>, keep: impl Fn(&T) -> bool) -> Range<usize> {
    stack.truncate(source.end);
    stack.extend_from_within(source.clone());
    let (copy, mut len) = (&mut stack[source.end..], 0);
    // Always written and only sometimes kept, as a branch here would be a coin toss.
    for index in 0..copy.len() {
        let item = copy[index];
        copy[len] = item;
        len += usize::from(keep(&item));
    }
    stack.truncate(source.end + len);
    source.end..stack.len()
}
