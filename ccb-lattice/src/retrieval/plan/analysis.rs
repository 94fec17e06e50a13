//! The first half of planning: the query's text goes through the analyzer, and its terms are numbered.

use std::ops::Range;

use hashbrown::HashMap;

use super::{Action, PlanError, Term, TermId};
use crate::algebra::dense::MAX_DISJOINT_OPERANDS;
use crate::algebra::domain::Domain;
use crate::algebra::lattice::RunsLattice;
use crate::algebra::operator::{Gap, Gapped};
use crate::algebra::runs::Runs;
use crate::retrieval::query::syntax::{Construct, Fuzzy, Glob, Node, PhrasePart, Words};
use crate::retrieval::query::{Analyzer, Slot, classes_of, group_by_class};

/// A query whose words are known, with those that the analyzer removed still in their places.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Analyzed {
    Term(TermId),
    /// Nothing but words that the analyzer removed, such as stop words. They take this many positions in a document.
    Removed(u64),
    /// A phrase or `block`, with at least one operand that is not removed.
    Block(Vec<Gapped<Self>>),
    /// Any other operator. At this stage a `Chain` always means `ordered`, and its gaps are not filled in.
    Step(Action, Vec<Self>),
}

impl Analyzed {
    pub(super) fn removed_width(&self) -> Option<u64> {
        if let Self::Removed(width) = *self { Some(width) } else { None }
    }

    /// This query with each capture replaced by its operand. Captures change no value.
    pub(super) fn without_captures(&self) -> Self {
        match self {
            &Self::Term(term) => Self::Term(term),
            &Self::Removed(width) => Self::Removed(width),
            Self::Block(links) => Self::Block(
                links
                    .iter()
                    .map(|link| Gapped { gap: link.gap, operand: link.operand.without_captures() })
                    .collect(),
            ),
            Self::Step(Action::Capture(_), operands) => operands[0].without_captures(),
            Self::Step(action, operands) => {
                Self::Step(action.clone(), operands.iter().map(Self::without_captures).collect())
            }
        }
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

    /// A phrase of one word is just that word, so that the operator around it sees the word's alternatives.
    fn phrase(mut words: Vec<Self>) -> Self {
        if words.len() == 1 { words.remove(0) } else { Self::block(adjacent(Gap::NONE, words).collect()) }
    }

    /// The operands in any order. Those that are written alike must match different occurrences, so `a b a` becomes the
    /// meet of `ordered(a, a)` and `b`.
    fn unordered(operands: Vec<Self>) -> Self {
        let in_order = |mut copies: Vec<Self>| match copies.len() {
            1 => copies.remove(0),
            _ => Self::step(Action::Chain(Vec::new()), copies),
        };
        let classes = classes_of(operands.iter().map(Self::without_captures));
        Self::step(Action::Meet, group_by_class(operands, &classes).into_iter().map(in_order).collect())
    }

    /// The step, or `Removed` if it drops removed operands and has no others.
    fn step(mut action: Action, operands: Vec<Self>) -> Self {
        if let Action::UnorderedNear { classes, .. } = &mut action {
            let kept = operands.iter().filter(|operand| operand.removed_width().is_none());
            *classes = classes_of(kept.map(Self::without_captures));
        }
        let widths: Option<Vec<u64>> = operands.iter().map(Self::removed_width).collect();
        let widths = widths.filter(|_| drops_removed(&action)).unwrap_or_default().into_iter();
        let width = match action {
            Action::Join | Action::Any => widths.min(),
            Action::Meet | Action::AtLeast(_) => widths.max(),
            _ => widths.reduce(u64::saturating_add),
        };
        width.map_or(Self::Step(action, operands), Self::Removed)
    }
}

fn adjacent(first: Gap, words: Vec<Analyzed>) -> impl Iterator<Item = Gapped<Analyzed>> {
    let gaps = std::iter::once(first).chain(std::iter::repeat(Gap::NONE));
    gaps.zip(words).map(|(gap, operand)| Gapped { gap, operand })
}

/// Walks a query's syntax tree, and collects its distinct terms.
pub(super) struct Analysis<'a> {
    analyzer: &'a dyn Analyzer,
    pub(super) terms: Vec<Term>,
    ids: HashMap<Term, TermId>,
    pub(super) has_captures: bool,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(analyzer: &'a dyn Analyzer) -> Self {
        Self { analyzer, terms: Vec::new(), ids: HashMap::new(), has_captures: false }
    }

    pub(super) fn node(&mut self, node: &Node) -> Result<Analyzed, PlanError> {
        let action = match *node.construct() {
            Construct::Phrase(ref parts) => return self.phrase(parts).map(Analyzed::phrase),
            Construct::KeepingSymbols(ref part) => return self.keeping_symbols(part),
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
        self.has_captures |= matches!(action, Action::Capture(_));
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
            (false, None) if arrangement.may_overlap => Analyzed::unordered(words),
            (false, _) if words.iter().filter(|word| is_kept(word)).count() > MAX_DISJOINT_OPERANDS => {
                return Err(PlanError::TooManyWords(text.clone()));
            }
            (false, None) => Analyzed::step(Action::Disjoint, words),
            (false, Some(gaps)) if arrangement.may_overlap => {
                Analyzed::step(Action::UnorderedNear { gaps, classes: Vec::new() }, words)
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
            links.extend(adjacent(gap, words));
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

    /// One operand for each position that the analyzer gave. `last_term` makes the terms of the last position, which
    /// may be a prefix.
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
        let (text, last) = (&fuzzy.text, self.analyzer.split(&fuzzy.text).pop());
        let Some((before, word)) = last.and_then(|last| text.get(..last.start).zip(text.get(last))) else {
            return Vec::new();
        };
        let mut words = self.text(before);
        words.push(self.fuzzy_word(fuzzy, word));
        words
    }

    fn fuzzy_word(&mut self, fuzzy: &Fuzzy, word: &str) -> Analyzed {
        let (&Fuzzy { prefix_length, transpositions, .. }, word) = (fuzzy, self.analyzer.normalize(word));
        self.term(Term::Fuzzy { edits: fuzzy.edits_for(&word), word, prefix_length, transpositions })
    }

    /// A pattern stays one term, symbols and all, if dropping those could make it match more: `c++*` is not `c*`.
    fn keeping_symbols(&mut self, part: &PhrasePart) -> Result<Analyzed, PlanError> {
        let as_usual = match part {
            PhrasePart::Fuzzy(fuzzy)
                if self.analyzer.split(&fuzzy.text).iter().map(Range::len).sum::<usize>()
                    < fuzzy.text.len() =>
            {
                return Ok(self.fuzzy_word(fuzzy, &fuzzy.text));
            }
            PhrasePart::Wildcard(globs) if self.is_widened_by_splitting(globs) => {
                let normalized = self.normalized(globs);
                let start = normalized.split_last().filter(|(last, _)| **last == Glob::AnyChars);
                return Ok(match start.and_then(|(_, start)| Glob::plain_text(start)) {
                    _ if normalized.iter().all(|glob| glob.plain().is_none()) => {
                        Analyzed::Step(Action::Join, Vec::new())
                    }
                    Some(start) => self.term(Term::Prefix(start)),
                    None => self.term(Term::Wildcard(Glob::write(normalized))),
                });
            }
            PhrasePart::Wildcard(globs) => PhrasePart::matching(globs.clone()),
            _ => part.clone(),
        };
        self.phrase(&[as_usual]).map(Analyzed::phrase)
    }

    /// Whether the analyzer drops a symbol anywhere but between two plain characters, where it only makes a phrase.
    fn is_widened_by_splitting(&self, globs: &[Glob]) -> bool {
        let words = self.words_in_pattern(globs);
        let is_plain = |index: usize| globs.get(index).is_some_and(|glob| glob.plain().is_some());
        let is_harmless = |pair: &[Range<usize>]| {
            pair[0].end >= pair[1].start || (is_plain(pair[0].end.wrapping_sub(1)) && is_plain(pair[1].start))
        };
        words.first().zip(words.last()).is_none_or(|(first, last)| first.start > 0 || last.end < globs.len())
            || !words.windows(2).all(is_harmless)
    }

    /// The words of a wildcard, as ranges of its `globs`.
    fn words_in_pattern(&self, globs: &[Glob]) -> Vec<Range<usize>> {
        // A letter stands in for each `*` and `?`, so that the analyzer takes it for a part of a word.
        let text: String = globs.iter().map(|glob| glob.plain().unwrap_or('x')).collect();
        let starts: Vec<usize> = text.char_indices().map(|(start, _)| start).collect();
        let index = |byte: usize| starts.partition_point(|&start| start < byte);
        self.analyzer.split(&text).into_iter().map(|bytes| index(bytes.start)..index(bytes.end)).collect()
    }

    fn wildcard(&mut self, globs: &[Glob]) -> Vec<Analyzed> {
        let spans = self.words_in_pattern(globs);
        let mut words = Vec::new();
        for (number, span) in spans.iter().enumerate() {
            let word = globs.get(span.clone()).unwrap_or_default();
            // Where each character is a word, as in `*京*`, a star at the edge has only nothing left to match.
            let is_spare = match &spans[..] {
                [_, next, ..] if number == 0 => next.start == span.end,
                [.., previous, _] if number + 1 == spans.len() => previous.end == span.start,
                _ => false,
            };
            match Glob::plain_text(word) {
                Some(plain) if spans.len() > 1 => words.extend(self.text(&plain)),
                _ if word == [Glob::AnyChars] => words.extend((!is_spare).then(Analyzed::any_word)),
                _ => words.push(self.term(Term::Wildcard(Glob::write(self.normalized(word))))),
            }
        }
        words
    }

    fn normalized(&self, word: &[Glob]) -> Vec<Glob> {
        let mut globs = Vec::new();
        for run in word.chunk_by(|a, b| a.plain().is_some() == b.plain().is_some()) {
            match Glob::plain_text(run) {
                Some(plain) => globs.extend(self.analyzer.normalize(&plain).chars().map(Glob::Plain)),
                None => globs.extend(run),
            }
        }
        globs
    }
}

/// Whether `action` ignores an operand that the analyzer removed. To the other actions such an operand is bottom.
pub(super) fn drops_removed(action: &Action) -> bool {
    use Action::*;
    matches!(
        action,
        Join | Any
            | Meet
            | Chain(_)
            | Disjoint
            | AtLeast(_)
            | Near(_)
            | OrderedNear(_)
            | UnorderedNear { .. }
            | Capture(_)
    )
}
