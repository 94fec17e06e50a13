//! Completions of a poset.
