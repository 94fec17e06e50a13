//! Blocks of alternatives that each have one width, such as words and phrases, on the kernels.
//!
//! Intervals of one width cannot nest, so a join of them loses none. The spans so far are kept as one antichain for
//! each width.

use smallvec::SmallVec;

use super::{Dense, DenseRef, Operands, Workspace};
use crate::algebra::operator::Gap;
use crate::algebra::position::Position;

/// With more, the sweeps for each cost more than one merge of all.
const MOST_WIDTHS: usize = 16;

/// The width of all its intervals, if it has any and they agree.
pub(super) fn common_width<P: Position>(antichain: &DenseRef<'_, P>) -> Option<u128> {
    let width = antichain.get(0)?.width();
    (antichain.is_points() || antichain.intervals().all(|interval| interval.width() == width))
        .then_some(width)
}

#[derive(Clone, Debug, Default)]
pub(super) struct ByWidth<P: Position> {
    widths: Vec<u128>,
    /// One for each width, and then some spare.
    antichains: Vec<Dense<P>>,
}

impl<P: Position> ByWidth<P> {
    pub(super) fn allocated_bytes(&self) -> usize {
        self.antichains.iter().map(Dense::allocated_bytes).sum()
    }

    fn views(&self) -> impl Iterator<Item = DenseRef<'_, P>> {
        self.antichains[..self.widths.len()].iter().map(Dense::view)
    }

    fn add(&mut self, workspace: &mut Workspace<P>, width: u128, spans: DenseRef<'_, P>) {
        if let Some(index) = self.widths.iter().position(|&known| known == width) {
            workspace.with_spare(|workspace, old| {
                old.assign(self.antichains[index].view());
                workspace.join(&old.view(), &spans, &mut self.antichains[index]);
            });
        } else if !spans.is_bottom() {
            self.antichains.resize_with(self.antichains.len().max(self.widths.len() + 1), Dense::bottom);
            self.antichains[self.widths.len()].assign(spans);
            self.widths.push(width);
        }
    }
}

/// The alternatives of an operand that have one width.
struct SameWidth<'a, P> {
    width: u128,
    members: SmallVec<[DenseRef<'a, P>; 8]>,
}

fn classes<'a, P: Position>(alternatives: &[DenseRef<'a, P>]) -> Option<SmallVec<[SameWidth<'a, P>; 4]>> {
    let mut classes = SmallVec::<[SameWidth<'a, P>; 4]>::new();
    for alternative in alternatives.iter().filter(|alternative| !alternative.is_bottom()) {
        let width = common_width(alternative).filter(|_| classes.len() <= MOST_WIDTHS)?;
        match classes.iter_mut().find(|class| class.width == width) {
            Some(class) => class.members.push(*alternative),
            None => classes.push(SameWidth { width, members: SmallVec::from_slice(&[*alternative]) }),
        }
    }
    Some(classes)
}

impl<P: Position> Workspace<P> {
    /// As [`chain_of_any`](Self::chain_of_any), outward from the rarest operand. `None` if a gap is not exact, an
    /// alternative has several widths, or the spans have too many.
    pub(super) fn chain_by_width(
        &mut self,
        operands: Operands<'_, P>,
        gaps: &[Gap],
        out: &mut Dense<P>,
    ) -> Option<()> {
        if gaps[1..].iter().any(|gap| gap.min() != gap.max())
            || operands.antichains().iter().any(Dense::is_top)
        {
            return None;
        }
        let mut tables = std::mem::take(&mut self.by_width);
        let outcome = self.grow(operands, gaps, &mut tables, out);
        self.by_width = tables;
        outcome
    }

    fn grow(
        &mut self,
        operands: Operands<'_, P>,
        gaps: &[Gap],
        tables: &mut [ByWidth<P>; 2],
        out: &mut Dense<P>,
    ) -> Option<()> {
        let (rarest, [spans, next]) = (operands.rarest(), tables);
        let (mut spans, mut next) = (spans, next);
        spans.widths.clear();
        for class in classes(operands.get(rarest))? {
            self.join_all(&class.members, out);
            spans.add(self, class.width, out.view());
        }
        for link in (rarest + 1..operands.len()).chain((0..rarest).rev()) {
            let held: usize = spans.views().map(|spans| spans.size()).sum();
            if held == 0 {
                break;
            }
            next.widths.clear();
            for class in classes(operands.get(link))? {
                self.with_spare(|this, joined| {
                    // A few spans seek their partners in each member, so that the members need no merging.
                    let is_merged =
                        class.members.len() > 1 && 16 * held > class.members.iter().map(Dense::size).sum();
                    if is_merged {
                        this.join_all(&class.members, joined);
                    }
                    let merged = [joined.view()];
                    for (width, spans) in spans.widths.iter().zip(spans.views()) {
                        let attach = |this: &mut Self, member: &DenseRef<'_, P>, out: &mut Dense<P>| {
                            if link > rarest {
                                this.follow(&spans, gaps[link], member, out);
                            } else {
                                this.follow(member, gaps[link + 1], &spans, out);
                            }
                        };
                        this.join_each(if is_merged { &merged } else { &class.members }, out, attach);
                        next.add(this, width + class.width, out.view());
                    }
                });
            }
            if next.widths.len() > MOST_WIDTHS {
                return None;
            }
            std::mem::swap(&mut spans, &mut next);
        }
        self.join_all(&spans.views().collect::<SmallVec<[_; MOST_WIDTHS]>>(), out);
        Some(())
    }
}
