//! One term of a plan in one segment: which documents have it, and where.

use std::io;

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocId, DocSet, InvertedIndexReader, SegmentReader, Term};

use super::union::Union;
use crate::dense::{Dense, DenseRef};
use crate::interval::Interval;
use crate::tantivy_0_27::Error;
use crate::tantivy_0_27::layout::Layout;
use crate::tantivy_0_27::location::Location;
use crate::tantivy_0_27::program::Binding;
use crate::tantivy_0_27::region::{RegionKind, RegionReader};

/// How to open the postings of a segment.
pub(super) struct Opener<'a> {
    pub(super) segment: &'a SegmentReader,
    pub(super) index: &'a InvertedIndexReader,
    pub(super) location: &'a Location,
    /// Whether a word's positions matter, and not just its presence.
    pub(super) positions: bool,
    /// The one document that will be asked for, if that is known.
    pub(super) only: Option<DocId>,
}

impl Opener<'_> {
    pub(super) fn record(&self) -> IndexRecordOption {
        if self.positions { IndexRecordOption::WithFreqsAndPositions } else { IndexRecordOption::Basic }
    }

    fn postings(&self, term: &Term, record: IndexRecordOption) -> io::Result<SegmentPostings> {
        Ok(self.index.read_postings(term, record)?.unwrap_or_else(SegmentPostings::empty))
    }

    pub(super) fn with_positions(&self, term: &Term) -> io::Result<SegmentPostings> {
        self.postings(term, IndexRecordOption::WithFreqsAndPositions)
    }

    fn marker(&self, marker: &str) -> io::Result<SegmentPostings> {
        self.with_positions(&self.location.term(marker))
    }
}

pub(super) struct Source {
    kind: Kind,
    /// The antichain in the document that was last loaded.
    pub(super) value: Dense<u32>,
    scratch: Vec<u32>,
}

enum Kind {
    Word(Box<SegmentPostings>),
    Union(Union),
    /// Terms that must share a position.
    Stack(Vec<SegmentPostings>),
    Enclosed(Box<[SegmentPostings; 2]>),
    EndedBy(Box<SegmentPostings>),
    Values,
    Supplied(RegionReader),
}

impl Source {
    pub(super) fn open(binding: &Binding, opener: &Opener<'_>) -> Result<Self, Error> {
        let kind = match binding {
            Binding::Terms(terms) => match &terms[..] {
                [term] => Kind::Word(Box::new(opener.postings(term, opener.record())?)),
                _ => Kind::Stack(
                    terms.iter().map(|term| opener.with_positions(term)).collect::<Result<_, _>>()?,
                ),
            },
            Binding::Expansion(expansion) => Kind::Union(Union::open(expansion, opener)?),
            Binding::Region(RegionKind::Enclosed { open, close }) => {
                Kind::Enclosed(Box::new([opener.marker(open)?, opener.marker(close)?]))
            }
            Binding::Region(RegionKind::EndedBy(marker)) => Kind::EndedBy(Box::new(opener.marker(marker)?)),
            Binding::Region(RegionKind::Values) => Kind::Values,
            Binding::Region(RegionKind::Supplied(open)) => Kind::Supplied(open(opener.segment)?),
        };
        Ok(Self { kind, value: Dense::bottom(), scratch: Vec::new() })
    }

    /// No fewer than the documents that have the term.
    pub(super) fn documents(&self) -> u32 {
        let rarest = |all: &[SegmentPostings]| all.iter().map(SegmentPostings::doc_freq).min().unwrap_or(0);
        match &self.kind {
            Kind::Word(postings) | Kind::EndedBy(postings) => postings.doc_freq(),
            Kind::Union(union) => union.documents(),
            Kind::Stack(all) => rarest(all),
            Kind::Enclosed(both) => rarest(&both[..]),
            Kind::Values | Kind::Supplied(_) => u32::MAX,
        }
    }

    /// A document from `target` on, before which none has the term. Targets must not decrease.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, target: DocId) -> DocId {
        if let Kind::Word(postings) = &mut self.kind { seek(postings, target) } else { self.skip_any(target) }
    }

    #[inline(never)]
    fn skip_any(&mut self, target: DocId) -> DocId {
        match &mut self.kind {
            Kind::Word(postings) | Kind::EndedBy(postings) => seek(postings, target),
            Kind::Union(union) => union.seek(target),
            Kind::Stack(all) => seek_all(all, target),
            Kind::Enclosed(both) => seek_all(&mut both[..], target),
            Kind::Values | Kind::Supplied(_) => target,
        }
    }

    /// Makes `value` the term's antichain in `document`, whose text is `layout` if the program needs it.
    #[inline(always)]
    pub(super) fn load(&mut self, document: DocId, layout: &Layout) -> Result<(), Error> {
        if let Kind::Word(postings) = &mut self.kind {
            if seek(postings, document) == document {
                read(postings, &mut self.value.lefts)
            } else {
                self.value.clear()
            }
            return Ok(());
        }
        self.value.clear();
        if self.skip_to(document) == document { self.decode(document, layout) } else { Ok(()) }
    }

    /// Like `load`, but a word that is present gets position 0 in place of its own.
    pub(super) fn load_presence(&mut self, document: DocId, layout: &Layout) -> Result<(), Error> {
        if !matches!(self.kind, Kind::Word(_) | Kind::Union(_)) {
            return self.load(document, layout);
        }
        self.value.clear();
        if self.skip_to(document) == document {
            self.value.append(Interval::point(0));
        }
        Ok(())
    }

    #[inline(never)]
    fn decode(&mut self, document: DocId, layout: &Layout) -> Result<(), Error> {
        let Self { kind, value, scratch } = self;
        match kind {
            Kind::Word(postings) => read(postings, &mut value.lefts),
            Kind::Union(union) => {
                union.append_positions(document, &mut value.lefts);
                normalize(&mut value.lefts);
            }
            Kind::Stack(all) => {
                read(&mut all[0], &mut value.lefts);
                for postings in &mut all[1..] {
                    read(postings, scratch);
                    value.lefts.retain(|position| scratch.binary_search(position).is_ok());
                }
            }
            Kind::Enclosed(both) => {
                let [opens, closes] = &mut **both;
                read(opens, scratch);
                let count = scratch.len();
                closes.append_positions_with_offset(0, scratch);
                let (opens, closes) = scratch.split_at_mut(count);
                closes.sort_unstable();
                let first_close = |open: u32| closes.get(closes.partition_point(|&close| close < open));
                *value = Dense::minimized(
                    opens.iter().filter_map(|&open| Some(Interval::of(open, *first_close(open)?))),
                );
            }
            Kind::EndedBy(postings) => {
                read(postings, scratch);
                let mut start = 0;
                for &end in &*scratch {
                    value.append(Interval::of(start, end));
                    start = end.saturating_add(1);
                }
            }
            Kind::Values => *value = Dense::minimized(layout.value_positions.iter().copied()),
            Kind::Supplied(read) => read(document, value)?,
        }
        Ok(())
    }
}

/// Tantivy forbids a target before the current document.
#[inline(always)]
pub(super) fn seek(postings: &mut SegmentPostings, target: DocId) -> DocId {
    if postings.doc() < target { postings.seek(target) } else { postings.doc() }
}

fn seek_all(all: &mut [SegmentPostings], target: DocId) -> DocId {
    all.iter_mut().map(|postings| seek(postings, target)).max().unwrap_or(target)
}

#[inline]
fn read(postings: &mut SegmentPostings, positions: &mut Vec<u32>) {
    postings.positions(positions);
    normalize(positions);
}

/// An analyzer may give one term the same position twice.
#[inline]
pub(super) fn normalize(positions: &mut Vec<u32>) {
    if DenseRef::from_positions(positions).is_err() {
        positions.sort_unstable();
        positions.dedup();
    }
}
