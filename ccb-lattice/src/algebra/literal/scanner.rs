//! The grammar of literals. White space may stand between any two tokens.

use super::{LiteralError, LiteralErrorKind as Kind};
use crate::algebra::domain::Domain;
use crate::algebra::extended::ExtendedInterval;
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};
use crate::algebra::runs::Run;

/// What stands between two commas.
pub(super) enum Item<P> {
    Interval(ExtendedInterval<P>),
    Run(Run<P>),
}

pub(super) struct LiteralScanner<'a> {
    length: usize,
    /// What is left, from the next token on.
    rest: &'a str,
}

pub(super) fn fault<T>(offset: usize, kind: Kind) -> Result<T, LiteralError> {
    Err(LiteralError { offset, kind })
}

impl<'a> LiteralScanner<'a> {
    /// Reads all of `text` by `rule`.
    pub(super) fn read<T>(
        text: &'a str,
        rule: impl FnOnce(&mut Self) -> Result<T, LiteralError>,
    ) -> Result<T, LiteralError> {
        let mut scanner = Self { length: text.len(), rest: text.trim_start() };
        let value = rule(&mut scanner)?;
        if scanner.rest.is_empty() { Ok(value) } else { scanner.expected("nothing more") }
    }

    /// `{item, ...}`. Hands each item to `take`, which may refuse it.
    pub(super) fn set<P: Position>(
        &mut self,
        mut take: impl FnMut(Item<P>) -> Result<(), Kind>,
    ) -> Result<(), LiteralError> {
        self.require("{", "`{`")?;
        if self.accept("}") {
            return Ok(());
        }
        loop {
            let start = self.offset();
            take(self.item()?).or_else(|kind| fault(start, kind))?;
            if !self.accept(",") {
                return self.require("}", "`,` or `}`");
            }
        }
    }

    fn item<P: Position>(&mut self) -> Result<Item<P>, LiteralError> {
        let start = self.offset();
        if self.accept("...") {
            let anchor = self.interval()?;
            return Ok(Item::Run(if self.accept("...") {
                Run::through(anchor)
            } else {
                Run::ending_at(anchor)
            }));
        }
        let interval = self.extended_interval()?;
        if !self.accept("...") {
            return Ok(Item::Interval(interval));
        }
        let first = finite(interval, start)?;
        if !self.rest.starts_with(['[', '(']) {
            return Ok(Item::Run(Run::starting_at(first)));
        }
        Run::new(first, self.interval()?).map(Item::Run).or_else(|error| fault(start, Kind::Value(error)))
    }

    /// `[5]` or `[3..5]`.
    pub(super) fn interval<P: Position>(&mut self) -> Result<Interval<P>, LiteralError> {
        let start = self.offset();
        finite(self.extended_interval()?, start)
    }

    /// Also `[]`, `(..4]`, `[9..)` and `(..)`.
    pub(super) fn extended_interval<P: Position>(&mut self) -> Result<ExtendedInterval<P>, LiteralError> {
        let start = self.offset();
        if self.accept("(") {
            self.require("..", "`..`, as in `(..4]`")?;
            if self.accept(")") {
                return Ok(ExtendedInterval::All);
            }
            let right = self.position("a position or `)`")?;
            return self.require("]", "`]`").map(|()| ExtendedInterval::EndingAt(right));
        }
        self.require("[", "an interval, such as `[5]` or `[3..5]`")?;
        if self.accept("]") {
            return Ok(ExtendedInterval::Empty);
        }
        let left = self.position("a position or `]`")?;
        if !self.accept("..") {
            return self.require("]", "`..` or `]`").map(|()| Interval::point(left).into());
        }
        if self.accept(")") {
            return Ok(ExtendedInterval::StartingAt(left));
        }
        let right = self.position("a position or `)`")?;
        self.require("]", "`]`")?;
        Interval::new(left, right)
            .map(Into::into)
            .or_else(|error| fault(start, Kind::ReversedInterval(error)))
    }

    /// `LO..HI`, where either end may be left out.
    pub(super) fn domain<P: Position>(&mut self) -> Result<Domain<P>, LiteralError> {
        let start = self.offset();
        let first: Option<P> =
            if self.rest.starts_with("..") { None } else { Some(self.position("a position or `..`")?) };
        self.require("..", "`..`, as in `0..9`")?;
        let last: Option<P> = if self.rest.is_empty() { None } else { Some(self.position("a position")?) };
        match (first, last) {
            (None, None) => Ok(Domain::ALL),
            (Some(first), None) => Ok(Domain::starting_at(first)),
            (None, Some(last)) => Ok(Domain::ending_at(last)),
            (Some(first), Some(last)) if last.wide() + 1 < first.wide() => fault(start, Kind::ReversedDomain),
            (Some(first), Some(last)) => Ok(Interval::new(first, last).ok().into()),
        }
    }

    fn position<P: Position>(&mut self, expected: &'static str) -> Result<P, LiteralError> {
        let sign = usize::from(self.rest.starts_with('-'));
        let digits = self.rest.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
        if digits == 0 {
            return self.expected(expected);
        }
        let (number, rest) = self.rest.split_at(sign + digits);
        let Some(position) = number.parse().ok().and_then(P::from_wide) else {
            return fault(
                self.offset(),
                Kind::OutOfRange { min: P::min_value().wide(), max: P::max_value().wide() },
            );
        };
        self.rest = rest.trim_start();
        Ok(position)
    }

    fn accept(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn require(&mut self, token: &str, expected: &'static str) -> Result<(), LiteralError> {
        if self.accept(token) { Ok(()) } else { self.expected(expected) }
    }

    fn expected<T>(&self, what: &'static str) -> Result<T, LiteralError> {
        fault(self.offset(), Kind::Expected(what))
    }

    fn offset(&self) -> usize {
        self.length - self.rest.len()
    }
}

fn finite<P: Position>(interval: ExtendedInterval<P>, start: usize) -> Result<Interval<P>, LiteralError> {
    match interval {
        ExtendedInterval::Finite(interval) => Ok(interval),
        ExtendedInterval::Empty => fault(start, Kind::EmptyInterval),
        _ => fault(start, Kind::InfiniteInterval),
    }
}
