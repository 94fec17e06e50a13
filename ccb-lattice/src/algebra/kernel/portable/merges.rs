//! Union and meet.

use std::hint::select_unpredictable;

use super::{BatchSearcher, Searches};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::{Dense, DenseRef, Seek, Shape};
use crate::algebra::position::Position;

/// Steps through a two-way merge without a branch on the values. Calls `visit` with the indices of the two heads and
/// the lesser head, and advances that side, or both on a tie. Returns the indices once either side has ended.
#[inline(always)]
fn for_each_head<P: Position>(a: &[P], b: &[P], mut visit: impl FnMut(usize, usize, P)) -> (usize, usize) {
    let (mut i, mut j) = (0, 0);
    // Reading one ahead takes the loads off the chain of comparisons.
    if let (Some(&(mut x)), Some(&(mut y))) = (a.first(), b.first()) {
        while let (Some(&next_x), Some(&next_y)) = (a.get(i + 1), b.get(j + 1)) {
            visit(i, j, x.min(y));
            let (from_a, from_b) = (x <= y, y <= x);
            (i, j) = (i + usize::from(from_a), j + usize::from(from_b));
            (x, y) = (select_unpredictable(from_a, next_x, x), select_unpredictable(from_b, next_y, y));
        }
    }
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        visit(i, j, x.min(y));
        (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
    }
    (i, j)
}

/// Merges two increasing slices into the empty `out`, keeping one of each tie.
#[inline(never)]
pub(in crate::algebra::kernel) fn merge<P: Position>(a: &[P], b: &[P], out: &mut Vec<P>) {
    out.resize(a.len() + b.len(), P::zero());
    let (slots, mut written) = (&mut out[..], 0);
    let (i, j) = for_each_head(a, b, |_, _, least| {
        slots[written] = least;
        written += 1;
    });
    out.truncate(written);
    out.extend_from_slice(if i < a.len() { &a[i..] } else { &b[j..] });
}

/// [`merge`] for lopsided sizes: copies the stretches of the longer slice that lie between values of the shorter.
#[inline(never)]
pub(in crate::algebra::kernel) fn insert<P: Position, const N: usize>(
    a: &[P],
    b: &[P],
    out: &mut Vec<P>,
    searcher: impl BatchSearcher<P, N>,
) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    out.reserve(a.len() + b.len());
    let (mut searches, mut done) = (Searches::new(long, short.len()), 0);
    for chunk in short.chunks(N) {
        for (&next, &below) in chunk.iter().zip(searches.count(chunk, |value| value, searcher)) {
            out.extend_from_slice(&long[done..below]);
            out.push(next);
            done = below + usize::from(long.get(below) == Some(&next));
        }
    }
    out.extend_from_slice(&long[done..]);
}

/// The meet of operands of like size, in one merge of their left ends.
///
/// At each left end, the two heads are the first intervals that start there or later, so their span is the shortest
/// that starts there. It is minimal unless the next span has the same right end, and then that one overwrites it.
#[inline(never)]
pub(in crate::algebra::kernel) fn meet_by_merging<P: Position>(
    a: &DenseRef<'_, P>,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
) {
    out.reset(Shape::Wide);
    let room = a.size() + b.size();
    out.lefts.resize(room, P::zero());
    out.rights.resize(room, P::zero());
    let (lefts, rights) = (&mut out.lefts[..room], &mut out.rights[..room]);
    let (a, b) = (a.slice(0..a.size()), b.slice(0..b.size()));
    let (mut last, mut last_right) = (0, a.rights[0].max(b.rights[0]));
    for_each_head(a.lefts, b.lefts, |i, j, left| {
        let right = a.rights[i].max(b.rights[j]);
        last += usize::from(right != last_right);
        (lefts[last], rights[last], last_right) = (left, right, right);
    });
    out.lefts.truncate(last + 1);
    out.rights.truncate(last + 1);
}

/// The meet of operands of unlike size, which skips through the longer one.
///
/// The next span cannot end before both heads have. The head that ends earlier then moves to its last interval within
/// that end, which makes the span minimal. The search goes on from just past the span's start.
#[inline(never)]
pub(in crate::algebra::kernel) fn meet_by_seeking<P: Position, S: Seek>(
    a: &DenseRef<'_, P>,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
) {
    out.reset(Shape::Wide);
    let searches = a.size().min(b.size());
    let (mut a_ends, mut b_ends) = (S::new(a.size(), searches), S::new(b.size(), searches));
    let (mut i, mut j) = (0, 0);
    while let (Some(&a_right), Some(&b_right)) = (a.rights.get(i), b.rights.get(j)) {
        if a_right < b_right {
            i = last_up_to(b_right, i, a.rights, &mut a_ends);
        } else {
            j = last_up_to(a_right, j, b.rights, &mut b_ends);
        }
        let (a_left, b_left) = (a.lefts[i], b.lefts[j]);
        out.append(Interval::of(a_left.min(b_left), a_right.max(b_right)));
        i += usize::from(a_left <= b_left);
        j += usize::from(b_left <= a_left);
    }
}

/// The index of the last of `ends` that is at most `limit`, given that the one at `from` is.
#[inline(always)]
fn last_up_to<P: Position>(limit: P, from: usize, ends: &[P], seeker: &mut impl Seek) -> usize {
    if ends.get(from + 1).is_none_or(|&next| next > limit) {
        from
    } else {
        seeker.count(|index| ends[index] <= limit) - 1
    }
}
