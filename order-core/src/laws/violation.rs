use alloc::vec::Vec;
use core::fmt;

/// A law that an order can break. Its witnesses are called `a`, `b` and `c`, in that sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// `is_element` accepts the sample `a`.
    Membership,
    /// `a ≤ a`.
    Reflexivity,
    /// `a ≤ b` and `b ≤ a` exactly when `a == b`.
    Antisymmetry,
    /// `a ≤ b` and `b ≤ c` imply `a ≤ c`.
    Transitivity,
    /// `compare(a, b)` agrees with `leq`.
    Compare,
    /// Each axis is a total preorder, and `a ≤ b` exactly when that holds on every axis.
    Axes,
    /// `compare_storage` is a total preorder.
    Storage,
    /// `a ≤ b` or `b ≤ a`.
    Totality,
    /// `elements` lists `a` exactly once.
    Enumeration,
    /// A path of `edges` leads from `a` to `b` exactly when `a < b`.
    Edges,
    /// `a ∨ b` is an element, and `a ∨ b ≤ c` exactly when `a ≤ c` and `b ≤ c`.
    Join,
    /// `join_assign(a, b)` gives `a ∨ b`, and says whether that differs from `a`.
    JoinAssign,
    /// `join_all` gives the bottom joined with each of its operands in turn.
    JoinAll,
    /// `a ∧ b` is an element, and `c ≤ a ∧ b` exactly when `c ≤ a` and `c ≤ b`.
    Meet,
    /// `meet_assign(a, b)` gives `a ∧ b`, and says whether that differs from `a`.
    MeetAssign,
    /// `meet_all` gives the top met with each of its operands in turn.
    MeetAll,
    /// `⊤` is an element, and `a ≤ ⊤`.
    Top,
    /// `⊥` is an element, and `⊥ ≤ a`.
    Bottom,
    /// `a ∧ (b ∨ c) = (a ∧ b) ∨ (a ∧ c)`.
    Distributivity,
    /// `a → b` is an element, and `c ≤ a → b` exactly when `a ∧ c ≤ b`.
    Implication,
    /// `a − b` is an element, and `a − b ≤ c` exactly when `a ≤ b ∨ c`.
    Difference,
    /// `symmetric_difference(a, b) = (a − b) ∨ (b − a)`.
    SymmetricDifference,
    /// `a ≤ b` exactly when the mask of `b` has every bit of that of `a`.
    Masks,
    /// `compare_group` is a total preorder that ties if `a ≤ b`, and within a group any masks give the order.
    Groups,
    /// `a ≤ b` exactly when that holds for each coordinate, and `set_coordinate` sets just the one.
    Coordinates,
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Membership => "membership (a is an element)",
            Self::Reflexivity => "reflexivity (a ≤ a)",
            Self::Antisymmetry => "antisymmetry (a ≤ b and b ≤ a ⇔ a == b)",
            Self::Transitivity => "transitivity (a ≤ b and b ≤ c ⇒ a ≤ c)",
            Self::Compare => "the law of compare (it agrees with leq)",
            Self::Axes => "the law of axes (each is a total preorder, and a ≤ b ⇔ a ≤ b on each)",
            Self::Masks => "the law of masks (a ≤ b ⇔ the mask of b has every bit of that of a)",
            Self::Groups => "the law of groups (a ≤ b only within a group, and there as the masks say)",
            Self::Coordinates => {
                "the law of coordinates (a ≤ b ⇔ a ≤ b on each chain; each can be set alone)"
            }
            Self::Storage => "the law of compare_storage (it is a total preorder)",
            Self::Totality => "totality (a ≤ b or b ≤ a)",
            Self::Enumeration => "the law of elements (it lists a exactly once)",
            Self::Edges => "the law of edges (a path leads from a to b ⇔ a < b)",
            Self::Join => "the law of join (a ∨ b is an element; a ∨ b ≤ c ⇔ a ≤ c and b ≤ c)",
            Self::JoinAssign => "the law of join_assign (it gives a ∨ b and reports a change)",
            Self::JoinAll => "the law of join_all (it agrees with join)",
            Self::Meet => "the law of meet (a ∧ b is an element; c ≤ a ∧ b ⇔ c ≤ a and c ≤ b)",
            Self::MeetAssign => "the law of meet_assign (it gives a ∧ b and reports a change)",
            Self::MeetAll => "the law of meet_all (it agrees with meet)",
            Self::Top => "the law of top (⊤ is an element; a ≤ ⊤)",
            Self::Bottom => "the law of bottom (⊥ is an element; ⊥ ≤ a)",
            Self::Distributivity => "distributivity (a ∧ (b ∨ c) = (a ∧ b) ∨ (a ∧ c))",
            Self::Implication => "the law of implication (a → b is an element; c ≤ a → b ⇔ a ∧ c ≤ b)",
            Self::Difference => "the law of difference (a − b is an element; a − b ≤ c ⇔ a ≤ b ∨ c)",
            Self::SymmetricDifference => "the law of symmetric_difference (it gives (a − b) ∨ (b − a))",
        })
    }
}

/// A broken law, with the elements that break it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Violation<T> {
    law: Law,
    witnesses: Vec<T>,
}

impl<T> Violation<T> {
    pub(crate) fn new(law: Law, witnesses: &[&T]) -> Self
    where
        T: Clone,
    {
        Self { law, witnesses: witnesses.iter().copied().cloned().collect() }
    }

    /// The law that is broken.
    pub fn law(&self) -> Law {
        self.law
    }

    /// The values of `a`, `b` and `c` in the statement of the law, as far as they are needed.
    pub fn witnesses(&self) -> &[T] {
        &self.witnesses
    }
}

impl<T: fmt::Debug> fmt::Display for Violation<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} fails", self.law)?;
        for (name, witness) in ('a'..).zip(&self.witnesses) {
            write!(f, "{} {name} = {witness:?}", if name == 'a' { " for" } else { "," })?;
        }
        Ok(())
    }
}

impl<T: fmt::Debug> core::error::Error for Violation<T> {}
