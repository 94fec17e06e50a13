//! Which intervals of its operands made one interval of an operator.

use crate::algebra::dense::{
    Dense, Operands, Order, disjoint_parts, near_parts, row_parts, unordered_near_parts,
};
use crate::algebra::interval::Interval;
use crate::algebra::operator::{Gap, Operator};
use crate::retrieval::plan::Action;

/// Takes an operand's index and one of its intervals.
pub(super) type Report<'a> = dyn FnMut(usize, Interval<u32>) + 'a;

/// Names the operands' intervals that make `whole`, given those that lie `inside` it in a document of so many `words`.
///
/// It may name an interval that the operand lacks, which the caller ignores.
pub(super) fn parts(
    action: &Action,
    inside: Operands<'_, u32>,
    whole: Interval<u32>,
    words: u32,
    part: &mut Report<'_>,
) {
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
                first_minimal(inside, index, whole.left().into())
                    .into_iter()
                    .for_each(|first| part(index, first));
            }
        }
        Action::Chain(_) | Action::Binary(Ordered) if !action.sees_alternatives() => {
            earliest_in_order(inside, whole, |index| !inside.is_optional(index))
                .for_each(|link| link.report(part));
        }
        Action::Chain(ref gaps) => chain_parts(inside, gaps, whole, part),
        Action::Binary(Block) => chain_parts(inside, &[Gap::NONE; 2], whole, part),
        Action::Binary(Near(gaps)) | Action::Near(gaps) => near_parts(Order::Any, gaps, inside, whole, part),
        Action::OrderedNear(gaps) => {
            // The search lists all the intervals of each operand, so the plain choice is tried first.
            let links: Vec<Link> = earliest_in_order(inside, whole, |_| true).collect();
            let widths: u128 = links.iter().map(|link| link.interval.width()).sum();
            if links.len() == inside.len() && whole.width() - widths <= gaps.into() {
                links.iter().for_each(|link| link.report(part));
            } else {
                near_parts(Order::Written, gaps, inside, whole, part);
            }
        }
        Action::UnorderedNear { gaps, ref classes } => {
            unordered_near_parts(gaps, classes, inside, whole, part)
        }
        Action::Disjoint => {
            let operands: Vec<Dense<u32>> = (0..inside.len()).map(joined).collect();
            disjoint_parts(&operands.iter().map(Dense::view).collect::<Vec<_>>(), whole, part);
        }
        Action::Binary(filter @ (Containing | StrictlyContaining)) => {
            part(0, whole);
            all(1).filter(|&inner| filter == Containing || inner != whole).for_each(|inner| part(1, inner));
        }
        Action::Repeat(counts) => {
            let min = if inside.is_optional(0) { 0 } else { counts.min };
            row_parts(min, inside.get(0), whole).into_iter().for_each(|unit| part(0, unit));
        }
        Action::Merged => all(0).for_each(|covering| part(0, covering)),
        Action::Extend { left, right } => {
            let extends_to_whole = |core: &Interval<u32>| {
                u64::from(core.left()).saturating_sub(left) == u64::from(whole.left())
                    && u64::from(core.right()).saturating_add(right).min(u64::from(words - 1))
                        == u64::from(whole.right())
            };
            joined(0).intervals().find(extends_to_whole).into_iter().for_each(|core| part(0, core));
        }
        Action::Implies => part(1, whole),
        _ if inside.len() == 0 => {}
        _ => part(0, whole),
    }
}

/// The interval of the second operand of `filter` that lets `kept` pass, where it need not lie in `kept`: the
/// nearest, then the narrowest, then the leftmost. It reads only the intervals that touch `kept`, and their
/// two neighbors.
pub(super) fn partner(
    filter: Operator,
    others: Operands<'_, u32>,
    kept: Interval<u32>,
) -> Option<Interval<u32>> {
    use Operator::*;
    let candidates = others.get(1).iter().flat_map(|antichain| {
        let ending_before = antichain.rights.partition_point(|&right| right < kept.left());
        let starting_within = antichain.lefts.partition_point(|&left| left <= kept.right());
        let indices = match filter {
            ContainedIn => {
                antichain.rights.partition_point(|&right| right < kept.right())
                    ..antichain.lefts.partition_point(|&left| left <= kept.left())
            }
            Overlapping => ending_before..starting_within,
            CloseTo(_) => ending_before.saturating_sub(1)..starting_within + 1,
            Before => starting_within..starting_within + 1,
            After => ending_before.saturating_sub(1)..ending_before,
            _ => 0..0,
        };
        indices.filter_map(|index| antichain.get(index))
    });
    let distance = |other: &Interval<u32>| {
        other.left().saturating_sub(kept.right()).max(kept.left().saturating_sub(other.right()))
    };
    candidates.min_by_key(|other| (distance(other), other.width(), other.left()))
}

/// An interval that an operand takes in a chain.
#[derive(Clone, Copy)]
struct Link {
    operand: usize,
    interval: Interval<u32>,
}

impl Link {
    fn report(self, part: &mut Report<'_>) {
        part(self.operand, self.interval);
    }
}

/// The first interval of each alternative of `operand` that starts at or after `from`.
fn firsts_from(inside: Operands<'_, u32>, operand: usize, from: u64) -> impl Iterator<Item = Interval<u32>> {
    inside.get(operand).iter().filter_map(move |alternative| alternative.first_from(from.try_into().ok()?))
}

/// The first minimal interval of `operand` that starts at or after `from`.
fn first_minimal(inside: Operands<'_, u32>, operand: usize, from: u64) -> Option<Interval<u32>> {
    firsts_from(inside, operand, from).min_by_key(|first| (first.right(), first.width()))
}

/// Places each operand that `takes_part` as early as it can follow the one before, for as long as they fit.
fn earliest_in_order(
    inside: Operands<'_, u32>,
    whole: Interval<u32>,
    takes_part: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Link> {
    let mut from = whole.left().into();
    (0..inside.len()).filter(move |&operand| takes_part(operand)).map_while(move |operand| {
        let interval = first_minimal(inside, operand, from)?;
        from = u64::from(interval.right()) + 1;
        Some(Link { operand, interval })
    })
}

/// Reports a chain from one end of `whole` to the other: for each operand the leftmost interval, then the shortest.
fn chain_parts(inside: Operands<'_, u32>, gaps: &[Gap], whole: Interval<u32>, part: &mut Report<'_>) {
    let last_needed = (0..inside.len()).rfind(|&operand| !inside.is_optional(operand)).unwrap_or(0);
    let chain = Chain { inside, gaps, whole, last_needed };
    // Looking ahead takes time and memory for each interval of each operand, so it is tried without that first.
    let leftmost =
        |operand, from| firsts_from(inside, operand, from).min_by_key(|it| (it.left(), it.right()));
    let links = chain.follow(&leftmost).or_else(|| {
        let viable = chain.viable_intervals();
        chain.follow(&|operand, from| first_of(&viable[operand], from))
    });
    links.into_iter().flatten().for_each(|link| link.report(part));
}

/// The first of `intervals`, which are sorted by their left ends, that starts at or after `from`.
fn first_of(intervals: &[Interval<u32>], from: u64) -> Option<Interval<u32>> {
    intervals.get(intervals.partition_point(|interval| u64::from(interval.left()) < from)).copied()
}

/// Gives the interval that an operand prefers among those that start at or after a position.
type Chooser<'a> = dyn Fn(usize, u64) -> Option<Interval<u32>> + 'a;

/// The search for the intervals that make one witness of a block.
struct Chain<'a> {
    inside: Operands<'a, u32>,
    gaps: &'a [Gap],
    whole: Interval<u32>,
    /// The last operand that cannot be skipped.
    last_needed: usize,
}

impl Chain<'_> {
    /// The chain of the intervals that `choose` prefers, if it reaches from one end to the other.
    fn follow(&self, choose: &Chooser<'_>) -> Option<Vec<Link>> {
        let first_needed = (0..self.inside.len()).find(|&operand| !self.inside.is_optional(operand));
        let first = (0..=first_needed.unwrap_or(self.inside.len() - 1)).find_map(|operand| {
            let interval = choose(operand, self.whole.left().into())?;
            (interval.left() == self.whole.left()).then_some(Link { operand, interval })
        });
        let links: Vec<Link> = std::iter::successors(first, |&link| self.successor(link, choose)).collect();
        self.is_complete(*links.last()?).then_some(links)
    }

    fn is_complete(&self, last: Link) -> bool {
        last.operand >= self.last_needed && last.interval.right() == self.whole.right()
    }

    /// The link after `link`. An operand that may be empty is passed over if it has nothing there.
    fn successor(&self, link: Link, choose: &Chooser<'_>) -> Option<Link> {
        let (after, mut gap) = (u64::from(link.interval.right()) + 1, Gap::NONE);
        for operand in link.operand + 1..self.inside.len() {
            gap = gap.plus(self.gaps[operand]);
            let next = choose(operand, after.saturating_add(gap.min()));
            match next.filter(|next| u64::from(next.left()) - after <= gap.max()) {
                None if self.inside.is_optional(operand) => {}
                found => return found.map(|interval| Link { operand, interval }),
            }
        }
        None
    }

    /// The intervals of each operand from which a chain goes on to the right end, sorted by their left ends.
    ///
    /// It works back from the last operand, so a forward pass that takes only these never meets a dead end.
    fn viable_intervals(&self) -> Vec<Vec<Interval<u32>>> {
        let mut viable = vec![Vec::new(); self.inside.len()];
        for operand in (0..self.inside.len()).rev() {
            let goes_on = |&interval: &Interval<u32>| {
                let link = Link { operand, interval };
                self.is_complete(link)
                    || self.successor(link, &|next, from| first_of(&viable[next], from)).is_some()
            };
            let mut intervals: Vec<_> =
                self.inside.get(operand).iter().flat_map(Dense::intervals).filter(goes_on).collect();
            intervals.sort_unstable_by_key(|interval| (interval.left(), interval.right()));
            viable[operand] = intervals;
        }
        viable
    }
}
