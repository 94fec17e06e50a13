//! Fields whose terms are pieces of words, and what cannot be asked of them.

use tantivy::tokenizer::TextAnalyzer;

use super::Stacked;
use super::reader::{Token, TokenReader};
use crate::algebra::operator::Operator;
use crate::retrieval::plan::Operand;
use crate::retrieval::query::Action;

/// Two words that no filter splits unless it splits every word. No letter occurs twice, so each n-gram tells where it
/// came from.
const SAMPLE: &str = "abcdefghijklm nopqrstuvwxyz";

/// How a field's analyzer cuts words into n-grams. An analyzer cannot be inspected, so this is found by running it on a
/// sample.
#[derive(Clone, Copy)]
pub(crate) struct Grams {
    /// Whether all the pieces start where their word does.
    pub(super) are_prefixes: bool,
    /// Whether a value is one word, at one position, as for Tantivy's `NgramTokenizer`.
    pub(crate) are_flat: bool,
}

impl Grams {
    /// `None` if `analyzer` keeps words whole.
    pub(crate) fn of(analyzer: &TextAnalyzer) -> Option<Self> {
        let reading = TokenReader::new(analyzer, Stacked::All, &[]).read(SAMPLE);
        let is_piece = |token: &&Token| {
            let text = &*token.text;
            !text.trim().is_empty()
                && text != SAMPLE
                && SAMPLE.contains(text)
                && !SAMPLE.split(' ').any(|word| word == text)
        };
        let first = reading.tokens.first()?.positions.start;
        let stack = &reading.tokens[..reading.tokens.partition_point(|token| token.positions.start == first)];
        let pieces: Vec<&Token> = stack.iter().filter(is_piece).collect();
        let are_flat = stack.len() == reading.tokens.len();
        let is_cut_short = are_flat && !pieces.is_empty() && reading.end_byte() < SAMPLE.len();
        let are_prefixes = pieces.iter().all(|piece| SAMPLE.starts_with(&piece.text));
        (pieces.len() > 1 || is_cut_short).then_some(Self { are_prefixes, are_flat })
    }

    /// Whether `operand` asks for an order or a distance that the index does not have.
    pub(crate) fn lack_positions_for(self, operand: &Operand) -> bool {
        use Operator::*;
        let Operand::Step { step, .. } = operand else { return false };
        let needs_positions = matches!(
            step.action,
            Action::Chain(_)
                | Action::Disjoint
                | Action::Near(_)
                | Action::OrderedNear(_)
                | Action::UnorderedNear { .. }
                | Action::Repeat(_)
                | Action::MaxWidth(_)
                | Action::Binary(Ordered | Block | Near(_) | CloseTo(_) | NotCloseTo(_) | Before | After)
        );
        self.are_flat
            && (needs_positions || step.operands.iter().any(|operand| self.lack_positions_for(operand)))
    }
}
