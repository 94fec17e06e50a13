//! Partial orders and lattices.
