//! The documents that have the terms which a match needs, found without positions.
//!
//! A term has one cursor, however often the query names it, and the same cursor then gives its positions. So no
//! branch may run ahead on its own, as Tantivy's nested scorers do: each only says how far all can safely skip.

use tantivy::{DocId, TERMINATED};

use super::source::Source;
use crate::query::Requirement;

/// A requirement whose conjunctions start from their rarest part.
pub(super) struct Candidates {
    requirement: Requirement,
    /// No fewer than the candidates.
    pub(super) documents: u32,
}

impl Candidates {
    pub(super) fn new(requirement: &Requirement, sources: &[Source]) -> Self {
        let arrange = |parts: &[Requirement]| -> Vec<Self> {
            let mut parts: Vec<Self> = parts.iter().map(|part| Self::new(part, sources)).collect();
            parts.sort_by_key(|part| part.documents);
            parts
        };
        let bare = |parts: Vec<Self>| parts.into_iter().map(|part| part.requirement).collect();
        let (documents, requirement) = match requirement {
            Requirement::Always => (u32::MAX, Requirement::Always),
            Requirement::Never => (0, Requirement::Never),
            Requirement::Term(term) => (sources[term.index()].documents(), Requirement::Term(*term)),
            Requirement::All(parts) => {
                let parts = arrange(parts);
                (parts.first().map_or(u32::MAX, |rarest| rarest.documents), Requirement::All(bare(parts)))
            }
            Requirement::Any(parts) => {
                let mut parts = arrange(parts);
                // The commonest is the likeliest to settle it.
                parts.reverse();
                let documents = parts.iter().fold(0, |sum: u32, part| sum.saturating_add(part.documents));
                (documents, Requirement::Any(bare(parts)))
            }
        };
        Self { requirement, documents }
    }

    /// `target` if it is a candidate. Otherwise a later document, before which there is none.
    #[inline]
    pub(super) fn skip_to(&self, target: DocId, sources: &mut [Source]) -> DocId {
        skip_to(&self.requirement, target, sources)
    }

    /// The first candidate from `target` on and before `end`, or `TERMINATED`.
    pub(super) fn first_from(&self, mut target: DocId, end: DocId, sources: &mut [Source]) -> DocId {
        let parts = match &self.requirement {
            Requirement::All(parts) => parts,
            whole => std::slice::from_ref(whole),
        };
        'candidates: while target < end {
            for part in parts {
                let next = skip_part(part, target, sources);
                if next > target {
                    target = next;
                    continue 'candidates;
                }
            }
            return target;
        }
        TERMINATED
    }
}

/// Most parts are terms, and need no call.
#[inline(always)]
fn skip_part(part: &Requirement, target: DocId, sources: &mut [Source]) -> DocId {
    match part {
        Requirement::Term(term) => sources[term.index()].skip_to(target),
        _ => skip_to(part, target, sources),
    }
}

fn skip_to(requirement: &Requirement, target: DocId, sources: &mut [Source]) -> DocId {
    let mut skip_part = |part: &Requirement| skip_part(part, target, sources);
    match requirement {
        Requirement::Always => target,
        Requirement::Never => TERMINATED,
        Requirement::Term(_) => skip_part(requirement),
        Requirement::All(parts) => parts.iter().map(skip_part).find(|&next| next > target).unwrap_or(target),
        Requirement::Any(parts) => {
            let mut earliest = TERMINATED;
            for part in parts {
                earliest = earliest.min(skip_part(part));
                if earliest == target {
                    break;
                }
            }
            earliest
        }
    }
}
