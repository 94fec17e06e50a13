//! One check for each law, each on its own.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;

use super::{Law, Verdict, Violation};
use crate::{
    Bottom, ChainProduct, Difference, Finite, Implication, JoinSemilattice, Lattice, MeetSemilattice, Poset,
    Top,
};

pub(super) fn require<T: Clone>(holds: bool, law: Law, witnesses: &[&T]) -> Verdict<T> {
    if holds { Ok(()) } else { Err(Violation::new(law, witnesses)) }
}

/// An order that is a poset on these samples, which the other laws take for granted.
pub(super) struct Checks<'a, P: Poset> {
    order: &'a P,
    samples: &'a [P::Element],
}

impl<'a, T: Clone + PartialEq, P: Poset<Element = T>> Checks<'a, P> {
    pub(super) fn poset(order: &'a P, samples: &'a [T]) -> Result<Self, Violation<T>> {
        let checks = Self { order, samples };
        for a in samples {
            require(order.is_element(a), Law::Membership, &[a])?;
            require(order.leq(a, a), Law::Reflexivity, &[a])?;
        }
        checks.pairs(|a, b| {
            require((order.leq(a, b) && order.leq(b, a)) == (a == b), Law::Antisymmetry, &[a, b])
        })?;
        checks.transitive(Law::Transitivity, |a, b| order.leq(a, b))?;
        checks.pairs(|a, b| {
            let ordering = order.compare(a, b);
            let claimed = (ordering.is_some_and(Ordering::is_le), ordering.is_some_and(Ordering::is_ge));
            require(claimed == (order.leq(a, b), order.leq(b, a)), Law::Compare, &[a, b])
        })?;
        if let Some(axes) = order.axes() {
            (0..axes).try_for_each(|axis| {
                checks.total_preorder(Law::Axes, |a, b| order.compare_axis(axis, a, b))
            })?;
            checks.pairs(|a, b| {
                let on_every_axis = (0..axes).all(|axis| order.compare_axis(axis, a, b).is_le());
                require(on_every_axis == order.leq(a, b), Law::Axes, &[a, b])
            })?;
        }
        if let Some(words) = order.mask_words() {
            checks.pairs(|a, b| {
                require(checks.is_submask(words, a, b) == order.leq(a, b), Law::Masks, &[a, b])
            })?;
        }
        checks.groups()?;
        checks.total_preorder(Law::Storage, |a, b| order.compare_storage(a, b))?;
        Ok(checks)
    }

    fn is_submask(&self, words: usize, a: &T, b: &T) -> bool {
        let [a, b] = [a, b].map(|element| {
            let mut mask = alloc::vec![0; words];
            self.order.write_mask(element, &mut mask);
            mask
        });
        iter::zip(a, b).all(|(a, b)| a & !b == 0)
    }

    fn groups(&self) -> Verdict<T> {
        let (order, words) = (self.order, self.order.group_mask_words());
        require(order.mask_words().is_none_or(|all| words == Some(all)), Law::Groups, &[])?;
        if order.has_groups() {
            self.total_preorder(Law::Groups, |a, b| order.compare_group(a, b))?;
        }
        self.pairs(|a, b| {
            let holds = if order.compare_group(a, b).is_eq() {
                words.is_none_or(|words| self.is_submask(words, a, b) == order.leq(a, b))
            } else {
                order.has_groups() && !order.leq(a, b)
            };
            require(holds, Law::Groups, &[a, b])
        })
    }

    pub(super) fn coordinates(&self) -> Verdict<T>
    where
        P: ChainProduct,
    {
        let order = self.order;
        let coordinates = |a: &T| {
            let mut coordinates = alloc::vec![u128::MAX / 3; order.chain_count()];
            order.write_coordinates(a, &mut coordinates);
            coordinates
        };
        self.pairs(|a, b| {
            let (mut here, there) = (coordinates(a), coordinates(b));
            let on_every_chain = iter::zip(&here, &there).all(|(a, b)| a <= b);
            require(on_every_chain == order.leq(a, b), Law::Coordinates, &[a, b])?;
            // Walks from `a` to `b`, with a stop one step along each chain, where no sample need be.
            let mut walker = a.clone();
            for (chain, &goal) in there.iter().enumerate() {
                let start = here[chain];
                let step = goal.clamp(start.saturating_sub(1), start.saturating_add(1));
                for stop in [step, goal].into_iter().filter(|&stop| stop != start) {
                    here[chain] = stop;
                    order.set_coordinate(&mut walker, chain, stop);
                    require(
                        order.is_element(&walker) && coordinates(&walker) == here,
                        Law::Coordinates,
                        &[a, b],
                    )?;
                }
            }
            require(walker == *b, Law::Coordinates, &[a, b])
        })
    }

    pub(super) fn pairs(&self, check: impl Fn(&T, &T) -> Verdict<T>) -> Verdict<T> {
        self.samples.iter().try_for_each(|a| self.samples.iter().try_for_each(|b| check(a, b)))
    }

    fn transitive(&self, law: Law, leq: impl Fn(&T, &T) -> bool) -> Verdict<T> {
        self.pairs(|a, b| {
            if !leq(a, b) {
                return Ok(());
            }
            self.samples.iter().try_for_each(|c| require(!leq(b, c) || leq(a, c), law, &[a, b, c]))
        })
    }

    fn total_preorder(&self, law: Law, compare: impl Fn(&T, &T) -> Ordering) -> Verdict<T> {
        self.pairs(|a, b| require(compare(a, b) == compare(b, a).reverse(), law, &[a, b]))?;
        self.transitive(law, |a, b| compare(a, b).is_le())
    }

    /// Checks `defines(a, b, operation(a, b), c)`. The result serves as a `c` too, since the
    /// samples need not be closed under the operation.
    fn operation(
        &self,
        law: Law,
        operation: impl Fn(&T, &T) -> T,
        defines: impl Fn(&T, &T, &T, &T) -> bool,
    ) -> Verdict<T> {
        self.pairs(|a, b| {
            let result = operation(a, b);
            require(self.order.is_element(&result), law, &[a, b])?;
            let mut candidates = self.samples.iter().chain(iter::once(&result));
            candidates.try_for_each(|c| require(defines(a, b, &result, c), law, &[a, b, c]))
        })
    }

    fn in_place(
        &self,
        law: Law,
        operation: impl Fn(&T, &T) -> T,
        assign: impl Fn(&mut T, &T) -> bool,
    ) -> Verdict<T> {
        self.pairs(|a, b| {
            let mut assigned = a.clone();
            let changed = assign(&mut assigned, b);
            require(assigned == operation(a, b) && changed == (assigned != *a), law, &[a, b])
        })
    }

    fn n_ary(
        &self,
        law: Law,
        unit: T,
        operation: impl Fn(&T, &T) -> T,
        all: impl Fn(&[&T]) -> T,
    ) -> Verdict<T> {
        let check = |operands: &[&T]| {
            let folded = operands.iter().fold(unit.clone(), |result, operand| operation(&result, operand));
            require(all(operands) == folded, law, operands)
        };
        check(&[])?;
        self.samples.iter().try_for_each(|a| check(&[a]))?;
        self.pairs(|a, b| check(&[a, b]))?;
        self.samples.array_windows().try_for_each(|[a, b, c]| check(&[a, b, c]))
    }

    pub(super) fn enumeration(&self) -> Verdict<T>
    where
        P: Finite,
    {
        let order = self.order;
        order.elements().try_for_each(|a| require(order.is_element(&a), Law::Membership, &[&a]))?;
        let is_listed_once = |a| order.elements().filter(|b| a == b).count() == 1;
        self.samples.iter().try_for_each(|a| require(is_listed_once(a), Law::Enumeration, &[a]))
    }

    /// If every edge ascends, so does every path. And by induction a path leads from `a` to each
    /// greater `b` if some edge from `a` stays below or at `b`.
    pub(super) fn edges(&self) -> Verdict<T>
    where
        P: Finite,
    {
        let order = self.order;
        let Some(edges) = order.edges().map(Vec::from_iter) else { return Ok(()) };
        let less = |a: &T, b: &T| order.compare(a, b) == Some(Ordering::Less);
        edges.iter().try_for_each(|(a, b)| require(less(a, b), Law::Edges, &[a, b]))?;
        self.pairs(|a, b| {
            let has_first_step = || edges.iter().any(|(lower, upper)| lower == a && order.leq(upper, b));
            require(!less(a, b) || has_first_step(), Law::Edges, &[a, b])
        })
    }

    pub(super) fn join(&self) -> Verdict<T>
    where
        P: JoinSemilattice,
    {
        let order = self.order;
        let join = |a: &T, b: &T| order.join(a, b);
        self.operation(Law::Join, join, |a, b, join, c| {
            order.leq(join, c) == (order.leq(a, c) && order.leq(b, c))
        })?;
        self.in_place(Law::JoinAssign, join, |a, b| order.join_assign(a, b))
    }

    pub(super) fn meet(&self) -> Verdict<T>
    where
        P: MeetSemilattice,
    {
        let order = self.order;
        let meet = |a: &T, b: &T| order.meet(a, b);
        self.operation(Law::Meet, meet, |a, b, meet, c| {
            order.leq(c, meet) == (order.leq(c, a) && order.leq(c, b))
        })?;
        self.in_place(Law::MeetAssign, meet, |a, b| order.meet_assign(a, b))
    }

    pub(super) fn top(&self) -> Verdict<T>
    where
        P: Top,
    {
        let top = self.order.top();
        require(self.order.is_element(&top), Law::Top, &[])?;
        self.samples.iter().try_for_each(|a| require(self.order.leq(a, &top), Law::Top, &[a]))
    }

    pub(super) fn bottom(&self) -> Verdict<T>
    where
        P: Bottom,
    {
        let bottom = self.order.bottom();
        require(self.order.is_element(&bottom), Law::Bottom, &[])?;
        self.samples.iter().try_for_each(|a| require(self.order.leq(&bottom, a), Law::Bottom, &[a]))
    }

    pub(super) fn bounded_join(&self) -> Verdict<T>
    where
        P: JoinSemilattice + Bottom,
    {
        let order = self.order;
        self.join()?;
        self.bottom()?;
        self.n_ary(
            Law::JoinAll,
            order.bottom(),
            |a, b| order.join(a, b),
            |all| order.join_all(all.iter().copied()),
        )
    }

    pub(super) fn bounded_meet(&self) -> Verdict<T>
    where
        P: MeetSemilattice + Top,
    {
        let order = self.order;
        self.meet()?;
        self.top()?;
        self.n_ary(
            Law::MeetAll,
            order.top(),
            |a, b| order.meet(a, b),
            |all| order.meet_all(all.iter().copied()),
        )
    }

    pub(super) fn distributivity(&self) -> Verdict<T>
    where
        P: Lattice,
    {
        let order = self.order;
        self.pairs(|a, b| {
            let a_and_b = order.meet(a, b);
            self.samples.iter().try_for_each(|c| {
                let holds = order.meet(a, &order.join(b, c)) == order.join(&a_and_b, &order.meet(a, c));
                require(holds, Law::Distributivity, &[a, b, c])
            })
        })
    }

    pub(super) fn bounded_distributive(&self) -> Verdict<T>
    where
        P: Lattice + Top + Bottom,
    {
        self.bounded_join()?;
        self.bounded_meet()?;
        self.distributivity()
    }

    pub(super) fn implication(&self) -> Verdict<T>
    where
        P: Implication,
    {
        let order = self.order;
        self.operation(
            Law::Implication,
            |a, b| order.implies(a, b),
            |a, b, implication, c| order.leq(c, implication) == order.leq(&order.meet(a, c), b),
        )
    }

    pub(super) fn difference(&self) -> Verdict<T>
    where
        P: Difference,
    {
        let order = self.order;
        self.operation(
            Law::Difference,
            |a, b| order.difference(a, b),
            |a, b, difference, c| order.leq(difference, c) == order.leq(a, &order.join(b, c)),
        )?;
        self.pairs(|a, b| {
            let both_ways = order.join(&order.difference(a, b), &order.difference(b, a));
            require(order.symmetric_difference(a, b) == both_ways, Law::SymmetricDifference, &[a, b])
        })
    }
}
