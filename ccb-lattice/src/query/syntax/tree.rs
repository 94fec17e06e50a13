//! The syntax tree. Its limits are checked as each node is made, so every walk over it may recurse.

use super::BuildError;
use crate::dense::TooManyOperands;
use crate::operator::{Gap, Operator};
use crate::{CriticalSet, Runs};

/// How deep operators, or parentheses, may nest.
pub const MAX_DEPTH: usize = 256;

/// The most operators and operands in a query, together.
pub const MAX_NODES: usize = 100_000;

/// The most bytes of a query that is parsed.
pub const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    kind: Kind,
    operands: Vec<Node>,
    depth: usize,
    size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Text that an analyzer has yet to split into words.
    Phrase(Vec<Piece>),
    Prefix(String),
    Regex(String),
    Region(String),
    /// `_` is the windows of one position.
    Windows(u64),
    Literal(Runs<i64>),
    /// Only under `FromCritical`, or at the root of an expression.
    CriticalLiteral(CriticalSet<i64>),
    Join,
    Meet,
    Ordered,
    /// With the gap before each operand, which for the first is none.
    Block(Vec<Gap>),
    Disjoint,
    AtLeast(u64),
    /// Any operator but the four that have an n-ary kind.
    Binary(Operator),
    Implies,
    Not,
    MaxWidth(u64),
    Extend {
        left: u64,
        right: u64,
    },
    /// Its operand is `Critical` or `CriticalLiteral`.
    FromCritical,
    /// Only at the root of an expression, or under `FromCritical`.
    Critical,
    /// Only at the root of an expression.
    Rank,
    /// Only at the root of an expression.
    Leq,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    Text(String),
    AnyWord,
}

impl Kind {
    /// Splits at each `_` that stands alone. Quotes only separate words, so that the phrase can be printed.
    pub(crate) fn phrase(text: &str) -> Self {
        let mut pieces = Vec::new();
        for part in text
            .split(|c: char| c.is_whitespace() || super::lexer::is_quote(c))
            .filter(|part| !part.is_empty())
        {
            match (part, pieces.last_mut()) {
                ("_", _) => pieces.push(Piece::AnyWord),
                (_, Some(Piece::Text(text))) => text.extend([" ", part]),
                _ => pieces.push(Piece::Text(part.to_owned())),
            }
        }
        if pieces == [Piece::AnyWord] { Self::Windows(1) } else { Self::Phrase(pieces) }
    }

    pub(crate) fn binary(operator: Operator) -> Self {
        match operator {
            Operator::Join => Self::Join,
            Operator::Meet => Self::Meet,
            Operator::Ordered => Self::Ordered,
            Operator::Block => Self::Block(vec![Gap::NONE; 2]),
            _ => Self::Binary(operator),
        }
    }
}

impl Node {
    pub(crate) fn leaf(kind: Kind) -> Self {
        Self { kind, operands: Vec::new(), depth: 0, size: 1 }
    }

    /// The caller gives as many operands as `kind` takes.
    pub(crate) fn new(kind: Kind, operands: Vec<Self>) -> Result<Self, BuildError> {
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        let size = 1 + operands.iter().map(|operand| operand.size).sum::<usize>();
        if depth > MAX_DEPTH {
            return Err(BuildError::TooDeep);
        }
        if size > MAX_NODES {
            return Err(BuildError::TooManyNodes);
        }
        if kind == Kind::Disjoint {
            TooManyOperands::check(operands.len()).map_err(BuildError::TooManyOperands)?;
        }
        Ok(Self { kind, operands, depth, size })
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.kind
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.operands
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }
}
