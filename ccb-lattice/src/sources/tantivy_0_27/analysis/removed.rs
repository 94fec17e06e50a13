//! The words that an analyzer drops. Tantivy shows one only in the position of the token after it.

use std::ops::Range;

use super::alphabet::Alphabet;
use super::reader::TokenReader;

/// How many positions `text` takes, removed words included: how far it pushes back the first token of `following` when
/// the two are analyzed together. `None` if there is no such token.
pub(super) fn positions_before(reader: &TokenReader<'_>, text: &str, following: &str) -> Option<usize> {
    let alone = reader.read(following);
    let next = alone
        .tokens
        .iter()
        .find(|token| alone.has_offsets && !following[token.bytes.clone()].trim().is_empty())?;
    let bytes = text.len() + next.bytes.start..text.len() + next.bytes.end;
    let together = reader.read(&[text, following].concat());
    let moved = together.tokens.iter().find(|token| token.bytes == bytes)?;
    moved.positions.start.checked_sub(next.positions.start)
}

/// The words in `gap`, a part of `text` that no token covers.
pub(super) fn words(
    reader: &TokenReader<'_>,
    alphabet: &Alphabet<'_>,
    text: &str,
    gap: Range<usize>,
) -> Vec<Range<usize>> {
    let is_kept = |part: &Range<usize>| reader.keeps(&text[part.clone()]);
    // If a part is kept when it stands alone, the tokenizer did not cut there, and a filter dropped the whole.
    let chunks = runs(text, gap, |c| !c.is_whitespace());
    if let [first, .., last] = &chunks[..]
        && chunks.iter().any(is_kept)
    {
        return Vec::from_iter(Some(first.start..last.end));
    }
    let is_in_word = |c: char| c.is_alphabetic() || (c.is_numeric() && alphabet.spelling(c).is_some());
    let cut = |chunk: Range<usize>| {
        let parts = runs(text, chunk.clone(), is_in_word);
        if parts.iter().any(is_kept) { vec![chunk] } else { parts }
    };
    chunks.into_iter().flat_map(cut).collect()
}

/// The longest runs of characters in a `part` of `text`.
pub(super) fn runs(text: &str, part: Range<usize>, is_in_run: impl Fn(char) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, character) in text[part.clone()].char_indices().filter(|&(_, c)| is_in_run(c)) {
        let bytes = part.start + at..part.start + at + character.len_utf8();
        match runs.last_mut() {
            Some(last) if last.end == bytes.start => last.end = bytes.end,
            _ => runs.push(bytes),
        }
    }
    runs
}
