//! The scores of a search box's query in one segment, and the search for the best of them.

use std::cell::Cell;
use std::sync::Arc;

use tantivy::query::{Explanation, Query, Weight};
use tantivy::{DocId, DocSet, Score, SeekDangerResult, SegmentReader, TERMINATED, TantivyError};

use super::clause::{Candidates, Clause};
use crate::retrieval::eval::Limits;
use crate::retrieval::score::Scorer;
use crate::retrieval::search::matching::Detail;
use crate::retrieval::search::ranking::{Collector, Ranker};
use crate::sources::tantivy_0_27::program::Program;
use crate::sources::tantivy_0_27::scorer::Scores;
use crate::sources::tantivy_0_27::segment::{Needs, SegmentSearch};
use crate::sources::tantivy_0_27::weight::Pruning;
use crate::sources::tantivy_0_27::{Error, explanation};

/// A filter that keeps less than one in so many of the words' documents is faster to follow than the words are.
const NARROW_FILTER: u32 = 32;

/// What all segments need to score a match.
pub(super) struct Scoring {
    pub(super) texts: Vec<TextScoring>,
    pub(super) constants: Vec<Constant>,
    /// What finds the documents of each operand.
    pub(super) operands: Vec<Box<dyn Weight>>,
    pub(super) candidates: Candidates,
    pub(super) limits: Limits,
}

pub(super) struct TextScoring {
    pub(super) program: Arc<Program>,
    pub(super) scorer: Arc<Scorer>,
    pub(super) boost: Score,
}

/// An operand that adds the same to each of its documents.
pub(super) struct Constant {
    pub(super) operand: usize,
    pub(super) query: Arc<dyn Query>,
    pub(super) score: Score,
}

/// Tells of single documents, in increasing order, whether they match an operand.
struct Probes {
    scoring: Arc<Scoring>,
    segment: SegmentReader,
    /// Each is opened when it is first asked.
    opened: Vec<Option<Probe>>,
}

struct Probe {
    documents: Box<dyn tantivy::query::Scorer>,
    /// No document from the last one asked for up to this one matches.
    next: DocId,
    /// Whether `next` is known to match.
    is_found: bool,
}

impl Probe {
    fn note(&mut self, document: DocId, outcome: SeekDangerResult) {
        (self.next, self.is_found) = match outcome {
            SeekDangerResult::Found => (document, true),
            SeekDangerResult::SeekLowerBound(next) => (next, false),
        };
    }
}

impl Probes {
    fn open(&mut self, operand: usize, document: DocId) -> tantivy::Result<&mut Probe> {
        Ok(match &mut self.opened[operand] {
            Some(probe) => probe,
            closed => {
                let weight = &self.scoring.operands[operand];
                let (outcome, documents) = weight.scorer_danger(&self.segment, document, 1.0)?;
                let probe = closed.insert(Probe { documents, next: 0, is_found: false });
                probe.note(document, outcome);
                probe
            }
        })
    }

    fn has(&mut self, operand: usize, document: DocId) -> tantivy::Result<bool> {
        let probe = self.open(operand, document)?;
        if probe.next < document || (probe.next == document && !probe.is_found) {
            let outcome = probe.documents.seek_danger(document);
            probe.note(document, outcome);
        }
        Ok(probe.next == document && probe.is_found)
    }

    fn holds(&mut self, clause: &Clause, document: DocId) -> tantivy::Result<bool> {
        let (mut needed, parts) = match clause {
            Clause::Operand(operand) => return self.has(*operand, document),
            Clause::Not(excluded) => return Ok(!self.holds(excluded, document)?),
            Clause::All(parts) => (parts.len(), parts),
            Clause::AtLeast(needed, parts) => (*needed, parts),
        };
        let mut parts = parts.iter();
        // Stop once enough parts hold, or too few are left.
        while (1..=parts.len()).contains(&needed)
            && let Some(part) = parts.next()
        {
            needed -= usize::from(self.holds(part, document)?);
        }
        Ok(needed == 0)
    }

    /// About the most documents that `clause` holds in.
    fn size_hint(&mut self, clause: &Clause) -> tantivy::Result<u32> {
        Ok(match clause {
            Clause::Operand(operand) => self.open(*operand, 0)?.documents.size_hint(),
            Clause::Not(_) => u32::MAX,
            Clause::All(parts) => {
                parts.iter().try_fold(u32::MAX, |least, part| self.size_hint(part).map(|n| n.min(least)))?
            }
            Clause::AtLeast(_, parts) => {
                parts.iter().try_fold(0, |sum, part| self.size_hint(part).map(|n| n.saturating_add(sum)))?
            }
        })
    }

    /// What the constants add to the score of `document`.
    fn constant_score(&mut self, document: DocId) -> tantivy::Result<f64> {
        let mut sum = 0.0;
        for index in 0..self.scoring.constants.len() {
            let Constant { operand, score, .. } = self.scoring.constants[index];
            sum += if self.has(operand, document)? { f64::from(score) } else { 0.0 };
        }
        Ok(sum)
    }
}

pub(super) struct SegmentScores {
    /// One for each of the texts that score.
    searches: Vec<SegmentSearch>,
    probes: Probes,
}

impl SegmentScores {
    pub(super) fn open(scoring: &Arc<Scoring>, segment: &SegmentReader) -> Result<Self, Error> {
        let searches = scoring.texts.iter().map(|text| {
            let needs = Needs { norms: true, only_words: None };
            SegmentSearch::open(&text.program, segment, &scoring.limits, Detail::Presence, needs)
        });
        let opened = scoring.operands.iter().map(|_| None).collect();
        let probes = Probes { scoring: Arc::clone(scoring), segment: segment.clone(), opened };
        Ok(Self { searches: searches.collect::<Result<_, _>>()?, probes })
    }

    /// The score of a match. The documents must not decrease.
    pub(super) fn score(&mut self, document: DocId) -> Result<Score, Error> {
        let mut sum = 0.0;
        for (search, text) in self.searches.iter_mut().zip(&self.probes.scoring.texts) {
            sum += search.ranker(&text.scorer, text.boost).plan.score(document)?.unwrap_or(0.0);
        }
        Ok((sum + self.probes.constant_score(document)?) as Score)
    }

    pub(super) fn explain(&mut self, document: DocId) -> Result<Explanation, Error> {
        let (mut whole, scoring) = (
            Explanation::new("SearchBoxQuery, sum of", self.score(document)?),
            Arc::clone(&self.probes.scoring),
        );
        for (search, text) in self.searches.iter_mut().zip(&scoring.texts) {
            let scores = Scores::Relevance(Arc::clone(&text.scorer));
            if let Some(part) = explanation::explain(&text.program, search, &scores, document)? {
                let description = format!("{}, boosted by {}", text.program.field.name(), text.boost);
                let mut boosted = Explanation::new_with_string(description, text.boost * part.value());
                boosted.add_detail(part);
                whole.add_detail(boosted);
            }
        }
        for constant in &scoring.constants {
            if self.probes.has(constant.operand, document)? {
                whole.add_detail(Explanation::new_with_string(
                    format!("{:?}", constant.query),
                    constant.score,
                ));
            }
        }
        Ok(whole)
    }

    /// Gives `best` the matches that pass its threshold.
    ///
    /// Where the words propose the candidates, a match without any of them would be missed. So the matches propose
    /// them at first, until the threshold is so high that the constants alone cannot pass it.
    pub(super) fn rank(mut self, matching: &dyn Weight, best: Pruning<'_>) -> Result<(), Error> {
        let scoring = Arc::clone(&self.probes.scoring);
        let with_words = self.searches.iter().map(SegmentSearch::size_hint).max().unwrap_or(0);
        let (remainder, starts_with_matches) = match &scoring.candidates {
            Candidates::Words { remainder, are_required }
                if self.probes.size_hint(remainder)? >= with_words / NARROW_FILTER =>
            {
                (Some(remainder), !are_required)
            }
            _ => (None, true),
        };
        let (mut plans, mut buffers) = (Vec::new(), None);
        for (search, text) in self.searches.iter_mut().zip(&scoring.texts) {
            let Ranker { plan, max_score, .. } = search.ranker(&text.scorer, text.boost);
            plans.push(plan);
            buffers.get_or_insert(max_score);
        }
        let Some(max_score) = buffers else { return Ok(()) };
        let most_constant = scoring.constants.iter().map(|constant| f64::from(constant.score)).sum();
        // MaxScore sees only the scores of the text. Lowering its threshold by all that the constants can add keeps the
        // pruning safe.
        let threshold = Cell::new(best.threshold() - most_constant);
        let mut collector = TextCollector {
            best,
            probes: &mut self.probes,
            most_constant,
            threshold: &threshold,
            remainder: None,
            first: 0,
            error: None,
        };
        if starts_with_matches {
            let (mut matches, mut first_left) =
                (matching.scorer(&collector.probes.segment, 1.0)?, TERMINATED);
            let mut next_match = |from: DocId| {
                if remainder.is_some() && threshold.get() >= 0.0 {
                    first_left = first_left.min(from);
                    return Ok(None);
                }
                let next = match matches.doc() {
                    reached if reached >= from => reached,
                    reached if reached + 1 == from => matches.advance(),
                    _ => matches.seek(from),
                };
                Ok(Some(next).filter(|&next| next != TERMINATED))
            };
            max_score.rank(&mut plans, Some(&mut next_match), &mut collector)?;
            collector.first = first_left;
        }
        if collector.first != TERMINATED {
            collector.remainder = remainder;
            max_score.rank(&mut plans, None, &mut collector)?;
        }
        collector.error.map_or(Ok(()), |error| Err(error.into()))
    }
}

/// Takes the scores of the text, and completes them with the constants.
struct TextCollector<'a, 'b> {
    best: Pruning<'b>,
    probes: &'a mut Probes,
    most_constant: f64,
    /// What the text must score above, if all the constants are added.
    threshold: &'a Cell<f64>,
    /// What a candidate must satisfy, unless it is known to match.
    remainder: Option<&'a Clause>,
    /// The documents before this one are done.
    first: DocId,
    error: Option<TantivyError>,
}

impl TextCollector<'_, '_> {
    /// A threshold that nothing passes ends the search.
    fn fail(&mut self, error: TantivyError) {
        self.error.get_or_insert(error);
        self.threshold.set(f64::INFINITY);
    }
}

impl Collector for TextCollector<'_, '_> {
    #[inline]
    fn threshold(&self) -> f64 {
        self.threshold.get()
    }

    fn accepts(&mut self, document: DocId) -> bool {
        let Some(remainder) = self.remainder else { return true };
        document >= self.first
            && self.probes.holds(remainder, document).unwrap_or_else(|error| {
                self.fail(error);
                false
            })
    }

    fn collect(&mut self, document: DocId, score: f64) {
        match self.probes.constant_score(document) {
            Ok(constant) => {
                self.best.collect(document, score + constant);
                self.threshold.set(self.best.threshold() - self.most_constant);
            }
            Err(error) => self.fail(error),
        }
    }
}
