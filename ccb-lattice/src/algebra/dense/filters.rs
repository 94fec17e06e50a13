//! Filters whose operands are lists of alternatives.

use super::interval_list::{list_by_left_end, minimize, starting_at};
use super::{Dense, DenseRef, Shape, Workspace};
use crate::algebra::operator::Operator;
use crate::algebra::position::{Position, Wide};

/// A call of a kernel costs about as much as this many intervals in it.
const CALL_COST: usize = 8;

impl<P: Position> Workspace<P> {
    /// Writes to `out` the minimal ones among the intervals of `candidates` that pass `filter` against all `others`.
    ///
    /// The time grows with the sum of the alternatives on the two sides, and not with their product.
    pub(super) fn filter_of_any(
        &mut self,
        filter: Operator,
        candidates: &[DenseRef<'_, P>],
        others: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) {
        let size = |antichains: &[DenseRef<'_, P>]| antichains.iter().map(Dense::size).sum::<usize>();
        // A few candidates gallop through each of the others in less time than it takes to merge those.
        let cost_of_pairs = others.len().saturating_mul(CALL_COST * candidates.len() + size(candidates));
        if others.len() <= 2 || cost_of_pairs <= size(others) {
            return self
                .join_each(candidates, out, |this, a, out| this.filter_by_each(filter, a, others, out));
        }
        if filter == Operator::Intersection {
            return self.intersection_of_any(candidates, others, out);
        }
        self.with_spare(|this, deciding| {
            this.deciding_intervals(filter, others, deciding);
            let deciding = deciding.view();
            this.join_each(candidates, out, |this, a, out| this.binary(filter, a, &deciding, out));
        });
    }

    /// Sweeps `a` once for each of the `others`.
    fn filter_by_each(
        &mut self,
        filter: Operator,
        a: &DenseRef<'_, P>,
        others: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) {
        use Operator::*;
        if matches!(
            filter,
            NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_)
        ) {
            // A negated filter must hold against every alternative, and a positive one against any.
            self.fold(a, others.len(), out, |this, index, kept, out| {
                this.binary(filter, kept, &others[index], out)
            });
        } else {
            self.join_each(others, out, |this, b, out| this.binary(filter, a, b, out));
        }
    }

    /// Writes to `out` one antichain against which `filter` decides as it does against all the `others`: their minimal
    /// intervals where a narrower one is the better partner, and their maximal ones where a wider one is.
    fn deciding_intervals(&mut self, filter: Operator, others: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        use Operator::*;
        if others.iter().all(Dense::is_points)
            || matches!(filter, Containing | NotContaining | StrictlyContaining | NotStrictlyContaining)
        {
            return self.join_all(others, out);
        }
        list_by_left_end(others, &mut self.interrupt, &mut self.partners);
        if matches!(filter, Before | After) {
            return minimize(&mut self.partners, &mut self.interrupt, out);
        }
        // The empty interval is maximal only where there is no other.
        let is_top = self.partners.is_empty() && others.iter().any(Dense::is_top);
        out.reset(if is_top { Shape::Top } else { Shape::Points });
        // Keep the maximal intervals: the longest at each left end, if it ends after all that start earlier.
        for longest in self.partners.chunk_by(|a, b| a.left() == b.left()).filter_map(<[_]>::last) {
            if out.rights().last().is_none_or(|&right| right < longest.right()) {
                out.append(*longest);
            }
        }
    }

    fn intersection_of_any(
        &mut self,
        candidates: &[DenseRef<'_, P>],
        others: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) {
        if [candidates, others].iter().all(|side| side.iter().any(Dense::is_top)) {
            return out.reset(Shape::Top);
        }
        list_by_left_end(others, &mut self.interrupt, &mut self.partners);
        self.join_each(candidates, out, |this, a, out| {
            out.clear();
            for interval in a.into_iter().take_while(|_| !this.interrupt.stops_before(4)) {
                let same_start = starting_at(&this.partners, interval.left().wide());
                if same_start.binary_search_by_key(&interval.right(), |other| other.right()).is_ok() {
                    out.append(interval);
                }
            }
        });
    }
}
