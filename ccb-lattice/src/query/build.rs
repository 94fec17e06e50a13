//! A query, and the ways to make one.

use std::fmt;
use std::str::FromStr;

use super::syntax::{BuildError, Dialect, Kind, Node, ParseError, is_name, parse};
use crate::operator::{Gap, Gapped, Operator};

/// What to search for: a description, apart from any text, analyzer or index.
///
/// Parse one from the query language, or build it from parts, which needs no escaping of a user's input. It prints
/// in the language, with functions for the infix forms. Building fails only as [`BuildError`] lists.
///
/// ```
/// use ccb_lattice::Operator;
/// use ccb_lattice::query::Query;
///
/// let heat = Query::join([Query::phrase("hot"), Query::phrase("cold")])?;
/// let built = Query::apply(Operator::Near(3), Query::phrase("pease porridge"), heat)?;
/// assert_eq!(built, Query::parse(r#"near(3, "pease porridge", hot OR cold)"#)?);
/// assert_eq!(built.to_string(), r#"near(3, "pease porridge", join(hot, cold))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Query(pub(crate) Node);

impl Query {
    /// Parses the query language, in time linear in `source`.
    ///
    /// # Errors
    /// If the syntax is wrong or a limit is passed.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        parse(source, Dialect::Search).map(Self)
    }

    /// A word, or the block of the words of `text`. A `_` on its own is any one word.
    pub fn phrase(text: &str) -> Self {
        Self(Node::leaf(Kind::phrase(text)))
    }

    /// Every word that starts with `text`. If it is several words, a phrase whose last word is a prefix.
    pub fn prefix(text: &str) -> Self {
        Self(Node::leaf(Kind::Prefix(text.to_owned())))
    }

    /// Every word that `pattern` matches whole. Whoever supplies the positions compiles it.
    pub fn regex(pattern: &str) -> Self {
        Self(Node::leaf(Kind::Regex(pattern.to_owned())))
    }

    /// The regions that whoever supplies the positions knows by `name`: `@name`.
    pub fn region(name: &str) -> Result<Self, BuildError> {
        if is_name(name) {
            Ok(Self(Node::leaf(Kind::Region(name.to_owned()))))
        } else {
            Err(BuildError::BadRegionName)
        }
    }

    /// Every interval of `width` positions in the document.
    pub fn windows(width: u64) -> Self {
        Self(Node::leaf(Kind::Windows(width)))
    }

    /// `operator(a, b)`.
    pub fn apply(operator: Operator, a: Self, b: Self) -> Result<Self, BuildError> {
        Self::of(Kind::binary(operator), [a, b])
    }

    /// Any of the operands: `OR`.
    pub fn join(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Kind::Join, operands)
    }

    /// All of the operands, in any order and perhaps overlapping: `AND`.
    pub fn meet(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Kind::Meet, operands)
    }

    /// All of the operands, each wholly before the next: `<`.
    pub fn ordered(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Kind::Ordered, operands)
    }

    /// All of the operands, each right before the next.
    pub fn block(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        let operands: Vec<Self> = operands.into_iter().collect();
        Self::of(Kind::Block(vec![Gap::NONE; operands.len()]), operands)
    }

    /// `first`, and then each of `rest` after its gap.
    pub fn block_with_gaps(
        first: Self,
        rest: impl IntoIterator<Item = Gapped<Self>>,
    ) -> Result<Self, BuildError> {
        let (mut gaps, mut operands) = (vec![Gap::NONE], vec![first]);
        for Gapped { gap, operand } in rest {
            gaps.push(gap);
            operands.push(operand);
        }
        Self::of(Kind::Block(gaps), operands)
    }

    /// All of the operands, in any order, no two overlapping.
    pub fn disjoint(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Kind::Disjoint, operands)
    }

    /// Any `needed` of the operands.
    pub fn at_least(needed: usize, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Kind::AtLeast(needed as u64), operands)
    }

    /// The relative pseudo-complement, `self -> other`, over the document's words.
    pub fn implies(self, other: Self) -> Result<Self, BuildError> {
        Self::of(Kind::Implies, [self, other])
    }

    /// `NOT self`: top in a document where `self` is absent, and bottom elsewhere.
    pub fn pseudo_complement(self) -> Result<Self, BuildError> {
        Self::of(Kind::Not, [self])
    }

    /// The intervals of `self` with at most `width` positions.
    pub fn max_width(self, width: u64) -> Result<Self, BuildError> {
        Self::of(Kind::MaxWidth(width), [self])
    }

    /// The intervals of `self` widened on each side, clipped to the document, and minimized.
    pub fn extend(self, left: u64, right: u64) -> Result<Self, BuildError> {
        Self::of(Kind::Extend { left, right }, [self])
    }

    fn of(kind: Kind, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        let operands: Vec<Node> = operands.into_iter().map(|operand| operand.0).collect();
        if operands.is_empty() { Err(BuildError::NoOperands) } else { Node::new(kind, operands).map(Self) }
    }
}

impl FromStr for Query {
    type Err = ParseError;

    fn from_str(source: &str) -> Result<Self, ParseError> {
        Self::parse(source)
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Query({self})")
    }
}
