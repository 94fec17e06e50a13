//! Runs, critical sets and their lattices, held to the dense form, the generic completions and the paper.

mod completeness;
mod containment;
mod dualization;
mod elements;
mod implication;
mod laws;
mod limits;
mod literals;
mod normal_forms;
mod operators;
mod ordered;
mod rank;
#[cfg(feature = "serde")]
mod serde_forms;
mod support;
