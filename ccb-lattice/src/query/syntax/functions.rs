//! The functions of the language: one table for parsing and for printing.

use super::Construct;
use crate::operator::Operator;

#[derive(Debug)]
pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) signature: Signature,
    /// The node for the leading numbers. Those that the function does not take are 0.
    pub(super) construct: fn([u64; 2]) -> Construct,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Signature {
    pub(super) numbers: usize,
    /// `None` is one or more.
    pub(super) operands: Option<usize>,
    pub(super) usage: &'static str,
}

const MANY: Signature = Signature { numbers: 0, operands: None, usage: "A, B, ..." };
const ONE: Signature = Signature { numbers: 0, operands: Some(1), usage: "A" };
const TWO: Signature = Signature { numbers: 0, operands: Some(2), usage: "A, B" };
const NUMBER: Signature = Signature { numbers: 1, operands: Some(0), usage: "k" };
const NUMBER_ONE: Signature = Signature { numbers: 1, operands: Some(1), usage: "k, A" };
const NUMBER_TWO: Signature = Signature { numbers: 1, operands: Some(2), usage: "k, A, B" };
const NUMBER_MANY: Signature = Signature { numbers: 1, operands: None, usage: "m, A, B, ..." };
const MARGINS: Signature = Signature { numbers: 2, operands: Some(1), usage: "l, r, A" };
pub(super) const GAP: Signature = Signature { numbers: 2, operands: Some(0), usage: "lo, hi" };

const fn function(
    name: &'static str,
    signature: Signature,
    construct: fn([u64; 2]) -> Construct,
) -> Function {
    Function { name, signature, construct }
}

static FUNCTIONS: &[Function] = &[
    function("join", MANY, |_| Construct::Join),
    function("meet", MANY, |_| Construct::Meet),
    function("ordered", MANY, |_| Construct::Ordered),
    function("block", MANY, |_| Construct::Block(Vec::new())),
    function("disjoint", MANY, |_| Construct::Disjoint),
    function("atleast", NUMBER_MANY, |[m, _]| Construct::AtLeast(m)),
    function("implies", TWO, |_| Construct::Implies),
    function("symdiff", TWO, |_| Construct::Binary(Operator::SymmetricDifference)),
    function("intersect", TWO, |_| Construct::Binary(Operator::Intersection)),
    function("containing", TWO, |_| Construct::Binary(Operator::Containing)),
    function("not_containing", TWO, |_| Construct::Binary(Operator::NotContaining)),
    function("diff", TWO, |_| Construct::Binary(Operator::NotContaining)),
    function("contained_in", TWO, |_| Construct::Binary(Operator::ContainedIn)),
    function("not_contained_in", TWO, |_| Construct::Binary(Operator::NotContainedIn)),
    function("strictly_containing", TWO, |_| Construct::Binary(Operator::StrictlyContaining)),
    function("not_strictly_containing", TWO, |_| Construct::Binary(Operator::NotStrictlyContaining)),
    function("overlapping", TWO, |_| Construct::Binary(Operator::Overlapping)),
    function("not_overlapping", TWO, |_| Construct::Binary(Operator::NotOverlapping)),
    function("before", TWO, |_| Construct::Binary(Operator::Before)),
    function("after", TWO, |_| Construct::Binary(Operator::After)),
    function("near", NUMBER_TWO, |[k, _]| Construct::Binary(Operator::Near(k))),
    function("close_to", NUMBER_TWO, |[k, _]| Construct::Binary(Operator::CloseTo(k))),
    function("not_close_to", NUMBER_TWO, |[k, _]| Construct::Binary(Operator::NotCloseTo(k))),
    function("maxwidth", NUMBER_ONE, |[k, _]| Construct::MaxWidth(k)),
    function("extend", MARGINS, |[left, right]| Construct::Extend { left, right }),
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
        FUNCTIONS.iter().find(|function| {
            let known = squash(function.name);
            name.starts_with(&known) || (name.len() >= 4 && known.starts_with(&name))
        })
    }

    /// The function that makes `construct`, a block aside.
    pub(super) fn making(construct: &Construct) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| (function.construct)(numbers_of(construct)) == *construct)
    }
}

pub(super) fn numbers_of(construct: &Construct) -> [u64; 2] {
    match *construct {
        Construct::Extend { left, right } => [left, right],
        Construct::AtLeast(k)
        | Construct::MaxWidth(k)
        | Construct::Windows(k)
        | Construct::Binary(Operator::Near(k) | Operator::CloseTo(k) | Operator::NotCloseTo(k)) => [k, 0],
        _ => [0, 0],
    }
}
