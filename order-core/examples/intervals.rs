//! Interval analysis, with widening and narrowing: between which bounds is each variable at each point?

use std::ops::RangeInclusive;

use order_core::prelude::*;
use order_core::solver::NoSuchUnknown;
use order_core::{Dual, IntervalsOf, Solver, natural};

/// `None` where the program never gets. The ends of `i64` stand for the infinities.
type Interval = Option<RangeInclusive<i64>>;
type Variables = [Interval; 2];

const I: usize = 0;
const J: usize = 1;

#[derive(Clone, Copy)]
enum Action {
    Set(usize, i64),
    Increment(usize),
    AssumeBelow(usize, i64),
    AssumeAtLeast(usize, i64),
}

impl Action {
    fn apply(self, before: &Variables) -> Variables {
        let (Self::Set(variable, _)
        | Self::Increment(variable)
        | Self::AssumeBelow(variable, _)
        | Self::AssumeAtLeast(variable, _)) = self;
        let Some((low, high)) = before[variable].clone().map(RangeInclusive::into_inner) else {
            return [None, None];
        };
        let interval = match self {
            Self::Set(_, value) => value..=value,
            Self::Increment(_) if low == i64::MIN => low..=high.saturating_add(1),
            Self::Increment(_) => low.saturating_add(1)..=high.saturating_add(1),
            Self::AssumeBelow(_, bound) => low..=high.min(bound - 1),
            Self::AssumeAtLeast(_, bound) => low.max(bound)..=high,
        };
        if interval.is_empty() {
            return [None, None];
        }
        let mut after = before.clone();
        after[variable] = Some(interval);
        after
    }
}

/// Applies `operator` to the old and the new bound at each end of each variable, and that end's infinity.
fn on_bounds(old: &Variables, new: &Variables, operator: fn(i64, i64, i64) -> i64) -> Variables {
    [I, J].map(|variable| match (&old[variable], &new[variable]) {
        (Some(old), Some(new)) => {
            let low = operator(*old.start(), *new.start(), i64::MIN);
            Some(low..=operator(*old.end(), *new.end(), i64::MAX))
        }
        (_, new) => new.clone(),
    })
}

fn main() -> Result<(), NoSuchUnknown> {
    use Action::{AssumeAtLeast, AssumeBelow, Increment, Set};
    // i = 0; while i < 10000000 { j = 0; while j < 500 { j += 1 } i += 1 }
    let points = ["start", "outer head", "outer body", "inner head", "inner body", "inner end", "end"];
    let program = [
        (0, Set(I, 0), 1),
        (1, AssumeBelow(I, 10_000_000), 2),
        (2, Set(J, 0), 3),
        (3, AssumeBelow(J, 500), 4),
        (4, Increment(J), 3),
        (3, AssumeAtLeast(J, 500), 5),
        (5, Increment(I), 1),
        (1, AssumeAtLeast(I, 10_000_000), 6),
    ];

    // `IntervalsOf` puts the smaller interval higher, so its dual is inclusion.
    let order = [Dual(IntervalsOf(natural::<i64>())); 2];
    let mut steps = 0;
    let solution = Solver::new(points.len(), program.map(|(from, _, to)| (from, to)))?.solve_with_widening(
        &order,
        |point, inputs| {
            steps += 1;
            if point == 0 {
                return order.top();
            }
            let actions = program.iter().filter(|edge| edge.2 == point).map(|edge| edge.1);
            order.join_all(actions.zip(inputs).map(|(action, (_, before))| action.apply(before)))
        },
        // A bound that moves is given up, and one that was given up takes the next value that it is offered.
        |old, new| on_bounds(old, new, |old, new, infinity| if new == old { old } else { infinity }),
        |old, new| on_bounds(old, new, |old, new, infinity| if old == infinity { new } else { old }),
    );

    let show = |interval: &Interval| match interval {
        None => "none".to_string(),
        Some(all) if *all == (i64::MIN..=i64::MAX) => "any".to_string(),
        Some(bounds) => format!("{bounds:?}"),
    };
    for (point, variables) in points.iter().zip(&solution) {
        println!("{point:10}  i: {:19}  j: {}", show(&variables[I]), show(&variables[J]));
    }
    println!("{steps} steps");
    assert_eq!(solution[5], [Some(0..=9_999_999), Some(500..=500)]);
    assert_eq!(solution[6][I], Some(10_000_000..=10_000_000));
    Ok(())
}
