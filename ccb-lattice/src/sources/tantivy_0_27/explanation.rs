//! A score as Tantivy's `Explanation`.

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::Error;
use super::program::Program;
use super::scorer::{Scores, SharedScoring};
use super::segment::SegmentSearch;
use crate::algebra::dense::DenseRef;
use crate::retrieval::score::{self, TermScore};

/// The most witnesses that an explanation lists one by one.
const EXPLAINED: usize = 16;

/// `None` if `document` does not match.
pub(super) fn explain(
    program: &Program,
    search: &mut SegmentSearch,
    scores: &Scores,
    document: DocId,
) -> Result<Option<Explanation>, Error> {
    let query = format!("IntervalQuery({}: {})", program.field.name(), program.query);
    Ok(match scores {
        Scores::None => search.trace(document)?.map(|_| Explanation::new_with_string(query, 1.0)),
        Scores::OfWitnesses(scoring) => {
            search.trace(document)?.map(|trace| of_witnesses(query, &**scoring, trace.witnesses()))
        }
        Scores::Relevance(scorer) => {
            search.ranker(scorer, 1.0).plan.explain(document)?.map(|found| of_relevance(&query, &found))
        }
    })
}

fn part(description: String, score: f64) -> Explanation {
    Explanation::new_with_string(description, score as Score)
}

fn of_witnesses(query: String, scoring: &dyn SharedScoring, witnesses: DenseRef<'_, u32>) -> Explanation {
    let mut explanation = Explanation::new_with_string(query, scoring.score(witnesses));
    for witness in witnesses.into_iter().take(EXPLAINED) {
        explanation.add_detail(part(format!("weight of the witness {witness}"), scoring.weight_of(witness)));
    }
    if witnesses.size() > EXPLAINED {
        let rest = witnesses.into_iter().skip(EXPLAINED).map(|witness| scoring.weight_of(witness)).sum();
        explanation
            .add_detail(part(format!("weight of {} more witnesses", witnesses.size() - EXPLAINED), rest));
    }
    if witnesses.is_top() {
        explanation.add_context("the only witness is the empty interval, which has no weight".to_owned());
    }
    explanation
}

fn of_relevance(query: &str, found: &score::Explanation) -> Explanation {
    let mut explanation = part(format!("{query}, BM25 with proximity, sum of"), found.score);
    found.terms.iter().for_each(|term| explanation.add_detail(of_term(term)));
    explanation.add_context(format!(
        "the length is {}, where {} documents average {:.1}",
        found.length, found.documents, found.average_length
    ));
    explanation
}

fn of_term(term: &TermScore) -> Explanation {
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
