//! Finds the one shape of query in which minimality surprises people.

use std::fmt;

use crate::algebra::operator::Operator;
use crate::retrieval::query::action::Action;
use crate::retrieval::query::syntax::{Construct, Node, PhrasePart};
use crate::retrieval::query::{Analyzer, Query, SimpleAnalyzer};

/// Joins with more alternatives, or operators with more nodes, are passed over: the advice would be unreadable.
const MOST_ALTERNATIVES: usize = 32;
const MOST_NODES: usize = 1000;

/// A join in which a short alternative hides a long one from the block, `near` or filter around it.
///
/// A join keeps only minimal intervals, so `join(olive, "olive oil")` is just `olive`, and
/// `block(buy, join(olive, "olive oil"), today)` misses "buy olive oil today". With `any` in place of the join it
/// finds both. It prints as that advice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenAlternative {
    /// The alternative that hides the other.
    pub short: Query,
    /// The alternative that is hidden.
    pub long: Query,
    /// The whole query, with that join moved outside. Where it is in a filter, `any`, `repeat` or `merged`, this is
    /// `with_any`.
    pub rewrite: Query,
    /// The whole query, with `any` in place of that join.
    pub with_any: Query,
}

impl fmt::Display for HiddenAlternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { short, long, with_any, .. } = self;
        write!(
            f,
            "{short} hides {long}, because a join keeps only minimal intervals; to keep both, write {with_any}"
        )
    }
}

impl Query {
    /// The first place where one alternative hides another, judged from the words as written.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// let hidden = Query::parse(r#"block(buy, olive OR "olive oil", today)"#)?.hidden_alternative().unwrap();
    /// assert_eq!(hidden.with_any.to_string(), r#"block(buy, any(olive, "olive oil"), today)"#);
    /// assert_eq!(hidden.rewrite.to_string(), r#"join(block(buy, olive, today), block(buy, "olive oil", today))"#);
    /// # Ok::<(), ccb_lattice::query::ParseError>(())
    /// ```
    pub fn hidden_alternative(&self) -> Option<HiddenAlternative> {
        find(&self.0)
    }
}

fn find(node: &Node) -> Option<HiddenAlternative> {
    node.operands().iter().enumerate().find_map(|(index, operand)| {
        in_operand(node, index).or_else(|| {
            let inner = find(operand)?;
            let around = |inner: Query| with_operand(node, index, inner.0).map(Query);
            Some(HiddenAlternative {
                rewrite: around(inner.rewrite)?,
                with_any: around(inner.with_any)?,
                ..inner
            })
        })
    })
}

/// Whether a longer interval of operand `index` can decide `filter` where a shorter one inside it does not.
pub(super) fn prefers_longer(filter: Operator, index: usize) -> bool {
    use Operator::*;
    match filter {
        Overlapping | CloseTo(_) | NotContainedIn | Intersection => true,
        Containing | StrictlyContaining => index == 0,
        ContainedIn | NotOverlapping | NotCloseTo(_) => index == 1,
        _ => false,
    }
}

/// The ends of an operand at which a longer interval can change the result.
#[derive(Clone, Copy)]
struct SensitiveEnds {
    left: bool,
    right: bool,
}

impl SensitiveEnds {
    fn of(node: &Node, index: usize) -> Option<Self> {
        let both = match node.construct() {
            Construct::Block(_) | Construct::Apply(Action::OrderedNear(_)) => {
                return Some(Self { left: index > 0, right: index + 1 < node.operands().len() });
            }
            Construct::Apply(
                Action::Near(_) | Action::UnorderedNear { .. } | Action::Repeat(_) | Action::Merged,
            ) => true,
            &Construct::Apply(Action::Binary(filter)) => prefers_longer(filter, index),
            _ => false,
        };
        both.then_some(Self { left: true, right: true })
    }

    /// Whether `short` occurs in `long` in such a way that keeping only `short` moves one of these ends.
    fn hides(self, short: &[Spelling<'_>], long: &[Spelling<'_>]) -> bool {
        !short.is_empty()
            && long.windows(short.len()).enumerate().any(|(offset, stretch)| {
                let moves_an_end =
                    (self.left && offset > 0) || (self.right && offset + short.len() < long.len());
                moves_an_end && short.iter().zip(stretch).all(|(a, b)| a.covers(b))
            })
    }
}

fn in_operand(node: &Node, index: usize) -> Option<HiddenAlternative> {
    let ends = SensitiveEnds::of(node, index).filter(|_| node.size() <= MOST_NODES)?;
    let operand = &node.operands()[index];
    let is_list = |action: &Action| matches!(action, Action::Join | Action::Any);
    let (short, long) =
        operand.alternatives(|action| *action == Action::Any).into_iter().find_map(|join| {
            let choices = Some(join.alternatives(is_list))
                .filter(|all| (2..=MOST_ALTERNATIVES).contains(&all.len()))?;
            let outlines: Vec<_> = choices.iter().map(|choice| outline(choice)).collect();
            let mut pairs =
                (0..choices.len()).flat_map(|short| (0..choices.len()).map(move |long| (short, long)));
            let (short, long) = pairs.find(|&(short, long)| ends.hides(&outlines[short], &outlines[long]))?;
            Some((Query(choices[short].clone()), Query(choices[long].clone())))
        })?;
    let choices = || operand.alternatives(is_list).into_iter().cloned();
    let with_any =
        with_operand(node, index, Node::new(Construct::Apply(Action::Any), choices().collect()).ok()?)?;
    // These take several intervals of the operand at once, so the join cannot move outside.
    let must_stay =
        |action: &Action| action.is_filter() || matches!(action, Action::Repeat(_) | Action::Merged);
    let rewrite = if node.action().is_some_and(must_stay) || operand.action() == Some(&Action::Any) {
        with_any.clone()
    } else {
        let branches = choices().map(|choice| with_operand(node, index, choice));
        Node::new(Construct::Apply(Action::Join), branches.collect::<Option<_>>()?).ok()?
    };
    Some(HiddenAlternative { short, long, rewrite: Query(rewrite), with_any: Query(with_any) })
}

fn with_operand(node: &Node, index: usize, operand: Node) -> Option<Node> {
    let mut operands = node.operands().to_vec();
    operands[index] = operand;
    Node::new(node.construct().clone(), operands).ok()
}

/// What the query says of one word.
#[derive(PartialEq)]
enum Spelling<'a> {
    Whole(String),
    Prefix(String),
    Pattern(&'a PhrasePart),
    Unknown,
}

impl Spelling<'_> {
    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Prefix(prefix), Self::Whole(word) | Self::Prefix(word)) => word.starts_with(prefix),
            _ => self == other && *self != Self::Unknown,
        }
    }
}

/// The first words that a match of `node` holds, in the order written.
fn outline(node: &Node) -> Vec<Spelling<'_>> {
    use Action::{Capture, Chain, Disjoint, MaxWidth, Meet, Near, OrderedNear};
    let words = |text: &str| -> Vec<Spelling<'_>> {
        SimpleAnalyzer
            .split(text)
            .into_iter()
            .map(|word| Spelling::Whole(text[word].to_lowercase()))
            .collect()
    };
    let mut outline = match node.construct() {
        Construct::Words(all) => words(&all.text),
        Construct::Phrase(parts) => {
            let each = parts.iter().flat_map(|part| match part {
                PhrasePart::Text(text) => words(text),
                PhrasePart::Prefix(text) => {
                    let mut words = words(text);
                    if let Some(Spelling::Whole(last)) = words.pop() {
                        words.push(Spelling::Prefix(last));
                    }
                    words
                }
                PhrasePart::AnyWord => vec![Spelling::Unknown],
                PhrasePart::Wildcard(_) | PhrasePart::Fuzzy(_) => vec![Spelling::Pattern(part)],
            });
            each.collect()
        }
        Construct::Block(_)
        | Construct::Unordered
        | Construct::Apply(
            Capture(_) | Chain(_) | Meet | Disjoint | MaxWidth(_) | Near(_) | OrderedNear(_),
        ) => node.operands().iter().flat_map(outline).collect(),
        _ => vec![Spelling::Unknown],
    };
    outline.truncate(MOST_ALTERNATIVES);
    outline
}
