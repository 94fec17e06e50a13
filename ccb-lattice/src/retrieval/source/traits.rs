//! What the engine asks of an index.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::{BlockCursor, SearchError};
use crate::retrieval::eval::Limits;
use crate::retrieval::plan::word_set::dictionary::DictionaryWalk;
use crate::retrieval::plan::{Plan, Term, TermId};
use crate::retrieval::query::{Analyzer, SimpleAnalyzer};

/// An index that a [`Search`](crate::search::Search) can run on: a dictionary, and for each word a [`BlockCursor`].
///
/// Documents are numbered from 0, and so are the positions in each. The engine checks the order and range of all that
/// it is given, so a faulty index gives a [`SearchError`].
///
/// ```
/// use std::collections::BTreeMap;
/// use std::convert::Infallible;
/// use std::ops::{Bound, ControlFlow, Range};
///
/// use ccb_lattice::search::{Block, BlockCursor, Occurrences, Search, Source};
///
/// /// The positions in `documents[i]` are `positions[offsets[i]..offsets[i + 1]]`.
/// struct List { documents: Vec<u32>, offsets: Vec<u32>, positions: Vec<u32> }
/// struct Index { words: BTreeMap<String, List>, lengths: Vec<u32> }
///
/// #[derive(Clone)]
/// struct Cursor<'a>(&'a List);
///
/// impl BlockCursor for Cursor<'_> {
///     type Error = Infallible;
///
///     fn document_frequency(&self) -> u32 {
///         self.0.documents.len() as u32
///     }
///     fn seek_block(&mut self, target: u32) -> Result<&[u32], Infallible> {
///         // The whole list is one block.
///         Ok(if self.0.documents.last() < Some(&target) { &[] } else { &self.0.documents })
///     }
///     fn read(&mut self, postings: Range<usize>) -> Result<Block<'_>, Infallible> {
///         let offsets = &self.0.offsets[postings.start..=postings.end];
///         let positions = &self.0.positions[offsets[0] as usize..offsets[postings.len()] as usize];
///         Ok(Block { offsets, occurrences: Occurrences::Positions(positions) })
///     }
/// }
///
/// impl Source for Index {
///     type Cursor<'a> = Cursor<'a>;
///     type Error = Infallible;
///
///     fn document_count(&self) -> u32 {
///         self.lengths.len() as u32
///     }
///     fn document_length(&self, document: u32) -> Result<u32, Infallible> {
///         Ok(self.lengths[document as usize])
///     }
///     fn word_cursor(&self, word: &str) -> Result<Option<Cursor<'_>>, Infallible> {
///         Ok(self.words.get(word).map(Cursor))
///     }
///     fn scan_words(&self, start: &str, mut visit: impl FnMut(&str) -> ControlFlow<()>) -> Result<(), Infallible> {
///         let mut words = self.words.range::<str, _>((Bound::Included(start), Bound::Unbounded));
///         let _ = words.try_for_each(|(word, _)| visit(word));
///         Ok(())
///     }
/// }
///
/// let hot = List { documents: vec![0, 1], offsets: vec![0, 1, 2], positions: vec![1, 0] };
/// let pot = List { documents: vec![1], offsets: vec![0, 1], positions: vec![1] };
/// let index = Index { words: [("hot".into(), hot), ("pot".into(), pot)].into(), lengths: vec![2, 2] };
/// assert_eq!(Search::new(&index, r#""hot po*""#)?.count()?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Source {
    /// A cursor over the postings of one word or one kind of region.
    type Cursor<'a>: BlockCursor<Error = Self::Error>
    where
        Self: 'a;

    /// Why the index could not be read.
    type Error;

    /// One more than the greatest number of a document.
    fn document_count(&self) -> u32;

    /// How many positions `document` has, those of words that are not indexed too.
    ///
    /// # Errors
    /// If the index cannot be read, as for all the methods.
    fn document_length(&self, document: u32) -> Result<u32, Self::Error>;

    /// A cursor before the first document that has `word`, or `None` if there is no such word.
    fn word_cursor(&self, word: &str) -> Result<Option<Self::Cursor<'_>>, Self::Error>;

    /// Visits the words from `start` on, in the order of `str`, until `visit` breaks. Prefixes and patterns expand by
    /// it, and start it again further on to skip the words that cannot match.
    fn scan_words(&self, start: &str, visit: impl FnMut(&str) -> ControlFlow<()>) -> Result<(), Self::Error>;

    /// Like [`word_cursor`](Self::word_cursor), for the regions `@name`. By default there are none.
    fn region_cursor(&self, name: &str) -> Result<Option<Self::Cursor<'_>>, Self::Error> {
        let _ = name;
        Ok(None)
    }

    /// How the documents' text became words, so that a query's text does in the same way. By default that is the
    /// [`SimpleAnalyzer`].
    fn analyzer(&self) -> &dyn Analyzer {
        &SimpleAnalyzer
    }

    /// Whether `document` may match. By default none is deleted.
    #[inline]
    fn is_live(&self, document: u32) -> bool {
        let _ = document;
        true
    }

    /// The lengths of all documents together. Each ranked search asks, and by default they are added up each time.
    fn total_length(&self) -> Result<u64, Self::Error> {
        (0..self.document_count()).map(|document| self.norm(document).map(u64::from)).sum()
    }

    /// The length that `document` is scored with. By default it is the [exact one](Self::document_length), but it may
    /// be rounded, as a field norm is. Ranking asks for it in each document that it considers.
    #[inline]
    fn norm(&self, document: u32) -> Result<u32, Self::Error> {
        self.document_length(document)
    }

    /// Whether a position past a document's length is a fault, as it is by default. If not, the document is taken to
    /// reach that far.
    fn has_exact_lengths(&self) -> bool {
        true
    }

    /// Gives `found` each word that `term` stands for, with its cursor, until it breaks. A cursor that
    /// [`word_cursor`](Self::word_cursor) gives for no word, such as that of a region, comes with the empty one.
    ///
    /// The default is built on the methods above. Override it if the dictionary can expand patterns faster itself, and
    /// then [check](Limits::check) the `limits` now and then.
    #[inline]
    fn look_up<'a>(
        &'a self,
        plan: &Plan,
        term: TermId,
        limits: &Limits,
        mut found: impl FnMut(&str, Self::Cursor<'a>) -> ControlFlow<()>,
    ) -> Result<(), SearchError<Self::Error>> {
        let (word, cursor) = match &plan.terms()[term.index()] {
            Term::Word(word) => (&word[..], self.word_cursor(word).map_err(SearchError::Postings)?),
            Term::Region(name) => match self.region_cursor(name).map_err(SearchError::Postings)? {
                // An index without documents has had no occasion to learn the name.
                None if self.document_count() > 0 => return Err(SearchError::UnknownRegion(name.clone())),
                cursor => ("", cursor),
            },
            _ => return expand(self, plan, term, limits, &mut found),
        };
        if let Some(cursor) = cursor {
            let _ = found(word, cursor);
        }
        Ok(())
    }
}

/// [`Source::look_up`] for a pattern: walks the dictionary beside the pattern's automaton.
fn expand<'a, S: Source + ?Sized>(
    source: &'a S,
    plan: &Plan,
    term: TermId,
    limits: &Limits,
    found: &mut dyn FnMut(&str, S::Cursor<'a>) -> ControlFlow<()>,
) -> Result<(), SearchError<S::Error>> {
    let set = plan.word_set(term).map_err(|error| SearchError::Pattern {
        pattern: error.pattern.clone(),
        reason: error.reason.clone(),
    })?;
    let (mut walk, mut steps) = (DictionaryWalk::new(set), 0..);
    while let Some(start) = walk.take_start() {
        let mut visit = |word: &str| {
            limits.check_at_step(steps.next().unwrap_or_default())?;
            if word < &start[..] || walk.has_passed(word) {
                return Err(SearchError::WordOutOfOrder(word.to_owned()));
            }
            Ok(match walk.read(word) {
                ControlFlow::Continue(true) => {
                    match source.word_cursor(word).map_err(SearchError::Postings)? {
                        Some(cursor) => found(word, cursor),
                        None => ControlFlow::Continue(()),
                    }
                }
                other => other.map_continue(drop),
            })
        };
        let mut outcome = Ok(());
        let scan = source.scan_words(&start, |word| {
            visit(word).unwrap_or_else(|error| {
                outcome = Err(error);
                ControlFlow::Break(())
            })
        });
        outcome.and(scan.map_err(SearchError::Postings))?;
    }
    Ok(())
}

/// The methods of a source that only concern its documents and its dictionary, forwarded to the one in `$inner`.
macro_rules! forward_all_but_cursors {
    (|$this:ident| $inner:expr) => {
        #[inline]
        fn document_count(&$this) -> u32 {
            $inner.document_count()
        }

        #[inline]
        fn document_length(&$this, document: u32) -> Result<u32, Self::Error> {
            $inner.document_length(document)
        }

        fn scan_words(&$this, start: &str, visit: impl FnMut(&str) -> ControlFlow<()>) -> Result<(), Self::Error> {
            $inner.scan_words(start, visit)
        }

        fn analyzer(&$this) -> &dyn Analyzer {
            $inner.analyzer()
        }

        #[inline]
        fn is_live(&$this, document: u32) -> bool {
            $inner.is_live(document)
        }

        fn total_length(&$this) -> Result<u64, Self::Error> {
            $inner.total_length()
        }

        #[inline]
        fn norm(&$this, document: u32) -> Result<u32, Self::Error> {
            $inner.norm(document)
        }

        fn has_exact_lengths(&$this) -> bool {
            $inner.has_exact_lengths()
        }
    };
}
pub(super) use forward_all_but_cursors;

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<S: Source + ?Sized> Source for $pointer {
            type Cursor<'a> = S::Cursor<'a> where Self: 'a;
            type Error = S::Error;

            forward_all_but_cursors!(|self| (**self));

            #[inline]
            fn word_cursor(&self, word: &str) -> Result<Option<Self::Cursor<'_>>, Self::Error> {
                S::word_cursor(self, word)
            }

            fn region_cursor(&self, name: &str) -> Result<Option<Self::Cursor<'_>>, Self::Error> {
                S::region_cursor(self, name)
            }

            #[inline]
            fn look_up<'a>(
                &'a self,
                plan: &Plan,
                term: TermId,
                limits: &Limits,
                found: impl FnMut(&str, Self::Cursor<'a>) -> ControlFlow<()>,
            ) -> Result<(), SearchError<Self::Error>> {
                S::look_up(self, plan, term, limits, found)
            }
        }
    )*};
}

forward_through!(&S, Box<S>, Rc<S>, Arc<S>);
