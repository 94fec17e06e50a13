//! Bulk maxima beside the crate pareto_front and, if `MOOCORE_PYTHON` names a Python that has it, moocore.
//!
//! An argument keeps only the rows whose name contains it. `--quick` leaves out pareto_front where
//! it takes many seconds.

mod common;

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::{array, env};

use antichain::Antichains;
use common::{Random, time};
use order_core::floats;
use pareto_front::{Dominate, ParetoFront};

struct Point<const D: usize>([f64; D]);

impl<const D: usize> Dominate for Point<D> {
    // Without branches, and without the test for equality, which distinct points do not need.
    fn dominate(&self, other: &Self) -> bool {
        (0..D).fold(true, |all, axis| all & (self.0[axis] >= other.0[axis]))
    }
}

#[derive(Clone, Copy)]
struct Timing {
    seconds: f64,
    front: usize,
}

/// The best of 200 runs, or of as many as start within two seconds. The script does the same.
fn best(front: impl Fn() -> usize) -> Timing {
    let (mut best, mut total) = (Timing { seconds: f64::INFINITY, front: 0 }, 0.0);
    for _ in 0..200 {
        let (seconds, front) = time(&front);
        best = Timing { seconds: seconds.min(best.seconds), front };
        total += seconds;
        if total >= 2.0 {
            break;
        }
    }
    best
}

fn moocore<const D: usize>(points: &[[f64; D]]) -> Option<Timing> {
    let mut python = Command::new(env::var_os("MOOCORE_PYTHON")?)
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/benches/moocore_maxima.py"), &D.to_string()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("MOOCORE_PYTHON should name a Python interpreter");
    let bytes: Vec<u8> = points.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    python.stdin.take().unwrap().write_all(&bytes).expect("the script should read the points");
    let output = String::from_utf8(python.wait_with_output().unwrap().stdout).unwrap();
    let (seconds, front) = output.trim().split_once(' ').expect("the script should print two numbers");
    Some(Timing { seconds: seconds.parse().unwrap(), front: front.parse().unwrap() })
}

/// Prints a row, and returns how many times as long the better peer takes.
fn row<const D: usize>(name: &str, points: &[[f64; D]]) -> Option<f64> {
    let name = format!("{D}-D, {name}");
    if env::args().skip(1).any(|argument| !argument.starts_with("--") && !name.contains(&argument)) {
        return None;
    }
    let ours = best(|| Antichains::new([floats(); D]).antichain(black_box(points).iter().copied()).len());
    let is_skipped = ours.front > 10_000 && env::args().any(|argument| argument == "--quick");
    let pareto_front = || black_box(points).iter().copied().map(Point).collect::<ParetoFront<_>>().len();
    let peers = [(!is_skipped).then(|| best(pareto_front)), moocore(points)];
    assert!(peers.iter().flatten().all(|peer| peer.front == ours.front), "the fronts differ");

    let ratio = peers.iter().flatten().map(|peer| peer.seconds / ours.seconds).reduce(f64::min);
    let cells = [Some(ours), peers[0], peers[1]].map(|timing| timing.map(|timing| timing.seconds * 1e3));
    let cells = cells.map(|cell| cell.map_or("–".into(), |milliseconds| format!("{milliseconds:.2}")));
    let shown = ratio.map_or("–".into(), |ratio| format!("{ratio:.1}"));
    println!("| {name} | {} | {} | {shown} |", ours.front, cells.join(" | "));
    ratio
}

fn rows<const D: usize>() -> [Option<f64>; 3] {
    let mut random = Random::new();
    let uniform: Vec<[f64; D]> = (0..200_000).map(|_| array::from_fn(|_| random.unit())).collect();
    // Uniform on the simplex where the coordinates sum to 1, in no particular sequence.
    let on_simplex = |point: &[f64; D]| point.map(|x| x.ln() / point.iter().map(|x| x.ln()).sum::<f64>());
    let maximal: Vec<_> = uniform.iter().map(on_simplex).collect();
    [
        row("200,000 uniform", &uniform),
        row("10,000 maximal", &maximal[..10_000]),
        row("100,000 maximal", &maximal[..100_000]),
    ]
}

fn main() {
    // `cargo test --all-targets` runs this too, unoptimized and without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("| Points | Front | antichain, ms | pareto_front, ms | moocore, ms | Better peer ÷ antichain |");
    println!("|---|--:|--:|--:|--:|--:|");
    let ratios: Vec<f64> = [rows::<2>(), rows::<3>(), rows::<5>()].into_iter().flatten().flatten().collect();
    let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
    println!("\nGeometric mean: {:.1}", mean.exp());
}
