//! Critical intervals are the generic dualization, on intervals under inclusion.

use antichain::Antichains;
use ccb_lattice::{ExtendedInterval, Runs};
use order_core::{Chain, Dual};

use crate::support::{Sketch, Value, check, elements, interval, lattice, members};

/// Over positions `0..n`, an interval is a point whose left end counts downward. The points with the ends
/// reversed are no intervals: they all stand for the empty one, which is critical only if no other is.
fn agrees(n: i64, antichain: &Value) {
    let positions = Chain::up_to(n as usize - 1);
    let points = Antichains::new((Dual(positions), positions));
    let Some(intervals) = members(antichain).into_iter().collect::<Option<Vec<_>>>() else {
        // The top has the empty interval, which every interval contains.
        return assert_eq!(*antichain, Runs::top());
    };
    let minima =
        points.try_exact(intervals.iter().map(|it| (it.left() as usize, it.right() as usize))).unwrap();
    let maxima = points.maxima_outside(&minima);
    assert_eq!(points.minima_outside(&maxima), minima);

    let proper = maxima.iter().filter(|(left, right)| left <= right);
    let mut found: Vec<ExtendedInterval<i64>> =
        proper.map(|&(left, right)| interval(left as i64, right as i64).into()).collect();
    if found.is_empty() {
        found.push(ExtendedInterval::Empty);
    }
    assert_eq!(found, Vec::from_iter(lattice(n).critical(antichain).intervals().unwrap()), "{antichain}");
}

#[test]
fn critical_intervals_are_the_maxima_outside() {
    for n in 1..=6 {
        elements(n).iter().for_each(|antichain| agrees(n, antichain));
    }
    fn property(sketch: Sketch) {
        agrees(20, &sketch.value().within(lattice(20).domain()));
    }
    check(400, property as fn(_));
}
