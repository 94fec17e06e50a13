//! The second half of planning: the holes that removed words leave are closed, and the steps are simplified.
//!
//! A stop word is not indexed but keeps its position, so `"war of worlds"` must become `war`, a gap of one, `worlds`. A
//! hole at the edge of an operand matters only if a block puts another word beyond it. So [`Neighbors`] goes down the
//! tree to say on which sides that is so, and [`Padded`] comes back up with the holes on those sides.
//!
//! No simplification changes a result.

use std::hash::Hash;

use hashbrown::HashSet;

use super::analysis::{Analyzed, drops_removed};
use super::{Action, Needs, Operand, Term};
use crate::algebra::operator::{Gap, Gapped, Operator};
use crate::algebra::runs::Runs;

pub(super) fn compile(root: Analyzed, terms: &[Term]) -> Operand {
    Compiler { terms }.operand(root, Neighbors::NONE).core
}

/// On which sides of an operand a block puts another word. Removed words take their positions on those sides.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Neighbors {
    before: bool,
    after: bool,
}

impl Neighbors {
    const NONE: Self = Self { before: false, after: false };
    const BOTH: Self = Self { before: true, after: true };
}

/// An operand, and the positions that removed words take on its two sides.
///
/// A block turns those into gaps, which cost nothing and need no document's length.
struct Padded {
    before: Gap,
    core: Operand,
    after: Gap,
}

impl Padded {
    fn bare(core: Operand) -> Self {
        Self { before: Gap::NONE, core, after: Gap::NONE }
    }

    /// The operand widened by its padding, less what its parent takes over. An interval that the document clips
    /// has no room for its neighbor, so it does no harm.
    fn widened(self, before: u64, after: u64) -> Operand {
        match (self.before.min() - before, self.after.min() - after) {
            (0, 0) => self.core,
            (left, right) => {
                let widen = |core| Operand::step(Action::Extend { left, right }, vec![core]);
                Operand::step(Action::Any, self.core.into_alternatives().into_iter().map(widen).collect())
            }
        }
    }
}

struct Compiler<'a> {
    terms: &'a [Term],
}

impl Compiler<'_> {
    fn operand(&self, analyzed: Analyzed, neighbors: Neighbors) -> Padded {
        match analyzed {
            Analyzed::Term(term) => Padded::bare(Operand::Term(term)),
            Analyzed::Removed(_) => Padded::bare(Operand::bottom()),
            Analyzed::Block(links) => self.block(links, neighbors),
            Analyzed::Step(action @ (Action::Join | Action::Any), operands) => {
                self.alternatives(action, operands, neighbors)
            }
            Analyzed::Step(action @ Action::Chain(_), operands) => self.sequence(action, operands, neighbors),
            Analyzed::Step(action @ Action::Capture(_), mut operands) => {
                let padded = self.operand(operands.remove(0), neighbors);
                Padded { core: Operand::step(action, vec![padded.core]), ..padded }
            }
            Analyzed::Step(action, operands) => Padded::bare(self.step(action, operands, neighbors)),
        }
    }

    fn block(&self, links: Vec<Gapped<Analyzed>>, neighbors: Neighbors) -> Padded {
        let is_kept = |link: &Gapped<Analyzed>| link.operand.removed_width().is_none();
        let (first, last) = (links.iter().position(is_kept), links.iter().rposition(is_kept));
        // Removed words and the operands' padding add up in `gap`, until the next operand that is kept takes it.
        let (mut kept, mut gap) = (Vec::new(), Gap::NONE);
        for (index, link) in links.into_iter().enumerate() {
            gap = gap.plus(link.gap);
            if let Some(width) = link.operand.removed_width() {
                gap = gap.plus(Gap::exactly(width));
                continue;
            }
            let (before, after) =
                (neighbors.before || Some(index) > first, neighbors.after || Some(index) < last);
            let padded = self.operand(link.operand, Neighbors { before, after });
            kept.push(Gapped { gap: gap.plus(padded.before), operand: padded.core });
            gap = padded.after;
        }
        let before = std::mem::take(&mut kept[0].gap);
        Padded {
            before: if neighbors.before { before } else { Gap::NONE },
            core: self.chain(kept),
            after: if neighbors.after { gap } else { Gap::NONE },
        }
    }

    /// Turns `_` into a gap where words stand on both sides of it.
    fn chain(&self, links: Vec<Gapped<Operand>>) -> Operand {
        let any_word = Operand::any_word();
        // A gap needs no list of positions and no document length. But only a word on each side proves that the
        // position exists: at the edge of a phrase, `_` must not match outside the document.
        let takes_a_position = |link: &Gapped<Operand>| self.is_never_top(&link.operand);
        let inner = links.iter().position(takes_a_position).unwrap_or(0)
            ..links.iter().rposition(takes_a_position).unwrap_or(0);
        let (mut gaps, mut operands, mut gap) = (Vec::new(), Vec::new(), Gap::NONE);
        for (index, link) in links.into_iter().enumerate() {
            gap = gap.plus(link.gap);
            if inner.contains(&index) && link.operand == any_word {
                gap = gap.plus(Gap::exactly(1));
            } else {
                gaps.push(std::mem::take(&mut gap));
                operands.push(link.operand);
            }
        }
        self.assemble(Action::Chain(gaps), operands)
    }

    /// A join or `any`. The padding that all the alternatives share is passed up, and each is widened by the rest of
    /// its own.
    fn alternatives(&self, action: Action, operands: Vec<Analyzed>, neighbors: Neighbors) -> Padded {
        let mut alternatives = Vec::new();
        for operand in operands {
            alternatives.push(match operand {
                // Between two words, a removed alternative matches whatever stands in its positions.
                Analyzed::Removed(width) if neighbors == Neighbors::BOTH => {
                    Padded::bare(Operand::step(Action::Constant(Runs::windows(width)), Vec::new()))
                }
                Analyzed::Removed(_) => continue,
                _ => self.operand(operand, neighbors),
            });
        }
        let before = alternatives.iter().map(|padded| padded.before.min()).min().unwrap_or(0);
        let after = alternatives.iter().map(|padded| padded.after.min()).min().unwrap_or(0);
        let operands = alternatives.into_iter().map(|padded| padded.widened(before, after)).collect();
        Padded {
            before: Gap::exactly(before),
            core: self.simplified(action, operands),
            after: Gap::exactly(after),
        }
    }

    /// An `ordered`. Only its first and last operands can touch a neighbor, so holes between them are ignored.
    fn sequence(&self, action: Action, operands: Vec<Analyzed>, neighbors: Neighbors) -> Padded {
        let mut left = operands.iter().filter(|operand| operand.removed_width().is_none()).count();
        let (mut before, mut kept, mut after) = (Gap::NONE, Vec::new(), Gap::NONE);
        for operand in operands {
            let is_first = neighbors.before && kept.is_empty();
            match operand.removed_width().map(Gap::exactly) {
                Some(width) if is_first => before = before.plus(width),
                Some(width) if neighbors.after && left == 0 => after = after.plus(width),
                Some(_) => {}
                None => {
                    left -= 1;
                    let sides = Neighbors { before: is_first, after: neighbors.after && left == 0 };
                    let padded = self.operand(operand, sides);
                    (before, after) = (before.plus(padded.before), padded.after);
                    kept.push(padded.core);
                }
            }
        }
        Padded { before, core: self.simplified(action, kept), after }
    }

    fn step(&self, mut action: Action, operands: Vec<Analyzed>, neighbors: Neighbors) -> Operand {
        if let Action::Near(gaps) | Action::OrderedNear(gaps) | Action::UnorderedNear { gaps, .. } =
            &mut action
        {
            // A removed word between two others is in the document, and must not use up the budget.
            let is_kept = |operand: &Analyzed| operand.removed_width().is_none();
            let inner = operands.iter().position(is_kept).unwrap_or(0)
                ..operands.iter().rposition(is_kept).unwrap_or(0);
            *gaps =
                operands[inner].iter().filter_map(Analyzed::removed_width).fold(*gaps, u64::saturating_add);
        }
        let (written, mut kept) = (operands.len(), Vec::new());
        for (index, operand) in operands.into_iter().enumerate() {
            if operand.removed_width().is_none() || !drops_removed(&action) {
                let sides = if gives_an_end(&action, index) { neighbors } else { Neighbors::NONE };
                kept.push(self.operand(operand, sides).widened(0, 0));
            }
        }
        // Removing stop words must not make the count unreachable, so it is capped at the operands that are kept.
        if let Action::AtLeast(needed) = &mut action
            && *needed <= written
        {
            *needed = kept.len().min(*needed);
        }
        self.simplified(action, kept)
    }

    fn simplified(&self, action: Action, operands: Vec<Operand>) -> Operand {
        match action {
            Action::Near(_) | Action::OrderedNear(_) | Action::UnorderedNear { .. }
                if operands.len() == 1 =>
            {
                self.assemble(Action::Join, operands)
            }
            Action::Join | Action::Meet | Action::Any => {
                self.assemble(action.clone(), flatten(&action, operands))
            }
            Action::Chain(_) => self.assemble(Action::Chain(vec![Gap::ANY; operands.len()]), operands),
            _ => self.assemble(action, operands),
        }
    }

    /// Builds the step. An operator on one operand is usually dropped, but not on a region: regions may nest, and the
    /// operator must still reduce them to their minimal intervals.
    fn assemble(&self, action: Action, mut operands: Vec<Operand>) -> Operand {
        if matches!(action, Action::Join | Action::Meet | Action::Chain(_))
            && let [Operand::Term(term)] = operands[..]
            && let Term::Region(_) = self.terms[term.index()]
        {
            operands.push(Operand::bottom());
            return Operand::step(Action::Join, operands);
        }
        Operand::step(action, operands)
    }

    /// Whether `operand` certainly takes up a position. It recognizes only what is made of words, which is enough for
    /// phrases.
    fn is_never_top(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Term(term) => !matches!(self.terms[term.index()], Term::Region(_)),
            Operand::Step { step, .. } => {
                step.needs != Needs::Nothing
                    && !step.operands.is_empty()
                    && step.operands.iter().all(|operand| self.is_never_top(operand))
            }
        }
    }
}

/// Whether an interval of the result may start or end where one of this operand does.
fn gives_an_end(action: &Action, index: usize) -> bool {
    match action {
        Action::Implies | Action::Not => false,
        Action::Binary(Operator::SymmetricDifference | Operator::Intersection) => true,
        _ => index == 0 || drops_removed(action),
    }
}

/// Inlines the operands that apply the same action, and drops duplicates. Join, meet and `any` are associative and
/// idempotent, so the result is the same.
fn flatten(action: &Action, operands: Vec<Operand>) -> Vec<Operand> {
    let is_same = |inner: &Action| match (action, inner) {
        (Action::Join, Action::Any | Action::Binary(Operator::Join))
        | (Action::Meet, Action::Binary(Operator::Meet)) => true,
        _ => action == inner,
    };
    let mut flat = Vec::new();
    for operand in operands {
        match operand {
            Operand::Step { step, .. } if is_same(&step.action) => flat.extend(step.operands),
            _ => flat.push(operand),
        }
    }
    drop_repeats(&mut flat);
    flat
}

/// Removes duplicates, and keeps the first of each in order.
pub(super) fn drop_repeats<T: Eq + Hash>(items: &mut Vec<T>) {
    let mut seen = HashSet::new();
    let fresh: Vec<bool> = items.iter().map(|item| seen.insert(item)).collect();
    drop(seen);
    let mut fresh = fresh.into_iter();
    items.retain(|_| fresh.next() == Some(true));
}
