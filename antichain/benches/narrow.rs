//! Domination and insertion at widths 1 to 8, beside timely's `Antichain`, on pairs of `u64`.

mod common;

use std::hint::black_box;
use std::iter;

use antichain::{Antichain, Antichains};
use common::{Random, is_benchmark, time};
use order_core::{Dual, Natural};
use timely::order::Product;

type Time = (u64, u64);
type Frontiers = Antichains<Dual<(Natural<u64>, Natural<u64>)>>;
type Timely = timely::progress::Antichain<Product<u64, u64>>;

/// More than the branch predictor can learn by heart.
const OPERATIONS: usize = 1 << 16;
const ROUNDS: usize = 100;
/// The distance between neighbors on the staircase: more than any moves in a run.
const STEP: u64 = 1 << 20;

trait Frontier: Default {
    fn add(&mut self, time: Time) -> bool;
    fn has_reached(&self, time: Time) -> bool;
}

impl Frontier for Antichain<Time> {
    #[inline]
    fn add(&mut self, time: Time) -> bool {
        Frontiers::default().insert(self, time)
    }
    #[inline]
    fn has_reached(&self, time: Time) -> bool {
        Frontiers::default().dominates(self, &time)
    }
}

impl Frontier for Timely {
    #[inline]
    fn add(&mut self, time: Time) -> bool {
        self.insert(Product::new(time.0, time.1))
    }
    #[inline]
    fn has_reached(&self, time: Time) -> bool {
        self.less_equal(&Product::new(time.0, time.1))
    }
}

/// Incomparable times, in ascending order.
fn staircase(width: usize) -> Vec<Time> {
    (1..=width as u64).map(|step| (step * STEP, (9 - step) * STEP)).collect()
}

fn filled<F: Frontier>(times: &[Time]) -> F {
    let mut frontier = F::default();
    times.iter().for_each(|&time| _ = frontier.add(time));
    frontier
}

// The workloads. Each returns a count on which the two implementations must agree.

#[inline(never)]
fn dominate<F: Frontier>(width: usize, times: &[Time]) -> usize {
    let frontier: F = filled(&staircase(width));
    times.iter().filter(|&&time| black_box(&frontier).has_reached(time)).count()
}

#[inline(never)]
fn insert<F: Frontier>(width: usize, times: &[Time]) -> usize {
    let mut frontier: F = filled(&staircase(width));
    times.iter().filter(|&&time| black_box(&mut frontier).add(time)).count()
}

#[inline(never)]
fn build<F: Frontier>(width: usize, times: &[Time]) -> usize {
    times.chunks(width).filter(|times| black_box(filled::<F>(times)).has_reached(times[0])).count()
}

type Workload = fn(usize, &[Time]) -> usize;

/// The best nanoseconds per operation of ours and of timely's, which take turns.
fn cell(workloads: [Workload; 2], width: usize, times: &[Time]) -> [f64; 2] {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let runs = workloads.map(|workload| time(|| workload(width, black_box(times))));
        assert_eq!(runs[0].1, runs[1].1, "the answers differ");
        best = [0, 1].map(|side| best[side].min(runs[side].0 * 1e9 / times.len() as f64));
    }
    best
}

fn main() {
    if !is_benchmark() {
        return;
    }
    let mut random = Random::new();
    println!("Nanoseconds per operation: antichain / timely\n");
    println!(
        "| Width | Dominates, mixed | Dominates, never | Dominates, by the first | Insert, refused | Insert, replacing | Insert, from empty |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|");
    let mut products = [1.0_f64; 6];
    for width in 1..=8 {
        let stairs = staircase(width);
        let mut near = |offset: &dyn Fn(u64, f64) -> i64| -> Vec<Time> {
            let draw = |turn| {
                let (x, y) = stairs[(random.unit() * width as f64) as usize];
                (x.strict_add_signed(offset(turn, random.unit())), y)
            };
            (1..=OPERATIONS as u64).map(draw).collect()
        };
        let mixed = near(&|_, coin| if coin < 0.5 { 1 } else { -1 });
        let (earlier, later) = (near(&|turn, _| -turn.cast_signed()), near(&|_, _| 1));
        // The best case of a plain loop: one comparison, and every branch foreseen.
        let first = vec![stairs[0]; OPERATIONS];
        let mut shuffled: Vec<_> =
            stairs.repeat(OPERATIONS / width).into_iter().map(|t| (random.unit(), t)).collect();
        shuffled.chunks_mut(width).for_each(|chunk| chunk.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let shuffled: Vec<_> = shuffled.into_iter().map(|(_, time)| time).collect();

        let dominate: [Workload; 2] = [dominate::<Antichain<Time>>, dominate::<Timely>];
        let insert: [Workload; 2] = [insert::<Antichain<Time>>, insert::<Timely>];
        let build: [Workload; 2] = [build::<Antichain<Time>>, build::<Timely>];
        let columns = [
            (dominate, &mixed),
            (dominate, &earlier),
            (dominate, &first),
            (insert, &later),
            (insert, &earlier),
            (build, &shuffled),
        ];
        let cells = columns.map(|(workloads, times)| cell(workloads, width, times));
        iter::zip(&mut products, cells).for_each(|(product, [ours, theirs])| *product *= theirs / ours);
        println!(
            "| {width} | {} |",
            cells.map(|[ours, theirs]| format!("{ours:.1} / {theirs:.1}")).join(" | ")
        );
    }
    let means = products.map(|product| format!("{:.2}", product.powf(1.0 / 8.0)));
    println!("| timely ÷ antichain, geometric mean | {} |", means.join(" | "));
}
