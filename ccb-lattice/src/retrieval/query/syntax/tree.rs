//! The syntax tree. Its limits are checked as each node is made, so every walk over it may recurse.

use std::ops::Bound;

use super::{BuildError, PhrasePart, RegionName};
use crate::algebra::dense::TooManyOperands;
use crate::algebra::lattice::CriticalSet;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::runs::Runs;
use crate::retrieval::query::action::Action;

/// How deep operators, or parentheses, may nest.
pub const MAX_DEPTH: usize = 256;

/// The most operators and operands in a query, together.
pub const MAX_NODES: usize = 100_000;

/// The most bytes of a query that is parsed.
pub const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    construct: Construct,
    operands: Vec<Node>,
    depth: usize,
    size: usize,
}

/// What a node is, apart from its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Construct {
    /// One word or several, side by side.
    Phrase(Vec<PhrasePart>),
    /// A wildcard or a fuzzy word that keeps the symbols which the analyzer would drop.
    KeepingSymbols(PhrasePart),
    /// A pattern, in which no slash is escaped.
    Regex(String),
    Range {
        low: Bound<String>,
        high: Bound<String>,
    },
    Region(RegionName),
    /// `_` is the windows of one position.
    Windows(u64),
    Literal(Runs<i64>),
    /// Only under `FromCritical`, or at the root of an expression.
    CriticalLiteral(CriticalSet<i64>),
    /// The words of a text, in some arrangement.
    Words(Words),
    /// Any of the words of a text, which may have none.
    Plain(String),
    /// An operator that a plan has as it is. Here `Chain` is `ordered`, and has no gaps.
    Apply(Action),
    /// With the gap before each operand, which for the first is none.
    Block(Vec<Gap>),
    /// The meet, in which equal operands take distinct occurrences.
    Unordered,
    /// Its operand is `Critical` or `CriticalLiteral`.
    FromCritical,
    /// Only at the root of an expression, or under `FromCritical`.
    Critical,
    /// Only at the root of an expression.
    Rank,
    /// Only at the root of an expression.
    Leq,
}

/// Text that an analyzer has yet to split into the operands of an operator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    pub(crate) text: String,
    pub(crate) arrangement: Arrangement,
}

/// How operands must stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arrangement {
    pub(crate) ordered: bool,
    pub(crate) max_gaps: Option<u64>,
    /// Whether operands in any order may overlap, unless they are written alike. It is false for ordered ones.
    pub(crate) may_overlap: bool,
}

impl Arrangement {
    /// As `ordered`, `ordered_near`, `unordered` or `near` has it, of which only `unordered` allows overlaps.
    pub(crate) fn new(ordered: bool, max_gaps: Option<u64>) -> Self {
        Self { ordered, max_gaps, may_overlap: !ordered && max_gaps.is_none() }
    }
}

impl Construct {
    pub(crate) const ORDERED: Self = Self::Apply(Action::Chain(Vec::new()));

    /// To a regex `\/` and `/` mean the same, so the backslash is dropped and equal regexes compare equal.
    pub(crate) fn regex(pattern: &str) -> Self {
        let (mut kept, mut escaped) = (String::new(), false);
        for c in pattern.chars() {
            if c == '/' && escaped {
                kept.pop();
            }
            kept.push(c);
            escaped = c == '\\' && !escaped;
        }
        Self::Regex(kept)
    }

    pub(crate) fn binary(operator: Operator) -> Self {
        match operator {
            Operator::Join => Self::Apply(Action::Join),
            Operator::Meet => Self::Apply(Action::Meet),
            Operator::Ordered => Self::ORDERED,
            Operator::Block => Self::Block(vec![Gap::NONE; 2]),
            Operator::Near(gaps) => Self::Apply(Action::Near(gaps)),
            _ => Self::Apply(Action::Binary(operator)),
        }
    }
}

impl Node {
    pub(crate) fn leaf(construct: Construct) -> Self {
        Self { construct, operands: Vec::new(), depth: 0, size: 1 }
    }

    /// The caller gives as many operands as `construct` takes.
    pub(crate) fn new(construct: Construct, operands: Vec<Self>) -> Result<Self, BuildError> {
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        let size = 1 + operands.iter().map(|operand| operand.size).sum::<usize>();
        if depth > MAX_DEPTH {
            return Err(BuildError::TooDeep);
        }
        if size > MAX_NODES {
            return Err(BuildError::TooManyNodes);
        }
        match (&construct, TooManyOperands::check(operands.len())) {
            (Construct::Apply(Action::Disjoint), Err(error)) => {
                return Err(BuildError::TooManyOperands(error));
            }
            (Construct::Apply(Action::Near(_) | Action::UnorderedNear { .. }), Err(_)) => {
                return Err(BuildError::TooManyNearOperands);
            }
            (Construct::Apply(Action::Repeat(counts)), _) if counts.min > counts.max => {
                return Err(BuildError::ReversedCounts);
            }
            _ => {}
        }
        Ok(Self { construct, operands, depth, size })
    }

    pub(crate) fn construct(&self) -> &Construct {
        &self.construct
    }

    pub(crate) fn action(&self) -> Option<&Action> {
        if let Construct::Apply(action) = &self.construct { Some(action) } else { None }
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.operands
    }

    /// Flattens the nodes whose action `opens`, and gives the other nodes from left to right. If this node's action
    /// does not open, that is this node alone.
    pub(crate) fn alternatives(&self, opens: impl Fn(&Action) -> bool) -> Vec<&Self> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            if node.action().is_some_and(&opens) {
                pending.extend(node.operands.iter().rev());
            } else {
                found.push(node);
            }
        }
        found
    }

    /// This query with each `capture` replaced by its operand.
    pub(crate) fn without_captures(&self) -> Self {
        if let Some(Action::Capture(_)) = self.action() {
            return self.operands[0].without_captures();
        }
        let operands = self.operands.iter().map(Self::without_captures).collect();
        Self::new(self.construct.clone(), operands).expect("it is no larger than a valid node")
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }
}
