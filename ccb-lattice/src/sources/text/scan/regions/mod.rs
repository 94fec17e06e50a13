//! Lines, sentences and paragraphs, from the *signs* between words: line breaks, and what may end a sentence.

mod abbreviations;
mod sentences;

use std::ops::Range;

use self::sentences::SentenceEnd;
use super::TermLists;
use crate::algebra::interval::Interval;
use crate::retrieval::plan::{Term, TermId};
use crate::retrieval::snippet::is_break;
use crate::sources::text::Unit;
use crate::sources::text::words::{Class, chars, first_char, is_invisible, may_continue, terminal_code};

/// The names of the regions that every text has.
pub(in crate::sources::text) const TEXT_REGIONS: [&str; 3] = ["line", "paragraph", "sentence"];

/// No rule looks at more than this many bytes of the words on either side of a gap.
pub(in crate::sources::text) const CONTEXT: usize = 48;

/// The regions that a plan names.
#[derive(Clone, Debug, Default)]
pub(super) struct Regions {
    line: OpenRegion,
    paragraph: OpenRegion,
    sentence: OpenRegion,
    are_wanted: bool,
    /// Whether each line is a document.
    end_with_lines: bool,
    /// Where the line at hand starts in the part at hand, and the position of the next word there.
    line_start: Option<(usize, u32)>,
    /// Whether the sentence at hand starts in lower case.
    is_uncapitalized: bool,
    /// The word after the last gap in which a sentence did not end.
    continued_at: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct OpenRegion {
    /// `None` if the plan does not name it.
    term: Option<TermId>,
    /// The first word of the region that is open.
    start: u32,
}

impl Regions {
    pub(super) fn new(terms: &[Term]) -> Self {
        let mut regions = Self::default();
        for (index, term) in terms.iter().enumerate() {
            let Term::Region(name) = term else { continue };
            let region = match name.as_str() {
                "line" => &mut regions.line,
                "paragraph" => &mut regions.paragraph,
                "sentence" => &mut regions.sentence,
                _ => continue,
            };
            region.term = Some(TermId(index));
            regions.are_wanted = true;
        }
        regions
    }

    pub(super) fn start(&mut self, unit: Unit) {
        self.end_with_lines = unit == Unit::Line;
        (self.line.start, self.paragraph.start, self.sentence.start, self.continued_at) = (0, 0, 0, 0);
    }

    #[inline(always)]
    pub(super) fn are_wanted(&self) -> bool {
        self.are_wanted
    }

    #[inline(always)]
    pub(super) fn want_stops(&self) -> bool {
        self.sentence.term.is_some()
    }

    /// Here and below, `next` is the position of the next word.
    pub(super) fn begin_part(&mut self, text: &[u8], at: usize, next: u32) {
        self.line_start = None;
        if next == 0 && self.want_stops() {
            self.is_uncapitalized = sentences::is_uncapitalized(&text[at..]);
        }
    }

    /// Passes the last byte of a line break, or the first of a stop.
    #[inline(never)]
    pub(super) fn pass_sign(&mut self, text: &[u8], at: usize, next: u32, postings: &mut TermLists) {
        let end = if is_break(&text[at]) {
            self.line.close(next, postings);
            let line_start = self.line_start.replace((at + 1, next));
            let ends_paragraph = self.end_with_lines
                || line_start.is_some_and(|(start, first)| first == next && is_blank(&text[start..at]));
            if ends_paragraph {
                self.paragraph.close(next, postings);
            }
            ends_paragraph.then_some(SentenceEnd { at, footnote_words: 0 })
        } else {
            // The first stop of a gap decides for all of it.
            let is_first =
                self.sentence.start < next && std::mem::replace(&mut self.continued_at, next) != next;
            is_first.then(|| sentences::end(text, at, self.is_uncapitalized)).flatten()
        };
        if let Some(SentenceEnd { at, footnote_words }) = end
            && self.sentence.close(next.saturating_add(footnote_words), postings)
        {
            self.is_uncapitalized = sentences::is_uncapitalized(&text[at..]);
        }
    }

    /// Passes the signs in some text without words.
    #[inline]
    pub(super) fn pass_gap(&mut self, text: &[u8], gap: Range<usize>, next: u32, postings: &mut TermLists) {
        if !self.are_wanted {
            return;
        }
        let mut code_end = 0;
        for at in gap {
            if let Some((_, length)) = terminal_code(&text[at..]) {
                code_end = at + length;
            }
            if at < code_end {
                continue;
            }
            if ends_line(text, at)
                || (self.want_stops() && first_char(&text[at..]).is_some_and(sentences::is_stop))
            {
                self.pass_sign(text, at, next, postings);
            }
        }
    }

    /// A word that is wrapped belongs to the line on which it starts.
    #[inline]
    pub(super) fn pass_word(&mut self, word: &[u8], next: u32, postings: &mut TermLists) {
        if self.line.term.is_some() && word.iter().any(is_break) {
            self.line.close(next, postings);
        }
    }

    pub(super) fn close_all(&mut self, next: u32, postings: &mut TermLists) {
        for region in [&mut self.line, &mut self.paragraph, &mut self.sentence] {
            region.close(next, postings);
        }
    }
}

impl OpenRegion {
    /// Says whether there was a region to close.
    #[inline]
    fn close(&mut self, next: u32, postings: &mut TermLists) -> bool {
        let Some(term) = self.term.filter(|_| self.start < next) else { return false };
        postings.add_region(term, Interval::of(self.start, next - 1));
        self.start = next;
        true
    }
}

/// The last place in `range` where a text can be fed in two parts: between white space and a word. There it splits
/// no word and no gap.
pub(in crate::sources::text) fn last_cut(text: &[u8], range: Range<usize>) -> Option<usize> {
    (range.start.max(1)..range.end).rfind(|&at| {
        text[at - 1].is_ascii_whitespace()
            && Class::first(&text[at..]).is_some_and(|(class, _)| class.starts_word())
            && !may_continue(&text[..at])
    })
}

/// Whether the byte `at` is the last of a line break.
#[inline]
pub(in crate::sources::text) fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// Whether a line has nothing to see.
pub(in crate::sources::text) fn is_blank(line: &[u8]) -> bool {
    chars(line.trim_ascii_start()).all(|c| c.is_whitespace() || is_invisible(c))
}
