//! The functions of the language: one table for parsing and for printing.

use super::Construct::{self, Apply};
use crate::algebra::dense::Counts;
use crate::algebra::operator::Operator;
use crate::retrieval::query::action::Action;

#[derive(Debug)]
pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) signature: Signature,
    /// Makes the construct from the function's leading numbers. A number that the function does not take is 0.
    pub(super) construct: fn([u64; 2]) -> Construct,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Signature {
    pub(super) numbers: usize,
    operands: usize,
    /// Whether more operands may follow.
    is_open: bool,
    pub(super) usage: &'static str,
}

const fn fixed(numbers: usize, operands: usize, usage: &'static str) -> Signature {
    Signature { numbers, operands, is_open: false, usage }
}

impl Signature {
    const fn or_more(self) -> Self {
        Self { is_open: true, ..self }
    }

    pub(super) fn takes(self, operands: usize) -> bool {
        operands == self.operands || (self.is_open && operands > self.operands)
    }
}

const MANY: Signature = fixed(0, 1, "A, B, ...").or_more();
const ONE: Signature = fixed(0, 1, "A");
const TWO: Signature = fixed(0, 2, "A, B");
const NUMBER: Signature = fixed(1, 0, "k");
const NUMBER_ONE: Signature = fixed(1, 1, "k, A");
const NUMBER_TWO: Signature = fixed(1, 2, "k, A, B");
const NUMBER_MANY: Signature = fixed(1, 1, "m, A, B, ...").or_more();
const NEAR: Signature = NUMBER_TWO.or_more();
const MARGINS: Signature = fixed(2, 1, "l, r, A");
const COUNTS: Signature = fixed(2, 1, "lo, hi, A");
const NAMED: Signature = fixed(0, 1, "name, A");
pub(super) const GAP: Signature = fixed(2, 0, "lo, hi");

const fn function(
    name: &'static str,
    signature: Signature,
    construct: fn([u64; 2]) -> Construct,
) -> Function {
    Function { name, signature, construct }
}

static FUNCTIONS: &[Function] = &[
    function("join", MANY, |_| Apply(Action::Join)),
    function("any", MANY, |_| Apply(Action::Any)),
    function("unordered", MANY, |_| Construct::Unordered),
    function("meet", MANY, |_| Apply(Action::Meet)),
    function("ordered", MANY, |_| Construct::ORDERED),
    function("block", MANY, |_| Construct::Block(Vec::new())),
    function("disjoint", MANY, |_| Apply(Action::Disjoint)),
    function("atleast", NUMBER_MANY, |[m, _]| {
        Apply(Action::AtLeast(usize::try_from(m).unwrap_or(usize::MAX)))
    }),
    function("implies", TWO, |_| Apply(Action::Implies)),
    function("symdiff", TWO, |_| Construct::binary(Operator::SymmetricDifference)),
    function("intersect", TWO, |_| Construct::binary(Operator::Intersection)),
    function("containing", TWO, |_| Construct::binary(Operator::Containing)),
    function("not_containing", TWO, |_| Construct::binary(Operator::NotContaining)),
    function("diff", TWO, |_| Construct::binary(Operator::NotContaining)),
    function("contained_in", TWO, |_| Construct::binary(Operator::ContainedIn)),
    function("not_contained_in", TWO, |_| Construct::binary(Operator::NotContainedIn)),
    function("strictly_containing", TWO, |_| Construct::binary(Operator::StrictlyContaining)),
    function("not_strictly_containing", TWO, |_| Construct::binary(Operator::NotStrictlyContaining)),
    function("overlapping", TWO, |_| Construct::binary(Operator::Overlapping)),
    function("not_overlapping", TWO, |_| Construct::binary(Operator::NotOverlapping)),
    function("before", TWO, |_| Construct::binary(Operator::Before)),
    function("after", TWO, |_| Construct::binary(Operator::After)),
    function("near", NEAR, |[k, _]| Apply(Action::Near(k))),
    function("ordered_near", NEAR, |[k, _]| Apply(Action::OrderedNear(k))),
    function("unordered_near", NEAR, |[gaps, _]| Apply(Action::UnorderedNear { gaps, classes: Vec::new() })),
    function("repeat", COUNTS, |[min, max]| Apply(Action::Repeat(Counts { min, max }))),
    function("merged", ONE, |_| Apply(Action::Merged)),
    function("capture", NAMED, |_| Apply(Action::Capture("".into()))),
    function("close_to", NUMBER_TWO, |[k, _]| Construct::binary(Operator::CloseTo(k))),
    function("not_close_to", NUMBER_TWO, |[k, _]| Construct::binary(Operator::NotCloseTo(k))),
    function("maxwidth", NUMBER_ONE, |[k, _]| Apply(Action::MaxWidth(k))),
    function("extend", MARGINS, |[left, right]| Apply(Action::Extend { left, right })),
    function("windows", NUMBER, |[k, _]| Construct::Windows(k)),
    function("from_critical", ONE, |_| Construct::FromCritical),
    function("critical", ONE, |_| Construct::Critical),
    function("rank", ONE, |_| Construct::Rank),
    function("leq", TWO, |_| Construct::Leq),
];

impl Function {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name == name)
    }

    /// The function that `name` is likely to be a slip for: by case, underscores, or being cut short.
    pub(super) fn resembling(name: &str) -> Option<&'static Self> {
        let squash = |name: &str| name.replace('_', "").to_lowercase();
        let name = squash(name);
        let similar = FUNCTIONS.iter().filter(|function| {
            let known = squash(function.name);
            name.starts_with(&known) || (name.len() >= 4 && known.starts_with(&name))
        });
        similar.min_by_key(|function| squash(function.name).len().abs_diff(name.len()))
    }

    /// The function that makes `construct`, a block and a capture aside.
    pub(super) fn making(construct: &Construct) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| (function.construct)(numbers_of(construct)) == *construct)
    }
}

pub(super) fn numbers_of(construct: &Construct) -> [u64; 2] {
    use Action::*;
    match *construct {
        Apply(Extend { left, right }) => [left, right],
        Apply(Repeat(Counts { min, max })) => [min, max],
        Apply(UnorderedNear { gaps, .. }) => [gaps, 0],
        Apply(AtLeast(needed)) => [needed as u64, 0],
        Construct::Windows(k)
        | Apply(
            MaxWidth(k) | Near(k) | OrderedNear(k) | Binary(Operator::CloseTo(k) | Operator::NotCloseTo(k)),
        ) => [k, 0],
        _ => [0, 0],
    }
}
