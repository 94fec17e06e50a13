//! Insertion one by one, beside a k-d tree, the crate pareto_front and, if `MOOCORE_PYTHON` names a Python
//! that has it, moarchiving.
//!
//! An argument keeps only the rows whose name contains it. `--quick` leaves out pareto_front on wide fronts.

#[path = "../common/mod.rs"]
mod common;
mod kd_tree;

use std::hint::black_box;

use antichain::Antichains;
use common::table::{
    best, is_quick, is_wanted, on_simplex, pareto_front, print_mean, print_row, python, uniform,
};
use common::{Random, is_benchmark};
use order_core::floats;

fn row<const D: usize>(name: &str, points: &[[f64; D]]) -> Option<f64> {
    let name = Some(format!("{D}-D, {name}")).filter(|name| is_wanted(name))?;
    let ours = best(|| {
        let antichains = Antichains::new([floats(); D]);
        let mut archive = antichains.archive();
        black_box(points).iter().for_each(|&point| _ = archive.insert(point));
        archive.len()
    });
    let tree = best(|| kd_tree::front(black_box(points)));
    let scan = (ours.count <= 5_000 || !is_quick()).then(|| best(|| pareto_front(black_box(points))));
    // It has no archive for more objectives.
    let moarchiving = if D <= 4 { python("archive", points) } else { None };
    print_row(&name, ours, &[Some(tree), scan, moarchiving])
}

/// Points of the simplex, each shrunk by a random share of up to `depth`.
fn in_shell<const D: usize>(count: usize, depth: f64) -> Vec<[f64; D]> {
    let random = &mut Random::new();
    let mut points = on_simplex(&uniform(random, count));
    for point in &mut points {
        let scale = 1.0 - depth * random.unit();
        *point = point.map(|x| x * scale);
    }
    points
}

fn rows<const D: usize>(depth: f64) -> Vec<Option<f64>> {
    let mut sorted = in_shell::<D>(20_000, 0.0);
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    // As an optimizer's: the whole front moves outward.
    let mut advancing = in_shell::<D>(20_000, 0.0);
    for (point, step) in advancing.iter_mut().zip(0..) {
        *point = point.map(|x| x + depth * f64::from(step) / 20_000.0);
    }
    vec![
        row("uniform", &uniform::<D>(&mut Random::new(), 20_000)),
        row("shell", &in_shell::<D>(20_000, depth)),
        row("sorted", &sorted),
        row("advancing", &advancing),
    ]
}

fn main() {
    if is_benchmark() {
        println!(
            "| Points | Front | antichain, ms | k-d tree, ms | pareto_front, ms | moarchiving, ms | Best peer ÷ antichain |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|");
        let large = vec![row("100,000 in a shell", &in_shell::<4>(100_000, 0.1))];
        let ratios = [
            large,
            rows::<2>(0.001),
            rows::<3>(0.03),
            rows::<4>(0.15),
            rows::<5>(0.3),
            rows::<7>(0.6),
            rows::<10>(0.8),
        ];
        print_mean(ratios.into_iter().flatten().flatten());
    }
}
