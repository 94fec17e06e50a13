//! Tantivy's `Weight` and `Scorer` for the query of a search box.

use std::sync::Arc;

use tantivy::query::{Bm25StatisticsProvider, EnableScoring, Explanation, Query, TermQuery, Weight};
use tantivy::{
    COLLECT_BLOCK_BUFFER_LEN, DocId, DocSet, Score, SeekDangerResult, SegmentReader, TERMINATED, TantivyError,
};

use super::clause::{Candidates, OperandQuery};
use super::query::SearchBoxQuery;
use super::segment::{Constant, Scoring, SegmentScores, TextScoring};
use crate::retrieval::score::Scorer;
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::statistics::statistics;
use crate::sources::tantivy_0_27::weight::{Pruning, Watch};

pub(super) struct SearchBoxWeight {
    /// Finds the matches, and gives them no score.
    matching: Box<dyn Weight>,
    /// `None` if the collector wants no scores.
    scoring: Option<Arc<Scoring>>,
    watch: Arc<Watch>,
}

impl SearchBoxWeight {
    pub(super) fn new(query: &SearchBoxQuery, scoring: EnableScoring<'_>) -> Result<Self, Error> {
        let SearchBoxQuery { root, operands, watch, .. } = query;
        for operand in operands {
            if let OperandQuery::Text(text) = &operand.query {
                text.program.field.check_schema(scoring.schema())?;
            }
        }
        let unscored = EnableScoring::Disabled { schema: scoring.schema(), searcher_opt: scoring.searcher() };
        let matching = root.matching(operands, watch).weight(unscored)?;
        let EnableScoring::Enabled { searcher, statistics_provider } = scoring else {
            return Ok(Self { matching, scoring: None, watch: Arc::clone(watch) });
        };
        let mut texts = Vec::new();
        for plan in &query.plans {
            let program = Arc::clone(&plan.query.program);
            let statistics = statistics(&program, searcher, statistics_provider, &watch.limits)?;
            let scorer = Arc::new(Scorer::new(query.ranking, &program.plan, &statistics)?);
            texts.push(TextScoring { program, scorer, boost: plan.boost });
        }
        let mut constants = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            if let (OperandQuery::Tantivy(query), Some(boost)) = (&operand.query, operand.boost) {
                let score = boost * worth(&**query, statistics_provider)?;
                constants.push(Constant { operand: index, query: Arc::clone(query), score });
            }
        }
        let weights = operands.iter().map(|operand| operand.matching(watch).weight(unscored));
        let scoring = Scoring {
            texts,
            constants,
            operands: weights.collect::<Result<_, _>>()?,
            candidates: Candidates::of(root, operands),
            limits: watch.limits.clone(),
        };
        Ok(Self { matching, scoring: Some(Arc::new(scoring)), watch: Arc::clone(watch) })
    }

    fn reporting<T>(&self, search: impl FnOnce() -> Result<T, Error>) -> tantivy::Result<T> {
        self.watch.guard(|| {
            let checked = self.watch.limits.check().map_err(Error::from);
            checked.and_then(|()| search()).map_err(|error| self.watch.report(error))
        })
    }

    fn open(&self, segment: &SegmentReader, boost: Score) -> Result<SearchBoxScorer, Error> {
        let scores =
            self.scoring.as_ref().map(|scoring| SegmentScores::open(scoring, segment)).transpose()?;
        let (matches, watch) = (self.matching.scorer(segment, 1.0)?, Arc::clone(&self.watch));
        Ok(SearchBoxScorer { matches, scores, boost, watch, steps: 0, has_failed: false })
    }
}

/// What a match of one of Tantivy's own queries scores. A constant is a bound too, which Tantivy's scorers do not give.
///
/// For a term it is the idf, which is Tantivy's score where each document has one value.
fn worth(query: &dyn Query, statistics: &dyn Bm25StatisticsProvider) -> tantivy::Result<Score> {
    let Some(query) = query.downcast_ref::<TermQuery>() else { return Ok(1.0) };
    let (documents, with_term) = (statistics.total_num_docs()?, statistics.doc_freq(query.term())?);
    Ok(((documents.saturating_sub(with_term) as Score + 0.5) / (with_term as Score + 0.5)).ln_1p())
}

impl Weight for SearchBoxWeight {
    fn scorer(
        &self,
        segment: &SegmentReader,
        boost: Score,
    ) -> tantivy::Result<Box<dyn tantivy::query::Scorer>> {
        self.reporting(|| Ok(Box::new(self.open(segment, boost)?) as _))
    }

    fn count(&self, segment: &SegmentReader) -> tantivy::Result<u32> {
        if self.watch.limits.is_unlimited() {
            return self.reporting(|| Ok(self.matching.count(segment)?));
        }
        let mut count = 0;
        self.for_each_no_score(segment, &mut |documents| {
            count += documents.iter().filter(|&&document| !segment.is_deleted(document)).count() as u32;
        })?;
        Ok(count)
    }

    fn for_each_no_score(
        &self,
        segment: &SegmentReader,
        take: &mut dyn FnMut(&[DocId]),
    ) -> tantivy::Result<()> {
        self.reporting(|| {
            let (mut matches, mut block) =
                (self.matching.scorer(segment, 1.0)?, [0; COLLECT_BLOCK_BUFFER_LEN]);
            for step in 0.. {
                let length = matches.fill_buffer(&mut block);
                take(&block[..length]);
                if length < block.len() {
                    break;
                }
                self.watch.limits.check_at_step(step)?;
            }
            Ok(())
        })
    }

    fn for_each(&self, segment: &SegmentReader, take: &mut dyn FnMut(DocId, Score)) -> tantivy::Result<()> {
        self.reporting(|| {
            let mut scorer = self.open(segment, 1.0)?;
            while scorer.doc() != TERMINATED {
                take(scorer.doc(), tantivy::query::Scorer::score(&mut scorer));
                scorer.advance();
            }
            Ok(())
        })
    }

    fn for_each_pruning(
        &self,
        mut threshold: Score,
        segment: &SegmentReader,
        take: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        match self.scoring.as_ref().filter(|scoring| !scoring.texts.is_empty()) {
            Some(scoring) => self.reporting(|| {
                SegmentScores::open(scoring, segment)?.rank(&*self.matching, Pruning { threshold, take })
            }),
            None => self.for_each(segment, &mut |document, score| {
                if score > threshold {
                    threshold = take(document, score);
                }
            }),
        }
    }

    fn explain(&self, segment: &SegmentReader, document: DocId) -> tantivy::Result<Explanation> {
        let explanation = self.reporting(|| {
            let mut scorer = self.open(segment, 1.0)?;
            if document >= segment.max_doc() || scorer.doc() > document || scorer.seek(document) != document {
                return Ok(None);
            }
            let unscored = || Ok(Explanation::new("SearchBoxQuery", 1.0));
            scorer.scores.map_or_else(unscored, |mut scores| scores.explain(document)).map(Some)
        })?;
        explanation
            .ok_or_else(|| TantivyError::InvalidArgument(format!("Document #({document}) does not match")))
    }
}

/// Scores each match that it is asked for. After an error it has no further document, and the query keeps the error.
struct SearchBoxScorer {
    matches: Box<dyn tantivy::query::Scorer>,
    scores: Option<SegmentScores>,
    boost: Score,
    watch: Arc<Watch>,
    steps: usize,
    has_failed: bool,
}

impl SearchBoxScorer {
    fn fail(&mut self, error: Error) {
        self.watch.report(error);
        self.has_failed = true;
    }

    /// Whether it may take another step.
    fn goes_on(&mut self) -> bool {
        self.steps += 1;
        if let Err(error) = self.watch.limits.check_at_step(self.steps) {
            self.fail(error.into());
        }
        !self.has_failed
    }
}

impl DocSet for SearchBoxScorer {
    fn advance(&mut self) -> DocId {
        if self.goes_on() { self.matches.advance() } else { TERMINATED }
    }

    fn seek(&mut self, target: DocId) -> DocId {
        if self.goes_on() { self.matches.seek(target) } else { TERMINATED }
    }

    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        if self.goes_on() {
            self.matches.seek_danger(target)
        } else {
            SeekDangerResult::SeekLowerBound(TERMINATED)
        }
    }

    fn doc(&self) -> DocId {
        if self.has_failed { TERMINATED } else { self.matches.doc() }
    }

    fn size_hint(&self) -> u32 {
        self.matches.size_hint()
    }

    fn cost(&self) -> u64 {
        self.matches.cost()
    }
}

impl tantivy::query::Scorer for SearchBoxScorer {
    fn score(&mut self) -> Score {
        let document = self.doc();
        let score = match &mut self.scores {
            None => Ok(1.0),
            Some(_) if document == TERMINATED => Ok(0.0),
            Some(scores) => scores.score(document),
        };
        // Only a move may end the documents, since the caller still stands at this one.
        self.boost
            * score.unwrap_or_else(|error| {
                self.watch.report(error);
                0.0
            })
    }
}
