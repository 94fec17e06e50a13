//! The exact score of one document after another.

use std::sync::Arc;

use tantivy::fieldnorm::FieldNormReader;
use tantivy::{DocId, Score, SegmentReader};

use crate::rank::{Bm25Scorer, Examiner, Excerpt, Explanation, SnippetOptions};
use crate::tantivy_0_27::Error;
use crate::tantivy_0_27::program::Program;
use crate::tantivy_0_27::segment::{Matcher, Purpose};

/// Its documents must increase. It gives `None`, or nothing, for one that is deleted or does not match.
pub(crate) struct Judge {
    matcher: Matcher,
    examiner: Examiner,
    scorer: Arc<Bm25Scorer>,
    pub(super) norms: FieldNormReader,
}

impl Judge {
    pub(crate) fn open(
        program: &Arc<Program>,
        scorer: &Arc<Bm25Scorer>,
        segment: &SegmentReader,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let matcher = Matcher::open(program, segment, purpose)?;
        // Without norms, as in a JSON field, Tantivy's term query takes every length to be 1.
        let norms = segment.fieldnorms_readers().get_field(program.field.id)?;
        let norms = norms.unwrap_or_else(|| FieldNormReader::constant(segment.max_doc(), 1));
        Ok(Self { matcher, examiner: Examiner::new(&program.plan), scorer: Arc::clone(scorer), norms })
    }

    pub(super) fn score(&mut self, document: DocId) -> Result<Option<Score>, Error> {
        let evidence = self.matcher.examine(document, &mut self.examiner)?;
        Ok(evidence.map(|evidence| self.scorer.score(self.norms.fieldnorm(document), evidence) as Score))
    }

    pub(super) fn explain(&mut self, document: DocId) -> Result<Option<Explanation>, Error> {
        let evidence = self.matcher.examine(document, &mut self.examiner)?;
        Ok(evidence.map(|evidence| self.scorer.explain(self.norms.fieldnorm(document), evidence)))
    }

    pub(crate) fn excerpts(
        &mut self,
        document: DocId,
        count: usize,
        options: SnippetOptions,
    ) -> Result<Vec<Excerpt>, Error> {
        let matches = self.matcher.examine(document, &mut self.examiner)?.is_some();
        Ok(if matches { self.examiner.excerpts(count, options, Some(&self.scorer)) } else { Vec::new() })
    }
}
