//! A query, and the ways to make one.

use std::fmt;
use std::ops::RangeBounds;
use std::str::FromStr;

use super::action::Action;
use super::syntax::{
    BuildError, Construct, Dialect, Fuzzy, Glob, Node, ParseError, RegionName, is_name, parse,
};
use crate::algebra::dense::Counts;
use crate::algebra::operator::{Gap, Gapped, Operator};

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
    /// ```
    /// use ccb_lattice::query::Query;
    ///
    /// assert_eq!(Query::parse("hot | cold")?, Query::parse("hot OR cold")?);
    /// assert!(Query::parse("near(hot, cold)").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the syntax is wrong or a limit is passed.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        parse(source, Dialect::Search).map(Self)
    }

    /// Any of the words of ordinary `text`, such as a question. Nothing in it is an operator.
    ///
    /// Planning it never fails, whatever its length, and takes linear time. The analyzer's
    /// [function words](super::Analyzer::is_function_word) are left out, unless there are no others. Text without
    /// a word is like a stop word: it matches nothing, and drops out of an `AND` around it.
    ///
    /// ```
    /// use ccb_lattice::query::{Plan, Query, Term};
    ///
    /// let plan = Plan::new(&Query::plain("Hot, or (NOT \"hot?"))?;
    /// assert_eq!(plan.terms(), ["hot", "or", "not"].map(|word| Term::Word(word.into())));
    /// assert_eq!(Plan::new(&Query::plain("?!"))?.terms(), []);
    /// # Ok::<(), ccb_lattice::query::PlanError>(())
    /// ```
    pub fn plain(text: &str) -> Self {
        Self(Node::leaf(Construct::Plain(text.to_owned())))
    }

    /// A word, or the block of the words of `text`. A `_` on its own is any one word, and `*`, `?` and `~` are
    /// plain text.
    pub fn phrase(text: &str) -> Self {
        Self(Node::leaf(Construct::plain_phrase(text, false)))
    }

    /// Every word that starts with `text`. If it is several words, a phrase whose last word is a prefix.
    pub fn prefix(text: &str) -> Self {
        Self(Node::leaf(Construct::plain_phrase(text, true)))
    }

    /// Every word that fits `pattern`, in which `*` is any characters, `?` is one, and a backslash makes the next
    /// character plain. If it is several words, a phrase.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// assert_eq!(Query::wildcard("wom?n"), Query::parse("wom?n")?);
    /// // In a query's text, a `?` that ends a word is punctuation.
    /// assert_eq!(Query::wildcard("ca?").to_string(), r#"wildcard("ca?")"#);
    /// # Ok::<(), ccb_lattice::query::ParseError>(())
    /// ```
    pub fn wildcard(pattern: &str) -> Self {
        Self(Node::leaf(Construct::wildcard(Glob::read(pattern))))
    }

    /// Every word within `edits` of `word`: `word~1`. With `None`, that is 0 edits for up to 2 characters, 1 for up
    /// to 5, and otherwise 2. If it is several words, a phrase whose last word is fuzzy.
    pub fn fuzzy(word: &str, edits: Option<u8>) -> Result<Self, BuildError> {
        Ok(Self(Node::leaf(Construct::fuzzy(Fuzzy::new(word, edits)?))))
    }

    /// Every word in `range`, by the order of code points.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// assert_eq!(Query::range("1990".."2000").to_string(), r#"range(gte="1990", lt="2000")"#);
    /// ```
    pub fn range<'a>(range: impl RangeBounds<&'a str>) -> Self {
        let [low, high] =
            [range.start_bound(), range.end_bound()].map(|bound| bound.map(|&word| word.to_owned()));
        Self(Node::leaf(Construct::Range { low, high }))
    }

    /// Every word that `pattern` matches whole. Whoever supplies the positions compiles it.
    pub fn regex(pattern: &str) -> Self {
        Self(Node::leaf(Construct::regex(pattern)))
    }

    /// The regions that whoever supplies the positions knows by `name`: `@name`.
    ///
    /// For an attribute, or a name that a query would have in quotes, convert a [`RegionName`].
    pub fn region(name: &str) -> Result<Self, BuildError> {
        if is_name(name) { Ok(RegionName::new(name).into()) } else { Err(BuildError::BadRegionName) }
    }

    /// Every interval of `width` positions in the document.
    pub fn windows(width: u64) -> Self {
        Self(Node::leaf(Construct::Windows(width)))
    }

    /// `operator(a, b)`.
    pub fn apply(operator: Operator, a: Self, b: Self) -> Result<Self, BuildError> {
        Self::of(Construct::binary(operator), [a, b])
    }

    /// Any of the operands: `OR`.
    pub fn join(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Join), operands)
    }

    /// The join, except that the operator directly around it sees every interval of each alternative, long ones too.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// let oil = Query::any(["olive", "olive oil"].map(Query::phrase))?;
    /// let query = Query::block([Query::phrase("buy"), oil, Query::phrase("today")])?;
    /// assert_eq!(query.to_string(), r#"block(buy, any(olive, "olive oil"), today)"#);
    /// # Ok::<(), ccb_lattice::query::BuildError>(())
    /// ```
    pub fn any(alternatives: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Any), alternatives)
    }

    /// All of the operands, in any order and no two overlapping, with at most `gaps` positions between them in all.
    ///
    /// It takes up to [`MAX_DISJOINT_OPERANDS`](crate::MAX_DISJOINT_OPERANDS). One alone is its own value.
    pub fn near(gaps: u64, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::with_budget(Action::Near(gaps), operands.into_iter().collect())
    }

    /// Like [`near`](Self::near), but in the order given, for any number of operands.
    pub fn ordered_near(gaps: u64, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::with_budget(Action::OrderedNear(gaps), operands.into_iter().collect())
    }

    /// All of the operands in any order, in a span at most `gaps` wider than their intervals together.
    ///
    /// Unlike those of [`near`](Self::near), they may overlap, unless they are equal. It takes as many operands.
    pub fn unordered_near(gaps: u64, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::with_budget(Action::UnorderedNear { gaps, classes: Vec::new() }, operands.into_iter().collect())
    }

    fn with_budget(action: Action, operands: Vec<Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(if operands.len() == 1 { Action::Join } else { action }), operands)
    }

    /// The meet, except that equal operands take distinct occurrences.
    pub fn unordered(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Unordered, operands)
    }

    /// All of the operands, in any order and perhaps overlapping: `AND`.
    pub fn meet(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Meet), operands)
    }

    /// All of the operands, each wholly before the next: `<`.
    pub fn ordered(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::ORDERED, operands)
    }

    /// All of the operands, each right before the next.
    pub fn block(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        let operands: Vec<Self> = operands.into_iter().collect();
        Self::of(Construct::Block(vec![Gap::NONE; operands.len()]), operands)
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
        Self::of(Construct::Block(gaps), operands)
    }

    /// All of the operands, in any order, no two overlapping.
    pub fn disjoint(operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Disjoint), operands)
    }

    /// Any `needed` of the operands.
    pub fn at_least(needed: usize, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::AtLeast(needed)), operands)
    }

    /// The relative pseudo-complement, `self -> other`, over the document's words.
    pub fn implies(self, other: Self) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Implies), [self, other])
    }

    /// `NOT self`: top in a document where `self` is absent, and bottom elsewhere.
    pub fn pseudo_complement(self) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Not), [self])
    }

    /// The intervals of `self` with at most `width` positions.
    pub fn max_width(self, width: u64) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::MaxWidth(width)), [self])
    }

    /// The intervals of `self` widened on each side, clipped to the document, and minimized.
    pub fn extend(self, left: u64, right: u64) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Extend { left, right }), [self])
    }

    /// Every row of `min` to `max` intervals of `self`, side by side. The operator around it sees them all, as with
    /// [`any`](Self::any), and if `min` is 0 a block may skip it.
    ///
    /// Its cost grows with the number of rows, which is up to `max` for each interval of a word.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// let query = Query::block([Query::phrase("very").repeat(0, 3)?, Query::phrase("hot").capture("heat")?])?;
    /// assert_eq!(query.to_string(), "block(repeat(0, 3, very), capture(heat, hot))");
    /// # Ok::<(), ccb_lattice::query::BuildError>(())
    /// ```
    pub fn repeat(self, min: u64, max: u64) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Repeat(Counts { min, max })), [self])
    }

    /// The longest stretches that intervals of `self` cover without a gap.
    pub fn merged(self) -> Result<Self, BuildError> {
        Self::of(Construct::Apply(Action::Merged), [self])
    }

    /// The same as `self`, whose intervals [`Trace::captures`](crate::query::Trace::captures) reports under `name`.
    ///
    /// It changes neither the witnesses nor a score, and costs nothing until a document is traced.
    pub fn capture(self, name: &str) -> Result<Self, BuildError> {
        if !is_name(name) {
            return Err(BuildError::BadCaptureName);
        }
        Self::of(Construct::Apply(Action::Capture(name.into())), [self])
    }

    fn of(construct: Construct, operands: impl IntoIterator<Item = Self>) -> Result<Self, BuildError> {
        let operands: Vec<Node> = operands.into_iter().map(|operand| operand.0).collect();
        if operands.is_empty() {
            Err(BuildError::NoOperands)
        } else {
            Node::new(construct, operands).map(Self)
        }
    }
}

impl From<RegionName> for Query {
    fn from(region: RegionName) -> Self {
        Self(Node::leaf(Construct::Region(region)))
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
