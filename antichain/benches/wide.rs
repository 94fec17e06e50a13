//! Everyday operations on wide antichains and posets, each beside plain code for that one job.
//!
//! An argument keeps only the rows whose name contains it.

mod common;

use std::cmp::Reverse;
use std::hint::black_box;

use antichain::{Antichain, Antichains};
use common::table::{best, is_wanted, on_simplex, print_row, uniform};
use common::{Random, is_benchmark};
use order_core::prelude::*;
use order_core::{BitSet, BitSets, Dual, FinitePoset, Submasks, floats};

fn row(name: &str, ours: impl Fn() -> usize, plain: impl Fn() -> usize) {
    if is_wanted(name) {
        print_row(name, best(ours), &[Some(best(plain))]);
    }
}

/// The number of maximal sets: the largest first, with a bit set of the kept ones for each member.
fn plain_maxima(sets: &[Vec<usize>], universe: usize) -> usize {
    let mut sorted = Vec::from_iter(sets);
    sorted.sort_by_key(|set| Reverse(set.len()));
    let mut holders = vec![vec![[0_u64; 8]; sets.len().div_ceil(512)]; universe];
    let mut kept = 0_usize;
    for set in sorted {
        let has_superset = |block: usize| {
            let mut common = [u64::MAX; 8];
            set.chunks(4).all(|members| {
                for &member in members {
                    common.iter_mut().zip(holders[member][block]).for_each(|(common, word)| *common &= word);
                }
                common.iter().fold(0, |any, word| any | word) != 0
            })
        };
        if !(0..kept.div_ceil(512)).any(has_superset) {
            set.iter().for_each(|&member| holders[member][kept / 512][kept / 64 % 8] |= 1 << (kept % 64));
            kept += 1;
        }
    }
    kept
}

fn sets() {
    let mut random = Random::new();
    let mut draw = |count, universe, density| -> Vec<Vec<usize>> {
        (0..count).map(|_| (0..universe).filter(|_| random.unit() < density).collect()).collect()
    };
    let members = draw(100_000, 64, 0.5);
    let masks: Vec<u64> = members.iter().map(|set| set.iter().map(|member| 1 << member).sum()).collect();
    let words = Antichains::new(Submasks::of(u64::MAX));
    let plain = || plain_maxima(&members, 64);
    row("Maxima of 100,000 `u64` masks", || words.antichain(masks.iter().copied()).len(), plain);
    let one_by_one = || {
        let mut archive = words.archive();
        archive.extend(masks.iter().copied());
        archive.len()
    };
    row("The same masks, one by one into an archive", one_by_one, plain);

    let (large, parts) = (draw(2_000, 64, 0.6), draw(100_000, 64, 0.8));
    let subset =
        |(set, part): (&Vec<usize>, Vec<usize>)| set.iter().copied().filter(|it| part.contains(it)).collect();
    let members: Vec<Vec<usize>> = large.iter().cycle().zip(parts).map(subset).chain(large.clone()).collect();
    let masks: Vec<u64> = members.iter().map(|set| set.iter().map(|member| 1 << member).sum()).collect();
    row(
        "Maxima of 2,000 `u64` masks and 100,000 of their submasks",
        || words.antichain(masks.iter().copied()).len(),
        || plain_maxima(&members, 64),
    );

    for (name, density) in [("half", 0.5), ("4%", 0.04)] {
        let members = draw(50_000, 300, density);
        let sets: Vec<BitSet> = members.iter().map(|set| set.iter().copied().collect()).collect();
        let order = BitSets::below(300);
        row(
            &format!("Maxima of 50,000 sets with {name} of 300 members"),
            || Antichains::new(order).antichain(sets.iter().cloned()).len(),
            || plain_maxima(&members, 300),
        );
        let complements: Vec<Vec<_>> = sets.iter().map(|set| order.negation(set).iter().collect()).collect();
        row(
            &format!("Minima of 50,000 sets with {name} of 300 members"),
            || Antichains::new(Dual(order)).antichain(sets.iter().cloned()).len(),
            || plain_maxima(&complements, 300),
        );
    }
}

/// The meet of two staircases that ascend on the first axis.
fn plain_meet(a: &[[f64; 2]], b: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut meet: Vec<[f64; 2]> = Vec::with_capacity(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(x), Some(y)) = (a.get(i), b.get(j)) {
        let corner = [x[0].min(y[0]), x[1].min(y[1])];
        meet.pop_if(|last| last[1] == corner[1]);
        meet.push(corner);
        (i, j) = (i + usize::from(x[0] <= y[0]), j + usize::from(y[0] <= x[0]));
    }
    meet
}

fn staircases() {
    let plane = Antichains::new([floats(); 2]);
    let points = on_simplex(&uniform(&mut Random::new(), 20_000));
    let [a, b] = [&points[..10_000], &points[10_000..]].map(|half| plane.antichain(half.iter().copied()));
    row(
        "Meet of two 2-D antichains of 10,000, beside a merge",
        || plane.meet(black_box(&a), &b).len(),
        || black_box(plain_meet(black_box(a.as_slice()), b.as_slice())).len(),
    );
    let singletons: Vec<_> = points.iter().map(|&point| plane.singleton(point)).collect();
    row(
        "`join_all` of 20,000 singletons, beside `antichain`",
        || plane.join_all(&singletons).len(),
        || plane.antichain(points.iter().copied()).len(),
    );
}

fn batches<const D: usize>() {
    let pareto = Antichains::new([floats(); D]);
    let points = uniform::<D>(&mut Random::new(), 100_000);
    for (name, points) in [("100,000 uniform", &points), ("5,000 maximal", &on_simplex(&points[..5_000]))] {
        let grow = |add: &dyn Fn(&mut Antichain<_>, &[[f64; D]])| {
            let mut front = Antichain::new();
            points.chunks(100).for_each(|batch| add(&mut front, batch));
            front.len()
        };
        row(
            &format!("`extend` by 100, {D}-D, {name}, beside `insert`"),
            || grow(&|front, batch| _ = pareto.extend(front, batch.iter().copied())),
            || grow(&|front, batch| batch.iter().for_each(|&point| _ = pareto.insert(front, point))),
        );
    }
}

fn diamonds() {
    for atoms in [2_500, 5_000, 10_000] {
        let name = format!("`is_lattice` on {atoms} atoms");
        if is_wanted(&name) {
            let poset =
                FinitePoset::from_edges((0..atoms).flat_map(|atom| [(-1, atom), (atom, -2)])).unwrap();
            print_row(&name, best(|| usize::from(poset.is_lattice())), &[None]);
        }
    }
}

fn main() {
    if is_benchmark() {
        println!("| Job | Result | antichain, ms | Plain code, ms | Plain ÷ antichain |");
        println!("|---|--:|--:|--:|--:|");
        sets();
        staircases();
        batches::<2>();
        batches::<3>();
        batches::<5>();
        diamonds();
    }
}
