//! Which elements lie below which, in bulk.
//!
//! Any order can be served by comparing pairs. One that has [axes](Poset::axes) or
//! [masks](Poset::mask_words) is served by sorting, once the input is large enough to repay it.

mod layers;
mod masks;
mod ordinals;
mod sieve;
mod staircase;
mod sweep;

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::iter;
use core::mem::needs_drop;

pub(crate) use layers::layers;
use order_core::Poset;
pub(crate) use sieve::maxima;

/// Up to this many elements, comparing each with all of them costs less than sorting.
const FEW: usize = 64;

/// The number of elements beyond which sorting costs less than comparing each with all of them.
#[inline]
pub(crate) fn break_even(order: &impl Poset) -> usize {
    match order.axes() {
        Some(1 | 2) => FEW,
        Some(3) => 2 * FEW,
        Some(4..) => 4 * FEW,
        None if order.mask_words().is_some() => 2 * FEW,
        Some(0) | None => usize::MAX,
    }
}

/// Whether a comparison is likely to cost less than a mispredicted branch: a few plain coordinates.
#[inline]
pub(crate) fn is_cheap<P: Poset>(order: &P) -> bool {
    size_of::<P::Element>() <= 128 && !needs_drop::<P::Element>() && break_even(order) < usize::MAX
}

/// The positions of the bits that are set in `word`.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The index of the first of `elements` that `is_it` accepts. Cheap ones share a branch among four.
#[inline]
pub(crate) fn position<'a, T>(
    order: &impl Poset,
    elements: &'a [T],
    is_it: impl Fn(&'a T) -> bool,
) -> Option<usize> {
    let groups = if is_cheap(order) { elements.as_chunks::<4>().0 } else { &[] };
    for (index, group) in groups.iter().enumerate() {
        let hits = group.iter().rev().fold(0_u32, |hits, element| hits * 2 + u32::from(is_it(element)));
        if hits != 0 {
            return Some(index * 4 + hits.trailing_zeros() as usize);
        }
    }
    let searched = groups.len() * 4;
    elements[searched..].iter().position(is_it).map(|index| searched + index)
}

/// Whether `query` is below or equal to one of `sources`.
#[inline]
pub(crate) fn is_dominated<P: Poset>(order: &P, query: &P::Element, sources: &[P::Element]) -> bool {
    let under = |source: &P::Element| order.leq(query, source);
    match sources {
        [a] => under(a),
        _ if !is_cheap(order) => sources.iter().any(under),
        [a, b] => select_unpredictable(under(a), true, under(b)),
        [] => false,
        // Which source it is cannot be foreseen, so after the first they are counted, eight to a branch.
        [first, rest @ ..] => {
            under(first)
                || rest.chunks(8).any(|group| group.iter().filter(|source| under(source)).count() > 0)
        }
    }
}

/// What a point is there for.
#[derive(Clone, Copy)]
struct Role {
    /// It can dominate others.
    source: bool,
    /// It is asked whether it is dominated.
    query: bool,
}

impl Role {
    const SOURCE: Self = Self { source: true, query: false };
    const QUERY: Self = Self { source: false, query: true };
    const BOTH: Self = Self { source: true, query: true };
}

/// For each of `queries`, whether it is below or equal to one of `sources`.
#[inline]
pub(crate) fn dominated<P: Poset>(
    order: &P,
    queries: &[P::Element],
    sources: &[P::Element],
) -> impl Iterator<Item = bool> {
    let is_large = queries.len().min(sources.len()) > break_even(order);
    let sorted = is_large.then(|| by_sorting(order, sources, queries, Role::QUERY));
    queries.iter().enumerate().map(move |(index, query)| match &sorted {
        Some(answers) => answers[index],
        None => is_dominated(order, query, sources),
    })
}

/// Two indices `(lower, upper)` of comparable elements, unless `elements` is an antichain.
pub(crate) fn comparable_pair<P: Poset>(order: &P, elements: &[P::Element]) -> Option<(usize, usize)> {
    let suspects = (elements.len() > break_even(order)).then(|| by_sorting(order, &[], elements, Role::BOTH));
    let indices = 0..elements.len();
    indices.clone().filter(|&lower| suspects.as_ref().is_none_or(|suspects| suspects[lower])).find_map(
        |lower| {
            let upper = indices
                .clone()
                .find(|&upper| upper != lower && order.leq(&elements[lower], &elements[upper]))?;
            Some((lower, upper))
        },
    )
}

/// Which `queries` are dominated, in an order that has axes or masks.
fn by_sorting<P: Poset>(order: &P, sources: &[P::Element], queries: &[P::Element], role: Role) -> Vec<bool> {
    // A source must come before the queries that equal it.
    let elements = sources.iter().chain(queries);
    let role = |index| if index < sources.len() { Role::SOURCE } else { role };
    if order.axes().is_none() {
        return masks::dominated(order, &Vec::from_iter(elements), role).split_off(sources.len());
    }
    let mut points: Vec<_> = elements.enumerate().collect();
    sweep::sort(order, &mut points, |point| point.1);
    let mut answers = vec![false; points.len()];
    let sorted_answers = sweep::dominated(order, &points, |point| point.1, |point| role(point.0));
    iter::zip(&points, sorted_answers).for_each(|(point, answer)| answers[point.0] = answer);
    answers.split_off(sources.len())
}
