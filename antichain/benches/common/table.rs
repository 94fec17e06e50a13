//! Points, the peers that take them, and a table of times.

use std::io::Write;
use std::process::{Command, Stdio};
use std::{array, env};

use pareto_front::{Dominate, ParetoFront};

use super::{Random, time};

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) seconds: f64,
    /// What all who do one job must agree on.
    pub(crate) count: usize,
}

/// The best of 200 runs, or of as many as start within half a second. The script does the same.
pub(crate) fn best(work: impl Fn() -> usize) -> Timing {
    let (mut best, mut total) = (Timing { seconds: f64::INFINITY, count: 0 }, 0.0);
    for _ in 0..200 {
        let (seconds, count) = time(&work);
        best = Timing { seconds: seconds.min(best.seconds), count };
        total += seconds;
        if total >= 0.5 {
            break;
        }
    }
    best
}

/// Whether the arguments leave this row in: each must be a part of its name.
pub(crate) fn is_wanted(name: &str) -> bool {
    env::args().skip(1).all(|argument| argument.starts_with("--") || name.contains(&argument))
}

pub(crate) fn is_quick() -> bool {
    env::args().any(|argument| argument == "--quick")
}

/// Prints a row of milliseconds, and returns how many times as long the best peer takes.
pub(crate) fn print_row(name: &str, ours: Timing, peers: &[Option<Timing>]) -> Option<f64> {
    assert!(peers.iter().flatten().all(|peer| peer.count == ours.count), "the answers differ for {name}");
    let ratio = peers.iter().flatten().map(|peer| peer.seconds / ours.seconds).reduce(f64::min);
    let cell = |value: Option<f64>, digits| value.map_or("–".into(), |value| format!("{value:.digits$}"));
    let times = [Some(ours)].into_iter().chain(peers.iter().copied());
    let cells: Vec<String> = times.map(|timing| cell(timing.map(|it| it.seconds * 1e3), 2)).collect();
    println!("| {name} | {} | {} | {} |", ours.count, cells.join(" | "), cell(ratio, 1));
    ratio
}

pub(crate) fn print_mean(ratios: impl IntoIterator<Item = f64>) {
    let logarithms: Vec<f64> = ratios.into_iter().map(f64::ln).collect();
    println!("\nGeometric mean: {:.1}", (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp());
}

pub(crate) fn uniform<const D: usize>(random: &mut Random, count: usize) -> Vec<[f64; D]> {
    (0..count).map(|_| array::from_fn(|_| random.unit())).collect()
}

/// Turns uniform points into ones that are uniform where the coordinates sum to 1, and so all maximal.
pub(crate) fn on_simplex<const D: usize>(points: &[[f64; D]]) -> Vec<[f64; D]> {
    points.iter().map(|point| point.map(|x| x.ln() / point.iter().map(|x| x.ln()).sum::<f64>())).collect()
}

/// Runs a job of `peers.py`, if `MOOCORE_PYTHON` names a Python for it.
pub(crate) fn python<const D: usize>(job: &str, points: &[[f64; D]]) -> Option<Timing> {
    let mut python = Command::new(env::var_os("MOOCORE_PYTHON")?)
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers.py"), job, &D.to_string()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("MOOCORE_PYTHON should name a Python interpreter");
    let bytes: Vec<u8> = points.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    python.stdin.take().unwrap().write_all(&bytes).expect("the script should read the points");
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "the script failed");
    let (seconds, count) = str::from_utf8(&output.stdout).unwrap().trim().split_once(' ')?;
    Some(Timing { seconds: seconds.parse().unwrap(), count: count.parse().unwrap() })
}

struct Point<const D: usize>([f64; D]);

impl<const D: usize> Dominate for Point<D> {
    // Without branches, and without the test for equality, which distinct points do not need.
    fn dominate(&self, other: &Self) -> bool {
        (0..D).fold(true, |all, axis| all & (self.0[axis] >= other.0[axis]))
    }
}

/// The size of the front, by the crate pareto_front.
pub(crate) fn pareto_front<const D: usize>(points: &[[f64; D]]) -> usize {
    points.iter().copied().map(Point).collect::<ParetoFront<_>>().len()
}
