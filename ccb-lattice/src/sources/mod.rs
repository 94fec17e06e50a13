//! The third layer: where postings come from.

#[cfg(feature = "text")]
pub mod markup;
pub mod memory;
#[cfg(feature = "text")]
pub mod text;

#[cfg(feature = "with-tantivy-0_27")]
pub mod tantivy_0_27;
