//! Tantivy's `Weight` and `Scorer` for BM25: the matches come from the plain weight, and are scored on demand.

use std::sync::Arc;

use hashbrown::HashMap;
use tantivy::query::{Explanation, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SeekDangerResult, SegmentReader, TantivyError};

use super::Judge;
use super::scout::SegmentScout;
use crate::retrieval::score::{Bm25Scorer, TermScore, scored_terms};
use crate::retrieval::search::relevant::{Prospects, needs_one_of};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::Program;
use crate::sources::tantivy_0_27::segment::Purpose;

pub(crate) struct RelevanceWeight {
    pub(crate) program: Arc<Program>,
    pub(crate) scorer: Arc<Bm25Scorer>,
    /// The same query without scores.
    pub(crate) matches: Box<dyn Weight>,
}

impl RelevanceWeight {
    fn judge(&self, segment: &SegmentReader, purpose: Purpose) -> Result<Judge, Error> {
        Judge::open(&self.program, &self.scorer, segment, purpose)
    }

    fn matching(&self, segment: &SegmentReader) -> tantivy::Result<Vec<DocId>> {
        let mut documents = Vec::new();
        self.matches.for_each(segment, &mut |document, _| documents.push(document))?;
        Ok(documents)
    }

    fn scored(
        &self,
        matches: Box<dyn Scorer>,
        segment: &SegmentReader,
        boost: Score,
    ) -> tantivy::Result<Box<dyn Scorer>> {
        let scores = if self.program.may_fail() {
            let mut scores = HashMap::new();
            self.for_each(segment, &mut |document, score| _ = scores.insert(document, score))?;
            Scores::Listed(scores)
        } else {
            Scores::Lazy { judge: Box::new(self.judge(segment, Purpose::Witnesses)?), last: None }
        };
        Ok(Box::new(RelevanceScorer { matches, scores, boost }))
    }
}

impl Weight for RelevanceWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        self.scored(self.matches.scorer(segment, 1.0)?, segment, boost)
    }

    fn scorer_danger(
        &self,
        segment: &SegmentReader,
        target: DocId,
        boost: Score,
    ) -> tantivy::Result<(SeekDangerResult, Box<dyn Scorer>)> {
        let (result, matches) = self.matches.scorer_danger(segment, target, 1.0)?;
        Ok((result, self.scored(matches, segment, boost)?))
    }

    fn count(&self, segment: &SegmentReader) -> tantivy::Result<u32> {
        self.matches.count(segment)
    }

    fn for_each(&self, segment: &SegmentReader, take: &mut dyn FnMut(DocId, Score)) -> tantivy::Result<()> {
        let mut judge = self.judge(segment, Purpose::Witnesses)?;
        for document in self.matching(segment)? {
            judge.score(document)?.inspect(|&score| take(document, score));
        }
        Ok(())
    }

    fn for_each_pruning(
        &self,
        mut threshold: Score,
        segment: &SegmentReader,
        take: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        let (mut judge, scored) =
            (self.judge(segment, Purpose::Witnesses)?, scored_terms(&self.program.plan));
        let matches = if needs_one_of(&self.program.plan.requirement(), &scored) {
            None
        } else {
            Some(self.matching(segment)?)
        };
        let scout = SegmentScout::open(&self.program, &scored, segment, judge.norms.clone())?;
        let mut prospects = Prospects::new(scout, &self.scorer, &scored, matches.as_deref());
        while let Ok(Some(window)) = prospects.next_window(threshold.into()) {
            for prospect in window {
                if prospect.bound() > threshold.into()
                    && let Some(score) = judge.score_above(prospect.document, threshold)?
                    && score > threshold
                {
                    threshold = take(prospect.document, score);
                }
            }
        }
        Ok(())
    }

    fn explain(&self, segment: &SegmentReader, document: DocId) -> tantivy::Result<Explanation> {
        let Some(found) = self.judge(segment, Purpose::Hit(document))?.explain(document)? else {
            return Err(TantivyError::InvalidArgument(format!("Document #({document}) does not match")));
        };
        let Program { field, query, .. } = &*self.program;
        let description = format!("IntervalQuery({}: {query}), BM25 with proximity, sum of", field.name());
        let mut explanation = Explanation::new_with_string(description, found.score as Score);
        found.terms.iter().for_each(|term| explanation.add_detail(explain_term(term)));
        explanation.add_context(format!(
            "the length is {}, where {} documents average {:.1}",
            found.length, found.documents, found.average_length
        ));
        Ok(explanation)
    }
}

fn explain_term(term: &TermScore) -> Explanation {
    let part = |description, score: f64| Explanation::new_with_string(description, score as Score);
    let name = term.name.replace(char::is_control, "");
    let mut whole =
        part(format!("{name}, in {} documents, idf {:.3}, sum of", term.documents, term.idf), term.score());
    whole.add_detail(part(format!("frequency {}", term.frequency), term.frequency_score));
    if let Some(lead) = term.lead {
        whole.add_detail(part(format!("closeness {:.3}", term.closeness), term.closeness_score));
        whole.add_detail(part(format!("lead {lead}"), term.lead_score));
    }
    whole
}

struct RelevanceScorer {
    matches: Box<dyn Scorer>,
    scores: Scores,
    boost: Score,
}

enum Scores {
    Lazy {
        judge: Box<Judge>,
        last: Option<(DocId, Score)>,
    },
    /// Found beforehand, because a `Scorer` has no way to report an error.
    Listed(HashMap<DocId, Score>),
}

impl DocSet for RelevanceScorer {
    fn advance(&mut self) -> DocId {
        self.matches.advance()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.matches.seek(target)
    }

    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        self.matches.seek_danger(target)
    }

    fn doc(&self) -> DocId {
        self.matches.doc()
    }

    fn size_hint(&self) -> u32 {
        self.matches.size_hint()
    }

    fn cost(&self) -> u64 {
        self.matches.cost()
    }
}

impl Scorer for RelevanceScorer {
    fn score(&mut self) -> Score {
        let document = self.doc();
        let score = match &mut self.scores {
            Scores::Listed(scores) => scores.get(&document).copied().unwrap_or(0.0),
            Scores::Lazy { last: Some((scored, score)), .. } if *scored == document => *score,
            Scores::Lazy { judge, last } => {
                let score = judge.score(document).expect("a program that may fail has its scores listed");
                last.insert((document, score.unwrap_or(0.0))).1
            }
        };
        self.boost * score
    }
}
