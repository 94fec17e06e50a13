//! Postings in memory, for a program that has no index of its own.

mod error;
mod source;

use std::collections::BTreeSet;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

pub use error::AddError;
use hashbrown::HashMap;
pub use source::MemoryList;

use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::query::{Analyzer, Slot};
use crate::retrieval::source::{Layout, PackedList, Source, packed_interval};

/// The positions of every word of some documents, for a [`Search`](crate::search::Search).
///
/// It keeps them as the kernels sweep them, so matching decodes and copies nothing. That takes 4 to 8 bytes for each
/// position and some 200 for each distinct word. It has no stored form, and does not keep the text. Documents can
/// be added between searches, and not removed.
///
/// ```
/// use ccb_lattice::Interval;
/// use ccb_lattice::memory::MemoryIndex;
/// use ccb_lattice::search::Search;
///
/// let mut index = MemoryIndex::new();
/// index.add_text("Pease porridge hot. Some like it cold.")?;
/// index.add_regions("sentence", [Interval::new(0, 2)?, Interval::new(3, 6)?])?;
///
/// assert_eq!(Search::new(&index, "contained_in(pease hot, @sentence)")?.count()?, 1);
/// assert_eq!(Search::new(&index, "contained_in(pease cold, @sentence)")?.count()?, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryIndex {
    words: Dictionary,
    /// The index in `lists` of each name.
    regions: HashMap<String, usize>,
    lists: Vec<PackedList>,
    layout: Layout,
    /// The lists that have something in the last frame.
    in_last_frame: Vec<usize>,
    /// `None` for the simple analyzer.
    analysis: Option<Analysis>,
}

#[derive(Clone, Debug, Default)]
struct Dictionary {
    /// The index of each word's list.
    lists: HashMap<Arc<str>, usize>,
    sorted: BTreeSet<Arc<str>>,
}

#[derive(Clone)]
struct Analysis {
    analyzer: Arc<AssertUnwindSafe<Box<dyn Analyzer + Send + Sync>>>,
    /// The words as they are spelled before stemming, with lists of their own, for patterns to match.
    spellings: Dictionary,
}

impl fmt::Debug for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis").field("spellings", &self.spellings).finish_non_exhaustive()
    }
}

/// Which dictionaries a word goes into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Analyzed,
    Spelled,
    Both,
}

impl MemoryIndex {
    /// An index with no document.
    pub fn new() -> Self {
        Self::default()
    }

    /// An index with no document, whose texts and queries go through `analyzer`, such as the `WordOptions` of a language.
    ///
    /// Prefixes and patterns match words as they are [spelled](Analyzer::normalize), so it keeps those beside their
    /// stems. That doubles its memory.
    pub fn with_analyzer(analyzer: impl Analyzer + Send + Sync + 'static) -> Self {
        let analyzer: Box<dyn Analyzer + Send + Sync> = Box::new(analyzer);
        let analysis =
            Analysis { analyzer: Arc::new(AssertUnwindSafe(analyzer)), spellings: Dictionary::default() };
        Self { analysis: Some(analysis), ..Self::default() }
    }

    /// An index with each of `texts` as a document.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn from_texts(texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, AddError> {
        let mut index = Self::new();
        texts.into_iter().try_for_each(|text| index.add_text(text.as_ref()).map(drop))?;
        Ok(index)
    }

    /// Adds a document with these words, as your analyzer gives them, and returns its number.
    ///
    /// # Errors
    /// If the document would have 2³² words or more, or the index as many documents. Nothing is added then.
    pub fn add(&mut self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<u32, AddError> {
        let words: Vec<_> = words.into_iter().collect();
        let length = u32::try_from(words.len()).map_err(|_| AddError::TooManyWords)?;
        self.add_sorted(length, (0..length).zip(words), Form::Both)
    }

    /// Adds the words that the index's analyzer finds in `text`. By default those are its runs of letters and digits,
    /// in lower case.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn add_text(&mut self, text: &str) -> Result<u32, AddError> {
        let (analyzer, mut words) = (self.analyzer(), Vec::new());
        let slots = analyzer.analyze(text);
        let length = u32::try_from(slots.len()).map_err(|_| AddError::TooManyWords)?;
        (0..).zip(slots).for_each(|(position, slot)| add_words(slot, position, &mut words));
        let spans = if self.analysis.is_some() { analyzer.split(text) } else { Vec::new() };
        let spellings: Vec<_> =
            spans.into_iter().filter_map(|bytes| Some(analyzer.normalize(text.get(bytes)?))).collect();
        let document = self.add_sorted(length, words, Form::Analyzed)?;
        self.add_to(document, (0..length).zip(spellings), Form::Spelled);
        Ok(document)
    }

    /// Adds a document of `length` positions, with each word at its own, in any order.
    ///
    /// A position may have no word, as where a stop word was, or several, such as synonyms.
    ///
    /// # Errors
    /// If a position is not below `length`, or the index is full. Nothing is added then.
    pub fn add_at<W: AsRef<str>>(
        &mut self,
        length: u32,
        words: impl IntoIterator<Item = (u32, W)>,
    ) -> Result<u32, AddError> {
        let mut words: Vec<_> = words.into_iter().collect();
        words.sort_by_key(|&(position, _)| position);
        match words.last() {
            Some(&(position, _)) if position >= length => Err(AddError::PastTheEnd { position, length }),
            _ => self.add_sorted(length, words, Form::Both),
        }
    }

    /// Makes `intervals` the regions `@name` of the last document. They may nest, and come in any order.
    ///
    /// A name is known from its first call on, even one without intervals.
    ///
    /// # Errors
    /// If there is no document, it has regions of this name already, or an interval does not lie in it.
    pub fn add_regions(
        &mut self,
        name: &str,
        intervals: impl IntoIterator<Item = Interval<u32>>,
    ) -> Result<(), AddError> {
        let (&length, &frame) =
            self.layout.lengths.last().zip(self.layout.frames().last()).ok_or(AddError::NoDocument)?;
        let (start, layers) = (frame.start_of(frame.end - 1), Dense::layers(intervals));
        if let Some(&position) =
            layers.iter().filter_map(|layer| layer.rights().last()).find(|&&end| end >= length)
        {
            return Err(AddError::PastTheEnd { position, length });
        }
        let list = *self.regions.entry_ref(name).or_insert_with(|| push(&mut self.lists));
        if layers.is_empty() {
            return Ok(());
        }
        let last_frame = self.note_in_last_frame(list);
        let list = &mut self.lists[list];
        let stored = list.last_layers(last_frame);
        if stored[0].lefts().last().is_some_and(|&last| last >= start) {
            return Err(AddError::RepeatedRegion(name.to_owned()));
        }
        stored.resize_with(stored.len().max(layers.len()), Dense::bottom);
        for (stored, layer) in stored.iter_mut().zip(&layers) {
            layer.intervals().for_each(|region| stored.append(packed_interval(start, region)));
        }
        list.has_regions = true;
        list.document_frequency += 1;
        Ok(())
    }

    fn add_sorted<W: AsRef<str>>(
        &mut self,
        length: u32,
        words: impl IntoIterator<Item = (u32, W)>,
        form: Form,
    ) -> Result<u32, AddError> {
        let document = Some(self.document_count()).filter(|&next| next < u32::MAX).ok_or(AddError::Full)?;
        let old = self.layout.push(length);
        match (old, self.layout.frames().last()) {
            (Some(old), Some(&new)) if old.shift != new.shift => {
                self.in_last_frame.iter().for_each(|&list| self.lists[list].repack(old, new));
            }
            (Some(_), _) => {}
            (None, _) => self.in_last_frame.clear(),
        }
        self.add_to(document, words, form);
        Ok(document)
    }

    /// Adds `words`, whose positions do not decrease, to the last document.
    fn add_to<W: AsRef<str>>(
        &mut self,
        document: u32,
        words: impl IntoIterator<Item = (u32, W)>,
        form: Form,
    ) {
        for (position, word) in words {
            let analyzed =
                (form != Form::Spelled).then(|| self.words.list_of(word.as_ref(), &mut self.lists));
            let spellings = self.analysis.as_mut().filter(|_| form != Form::Analyzed);
            let spelled =
                spellings.map(|analysis| analysis.spellings.list_of(word.as_ref(), &mut self.lists));
            for list in analyzed.into_iter().chain(spelled) {
                let last_frame = self.note_in_last_frame(list);
                self.lists[list].push_position(&self.layout, last_frame, document, position);
            }
        }
    }

    /// Notes that `list` is about to get something in the last frame, and returns that frame's index.
    fn note_in_last_frame(&mut self, list: usize) -> usize {
        let last_frame = self.layout.frames().len() - 1;
        if !self.lists[list].reaches(last_frame) {
            self.in_last_frame.push(list);
        }
        last_frame
    }
}

impl Dictionary {
    /// The index of the list of `word`, which is added to `lists` if it is new.
    fn list_of(&mut self, word: &str, lists: &mut Vec<PackedList>) -> usize {
        self.lists.get(word).copied().unwrap_or_else(|| {
            let (word, list) = (Arc::<str>::from(word), push(lists));
            self.sorted.insert(Arc::clone(&word));
            self.lists.insert(word, list);
            list
        })
    }
}

fn push(lists: &mut Vec<PackedList>) -> usize {
    lists.push(PackedList::default());
    lists.len() - 1
}

/// Adds the words of `slot`. A document has one position for it, so all the words of a longer synonym share that.
fn add_words(slot: Slot, position: u32, words: &mut Vec<(u32, String)>) {
    match slot {
        Slot::Word(word) => words.push((position, word)),
        Slot::AnyOf(all) => words.extend(all.into_iter().map(|word| (position, word))),
        Slot::Removed => {}
        Slot::Alternatives(phrases) => {
            phrases.into_iter().flatten().for_each(|slot| add_words(slot, position, words))
        }
    }
}
