//! The exact score of one document after another.

use std::sync::Arc;

use tantivy::fieldnorm::FieldNormReader;
use tantivy::{DocId, Score, SegmentReader};

use super::words::PlainWords;
use crate::retrieval::score::{Bm25Scorer, Evidence, Examiner, Explanation};
use crate::retrieval::snippet::{Excerpt, SnippetOptions};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::Program;
use crate::sources::tantivy_0_27::segment::{Matcher, Purpose};

/// Its documents must increase. It gives `None`, or nothing, for one that is deleted or does not match.
pub(crate) struct Judge {
    reader: EvidenceReader,
    examiner: Examiner,
    scorer: Arc<Bm25Scorer>,
    pub(super) norms: FieldNormReader,
}

enum EvidenceReader {
    Plain(Box<PlainWords>),
    Any(Box<Matcher>),
}

impl EvidenceReader {
    fn examine<'e>(
        &mut self,
        document: DocId,
        examiner: &'e mut Examiner,
    ) -> Result<Option<&'e Evidence>, Error> {
        match self {
            Self::Plain(words) => words.examine(document, examiner),
            Self::Any(matcher) => matcher.examine(document, examiner),
        }
    }
}

impl Judge {
    pub(crate) fn open(
        program: &Arc<Program>,
        scorer: &Arc<Bm25Scorer>,
        segment: &SegmentReader,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let words = if purpose == Purpose::Witnesses { PlainWords::open(program, segment)? } else { None };
        let reader = match words {
            Some(words) => EvidenceReader::Plain(Box::new(words)),
            None => EvidenceReader::Any(Box::new(Matcher::open(program, segment, purpose)?)),
        };
        // Without norms, as in a JSON field, Tantivy's term query takes every length to be 1.
        let norms = segment.fieldnorms_readers().get_field(program.field.id)?;
        let norms = norms.unwrap_or_else(|| FieldNormReader::constant(segment.max_doc(), 1));
        Ok(Self { reader, examiner: Examiner::new(&program.plan), scorer: Arc::clone(scorer), norms })
    }

    pub(super) fn score(&mut self, document: DocId) -> Result<Option<Score>, Error> {
        self.score_above(document, Score::NEG_INFINITY)
    }

    /// It may also give `None` for a score that is at most `threshold`.
    pub(super) fn score_above(&mut self, document: DocId, threshold: Score) -> Result<Option<Score>, Error> {
        if let EvidenceReader::Plain(words) = &mut self.reader {
            let frequencies = words.seek(document);
            if threshold >= 0.0
                && self.scorer.bound(self.norms.fieldnorm(document), frequencies) <= threshold.into()
            {
                return Ok(None);
            }
        }
        let evidence = self.reader.examine(document, &mut self.examiner)?;
        Ok(evidence.map(|evidence| self.scorer.score(self.norms.fieldnorm(document), evidence) as Score))
    }

    pub(super) fn explain(&mut self, document: DocId) -> Result<Option<Explanation>, Error> {
        let evidence = self.reader.examine(document, &mut self.examiner)?;
        Ok(evidence.map(|evidence| self.scorer.explain(self.norms.fieldnorm(document), evidence)))
    }

    pub(crate) fn excerpts(
        &mut self,
        document: DocId,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Excerpt>, Error> {
        let matches = self.reader.examine(document, &mut self.examiner)?.is_some();
        Ok(if matches { self.examiner.excerpts(count, options, Some(&self.scorer)) } else { Vec::new() })
    }
}
