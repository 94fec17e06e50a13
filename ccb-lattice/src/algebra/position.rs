//! The integer types that number the points of an interval.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use num_traits::{AsPrimitive, PrimInt};

/// A primitive integer of at most 64 bits, used as a position.
///
/// Every value of the type is an ordinary position, the least and the greatest included. `u32` has vector
/// kernels; the others take the portable path. The trait is sealed.
pub trait Position: PrimInt + Hash + Default + Debug + Display + Send + Sync + sealed::Sealed {}

mod sealed {
    pub trait Sealed: num_traits::AsPrimitive<i128> {
        /// The low bits of `value`.
        fn wrap_wide(value: i128) -> Self;
    }
}

macro_rules! positions {
    ($($integer:ty)*) => {$(
        impl sealed::Sealed for $integer {
            #[inline(always)]
            fn wrap_wide(value: i128) -> Self {
                value as Self
            }
        }
        impl Position for $integer {}
    )*};
}

positions!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

/// Stands for +∞ in [`Wide`] arithmetic.
///
/// An operator that does not check its result moves a run's end by about 2⁶⁴ at most, so finite values need
/// some 2⁶⁰ operations in a row to come near this.
pub(crate) const ABOVE: i128 = 1 << 125;

/// Stands for −∞.
pub(crate) const BELOW: i128 = -ABOVE;

/// Arithmetic that cannot wrap: `i128` holds any sum or difference of a few positions and distances.
pub(crate) trait Wide: Position {
    #[inline]
    fn wide(self) -> i128 {
        AsPrimitive::<i128>::as_(self)
    }

    /// The position nearest to `value`.
    #[inline]
    fn clamp_wide(value: i128) -> Self {
        let nearest_end = if value < 0 { Self::min_value() } else { Self::max_value() };
        Self::from_wide(value).unwrap_or(nearest_end)
    }

    #[inline]
    fn from_wide(value: i128) -> Option<Self> {
        <Self as num_traits::NumCast>::from(value)
    }
}

impl<P: Position> Wide for P {}
