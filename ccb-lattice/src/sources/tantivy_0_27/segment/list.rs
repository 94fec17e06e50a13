//! The lists that a term of a plan has in a segment.

use std::io;

use tantivy::postings::{Postings, SegmentPostings, TermInfo};
use tantivy::{DocId, DocSet, TERMINATED, Term};

use super::scout::Scout;
use super::sources::StoredText;
use super::word::{Opener, WordReader, seek};
use crate::algebra::dense::{Dense, gallop};
use crate::algebra::interval::Interval;
use crate::retrieval::search::gather::{Detail, Occurrences, Reading, leapfrog};
use crate::sources::tantivy_0_27::Error;
use crate::sources::tantivy_0_27::location::Location;
use crate::sources::tantivy_0_27::program::Binding;
use crate::sources::tantivy_0_27::region::{RegionKind, RegionReader, Supply};

/// Up to this many words of an expansion, each has a list.
const FEW_WORDS: usize = 64;

/// A list takes about 4 KB. Beyond a few words, those in fewer documents than this are cheaper read out whole.
const RARE: u32 = 256;

pub(super) struct List {
    /// It may know more documents than the reader finds anything in.
    pub(super) scout: Scout,
    reader: ListReader,
}

enum ListReader {
    Word(Box<WordReader>),
    /// The occurrences of many rare words in order, and how many of them are passed.
    Listed(Vec<ListedPosition>, usize),
    /// Something made of the positions of several terms, in the documents that have them all.
    Combined(Combination, Vec<SegmentPostings>),
    Values,
    Supplied(RegionReader),
}

#[derive(Clone, Copy)]
enum Combination {
    /// The positions that all share.
    Shared,
    Enclosed,
    Nested,
    EndedBy,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ListedPosition {
    document: DocId,
    position: u32,
}

impl List {
    /// Adds the lists of `binding`. They serve `only` one document, if that is given.
    pub(super) fn open(
        binding: &Binding,
        opener: &Opener,
        location: &Location,
        only: Option<DocId>,
        lists: &mut Vec<Self>,
    ) -> Result<(), Error> {
        let everywhere = |reader| Some(Self { scout: Scout::Every, reader });
        let list = match binding {
            Binding::Terms(terms) => match &terms[..] {
                [term] => {
                    opener.index.get_term_info(term)?.map(|term| Self::word(&term, opener)).transpose()?
                }
                _ => Self::combined(Combination::Shared, terms, opener)?,
            },
            Binding::Expansion(expansion) => {
                let mut words = expansion.terms(opener.index.terms())?;
                let are_few = words.len() <= FEW_WORDS;
                for word in words.extract_if(.., |word| only.is_none() && (are_few || word.doc_freq >= RARE))
                {
                    lists.push(Self::word(&word, opener)?);
                }
                Some(Self::listed(&words, opener, only)?)
            }
            Binding::Region(RegionKind::Enclosed { open, close }) => {
                Self::combined(Combination::Enclosed, &[location.term(open), location.term(close)], opener)?
            }
            Binding::Region(RegionKind::Nested { open, close }) => {
                Self::combined(Combination::Nested, &[location.term(open), location.term(close)], opener)?
            }
            Binding::Region(RegionKind::EndedBy(marker)) => {
                Self::combined(Combination::EndedBy, &[location.term(marker)], opener)?
            }
            Binding::Region(RegionKind::Values) => everywhere(ListReader::Values),
            Binding::Region(RegionKind::Supplied(open)) => {
                everywhere(ListReader::Supplied(open(&opener.segment)?))
            }
        };
        lists.extend(list.filter(|list| list.scout.frequency() > 0));
        Ok(())
    }

    fn word(term: &TermInfo, opener: &Opener) -> io::Result<Self> {
        Ok(Self {
            scout: opener.scout(term)?,
            reader: ListReader::Word(Box::new(WordReader::open(term, opener)?)),
        })
    }

    fn combined(combination: Combination, terms: &[Term], opener: &Opener) -> io::Result<Option<Self>> {
        let terms: Option<Vec<_>> =
            terms.iter().map(|term| opener.index.get_term_info(term)).collect::<Result<_, _>>()?;
        let terms = terms.unwrap_or_default();
        let Some(rarest) = terms.iter().min_by_key(|term| term.doc_freq) else { return Ok(None) };
        let cursors =
            terms.iter().map(|term| opener.postings(term, Detail::Positions)).collect::<Result<_, _>>()?;
        Ok(Some(Self { scout: opener.scout(rarest)?, reader: ListReader::Combined(combination, cursors) }))
    }

    fn listed(words: &[TermInfo], opener: &Opener, only: Option<DocId>) -> io::Result<Self> {
        let (mut occurrences, mut positions) = (Vec::new(), vec![0]);
        for word in words {
            let mut postings = opener.postings(word, opener.detail)?;
            let mut document = seek(&mut postings, only.unwrap_or(0).min(TERMINATED));
            while document != TERMINATED && only.is_none_or(|only| only == document) {
                if opener.detail == Detail::Positions {
                    postings.positions(&mut positions);
                }
                occurrences.extend(positions.iter().map(|&position| ListedPosition { document, position }));
                document = postings.advance();
            }
        }
        occurrences.sort_unstable();
        let documents = occurrences.chunk_by(|a, b| a.document == b.document).map(|own| own[0].document);
        Ok(Self { scout: Scout::Listed(documents.collect(), 0), reader: ListReader::Listed(occurrences, 0) })
    }

    /// As [`Lists::read`](crate::search::gather::Lists::read).
    pub(super) fn read(
        &mut self,
        opener: &Opener,
        mut text: Option<&mut StoredText>,
        reading: Reading<'_>,
        out: &mut Occurrences,
    ) -> Result<usize, Error> {
        if let ListReader::Word(word) = &mut self.reader {
            return Ok(word.read(opener, reading, out));
        }
        let (mut scratch, mut supply) = ([Vec::new(), Vec::new()], Supply::default());
        leapfrog(
            &mut self.reader,
            reading.documents,
            |reader, target| Ok(reader.seek(target)),
            |reader, index| {
                let (document, slot) = (reading.documents[index], reading.slot(index));
                match reader {
                    ListReader::Listed(all, passed) => {
                        let own = all[*passed..].iter().take_while(|next| next.document == document);
                        out.add_positions(slot, own.map(|next| next.position));
                    }
                    ListReader::Combined(combination, cursors) => {
                        combination.read(cursors, &mut scratch, slot, out)
                    }
                    ListReader::Values if let Some(text) = &mut text => {
                        out.add_regions(slot, &Dense::minimized(text.layout(document)?.value_positions));
                    }
                    ListReader::Supplied(read) => {
                        supply.antichain.clear();
                        read(document, &mut supply)?;
                        let Supply { antichain, nested } = &mut supply;
                        if antichain.is_top() {
                            out.add_top(slot);
                        } else {
                            out.add_regions(slot, antichain.intervals().chain(nested.drain(..)));
                        }
                    }
                    ListReader::Word(_) | ListReader::Values => {}
                }
                Ok(out.len() < reading.enough)
            },
        )
    }
}

impl ListReader {
    /// A document from `target` on, before which it has nothing.
    fn seek(&mut self, target: DocId) -> DocId {
        match self {
            Self::Listed(all, passed) => {
                *passed = gallop(all, *passed, |next| next.document < target);
                all.get(*passed).map_or(TERMINATED, |next| next.document)
            }
            Self::Combined(_, cursors) => {
                cursors.iter_mut().map(|cursor| seek(cursor, target)).max().unwrap_or(target)
            }
            Self::Word(_) | Self::Values | Self::Supplied(_) => target,
        }
    }
}

impl Combination {
    /// Adds what the `cursors` have in the document that they are at.
    fn read(
        self,
        cursors: &mut [SegmentPostings],
        scratch: &mut [Vec<u32>; 2],
        slot: u32,
        out: &mut Occurrences,
    ) {
        let [first, other] = scratch;
        // An analyzer may give one term the same position twice, or positions out of order.
        let read = |cursor: &mut SegmentPostings, positions: &mut Vec<u32>| {
            cursor.positions(positions);
            positions.sort_unstable();
            if !matches!(self, Self::Nested) {
                positions.dedup();
            }
        };
        read(&mut cursors[0], first);
        match self {
            Self::Shared => {
                for cursor in &mut cursors[1..] {
                    read(cursor, other);
                    first.retain(|position| other.binary_search(position).is_ok());
                }
                out.add_positions(slot, first.iter().copied());
            }
            Self::Enclosed => {
                read(&mut cursors[1], other);
                let first_close = |open: u32| other.get(other.partition_point(|&close| close < open));
                let regions = first.iter().filter_map(|&open| Some(Interval::of(open, *first_close(open)?)));
                out.add_regions(slot, &Dense::minimized(regions));
            }
            Self::Nested => {
                read(&mut cursors[1], other);
                let (mut opens, mut unclosed) = (first.iter().copied().peekable(), Vec::new());
                let regions = other.iter().filter_map(|&close| {
                    unclosed.extend(std::iter::from_fn(|| opens.next_if(|&open| open <= close)));
                    Some(Interval::of(unclosed.pop()?, close))
                });
                out.add_regions(slot, regions);
            }
            Self::EndedBy => {
                let starts = std::iter::once(0).chain(first.iter().map(|end| end.saturating_add(1)));
                out.add_regions(slot, starts.zip(&*first).map(|(start, &end)| Interval::of(start, end)));
            }
        }
    }
}
