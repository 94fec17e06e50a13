//! Join, meet and intersection of any number of operands.

use std::hint::select_unpredictable;

use super::{Dense, DenseRef, Shape, Workspace};
use crate::algebra::operator::Operator;
use crate::algebra::position::Position;

impl<P: Position> Workspace<P> {
    /// Writes the join of all `operands` to `out`: bottom if there are none.
    ///
    /// Takes O(N log k) time for k operands with N intervals in all, so thousands of operands are fine.
    pub fn join_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.with_indices(|this, indices| {
            indices.extend((0..operands.len()).filter(|&index| !operands[index].is_bottom()));
            match indices[..] {
                [] => out.clear(),
                [only] => out.assign(operands[only]),
                _ => this.join_halves(indices, operands, out),
            }
        });
    }

    /// Writes the meet of all `operands` to `out`: top if there are none.
    ///
    /// Starts from the rarest operand. Takes O(N) time for a fixed number of operands with N intervals in all.
    pub fn meet_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.rarest_first(Operator::Meet, operands, out);
    }

    /// Joins two or more operands as a balanced tree.
    fn join_halves(&mut self, indices: &[usize], operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        match *indices {
            [a, b] => self.join(&operands[a], &operands[b], out),
            [a, b, c] => self.with_spare(|this, pair| {
                // The longest is merged once, and the others twice.
                let mut three = [&operands[a], &operands[b], &operands[c]];
                three.sort_unstable_by_key(|operand| operand.size());
                this.join(three[0], three[1], pair);
                this.join(&pair.view(), three[2], out);
            }),
            _ => self.with_two_spares(|this, first, second| {
                let (front, back) = indices.split_at(indices.len() / 2);
                this.join_halves(front, operands, first);
                this.join_halves(back, operands, second);
                this.join(&first.view(), &second.view(), out);
            }),
        }
    }

    /// The meet, or the intersection of one or more operands.
    ///
    /// The rarest operand bounds the size of every step's result, so the order of the others matters little.
    pub(crate) fn rarest_first(
        &mut self,
        operator: Operator,
        operands: &[DenseRef<'_, P>],
        out: &mut Dense<P>,
    ) {
        if operands.is_empty() {
            return out.reset(Shape::Top);
        }
        let rarest = rarest(operands.len(), |index| &operands[index]);
        self.fold(&operands[rarest], operands.len() - 1, out, |this, step, so_far, out| {
            this.binary(operator, so_far, &operands[step + usize::from(step >= rarest)], out);
        });
    }
}

/// The index of the operand with the fewest intervals, found without a branch on their sizes.
#[inline(always)]
pub(super) fn rarest<'a, P: Position>(count: usize, operand: impl Fn(usize) -> &'a DenseRef<'a, P>) -> usize {
    let (mut rarest, mut least) = (0, usize::MAX);
    for index in 0..count {
        let size = operand(index).size();
        (rarest, least) = (select_unpredictable(size < least, index, rarest), least.min(size));
    }
    rarest
}
