//! The `ccb` binary.

fn main() {}
