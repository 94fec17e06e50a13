//! The operators of the language, as the syntax tree and the plan both have them.
//!
//! A new one needs a variant here, a name in `syntax/functions.rs`, and its work in the machine and the calculator.

use std::hash::Hash;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::algebra::dense::Counts;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::runs::Runs;

/// What a node of a query or a step of a plan does with its operands.
///
/// It cannot be one type with [`Operator`]. That is public and `Copy`, belongs to the algebra, and has only what maps
/// two antichains to a third. An action may take any number of operands, own data, depend on the document's length, or
/// keep alternatives apart. So [`Binary`](Self::Binary) wraps the operators, and none of the filters is listed again.
///
/// `Join`, `Meet`, `Intersection`, `Chain` and `Near` are the n-ary forms of operators. A syntax tree uses all of them
/// except `Intersection`. The planner lowers one with two operands to `Binary` where an operator does the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Binary(Operator),
    Join,
    /// The join, except to an action that [sees alternatives](Action::sees_alternatives).
    Any,
    Meet,
    Intersection,
    /// Ordered or block, with the gap before each operand.
    Chain(Vec<Gap>),
    /// In any order and without overlaps, with this budget of gaps. It has at most `MAX_DISJOINT_OPERANDS` operands.
    Near(u64),
    /// In the order written, with this budget of gaps.
    OrderedNear(u64),
    /// Like `Near`, where operands may overlap unless they are written alike.
    UnorderedNear {
        gaps: u64,
        /// For each operand, the first that is written alike. The syntax tree leaves it empty.
        classes: Vec<usize>,
    },
    /// Every row of so many intervals. Like `Any`, it shows them all to an action that sees alternatives.
    Repeat(Counts),
    /// The longest stretches that the operand's intervals cover without a gap.
    Merged,
    /// Its operand, alternatives included, under a name. Only the plan that a trace runs has it.
    Capture(Arc<str>),
    /// All the operands, in any order and no two overlapping.
    Disjoint,
    AtLeast(usize),
    Implies,
    Not,
    /// The first operand, where the second is bottom: `A AND NOT B`, without a top for each document that lacks B.
    Unless,
    MaxWidth(u64),
    Extend {
        left: u64,
        right: u64,
    },
    /// A literal or windows, of which only the intervals in the document count.
    Constant(Runs<i64>),
}

/// Which operands must match in a document for the action to match there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Needs {
    All,
    First,
    Any,
    Nothing,
}

impl Action {
    pub(crate) fn needs(&self, operands: usize) -> Needs {
        use Operator::*;
        match self {
            Self::Binary(
                NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_),
            )
            | Self::Unless => Needs::First,
            Self::Implies | Self::Not | Self::AtLeast(0) | Self::Constant(_) => Needs::Nothing,
            Self::Repeat(Counts { min: 0, .. }) => Needs::Nothing,
            Self::Binary(Join | SymmetricDifference) | Self::Join | Self::Any => Needs::Any,
            Self::AtLeast(needed) if *needed < operands => Needs::Any,
            _ => Needs::All,
        }
    }

    /// Whether an alternative that contains another can add to the result, so that the alternatives must be kept apart.
    /// To every other action the shorter one is as good, and their join will do.
    pub(crate) fn sees_alternatives(&self) -> bool {
        use Operator::*;
        match self {
            Self::Binary(operator) => !matches!(operator, Join | Meet | Ordered | SymmetricDifference),
            Self::Chain(gaps) => gaps.iter().skip(1).any(|&gap| gap != Gap::ANY),
            Self::Near(_)
            | Self::OrderedNear(_)
            | Self::UnorderedNear { .. }
            | Self::Repeat(_)
            | Self::Merged => true,
            _ => false,
        }
    }

    /// Whether its alternatives are just those of its operands.
    pub(crate) fn passes_alternatives_on(&self) -> bool {
        matches!(self, Self::Any | Self::Capture(_))
    }

    /// Whether it keeps some intervals of its first operand, by their relation to those of the second.
    pub(crate) fn is_filter(&self) -> bool {
        use Operator::*;
        matches!(self, Self::Binary(operator)
            if !matches!(operator, Join | Meet | Ordered | Block | Near(_) | SymmetricDifference))
    }
}

/// For each of `keys`, the index of the first that equals it.
pub(crate) fn classes_of<K: Eq + Hash>(keys: impl IntoIterator<Item = K>) -> Vec<usize> {
    let mut firsts = HashMap::new();
    keys.into_iter().enumerate().map(|(index, key)| *firsts.entry(key).or_insert(index)).collect()
}

/// The `items` in groups by their [classes](classes_of), in the order of the first members.
pub(crate) fn group_by_class<T>(items: Vec<T>, classes: &[usize]) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = std::iter::repeat_with(Vec::new).take(items.len()).collect();
    classes.iter().zip(items).for_each(|(&class, item)| groups[class].push(item));
    groups.retain(|group| !group.is_empty());
    groups
}
