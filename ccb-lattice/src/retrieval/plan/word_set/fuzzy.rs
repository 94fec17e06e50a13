//! The words within some edits of one, as a Levenshtein automaton.

use std::sync::OnceLock;

use levenshtein_automata::{Distance, LevenshteinAutomatonBuilder, SINK_STATE};

use crate::retrieval::query::MAX_EDITS;

/// Lucene's longest word by default. Building takes memory in proportion, over 100 KiB for a character.
const MAX_CHARS: usize = 255;

/// A Levenshtein DFA with byte classes. The table of `levenshtein_automata` has 256 columns, of which few differ, and
/// this one keeps only those.
///
/// The states below the length of `prefix` count its bytes, which take no edit. The table's rows come after them.
#[derive(Debug)]
pub(crate) struct FuzzySet {
    prefix: Vec<u8>,
    column_of: [u8; 256],
    columns: usize,
    rows: Vec<u32>,
    first_row: usize,
    is_end: Vec<bool>,
}

impl FuzzySet {
    pub(super) fn new(
        word: &str,
        edits: u8,
        prefix_length: usize,
        transpositions: bool,
    ) -> Result<Self, String> {
        static BUILDERS: [[OnceLock<LevenshteinAutomatonBuilder>; 2]; MAX_EDITS as usize + 1] =
            [const { [const { OnceLock::new() }; 2] }; _];
        if word.chars().count() > MAX_CHARS {
            return Err(format!("a fuzzy word may have {MAX_CHARS} characters"));
        }
        let builders = BUILDERS.get(usize::from(edits)).ok_or("it allows too many edits")?;
        let builder = builders[usize::from(transpositions)]
            .get_or_init(|| LevenshteinAutomatonBuilder::new(edits, transpositions));
        let (prefix, rest) =
            word.split_at(word.char_indices().nth(prefix_length).map_or(word.len(), |(at, _)| at));
        let dfa = builder.build_dfa(rest);

        // Of a byte that the word lacks, only the length of the character that it would start matters.
        let class =
            |byte: u8| if rest.as_bytes().contains(&byte) { Ok(byte) } else { Err(byte.leading_ones()) };
        let mut samples: Vec<u8> = Vec::new();
        let column_of = std::array::from_fn(|byte| {
            let column = samples.iter().position(|&sample| class(sample) == class(byte as u8));
            column.unwrap_or_else(|| {
                samples.push(byte as u8);
                samples.len() - 1
            }) as u8
        });
        let (dfa, states) = (&dfa, 0..dfa.num_states() as u32);
        let row = |state| samples.iter().map(move |&byte| dfa.transition(state, byte));
        Ok(Self {
            prefix: prefix.into(),
            column_of,
            columns: samples.len(),
            rows: states.clone().flat_map(row).collect(),
            first_row: dfa.initial_state() as usize,
            is_end: states.map(|state| matches!(dfa.distance(state), Distance::Exact(_))).collect(),
        })
    }

    pub(super) fn memory_usage(&self) -> usize {
        size_of_val(self.rows.as_slice())
    }

    pub(super) fn start(&self) -> usize {
        self.after_prefix_bytes(0)
    }

    fn after_prefix_bytes(&self, read: usize) -> usize {
        if read < self.prefix.len() { read } else { read + self.first_row }
    }

    #[inline]
    pub(super) fn step(&self, state: usize, byte: u8) -> Option<usize> {
        let Some(row) = state.checked_sub(self.prefix.len()) else {
            return (self.prefix[state] == byte).then(|| self.after_prefix_bytes(state + 1));
        };
        let next = self.rows[row * self.columns + usize::from(self.column_of[usize::from(byte)])];
        (next != SINK_STATE).then_some(self.prefix.len() + next as usize)
    }

    #[inline]
    pub(super) fn is_end(&self, state: usize) -> bool {
        state.checked_sub(self.prefix.len()).is_some_and(|row| self.is_end[row])
    }

    pub(super) fn contains(&self, word: &[u8]) -> bool {
        word.iter()
            .try_fold(self.start(), |state, &byte| self.step(state, byte))
            .is_some_and(|end| self.is_end(end))
    }
}
