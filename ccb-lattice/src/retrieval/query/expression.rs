//! The language as a calculator: expressions over literals, evaluated on runs.

use std::fmt;
use std::str::FromStr;

use order_core::{Implication, Poset};

use super::ParseError;
use super::action::{Action, classes_of, group_by_class};
use super::syntax::{self, Construct, Dialect, Node};
use crate::algebra::dense::{
    Counts, Dense, DenseRef, Operands, Order, RowRequest, TooManyRows, Workspace, antichains_of,
};
use crate::algebra::domain::Domain;
use crate::algebra::lattice::{CriticalSet, RunsLattice};
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::runs::wide_run::{is_finite, narrow, reduce_balanced};
use crate::algebra::runs::{Run, Runs, RunsError};

/// The most intervals in all the operands of an operator that writes them out in an [`Expression`]: `disjoint`,
/// `atleast`, `extend`, `ordered_near`, `block` with gaps, `near` of three or more, `unordered_near`, `repeat`,
/// `merged`, and one that looks into an `any`.
pub const MAX_OPERAND_INTERVALS: usize = 1 << 22;

/// The most runs that the evaluation of an [`Expression`] holds at once.
///
/// No literal has so many, but each `near` can double their number.
pub const MAX_HELD_RUNS: usize = 1 << 20;

/// An expression without words: what `ccb eval` computes.
///
/// Its operands are literals, `_` and `windows(k)`, and its positions are `i64`. The operators of the paper take
/// endless antichains, in time linear in the number of runs. The proximity operators take finite ones.
///
/// ```
/// use ccb_lattice::Domain;
/// use ccb_lattice::query::{Expression, Value};
///
/// let expression = Expression::parse("{[0]} -> {[0..1]}")?;
/// assert_eq!(expression.evaluate(Domain::with_len(4))?.to_string(), "{[1],[2],[3]}");
/// assert_eq!(expression.evaluate(Domain::ALL)?.to_string(), "{[1]...}");
/// assert_eq!(Expression::parse("rank(_)")?.evaluate(Domain::with_len(4))?, Value::Number(10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression {
    root: Node,
}

impl Expression {
    /// Reads an expression.
    ///
    /// # Errors
    /// If the syntax is wrong, a limit is passed, or an operand needs a text.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        syntax::parse(source, Dialect::Eval).map(|root| Self { root })
    }

    /// The value in the lattice over `domain`.
    ///
    /// An endless run or infinite interval in a literal stops where the domain does. Every position that a
    /// literal names, once reduced, must lie in the domain.
    ///
    /// # Errors
    /// See [`EvalError`].
    pub fn evaluate(&self, domain: Domain<i64>) -> Result<Value, EvalError> {
        let calculator = Calculator { lattice: RunsLattice::new(domain) };
        let operand = |index: usize| calculator.antichain(&self.root.operands()[index], MAX_HELD_RUNS);
        Ok(match self.root.construct() {
            Construct::Critical | Construct::CriticalLiteral(_) => {
                Value::Critical(calculator.critical(&self.root, MAX_HELD_RUNS)?.checked()?)
            }
            Construct::Rank => Value::Number(calculator.lattice.rank(&operand(0)?)?),
            Construct::Leq => Value::Boolean(calculator.lattice.leq(&operand(0)?, &operand(1)?)),
            _ => Value::Antichain(calculator.antichain(&self.root, MAX_HELD_RUNS)?),
        })
    }
}

impl FromStr for Expression {
    type Err = ParseError;

    fn from_str(source: &str) -> Result<Self, ParseError> {
        Self::parse(source)
    }
}

/// Writes a form that parses to the same expression.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root.fmt(f)
    }
}

/// What an [`Expression`] comes to. It displays as `ccb eval` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An antichain. Its runs start and stop within `i64`.
    Antichain(Runs<i64>),
    /// The result of `critical`.
    Critical(CriticalSet<i64>),
    /// The result of `rank`.
    Number(u128),
    /// The result of `leq`.
    Boolean(bool),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Antichain(antichain) => antichain.fmt(f),
            Self::Critical(set) => set.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Boolean(truth) => truth.fmt(f),
        }
    }
}

/// Why an [`Expression`] has no value over a domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvalError {
    /// A literal names a position outside the domain.
    OutsideDomain {
        /// The position.
        position: i64,
        /// The domain.
        domain: Domain<i64>,
    },
    /// An operand of a proximity operator has this endless run.
    EndlessOperand(Run<i64>),
    /// The operands of one operator have this many intervals, which is more than [`MAX_OPERAND_INTERVALS`].
    TooManyIntervals(u128),
    /// The values of some steps have more than [`MAX_HELD_RUNS`] runs between them.
    TooManyRuns,
    /// A `repeat` has more rows than the [limit](crate::guide::language#limits).
    TooManyRows,
    /// A step has no result: it goes past `i64`, or asks for a rank over an endless domain.
    Runs(RunsError),
}

impl From<RunsError> for EvalError {
    fn from(error: RunsError) -> Self {
        Self::Runs(error)
    }
}

impl From<TooManyRows> for EvalError {
    fn from(_: TooManyRows) -> Self {
        Self::TooManyRows
    }
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutsideDomain { position, domain } => {
                write!(f, "a literal has position {position}, which is outside the domain {domain}")
            }
            Self::EndlessOperand(run) => {
                write!(f, "the proximity operators take finite operands, and one has the endless run {run}")
            }
            Self::TooManyIntervals(intervals) => write!(
                f,
                "an operator that writes its operands out takes at most {MAX_OPERAND_INTERVALS} intervals \
                 in all, and these operands have {intervals}"
            ),
            Self::TooManyRuns => write!(f, "the expression needs more than {MAX_HELD_RUNS} runs at once"),
            Self::TooManyRows => f.write_str("a repeat has too many rows; use smaller counts"),
            Self::Runs(RunsError::EndlessDomain) => f.write_str("rank needs a finite domain"),
            Self::Runs(RunsError::Overflow { position }) => {
                write!(f, "a result needs position {position}, which does not fit in 64 bits")
            }
            Self::Runs(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for EvalError {}

struct Calculator {
    lattice: RunsLattice<i64>,
}

impl Calculator {
    /// `room` is the number of runs that may still be held.
    fn antichain(&self, node: &Node, room: usize) -> Result<Runs<i64>, EvalError> {
        let value = if *node.construct() == Construct::FromCritical {
            self.lattice.from_critical(&self.critical(&node.operands()[0], room)?)
        } else {
            let sees_alternatives = match node.construct() {
                Construct::Apply(action) => action.sees_alternatives(),
                construct => matches!(construct, Construct::Block(gaps) if gaps.len() > 1),
            };
            let (mut antichains, mut starts, mut room) = (Vec::new(), vec![0], room);
            for operand in node.operands() {
                self.add_alternatives(operand, sees_alternatives, &mut room, &mut antichains)?;
                starts.push(antichains.len());
            }
            // Runs have no operators on alternatives, so an operand with several is written out.
            if antichains.len() == node.operands().len() {
                self.apply(node, antichains, &starts)?
            } else {
                self.apply_dense(node, &antichains, &starts)?.into()
            }
        };
        if held_runs(&value) > room { Err(EvalError::TooManyRuns) } else { Ok(value.checked()?) }
    }

    /// Adds the value of `operand` to `antichains`, or its alternatives if they are wanted `apart`. They use up `room`.
    fn add_alternatives(
        &self,
        operand: &Node,
        apart: bool,
        room: &mut usize,
        antichains: &mut Vec<Runs<i64>>,
    ) -> Result<(), EvalError> {
        for node in operand.alternatives(|action| apart && action.passes_alternatives_on()) {
            let values = match node.action() {
                Some(&Action::Repeat(counts)) if apart => self.rows(counts, &node.operands()[0], *room)?,
                _ => vec![self.antichain(node, *room)?],
            };
            *room = room.checked_sub(values.iter().map(held_runs).sum()).ok_or(EvalError::TooManyRuns)?;
            antichains.extend(values);
        }
        Ok(())
    }

    /// All the rows of a `repeat`, as one or more antichains.
    fn rows(&self, counts: Counts, operand: &Node, mut room: usize) -> Result<Vec<Runs<i64>>, EvalError> {
        let mut units = Vec::new();
        self.add_alternatives(operand, true, &mut room, &mut units)?;
        let units = written_out(&units)?;
        let is_optional = counts.min == 0 || units.iter().any(Dense::is_top);
        let request = RowRequest { counts, max_width: u64::MAX, is_optional_at: &|_| is_optional };
        let (units, mut rows) = (Vec::from_iter(units.iter().map(Dense::view)), Dense::bottom());
        Workspace::new().rows(&request, &units, &mut rows, |rows, _| {
            if rows.size() > MAX_OPERAND_INTERVALS { Err(EvalError::TooManyRows) } else { Ok(()) }
        })?;
        let empty_row = if is_optional { DenseRef::TOP } else { DenseRef::BOTTOM };
        Ok(antichains_of(rows.view()).chain([empty_row]).map(|rows| rows.to_dense().into()).collect())
    }

    fn critical(&self, node: &Node, room: usize) -> Result<CriticalSet<i64>, EvalError> {
        let Construct::CriticalLiteral(set) = node.construct() else {
            return Ok(self.lattice.critical(&self.antichain(&node.operands()[0], room)?));
        };
        self.require_inside(&set.finite_intervals(), set.head.into_iter().chain(set.tail))?;
        Ok(set.within(self.lattice.domain()))
    }

    fn apply(&self, node: &Node, operands: Vec<Runs<i64>>, starts: &[usize]) -> Result<Runs<i64>, EvalError> {
        use Construct::Apply;
        let meet =
            |operands: Vec<_>| reduce_balanced(operands.into_iter(), Runs::meet).unwrap_or_else(Runs::top);
        Ok(match (node.construct(), operands.as_slice()) {
            (Construct::Literal(literal), _) => {
                self.require_inside(literal, [])?;
                literal.within(self.lattice.domain())
            }
            (&Construct::Windows(width), _) => self.lattice.windows(width),
            (Apply(Action::Join | Action::Any | Action::Capture(_)), _) => {
                reduce_balanced(operands.into_iter(), Runs::join).unwrap_or_default()
            }
            (Apply(Action::Meet), _) => meet(operands),
            (Construct::Unordered, _) => {
                let in_order = |copies| chain(Operator::Ordered, copies);
                let classes = classes_of(&operands);
                meet(group_by_class(operands, &classes).into_iter().map(in_order).collect::<Result<_, _>>()?)
            }
            (Apply(Action::Chain(_)), _) => chain(Operator::Ordered, operands)?,
            (Construct::Block(gaps), _) if gaps.iter().all(|&gap| gap == Gap::NONE) => {
                chain(Operator::Block, operands)?
            }
            (Apply(Action::Implies), [a, b]) => self.lattice.implies(a, b),
            (Apply(Action::Not), [a]) => !a,
            (&Apply(Action::MaxWidth(width)), [a]) => a.max_width(width),
            (&Apply(Action::Near(gap)), [a, b]) => {
                require_finite(&operands)?;
                a.apply(Operator::Near(gap), b)?
            }
            (&Apply(Action::Binary(operator)), [a, b]) => {
                if is_proximity(operator) {
                    require_finite(&operands)?;
                }
                a.apply(operator, b)?
            }
            _ => self.apply_dense(node, &operands, starts)?.into(),
        })
    }

    /// The operators that choose or move single intervals, and so need them written out. The alternatives of each
    /// operand lie between two of the `starts`.
    fn apply_dense(
        &self,
        node: &Node,
        operands: &[Runs<i64>],
        starts: &[usize],
    ) -> Result<Dense<i64>, EvalError> {
        use Construct::Apply;
        let (construct, owned) = (node.construct(), written_out(operands)?);
        let operands: Vec<DenseRef<'_, i64>> = owned.iter().map(Dense::view).collect();
        let (mut workspace, mut out) = (Workspace::new(), Dense::bottom());
        let alternatives = Operands::new(&operands, starts);
        match *construct {
            Construct::Block(ref gaps) => workspace.chain_of_any(alternatives, gaps, &mut out),
            Apply(Action::Binary(operator)) => workspace.binary_of_any(operator, alternatives, &mut out),
            Apply(Action::Near(gaps)) => workspace.near_of_any(Order::Any, gaps, alternatives, &mut out),
            Apply(Action::OrderedNear(gaps)) => {
                workspace.near_of_any(Order::Written, gaps, alternatives, &mut out)
            }
            Apply(Action::UnorderedNear { gaps, .. }) => {
                let classes = classes_of(node.operands().iter().map(Node::without_captures));
                workspace.unordered_near(gaps, &classes, alternatives, &mut out);
            }
            Apply(Action::Repeat(counts)) => workspace.shortest_rows(counts.min, &operands, &mut out)?,
            Apply(Action::Merged) => workspace.merged(&operands, &mut out),
            Apply(Action::Disjoint) => workspace.disjoint_within_limit(&operands, &mut out),
            Apply(Action::AtLeast(needed)) => workspace.at_least(needed, &operands, &mut out),
            Apply(Action::Extend { left, right }) => {
                let (domain, a) = (self.lattice.domain(), operands[0]);
                // Only the domain clips. Where it is endless, the end of `i64` must not stand in for it.
                if let (None, Some(&first)) = (domain.first(), a.lefts().first()) {
                    narrow::<i64>(i128::from(first) - i128::from(left))?;
                }
                if let (None, Some(&last)) = (domain.last(), a.rights().last()) {
                    narrow::<i64>(i128::from(last) + i128::from(right))?;
                }
                match domain.representable() {
                    Some(bounds) => workspace.extend(left, right, a, bounds, &mut out),
                    None => out.assign(a),
                }
            }
            _ => unreachable!("the parser allows no {construct:?} here"),
        }
        Ok(out)
    }

    /// Checks the positions that a literal names: the ends of its runs, and `others`.
    fn require_inside(
        &self,
        runs: &Runs<i64>,
        others: impl IntoIterator<Item = i128>,
    ) -> Result<(), EvalError> {
        let domain = self.lattice.domain();
        let ends =
            runs.runs.iter().flat_map(|run| [run.first, run.first_right(), run.last, run.last_right()]);
        let is_outside =
            |&position: &i128| domain.bounds().is_none_or(|(low, high)| !(low..=high).contains(&position));
        match ends.chain(others).filter(|&end| is_finite(end)).find(is_outside) {
            Some(position) => Err(EvalError::OutsideDomain { position: narrow(position)?, domain }),
            None => Ok(()),
        }
    }
}

fn held_runs(antichain: &Runs<i64>) -> usize {
    antichain.runs.as_slice().len()
}

fn written_out(operands: &[Runs<i64>]) -> Result<Vec<Dense<i64>>, EvalError> {
    require_finite(operands)?;
    let intervals = operands.iter().filter_map(Runs::cardinality).sum();
    if intervals > MAX_OPERAND_INTERVALS as u128 {
        return Err(EvalError::TooManyIntervals(intervals));
    }
    Ok(operands.iter().map(Runs::to_dense).collect::<Result<_, _>>()?)
}

/// An associative operator on many operands. A fold from the left would sweep a large one again for each other.
fn chain(operator: Operator, operands: Vec<Runs<i64>>) -> Result<Runs<i64>, RunsError> {
    let combine = |a: &Result<Runs<i64>, RunsError>, b: &Result<Runs<i64>, RunsError>| match (a, b) {
        (Ok(a), Ok(b)) => a.apply(operator, b),
        (Err(error), _) | (_, Err(error)) => Err(*error),
    };
    reduce_balanced(operands.into_iter().map(Ok), combine).unwrap_or(Ok(Runs::top()))
}

fn is_proximity(operator: Operator) -> bool {
    use Operator::{After, Before, CloseTo, Near, NotCloseTo, NotOverlapping, Overlapping};
    matches!(operator, Near(_) | Overlapping | NotOverlapping | CloseTo(_) | NotCloseTo(_) | Before | After)
}

fn require_finite(operands: &[Runs<i64>]) -> Result<(), EvalError> {
    let endless = operands.iter().flat_map(|operand| operand.runs.iter()).find(|run| run.count().is_none());
    endless.map_or(Ok(()), |run| Err(EvalError::EndlessOperand(Run::of(run))))
}
