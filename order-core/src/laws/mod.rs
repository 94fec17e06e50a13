//! The law kit: checks that an order keeps the promises of its traits.
//!
//! There is one function for each trait that has laws, and it checks the supertraits too. It tries every pair and
//! triple of the samples, so it takes cubic time: a few dozen samples are plenty. Given all the
//! elements of a finite order, it is a proof.
//!
//! ```
//! use order_core::laws::{self, Law};
//! use order_core::{Divisors, Finite, from_fn};
//!
//! let divisors = Divisors::of(60);
//! let all: Vec<u64> = divisors.elements().collect();
//! laws::heyting(&divisors, &all)?;
//!
//! let near = from_fn(|a: &u32, b: &u32| a == b || a + 1 == *b);
//! let violation = laws::poset(&near, &[1, 2, 3]).unwrap_err();
//! assert_eq!(violation.law(), Law::Transitivity);
//! assert_eq!(
//!     violation.to_string(),
//!     "transitivity (a ≤ b and b ≤ c ⇒ a ≤ c) fails for a = 1, b = 2, c = 3"
//! );
//! # Ok::<(), laws::Violation<u64>>(())
//! ```

mod checks;
mod violation;

use checks::{Checks, require};
pub use violation::{Law, Violation};

use crate::{
    Bottom, Brouwerian, ChainProduct, Difference, Finite, Heyting, Implication, JoinSemilattice, Lattice,
    MeetSemilattice, Poset, Top, Total,
};

/// What a check returns: nothing, or the first violation that it found.
pub type Verdict<T> = Result<(), Violation<T>>;

/// Checks that `leq` is a partial order, and that the provided methods of [`Poset`] agree with it.
pub fn poset<P: Poset<Element: Clone + PartialEq>>(order: &P, samples: &[P::Element]) -> Verdict<P::Element> {
    Checks::poset(order, samples).map(drop)
}

/// Checks [`Total`].
pub fn total<P: Total<Element: Clone + PartialEq>>(order: &P, samples: &[P::Element]) -> Verdict<P::Element> {
    let checks = Checks::poset(order, samples)?;
    checks.pairs(|a, b| require(order.leq(a, b) || order.leq(b, a), Law::Totality, &[a, b]))
}

/// Checks [`Finite`]: all that is listed is an element, each sample is listed exactly once, and any
/// edges generate the order. It goes through all the elements once for each sample.
pub fn finite<P: Finite<Element: Clone + PartialEq>>(
    order: &P,
    samples: &[P::Element],
) -> Verdict<P::Element> {
    let checks = Checks::poset(order, samples)?;
    checks.enumeration()?;
    checks.edges()
}

/// Checks [`JoinSemilattice`].
pub fn join_semilattice<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: JoinSemilattice<Element: Clone + PartialEq>,
{
    Checks::poset(order, samples)?.join()
}

/// Checks [`MeetSemilattice`].
pub fn meet_semilattice<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: MeetSemilattice<Element: Clone + PartialEq>,
{
    Checks::poset(order, samples)?.meet()
}

/// Checks [`Top`].
pub fn top<P: Top<Element: Clone + PartialEq>>(order: &P, samples: &[P::Element]) -> Verdict<P::Element> {
    Checks::poset(order, samples)?.top()
}

/// Checks [`Bottom`].
pub fn bottom<P: Bottom<Element: Clone + PartialEq>>(
    order: &P,
    samples: &[P::Element],
) -> Verdict<P::Element> {
    Checks::poset(order, samples)?.bottom()
}

/// Checks [`ChainProduct`].
pub fn chain_product<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: ChainProduct<Element: Clone + PartialEq>,
{
    let checks = Checks::poset(order, samples)?;
    checks.bounded_join()?;
    checks.bounded_meet()?;
    checks.coordinates()
}

/// Checks [`Lattice`].
pub fn lattice<P: Lattice<Element: Clone + PartialEq>>(
    order: &P,
    samples: &[P::Element],
) -> Verdict<P::Element> {
    let checks = Checks::poset(order, samples)?;
    checks.join()?;
    checks.meet()
}

/// Checks [`Lattice`], and that meet distributes over join.
pub fn distributive<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: Lattice<Element: Clone + PartialEq>,
{
    let checks = Checks::poset(order, samples)?;
    checks.join()?;
    checks.meet()?;
    checks.distributivity()
}

/// Checks [`Implication`], and `meet_all`.
pub fn implication<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: Implication<Element: Clone + PartialEq>,
{
    let checks = Checks::poset(order, samples)?;
    checks.bounded_meet()?;
    checks.implication()
}

/// Checks [`Difference`], and `join_all`.
pub fn difference<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: Difference<Element: Clone + PartialEq>,
{
    let checks = Checks::poset(order, samples)?;
    checks.bounded_join()?;
    checks.difference()
}

/// Checks [`Heyting`], with the distributivity that it implies.
pub fn heyting<P: Heyting<Element: Clone + PartialEq>>(
    order: &P,
    samples: &[P::Element],
) -> Verdict<P::Element> {
    let checks = Checks::poset(order, samples)?;
    checks.bounded_distributive()?;
    checks.implication()
}

/// Checks [`Brouwerian`], with the distributivity that it implies.
pub fn brouwerian<P>(order: &P, samples: &[P::Element]) -> Verdict<P::Element>
where
    P: Brouwerian<Element: Clone + PartialEq>,
{
    let checks = Checks::poset(order, samples)?;
    checks.bounded_distributive()?;
    checks.difference()
}
