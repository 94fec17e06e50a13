//! From a witness back to the words that made it.

use super::machine::{Exhausted, Machine};
use super::plan::{Action, Operand};
use super::{Evaluator, Plan, RunError, Term, TermId};
use crate::dense::{Dense, DenseRef, disjoint_parts};
use crate::interval::Interval;
use crate::operator::{Gap, Gapped, Operator};

/// A word of a document that took part in a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Occurrence {
    /// The number of the word in the document.
    pub position: u32,
    /// The word, prefix or regex of the query that it matched.
    pub term: TermId,
}

/// The value of every subexpression of a plan on one document, from [`Evaluator::trace`].
#[derive(Clone, Debug)]
pub struct Trace<'a> {
    terms: &'a [Term],
    words: u32,
    root: Traced<'a>,
}

#[derive(Clone, Debug)]
enum Traced<'a> {
    Term { term: TermId, value: DenseRef<'a, u32> },
    Step { action: &'a Action, value: Dense<u32>, operands: Vec<Self> },
}

impl Evaluator {
    /// Like [`run`](Self::run), but keeps what is needed to tell which words made each witness.
    ///
    /// It allocates, so call it for the documents that you show and not for all that you rank.
    ///
    /// ```
    /// use ccb_lattice::query::{Evaluator, Plan};
    /// use ccb_lattice::{DenseRef, Interval};
    ///
    /// // mix flour then mix eggs
    /// let plan = Plan::new(&"mix < flour < eggs".parse()?)?;
    /// let positions = [&[0, 3][..], &[1], &[4]].map(|list| DenseRef::from_positions(list).unwrap());
    /// let trace = Evaluator::new().trace(&plan, 5, |term| positions[term.index()])?;
    /// let words = trace.occurrences(Interval::new(0, 4)?);
    /// assert_eq!(words.iter().map(|word| word.position).collect::<Vec<_>>(), [0, 1, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a memory limit is set and passed.
    pub fn trace<'a, 'p: 'a>(
        &mut self,
        plan: &'a Plan,
        words: u32,
        positions: impl Fn(TermId) -> DenseRef<'p, u32>,
    ) -> Result<Trace<'a>, RunError> {
        let held = std::mem::take(&mut self.machine.held);
        self.machine.words = words;
        let root = Traced::new(&plan.root, &mut self.machine, &positions);
        self.machine.held = held;
        Ok(Trace { terms: plan.terms(), words, root: root.map_err(|Exhausted| self.machine.error())? })
    }
}

impl Trace<'_> {
    /// The witnesses, as [`Evaluator::run`] gives them.
    pub fn witnesses(&self) -> DenseRef<'_, u32> {
        self.root.value()
    }

    /// The words that made `witness`, by position: those to highlight. Empty if it is not a witness.
    ///
    /// An operator that spans its operands gives one interval of each, the leftmost where there is a choice.
    /// `containing` gives the interval kept and every one that it contains. The other filters give only the
    /// interval kept, so all occurrences lie in the witness. Regions and `_` are not words.
    ///
    /// Takes logarithmic time for each subexpression, plus time linear in what lies in the witness.
    pub fn occurrences(&self, witness: Interval<u32>) -> Vec<Occurrence> {
        let mut occurrences = Vec::new();
        let mut pending = vec![Part { of: &self.root, interval: witness }];
        while let Some(Part { of, interval }) = pending.pop() {
            match of {
                _ if !of.value().contains(interval) => {}
                Traced::Term { term, .. } if matches!(self.terms[term.index()], Term::Region(_)) => {}
                &Traced::Term { term, .. } => {
                    occurrences.extend(
                        (interval.left()..=interval.right()).map(|position| Occurrence { position, term }),
                    );
                }
                Traced::Step { action, operands, .. } => {
                    let inside: Vec<_> =
                        operands.iter().map(|operand| operand.value().clip(interval)).collect();
                    self.parts(action, &inside, interval, &mut |index, interval| {
                        pending.push(Part { of: &operands[index], interval });
                    });
                }
            }
        }
        occurrences.sort_unstable();
        occurrences.dedup();
        occurrences
    }

    /// Names the operands' intervals that make `whole`, given those that lie `inside` it. An interval that its
    /// operand lacks is ignored.
    fn parts(
        &self,
        action: &Action,
        inside: &[DenseRef<'_, u32>],
        whole: Interval<u32>,
        part: &mut Report<'_>,
    ) {
        use Operator::*;
        match *action {
            Action::Join
            | Action::Intersection
            | Action::Binary(Join | SymmetricDifference | Intersection) => {
                (0..inside.len()).for_each(|index| part(index, whole));
            }
            Action::Meet | Action::Binary(Meet) | Action::AtLeast(_) => {
                for (index, operand) in inside.iter().enumerate() {
                    operand.get(0).into_iter().for_each(|first| part(index, first));
                }
            }
            Action::Chain(ref gaps) => _ = chain_parts(inside, gaps, whole, part),
            Action::Binary(Ordered) => _ = chain_parts(inside, &[Gap::ANY; 2], whole, part),
            Action::Binary(Block) => _ = chain_parts(inside, &[Gap::NONE; 2], whole, part),
            Action::Binary(Near(gap)) => {
                let gaps = [Gap::at_most(gap); 2];
                if !chain_parts(inside, &gaps, whole, part) {
                    chain_parts(&[inside[1], inside[0]], &gaps, whole, &mut |index, interval| {
                        part(1 - index, interval)
                    });
                }
            }
            Action::Disjoint => disjoint_parts(inside, whole, part),
            Action::Binary(Containing | StrictlyContaining) => {
                part(0, whole);
                inside[1].into_iter().for_each(|contained| part(1, contained));
            }
            Action::Extend { left, right } => {
                let extends_to_whole = |core: &Interval<u32>| {
                    u64::from(core.left()).saturating_sub(left) == u64::from(whole.left())
                        && u64::from(core.right()).saturating_add(right).min(u64::from(self.words - 1))
                            == u64::from(whole.right())
                };
                inside[0].into_iter().find(extends_to_whole).into_iter().for_each(|core| part(0, core));
            }
            Action::Implies => part(1, whole),
            _ if inside.is_empty() => {}
            _ => part(0, whole),
        }
    }
}

/// Takes an operand's index and one of its intervals.
type Report<'a> = dyn FnMut(usize, Interval<u32>) + 'a;

struct Part<'t, 'a> {
    of: &'t Traced<'a>,
    interval: Interval<u32>,
}

/// Reports a chain from one end of `whole` to the other, and says whether there is one.
fn chain_parts(
    inside: &[DenseRef<'_, u32>],
    gaps: &[Gap],
    whole: Interval<u32>,
    part: &mut Report<'_>,
) -> bool {
    // From the right: the intervals of each operand that can go on to the right end, and the gap before them.
    let mut viable: Vec<Gapped<Link>> = Vec::new();
    for (index, operand) in inside.iter().enumerate().rev() {
        match viable.last_mut() {
            Some(next) if operand.is_top() => next.gap = next.gap.plus(gaps[index]),
            None if operand.is_top() => {}
            next => {
                let goes_on = |&interval: &Interval<u32>| match &next {
                    Some(next) => successor(interval, next).is_some(),
                    None => interval.right() == whole.right(),
                };
                let intervals = operand.intervals().filter(goes_on).collect();
                viable.push(Gapped { gap: gaps[index], operand: Link { index, intervals } });
            }
        }
    }
    let mut chosen: Option<Interval<u32>> = None;
    for link in viable.iter().rev() {
        chosen = match chosen {
            Some(previous) => successor(previous, link),
            None => link.operand.intervals.first().copied().filter(|first| first.left() == whole.left()),
        };
        let Some(interval) = chosen else { return false };
        part(link.operand.index, interval);
    }
    true
}

struct Link {
    index: usize,
    intervals: Vec<Interval<u32>>,
}

/// The first interval of `next` that follows `interval` at an allowed gap.
fn successor(interval: Interval<u32>, next: &Gapped<Link>) -> Option<Interval<u32>> {
    let gap_to = |other: &Interval<u32>| i128::from(other.left()) - i128::from(interval.right()) - 1;
    let intervals = &next.operand.intervals;
    let first = intervals.partition_point(|other| gap_to(other) < i128::from(next.gap.min()));
    intervals.get(first).copied().filter(|other| gap_to(other) <= i128::from(next.gap.max()))
}

impl<'a> Traced<'a> {
    fn new<'p: 'a>(
        operand: &'a Operand,
        machine: &mut Machine,
        positions: &impl Fn(TermId) -> DenseRef<'p, u32>,
    ) -> Result<Self, Exhausted> {
        let step = match operand {
            &Operand::Term(term) => return Ok(Self::Term { term, value: positions(term) }),
            Operand::Step { step, .. } => step,
        };
        let mut operands = Vec::with_capacity(step.operands.len());
        for operand in &step.operands {
            operands.push(Self::new(operand, machine, positions)?);
        }
        let mut value = Dense::bottom();
        machine.perform(&step.action, &operands.iter().map(Self::value).collect::<Vec<_>>(), &mut value)?;
        Ok(Self::Step { action: &step.action, value, operands })
    }

    fn value(&self) -> DenseRef<'_, u32> {
        match self {
            Self::Term { value, .. } => *value,
            Self::Step { value, .. } => value.view(),
        }
    }
}
