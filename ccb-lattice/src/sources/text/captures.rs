//! What the captures of a query took in a document, as text.

use std::ops::Range;
use std::sync::Arc;

use super::{Document, SearchError};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Capture;

/// A [`Capture`] with its place and its text, from [`Document::captures`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CapturedText {
    /// The name in the query.
    pub name: Arc<str>,
    /// The positions of its words.
    pub interval: Interval<u32>,
    /// Where it lies in the input, from its first word to its last. The offsets count the input's own encoding.
    pub bytes: Range<usize>,
    /// Its text. That of markup has no tags.
    pub text: String,
}

impl<'a> Document<'a> {
    /// For each witness from left to right, what the query's `capture`s took in it, by name and then by position.
    ///
    /// This runs the query once more. It holds the captures of one witness at a time.
    ///
    /// ```
    /// let mut searcher = ccb_lattice::text::Searcher::new(&"block(porridge, capture(how, _))".parse()?)?;
    /// let mut document = searcher.search("Pease porridge hot! Pease porridge cold!")?;
    /// let words: Vec<_> = document.captures()?.flatten().map(|how| (how.text, how.bytes)).collect();
    /// assert_eq!(words, [("hot".into(), 15..18), ("cold".into(), 35..39)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text was not kept, or a memory limit is set and passed.
    pub fn captures(&mut self) -> Result<impl Iterator<Item = Vec<CapturedText>> + use<'_, 'a>, SearchError> {
        let words = self.word_count();
        let own = self.text.as_mut().ok_or(SearchError::TextNotKept)?;
        self.scanner.select(self.slot);
        let (postings, text) = (self.scanner.selected(), own.text());
        self.witnesses.intervals().try_for_each(|witness| postings.check_traceable(witness))?;
        let trace = self.tracer.trace_nested(self.plan, words, |term| postings.layers(term))?;
        let mut locator = self.scanner.locator(self.slot, text);
        let of_empty_witness = self.witnesses.is_top().then(Vec::new);
        Ok(of_empty_witness.into_iter().chain(self.witnesses.intervals().map(move |witness| {
            let captures = trace.captures(witness);
            // Words are found fastest from left to right.
            let mut ends: Vec<u32> =
                captures.iter().flat_map(|it| [it.interval.left(), it.interval.right()]).collect();
            ends.sort_unstable();
            ends.dedup();
            let found: Vec<_> = ends.iter().map(|&position| locator.word(position)).collect();
            let word = |position: u32| found[ends.partition_point(|&end| end < position)].as_ref();
            let place = |Capture { name, interval }| {
                let bytes = word(interval.left())?.bytes.start..word(interval.right())?.bytes.end;
                let text = String::from_utf8_lossy(&text[bytes.clone()]).into_owned();
                Some(CapturedText { name, interval, bytes: own.file_bytes(bytes), text })
            };
            captures.into_iter().filter_map(place).collect()
        })))
    }
}
