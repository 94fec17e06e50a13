//! The kernels that keep some intervals of their first operand.

use super::{BatchSearcher, MaybeSpan, Searches, spans};
use crate::algebra::kernel::{Criterion, Dense, DenseRef, Filter};
use crate::algebra::position::{Position, Wide};

/// For each interval of one antichain, the range of another antichain's intervals that are related to it. They are
/// consecutive, because both ends increase.
///
/// Range `i` has the intervals whose start key is at least `starts[i] - reach`, and whose stop key is at most `stops[i]
/// + reach`. The criterion decides which ends serve as which keys.
struct RelatedRanges<'a, P> {
    starts: &'a [P],
    start_keys: &'a [P],
    stops: &'a [P],
    stop_keys: &'a [P],
    reach: u64,
}

impl<'a, P: Position> RelatedRanges<'a, P> {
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

/// Whether a range that is not empty meets the criterion, given whether its first interval equals the one that found
/// it. In antichains, an interval that has an equal contains no other and lies in no other.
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
    searcher: impl BatchSearcher<P, N>,
) {
    out.reset(a.shape);
    let (a, b) = (a.slice(0..a.size()), b.slice(0..b.size()));
    let is_equal = |i: usize, j: usize| (a.lefts[i] == b.lefts[j]) & (a.rights[i] == b.rights[j]);
    if a.size() / 4 <= b.size() {
        // Each interval of `a` seeks the start of its range in `b`. The range is empty unless the interval found there
        // passes the test of the stop key too.
        let found = RelatedRanges::new(criterion, false, a, b);
        return spans(
            found.starts,
            |start| found.least_key(start),
            found.start_keys,
            searcher,
            out,
            |i, j| {
                let is_related = found.stop_keys.get(j).is_some_and(|&key| {
                    (key <= found.greatest_key(found.stops[i])) & accepts(criterion, || is_equal(i, j))
                });
                Some(MaybeSpan { left: a.lefts[i], right: a.rights[i], keep: is_related == keep })
            },
        );
    }
    // `a` is much the longer, so each interval of `b` seeks its range in `a`. The ranges, or the parts between them,
    // are copied whole. Ranges may overlap, so each starts no earlier than `settled`, where the last one stopped.
    let found = RelatedRanges::new(criterion, true, b, a);
    let (mut starts, mut stops) =
        (Searches::new(found.start_keys, b.size()), Searches::new(found.stop_keys, b.size()));
    let mut settled = 0;
    for first in (0..b.size()).step_by(N) {
        let batch = first..b.size().min(first + N);
        let starts = starts.count(&found.starts[batch.clone()], |start| found.least_key(start), searcher);
        let stops = stops.count(&found.stops[batch.clone()], |stop| found.greatest_key(stop), searcher);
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
        // Write each interval and count only the narrow ones, which needs no branch.
        (lefts[kept], rights[kept]) = (interval.left(), interval.right());
        kept += usize::from(interval.width() <= u128::from(width));
    }
    out.lefts.truncate(kept);
    out.rights.truncate(kept);
}
