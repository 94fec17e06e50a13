use super::{Bottom, Lattice, Top};

/// A product of finite chains, whose elements can be taken apart into coordinates and put together.
///
/// On each chain, the coordinates are all the numbers from that of the bottom to that of the top. Every choice
/// of them is one element, and `a ≤ b` exactly when that holds on every chain. Sets are such a product, with a
/// chain of two for each possible member.
///
/// The antichains of such an order can be dualized. That is the only use of the methods, so the trait is not
/// in the [`prelude`](crate::prelude).
///
/// ```
/// use order_core::{Chain, ChainProduct, Submasks};
///
/// let order = (Chain::up_to(9), Submasks::of(0b11_u8));
/// let (mut element, mut coordinates) = ((7, 0b10), [0; 3]);
/// order.write_coordinates(&element, &mut coordinates);
/// assert_eq!(coordinates, [7, 0, 1]);
/// order.set_coordinate(&mut element, 1, 1);
/// assert_eq!(element, (7, 0b11));
/// ```
pub trait ChainProduct: Lattice + Top + Bottom {
    /// The number of chains.
    fn chain_count(&self) -> usize;

    /// Overwrites all the `coordinates`, which are one for each chain, with those of `a`.
    fn write_coordinates(&self, a: &Self::Element, coordinates: &mut [u128]);

    /// Moves `a` along one `chain`, to a `coordinate` that the chain has.
    fn set_coordinate(&self, a: &mut Self::Element, chain: usize, coordinate: u128);
}
