//! The postings of all the terms that a prefix or a regex expands to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io;

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::{DocId, DocSet, TERMINATED};

use super::source::{Opener, seek};
use crate::tantivy_0_27::expansion::Expansion;

/// Up to this many terms, each has a cursor.
const FEW_TERMS: usize = 256;

/// A cursor takes about 2 KB. Beyond a few terms, those in fewer documents than this are cheaper read out whole.
const RARE: u32 = 128;

#[derive(Default)]
pub(super) struct Union {
    cursors: Vec<SegmentPostings>,
    /// The cursors, with the earliest document on top.
    heads: BinaryHeap<Reverse<Head>>,
    /// The occurrences of the terms that were read out, in order, and how many of them have been passed.
    listed: Vec<Occurrence>,
    passed: usize,
    documents: u32,
    current: Vec<Reverse<Head>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    document: DocId,
    cursor: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Occurrence {
    document: DocId,
    position: u32,
}

impl Union {
    pub(super) fn open(expansion: &Expansion, opener: &Opener<'_>) -> io::Result<Self> {
        let terms = expansion.terms(opener.index.terms())?;
        let (mut union, mut positions) = (Self::default(), vec![0]);
        for term in &terms {
            union.documents = union.documents.saturating_add(term.doc_freq);
            let mut postings = opener.index.read_postings_from_terminfo(term, opener.record())?;
            if opener.only.is_none() && (terms.len() <= FEW_TERMS || term.doc_freq >= RARE) {
                union.heads.push(Reverse(Head { document: postings.doc(), cursor: union.cursors.len() }));
                union.cursors.push(postings);
                continue;
            }
            let mut document = seek(&mut postings, opener.only.unwrap_or(0));
            while document != TERMINATED && opener.only.is_none_or(|only| only == document) {
                if opener.positions {
                    postings.positions(&mut positions);
                }
                union.listed.extend(positions.iter().map(|&position| Occurrence { document, position }));
                document = postings.advance();
            }
        }
        union.listed.sort_unstable();
        Ok(union)
    }

    /// No fewer than the documents that have one of the terms.
    pub(super) fn documents(&self) -> u32 {
        self.documents
    }

    /// The first document from `target` on that has one of the terms.
    pub(super) fn seek(&mut self, target: DocId) -> DocId {
        while let Some(mut head) = self.heads.peek_mut().filter(|head| head.0.document < target) {
            head.0.document = self.cursors[head.0.cursor].seek(target);
        }
        self.passed += self.listed[self.passed..].iter().take_while(|next| next.document < target).count();
        let listed = self.listed.get(self.passed).map_or(TERMINATED, |next| next.document);
        self.heads.peek().map_or(listed, |head| head.0.document.min(listed))
    }

    /// Appends the positions in `document`, to which it has been moved, in no order.
    pub(super) fn append_positions(&mut self, document: DocId, positions: &mut Vec<u32>) {
        let listed = self.listed[self.passed..].iter().take_while(|next| next.document == document);
        positions.extend(listed.map(|next| next.position));
        while let Some(head) = self.heads.peek().filter(|head| head.0.document == document) {
            self.cursors[head.0.cursor].append_positions_with_offset(0, positions);
            self.current.extend(self.heads.pop());
        }
        self.heads.extend(self.current.drain(..));
    }
}
