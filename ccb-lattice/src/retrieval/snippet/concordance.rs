//! Every witness between its own left and right context.

use std::ops::Range;

use super::lines::line_breaks;
use super::{InvalidWord, SnippetOptions, Word};
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;

/// A stretch of words loses its middle past this many bytes for each, so that a line is short whatever the text.
const MAX_BYTES_PER_WORD: usize = 240;

const ELLIPSIS: &str = " … ";

/// A line of a concordance, or "keyword in context": one witness, and the words on each side of it.
///
/// Snippets choose a few witnesses that do not overlap, and stop their context at the next one or at a line break. A
/// concordance has every witness, and each has its whole context.
///
/// ```
/// use ccb_lattice::DenseRef;
/// use ccb_lattice::relevance::{ConcordanceLine, SnippetOptions, Word};
///
/// let text = "Hot, hot,\nhot tea";
/// let words = [(0, 0..3), (1, 5..8), (2, 10..13), (3, 14..17)].map(|(position, bytes)| Word { position, bytes });
/// let pairs = DenseRef::from_ends(&[0, 1], &[1, 2])?;
/// let lines = ConcordanceLine::all(text, &words, pairs, SnippetOptions::default().with_context(1))?;
/// let parts: Vec<_> = lines.iter().map(|line| [line.left(), line.text(), line.right()]).collect();
/// assert_eq!(parts, [["", "Hot, hot", ",\nhot"], ["Hot, ", "hot,\nhot", " tea"]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ConcordanceLine {
    interval: Interval<u32>,
    pub(crate) bytes: Range<usize>,
    pub(crate) line: u64,
    left: String,
    text: String,
    right: String,
}

impl ConcordanceLine {
    /// A line for each of the `witnesses`, from left to right, with [`context`](SnippetOptions::context) positions
    /// on each side. A witness of more than [`max_words`](SnippetOptions::max_words) loses its middle.
    ///
    /// `words` are those of `text`, as for [`Snippet::new`](super::Snippet::new). A witness without a word, such as
    /// the empty one, has no line. Takes time linear in the text, the words and the lines.
    ///
    /// # Errors
    /// If a word is not a range of whole characters of `text`.
    pub fn all(
        text: &str,
        words: &[Word],
        witnesses: DenseRef<'_, u32>,
        options: SnippetOptions,
    ) -> Result<Vec<Self>, InvalidWord> {
        if let Some(word) = words.iter().find(|word| text.get(word.bytes.clone()).is_none()) {
            return Err(InvalidWord::NotInText { position: word.position });
        }
        let mut words: Vec<&Word> = words.iter().collect();
        words.sort_by_key(|word| (word.position, word.bytes.end));
        let bytes_of = |positions: Interval<u32>| {
            let rest = &words[words.partition_point(|word| word.position < positions.left())..];
            let inside = &rest[..rest.partition_point(|word| word.position <= positions.right())];
            Some(inside.first()?.bytes.start..inside.last()?.bytes.end)
        };
        let (text, mut line, mut counted) = (text.as_bytes(), 1, 0);
        let lines = witnesses.intervals().filter_map(|witness| Self::new(text, witness, options, bytes_of));
        let numbered = lines.map(|next| {
            // Bytes need not increase with positions.
            if next.bytes.start < counted {
                (line, counted) = (1, 0);
            }
            line += line_breaks(&text[std::mem::replace(&mut counted, next.bytes.start)..next.bytes.start]);
            Self { line, ..next }
        });
        Ok(numbered.collect())
    }

    /// The line for `witness`, as if on line 1. `bytes_of` tells where the words at some positions lie in `text`.
    pub(crate) fn new(
        text: &[u8],
        witness: Interval<u32>,
        options: SnippetOptions,
        mut bytes_of: impl FnMut(Interval<u32>) -> Option<Range<usize>>,
    ) -> Option<Self> {
        let (left, right, context) = (witness.left(), witness.right(), options.context);
        let bytes = bytes_of(witness)?;
        let all = bytes_of(Interval::of(left.saturating_sub(context), right.saturating_add(context)))?;
        let kept = options.max_words.max(2);
        let shown = if witness.width() <= kept.into() {
            shortened(text, bytes.clone(), witness.width())
        } else {
            let reach = kept / 2 - 1;
            let ends = [Interval::of(left, left + reach), Interval::of(right - reach, right)];
            ends.map(|end| shortened(text, bytes_of(end).unwrap_or_default(), end.width())).join(ELLIPSIS)
        };
        Some(Self {
            interval: witness,
            line: 1,
            left: shortened(text, all.start..bytes.start, context.into()),
            text: shown,
            right: shortened(text, bytes.end..all.end, context.into()),
            bytes,
        })
    }

    /// The witness.
    pub fn interval(&self) -> Interval<u32> {
        self.interval
    }

    /// Where the witness lies in the source, from its first word to its last.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The line of the source on which the witness starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The text before the witness. Like the other two parts, it keeps line breaks and control characters.
    pub fn left(&self) -> &str {
        &self.left
    }

    /// The text of the witness.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text after the witness.
    pub fn right(&self) -> &str {
        &self.right
    }
}

/// These `bytes` of `text`, which hold up to so many `words`.
fn shortened(text: &[u8], bytes: Range<usize>, words: u128) -> String {
    let text = text.get(bytes).unwrap_or_default();
    let half = (MAX_BYTES_PER_WORD / 2).saturating_mul(usize::try_from(words).unwrap_or(usize::MAX));
    if text.len() / 2 <= half {
        return String::from_utf8_lossy(text).into_owned();
    }
    let ends = [&text[..half], &text[text.len() - half..]].map(String::from_utf8_lossy);
    ends.each_ref().map(|end| end.trim_matches(char::REPLACEMENT_CHARACTER)).join(ELLIPSIS)
}
