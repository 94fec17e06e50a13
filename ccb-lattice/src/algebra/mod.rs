//! The first layer: intervals, their antichains in three forms, and the lattices of those. It knows no query.
//!
//! Each module uses only those listed before it.

pub(crate) mod position;

pub(crate) mod interval;

pub(crate) mod extended;

pub(crate) mod domain;
pub(crate) mod operator;

pub(crate) mod kernel;

pub(crate) mod dense;

pub(crate) mod runs;

pub mod cursor;

pub(crate) mod lattice;

pub mod finite;
pub(crate) mod literal;
