//! Seeded random cases, and small lattices listed by the generic completion.

use antichain::{Antichain, Antichains};
use ccb_lattice::{
    Dense, Domain, ExtendedInterval, Interval, IntervalOrder, Operator, Run, Runs, RunsLattice,
};
use order_core::Finite;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub(crate) type Value = Runs<i64>;
pub(crate) type Member = Option<Interval<i64>>;

pub(crate) const OPERATORS: [Operator; 23] = {
    use Operator::*;
    [
        Join,
        Meet,
        SymmetricDifference,
        Intersection,
        Containing,
        NotContaining,
        ContainedIn,
        NotContainedIn,
        StrictlyContaining,
        NotStrictlyContaining,
        Ordered,
        Block,
        Near(0),
        Near(2),
        Near(9),
        Overlapping,
        NotOverlapping,
        CloseTo(0),
        CloseTo(9),
        NotCloseTo(0),
        NotCloseTo(3),
        Before,
        After,
    ]
};

pub(crate) fn check(cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(7, 2016))
        .tests(cases)
        .max_tests(cases)
        .quickcheck(property);
}

pub(crate) fn value(literal: &str) -> Value {
    literal.parse().unwrap()
}

pub(crate) fn interval(left: i64, right: i64) -> Interval<i64> {
    Interval::new(left, right).unwrap()
}

/// The intervals of a finite antichain, with top's empty one.
pub(crate) fn members(antichain: &Value) -> Vec<Member> {
    let dense = antichain.to_dense().unwrap();
    (0..dense.cardinality()).map(|index| dense.get(index)).collect()
}

pub(crate) fn from_members(members: impl IntoIterator<Item = Member>) -> Value {
    members.into_iter().collect::<Option<Vec<_>>>().map_or_else(Runs::top, |all| Dense::minimized(all).into())
}

pub(crate) fn from_generic(antichain: Antichain<Member>) -> Value {
    from_members(antichain)
}

pub(crate) fn lattice(n: i64) -> RunsLattice<i64> {
    RunsLattice::new(Domain::with_len(n))
}

/// All of E_n.
pub(crate) fn elements(n: i64) -> Vec<Value> {
    Antichains::finite(IntervalOrder::new(Domain::with_len(n))).elements().map(from_generic).collect()
}

/// A few runs, not yet minimized. They are named by positions from -8 to 15.
#[derive(Clone, Debug)]
pub(crate) struct Sketch(Vec<(u8, u8, u8)>);

impl Sketch {
    pub(crate) fn is_top(&self) -> bool {
        self.0.first().is_some_and(|&(kind, ..)| kind % 32 == 31)
    }

    /// The first and last left end of each run, where it has them, and how far right its intervals go.
    fn parts(&self) -> impl Iterator<Item = (Option<i64>, Option<i64>, i64)> {
        self.0.iter().map(|&(kind, left, shape)| {
            let (left, extent, steps) =
                (i64::from(left % 16) - 8, i64::from(shape % 4), i64::from(shape / 4 % 6));
            match kind % 32 {
                0..3 => (None, Some(left), extent),
                3..6 => (Some(left), None, extent),
                6 => (None, None, extent),
                7..14 => (Some(left), Some(left + steps), extent),
                _ => (Some(left), Some(left), extent),
            }
        })
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = Run<i64>> {
        self.parts().map(|(first, last, extent)| {
            let at = |left| interval(left, left + extent);
            match (first, last) {
                (Some(first), Some(last)) => Run::new(at(first), at(last)).unwrap(),
                (Some(first), None) => Run::starting_at(at(first)),
                (None, Some(last)) => Run::ending_at(at(last)),
                (None, None) => Run::through(at(5)),
            }
        })
    }

    pub(crate) fn value(&self) -> Value {
        if self.is_top() { Runs::top() } else { Runs::minimized(self.runs()) }
    }

    /// The intervals that lie in `window`, found without the code for runs.
    pub(crate) fn dense(&self, window: Interval<i64>) -> Dense<i64> {
        let all = self.parts().flat_map(|(first, last, extent)| {
            (first.unwrap_or(window.left())..=last.unwrap_or(window.right()))
                .map(move |left| interval(left, left + extent))
        });
        if self.is_top() { Dense::top() } else { Dense::minimized(all.filter(|&each| window.contains(each))) }
    }
}

impl Arbitrary for Sketch {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(Vec::arbitrary(g))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// An interval of any kind, with its ends among those of the sketches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch(pub(crate) ExtendedInterval<i64>);

impl Arbitrary for Stretch {
    fn arbitrary(g: &mut Gen) -> Self {
        let (left, right) = (i64::from(u8::arbitrary(g) % 10) - 9, i64::from(u8::arbitrary(g) % 10));
        Self(match u8::arbitrary(g) % 16 {
            0 => ExtendedInterval::Empty,
            1..5 => ExtendedInterval::All,
            5..8 => ExtendedInterval::StartingAt(left),
            8..11 => ExtendedInterval::EndingAt(right),
            _ => interval(left, right).into(),
        })
    }
}

/// A lattice over a domain of any kind, and three of its elements.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) lattice: RunsLattice<i64>,
    pub(crate) values: [Value; 3],
    sketches: (Sketch, Sketch, Sketch),
}

impl Case {
    fn new(domain: Domain<i64>, sketches: (Sketch, Sketch, Sketch)) -> Self {
        let values = [&sketches.0, &sketches.1, &sketches.2].map(|sketch| sketch.value().within(domain));
        Self { lattice: RunsLattice::new(domain), values, sketches }
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        Self::new(Stretch::arbitrary(g).0.into(), Arbitrary::arbitrary(g))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let domain = self.lattice.domain();
        Box::new(self.sketches.shrink().map(move |sketches| Self::new(domain, sketches)))
    }
}

/// Asserts a law of up to three elements on random ones over every kind of domain, and on all those of E_3.
macro_rules! identity {
    (|$lattice:pat_param, $a:ident| $body:block) => {
        identity!(1: $lattice, $a, _, _, $body)
    };
    (|$lattice:pat_param, $a:ident, $b:ident| $body:block) => {
        identity!(2: $lattice, $a, $b, _, $body)
    };
    (|$lattice:pat_param, $a:ident, $b:ident, $c:ident| $body:block) => {
        identity!(3: $lattice, $a, $b, $c, $body)
    };
    ($arity:literal: $lattice:pat_param, $a:pat_param, $b:pat_param, $c:pat_param, $body:block) => {{
        use $crate::support::{Case, Value, check, elements, lattice};
        fn law($lattice: ccb_lattice::RunsLattice<i64>, $a: &Value, $b: &Value, $c: &Value) $body
        check(400, (|Case { lattice, values: [a, b, c], .. }| law(lattice, &a, &b, &c)) as fn(Case));
        let all = elements(3);
        for case in 0..all.len().pow($arity) {
            let [a, b, c] = [0, 1, 2].map(|digit| &all[case / all.len().pow(digit) % all.len()]);
            law(lattice(3), a, b, c);
        }
    }};
}

pub(crate) use identity;
