//! Which elements lie below which, in bulk.
//!
//! Any order can be served by comparing pairs. One that has [axes](Poset::axes) is served by
//! sorting once the input is large enough to repay it.

mod ranks;
mod sieve;
mod staircase;
mod sweep;

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::needs_drop;

use order_core::Poset;
pub(crate) use sieve::maxima;

/// Up to this many elements, comparing each with all of them costs less than sorting.
const FEW: usize = 64;

/// Whether a comparison is likely to cost less than a mispredicted branch: a few plain coordinates.
#[inline]
pub(crate) fn is_cheap<P: Poset>(order: &P) -> bool {
    size_of::<P>() == 0
        && size_of::<P::Element>() <= 64
        && !needs_drop::<P::Element>()
        && order.axes().is_some()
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
    let is_large = queries.len().min(sources.len()) > FEW;
    let sorted = if is_large { by_sorting(order, sources, queries, Role::QUERY) } else { None };
    queries.iter().enumerate().map(move |(index, query)| match &sorted {
        Some(answers) => answers[index],
        None => is_dominated(order, query, sources),
    })
}

/// Two indices `(lower, upper)` of comparable elements, unless `elements` is an antichain.
pub(crate) fn comparable_pair<P: Poset>(order: &P, elements: &[P::Element]) -> Option<(usize, usize)> {
    let suspects = if elements.len() > FEW { by_sorting(order, &[], elements, Role::BOTH) } else { None };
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

/// Which `queries` are dominated, or `None` if the order has no axes.
fn by_sorting<P: Poset>(
    order: &P,
    sources: &[P::Element],
    queries: &[P::Element],
    role: Role,
) -> Option<Vec<bool>> {
    order.axes().filter(|&axes| axes > 0)?;
    let mut points: Vec<_> = sources.iter().chain(queries).enumerate().collect();
    // A source must come before the queries that equal it.
    sweep::sort(order, &mut points, |point| point.1, |a, b| a.0.cmp(&b.0));
    let role = |point: &(usize, _)| if point.0 < sources.len() { Role::SOURCE } else { role };
    let mut answers = vec![false; points.len()];
    for (point, answer) in points.iter().zip(sweep::dominated(order, &points, |point| point.1, role)) {
        answers[point.0] = answer;
    }
    Some(answers.split_off(sources.len()))
}
