//! Finds the one shape of query in which minimality surprises people.

use std::fmt;

use crate::operator::Operator;
use crate::query::syntax::{Construct, Node, PhrasePart};
use crate::query::{Analyzer, Query, SimpleAnalyzer, Slot};

/// Joins with more alternatives, or blocks with more nodes, are passed over: the advice would be unreadable.
const MOST_ALTERNATIVES: usize = 32;
const MOST_NODES: usize = 1000;

/// A join in which a short alternative hides a long one from the `block` or `near` around it.
///
/// A join keeps only minimal intervals, so `join(olive, "olive oil")` is just `olive`, and
/// `block(buy, join(olive, "olive oil"), today)` misses "buy olive oil today". Joining whole blocks finds both.
/// It prints as that advice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenAlternative {
    /// The alternative that hides the other.
    pub short: Query,
    /// The alternative that is hidden.
    pub long: Query,
    /// The whole query, with that join moved outside.
    pub rewrite: Query,
}

impl fmt::Display for HiddenAlternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { short, long, rewrite } = self;
        write!(
            f,
            "{short} hides {long}, because a join keeps only minimal intervals; to find both, write {rewrite}"
        )
    }
}

impl Query {
    /// The first place where one alternative hides another, judged from the words as written.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// let query = Query::parse(r#"block(buy, olive OR "olive oil", today)"#)?;
    /// let rewrite = query.hidden_alternative().unwrap().rewrite;
    /// assert_eq!(rewrite.to_string(), r#"join(block(buy, olive, today), block(buy, "olive oil", today))"#);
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
            Some(HiddenAlternative { rewrite: Query(with_operand(node, index, inner.rewrite.0)?), ..inner })
        })
    })
}

fn in_operand(node: &Node, index: usize) -> Option<HiddenAlternative> {
    // Whether something must stand right before, or right after, the alternative.
    let (before, after) = match node.construct() {
        _ if node.size() > MOST_NODES => return None,
        Construct::Block(_) => (index > 0, index + 1 < node.operands().len()),
        Construct::Binary(Operator::Near(_)) => (true, true),
        _ => return None,
    };
    let mut choices = Vec::new();
    alternatives(&node.operands()[index], &mut choices);
    if !(2..=MOST_ALTERNATIVES).contains(&choices.len()) {
        return None;
    }
    let outlines: Vec<Vec<Word>> = choices.iter().map(|choice| outline(choice)).collect();
    let hides = |short: &[Word], long: &[Word]| {
        !short.is_empty()
            && long.windows(short.len()).enumerate().any(|(offset, stretch)| {
                let moves_an_end = (before && offset > 0) || (after && offset + short.len() < long.len());
                moves_an_end && short.iter().zip(stretch).all(|(a, b)| a.covers(b))
            })
    };
    let mut pairs = (0..choices.len()).flat_map(|short| (0..choices.len()).map(move |long| (short, long)));
    let (short, long) = pairs.find(|&(short, long)| hides(&outlines[short], &outlines[long]))?;
    let branches = choices.iter().map(|&choice| with_operand(node, index, choice.clone()));
    Some(HiddenAlternative {
        short: Query(choices[short].clone()),
        long: Query(choices[long].clone()),
        rewrite: Query(Node::new(Construct::Join, branches.collect::<Option<_>>()?).ok()?),
    })
}

fn alternatives<'a>(node: &'a Node, found: &mut Vec<&'a Node>) {
    match node.construct() {
        Construct::Join => node.operands().iter().for_each(|operand| alternatives(operand, found)),
        _ => found.push(node),
    }
}

fn with_operand(node: &Node, index: usize, operand: Node) -> Option<Node> {
    let mut operands = node.operands().to_vec();
    operands[index] = operand;
    Node::new(node.construct().clone(), operands).ok()
}

#[derive(PartialEq)]
enum Word {
    Whole(String),
    Prefix(String),
    Unknown,
}

impl Word {
    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Prefix(prefix), Self::Whole(word) | Self::Prefix(word)) => word.starts_with(prefix),
            _ => self == other && *self != Self::Unknown,
        }
    }
}

/// The first words that a match of `node` holds, in the order written.
fn outline(node: &Node) -> Vec<Word> {
    let words = |text: &str| {
        let slots = SimpleAnalyzer.analyze(text).into_iter();
        slots
            .map(|slot| if let Slot::Word(word) = slot { Word::Whole(word) } else { Word::Unknown })
            .collect::<Vec<_>>()
    };
    let mut outline = match node.construct() {
        Construct::Phrase(parts) => {
            let of_part = |part: &PhrasePart| match part {
                PhrasePart::Text(text) => words(text),
                PhrasePart::Prefix(text) => {
                    let mut words = words(text);
                    if let Some(Word::Whole(last)) = words.pop() {
                        words.push(Word::Prefix(last));
                    }
                    words
                }
                _ => vec![Word::Unknown],
            };
            parts.iter().flat_map(of_part).collect()
        }
        Construct::Block(_)
        | Construct::Ordered
        | Construct::Meet
        | Construct::Disjoint
        | Construct::MaxWidth(_)
        | Construct::Binary(Operator::Near(_)) => node.operands().iter().flat_map(outline).collect(),
        _ => vec![Word::Unknown],
    };
    outline.truncate(MOST_ALTERNATIVES);
    outline
}
