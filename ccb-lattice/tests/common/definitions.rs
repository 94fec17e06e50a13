//! Every operator by its definition, on the generic antichain completion.

use antichain::{Antichain, Antichains};
use ccb_lattice::{Dense, DenseRef, Domain, Gap, Interval, IntervalOrder, Operator, Position};
use order_core::{Difference, JoinSemilattice, MeetSemilattice, Top};

pub(crate) type Span<P> = Option<Interval<P>>;
pub(crate) type Generic<P> = Antichain<Span<P>>;

pub(crate) fn completion<P: Position>() -> Antichains<IntervalOrder<P>> {
    Antichains::new(IntervalOrder::new(Domain::ALL))
}

pub(crate) fn generic<P: Position>(dense: DenseRef<'_, P>) -> Generic<P> {
    if dense.is_top() { completion().top() } else { completion().antichain(dense.into_iter().map(Some)) }
}

/// Goes through the checked constructor, which refuses anything but an antichain.
pub(crate) fn dense<P: Position>(generic: &Generic<P>) -> Dense<P> {
    let Some(mut intervals) = generic.iter().copied().collect::<Option<Vec<_>>>() else {
        return Dense::top();
    };
    intervals.sort_by_key(|interval| interval.left());
    Dense::from_sorted(intervals).unwrap()
}

fn wide<P: Position>(position: P) -> i128 {
    position.to_i128().unwrap()
}

/// The positions between `a` and a later `b`: negative if `b` does not come wholly after.
fn gap<P: Position>(a: Interval<P>, b: Interval<P>) -> i128 {
    wide(b.left()) - wide(a.right()) - 1
}

fn allows<P: Position>(allowed: Gap, a: Interval<P>, b: Interval<P>) -> bool {
    (allowed.min().into()..=allowed.max().into()).contains(&gap(a, b))
}

fn includes<P: Position>(outer: Span<P>, inner: Span<P>) -> bool {
    inner.is_none_or(|i| outer.is_some_and(|o| o.left() <= i.left() && i.right() <= o.right()))
}

fn hull<P: Position>(spans: &[Span<P>]) -> Span<P> {
    let all = || spans.iter().flatten();
    Some(Interval::new(all().map(|i| i.left()).min()?, all().map(|i| i.right()).max()?).unwrap())
}

/// The minimal spans of the pairs that pass. Of those that start with one interval, only the shortest can be.
fn pairs<P: Position>(
    a: &Generic<P>,
    b: &Generic<P>,
    pass: impl Fn(Interval<P>, Interval<P>) -> bool,
) -> Generic<P> {
    let starting = |from: &Generic<P>, with: &Generic<P>, pass: &dyn Fn(Interval<P>, Interval<P>) -> bool| {
        let shortest = |&i: &Interval<P>| {
            let partners = with.iter().flatten().filter(|&&j| i.left() <= j.left() && pass(i, j));
            partners.min_by_key(|j| j.right()).map(|&j| hull(&[Some(i), Some(j)]))
        };
        from.iter().flatten().filter_map(shortest).collect::<Vec<_>>()
    };
    completion().antichain([starting(a, b, &pass), starting(b, a, &|j, i| pass(i, j))].concat())
}

pub(crate) fn binary<P: Position>(operator: Operator, a: &Generic<P>, b: &Generic<P>) -> Generic<P> {
    use Operator::*;
    let all = completion();
    let filter = |keep: bool, related: &dyn Fn(Span<P>, Span<P>) -> bool| {
        all.antichain(a.iter().copied().filter(|&i| b.iter().any(|&j| related(i, j)) == keep))
    };
    let solid = |keep: bool, related: &dyn Fn(Interval<P>, Interval<P>) -> bool| {
        filter(keep, &|i, j| i.zip(j).is_some_and(|(i, j)| related(i, j)))
    };
    let close = |keep: bool, most: i128| solid(keep, &|i, j| gap(i, j).max(gap(j, i)) <= most);
    let is_top = |x: &Generic<P>| x.iter().any(Option::is_none);
    match operator {
        Join => all.join(a, b),
        // The generic meet lists every pair, which only small operands can afford.
        Meet if a.len() * b.len() <= 2000 || is_top(a) || is_top(b) => all.meet(a, b),
        Meet => pairs(a, b, |_, _| true),
        SymmetricDifference => all.join(&all.difference(a, b), &all.difference(b, a)),
        Intersection => filter(true, &|i, j| i == j),
        Containing => all.below(a, b),
        NotContaining => all.difference(a, b),
        ContainedIn => all.above(a, b),
        NotContainedIn => all.not_above(a, b),
        StrictlyContaining => filter(true, &|i, j| i != j && includes(i, j)),
        NotStrictlyContaining => filter(false, &|i, j| i != j && includes(i, j)),
        Ordered | Block if is_top(a) => b.clone(),
        Ordered | Block if is_top(b) => a.clone(),
        Ordered => pairs(a, b, |i, j| gap(i, j) >= 0),
        Block => pairs(a, b, |i, j| gap(i, j) == 0),
        Near(k) => pairs(a, b, |i, j| allows(Gap::at_most(k), i, j) || allows(Gap::at_most(k), j, i)),
        Overlapping => close(true, -1),
        NotOverlapping => close(false, -1),
        CloseTo(k) => close(true, k.into()),
        NotCloseTo(k) => close(false, k.into()),
        Before => solid(true, &|i, j| gap(i, j) >= 0),
        After => solid(true, &|i, j| gap(j, i) >= 0),
        _ => panic!("{operator:?} has no definition here"),
    }
}

/// The minimal spans of one interval per operand, where each choice must fit those made before it.
fn choices<P: Position>(operands: &[Generic<P>], fits: impl Fn(&[Span<P>], Span<P>) -> bool) -> Generic<P> {
    let mut tuples = vec![Vec::new()];
    for operand in operands {
        let extended = tuples.iter().flat_map(|tuple: &Vec<Span<P>>| {
            operand.iter().filter(|&&next| fits(tuple, next)).map(|&next| [&tuple[..], &[next]].concat())
        });
        tuples = extended.collect();
    }
    completion().antichain(tuples.iter().map(|tuple| hull(tuple)))
}

/// `gaps[i]` comes before operand `i`. Around an empty interval, gaps add up.
pub(crate) fn chain<P: Position>(operands: &[Generic<P>], gaps: &[Gap]) -> Generic<P> {
    choices(operands, |chosen, next| {
        let (Some(last), Some(next)) = (chosen.iter().rposition(Option::is_some), next) else { return true };
        let total = |end: fn(Gap) -> u64| {
            gaps[last + 1..=chosen.len()].iter().map(|&gap| i128::from(end(gap))).sum::<i128>()
        };
        (total(Gap::min)..=total(Gap::max)).contains(&gap(chosen[last].unwrap(), next))
    })
}

pub(crate) fn disjoint<P: Position>(operands: &[Generic<P>]) -> Generic<P> {
    choices(operands, |chosen, next| {
        next.is_none_or(|j| chosen.iter().flatten().all(|&i| gap(i, j).max(gap(j, i)) >= 0))
    })
}

pub(crate) fn join<P: Position>(operands: &[Generic<P>]) -> Generic<P> {
    operands.iter().fold(Antichain::new(), |all, next| completion().join(&all, next))
}

pub(crate) fn meet<P: Position>(operands: &[Generic<P>]) -> Generic<P> {
    operands.iter().fold(completion().top(), |all, next| binary(Operator::Meet, &all, next))
}

pub(crate) fn at_least<P: Position>(needed: usize, operands: &[Generic<P>]) -> Generic<P> {
    let subsets = (0u32..1 << operands.len()).filter(|subset| subset.count_ones() as usize == needed);
    let members = |subset: u32| {
        (0..operands.len()).filter(|i| subset >> i & 1 == 1).map(|i| operands[i].clone()).collect::<Vec<_>>()
    };
    join(&subsets.map(|subset| meet(&members(subset))).collect::<Vec<_>>())
}

pub(crate) fn max_width<P: Position>(width: u64, a: &Generic<P>) -> Generic<P> {
    completion().antichain(
        a.iter().copied().filter(|i| i.is_none_or(|i| wide(i.right()) - wide(i.left()) < width.into())),
    )
}

pub(crate) fn extend<P: Position>(left: u64, right: u64, a: &Generic<P>, domain: Span<P>) -> Generic<P> {
    let widen = |i: Interval<P>| {
        let end = |at: i128| {
            P::from(at.clamp(wide(domain.unwrap().left()), wide(domain.unwrap().right()))).unwrap()
        };
        Interval::new(end(wide(i.left()) - i128::from(left)), end(wide(i.right()) + i128::from(right)))
            .unwrap()
    };
    completion().antichain(a.iter().filter(|&&i| includes(domain, i)).map(|i| i.map(widen)))
}

pub(crate) fn operators(distance: u64) -> [Operator; 19] {
    use Operator::*;
    [
        Join,
        Meet,
        SymmetricDifference,
        Intersection,
        Containing,
        NotContaining,
        ContainedIn,
        NotContainedIn,
        StrictlyContaining,
        NotStrictlyContaining,
        Ordered,
        Block,
        Near(distance),
        Overlapping,
        NotOverlapping,
        CloseTo(distance),
        NotCloseTo(distance),
        Before,
        After,
    ]
}
