//! Operands in a given order: ordered, block, and block with gaps.

use super::nary::rarest;
use super::{Dense, DenseRef, Shape, Workspace};
use crate::algebra::interval::Interval;
use crate::algebra::kernel::{Seek, Seeker};
use crate::algebra::operator::{Gap, Gapped};
use crate::algebra::position::{Position, Wide};

impl<P: Position> Workspace<P> {
    /// Writes to `out` the minimal spans of one interval per operand, each wholly before the next.
    ///
    /// Top is the identity. Starts from the rarest operand, and takes linear time.
    pub fn ordered_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.chain(operands.len(), |index| &operands[index], |_| Gap::ANY, out);
    }

    /// Writes to `out` the spans of one interval per operand, each right before the next: a phrase.
    ///
    /// Top is the identity. Starts from the rarest operand, and takes linear time.
    pub fn block_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.chain(operands.len(), |index| &operands[index], |_| Gap::NONE, out);
    }

    /// Writes to `out` the minimal spans of one interval per operand, in order and at the given gaps.
    ///
    /// The intervals are chosen jointly and the spans minimized once, so this finds matches that a nest of binary
    /// operators would lose. A top operand drops out: the gaps around it add up, or vanish at either end. Takes
    /// linear time.
    ///
    /// ```
    /// use ccb_lattice::{Dense, DenseRef, Gap, Gapped, Workspace};
    ///
    /// // gate hall ramp stair roof
    /// let room = Gapped { gap: Gap::at_most(4), operand: DenseRef::from_positions(&[1u32, 3])? };
    /// let roof = Gapped { gap: Gap::NONE, operand: DenseRef::from_positions(&[4])? };
    /// let mut out = Dense::bottom();
    /// Workspace::new().block_with_gaps(DenseRef::from_positions(&[0])?, &[room, roof], &mut out);
    /// assert_eq!(format!("{out:?}"), "{[0..4]}");
    /// # Ok::<(), ccb_lattice::DenseError>(())
    /// ```
    pub fn block_with_gaps(
        &mut self,
        first: DenseRef<'_, P>,
        rest: &[Gapped<DenseRef<'_, P>>],
        out: &mut Dense<P>,
    ) {
        let operand = |index: usize| index.checked_sub(1).map_or(&first, |index| &rest[index].operand);
        self.chain(rest.len() + 1, operand, |index| rest[index - 1].gap, out);
    }

    /// `gap(index)` is the gap before that operand; it is never asked of the first.
    #[inline]
    pub(crate) fn chain<'a>(
        &mut self,
        count: usize,
        operand: impl Fn(usize) -> &'a DenseRef<'a, P>,
        gap: impl Fn(usize) -> Gap,
        out: &mut Dense<P>,
    ) {
        if (0..count).any(|index| operand(index).is_top()) {
            self.chain_around_tops(count, &operand, &gap, out);
        } else {
            self.chain_links(count, operand, gap, out);
        }
    }

    #[cold]
    fn chain_around_tops<'a>(
        &mut self,
        count: usize,
        operand: &dyn Fn(usize) -> &'a DenseRef<'a, P>,
        gap: &dyn Fn(usize) -> Gap,
        out: &mut Dense<P>,
    ) {
        self.with_indices(|this, kept| {
            kept.extend((0..count).filter(|&index| !operand(index).is_top()));
            let gap = |link: usize| (kept[link - 1] + 1..=kept[link]).map(gap).fold(Gap::NONE, Gap::plus);
            this.chain_links(kept.len(), |link| operand(kept[link]), gap, out);
        });
    }

    #[inline(always)]
    fn chain_links<'a>(
        &mut self,
        count: usize,
        operand: impl Fn(usize) -> &'a DenseRef<'a, P>,
        gap: impl Fn(usize) -> Gap,
        out: &mut Dense<P>,
    ) {
        let gaps = || (1..count).map(&gap);
        if count == 0 {
            out.reset(Shape::Top);
        } else if count <= 2
            || gaps().all(|gap| gap.min() == gap.max())
            || gaps().all(|gap| gap.max() == u64::MAX)
        {
            self.chain_outward(count, operand, gap, out);
        } else {
            self.chain_jointly(count, operand, gap, out);
        }
    }

    /// With gaps all exact or all unbounded the operator is associative, so the chain grows from its rarest link.
    #[inline(always)]
    fn chain_outward<'a>(
        &mut self,
        count: usize,
        operand: impl Fn(usize) -> &'a DenseRef<'a, P>,
        gap: impl Fn(usize) -> Gap,
        out: &mut Dense<P>,
    ) {
        let size = |link: usize| if link < count { operand(link).size() } else { usize::MAX };
        let rarest = rarest(count, &operand);
        let (mut first, mut last) = (rarest, rarest);
        self.fold(
            operand(rarest),
            count - 1,
            out,
            #[inline(always)]
            |this, _, so_far, out| {
                // Only a clear difference changes the direction, so that it is the same from document to document.
                if first > 0 && size(first - 1) < size(last + 1) / 4 {
                    this.follow(operand(first - 1), gap(first), so_far, out);
                    first -= 1;
                } else {
                    last += 1;
                    this.follow(so_far, gap(last), operand(last), out);
                }
            },
        );
    }

    /// Keeps, for each interval of the newest link, the latest start of a chain that ends with it.
    ///
    /// Until the last step these spans may share a start, so they are no antichain and no kernel may see them.
    #[inline(never)]
    fn chain_jointly<'a>(
        &mut self,
        count: usize,
        operand: impl Fn(usize) -> &'a DenseRef<'a, P>,
        gap: impl Fn(usize) -> Gap,
        out: &mut Dense<P>,
    ) {
        self.fold(operand(0), count - 1, out, |this, step, chains, out| {
            if this.interrupt.stops_before(chains.size()) {
                return out.clear();
            }
            // With a range of gaps, a span that is not minimal may be the only one that ends near enough to the next
            // operand. So only the last step minimizes.
            let (next, gap) = (operand(step + 1), gap(step + 1));
            let add = if step + 2 == count { Dense::append_minimal } else { Dense::append };
            let reach = |end: P, gap: u64| end.wide() + i128::from(gap) + 1;
            let mut seeker = Seeker::new(next.size(), chains.size());
            out.reset(Shape::Wide);
            for (index, chain) in chains.intervals().enumerate() {
                // A later chain starts no earlier, so it makes the shorter span with any interval that it reaches.
                let next_chain_from =
                    chains.rights.get(index + 1).map_or(i128::MAX, |&end| reach(end, gap.min()));
                let limit = next_chain_from.min(reach(chain.right(), gap.max()) + 1);
                let start = seeker.count(|at| next.lefts[at].wide() < reach(chain.right(), gap.min()));
                for interval in
                    next.slice(start..next.size()).into_iter().take_while(|i| i.left().wide() < limit)
                {
                    add(out, Interval::of(chain.left(), interval.right()));
                }
            }
        });
    }
}
