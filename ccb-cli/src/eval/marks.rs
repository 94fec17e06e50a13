//! What a drawing shows of a value. A long or endless run is shown by its ends.

use ccb_lattice::query::Value;
use ccb_lattice::{ExtendedInterval, Run, RunsError};

/// The longest run that is drawn whole, as it is also printed whole.
const WHOLE_RUN: u128 = 16;

/// How many intervals are drawn at each end of a longer run.
const AT_EACH_END: i128 = 3;

/// Positions are wide because the intervals that stand for an endless run can lie past `i64`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mark {
    /// An interval. A missing end is infinite.
    Interval { left: Option<i128>, right: Option<i128> },
    /// A run goes on here.
    More(i128),
}

impl Mark {
    /// The first and last positions, where they are finite.
    pub(super) fn ends(self) -> [Option<i128>; 2] {
        match self {
            Self::Interval { left, right } => [left, right],
            Self::More(position) => [Some(position); 2],
        }
    }
}

/// From left to right. Numbers, truth values and the empty interval have none.
pub(super) fn of(value: &Value) -> Result<Vec<Mark>, RunsError> {
    let mut marks: Vec<Mark> = match value {
        Value::Antichain(antichain) => antichain.runs()?.flat_map(of_run).collect(),
        Value::Critical(set) => {
            let ray = |interval: ExtendedInterval<i64>| Mark::Interval {
                left: interval.left().map(i128::from),
                right: interval.right().map(i128::from),
            };
            set.infinite_intervals()?
                .map(ray)
                .chain(set.finite_intervals().runs()?.flat_map(of_run))
                .collect()
        }
        _ => Vec::new(),
    };
    marks.sort_by_key(|mark| mark.ends()[0]);
    Ok(marks)
}

fn of_run(run: Run<i64>) -> Vec<Mark> {
    let extent = run.width().cast_signed() - 1;
    let from = |first: i128, count: i128| {
        (first..first + count)
            .map(move |left| Mark::Interval { left: Some(left), right: Some(left + extent) })
    };
    let opening = |first: i128| from(first, AT_EACH_END).chain([Mark::More(first + AT_EACH_END + extent)]);
    let closing = |last: i128| {
        [Mark::More(last - AT_EACH_END)].into_iter().chain(from(last + 1 - AT_EACH_END, AT_EACH_END))
    };
    match [run.first(), run.last()].map(|end| end.map(|interval| i128::from(interval.left()))) {
        [Some(first), Some(last)] if last.abs_diff(first) < WHOLE_RUN => {
            from(first, last - first + 1).collect()
        }
        [None, None] => opening(0).chain([Mark::More(-1)]).collect(),
        [first, last] => {
            first.into_iter().flat_map(opening).chain(last.into_iter().flat_map(closing)).collect()
        }
    }
}
