//! Join and meet of any number of operands.
//!
//! Inside the crate, operands come as a count and a function of the index, so that callers need no list of them.

use super::{Dense, DenseRef, Shape, Workspace};
use crate::operator::Operator;
use crate::position::Position;

impl<P: Position> Workspace<P> {
    /// Writes the join of all `operands` to `out`: bottom if there are none.
    ///
    /// Takes O(N log k) time for k operands with N intervals in all, so thousands of operands are fine.
    pub fn join_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.join_each(operands.len(), &|index| operands[index], out);
    }

    /// Writes the meet of all `operands` to `out`: top if there are none.
    ///
    /// Starts from the rarest operand. Takes O(N) time for a fixed number of operands with N intervals in all.
    pub fn meet_all(&mut self, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        self.rarest_first(Operator::Meet, operands.len(), &|index| operands[index], out);
    }

    pub(crate) fn join_each<'a>(
        &mut self,
        count: usize,
        operand: &impl Fn(usize) -> DenseRef<'a, P>,
        out: &mut Dense<P>,
    ) {
        self.with_indices(|this, indices| {
            indices.extend((0..count).filter(|&index| !operand(index).is_bottom()));
            match indices[..] {
                [] => out.clear(),
                [only] => out.assign(operand(only)),
                _ => this.join_halves(indices, operand, out),
            }
        });
    }

    /// Joins two or more operands as a balanced tree.
    fn join_halves<'a>(
        &mut self,
        indices: &[usize],
        operand: &impl Fn(usize) -> DenseRef<'a, P>,
        out: &mut Dense<P>,
    ) {
        match *indices {
            [a, b] => self.join(operand(a), operand(b), out),
            [a, b, c] => self.with_spare(|this, pair| {
                // The longest is merged once, and the others twice.
                let mut three = [operand(a), operand(b), operand(c)];
                three.sort_unstable_by_key(Dense::size);
                this.join(three[0], three[1], pair);
                this.join(pair.view(), three[2], out);
            }),
            _ => self.with_two_spares(|this, first, second| {
                let (front, back) = indices.split_at(indices.len() / 2);
                this.join_halves(front, operand, first);
                this.join_halves(back, operand, second);
                this.join(first.view(), second.view(), out);
            }),
        }
    }

    /// The meet, or the intersection of one or more operands.
    pub(crate) fn rarest_first<'a>(
        &mut self,
        operator: Operator,
        count: usize,
        operand: &impl Fn(usize) -> DenseRef<'a, P>,
        out: &mut Dense<P>,
    ) {
        if count == 0 {
            return out.reset(Shape::Top);
        }
        self.with_indices(|this, indices| {
            indices.extend(0..count);
            indices.sort_unstable_by_key(|&index| operand(index).cardinality());
            this.fold(operand(indices[0]), count - 1, out, |this, step, so_far, out| {
                this.apply(operator, so_far, operand(indices[step + 1]), out);
            });
        });
    }

    /// Runs `steps` steps from `first`, alternating between two buffers so that the last lands in `out`.
    #[inline]
    pub(super) fn fold(
        &mut self,
        first: DenseRef<'_, P>,
        steps: usize,
        out: &mut Dense<P>,
        mut step: impl FnMut(&mut Self, usize, DenseRef<'_, P>, &mut Dense<P>),
    ) {
        if steps == 0 {
            return out.assign(first);
        }
        self.with_spare(|this, spare| {
            let (mut done, mut next) = if steps % 2 == 1 { (out, spare) } else { (spare, out) };
            step(this, 0, first, done);
            for index in 1..steps {
                step(this, index, done.view(), next);
                std::mem::swap(&mut done, &mut next);
            }
        });
    }

    /// Lends the empty list of indices. The binary operators, which `work` calls, never use it.
    #[inline]
    pub(super) fn with_indices(&mut self, work: impl FnOnce(&mut Self, &mut Vec<usize>)) {
        let mut indices = std::mem::take(&mut self.indices);
        indices.clear();
        work(self, &mut indices);
        self.indices = indices;
    }
}
