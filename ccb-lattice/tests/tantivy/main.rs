//! Interval queries on real Tantivy indexes in temporary folders.

#![allow(deprecated, reason = "released entry points keep their tests")]

mod alphabets;
mod analysis;
mod composition;
mod contracts;
mod ends;
mod errors;
mod evaluation;
mod fixture;
mod json;
mod large;
mod markup;
mod model;
mod multi_field;
mod passages;
#[path = "../common/prose.rs"]
mod prose;
#[path = "../common/random.rs"]
mod random;
mod regions;
mod relevance;
mod search_box;
mod serving;
mod snippets;
mod stacks;
mod tokenizers;
mod vectors;
