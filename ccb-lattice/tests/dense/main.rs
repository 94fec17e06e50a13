//! The dense operators, on every back end, against the generic completion and their definitions.

mod binary;
mod construction;
#[path = "../common/definitions.rs"]
mod definitions;
mod nary;
mod operands;
#[path = "../common/random.rs"]
mod random;
