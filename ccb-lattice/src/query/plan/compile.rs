//! From the syntax tree to steps. No rewrite here changes a result.

use std::hash::Hash;

use hashbrown::{HashMap, HashSet};

use super::{Action, Needs, Operand, Plan, PlanError, Term, TermId};
use crate::operator::{Gap, Gapped, Operator};
use crate::query::syntax::{Kind, Node, Piece};
use crate::query::{Analyzer, Slot};
use crate::{Domain, Runs, RunsLattice};

pub(super) fn compile(root: &Node, analyzer: &dyn Analyzer) -> Result<Plan, PlanError> {
    let mut compiler = Compiler { analyzer, terms: Vec::new(), ids: HashMap::new() };
    let root = compiler.operand(root)?.unwrap_or_else(Operand::bottom);
    Ok(Plan { terms: compiler.terms, root })
}

struct Compiler<'a> {
    analyzer: &'a dyn Analyzer,
    terms: Vec<Term>,
    ids: HashMap<Term, TermId>,
}

/// An operand, or `None` if the analyzer removed all its words.
type Kept = Option<Operand>;

impl Compiler<'_> {
    fn operand(&mut self, node: &Node) -> Result<Kept, PlanError> {
        let action = match *node.kind() {
            Kind::Phrase(_) | Kind::Prefix(_) => return self.block(std::slice::from_ref(node), &[Gap::NONE]),
            Kind::Block(ref gaps) => return self.block(node.operands(), gaps),
            Kind::Regex(ref pattern) => return Ok(Some(self.term(Term::Regex(pattern.clone())))),
            Kind::Region(ref name) => return Ok(Some(self.term(Term::Region(name.clone())))),
            Kind::Windows(width) => Action::Constant(Runs::windows(width)),
            Kind::Literal(ref runs) => Action::Constant(runs.clone()),
            Kind::CriticalLiteral(ref set) => {
                Action::Constant(RunsLattice::new(Domain::ALL).from_critical(set))
            }
            Kind::FromCritical => return self.operand(&node.operands()[0]),
            Kind::Join => Action::Join,
            Kind::Meet => Action::Meet,
            Kind::Ordered => Action::Chain(Vec::new()),
            Kind::Disjoint => Action::Disjoint,
            Kind::AtLeast(needed) => Action::AtLeast(usize::try_from(needed).unwrap_or(usize::MAX)),
            Kind::Binary(operator) => Action::Binary(operator),
            Kind::Implies => Action::Implies,
            Kind::Not => Action::Not,
            Kind::MaxWidth(width) => Action::MaxWidth(width),
            Kind::Extend { left, right } => Action::Extend { left, right },
            Kind::Critical | Kind::Rank | Kind::Leq => {
                unreachable!("not in the dialect of search")
            }
        };
        let mut operands = Vec::new();
        for operand in node.operands() {
            operands.push(self.operand(operand)?);
        }
        Ok(combine(action, operands))
    }

    fn term(&mut self, term: Term) -> Operand {
        Operand::Term(*self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            TermId(self.terms.len() - 1)
        }))
    }

    /// A phrase goes into the block word by word, so that the rarest word of all can lead.
    fn block(&mut self, operands: &[Node], gaps: &[Gap]) -> Result<Kept, PlanError> {
        let mut links = Vec::new();
        for (node, &gap) in operands.iter().zip(gaps) {
            let parts = match node.kind() {
                Kind::Phrase(pieces) => self.phrase(pieces)?,
                Kind::Prefix(text) => self.words(text, self.analyzer.analyze_prefix(text), Term::Prefix)?,
                _ => vec![self.operand(node)?],
            };
            let gaps = std::iter::once(gap).chain(std::iter::repeat(Gap::NONE));
            links.extend(gaps.zip(parts).map(|(gap, operand)| Gapped { gap, operand }));
        }
        Ok(self.chain(links))
    }

    fn phrase(&mut self, pieces: &[Piece]) -> Result<Vec<Kept>, PlanError> {
        let mut parts = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => {
                    parts.extend(self.words(text, self.analyzer.analyze(text), Term::Word)?)
                }
                Piece::AnyWord => parts.push(Some(Operand::any_word())),
            }
        }
        if parts.is_empty() { Err(PlanError::NoWords(String::new())) } else { Ok(parts) }
    }

    fn words(
        &mut self,
        text: &str,
        slots: Vec<Slot>,
        last_term: fn(String) -> Term,
    ) -> Result<Vec<Kept>, PlanError> {
        let last = slots.len().checked_sub(1).ok_or_else(|| PlanError::NoWords(text.to_owned()))?;
        let operands = slots.into_iter().enumerate().map(|(index, slot)| {
            let mut term = |word| self.term(if index == last { last_term(word) } else { Term::Word(word) });
            match slot {
                Slot::Word(word) => Some(term(word)),
                Slot::AnyOf(words) => {
                    Some(Operand::step(Action::Join, words.into_iter().map(term).collect()))
                }
                Slot::Removed => None,
            }
        });
        Ok(operands.collect())
    }

    /// Turns removed words into gaps, and `_` too where words stand on both sides of it.
    fn chain(&self, links: Vec<Gapped<Kept>>) -> Kept {
        let any_word = Operand::any_word();
        let is_solid =
            |link: &Gapped<Kept>| link.operand.as_ref().is_some_and(|operand| self.is_never_top(operand));
        let inner =
            links.iter().position(is_solid).unwrap_or(0)..links.iter().rposition(is_solid).unwrap_or(0);
        let (mut gaps, mut operands, mut gap) = (Vec::new(), Vec::new(), Gap::NONE);
        for (index, link) in links.into_iter().enumerate() {
            gap = gap.plus(link.gap);
            match link.operand.filter(|operand| !(inner.contains(&index) && *operand == any_word)) {
                None => gap = gap.plus(Gap::exactly(1)),
                Some(operand) => {
                    gaps.push(std::mem::take(&mut gap));
                    operands.push(operand);
                }
            }
        }
        (!operands.is_empty()).then(|| Operand::step(Action::Chain(gaps), operands))
    }

    /// True only for what is made of words alone, which is enough for phrases.
    fn is_never_top(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Term(term) => !matches!(self.terms[term.index()], Term::Region(_)),
            Operand::Step { step, .. } => {
                step.needs != Needs::Nothing
                    && !step.operands.is_empty()
                    && step.operands.iter().all(|operand| self.is_never_top(operand))
            }
        }
    }
}

fn combine(action: Action, operands: Vec<Kept>) -> Kept {
    let drops_removed = matches!(
        action,
        Action::Join
            | Action::Meet
            | Action::Chain(_)
            | Action::Disjoint
            | Action::AtLeast(_)
            | Action::Binary(Operator::Near(_))
    );
    if !drops_removed {
        return Some(Operand::step(
            action,
            operands.into_iter().map(|kept| kept.unwrap_or_else(Operand::bottom)).collect(),
        ));
    }
    let written = operands.len();
    let mut operands: Vec<Operand> = operands.into_iter().flatten().collect();
    let action = match action {
        _ if operands.is_empty() => return None,
        Action::Binary(_) if operands.len() == 1 => return operands.pop(),
        Action::Join | Action::Meet => {
            operands = flatten(&action, operands);
            action
        }
        Action::Chain(_) => Action::Chain(vec![Gap::ANY; operands.len()]),
        // Asking for all of them still means all that are left.
        Action::AtLeast(needed) if needed <= written => Action::AtLeast(needed.min(operands.len())),
        _ => action,
    };
    Some(Operand::step(action, operands))
}

/// Join and meet are associative and idempotent.
fn flatten(action: &Action, operands: Vec<Operand>) -> Vec<Operand> {
    let binary = Action::Binary(if *action == Action::Join { Operator::Join } else { Operator::Meet });
    let mut flat = Vec::new();
    for operand in operands {
        match operand {
            Operand::Step { step, .. } if step.action == *action || step.action == binary => {
                flat.extend(step.operands)
            }
            _ => flat.push(operand),
        }
    }
    drop_repeats(&mut flat);
    flat
}

pub(super) fn drop_repeats<T: Eq + Hash>(items: &mut Vec<T>) {
    let mut seen = HashSet::new();
    let fresh: Vec<bool> = items.iter().map(|item| seen.insert(item)).collect();
    drop(seen);
    let mut fresh = fresh.into_iter();
    items.retain(|_| fresh.next() == Some(true));
}
