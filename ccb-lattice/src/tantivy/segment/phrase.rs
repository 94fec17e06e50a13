//! A plain phrase, matched straight on its postings with as little decoding as possible.

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::{DocId, TERMINATED};

use super::source::{Opener, normalize, seek};
use crate::dense::{DenseRef, Shape};
use crate::operator::{Gap, Operator};
use crate::query::{Action, Operand};
use crate::tantivy_0_27::Error;
use crate::tantivy_0_27::program::{Binding, Program};

/// The positions that are compared with a target at once, which spares the branches that stepping mispredicts.
const STRIDE: usize = 8;

/// A query that is only words at fixed distances.
pub(crate) struct Phrase {
    /// The word that leads the search.
    rarest: Link,
    /// One or more, from the rarest on.
    others: Vec<Link>,
    /// The distance from the first word to the last.
    reach: u32,
    /// The positions of the rarest word at which all words tried so far are in place.
    anchors: Vec<u32>,
    positions: Vec<u32>,
}

struct Link {
    postings: SegmentPostings,
    /// Its distance from the first word of the phrase.
    offset: u32,
}

impl Phrase {
    /// `None` if the program is anything else.
    pub(super) fn open(program: &Program, opener: &Opener<'_>) -> Result<Option<Self>, Error> {
        let Some(words) = words(program) else { return Ok(None) };
        let mut links = Vec::new();
        for word in &words {
            links.push(Link { postings: opener.with_positions(word.term)?, offset: word.offset });
        }
        let reach = links.last().map_or(0, |last| last.offset);
        links.sort_by_key(|link| link.postings.doc_freq());
        let rarest = links.remove(0);
        Ok(Some(Self { rarest, others: links, reach, anchors: Vec::new(), positions: Vec::new() }))
    }

    /// No fewer than the candidates.
    pub(super) fn documents(&self) -> u32 {
        self.rarest.postings.doc_freq()
    }

    /// `target` if it has all the words. Otherwise a later document, before which none has.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, target: DocId) -> DocId {
        let first = seek(&mut self.rarest.postings, target);
        if first != target { first } else { self.confirm(first) }
    }

    /// The first document from `target` on that has all the words, or `TERMINATED`.
    #[inline(always)]
    pub(super) fn candidate_from(&mut self, mut target: DocId) -> DocId {
        loop {
            let first = seek(&mut self.rarest.postings, target);
            if first == TERMINATED {
                return first;
            }
            target = self.confirm(first);
            if target == first {
                return first;
            }
        }
    }

    #[inline(always)]
    fn confirm(&mut self, document: DocId) -> DocId {
        let mut documents = self.others.iter_mut().map(|link| seek(&mut link.postings, document));
        documents.find(|&next| next != document).unwrap_or(document)
    }

    /// Whether the phrase is in the candidate at hand. Stops at the first occurrence.
    #[inline(always)]
    pub(super) fn occurs(&mut self) -> bool {
        let last = self.others.len() - 1;
        self.narrow(last) && {
            let mut is_in_place = self.others[last].tester(self.rarest.offset, &mut self.positions);
            self.anchors.iter().any(|&anchor| is_in_place(anchor))
        }
    }

    /// The positions that an occurrence takes.
    pub(crate) fn width(&self) -> u64 {
        u64::from(self.reach) + 1
    }

    /// The number of occurrences in the candidate at hand.
    #[inline(always)]
    pub(crate) fn count(&mut self) -> usize {
        if self.narrow(self.others.len()) && self.anchors.len() > 1 {
            normalize(&mut self.anchors);
        }
        self.anchors.len()
    }

    /// The occurrences in the candidate at hand.
    #[inline(always)]
    pub(super) fn witnesses(&mut self) -> DenseRef<'_, u32> {
        if self.count() == 0 {
            return DenseRef::BOTTOM;
        }
        let (lefts, rights) = (&mut self.anchors, &mut self.positions);
        rights.clear();
        for left in lefts.iter_mut() {
            // The first and the last word were found there, so both ends are positions.
            *left -= self.rarest.offset;
            rights.push(*left + self.reach);
        }
        DenseRef::of(lefts, rights, Shape::Wide)
    }

    /// Tries so many of the other words, and decodes none after one that is nowhere in place.
    #[inline(always)]
    fn narrow(&mut self, words: usize) -> bool {
        let anchors = &mut self.anchors;
        self.rarest.postings.positions(anchors);
        for link in &mut self.others[..words] {
            let mut is_in_place = link.tester(self.rarest.offset, &mut self.positions);
            let mut kept = 0;
            for index in 0..anchors.len() {
                anchors[kept] = anchors[index];
                kept += usize::from(is_in_place(anchors[index]));
            }
            anchors.truncate(kept);
            if kept == 0 {
                return false;
            }
        }
        true
    }
}

impl Link {
    /// Decodes the word. The result tells, for increasing positions of the word at `origin`, whether it is in place.
    #[inline(always)]
    fn tester<'a>(&mut self, origin: u32, positions: &'a mut Vec<u32>) -> impl FnMut(u32) -> bool + use<'a> {
        self.postings.positions(positions);
        let (mut rest, shift) = (&positions[..], i64::from(self.offset) - i64::from(origin));
        move |anchor| {
            let Ok(target) = u32::try_from(i64::from(anchor) + shift) else { return false };
            while rest.get(STRIDE).is_some_and(|&next| next <= target) {
                rest = &rest[STRIDE..];
            }
            match rest.first_chunk::<STRIDE>() {
                Some(chunk) => chunk.iter().fold(false, |found, &next| found | (next == target)),
                None => rest.iter().find(|&&next| next >= target) == Some(&target),
            }
        }
    }
}

struct Word<'a> {
    term: &'a tantivy::Term,
    offset: u32,
}

/// The two or more words of a program that is a plain phrase, in order.
fn words(program: &Program) -> Option<Vec<Word<'_>>> {
    let Operand::Step { step, .. } = &program.plan.root else { return None };
    let gaps = match &step.action {
        Action::Binary(Operator::Block) => &[Gap::NONE; 2][..],
        Action::Chain(gaps) if gaps.len() >= 2 => gaps,
        _ => return None,
    };
    let mut words: Vec<Word<'_>> = Vec::new();
    for (operand, gap) in step.operands.iter().zip(gaps) {
        let Operand::Term(term) = operand else { return None };
        let Binding::Terms(terms) = &program.bindings[term.index()] else { return None };
        let [term] = &terms[..] else { return None };
        let offset = match words.last() {
            None => 0,
            Some(last) if gap.min() == gap.max() => {
                last.offset.checked_add(u32::try_from(gap.min()).ok()?)?.checked_add(1)?
            }
            Some(_) => return None,
        };
        words.push(Word { term, offset });
    }
    Some(words)
}
