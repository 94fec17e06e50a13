//! Prints the Dedekind number of n: how many antichains the subsets of an n-set have.
//!
//! `cargo run --release -p antichain-completion --example dedekind -- 6`

use std::process::ExitCode;

use antichain::LowerSets;
use order_core::{Finite, Submasks};

fn main() -> ExitCode {
    // The number for 7 is above 2 × 10¹², too many to list.
    let Some(n @ 0..=6) = std::env::args().nth(1).and_then(|n| n.parse::<u8>().ok()) else {
        eprintln!("usage: dedekind N, with N from 0 to 6");
        return ExitCode::from(2);
    };
    let subsets = Submasks::of((1_u8 << n) - 1);
    println!("{}", LowerSets::new(subsets).elements().count());
    ExitCode::SUCCESS
}
