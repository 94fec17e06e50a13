//! How documents are scored, and which snippets go with that.

use std::num::NonZeroU64;

use ccb_lattice::relevance::{self, Bm25, Bm25Scorer, Cutoff, InverseWidth, Saturating, Scoring, Snippet};
use ccb_lattice::text::{Document, SearchError};

use super::Args;

/// What `--score` asks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Score {
    Witnesses(WitnessScore),
    Bm25(Bm25),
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
            ("bm25", None) => return Ok(Self::Bm25(bm25)),
            ("bm25", Some(weight)) => {
                let weight = weight.parse().map_err(|_| "the weight of proximity must be a number")?;
                return Ok(Self::Bm25(Bm25::new(bm25.k1(), bm25.b(), weight)?));
            }
            _ => {
                return Err("the forms are sum, cutoff, cutoff:K, saturating, saturating:PIVOT, bm25 and bm25:PROXIMITY".into());
            }
        };
        Ok(Self::Witnesses(witnesses))
    }
}

/// A [`Score`] with all that it needs to know.
#[derive(Debug)]
pub(super) enum Scorer {
    Witnesses(WitnessScore),
    Bm25(Bm25Scorer),
}

impl Scorer {
    pub(super) fn score(&self, document: &mut Document<'_>) -> Result<f64, SearchError> {
        let scoring: &dyn Scoring = match self {
            Self::Witnesses(WitnessScore::Sum) => &InverseWidth,
            Self::Witnesses(WitnessScore::Cutoff(cutoff)) => cutoff,
            Self::Witnesses(WitnessScore::Saturating(saturating)) => saturating,
            Self::Bm25(scorer) => return document.relevance(scorer),
        };
        Ok(relevance::score(scoring, document.witnesses()))
    }

    pub(super) fn snippets(
        &self,
        document: &mut Document<'_>,
        args: &Args,
    ) -> Result<Vec<Snippet>, SearchError> {
        match self {
            Self::Witnesses(_) => document.snippets(args.snippets, args.snippet_options()),
            Self::Bm25(scorer) => document.relevant_snippets(args.snippets, args.snippet_options(), scorer),
        }
    }
}
