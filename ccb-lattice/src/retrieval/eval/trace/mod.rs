//! From a witness back to the words that made it, and to its captures.

mod parts;

use std::sync::Arc;

use self::parts::{partner, parts};
use super::batch::{Batch, Layer};
use super::{Evaluator, RunError};
use crate::algebra::dense::{Dense, DenseRef, Operands, antichains_of};
use crate::algebra::interval::Interval;
use crate::algebra::operator::Operator;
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

/// An interval of `A` in `capture(name, A)` that took part in a witness, from [`Trace::captures`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Capture {
    /// The name in the query.
    pub name: Arc<str>,
    /// The positions. They lie outside the witness only if the capture is in the second operand of a filter.
    pub interval: Interval<u32>,
}

/// What made the witnesses of a plan in one document, from [`Evaluator::trace`].
#[derive(Clone, Debug)]
pub struct Trace<'a> {
    terms: &'a [Term],
    words: u32,
    root: TracedNode<'a>,
    witnesses: Dense<u32>,
}

/// A node of the plan, with the value that it had in the document.
#[derive(Clone, Debug)]
enum TracedNode<'a> {
    Term {
        term: TermId,
        layers: Vec<DenseRef<'a, u32>>,
    },
    Step {
        action: &'a Action,
        /// One antichain, or several for the rows of a `repeat`. They are exact only where they can take part in a
        /// witness.
        layers: Vec<Dense<u32>>,
        operands: Vec<Self>,
    },
}

/// What a walk from a witness down to the terms looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The words to highlight. The walk follows every operand of a join that has the interval, and stays inside the
    /// witness.
    Words,
    /// The captures. The walk follows one way of making the witness, and also a filter's partners that lie outside it.
    Captures,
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
        let plan = plan.with_captures.as_deref().unwrap_or(plan);
        self.machine.record = Some(vec![Dense::bottom(); plan.root.steps()]);
        let outcome =
            self.evaluate(plan, Batch::one(&words), |term| layers(term).into_iter().map(Layer::from));
        let mut values = self.machine.record.take().into_iter().flatten();
        outcome?;
        let witnesses = self.take_witnesses();
        // The budget still counts what the trace takes away.
        if self.machine.budget.max_bytes.is_some() {
            self.release();
        }
        let root = TracedNode::new(&plan.root, &mut values, &|term| layers(term).into_iter().collect());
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
        self.walk(witness, Goal::Words, |traced, interval| match *traced {
            TracedNode::Term { term, .. } if !matches!(self.terms[term.index()], Term::Region(_)) => {
                occurrences.extend(
                    (interval.left()..=interval.right()).map(|position| Occurrence { position, term }),
                );
            }
            _ => {}
        });
        occurrences.sort_unstable();
        occurrences.dedup();
        occurrences
    }

    /// The intervals that the query's `capture`s took in `witness`, by name and then by position. Empty if it is not
    /// a witness.
    ///
    /// A capture under `repeat`, `merged` or `containing` may give several, and one that took no part gives none.
    /// Where a witness can be made in several ways, [the guide](crate::guide::language#captures) says which counts.
    /// It costs as much as [`occurrences`](Self::occurrences).
    ///
    /// ```
    /// use ccb_lattice::query::{Evaluator, Plan};
    /// use ccb_lattice::{DenseRef, Interval};
    ///
    /// // Ada soon left
    /// let plan = Plan::new(&"ordered_near(3, capture(who, @person), capture(did, @verb))".parse()?)?;
    /// let positions = [&[0][..], &[2]].map(|list| DenseRef::from_positions(list).unwrap());
    /// let trace = Evaluator::new().trace(&plan, 3, |term| positions[term.index()])?;
    /// let captures = trace.captures(Interval::new(0, 2)?);
    /// assert_eq!((&*captures[0].name, captures[0].interval), ("did", Interval::point(2)));
    /// assert_eq!((&*captures[1].name, captures[1].interval), ("who", Interval::point(0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn captures(&self, witness: Interval<u32>) -> Vec<Capture> {
        let mut captures = Vec::new();
        self.walk(witness, Goal::Captures, |traced, interval| {
            if let TracedNode::Step { action: Action::Capture(name), .. } = traced {
                captures.push(Capture { name: Arc::clone(name), interval });
            }
        });
        let ends = |capture: &Capture| (capture.interval.left(), capture.interval.right());
        captures.sort_unstable_by(|a, b| (&a.name, ends(a)).cmp(&(&b.name, ends(b))));
        captures.dedup();
        captures
    }

    /// Visits each subexpression with each of its intervals that took part in `witness`.
    fn walk(
        &self,
        witness: Interval<u32>,
        goal: Goal,
        mut visit: impl FnMut(&TracedNode<'_>, Interval<u32>),
    ) {
        let mut pending = Vec::from_iter(
            self.witnesses.contains(witness).then_some(Part { of: &self.root, interval: witness }),
        );
        let (mut antichains, mut starts) = (Vec::new(), Vec::new());
        while let Some(Part { of, interval }) = pending.pop() {
            visit(of, interval);
            let TracedNode::Step { action, operands, .. } = of else { continue };
            let known = pending.len();
            let mut part = |index: usize, interval| {
                let of = &operands[index];
                pending.extend(of.contains(interval).then_some(Part { of, interval }));
            };
            antichains.clear();
            starts.clear();
            for operand in operands {
                starts.push(antichains.len());
                operand.for_each_layer(&mut |layer| antichains.push(layer));
                if starts.last() == Some(&antichains.len()) {
                    antichains.push(DenseRef::BOTTOM);
                }
            }
            starts.push(antichains.len());
            if let (Goal::Captures, &&Action::Binary(filter)) = (goal, action) {
                let outside = partner(filter, Operands::new(&antichains, &starts), interval);
                outside.into_iter().for_each(|other| part(1, other));
            }
            antichains.iter_mut().for_each(|antichain| *antichain = antichain.clip(interval));
            parts(action, Operands::new(&antichains, &starts), interval, self.words, &mut part);
            let is_choice = matches!(action, Action::Join | Action::Any | Action::Binary(Operator::Join));
            // Where several operands of a join have the interval, only the first one captures.
            if goal == Goal::Captures && is_choice {
                pending.truncate(known + 1);
            }
        }
    }
}

/// An interval of a subexpression.
struct Part<'t, 'a> {
    of: &'t TracedNode<'a>,
    interval: Interval<u32>,
}

impl<'a> TracedNode<'a> {
    /// Pairs each step under `operand` with its value. `values` gives those in preorder.
    fn new(
        operand: &'a Operand,
        values: &mut impl Iterator<Item = Dense<u32>>,
        layers_of: &dyn Fn(TermId) -> Vec<DenseRef<'a, u32>>,
    ) -> Self {
        let step = match operand {
            &Operand::Term(term) => return Self::Term { term, layers: layers_of(term) },
            Operand::Step { step, .. } => step,
        };
        let value = values.next().unwrap_or_default();
        let operands: Vec<Self> =
            step.operands.iter().map(|operand| Self::new(operand, values, layers_of)).collect();
        let layers = match step.action {
            Action::Repeat(counts) => {
                let mut has_empty_row = counts.min == 0;
                operands[0].for_each_layer(&mut |layer| has_empty_row |= layer.is_top());
                let rows = antichains_of(value.view()).map(|rows| rows.to_dense());
                rows.chain(has_empty_row.then(Dense::top)).collect()
            }
            _ => vec![value],
        };
        Self::Step { action: &step.action, layers, operands }
    }

    fn contains(&self, interval: Interval<u32>) -> bool {
        let mut is_found = false;
        self.for_each_layer(&mut |layer| is_found = is_found || layer.contains(interval));
        is_found
    }

    /// Visits the antichain of each of its alternatives.
    fn for_each_layer<'t>(&'t self, visit: &mut impl FnMut(DenseRef<'t, u32>)) {
        match self {
            Self::Term { layers, .. } => layers.iter().for_each(|layer| visit(layer.view())),
            Self::Step { action, operands, .. } if action.passes_alternatives_on() => {
                operands.iter().for_each(|operand| operand.for_each_layer(visit));
            }
            Self::Step { layers, .. } => layers.iter().for_each(|layer| visit(layer.view())),
        }
    }
}
