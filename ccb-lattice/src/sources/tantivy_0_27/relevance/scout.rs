//! How often the documents of a segment have each term, at most. It reads no positions.

use std::convert::Infallible;
use std::io;
use std::ops::Range;

use tantivy::fieldnorm::FieldNormReader;
use tantivy::postings::BlockSegmentPostings;
use tantivy::schema::IndexRecordOption::WithFreqs;
use tantivy::{DocId, InvertedIndexReader, SegmentReader, TERMINATED};

use crate::algebra::dense::gallop;
use crate::retrieval::plan::TermId;
use crate::retrieval::search::Posting;
use crate::retrieval::search::relevant::Summaries;
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::program::{Binding, Program};

pub(super) struct SegmentScout {
    /// By term. Those that do not score are empty.
    terms: Vec<Frequencies>,
    norms: FieldNormReader,
}

enum Frequencies {
    Blocks(Box<BlockSegmentPostings>),
    /// Those of an expansion's words by document, and how many of them are passed.
    Listed(Vec<Posting>, usize),
}

impl SegmentScout {
    pub(super) fn open(
        program: &Program,
        scored: &[TermId],
        segment: &SegmentReader,
        norms: FieldNormReader,
    ) -> Result<Self, Error> {
        let index = segment.inverted_index(program.field.id)?;
        let mut terms = Vec::from_iter(program.bindings.iter().map(|_| Frequencies::Listed(Vec::new(), 0)));
        for term in scored {
            terms[term.index()] = Frequencies::open(&program.bindings[term.index()], &index)?;
        }
        Ok(Self { terms, norms })
    }
}

impl Frequencies {
    fn open(binding: &Binding, index: &InvertedIndexReader) -> io::Result<Self> {
        let words = match binding {
            // Terms that share a position occur together no more often than any one does.
            Binding::Terms(terms) => Vec::from_iter(index.get_term_info(&terms[0])?),
            Binding::Expansion(expansion) => expansion.terms(index.terms())?,
            Binding::Region(_) => Vec::new(),
        };
        if let [word] = &words[..] {
            return Ok(Self::Blocks(Box::new(index.read_block_postings_from_terminfo(word, WithFreqs)?)));
        }
        let mut list = Vec::new();
        for word in &words {
            let blocks = index.read_block_postings_from_terminfo(word, WithFreqs)?;
            for_each_block(blocks, |block| list.extend(postings(block, 0..block.block_len())));
        }
        // This sort merges the runs that it finds.
        list.sort_by_key(|posting| posting.document);
        Ok(Self::Listed(list, 0))
    }
}

impl Summaries for SegmentScout {
    type Error = Infallible;

    fn documents(&self) -> u32 {
        self.norms.num_docs()
    }

    fn frequencies(&self, term: TermId) -> impl Iterator<Item = u32> {
        let documents = match &self.terms[term.index()] {
            Frequencies::Blocks(blocks) => blocks.doc_freq(),
            Frequencies::Listed(list, _) => u32::try_from(list.len()).unwrap_or(u32::MAX),
        };
        (documents > 0).then_some(documents).into_iter()
    }

    #[inline]
    fn length(&self, document: DocId) -> Result<u32, Infallible> {
        Ok(FieldNormReader::id_to_fieldnorm(self.norms.fieldnorm_id(document)))
    }

    fn first_from(&mut self, term: TermId, target: DocId) -> Result<u32, Infallible> {
        let first = match &mut self.terms[term.index()] {
            Frequencies::Blocks(blocks) => {
                let at = blocks.seek(target);
                Some(blocks.doc(at)).filter(|&document| document != TERMINATED)
            }
            Frequencies::Listed(list, passed) => {
                *passed = gallop(list, *passed, |posting| posting.document < target);
                list.get(*passed).map(|posting| posting.document)
            }
        };
        Ok(first.unwrap_or(u32::MAX))
    }

    #[inline]
    fn read(
        &mut self,
        term: TermId,
        documents: Range<DocId>,
        out: &mut Vec<Posting>,
    ) -> Result<(), Infallible> {
        match &mut self.terms[term.index()] {
            Frequencies::Blocks(blocks) => {
                let mut start = blocks.seek(documents.start);
                while let Some(&last) = blocks.docs().last() {
                    let end = if last < documents.end {
                        blocks.block_len()
                    } else {
                        gallop(blocks.docs(), start, |&document| document < documents.end)
                    };
                    out.extend(postings(blocks, start..end));
                    if last >= documents.end {
                        break;
                    }
                    blocks.advance();
                    start = 0;
                }
            }
            Frequencies::Listed(list, passed) => {
                let start = gallop(list, *passed, |posting| posting.document < documents.start);
                *passed = gallop(list, start, |posting| posting.document < documents.end);
                out.extend(&list[start..*passed]);
            }
        }
        Ok(())
    }
}

#[inline]
fn postings(block: &BlockSegmentPostings, part: Range<usize>) -> impl Iterator<Item = Posting> {
    let pairs = block.docs()[part.clone()].iter().zip(&block.freqs()[part]);
    pairs.map(|(&document, &frequency)| Posting { document, frequency, first: 0 })
}

pub(super) fn for_each_block(mut blocks: BlockSegmentPostings, mut visit: impl FnMut(&BlockSegmentPostings)) {
    while !blocks.docs().is_empty() {
        visit(&blocks);
        blocks.advance();
    }
}
