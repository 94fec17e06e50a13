//! The first half of planning: the query's text goes through the analyzer, and its terms are numbered.

use hashbrown::HashMap;

use super::{Action, PlanError, Term, TermId};
use crate::algebra::dense::MAX_DISJOINT_OPERANDS;
use crate::algebra::domain::Domain;
use crate::algebra::lattice::RunsLattice;
use crate::algebra::operator::{Gap, Gapped};
use crate::algebra::runs::Runs;
use crate::retrieval::query::syntax::{Construct, Fuzzy, Glob, Node, PhrasePart, Words};
use crate::retrieval::query::{Analyzer, Slot, group_equal};

/// A query whose words are known, with those that the analyzer removed still in their places.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Analyzed {
    Term(TermId),
    /// Nothing but removed words, which take so many positions.
    Removed(u64),
    /// Not all of its operands are removed.
    Block(Vec<Gapped<Self>>),
    /// Here a `Chain` is `ordered`, and has no gaps yet.
    Step(Action, Vec<Self>),
}

impl Analyzed {
    pub(super) fn removed_width(&self) -> Option<u64> {
        if let Self::Removed(width) = *self { Some(width) } else { None }
    }

    fn any_word() -> Self {
        Self::Step(Action::Constant(Runs::windows(1)), Vec::new())
    }

    fn block(links: Vec<Gapped<Self>>) -> Self {
        let width = |sum: u64, link: &Gapped<Self>| {
            Some(sum.saturating_add(link.gap.min()).saturating_add(link.operand.removed_width()?))
        };
        links.iter().try_fold(0, width).map_or(Self::Block(links), Self::Removed)
    }

    /// One slot is no block, so the operator around it sees its alternatives.
    fn phrase(mut words: Vec<Self>) -> Self {
        if words.len() == 1 { words.remove(0) } else { Self::block(side_by_side(Gap::NONE, words).collect()) }
    }

    fn unordered(operands: Vec<Self>) -> Self {
        let in_a_row = |mut copies: Vec<Self>| match copies.len() {
            1 => copies.remove(0),
            _ => Self::step(Action::Chain(Vec::new()), copies),
        };
        Self::step(Action::Meet, group_equal(operands).into_iter().map(in_a_row).collect())
    }

    fn step(action: Action, operands: Vec<Self>) -> Self {
        let widths: Option<Vec<u64>> = operands.iter().map(Self::removed_width).collect();
        let widths =
            widths.filter(|_| super::compile::drops_removed(&action)).unwrap_or_default().into_iter();
        let width = match action {
            Action::Join | Action::Any => widths.min(),
            Action::Meet | Action::AtLeast(_) => widths.max(),
            _ => widths.reduce(u64::saturating_add),
        };
        width.map_or(Self::Step(action, operands), Self::Removed)
    }
}

fn side_by_side(first: Gap, words: Vec<Analyzed>) -> impl Iterator<Item = Gapped<Analyzed>> {
    let gaps = std::iter::once(first).chain(std::iter::repeat(Gap::NONE));
    gaps.zip(words).map(|(gap, operand)| Gapped { gap, operand })
}

pub(super) struct Analysis<'a> {
    analyzer: &'a dyn Analyzer,
    pub(super) terms: Vec<Term>,
    ids: HashMap<Term, TermId>,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(analyzer: &'a dyn Analyzer) -> Self {
        Self { analyzer, terms: Vec::new(), ids: HashMap::new() }
    }

    pub(super) fn node(&mut self, node: &Node) -> Result<Analyzed, PlanError> {
        let action = match *node.construct() {
            Construct::Phrase(ref parts) => return self.phrase(parts).map(Analyzed::phrase),
            Construct::Block(ref gaps) => return self.block(node.operands(), gaps),
            Construct::Regex(ref pattern) => return Ok(self.term(Term::Regex(pattern.clone()))),
            Construct::Region(ref name) => return Ok(self.term(Term::Region(name.to_string()))),
            Construct::Range { ref low, ref high } => {
                let [low, high] =
                    [low, high].map(|bound| bound.as_ref().map(|word| self.analyzer.normalize(word)));
                return Ok(self.term(Term::Range { low, high }));
            }
            Construct::Windows(width) => Action::Constant(Runs::windows(width)),
            Construct::Literal(ref runs) => Action::Constant(runs.clone()),
            Construct::CriticalLiteral(ref set) => {
                Action::Constant(RunsLattice::new(Domain::ALL).from_critical(set))
            }
            Construct::FromCritical => return self.node(&node.operands()[0]),
            Construct::Words(ref words) => return self.words(words),
            Construct::Plain(ref text) => return Ok(self.plain(text)),
            Construct::Unordered => return Ok(Analyzed::unordered(self.operands(node)?)),
            Construct::Apply(ref action) => action.clone(),
            Construct::Critical | Construct::Rank | Construct::Leq => {
                unreachable!("not in the dialect of search")
            }
        };
        Ok(Analyzed::step(action, self.operands(node)?))
    }

    fn operands(&mut self, node: &Node) -> Result<Vec<Analyzed>, PlanError> {
        let mut operands = Vec::new();
        for operand in node.operands() {
            operands.push(self.node(operand)?);
        }
        Ok(operands)
    }

    fn words(&mut self, Words { text, arrangement }: &Words) -> Result<Analyzed, PlanError> {
        let words = self.text(text);
        let is_kept = |word: &Analyzed| word.removed_width().is_none();
        Ok(match (arrangement.ordered, arrangement.max_gaps) {
            _ if words.is_empty() => return Err(PlanError::NoWords(text.clone())),
            (true, Some(0)) => Analyzed::phrase(words),
            _ if words.len() == 1 => Analyzed::phrase(words),
            (true, None) => Analyzed::step(Action::Chain(Vec::new()), words),
            (true, Some(gaps)) => Analyzed::step(Action::OrderedNear(gaps), words),
            (false, None) => Analyzed::unordered(words),
            (false, Some(_)) if words.iter().filter(|word| is_kept(word)).count() > MAX_DISJOINT_OPERANDS => {
                return Err(PlanError::TooManyWords(text.clone()));
            }
            (false, Some(gaps)) => Analyzed::step(Action::Near(gaps), words),
        })
    }

    fn plain(&mut self, text: &str) -> Analyzed {
        match self.slots(super::plain::slots(text, self.analyzer), Term::Word) {
            words if words.is_empty() => Analyzed::Removed(0),
            words => Analyzed::step(Action::Join, words),
        }
    }

    fn term(&mut self, term: Term) -> Analyzed {
        Analyzed::Term(*self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            TermId(self.terms.len() - 1)
        }))
    }

    /// A phrase goes into the block word by word, so that the rarest word of all can lead.
    fn block(&mut self, operands: &[Node], gaps: &[Gap]) -> Result<Analyzed, PlanError> {
        let mut links = Vec::new();
        for (node, &gap) in operands.iter().zip(gaps) {
            let words = match node.construct() {
                Construct::Phrase(parts) => self.phrase(parts)?,
                _ => vec![self.node(node)?],
            };
            links.extend(side_by_side(gap, words));
        }
        Ok(Analyzed::block(links))
    }

    fn phrase(&mut self, parts: &[PhrasePart]) -> Result<Vec<Analyzed>, PlanError> {
        let mut words = Vec::new();
        let is_patterned =
            parts.iter().any(|part| !matches!(part, PhrasePart::Text(_) | PhrasePart::AnyWord));
        for part in parts {
            let found = match part {
                PhrasePart::Text(text) => self.text(text),
                PhrasePart::AnyWord => vec![Analyzed::any_word()],
                PhrasePart::Prefix(text) => self.slots(self.analyzer.analyze_prefix(text), Term::Prefix),
                PhrasePart::Wildcard(globs) => self.wildcard(globs),
                PhrasePart::Fuzzy(fuzzy) => self.fuzzy(fuzzy),
            };
            match part {
                _ if !found.is_empty() => words.extend(found),
                // Punctuation between two patterns, as in `"tea* & cake*"`, is ignored as between two words.
                PhrasePart::Text(_) if is_patterned => {}
                PhrasePart::Text(text) | PhrasePart::Prefix(text) | PhrasePart::Fuzzy(Fuzzy { text, .. }) => {
                    return Err(PlanError::NoWords(text.clone()));
                }
                PhrasePart::Wildcard(globs) => {
                    return Err(PlanError::NoWords(Glob::write(globs.iter().copied())));
                }
                PhrasePart::AnyWord => {}
            }
        }
        if words.is_empty() { Err(PlanError::NoWords(String::new())) } else { Ok(words) }
    }

    fn text(&mut self, text: &str) -> Vec<Analyzed> {
        if text.is_empty() { Vec::new() } else { self.slots(self.analyzer.analyze(text), Term::Word) }
    }

    fn slots(&mut self, slots: Vec<Slot>, last_term: fn(String) -> Term) -> Vec<Analyzed> {
        let count = slots.len();
        let analyzed = slots.into_iter().zip(1..).map(|(slot, number)| {
            let term = if number == count { last_term } else { Term::Word };
            match slot {
                Slot::Word(word) => self.term(term(word)),
                Slot::AnyOf(words) => Analyzed::step(
                    Action::Join,
                    words.into_iter().map(|word| self.term(term(word))).collect(),
                ),
                Slot::Removed => Analyzed::Removed(1),
                Slot::Alternatives(phrases) => {
                    let phrases = phrases.into_iter().map(|slots| Analyzed::phrase(self.slots(slots, term)));
                    Analyzed::step(Action::Any, phrases.collect())
                }
            }
        });
        analyzed.collect()
    }

    fn fuzzy(&mut self, fuzzy: &Fuzzy) -> Vec<Analyzed> {
        let &Fuzzy { ref text, edits, prefix_length, transpositions } = fuzzy;
        let last = self.analyzer.split(text).pop();
        let Some((before, word)) = last.and_then(|last| text.get(..last.start).zip(text.get(last))) else {
            return Vec::new();
        };
        let (mut words, word) = (self.text(before), self.analyzer.normalize(word));
        let edits = edits.unwrap_or(match word.chars().count() {
            0..=2 => 0,
            3..=5 => 1,
            _ => 2,
        });
        words.push(self.term(Term::Fuzzy { word, edits, prefix_length, transpositions }));
        words
    }

    fn wildcard(&mut self, globs: &[Glob]) -> Vec<Analyzed> {
        let text: String = globs.iter().map(|glob| glob.plain().unwrap_or('x')).collect();
        let starts: Vec<usize> = text.char_indices().map(|(start, _)| start).collect();
        let index = |byte: usize| starts.partition_point(|&start| start < byte);
        let spans = self.analyzer.split(&text);
        let mut words = Vec::new();
        for (number, span) in spans.iter().enumerate() {
            let word = globs.get(index(span.start)..index(span.end)).unwrap_or_default();
            // Where each character is a word, as in `*京*`, a star at the edge has only nothing left to match.
            let is_spare = match &spans[..] {
                [_, next, ..] if number == 0 => next.start == span.end,
                [.., previous, _] if number + 1 == spans.len() => previous.end == span.start,
                _ => false,
            };
            match word.iter().map(|glob| glob.plain()).collect::<Option<String>>() {
                Some(plain) if spans.len() > 1 => words.extend(self.text(&plain)),
                _ if word == [Glob::AnyChars] => words.extend((!is_spare).then(Analyzed::any_word)),
                _ => words.push(self.term(Term::Wildcard(self.normalized(word)))),
            }
        }
        words
    }

    fn normalized(&self, word: &[Glob]) -> String {
        let mut globs = Vec::new();
        for run in word.chunk_by(|a, b| a.plain().is_some() == b.plain().is_some()) {
            match run.iter().map(|glob| glob.plain()).collect::<Option<String>>() {
                Some(plain) => globs.extend(self.analyzer.normalize(&plain).chars().map(Glob::Plain)),
                None => globs.extend(run),
            }
        }
        Glob::write(globs)
    }
}
