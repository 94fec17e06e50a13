//! Cursors against the dense operators, and what they promise about reading and allocating.

mod agreement;
mod laziness;
mod misuse;
#[path = "../dense/operands.rs"]
#[allow(dead_code, reason = "shared with the dense tests")]
mod operands;
#[path = "../common/random.rs"]
mod random;
mod sources;
mod trees;
