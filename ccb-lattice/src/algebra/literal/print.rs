//! From values to literals. Equal values print alike.

use std::fmt::{self, Debug, Display, Formatter};

use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::lattice::CriticalSet;
use crate::algebra::position::{ABOVE, BELOW, Position};
use crate::algebra::runs::wide_run::WideRun;
use crate::algebra::runs::{Run, Runs};

/// The most intervals in a run that is spelled out.
const LONGEST_SPELLED_OUT: u128 = 16;

/// What stands between two commas, or a short run with its commas.
enum Printed {
    Empty,
    /// Both ends, perhaps infinite.
    Interval(i128, i128),
    Run(WideRun),
}

impl Display for Printed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty => f.write_str("[]"),
            Self::Interval(BELOW, ABOVE) => f.write_str("(..)"),
            Self::Interval(BELOW, right) => write!(f, "(..{right}]"),
            Self::Interval(left, ABOVE) => write!(f, "[{left}..)"),
            Self::Interval(left, right) if left == right => write!(f, "[{left}]"),
            Self::Interval(left, right) => write!(f, "[{left}..{right}]"),
            Self::Run(run) => {
                let at = |left| Self::Interval(left, left + run.extent);
                let [first, last] = run.anchors().map(at);
                match (run.first, run.last) {
                    (BELOW, ABOVE) => write!(f, "...{first}..."),
                    (BELOW, _) => write!(f, "...{last}"),
                    (_, ABOVE) => write!(f, "{first}..."),
                    _ if run.count() > Some(LONGEST_SPELLED_OUT) => write!(f, "{first}...{last}"),
                    (from, to) => write_list(f, (from..=to).map(at)),
                }
            }
        }
    }
}

fn write_list(f: &mut Formatter<'_>, parts: impl Iterator<Item = Printed>) -> fmt::Result {
    parts.enumerate().try_for_each(|(index, part)| write!(f, "{}{part}", if index == 0 { "" } else { "," }))
}

fn write_set(f: &mut Formatter<'_>, parts: impl Iterator<Item = Printed>) -> fmt::Result {
    f.write_str("{")?;
    write_list(f, parts)?;
    f.write_str("}")
}

impl<P: Position> Display for Run<P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printed::Run(self.wide).fmt(f)
    }
}

impl<P: Position> Display for Runs<P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_set(f, self.runs.iter().map(Printed::Run).chain(self.is_top().then_some(Printed::Empty)))
    }
}

/// Writes the same literal as the equal [`Runs`].
impl<P: Position, S: AsRef<[P]>> Display for Dense<P, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&Runs::from(self), f)
    }
}

impl<P: Position> Display for CriticalSet<P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let head = self.head.map(|right| Printed::Interval(BELOW, right));
        let tail = self.tail.map(|left| Printed::Interval(left, ABOVE));
        let empty = self.holds_empty().then_some(Printed::Empty);
        write_set(f, head.into_iter().chain(self.runs.iter().map(Printed::Run)).chain(tail).chain(empty))
    }
}

impl<P: Position> Display for ExtendedInterval<P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.bounds().map_or(Printed::Empty, |(left, right)| Printed::Interval(left, right)).fmt(f)
    }
}

/// The empty domain is `1..0`, which unsigned types can read too.
impl<P: Position> Display for Domain<P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match ExtendedInterval::from(*self) {
            ExtendedInterval::Empty => f.write_str("1..0"),
            ExtendedInterval::Finite(interval) => write!(f, "{}..{}", interval.left(), interval.right()),
            ExtendedInterval::EndingAt(last) => write!(f, "..{last}"),
            ExtendedInterval::StartingAt(first) => write!(f, "{first}.."),
            ExtendedInterval::All => f.write_str(".."),
        }
    }
}

macro_rules! debug_as_literal {
    ($($value:ident)*) => {$(
        impl<P: Position> Debug for $value<P> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_literal!(Run Runs CriticalSet ExtendedInterval Domain);
