//! From a witness back to the words that made it.

use super::batch::{Batch, Layer};
use super::{Evaluator, RunError};
use crate::algebra::dense::{Dense, DenseRef, Operands, Order, disjoint_parts, near_parts};
use crate::algebra::interval::Interval;
use crate::algebra::operator::{Gap, Operator};
use crate::retrieval::plan::{Action, Operand, Plan, Term, TermId};

/// A word of a document that took part in a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Occurrence {
    /// The number of the word in the document.
    pub position: u32,
    /// The word, prefix or regex of the query that it matched.
    pub term: TermId,
}

/// What made the witnesses of a plan in one document, from [`Evaluator::trace`].
#[derive(Clone, Debug)]
pub struct Trace<'a> {
    terms: &'a [Term],
    words: u32,
    root: Traced<'a>,
    witnesses: Dense<u32>,
}

#[derive(Clone, Debug)]
enum Traced<'a> {
    Term {
        term: TermId,
        layers: Vec<DenseRef<'a, u32>>,
    },
    /// `value` is exact only where it can take part in a witness.
    Step {
        action: &'a Action,
        value: Dense<u32>,
        operands: Vec<Self>,
    },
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
    /// As for `run`.
    pub fn trace<'a, 'p: 'a>(
        &mut self,
        plan: &'a Plan,
        words: u32,
        positions: impl Fn(TermId) -> DenseRef<'p, u32>,
    ) -> Result<Trace<'a>, RunError> {
        self.trace_nested(plan, words, |term| [positions(term)])
    }

    /// [`trace`](Self::trace) for the terms that [`run_nested`](Self::run_nested) takes.
    ///
    /// # Errors
    /// As for `run`.
    pub fn trace_nested<'a, 'p: 'a, L: IntoIterator<Item = DenseRef<'p, u32>>>(
        &mut self,
        plan: &'a Plan,
        words: u32,
        layers: impl Fn(TermId) -> L,
    ) -> Result<Trace<'a>, RunError> {
        self.machine.record = Some(vec![Dense::bottom(); plan.root.steps()]);
        let outcome =
            self.evaluate(plan, Batch::one(&words), |term| layers(term).into_iter().map(Layer::from));
        let mut values = self.machine.record.take().into_iter().flatten();
        outcome?;
        let witnesses = self.take_witnesses();
        // The budget still counts what the trace takes away.
        if self.machine.budget.limit.is_some() {
            self.release();
        }
        let root = Traced::new(&plan.root, &mut values, &|term| layers(term).into_iter().collect());
        Ok(Trace { terms: plan.terms(), words, root, witnesses })
    }
}

impl Trace<'_> {
    /// The witnesses, as [`Evaluator::run`] gives them.
    pub fn witnesses(&self) -> DenseRef<'_, u32> {
        self.witnesses.view()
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
        let mut pending = Vec::from_iter(
            self.witnesses.contains(witness).then_some(Part { of: &self.root, interval: witness }),
        );
        let (mut inside, mut starts) = (Vec::new(), Vec::new());
        while let Some(Part { of, interval }) = pending.pop() {
            match of {
                _ if !of.contains(interval) => {}
                Traced::Term { term, .. } if matches!(self.terms[term.index()], Term::Region(_)) => {}
                &Traced::Term { term, .. } => {
                    occurrences.extend(
                        (interval.left()..=interval.right()).map(|position| Occurrence { position, term }),
                    );
                }
                Traced::Step { action, operands, .. } => {
                    inside.clear();
                    starts.clear();
                    for operand in operands {
                        starts.push(inside.len());
                        operand.clip(interval, &mut inside);
                    }
                    starts.push(inside.len());
                    self.parts(action, Operands::new(&inside, &starts), interval, &mut |index, interval| {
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
    fn parts(&self, action: &Action, inside: Operands<'_, u32>, whole: Interval<u32>, part: &mut Report<'_>) {
        use Operator::*;
        let all = |operand: usize| inside.get(operand).iter().flat_map(Dense::intervals);
        let joined = |operand: usize| {
            if inside.is_optional(operand) { Dense::top() } else { Dense::minimized(all(operand)) }
        };
        match *action {
            Action::Join
            | Action::Any
            | Action::Intersection
            | Action::Binary(Join | SymmetricDifference | Intersection) => {
                (0..inside.len()).for_each(|index| part(index, whole));
            }
            Action::Meet | Action::Binary(Meet) | Action::AtLeast(_) => {
                for index in (0..inside.len()).filter(|&index| !inside.is_optional(index)) {
                    let firsts = inside.get(index).iter().filter_map(|alternative| alternative.get(0));
                    Dense::minimized(firsts).get(0).into_iter().for_each(|first| part(index, first));
                }
            }
            Action::Chain(ref gaps) => chain_parts(inside, gaps, whole, part),
            Action::Binary(Ordered) => chain_parts(inside, &[Gap::ANY; 2], whole, part),
            Action::Binary(Block) => chain_parts(inside, &[Gap::NONE; 2], whole, part),
            Action::Binary(Near(gaps)) | Action::Near(gaps) => {
                near_parts(Order::Any, gaps, inside, whole, part)
            }
            Action::OrderedNear(gaps) => near_parts(Order::Written, gaps, inside, whole, part),
            Action::Disjoint => {
                let operands: Vec<Dense<u32>> = (0..inside.len()).map(joined).collect();
                disjoint_parts(&operands.iter().map(Dense::view).collect::<Vec<_>>(), whole, part);
            }
            Action::Binary(Containing | StrictlyContaining) => {
                part(0, whole);
                all(1).for_each(|contained| part(1, contained));
            }
            Action::Extend { left, right } => {
                let extends_to_whole = |core: &Interval<u32>| {
                    u64::from(core.left()).saturating_sub(left) == u64::from(whole.left())
                        && u64::from(core.right()).saturating_add(right).min(u64::from(self.words - 1))
                            == u64::from(whole.right())
                };
                joined(0).intervals().find(extends_to_whole).into_iter().for_each(|core| part(0, core));
            }
            Action::Implies => part(1, whole),
            _ if inside.len() == 0 => {}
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

/// Reports a chain from one end of `whole` to the other.
fn chain_parts(inside: Operands<'_, u32>, gaps: &[Gap], whole: Interval<u32>, part: &mut Report<'_>) {
    let links = inside.len();
    // The intervals of each operand that can go on to the right end, by their left ends.
    let mut viable: Vec<Vec<Interval<u32>>> = vec![Vec::new(); links];
    // The first of them that follows `interval` of operand `link`. Operands that may be empty can be passed over.
    let successor = |viable: &[Vec<Interval<u32>>], link: usize, interval: Interval<u32>| {
        let gap_to = |other: &Interval<u32>| i128::from(other.left()) - i128::from(interval.right()) - 1;
        let mut gap = Gap::NONE;
        for next in link + 1..links {
            gap = gap.plus(gaps[next]);
            let first = viable[next].partition_point(|other| gap_to(other) < i128::from(gap.min()));
            match viable[next].get(first).filter(|other| gap_to(other) <= i128::from(gap.max())) {
                None if inside.is_optional(next) => {}
                found => return found.map(|&found| (next, found)),
            }
        }
        None
    };
    let last_needed = (0..links).rfind(|&link| !inside.is_optional(link)).unwrap_or(0);
    for link in (0..links).rev() {
        let goes_on = |&interval: &Interval<u32>| {
            (link >= last_needed && interval.right() == whole.right())
                || successor(&viable, link, interval).is_some()
        };
        let mut intervals: Vec<_> =
            inside.get(link).iter().flat_map(Dense::intervals).filter(goes_on).collect();
        intervals.sort_unstable_by_key(|interval| (interval.left(), interval.right()));
        viable[link] = intervals;
    }
    let start =
        |link: usize| Some((link, *viable[link].first().filter(|first| first.left() == whole.left())?));
    let first = (0..links).find_map(start);
    for (link, interval) in
        std::iter::successors(first, |&(link, interval)| successor(&viable, link, interval))
    {
        part(link, interval);
    }
}

impl<'a> Traced<'a> {
    /// Takes the `values` of the steps in preorder.
    fn new(
        operand: &'a Operand,
        values: &mut impl Iterator<Item = Dense<u32>>,
        layers: &dyn Fn(TermId) -> Vec<DenseRef<'a, u32>>,
    ) -> Self {
        match operand {
            &Operand::Term(term) => Self::Term { term, layers: layers(term) },
            Operand::Step { step, .. } => {
                let value = values.next().unwrap_or_default();
                let operands =
                    step.operands.iter().map(|operand| Self::new(operand, values, layers)).collect();
                Self::Step { action: &step.action, value, operands }
            }
        }
    }

    fn contains(&self, interval: Interval<u32>) -> bool {
        match self {
            Self::Term { layers, .. } => layers.iter().any(|layer| layer.contains(interval)),
            Self::Step { action: Action::Any, operands, .. } => {
                operands.iter().any(|next| next.contains(interval))
            }
            Self::Step { value, .. } => value.contains(interval),
        }
    }

    /// Adds one or more alternatives, as far as they lie in `window`.
    fn clip<'t>(&'t self, window: Interval<u32>, inside: &mut Vec<DenseRef<'t, u32>>) {
        match self {
            Self::Term { layers, .. } if layers.is_empty() => inside.push(DenseRef::BOTTOM),
            Self::Term { layers, .. } => inside.extend(layers.iter().map(|layer| layer.clip(window))),
            Self::Step { action: Action::Any, operands, .. } => {
                operands.iter().for_each(|next| next.clip(window, inside))
            }
            Self::Step { value, .. } => inside.push(value.view().clip(window)),
        }
    }
}
