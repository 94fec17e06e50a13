//! What all the products share. It is public, and hidden, for the code that `product_order!` expands to.

use core::mem;

use crate::{ChainProduct, Poset};

/// Whether comparing every coordinate is likely to cost less than a mispredicted early exit.
pub const fn is_cheap<P: Poset>() -> bool {
    // An order of single bytes has some flags at most, and no table to look into.
    let is_plain = size_of::<P>() == 0 || align_of::<P>() == 1;
    is_plain && size_of::<P::Element>() <= 128 && !mem::needs_drop::<P::Element>()
}

/// Whether `index` is among the `count` axes or chains of a factor. If not, counts it from the next factor.
#[inline]
pub fn is_own(index: &mut usize, count: usize) -> bool {
    index.checked_sub(count).map(|further| *index = further).is_none()
}

/// Writes the mask of one factor's part at the start of `rest`, and moves that past it.
#[inline]
pub fn write_factor<P: Poset>(order: &P, part: &P::Element, rest: &mut &mut [u64]) {
    if let Some(own) = rest.split_off_mut(..order.group_mask_words().unwrap_or(0)) {
        order.write_mask(part, own);
    }
}

/// [`write_factor`], for coordinates.
#[inline]
pub fn write_factor_coordinates<P: ChainProduct>(order: &P, part: &P::Element, rest: &mut &mut [u128]) {
    if let Some(own) = rest.split_off_mut(..order.chain_count()) {
        order.write_coordinates(part, own);
    }
}
