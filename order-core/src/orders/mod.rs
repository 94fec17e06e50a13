//! The stock orders, and the ways to make an order from others.

/// Declares a zero-sized order on `T`, and the function that makes it.
///
/// A derive would ask of `T` each trait that it gives the order.
macro_rules! unit_order {
    ($(#[$doc:meta])* $name:ident, $make:ident $(, $warning:literal)?) => {
        $(#[$doc])*
        pub struct $name<T>(core::marker::PhantomData<fn() -> T>);

        #[doc = concat!("Makes the order [`", stringify!($name), "`].")]
        $(#[doc = ""] #[doc = $warning])?
        #[must_use]
        pub const fn $make<T>() -> $name<T> {
            $name(core::marker::PhantomData)
        }

        impl<T> Default for $name<T> {
            fn default() -> Self {
                $make()
            }
        }

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $name<T> {}

        impl<T> PartialEq for $name<T> {
            fn eq(&self, _: &Self) -> bool {
                true
            }
        }

        impl<T> Eq for $name<T> {}

        impl<T> core::hash::Hash for $name<T> {
            fn hash<H: core::hash::Hasher>(&self, _: &mut H) {}
        }

        impl<T> core::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(stringify!($name))
            }
        }
    };
}

mod adapters;
mod adjoined;
mod bit_set;
mod bit_sets;
mod by_key;
mod directed;
mod divisors;
mod dual;
pub mod factors;
mod fields;
mod flat;
mod intervals;
mod lexicographic;
mod maps;
mod product;
mod sets;
mod total;

pub use adapters::{Discrete, FromFn, Partial, discrete, from_fn, partial};
pub use adjoined::{WithBottom, WithTop};
pub use bit_set::BitSet;
pub use bit_sets::BitSets;
pub use by_key::{ByKey, ByKeyRef, by_key, by_key_ref};
pub use directed::Directed;
pub use divisors::Divisors;
pub use dual::Dual;
pub use flat::{Flat, FlatValue, flat};
pub use intervals::IntervalsOf;
pub use lexicographic::Lexicographic;
pub use maps::{Maps, maps};
pub use product::Product;
pub use sets::{PowerSet, Submasks, Subsets, subsets};
pub use total::{Boolean, Chain, Floats, Natural, floats, natural};
