//! Bulk maxima beside the crate pareto_front and, if `MOOCORE_PYTHON` names a Python that has it, moocore.
//!
//! An argument keeps only the rows whose name contains it. `--quick` leaves out pareto_front where
//! it takes many seconds.

mod common;

use std::hint::black_box;

use antichain::Antichains;
use common::table::{
    best, is_quick, is_wanted, on_simplex, pareto_front, print_mean, print_row, python, uniform,
};
use common::{Random, is_benchmark};
use order_core::floats;

fn row<const D: usize>(name: &str, points: &[[f64; D]]) -> Option<f64> {
    let name = Some(format!("{D}-D, {name}")).filter(|name| is_wanted(name))?;
    let ours = best(|| Antichains::new([floats(); D]).antichain(black_box(points).iter().copied()).len());
    let scan = (ours.count <= 10_000 || !is_quick()).then(|| best(|| pareto_front(black_box(points))));
    print_row(&name, ours, &[scan, python("maxima", points)])
}

fn rows<const D: usize>() -> [Option<f64>; 3] {
    let points = uniform::<D>(&mut Random::new(), 200_000);
    let maximal = on_simplex(&points);
    [
        row("200,000 uniform", &points),
        row("10,000 maximal", &maximal[..10_000]),
        row("100,000 maximal", &maximal[..100_000]),
    ]
}

fn main() {
    if is_benchmark() {
        println!(
            "| Points | Front | antichain, ms | pareto_front, ms | moocore, ms | Better peer ÷ antichain |"
        );
        println!("|---|--:|--:|--:|--:|--:|");
        print_mean([rows::<2>(), rows::<3>(), rows::<5>()].into_iter().flatten().flatten());
    }
}
