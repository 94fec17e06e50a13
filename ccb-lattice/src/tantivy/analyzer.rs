//! A query's text through a field's analyzer.
//!
//! Tantivy's phrase query asks for all the tokens that share a position, and a prefix comes with its stem. A slot
//! can say neither, so the plan is given numbers in place of words, and they name entries of a table kept here.

use std::cell::RefCell;

use hashbrown::HashMap;
use tantivy::tokenizer::{TextAnalyzer, Token};

use crate::query::{Analyzer, MAX_BYTES, Slot};

/// A word to put after some text. Its position tells how many stop words the text ended with.
const FOLLOWER: &str = " zq";

/// An ending that no stemmer takes off and no stop list holds.
const SHIELD: char = '0';

/// What must stand at one position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sought {
    /// Each of these terms. There is one, unless the analyzer makes synonyms, n-grams or parts of compounds.
    Terms(Vec<String>),
    /// Any term that starts so, or the stem of the whole prefix.
    Prefix { start: String, stem: Option<String> },
}

pub(super) struct FieldAnalyzer {
    analyzer: RefCell<TextAnalyzer>,
    numbers: RefCell<HashMap<Sought, String>>,
}

impl FieldAnalyzer {
    pub(super) fn new(analyzer: TextAnalyzer) -> Self {
        Self { analyzer: RefCell::new(analyzer), numbers: RefCell::default() }
    }

    /// What each word that was given to the plan stands for.
    pub(super) fn into_table(self) -> HashMap<String, Sought> {
        self.numbers.into_inner().into_iter().map(|(sought, number)| (number, sought)).collect()
    }

    /// Whether case makes no difference to a word.
    pub(super) fn folds_case(&self) -> bool {
        self.stacks(&FOLLOWER.to_uppercase()) == self.stacks(FOLLOWER)
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.analyzer.borrow_mut().token_stream(text).process(&mut |token| tokens.push(token.clone()));
        tokens
    }

    /// The terms at each position of `text`: none where a word was removed.
    fn stacks(&self, text: &str) -> Vec<Vec<String>> {
        let followed = self.tokens(&format!("{text}{FOLLOWER}"));
        let follower = followed.iter().find(|token| token.offset_from > text.len());
        // A tokenizer that sets no positions leaves them at `usize::MAX`.
        let mut stacks = vec![Vec::new(); follower.map_or(0, |token| token.position.min(MAX_BYTES))];
        for token in self.tokens(text) {
            let position = token.position.min(MAX_BYTES);
            stacks.resize(stacks.len().max(position + 1), Vec::new());
            stacks[position].push(token.text);
        }
        stacks
    }

    /// The last word of `text`, normalized but neither stemmed nor removed.
    fn unstemmed(&self, text: &str) -> Option<String> {
        let token = self.tokens(&format!("{text}{SHIELD}")).pop()?;
        token.text.strip_suffix(SHIELD).filter(|start| !start.is_empty()).map(str::to_owned)
    }

    fn slot(&self, sought: Sought) -> Slot {
        let mut numbers = self.numbers.borrow_mut();
        let next = numbers.len();
        Slot::Word(numbers.entry(sought).or_insert_with(|| next.to_string()).clone())
    }

    fn terms_slot(&self, mut terms: Vec<String>) -> Slot {
        terms.sort_unstable();
        terms.dedup();
        if terms.is_empty() { Slot::Removed } else { self.slot(Sought::Terms(terms)) }
    }
}

impl Analyzer for FieldAnalyzer {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        self.stacks(text).into_iter().map(|terms| self.terms_slot(terms)).collect()
    }

    fn analyze_prefix(&self, text: &str) -> Vec<Slot> {
        let mut stacks = self.stacks(text);
        let Some(mut last) = stacks.pop() else { return Vec::new() };
        let mut slots: Vec<Slot> = stacks.into_iter().map(|terms| self.terms_slot(terms)).collect();
        slots.push(if last.len() > 1 {
            self.terms_slot(last)
        } else {
            let stem = last.pop();
            // A prefix that is too long to be indexed starts no term, and must not drop out like a stop word.
            let start = self.unstemmed(text).or_else(|| stem.clone()).unwrap_or_else(|| text.to_owned());
            self.slot(Sought::Prefix { stem: stem.filter(|stem| !stem.starts_with(&start)), start })
        });
        slots
    }
}
