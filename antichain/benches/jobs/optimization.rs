//! Archives with directions, keys and pruning.

use std::hint::black_box;

use antichain::Archive;
use order_core::{Directed, Poset, Submasks, by_key, floats};

use crate::common::Random;
use crate::common::table::{on_simplex, uniform};
use crate::{row, time};

fn filled<P: Poset<Element: Clone>>(order: P, elements: impl IntoIterator<Item = P::Element>) -> Archive<P> {
    let mut archive = Archive::new(order);
    archive.extend(elements);
    archive
}

/// `hash` gives a number that says nothing of where an element is in the index.
fn retain<P: Poset<Element: Clone> + Clone>(
    name: &str,
    archive: Archive<P>,
    hash: impl Fn(&P::Element) -> u64,
) {
    let list = Vec::from_iter(archive.iter().cloned());
    for (share, limit) in [("99%", 1014), ("half", 512)] {
        let keep = |element: &P::Element| hash(element) % 1024 < limit;
        let ours = || {
            let mut archive = archive.clone();
            (time(|| black_box(&mut archive).retain(keep)).0, archive.len())
        };
        let plain = || {
            let mut list = list.clone();
            (time(|| black_box(&mut list).retain(keep)).0, list.len())
        };
        row(&format!("`retain` {share} of {} {name}", list.len()), &ours, &[&plain]);
    }
}

pub(crate) fn rows() {
    let random = &mut Random::new();
    let points = on_simplex(&uniform::<3>(random, 50_000));
    let signs = black_box([1.0, -1.0, 1.0]);
    let signed = |point: &[f64; 3]| [0, 1, 2].map(|axis| point[axis] * signs[axis]);
    let goals = signs
        .map(|sign| if sign > 0.0 { Directed::Maximize(floats()) } else { Directed::Minimize(floats()) });
    let mixed = Vec::from_iter(points[..20_000].iter().map(signed));
    row(
        "`Directed`: 20,000 3-D points, beside negating the coordinates",
        &|| time(|| filled(goals, mixed.iter().copied()).len()),
        &[&|| time(|| filled([floats(); 3], mixed.iter().map(signed)).len())],
    );

    let records =
        filled(by_key([floats(); 3], |record: &([f64; 3], u64)| record.0), points.iter().copied().zip(0..));
    let bounds =
        Vec::from_iter(on_simplex(&uniform::<3>(random, 1000)).iter().map(|it| it.map(|x| x * 0.995)));
    let scan = |bound: &&[f64; 3]| points.iter().any(|point| [floats(); 3].leq(bound, point));
    row(
        "`dominates_key`: 1,000 keys on 50,000 records, beside a scan",
        &|| time(|| bounds.iter().filter(|bound| records.dominates_key(bound)).count()),
        &[&|| time(|| bounds.iter().filter(scan).count())],
    );

    retain("3-D points", filled([floats(); 3], points), |point| point[0].to_bits());
    retain("6-D points", filled([floats(); 6], on_simplex(&uniform(random, 50_000))), |point| {
        point[0].to_bits()
    });
    let masks = (0..50_000).map(|_| (0..64).fold(0, |mask, _| mask << 1 | random.below(2) as u64));
    retain("sets", filled(Submasks::of(u64::MAX), masks), |&mask| mask);
}
