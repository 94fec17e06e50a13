//! A field's Tantivy analyzers as the [`Analyzer`] that the planner calls.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use hashbrown::HashMap;
use tantivy::tokenizer::TextAnalyzer;

use super::alphabet::Alphabet;
use super::context::Context;
use super::reader::TokenReader;
use super::slots::{KeyTable, Slots, Sought, distinct};
use super::{Stacked, removed};
use crate::retrieval::plan::{Plan, Term};
use crate::retrieval::query::syntax::Construct;
use crate::retrieval::query::{Analyzer, Query, Slot};
use crate::sources::tantivy_0_27::{Error, IntervalField, SentenceMarker};

/// What the planner writes in place of `*` and `?`.
const STAND_IN: char = 'x';

pub(crate) struct AnalyzedQuery {
    pub(crate) plan: Plan,
    /// What the keys among the plan's words and prefixes stand for.
    pub(crate) meanings: HashMap<String, Sought>,
    /// For each term of the plan, whether it is a pattern that ignores case.
    pub(crate) ignores_case: Vec<bool>,
    /// The markers that are no words, and so match no pattern.
    pub(crate) markers: Vec<String>,
}

pub(crate) fn analyze(field: &IntervalField, query: &Query) -> Result<AnalyzedQuery, Error> {
    let markers = field.regions.values().flat_map(|region| region.markers());
    let markers: Vec<&str> = markers.chain([SentenceMarker::TERM]).collect();
    let indexing = TokenReader::new(&field.analyzer, Stacked::All, &markers);
    let querying = field
        .query_analyzer
        .as_ref()
        .map(|(analyzer, stacked)| TokenReader::new(analyzer, *stacked, &markers));
    let querying = querying.as_ref().unwrap_or(&indexing);
    let mut context = Context::new(querying);
    let query = Query(context.visit(&query.0));
    if context.has_spaced_parts && querying.joins_words() {
        return Err(Error::NoWordPositions(field.name()));
    }
    let analyzer = FieldAnalyzer {
        field,
        indexing: &indexing,
        querying,
        normalizer: field.normalizer.clone().map(RefCell::new),
        alphabet: Alphabet::new(&indexing),
        following: context.following,
        is_plain: matches!(query.0.construct(), Construct::Plain(_)),
        table: KeyTable::default(),
        error: OnceCell::new(),
    };
    let plan = Plan::with_analyzer(&query, &analyzer);
    let ignores_case = |term: &Term| match term {
        Term::Regex(pattern) | Term::Wildcard(pattern) => analyzer.folds_case(pattern),
        _ => false,
    };
    let ignores_case = plan.iter().flat_map(Plan::terms).map(ignores_case).collect();
    let markers =
        markers.iter().filter(|marker| !analyzer.is_word(marker)).map(|&marker| marker.to_owned()).collect();
    match analyzer.error.into_inner() {
        Some(error) => Err(error),
        None => {
            Ok(AnalyzedQuery { plan: plan?, meanings: analyzer.table.into_meanings(), ignores_case, markers })
        }
    }
}

struct FieldAnalyzer<'a> {
    field: &'a IntervalField,
    indexing: &'a TokenReader<'a>,
    querying: &'a TokenReader<'a>,
    normalizer: Option<RefCell<TextAnalyzer>>,
    alphabet: Alphabet<'a>,
    following: HashMap<String, String>,
    /// Whether the query is plain text, which is never refused.
    is_plain: bool,
    table: KeyTable,
    /// The first error, which the trait has no way to return.
    error: OnceCell<Error>,
}

impl FieldAnalyzer<'_> {
    fn fail(&self, error: Error) -> Vec<Slot> {
        self.error.get_or_init(|| error);
        Vec::new()
    }

    /// Whether the query's analyzer takes a whole text as one word and cuts that into n-grams.
    fn reads_flat(&self) -> bool {
        self.field.query_analyzer.is_none() && self.field.grams.is_some_and(|grams| grams.are_flat)
    }

    fn dropped_words(&self, text: &str, gap: Range<usize>) -> Vec<Range<usize>> {
        removed::words(self.querying, &self.alphabet, text, gap)
    }

    /// The positions that the words of a `gap` take, as far as the text alone tells.
    fn dropped_positions(&self, text: &str, gap: Range<usize>) -> usize {
        let words = self.dropped_words(text, gap).into_iter();
        words.filter(|word| text[word.clone()].chars().count() >= self.alphabet.shortest_word()).count()
    }

    /// The slots of `text`, with one for each removed word. `following` is what the query has next, if anything.
    fn slots(&self, text: &str, following: Option<&str>) -> Vec<Slot> {
        let reading = self.querying.read(text);
        let start = match reading.tokens.first() {
            Some(first) if reading.opens_with_marker => {
                first.positions.start.saturating_sub(self.dropped_positions(text, 0..first.bytes.start))
            }
            _ => 0,
        };
        let Some(Slots { mut slots, end }) = self.table.slots(&reading.tokens, start, self.querying.stacked)
        else {
            if self.is_plain {
                return self.table.each_token(&reading.tokens);
            }
            return self.fail(Error::TooManyReadings(text.chars().take(40).collect()));
        };
        let rest = reading.end_byte()..text.len();
        if !rest.is_empty() && !self.reads_flat() {
            let removed =
                match following.and_then(|next| removed::positions_before(self.querying, text, next)) {
                    Some(positions) => positions.saturating_sub(end - start),
                    None => self.dropped_positions(text, rest.clone()),
                };
            slots.extend((0..removed).map(|_| Slot::Removed));
            if slots.is_empty() && !self.dropped_words(text, rest).is_empty() {
                // The tokenizer skips this word, so it drops out like a stop word but takes no position.
                slots.push(Slot::Alternatives(vec![Vec::new()]));
            }
        }
        slots
    }

    /// The terms that start as `word` does, and the word itself as it is indexed: stemmed, or in parts.
    fn prefix(&self, word: &str) -> Result<Slot, Error> {
        let start = self.normalize(word);
        let mut tokens = self.indexing.read(word).tokens;
        if let Some(grams) = self.field.grams {
            let is_too_short = tokens.is_empty();
            tokens.retain(|token| token.text == start || (grams.are_flat && token.bytes == (0..word.len())));
            if !grams.are_prefixes || (tokens.is_empty() && !is_too_short) {
                return Err(Error::PatternOnGrams(self.field.name()));
            }
        }
        let is_one_word = tokens.iter().all(|token| token.positions.start == tokens[0].positions.start);
        let mut whole = distinct(&tokens);
        // A stemmer may cut the word to less than the prefix, which would then miss the word itself. So the indexed
        // form is sought too, unless the prefix finds it already.
        if !is_one_word || whole.iter().any(|term| term.starts_with(&start)) {
            whole.clear();
        }
        Ok(if whole.len() > 1 {
            let prefix = self.table.key(Sought::Prefix { start, stem: None });
            Slot::AnyOf(vec![prefix, self.table.key(Sought::Terms(whole))])
        } else {
            Slot::Word(self.table.key(Sought::Prefix { start, stem: whole.pop() }))
        })
    }

    /// Whether the two cases of a letter are spelled alike, for the first letter of `pattern` that tells.
    fn folds_case(&self, pattern: &str) -> bool {
        let spelling = |c: char| match self.normalizer {
            Some(_) => Some(self.normalize(c.encode_utf8(&mut [0; 4]))),
            None => self.alphabet.spelling(c),
        };
        let folds = |c: char| {
            let (upper, lower) = (c.to_uppercase().next()?, c.to_lowercase().next()?);
            let is_pair = upper != lower && upper.to_lowercase().eq([lower]);
            is_pair.then(|| Some(spelling(upper)? == spelling(lower)?))?
        };
        pattern.chars().chain(['a']).find_map(folds).unwrap_or(false)
    }

    /// Whether a query could have `term` as a word, like `stop` or `.`, and unlike `</s>`.
    fn is_word(&self, term: &str) -> bool {
        let is_mixed = term.contains(char::is_alphanumeric) && !term.chars().all(char::is_alphanumeric);
        !is_mixed && self.indexing.read(term).tokens.iter().any(|token| token.text == term)
    }

    /// The byte ranges of the words of `text`, those that a filter removes included. Tokens that overlap count as one
    /// word.
    fn words(&self, text: &str) -> Vec<Range<usize>> {
        if self.reads_flat() {
            return Vec::from_iter((!text.is_empty()).then_some(0..text.len()));
        }
        let reading = self.querying.read(text);
        if !reading.has_offsets {
            return removed::runs(text, 0..text.len(), |c| !c.is_whitespace());
        }
        let mut kept: Vec<Range<usize>> = reading.tokens.into_iter().map(|token| token.bytes).collect();
        kept.sort_by_key(|bytes| bytes.start);
        let (mut words, mut end): (Vec<Range<usize>>, _) = (Vec::new(), 0);
        for bytes in kept {
            match words.last_mut() {
                Some(last) if bytes.start < end => last.end = end.max(bytes.end),
                _ => words
                    .extend(self.dropped_words(text, end..bytes.start).into_iter().chain([bytes.clone()])),
            }
            end = end.max(bytes.end);
        }
        words.extend(self.dropped_words(text, end..text.len()));
        words
    }
}

impl Analyzer for FieldAnalyzer<'_> {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        self.slots(text, self.following.get(text).map(String::as_str))
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        let Some(last) = self.words(text).pop() else { return Vec::new() };
        let (before, word) = (&text[..last.start], &text[last]);
        let mut slots = if before.is_empty() { Vec::new() } else { self.slots(before, Some(word)) };
        match self.prefix(word) {
            Ok(prefix) => slots.push(prefix),
            Err(error) => return self.fail(error),
        }
        slots
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        let is_letter = |c: &char| self.alphabet.spelling(*c).is_some();
        let letter = (text.contains(STAND_IN) && !is_letter(&STAND_IN)).then(|| text.chars().find(is_letter));
        let Some(letter) = letter.flatten() else { return self.words(text) };
        // The tokenizer would cut at the stand-in, so one of the pattern's own letters takes its place.
        let other = text.replace(STAND_IN, letter.encode_utf8(&mut [0; 4]));
        let starts = |text: &str| -> Vec<usize> {
            text.char_indices().map(|(at, _)| at).chain([text.len()]).collect()
        };
        let (ours, others) = (starts(text), starts(&other));
        let back = |at: usize| ours[others.partition_point(|&start| start < at)];
        self.words(&other).into_iter().map(|word| back(word.start)..back(word.end)).collect()
    }

    fn normalize(&self, text: &str) -> String {
        let Some(normalizer) = &self.normalizer else {
            return text
                .chars()
                .map(|c| self.alphabet.spelling(c).unwrap_or_else(|| c.to_string()))
                .collect();
        };
        let mut tokens = Vec::new();
        normalizer.borrow_mut().token_stream(text).process(&mut |token| tokens.push(token.text.clone()));
        if tokens.len() != 1 && !text.is_empty() {
            self.fail(Error::InvalidNormalizer(text.to_owned()));
        }
        tokens.concat()
    }
}
