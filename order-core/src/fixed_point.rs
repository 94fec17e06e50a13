use crate::{Bottom, JoinSemilattice};

/// The least `x` with `step(x) = x`, for a monotone `step`.
///
/// It starts at the bottom, and joins in `step(x)` until that adds nothing. So `step` runs at most once
/// for each element of a longest chain, and may run forever if the order has an infinite ascending
/// one. If `step` is not monotone, the result still has `step(x) ≤ x`, but may not be the least such.
/// For the greatest fixed point, pass the [`Dual`](crate::Dual). For many unknowns, each of which
/// depends on a few others, a [`Solver`](crate::Solver) is much faster.
///
/// ```
/// use order_core::{least_fixed_point, subsets};
///
/// let calls = [("main", "parse"), ("parse", "lex"), ("lex", "parse"), ("unused", "lex")];
/// let reachable = least_fixed_point(&subsets(), |reached| {
///     let callees = calls.iter().filter(|call| reached.contains(call.0)).map(|call| call.1);
///     callees.chain(["main"]).collect()
/// });
/// assert_eq!(reachable, ["lex", "main", "parse"].into());
/// ```
#[doc(alias = "lfp", alias = "fixpoint", alias = "kleene")]
#[must_use]
pub fn least_fixed_point<P: JoinSemilattice + Bottom + ?Sized>(
    order: &P,
    mut step: impl FnMut(&P::Element) -> P::Element,
) -> P::Element {
    let mut reached = order.bottom();
    loop {
        let next = step(&reached);
        if !order.join_assign(&mut reached, &next) {
            return reached;
        }
    }
}
