//! Any `needed` of the operands, without listing the subsets.

use super::{Dense, DenseRef, Shape, Workspace};
use crate::algebra::position::Position;

impl<P: Position> Workspace<P> {
    /// Writes to `out` the join of the meets of any `needed` operands: top for 0, bottom for more than there are.
    ///
    /// Takes O(`needed` · k · N) time for k operands with N intervals in all.
    pub fn at_least(&mut self, needed: usize, operands: &[DenseRef<'_, P>], out: &mut Dense<P>) {
        let present = || operands.iter().filter(|operand| !operand.is_bottom());
        let Some(spare_operands) = present().count().checked_sub(needed) else { return out.clear() };
        let mut table = std::mem::take(&mut self.by_count);
        table.resize_with(table.len().max(needed + 1), Default::default);
        // Row j holds "at least j of those seen", in its two buffers by turns.
        table[..=needed].iter_mut().flatten().for_each(Dense::clear);
        table[0].iter_mut().for_each(|row| row.reset(Shape::Top));
        for (seen, next) in present().enumerate() {
            // Lower rows can no longer reach the count, and higher ones are still bottom.
            for row in (seen + 1).saturating_sub(spare_operands).max(1)..=needed.min(seen + 1) {
                let (below, rest) = table.split_at_mut(row);
                let [even, odd] = &mut rest[0];
                let (old, new) = if seen % 2 == 0 { (even, odd) } else { (odd, even) };
                self.with_spare(|this, with_next| {
                    this.meet(&below[row - 1][seen % 2].view(), next, with_next);
                    this.join(&old.view(), &with_next.view(), new);
                });
            }
        }
        out.assign(table[needed][(needed + spare_operands) % 2].view());
        self.by_count = table;
    }
}
