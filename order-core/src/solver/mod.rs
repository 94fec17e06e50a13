//! Fixed points of many unknowns, as in a dataflow analysis.
//!
//! A [`Solver`] knows which unknown depends on which, and evaluates an equation again only when one of its
//! [`Inputs`] has changed.

mod schedule;
mod worklist;

use alloc::vec::Vec;
use core::iter::{self, FusedIterator};
use core::{fmt, slice};

use schedule::{Adjacency, Schedule, Step};
use worklist::Worklist;

use crate::{Bottom, JoinSemilattice, Poset};

/// Solves a system of equations, one for each of the unknowns `0..n`, with a worklist.
///
/// The unknowns are taken in Bourdoncle's weak topological order: each after those that it depends on, and
/// an inner loop until it is stable before what follows it. Without cycles, each equation is evaluated once.
///
/// ```
/// use order_core::{BitSet, BitSets, JoinSemilattice, Solver};
///
/// // Which variables may have been set when each block ends? Blocks 1 and 2 form a loop.
/// let jumps = [(0, 1), (1, 2), (2, 1), (1, 3)];
/// let assigned = [BitSet::from([0]), BitSet::new(), BitSet::from([1]), BitSet::from([2])];
///
/// let sets = BitSets::below(3);
/// let on_exit = Solver::new(4, jumps)?.solve(&sets, |block, inputs| {
///     sets.join_all(inputs.map(|(_, before)| before)) | &assigned[block]
/// });
/// assert_eq!(on_exit[1], BitSet::from([0, 1]));
/// # Ok::<(), order_core::solver::NoSuchUnknown>(())
/// ```
#[doc(alias = "worklist", alias = "dataflow", alias = "chaotic_iteration")]
#[derive(Clone, Debug)]
pub struct Solver {
    /// For each unknown, those that its equation reads.
    inputs: Adjacency,
    schedule: Schedule,
}

impl Solver {
    /// A solver for `unknowns` equations, where an edge `(from, to)` makes `from` an input of `to`.
    ///
    /// For a forward analysis these are the edges of the control-flow graph, and for a backward one their
    /// reverses. Takes nearly linear time.
    ///
    /// # Errors
    ///
    /// If an end of an edge is not below `unknowns`.
    pub fn new(
        unknowns: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, NoSuchUnknown> {
        let edges = Vec::from_iter(edges);
        if let Some(unknown) = edges.iter().map(|&(from, to)| from.max(to)).find(|&end| end >= unknowns) {
            return Err(NoSuchUnknown { unknown, unknowns });
        }
        let inputs = Adjacency::new(unknowns, edges.iter().map(|&(from, to)| (to, from)));
        let schedule = Schedule::new(Adjacency::new(unknowns, edges.iter().copied()), &inputs);
        Ok(Self { inputs, schedule })
    }

    /// The least values with `values[unknown] = equation(unknown, its inputs)`, for a monotone `equation`.
    ///
    /// Each equation runs once, and at most once more for each change of an input. That may go on forever
    /// if the order has an infinite ascending chain: see [`solve_with_widening`](Self::solve_with_widening).
    /// If `equation` is not monotone, each value is still above or equal to what its equation gives. For
    /// the greatest solution, pass the [`Dual`](crate::Dual).
    #[must_use]
    pub fn solve<P: JoinSemilattice + Bottom + ?Sized>(
        &self,
        order: &P,
        mut equation: impl FnMut(usize, Inputs<'_, P::Element>) -> P::Element,
    ) -> Vec<P::Element> {
        let (mut values, mut worklist) = (self.bottoms(order), Worklist::new(&self.schedule));
        while let Some(step) = worklist.pop() {
            let unknown = step.unknown();
            let next = equation(unknown, self.inputs(unknown, &values));
            let value = &mut values[unknown];
            let has_changed = match step {
                // Every cycle passes here, so the join ends the iteration even if an equation is not monotone.
                Step::Repeat(_) => order.join_assign(value, &next),
                Step::Evaluate(_) if order.leq(&next, value) => false,
                Step::Evaluate(_) => {
                    *value = next;
                    true
                }
            };
            if has_changed {
                worklist.wake_readers(unknown);
            }
        }
        values
    }

    /// [`solve`](Self::solve) for an order too tall to climb. It gives up leastness in order to end.
    ///
    /// Each value is above or equal to what its equation gives, and so to the least solution. The two
    /// operators apply only where a loop returns to its head. Each loop is widened until it is stable and
    /// then narrowed, before anything after it reads its values.
    ///
    /// | Operator | Is called with | Must give | Applied over and over, must |
    /// |---|---|---|---|
    /// | `widen(old, new)` | `old < new` | a value at or above `new` | stop rising |
    /// | `narrow(old, new)` | `new < old` | a value from `new` to `old` | stop falling |
    ///
    /// To do without narrowing, return `old`. The example `intervals` is a whole analysis.
    ///
    /// ```
    /// use order_core::{Solver, natural};
    ///
    /// // The greatest i at the head of `i = 0; while i < 10_000_000 { i += 1 }`.
    /// let bounds = Solver::new(1, [(0, 0)])?.solve_with_widening(
    ///     &natural::<u64>(),
    ///     |_, inputs| inputs.map(|(_, &i)| i.min(9_999_999) + 1).fold(0, u64::max),
    ///     |_, _| u64::MAX,
    ///     |&old, &new| if old == u64::MAX { new } else { old },
    /// );
    /// assert_eq!(bounds, [10_000_000]);
    /// # Ok::<(), order_core::solver::NoSuchUnknown>(())
    /// ```
    #[doc(alias = "widen", alias = "narrow", alias = "abstract_interpretation")]
    #[must_use]
    pub fn solve_with_widening<P: JoinSemilattice + Bottom + ?Sized>(
        &self,
        order: &P,
        mut equation: impl FnMut(usize, Inputs<'_, P::Element>) -> P::Element,
        mut widen: impl FnMut(&P::Element, &P::Element) -> P::Element,
        mut narrow: impl FnMut(&P::Element, &P::Element) -> P::Element,
    ) -> Vec<P::Element> {
        let (mut values, mut worklist) = (self.bottoms(order), Worklist::new(&self.schedule));
        let mut phases = alloc::vec![Phase::Widening; values.len()];
        while let Some(step) = worklist.pop() {
            let unknown = step.unknown();
            let mut next = equation(unknown, self.inputs(unknown, &values));
            let (value, phase) = (&mut values[unknown], &mut phases[unknown]);
            match step {
                // No widening on the way into a loop, so an inner loop keeps the bounds of the outer one.
                Step::Evaluate(_) => *phase = Phase::Widening,
                Step::Repeat(_) if !order.leq(&next, value) => {
                    order.join_assign(&mut next, value);
                    next = widen(value, &next);
                    if *phase == Phase::Narrowing {
                        *phase = Phase::WideningOnly;
                    }
                }
                Step::Repeat(_) if *phase != Phase::WideningOnly && !order.leq(value, &next) => {
                    next = narrow(value, &next);
                    *phase = Phase::Narrowing;
                }
                Step::Repeat(_) => continue,
            }
            if !is_same(order, &next, value) {
                *value = next;
                worklist.wake_readers(unknown);
                if let Step::Repeat(_) = step {
                    // The head now differs from its equation, so it may narrow though no input changes.
                    worklist.wake_repeat(unknown);
                }
            }
        }
        values
    }

    fn bottoms<P: Bottom + ?Sized>(&self, order: &P) -> Vec<P::Element> {
        iter::repeat_with(|| order.bottom()).take(self.inputs.len()).collect()
    }

    #[inline]
    fn inputs<'a, T>(&'a self, unknown: usize, values: &'a [T]) -> Inputs<'a, T> {
        Inputs { unknowns: self.inputs.of(unknown).iter(), values }
    }
}

fn is_same<P: Poset + ?Sized>(order: &P, a: &P::Element, b: &P::Element) -> bool {
    order.leq(a, b) && order.leq(b, a)
}

/// How far a loop has got since it was last entered.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Widening,
    Narrowing,
    /// Narrowing made its head too small, as it can since the widening of an inner loop is not monotone.
    /// To narrow again might alternate forever.
    WideningOnly,
}

/// What an equation reads: each input with its current value, in the sequence of the edges.
#[derive(Debug)]
pub struct Inputs<'a, T> {
    unknowns: slice::Iter<'a, usize>,
    values: &'a [T],
}

impl<'a, T> Iterator for Inputs<'a, T> {
    type Item = (usize, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.unknowns.next().map(|&unknown| (unknown, &self.values[unknown]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.unknowns.size_hint()
    }
}

impl<T> ExactSizeIterator for Inputs<'_, T> {}

impl<T> FusedIterator for Inputs<'_, T> {}

impl<T> Clone for Inputs<'_, T> {
    fn clone(&self) -> Self {
        Self { unknowns: self.unknowns.clone(), values: self.values }
    }
}

/// An edge given to [`Solver::new`] names an unknown that the system does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NoSuchUnknown {
    /// The end of the edge.
    pub unknown: usize,
    /// How many unknowns there are.
    pub unknowns: usize,
}

impl fmt::Display for NoSuchUnknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an edge names unknown {}, but the unknowns are 0..{}", self.unknown, self.unknowns)
    }
}

impl core::error::Error for NoSuchUnknown {}
