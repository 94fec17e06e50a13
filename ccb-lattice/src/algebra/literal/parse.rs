//! From literals to values.

use std::str::FromStr;

use super::scanner::{Item, LiteralScanner, fault};
use super::{LiteralError, LiteralErrorKind as Kind};
use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::interval::Interval;
use crate::algebra::lattice::CriticalSet;
use crate::algebra::position::Position;
use crate::algebra::runs::{Runs, RunsError};

/// Reads a literal such as `{[0..2],[5],[9]...}`, in any order, and keeps its minimal intervals.
impl<P: Position> FromStr for Runs<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        let (mut runs, mut top) = (Vec::new(), false);
        let take = |item| {
            match item {
                Item::Run(run) => runs.push(run),
                Item::Interval(ExtendedInterval::Finite(interval)) => runs.push(interval.into()),
                Item::Interval(ExtendedInterval::Empty) => top = true,
                Item::Interval(_) => return Err(Kind::InfiniteInterval),
            }
            Ok(())
        };
        LiteralScanner::read(text, |scanner| scanner.set::<P>(take))?;
        if top { Ok(Self::top()) } else { Self::minimized(runs).checked().or_else(unfit) }
    }
}

/// Reads a literal as [`Runs`] does, and [writes it out](Runs::to_dense).
impl<P: Position> FromStr for Dense<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        text.parse::<Runs<P>>()?.to_dense().or_else(unfit)
    }
}

/// Reads a literal such as `{(..2],[3..6],[8..)}`, in any order, and keeps its maximal intervals.
impl<P: Position> FromStr for CriticalSet<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        let mut items = Vec::new();
        let take = |item| {
            items.push(item);
            Ok(())
        };
        LiteralScanner::read(text, |scanner| scanner.set::<P>(take))?;
        let parts = items.into_iter().map(|item| match item {
            Item::Interval(interval) => Self::from(interval),
            Item::Run(run) => Self::from(run),
        });
        Self::maximized(parts).checked().or_else(unfit)
    }
}

/// Reads `[5]` or `[3..5]`.
impl<P: Position> FromStr for Interval<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        LiteralScanner::read(text, LiteralScanner::interval)
    }
}

/// Reads `[5]`, `[3..5]`, `[]`, `(..4]`, `[9..)` or `(..)`.
impl<P: Position> FromStr for ExtendedInterval<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        LiteralScanner::read(text, LiteralScanner::extended_interval)
    }
}

/// Reads `LO..HI`, both included. Either may be left out, and `HI = LO − 1` is the empty domain.
impl<P: Position> FromStr for Domain<P> {
    type Err = LiteralError;

    fn from_str(text: &str) -> Result<Self, LiteralError> {
        LiteralScanner::read(text, LiteralScanner::domain)
    }
}

/// A fault of the literal as a whole.
fn unfit<T>(error: RunsError) -> Result<T, LiteralError> {
    fault(0, Kind::Value(error))
}
