//! The best passages of texts that are read once and not kept.

use std::ops::Range;

use super::location::{DocumentText, LineCounter};
use super::scan::Scanner;
use super::{Document, SearchError};
use crate::retrieval::passage::{DocumentMatch, Passage, PassageSelection};
use crate::retrieval::snippet::{Quotation, Snippet, SourcePlaces};

/// Gathers the best [passages](crate::guide::passages) of documents, within a budget of words.
///
/// `D` names a document or its file, and of equal scores the lesser name is the better. Only the text of the best
/// passages so far is kept, so memory follows the budget, at some 100 bytes for a word.
///
/// ```
/// use ccb_lattice::query::Query;
/// use ccb_lattice::relevance::Ranking;
/// use ccb_lattice::text::{PassageCollector, Searcher};
///
/// let texts = [("pot", "It is late. The pot is hot! Nobody came."), ("tea", "The tea is cold.")];
/// let mut searcher = Searcher::new(&Query::plain("Hot pot?"))?;
/// for (_, text) in texts {
///     searcher.search(text)?;
/// }
/// let statistics = searcher.take_passage_statistics();
/// let mut searcher = searcher.with_ranking(Ranking::Relevance, &statistics)?;
///
/// let mut collector = PassageCollector::new(4);
/// for (name, text) in texts {
///     collector.add(&name, &mut searcher.search(text)?)?;
/// }
/// let best = &collector.finish()[0];
/// assert_eq!((best.document, best.snippet.to_html()), ("pot", "The <b>pot</b> is <b>hot</b>!".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PassageCollector<D> {
    selection: PassageSelection<D, Quotation>,
    /// It finds the sentences of the documents that may have a passage.
    sentence_scanner: Option<Box<Scanner>>,
}

/// One of the passages that a [`PassageCollector`] has gathered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextPassage<D> {
    /// The name that its document was added with.
    pub document: D,
    /// The score of its best sentence. Scores compare among the passages of one search.
    pub score: f64,
    /// Its positions, its whole text and its highlights. The line and the byte offsets are those of the input.
    pub snippet: Snippet,
}

impl<D: Ord + Clone> PassageCollector<D> {
    /// A collector whose passages will have at most `budget` words together.
    pub fn new(budget: usize) -> Self {
        Self { selection: PassageSelection::new(budget), sentence_scanner: None }
    }

    /// Offers the passages of `document`, if it matches. Takes about the time of searching it twice more.
    ///
    /// Its words are weighed by the statistics of its searcher's [ranking](super::Searcher::with_ranking), which should
    /// be [those for passages](super::Searcher::take_passage_statistics). Documents may share a `name`.
    ///
    /// # Errors
    /// If the searcher has no ranking, the text was not kept, or a limit is set and passed.
    pub fn add(&mut self, name: &D, document: &mut Document<'_>) -> Result<(), SearchError> {
        let (scorer, length) = (document.scorer()?, document.word_count());
        document.text.as_ref().ok_or(SearchError::TextNotKept)?;
        let matched = document.examine()?.map(|examiner| DocumentMatch::new(examiner, scorer));
        let (Some(matched), Some(own)) =
            (matched.filter(|matched| self.selection.may_keep(matched)), &mut document.text)
        else {
            return Ok(());
        };
        let (text, scanner) = (own.text(), &*document.scanner);
        let sentences = scanner.sentences(text, &mut self.sentence_scanner)?;
        let mut locator = scanner.locator(document.slot, text);
        let mut places =
            InputPlaces { lines: LineCounter { offset: own.origin(), line: document.line }, document: own };
        let added = self.selection.add(name, &matched, &sentences, length, &scanner.limits, |segment| {
            let words: Vec<_> =
                (segment.left()..=segment.right()).map_while(|position| locator.word(position)).collect();
            let next = locator.word(segment.right() + 1).map(|word| word.bytes.start);
            Quotation::new(text, &words, next, &mut places)
        });
        Ok(added?)
    }

    /// Adds what `other` has gathered, as on another thread. With equal budgets, the result is that of one collector
    /// for the documents of both.
    pub fn merge(&mut self, other: Self) {
        self.selection.merge(other.selection);
    }

    /// The passages, best first.
    pub fn finish(self) -> Vec<TextPassage<D>> {
        let passages =
            self.selection.finish().filter_map(|(Passage { document, score, excerpt }, quotation)| {
                Some(TextPassage { document, score, snippet: quotation.snippet(&excerpt)? })
            });
        passages.collect()
    }
}

struct InputPlaces<'a, 'd> {
    document: &'a mut DocumentText<'d>,
    lines: LineCounter,
}

impl SourcePlaces for InputPlaces<'_, '_> {
    fn bytes(&mut self, in_text: Range<usize>) -> Range<usize> {
        self.document.file_bytes(in_text)
    }

    fn line(&mut self, at: usize) -> u64 {
        self.lines.line_at(self.document.input(), self.document.input_start(at))
    }
}
