//! Non-dominated sorting beside moocore, if `MOOCORE_PYTHON` names a Python that has it.
//!
//! An argument keeps only the rows whose name contains it.

mod common;

use std::hint::black_box;

use antichain::Antichains;
use common::table::{best, is_wanted, on_simplex, print_mean, print_row, python, uniform};
use common::{Random, is_benchmark};
use order_core::floats;

fn rows<const D: usize>() -> [Option<f64>; 3] {
    let points = uniform::<D>(&mut Random::new(), 50_000);
    let maximal = on_simplex(&points);
    let inputs = [("500 uniform", &points[..500]), ("50,000 uniform", &points), ("50,000 maximal", &maximal)];
    inputs.map(|(name, points)| {
        let name = Some(format!("{D}-D, {name}")).filter(|name| is_wanted(name))?;
        let ours = best(|| Antichains::new([floats(); D]).layers(black_box(points)).unwrap().iter().sum());
        print_row(&name, ours, &[python("layers", points)])
    })
}

fn main() {
    if is_benchmark() {
        println!("| Points | Sum of the layers | antichain, ms | moocore, ms | moocore ÷ antichain |");
        println!("|---|--:|--:|--:|--:|");
        print_mean([rows::<2>(), rows::<3>(), rows::<5>(), rows::<10>()].into_iter().flatten().flatten());
    }
}
