//! The structure that the completion has, given that of the poset.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use order_core::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::{Antichain, Antichains};
use crate::dominance::dominated;

impl<P: Poset> Poset for Antichains<P> {
    type Element = Antichain<P::Element>;

    /// Takes O(|a| |b|) comparisons, or fewer with axes.
    fn leq(&self, a: &Self::Element, b: &Self::Element) -> bool {
        dominated(&self.order, a.as_slice(), b.as_slice()).all(|is_dominated| is_dominated)
    }

    /// Whether `value` is an antichain of this poset too, whichever one it was made for.
    fn is_element(&self, value: &Self::Element) -> bool {
        self.validate(value.as_slice()).is_ok()
    }

    fn compare_storage(&self, a: &Self::Element, b: &Self::Element) -> Ordering {
        iter::zip(a, b)
            .map(|(x, y)| self.order.compare_storage(x, y))
            .find(|ordering| ordering.is_ne())
            .unwrap_or_else(|| a.len().cmp(&b.len()))
    }
}

impl<P: Poset<Element: Clone>> JoinSemilattice for Antichains<P> {
    /// The maxima of `a ∪ b`. Takes O(|a| |b|) comparisons, or fewer with axes.
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let mut join = self.not_below(a, b);
        let mut rest = b.clone();
        self.remove_dominated(&mut rest, &join);
        join.elements.extend(rest);
        self.sorted(join.elements)
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        let fresh = self.not_below(b, a);
        self.absorb(a, fresh)
    }
}

impl<P: MeetSemilattice> MeetSemilattice for Antichains<P> {
    /// The maxima of the |a| |b| meets of an element of `a` with one of `b`.
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.maxima_of(a.iter().flat_map(|x| b.iter().map(move |y| self.order.meet(x, y))))
    }
}

impl<P: Poset> Bottom for Antichains<P> {
    fn bottom(&self) -> Self::Element {
        Antichain::new()
    }
}

impl<P: Top> Top for Antichains<P> {
    fn top(&self) -> Self::Element {
        Antichain { elements: iter::once(self.order.top()).collect() }
    }
}

impl<P: Poset<Element: Clone>> Difference for Antichains<P> {
    /// The elements of `a` that `b` does not dominate. Takes O(|a| |b|) comparisons, or fewer with axes.
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.not_below(a, b)
    }
}

impl<P: Implication> Implication for Antichains<P> {
    /// The meet, over each `x` in `a`, of the maxima of `x → y` for `y` in `b`.
    ///
    /// The result can have as many as |b| to the power |a| elements.
    fn implies(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.meet_all(a.iter().map(|x| self.maxima_of(b.iter().map(|y| self.order.implies(x, y)))))
    }
}

impl<P: Finite<Element: Clone>> Finite for Antichains<P> {
    /// Lazy and depth first. Beyond a list of the poset, it keeps one index for each level of depth.
    fn elements(&self) -> impl Iterator<Item = Self::Element> {
        let mut all: Vec<_> = self.order.elements().collect();
        all.sort_by(|a, b| self.order.compare_storage(a, b));
        let mut chosen: Vec<usize> = Vec::new();
        iter::once(Antichain::new()).chain(
            iter::from_fn(move || {
                let mut from = chosen.last().map_or(0, |last| last + 1);
                loop {
                    let fits = |&next: &usize| {
                        chosen.iter().all(|&i| self.order.compare(&all[i], &all[next]).is_none())
                    };
                    if let Some(next) = (from..all.len()).find(fits) {
                        chosen.push(next);
                        return Some(Antichain {
                            elements: chosen.iter().map(|&i| all[i].clone()).collect(),
                        });
                    }
                    from = chosen.pop()? + 1;
                }
            })
            .fuse(),
        )
    }
}
