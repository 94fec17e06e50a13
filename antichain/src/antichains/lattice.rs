//! The structure that the completion has, given that of the poset.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::iter;

use order_core::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

use super::{Antichain, Antichains, Elements};
use crate::dominance::dominated;

impl<P: Poset> Poset for Antichains<P> {
    type Element = Antichain<P::Element>;

    /// Takes O(|a| |b|) comparisons, or fewer with axes or masks.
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
    /// The maxima of `a ∪ b`. Takes O(|a| |b|) comparisons, or fewer with axes or masks.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::{natural, prelude::*};
    /// let plane = Antichains::new([natural(); 2]);
    /// let (a, b) = (plane.antichain([[1, 4], [4, 1]]), plane.singleton([2, 4]));
    /// assert_eq!(plane.join(&a, &b).as_slice(), [[2, 4], [4, 1]]);
    /// ```
    fn join(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let mut join = a.clone();
        self.join_assign(&mut join, b);
        join
    }

    fn join_assign(&self, a: &mut Self::Element, b: &Self::Element) -> bool {
        let fresh = self.not_below(b, a);
        self.absorb(a, fresh)
    }

    /// Costs as much as [`antichain`](Antichains::antichain) on all their elements.
    fn join_all(&self, elements: impl IntoIterator<Item: Borrow<Self::Element>>) -> Self::Element {
        self.maxima_of(elements.into_iter().flat_map(|antichain| antichain.borrow().clone()))
    }
}

impl<P: MeetSemilattice> MeetSemilattice for Antichains<P> {
    /// The maxima of the |a| |b| meets of an element of `a` with one of `b`.
    ///
    /// With two axes, fewer than |a| + |b| of those meets are taken.
    ///
    /// ```
    /// # use antichain::Antichains;
    /// # use order_core::{natural, prelude::*};
    /// let plane = Antichains::new([natural(); 2]);
    /// let (a, b) = (plane.antichain([[1, 4], [4, 1]]), plane.singleton([2, 4]));
    /// assert_eq!(plane.meet(&a, &b).as_slice(), [[1, 4], [2, 1]]);
    /// ```
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if self.order.axes() == Some(2) && a.len().min(b.len()) > 2 {
            return self.sorted(meet_staircases(&self.order, a, b));
        }
        self.maxima_of(a.iter().flat_map(|x| b.iter().map(move |y| self.order.meet(x, y))))
    }
}

/// The meet of two antichains in a plane, by one merge.
///
/// A meet in the poset need not be the corner where the coordinates are least, but it grows with that
/// corner. So the pairs with a maximal corner are enough, and a meet that is below another is below all
/// that came between them.
fn meet_staircases<T>(
    order: &impl MeetSemilattice<Element = T>,
    a: &Antichain<T>,
    b: &Antichain<T>,
) -> Elements<T> {
    let [a, b] = [a, b].map(|antichain| {
        // The usual storage order is this sequence or its reverse, and either sorts in linear time.
        let mut steps = Vec::from_iter(antichain);
        steps.sort_unstable_by(|x, y| order.compare_axis(1, x, y));
        steps
    });
    let mut meets = Vec::with_capacity(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(x), Some(y)) = (a.get(i), b.get(j)) {
        let meet = order.meet(x, y);
        if meets.last().is_none_or(|last| !order.leq(&meet, last)) {
            while meets.pop_if(|last| order.leq(last, &meet)).is_some() {}
            meets.push(meet);
        }
        // The rest are lower on the first axis, so they do nothing for the step that is lower on the second.
        let ordering = order.compare_axis(1, x, y);
        (i, j) = (i + usize::from(ordering.is_le()), j + usize::from(ordering.is_ge()));
    }
    let mut meets = Elements::from_vec(meets);
    meets.shrink_to_fit();
    meets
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
    /// The elements of `a` that `b` does not dominate. Takes O(|a| |b|) comparisons, or fewer with axes or masks.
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
