//! The kernels that keep some intervals of their first operand.

use super::{Counter, MaybeSpan, Searches, spans};
use crate::algebra::kernel::{Criterion, Dense, DenseRef, Filter};
use crate::algebra::position::{Position, Wide};

/// For each interval of one antichain, the stretch of another that is related to it.
///
/// Stretch `i` has the intervals whose start key is at least `starts[i] - reach`, and whose stop key is at most
/// `stops[i] + reach`.
struct Stretches<'a, P> {
    starts: &'a [P],
    start_keys: &'a [P],
    stops: &'a [P],
    stop_keys: &'a [P],
    reach: u64,
}

impl<'a, P: Position> Stretches<'a, P> {
    /// `own` is the first operand of the criterion, unless it is the `converse`.
    #[inline(always)]
    fn new(criterion: Criterion, converse: bool, own: DenseRef<'a, P>, other: DenseRef<'a, P>) -> Self {
        let ((starts, start_keys), (stops, stop_keys), reach) = match criterion {
            Criterion::Reaches(reach) => ((own.lefts, other.rights), (own.rights, other.lefts), reach),
            _ if (criterion == Criterion::Inside) == converse => {
                ((own.lefts, other.lefts), (own.rights, other.rights), 0)
            }
            _ => ((own.rights, other.rights), (own.lefts, other.lefts), 0),
        };
        Self { starts, start_keys, stops, stop_keys, reach }
    }

    #[inline(always)]
    fn least_key(&self, start: P) -> P {
        if self.reach == 0 { start } else { P::clamp_wide(start.wide() - i128::from(self.reach)) }
    }

    #[inline(always)]
    fn greatest_key(&self, stop: P) -> P {
        if self.reach == 0 { stop } else { P::clamp_wide(stop.wide() + i128::from(self.reach)) }
    }
}

/// Whether a stretch counts, given whether its first interval equals the one that found it. In antichains, two equal
/// intervals are each other's whole stretch.
#[inline(always)]
fn accepts(criterion: Criterion, is_equal: impl FnOnce() -> bool) -> bool {
    match criterion {
        Criterion::StrictlyContains => !is_equal(),
        Criterion::Equals => is_equal(),
        _ => true,
    }
}

#[inline(never)]
pub(in crate::algebra::kernel) fn filter<P: Position, const N: usize>(
    Filter { criterion, keep }: Filter,
    a: &DenseRef<'_, P>,
    b: &DenseRef<'_, P>,
    out: &mut Dense<P>,
    counter: impl Counter<P, N>,
) {
    out.reset(a.shape);
    let (a, b) = (a.slice(0..a.size()), b.slice(0..b.size()));
    let is_equal = |i: usize, j: usize| (a.lefts[i] == b.lefts[j]) & (a.rights[i] == b.rights[j]);
    if a.size() / 4 <= b.size() {
        let found = Stretches::new(criterion, false, a, b);
        return spans(
            found.starts,
            |start| found.least_key(start),
            found.start_keys,
            counter,
            out,
            |i, j| {
                let is_related = found.stop_keys.get(j).is_some_and(|&key| {
                    (key <= found.greatest_key(found.stops[i])) & accepts(criterion, || is_equal(i, j))
                });
                Some(MaybeSpan { left: a.lefts[i], right: a.rights[i], keep: is_related == keep })
            },
        );
    }
    let found = Stretches::new(criterion, true, b, a);
    let (mut starts, mut stops) =
        (Searches::new(found.start_keys, b.size()), Searches::new(found.stop_keys, b.size()));
    let mut settled = 0;
    for first in (0..b.size()).step_by(N) {
        let batch = first..b.size().min(first + N);
        let starts = starts.count(&found.starts[batch.clone()], |start| found.least_key(start), counter);
        let stops = stops.count(&found.stops[batch.clone()], |stop| found.greatest_key(stop), counter);
        for ((j, &start), &less) in batch.zip(starts).zip(stops) {
            let is_tied = found.stop_keys.get(less) == Some(&found.greatest_key(found.stops[j]));
            let (start, stop) = (start.max(settled), less + usize::from(is_tied));
            if start < stop && accepts(criterion, || is_equal(start, j)) {
                out.append_all(a.slice(if keep { start..stop } else { settled..start }));
                settled = stop;
            }
        }
    }
    if !keep {
        out.append_all(a.slice(settled..a.size()));
    }
}

#[inline(never)]
pub(in crate::algebra::kernel) fn max_width<P: Position>(
    width: u64,
    a: &DenseRef<'_, P>,
    out: &mut Dense<P>,
) {
    out.assign(*a);
    let (lefts, rights, mut kept) = (&mut out.lefts[..], &mut out.rights[..], 0);
    for interval in a {
        (lefts[kept], rights[kept]) = (interval.left(), interval.right());
        kept += usize::from(interval.width() <= u128::from(width));
    }
    out.lefts.truncate(kept);
    out.rights.truncate(kept);
}
