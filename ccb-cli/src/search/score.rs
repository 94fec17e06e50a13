//! How documents are scored, and which snippets go with that.

use std::num::NonZeroU64;

use ccb_lattice::relevance::{self, Bm25, Cutoff, InverseWidth, Ranking, Saturating, Scoring, Snippet};
use ccb_lattice::text::{Document, SearchError};

use super::Args;

/// What `--score` asks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Score {
    Witnesses(WitnessScore),
    /// The searcher is given this ranking, with the statistics of all the input.
    Ranking(Ranking),
}

/// A score that needs no other document.
#[derive(Clone, Copy, Debug)]
pub(super) enum WitnessScore {
    Sum,
    Cutoff(Cutoff),
    Saturating(Saturating),
}

impl Score {
    pub(super) fn parse(text: &str) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let bm25 = Bm25::default();
        let witnesses = match text.split_once(':').map_or((text, None), |(form, number)| (form, Some(number)))
        {
            ("sum", None) => WitnessScore::Sum,
            ("cutoff", None) => WitnessScore::Cutoff(Cutoff::default()),
            ("cutoff", Some(width)) => WitnessScore::Cutoff(Cutoff::new(
                width.parse::<NonZeroU64>().map_err(|_| "the cut-off must be a whole number, 1 or more")?,
            )),
            ("saturating", None) => WitnessScore::Saturating(Saturating::default()),
            ("saturating", Some(pivot)) => WitnessScore::Saturating(Saturating::new(
                pivot.parse().map_err(|_| "the pivot must be a number")?,
            )?),
            ("relevance", None) => return Ok(Self::Ranking(Ranking::Relevance)),
            ("bm25", None) => return Ok(Self::Ranking(Ranking::Bm25(bm25))),
            ("bm25", Some(weight)) => {
                let weight = weight.parse().map_err(|_| "the weight of proximity must be a number")?;
                return Ok(Self::Ranking(Ranking::Bm25(Bm25::new(bm25.k1(), bm25.b(), weight)?)));
            }
            _ => {
                return Err("the forms are sum, cutoff, cutoff:K, saturating, saturating:PIVOT, bm25, bm25:PROXIMITY and relevance".into());
            }
        };
        Ok(Self::Witnesses(witnesses))
    }

    pub(super) fn of(self, document: &mut Document<'_>) -> Result<f64, SearchError> {
        let scoring: &dyn Scoring = match self {
            Self::Witnesses(WitnessScore::Sum) => &InverseWidth,
            Self::Witnesses(WitnessScore::Cutoff(ref cutoff)) => cutoff,
            Self::Witnesses(WitnessScore::Saturating(ref saturating)) => saturating,
            Self::Ranking(_) => return document.score(),
        };
        Ok(relevance::score(scoring, document.witnesses()))
    }

    pub(super) fn snippets(
        self,
        document: &mut Document<'_>,
        args: &Args,
    ) -> Result<Vec<Snippet>, SearchError> {
        match self {
            Self::Witnesses(_) => document.snippets(args.snippets, args.snippet_options()),
            Self::Ranking(_) => document.best_snippets(args.snippets, args.snippet_options()),
        }
    }
}
