use core::borrow::Borrow;

use super::Poset;

/// An order on records that looks only at their keys, as [`by_key`](crate::by_key) makes.
///
/// Each method of [`Poset`] must answer for records as [`key_order`](Self::key_order) does for their keys. A
/// collection of records can then be searched with a key alone.
///
/// ```
/// use std::borrow::Borrow;
///
/// use order_core::{Keyed, Poset, by_key, natural};
///
/// let by_length = by_key(natural(), |word: &&str| word.len());
/// assert!(by_length.key_order().leq(by_length.key_of(&"ant").borrow(), &4));
/// ```
pub trait Keyed: Poset {
    /// The type of the keys.
    type Key;

    /// The order on the keys.
    fn key_order(&self) -> impl Poset<Element = Self::Key>;

    /// The key of `record`, computed or borrowed.
    fn key_of<'a>(&'a self, record: &'a Self::Element) -> impl Borrow<Self::Key>;
}
