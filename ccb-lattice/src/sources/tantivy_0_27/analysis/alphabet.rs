//! How an analyzer spells each character, for the parts of words that it must neither stem nor remove.
//!
//! A `TextAnalyzer` cannot be taken apart. But the filters that normalize work on one character at a time, while
//! those that stem, split or remove work on whole words. So a character is spelled as what it adds to a run of
//! itself: if `ÉÉ` gives `ee` and `ÉÉÉ` gives `eee`, then `É` is `e`.

use std::cell::{OnceCell, RefCell};

use hashbrown::HashMap;

use super::reader::TokenReader;

/// The longest run that is tried, for tokenizers that skip short words.
const LONGEST_RUN: usize = 8;

pub(super) struct Alphabet<'a> {
    reader: &'a TokenReader<'a>,
    spellings: RefCell<HashMap<char, Option<String>>>,
    shortest_word: OnceCell<usize>,
}

impl<'a> Alphabet<'a> {
    pub(super) fn new(reader: &'a TokenReader<'a>) -> Self {
        Self { reader, spellings: RefCell::default(), shortest_word: OnceCell::new() }
    }

    /// `None` if no word is made of `character`.
    pub(super) fn spelling(&self, character: char) -> Option<String> {
        self.spellings.borrow_mut().entry(character).or_insert_with(|| self.find(character)).clone()
    }

    /// The characters of the shortest word that the tokenizer takes.
    pub(super) fn shortest_word(&self) -> usize {
        let is_taken = |&length: &usize| ('a'..='z').any(|letter| self.run(letter, length).is_some());
        *self.shortest_word.get_or_init(|| (1..=LONGEST_RUN).find(is_taken).unwrap_or(1))
    }

    fn find(&self, character: char) -> Option<String> {
        let (mut shorter, mut first): (Option<String>, _) = (None, None);
        for length in 1..=LONGEST_RUN {
            let run = self.run(character, length);
            if let Some(run) = &run {
                // Whatever a stemmer does to the end of a word, it does to both runs.
                let added = shorter.and_then(|shorter| run.strip_suffix(&shorter));
                if let Some(added) = added.filter(|added| !added.is_empty()) {
                    return Some(added.to_owned());
                }
                first.get_or_insert_with(|| run.chars().take(run.chars().count() / length).collect());
            }
            shorter = run;
        }
        // The tokenizer takes words of one length only, such as single ideographs.
        first
    }

    /// The token that a whole run becomes.
    fn run(&self, character: char, length: usize) -> Option<String> {
        let run = character.to_string().repeat(length);
        let mut tokens = self.reader.read(&run).tokens.into_iter();
        tokens.find(|token| token.bytes == (0..run.len()) && !token.text.is_empty()).map(|token| token.text)
    }
}
