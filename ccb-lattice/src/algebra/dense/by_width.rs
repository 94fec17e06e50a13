//! Blocks of alternatives that each have one width, such as words and phrases, on the kernels.
//!
//! Intervals of one width cannot nest, so a join of them loses none. The spans so far are kept as one antichain for
//! each width.

use smallvec::SmallVec;

use super::operands::common_width;
use super::{Dense, DenseRef, Operands, Workspace};
use crate::algebra::operator::Gap;
use crate::algebra::position::Position;

/// With more widths than this, a sweep for each costs more than one merge of all the alternatives.
const MOST_WIDTHS: usize = 16;

/// Spans that may nest, as one antichain for each width.
#[derive(Clone, Debug, Default)]
pub(super) struct ByWidth<P: Position> {
    widths: Vec<u128>,
    /// The antichain for each of `widths`. Any further ones are buffers that are kept for reuse.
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

/// Groups the alternatives by their widths. `None` if one has several widths, or if there are too many groups.
fn group_by_width<'a, P: Position>(
    alternatives: &[DenseRef<'a, P>],
) -> Option<SmallVec<[SameWidth<'a, P>; 4]>> {
    let mut groups = SmallVec::<[SameWidth<'a, P>; 4]>::new();
    for alternative in alternatives.iter().filter(|alternative| !alternative.is_bottom()) {
        let width = common_width(alternative).filter(|_| groups.len() <= MOST_WIDTHS)?;
        match groups.iter_mut().find(|group| group.width == width) {
            Some(group) => group.members.push(*alternative),
            None => groups.push(SameWidth { width, members: SmallVec::from_slice(&[*alternative]) }),
        }
    }
    Some(groups)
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

    /// Starts with the rarest operand, and attaches those after it and then those before it. `out` is scratch space
    /// until the end.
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
        for group in group_by_width(operands.get(rarest))? {
            self.join_all(&group.members, out);
            spans.add(self, group.width, out.view());
        }
        for link in (rarest + 1..operands.len()).chain((0..rarest).rev()) {
            let held: usize = spans.views().map(|spans| spans.size()).sum();
            if held == 0 {
                break;
            }
            next.widths.clear();
            for group in group_by_width(operands.get(link))? {
                self.with_spare(|this, joined| {
                    // A few spans seek their partners in each member, so that the members need no merging.
                    let is_merged =
                        group.members.len() > 1 && 16 * held > group.members.iter().map(Dense::size).sum();
                    if is_merged {
                        this.join_all(&group.members, joined);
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
                        this.join_each(if is_merged { &merged } else { &group.members }, out, attach);
                        next.add(this, width + group.width, out.view());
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
