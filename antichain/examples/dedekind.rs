//! Prints the Dedekind number of n: how many antichains the subsets of an n-set have.
//!
//! `cargo run --release -p antichain-completion --example dedekind -- 6`

use std::process::ExitCode;

use antichain::LowerSets;
use order_core::Submasks;

fn main() -> ExitCode {
    // For 7, even counting without listing takes too long.
    let Some(n @ 0..=6) = std::env::args().nth(1).and_then(|n| n.parse::<u8>().ok()) else {
        eprintln!("usage: dedekind N, with N from 0 to 6");
        return ExitCode::from(2);
    };
    let subsets = Submasks::of((1_u8 << n) - 1);
    let count = LowerSets::new(subsets).poset().count_antichains();
    println!("{}", count.expect("the subsets of a 6-set have fewer than 2⁶⁴ antichains"));
    ExitCode::SUCCESS
}
