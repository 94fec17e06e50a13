//! The words of a plain query.

use std::ops::Range;

use hashbrown::HashSet;

use crate::retrieval::query::{Analyzer, Slot};

/// The most text that an analyzer is given at once, so that it need not cope with text of any length.
const PIECE_BYTES: usize = 1 << 16;

/// The distinct slots of `text` that can match, without its function words unless it has no others.
pub(super) fn slots(text: &str, analyzer: &dyn Analyzer) -> Vec<Slot> {
    let content = slots_of_words(text, analyzer, |word| !analyzer.is_function_word(word));
    if content.is_empty() { slots_of_words(text, analyzer, |_| true) } else { content }
}

fn slots_of_words(mut text: &str, analyzer: &dyn Analyzer, is_kept: impl Fn(&str) -> bool) -> Vec<Slot> {
    let (mut slots, mut seen) = (Vec::new(), HashSet::new());
    while !text.is_empty() {
        let piece = take_piece(&mut text);
        let analyzed = kept_runs(piece, analyzer, &is_kept).into_iter().flat_map(|it| analyzer.analyze(it));
        slots.extend(analyzed.filter(|slot| *slot != Slot::Removed && seen.insert(slot.clone())));
    }
    slots
}

/// Takes the start of `text`, and ends it before a space if it must be cut and has one.
fn take_piece<'a>(text: &mut &'a str) -> &'a str {
    let most = text.floor_char_boundary(PIECE_BYTES);
    let last = |ends_word: fn(char) -> bool| text[..most].rfind(ends_word).filter(|&at| at > 0);
    let cut =
        (most < text.len()).then(|| last(char::is_whitespace).or_else(|| last(|c| !c.is_alphanumeric())));
    let (piece, rest) = text.split_at(cut.flatten().unwrap_or(most));
    *text = rest;
    piece
}

/// The runs of words that are kept. A run is analyzed as a whole, so that a synonym of several words is seen.
///
/// Words that touch, as ideographs do, are in different runs, since an analyzer may tie each to the one before it.
fn kept_runs<'a>(text: &'a str, analyzer: &dyn Analyzer, is_kept: impl Fn(&str) -> bool) -> Vec<&'a str> {
    let (mut runs, mut is_open): (Vec<Range<usize>>, _) = (Vec::new(), false);
    for word in analyzer.split(text) {
        let keeps = text.get(word.clone()).is_some_and(|word| !word.trim().is_empty() && is_kept(word));
        match runs.last_mut() {
            _ if !keeps => {}
            Some(run) if is_open && run.end < word.start => run.end = word.end,
            _ => runs.push(word),
        }
        is_open = keeps;
    }
    runs.into_iter().map(|run| &text[run]).collect()
}
