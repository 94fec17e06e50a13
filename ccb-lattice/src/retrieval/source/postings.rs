//! An index that gives one document at a time.

use std::ops::Range;

use super::Packed;
use crate::algebra::interval::Interval;

/// What bounds a word's part in the score of one document. See [`Postings::summarize`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Posting {
    /// The document.
    pub document: u32,
    /// No less than the number of the word's positions in it.
    pub frequency: u32,
    /// No more than the first of them.
    pub first: u32,
}

/// An index that gives a word's documents one at a time. [`PostingsSource`](super::PostingsSource) makes it a
/// [`Source`](super::Source), which is the faster of the two to implement.
///
/// Documents are numbered from 0, and so are the positions in each. The engine may open a word more than once, and
/// moves each list only forward. It checks what it is given, so a faulty index gives a
/// [`SearchError`](super::SearchError).
///
/// ```
/// use std::collections::BTreeMap;
/// use std::convert::Infallible;
///
/// use ccb_lattice::search::{Postings, PostingsSource, Search};
///
/// type Entry = (u32, Vec<u32>);
///
/// struct Index {
///     words: BTreeMap<String, Vec<Entry>>,
///     lengths: Vec<u32>,
/// }
///
/// impl Postings for Index {
///     type List<'a> = &'a [Entry];
///     type Error = Infallible;
///
///     fn documents(&self) -> u32 {
///         self.lengths.len() as u32
///     }
///     fn length(&self, document: u32) -> Result<u32, Infallible> {
///         Ok(self.lengths[document as usize])
///     }
///     fn word_from(&self, start: &str) -> Result<Option<String>, Infallible> {
///         Ok(self.words.range(start.to_owned()..).next().map(|(word, _)| word.clone()))
///     }
///     fn open(&self, word: &str) -> Result<Option<&[Entry]>, Infallible> {
///         Ok(self.words.get(word).map(Vec::as_slice))
///     }
///     fn frequency(&self, list: &&[Entry]) -> u32 {
///         list.len() as u32
///     }
///     fn seek(&self, list: &mut &[Entry], document: u32) -> Result<Option<u32>, Infallible> {
///         *list = &list[list.partition_point(|posting| posting.0 < document)..];
///         Ok(list.first().map(|posting| posting.0))
///     }
///     fn positions(&self, list: &mut &[Entry], out: &mut Vec<u32>) -> Result<(), Infallible> {
///         Ok(out.extend(&list[0].1))
///     }
/// }
///
/// let words = [("hot".into(), vec![(0, vec![1]), (1, vec![0])]), ("pot".into(), vec![(1, vec![1])])];
/// let index = Index { words: words.into(), lengths: vec![2, 2] };
/// assert_eq!(Search::new(&PostingsSource::new(&index), r#""hot pot""#)?.count()?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Postings {
    /// A cursor over the documents that hold one word or region.
    type List<'a>
    where
        Self: 'a;

    /// Why the index could not be read.
    type Error;

    /// One more than the greatest number of a document.
    fn documents(&self) -> u32;

    /// How many positions `document` has, those of words that are not indexed too.
    ///
    /// # Errors
    /// If the index cannot be read, as for all the methods.
    fn length(&self, document: u32) -> Result<u32, Self::Error>;

    /// The least word, in the order of `str`, that is not less than `start`. Prefixes and patterns expand by it.
    fn word_from(&self, start: &str) -> Result<Option<String>, Self::Error>;

    /// A cursor before the first document that holds `word`, or `None` if there is no such word.
    fn open(&self, word: &str) -> Result<Option<Self::List<'_>>, Self::Error>;

    /// How many documents `list` has in all.
    fn frequency(&self, list: &Self::List<'_>) -> u32;

    /// Moves `list` to its first document from `document` on, and returns that. It stays if it is there already.
    fn seek(&self, list: &mut Self::List<'_>, document: u32) -> Result<Option<u32>, Self::Error>;

    /// Appends the word's positions in the document that `list` is at. It is called once at most for a document.
    ///
    /// They may come in any order and repeat, but increasing ones are faster.
    fn positions(&self, list: &mut Self::List<'_>, out: &mut Vec<u32>) -> Result<(), Self::Error>;

    /// Like [`open`](Self::open), for the regions `@name`. By default there are none.
    fn open_region(&self, name: &str) -> Result<Option<Self::List<'_>>, Self::Error> {
        let _ = name;
        Ok(None)
    }

    /// Like [`positions`](Self::positions), for a list of regions. They may nest.
    fn regions(&self, list: &mut Self::List<'_>, out: &mut Vec<Interval<u32>>) -> Result<(), Self::Error> {
        let _ = (list, out);
        Ok(())
    }

    /// Whether `document` must never match. By default none is deleted.
    fn is_deleted(&self, document: u32) -> bool {
        let _ = document;
        false
    }

    /// The lengths of all documents together. Each ranked query asks, and by default they are added up each time.
    fn words(&self) -> Result<u64, Self::Error> {
        (0..self.documents()).map(|document| self.length(document).map(u64::from)).sum()
    }

    /// Appends a [`Posting`] for each of the `documents` that the word of `list` is in, and moves it no further than
    /// to its first document after them.
    ///
    /// A search for the most relevant documents passes over most by these alone. The default reads the positions, so
    /// an index that keeps frequencies apart from them should give those, with `first` at 0.
    fn summarize(
        &self,
        list: &mut Self::List<'_>,
        mut documents: Range<u32>,
        out: &mut Vec<Posting>,
    ) -> Result<(), Self::Error> {
        let mut positions = Vec::new();
        while let Some(document) =
            self.seek(list, documents.start)?.filter(|&document| document < documents.end)
        {
            positions.clear();
            self.positions(list, &mut positions)?;
            let frequency = u32::try_from(positions.len()).unwrap_or(u32::MAX);
            out.push(Posting { document, frequency, first: positions.iter().copied().min().unwrap_or(0) });
            if document < documents.start {
                break;
            }
            documents.start = document + 1;
        }
        Ok(())
    }

    /// As [`BlockCursor::packed`](super::BlockCursor::packed). An index around a
    /// [`MemoryIndex`](crate::memory::MemoryIndex) forwards it.
    #[inline]
    fn packed<'a>(&'a self, list: &Self::List<'a>) -> Option<Packed<'a>> {
        let _ = list;
        None
    }
}
