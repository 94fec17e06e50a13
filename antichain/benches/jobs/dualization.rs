//! Dualization, beside Berge's method with a test for critical edges. The peer's result is left unsorted.

use std::{array, iter};

use antichain::{Antichain, Antichains};
use order_core::{BitSet, BitSets, Chain, Dual, Submasks};

use crate::common::Random;
use crate::{row, time};

fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The number of minimal transversals. Takes the small edges first.
fn berge(edges: &[u64]) -> usize {
    let mut edges = edges.to_vec();
    edges.sort_by_key(|edge| edge.count_ones());
    let (mut transversals, mut missing) = (vec![0_u64], Vec::new());
    for (done, &edge) in edges.iter().enumerate() {
        missing.extend(transversals.extract_if(.., |set| *set & edge == 0));
        for set in missing.drain(..) {
            // A vertex that is in all the critical edges of a member would leave it none.
            let mut shared = [u64::MAX; 65];
            for earlier in &edges[..done] {
                let hit = earlier & set;
                shared[if hit.is_power_of_two() { hit.trailing_zeros() as usize } else { 64 }] &= earlier;
            }
            let allowed = bits(set).fold(edge, |allowed, member| allowed & !shared[member]);
            transversals.extend(bits(allowed).map(|vertex| set | 1 << vertex));
        }
    }
    transversals.len()
}

/// The number of minimal points that are below none of `maxima`.
fn berge_on_chains<const D: usize>(maxima: &[[usize; D]], last: usize) -> usize {
    let (mut minima, mut dominated) = (vec![[0; D]], Vec::new());
    for (done, maximum) in maxima.iter().enumerate() {
        dominated.extend(
            minima.extract_if(.., |point| (0..D).fold(true, |all, it| all & (point[it] <= maximum[it]))),
        );
        for point in dominated.drain(..) {
            // For each axis, how far its critical maxima reach on each other axis.
            let mut reach = [[0; D]; D];
            for earlier in &maxima[..done] {
                let above = (0..D).fold(0_u32, |above, it| above | u32::from(point[it] > earlier[it]) << it);
                let axis = above.trailing_zeros() as usize;
                if above.is_power_of_two() && point[axis] == earlier[axis] + 1 {
                    reach[axis] = array::from_fn(|it| reach[axis][it].max(earlier[it]));
                }
            }
            for axis in (0..D).filter(|&axis| maximum[axis] < last) {
                if (0..D)
                    .all(|other| other == axis || point[other] == 0 || reach[other][axis] > maximum[axis])
                {
                    minima.push(array::from_fn(|it| if it == axis { maximum[it] + 1 } else { point[it] }));
                }
            }
        }
    }
    minima.len()
}

fn hypergraph(name: &str, vertices: usize, edges: &Antichain<u64>) {
    let words = Antichains::new(Submasks::of((1 << vertices) - 1));
    let peer = || time(|| berge(edges.as_slice()));
    row(&format!("Dualization: {name}"), &|| time(|| words.maxima_outside(edges).len()), &[&peer]);
    let sets = Antichains::new(BitSets::below(vertices));
    let edges = sets.map(edges, |&edge| BitSet::from_iter(bits(edge)));
    row(
        &format!("Dualization: {name}, as `BitSet`s"),
        &|| time(|| sets.maxima_outside(&edges).len()),
        &[&peer],
    );
}

fn chains<const D: usize>(count: usize, last: usize) {
    let (random, grid) = (&mut Random::new(), Antichains::new([Chain::up_to(last); D]));
    let near_a_plane = iter::repeat_with(|| array::from_fn(|_| random.below(last + 1)))
        .filter(|point: &[usize; D]| point.iter().sum::<usize>().abs_diff(D * last / 2) <= last / 100);
    let maxima = grid.antichain(near_a_plane.take(count));
    row(
        &format!("Dualization: {} points on {D} chains of {}", maxima.len(), last + 1),
        &|| time(|| grid.minima_outside(&maxima).len()),
        &[&|| time(|| berge_on_chains(maxima.as_slice(), last))],
    );
}

pub(crate) fn rows() {
    let (random, minimal) = (&mut Random::new(), Antichains::new(Dual(Submasks::of(u64::MAX))));
    for (count, size, vertices) in [(20, 5, 40), (50, 4, 32), (200, 6, 28), (1000, 10, 24)] {
        let mut edge = || {
            let growing = iter::successors(Some(0_u64), |edge| Some(edge | 1 << random.below(vertices)));
            growing.into_iter().find(|edge| edge.count_ones() == size).unwrap()
        };
        let edges = minimal.antichain((0..count).map(|_| edge()));
        hypergraph(&format!("{count} edges of {size} in {vertices} vertices"), vertices, &edges);
    }
    let matching = |pairs| minimal.antichain((0..pairs).map(|pair| 3 << (2 * pair)));
    hypergraph("16 disjoint pairs", 32, &matching(16));
    let transversals = Antichains::new(Submasks::of((1 << 24) - 1)).maxima_outside(&matching(12));
    hypergraph("the 4,096 transversals of 12 pairs", 24, &transversals);
    chains::<3>(2000, 9999);
    chains::<5>(200, 999);
    chains::<10>(60, 3);
}
