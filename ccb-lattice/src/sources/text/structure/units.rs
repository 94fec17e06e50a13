//! The lines, paragraphs and sentences of a text, as ranges of bytes.

use std::ops::Range;

use crate::retrieval::eval::Limits;
use crate::retrieval::plan::TermId;
use crate::sources::text::scan::{Scanner, ends_line, is_blank};
use crate::sources::text::{SearchError, Unit};

/// Each line with its break.
pub(in crate::sources::text) fn line_ranges(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| ends_line(text, at)).map(|at| at + 1);
    let mut start = 0;
    ends.chain([text.len()])
        .map(move |end| std::mem::replace(&mut start, end)..end)
        .filter(|line| !line.is_empty())
}

/// Each run of lines that are not blank.
pub(in crate::sources::text) fn paragraphs(text: &[u8]) -> Vec<Range<usize>> {
    let mut paragraphs: Vec<Range<usize>> = Vec::new();
    for line in line_ranges(text).filter(|line| !is_blank(&text[line.clone()])) {
        match paragraphs.last_mut() {
            Some(last) if last.end == line.start => last.end = line.end,
            _ => paragraphs.push(line),
        }
    }
    paragraphs
}

/// Each sentence, with the punctuation that touches it and the white space after it.
pub(in crate::sources::text) fn sentences(
    text: &[u8],
    limits: &Limits,
) -> Result<Vec<Range<usize>>, SearchError> {
    let mut scanner = Scanner::of_sentences();
    scanner.set_limits(limits.clone());
    scanner.start(Unit::File);
    scanner.feed(text, 0..text.len())?;
    scanner.finish(text)?;
    let (mut locator, mut sentences) = (scanner.locator(0, text), Vec::<Range<usize>>::new());
    for first in scanner.layers(TermId(0)).flatten().map(|sentence| sentence.left()) {
        limits.check_at_step(sentences.len())?;
        let gap_start =
            first.checked_sub(1).and_then(|last| locator.word(last)).map_or(0, |word| word.bytes.end);
        let Some(word) = locator.word(first) else { break };
        let space = text[gap_start..word.bytes.start].iter().rposition(u8::is_ascii_whitespace);
        let start = space.map_or(if first == 0 { 0 } else { word.bytes.start }, |at| gap_start + at + 1);
        if let Some(previous) = sentences.last_mut() {
            previous.end = start;
        }
        sentences.push(start..text.len());
    }
    Ok(sentences)
}
