//! The central step of each of five jobs, beside the code that a user would write for it by hand.
//!
//! An argument keeps only the rows whose name contains it.

mod analysis;
#[path = "../common/mod.rs"]
mod common;
mod dualization;
mod frontiers;
mod optimization;
mod posets;
mod verification;

use common::table::is_wanted;
use common::{is_benchmark, time};

/// One way to do a job. It gives the seconds that it took, and a count on which all ways must agree.
type Way<'a> = &'a dyn Fn() -> (f64, usize);

/// Prints the best time of `ours` and of the fastest of `peers`. They take turns, so a busy machine slows all.
fn row(name: &str, ours: Way, peers: &[Way]) {
    if !is_wanted(name) {
        return;
    }
    let (mut our_best, mut peer_best, mut total, mut count) = (f64::INFINITY, f64::INFINITY, 0.0, 0);
    for round in 0..200 {
        let seconds;
        (seconds, count) = ours();
        (our_best, total) = (our_best.min(seconds), total + seconds);
        for peer in peers {
            let (seconds, answer) = peer();
            assert_eq!(answer, count, "the answers differ for {name}");
            (peer_best, total) = (peer_best.min(seconds), total + seconds);
        }
        if round >= 2 && total >= 1.0 {
            break;
        }
    }
    let (ours, peer) = (our_best * 1e3, peer_best * 1e3);
    println!("| {name} | {count} | {ours:.3} | {peer:.3} | {:.2} |", peer / ours);
}

fn main() {
    if is_benchmark() {
        println!("| Job | Result | Ours, ms | Peer, ms | Peer ÷ ours |");
        println!("|---|--:|--:|--:|--:|");
        analysis::rows();
        verification::rows();
        dualization::rows();
        optimization::rows();
        posets::rows();
        frontiers::rows();
    }
}
