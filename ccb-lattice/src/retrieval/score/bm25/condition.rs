//! A plan as Boolean logic over terms and positional clauses, and the terms that score in it.

use crate::algebra::operator::Operator;
use crate::retrieval::plan::{Operand, Plan, Requirement, Term, TermId};
use crate::retrieval::query::Action;

/// The terms of `plan` that can add to a [`Bm25`](super::Bm25) score, in the order of the query.
///
/// They are its words and expansions, except for those that are only negated or only say where to look: the second
/// operand of `contained_in`, `close_to`, `before` and `after`. An expansion such as `tea*` is one term.
///
/// ```
/// use ccb_lattice::query::Plan;
///
/// let plan = Plan::new(&"contained_in(hot, @title) AND NOT cold AND pot*".parse()?)?;
/// let scored = ccb_lattice::relevance::scored_terms(&plan);
/// assert_eq!(scored.iter().map(|term| term.index()).collect::<Vec<_>>(), [0, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn scored_terms(plan: &Plan) -> Vec<TermId> {
    let (mut terms, mut seen) = (Vec::new(), vec![false; plan.terms().len()]);
    for_each_scored(plan, &plan.root, &mut |term| {
        if !std::mem::replace(&mut seen[term.index()], true) {
            terms.push(term);
        }
    });
    terms
}

fn for_each_scored(plan: &Plan, operand: &Operand, visit: &mut impl FnMut(TermId)) {
    use Operator::*;
    let step = match operand {
        Operand::Term(term) if is_region(plan, *term) => return,
        Operand::Term(term) => return visit(*term),
        Operand::Step { step, .. } => step,
    };
    let scored = match step.action {
        Action::Not => &[],
        Action::Implies => &step.operands[1..],
        Action::Unless
        | Action::Binary(
            NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_),
        )
        | Action::Binary(ContainedIn | CloseTo(_) | Before | After) => &step.operands[..1],
        _ => &step.operands[..],
    };
    scored.iter().for_each(|operand| for_each_scored(plan, operand, visit));
}

fn is_region(plan: &Plan, term: TermId) -> bool {
    matches!(plan.terms()[term.index()], Term::Region(_))
}

/// A term that scores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scored {
    /// Its index in [`scored_terms`].
    pub(super) place: u32,
    pub(super) term: TermId,
}

/// The Boolean structure of a plan. It decides which terms count in a document: those of the branches that match.
#[derive(Debug)]
pub(super) enum Condition {
    /// A term of which every occurrence counts.
    Scored(Scored),
    /// A term under a negation, which is only tested for.
    Present(TermId),
    Clause(Box<Clause>),
    AtLeast(usize, Vec<Self>),
    Not(Box<Self>),
}

/// An operand that depends on positions. Only the occurrences in its witnesses count.
#[derive(Debug)]
pub(super) struct Clause {
    pub(super) plan: Plan,
    pub(super) requirement: Requirement,
    /// For each term of `plan`, its id in the plan of the whole query.
    pub(super) terms: Vec<TermId>,
    pub(super) scored: Vec<Scored>,
}

impl Condition {
    pub(super) fn of(plan: &Plan, scored: &[TermId]) -> Self {
        let mut places = vec![0; plan.terms().len()];
        (0..).zip(scored).for_each(|(place, term)| places[term.index()] = place);
        Splitter { plan, places }.split(&plan.root, true)
    }
}

struct Splitter<'a> {
    plan: &'a Plan,
    places: Vec<u32>,
}

impl Splitter<'_> {
    fn split(&self, operand: &Operand, scores: bool) -> Condition {
        let step = match *operand {
            Operand::Term(term) if !scores => return Condition::Present(term),
            // A region has no word to count, but as a clause its intervals can be shown.
            Operand::Term(term) if is_region(self.plan, term) => return self.clause(operand, scores),
            Operand::Term(term) => return Condition::Scored(self.scored(term)),
            Operand::Step { ref step, .. } => step,
        };
        let not = |operand| Condition::Not(Box::new(self.split(operand, false)));
        let needed = match step.action {
            Action::Join | Action::Any | Action::Binary(Operator::Join) => 1,
            Action::Meet | Action::Binary(Operator::Meet) => step.operands.len(),
            Action::AtLeast(needed) => needed,
            Action::Not => return not(&step.operands[0]),
            Action::Unless => {
                return Condition::AtLeast(
                    2,
                    vec![self.split(&step.operands[0], scores), not(&step.operands[1])],
                );
            }
            _ => return self.clause(operand, scores),
        };
        Condition::AtLeast(needed, step.operands.iter().map(|operand| self.split(operand, scores)).collect())
    }

    fn clause(&self, operand: &Operand, scores: bool) -> Condition {
        let mut scored = Vec::new();
        if scores {
            for_each_scored(self.plan, operand, &mut |term| scored.push(self.scored(term)));
            scored.sort_unstable();
            scored.dedup();
        }
        let (plan, terms) = self.plan.part(operand);
        Condition::Clause(Box::new(Clause { requirement: plan.requirement(), plan, terms, scored }))
    }

    fn scored(&self, term: TermId) -> Scored {
        Scored { place: self.places[term.index()], term }
    }
}
