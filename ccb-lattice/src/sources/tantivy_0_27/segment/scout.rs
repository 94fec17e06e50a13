//! Which documents of a segment have a term, without their positions.

use std::convert::Infallible;

use tantivy::postings::BlockSegmentPostings;
use tantivy::{DocId, TERMINATED};

use crate::algebra::dense::gallop;
use crate::retrieval::search::gather::Among;

/// From this many documents that are asked of a block, it is faster to hand over all of it.
const MANY: usize = 4;

pub(super) enum Scout {
    Blocks(Box<BlockSegmentPostings>),
    /// These documents, of which so many are passed.
    Listed(Vec<DocId>, usize),
    Every,
}

impl Scout {
    pub(super) fn frequency(&self) -> u32 {
        match self {
            Self::Blocks(blocks) => blocks.doc_freq(),
            Self::Listed(documents, _) => documents.len() as u32,
            Self::Every => u32::MAX,
        }
    }

    /// As [`Lists::holders`](crate::search::gather::Lists::holders).
    pub(super) fn holders(&mut self, among: Among<'_>, out: &mut Vec<DocId>) -> DocId {
        let Ok(next): Result<_, Infallible> = match self {
            Self::Blocks(blocks) => Ok(from_blocks(blocks, among, out)),
            Self::Listed(documents, passed) => among.find(
                passed,
                |passed, target| {
                    *passed = gallop(documents, *passed, |&document| document < target);
                    Ok(documents.get(*passed).copied().unwrap_or(TERMINATED))
                },
                out,
            ),
            Self::Every => among.find(&mut (), |(), target| Ok(target), out),
        };
        next
    }
}

fn from_blocks(blocks: &mut BlockSegmentPostings, among: Among<'_>, out: &mut Vec<DocId>) -> DocId {
    let mut next = 0;
    match among {
        Among::All(mut range) => loop {
            let first = blocks.seek(range.start);
            let held = blocks.docs().get(first..).unwrap_or_default();
            let Some(&last) = held.last() else { return TERMINATED };
            if last >= range.end {
                let inside = held.partition_point(|&document| document < range.end);
                out.extend_from_slice(&held[..inside]);
                return held[inside];
            }
            out.extend_from_slice(held);
            range.start = last + 1;
        },
        Among::These(mut documents) => {
            while let [target, rest @ ..] = documents {
                let first = blocks.seek(*target);
                let held = blocks.docs().get(first..).unwrap_or_default();
                let Some(&last) = held.last() else { return TERMINATED };
                next = held[0];
                documents = if rest.get(MANY).is_some_and(|&later| later <= last) {
                    out.extend_from_slice(held);
                    &rest[gallop(rest, MANY, |&document| document <= last)..]
                } else {
                    out.extend(Some(next).filter(|next| next == target));
                    &rest[gallop(rest, 0, |&document| document < next)..]
                };
            }
        }
    }
    next
}
