//! Postings in memory, for a program that has no index of its own.

mod error;
mod list;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use error::AddError;
use hashbrown::HashMap;
pub use list::MemoryList;
use smallvec::{SmallVec, smallvec};

use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Batch;
use crate::retrieval::search::simple_words;

/// A block takes no further document once it has this many words, which bounds what one batch can cost.
const BLOCK_WORDS: u64 = 1 << 23;

/// The positions of every word of some documents, to be searched by an [`Engine`](crate::search::Engine).
///
/// It keeps them as the engine sweeps them, so a search decodes and copies nothing. That takes 4 to 8 bytes for each
/// position and some 200 for each distinct word. It has no stored form, and does not keep the text. Documents can
/// be added between searches, and not removed.
///
/// ```
/// use ccb_lattice::Interval;
/// use ccb_lattice::memory::MemoryIndex;
/// use ccb_lattice::query::Plan;
/// use ccb_lattice::search::Engine;
///
/// let mut index = MemoryIndex::new();
/// index.add_text("Pease porridge hot. Some like it cold.")?;
/// index.add_regions("sentence", [Interval::new(0, 2)?, Interval::new(3, 6)?])?;
///
/// let count = |query: &str| Engine::new().count(&index, &Plan::new(&query.parse().unwrap()).unwrap());
/// assert_eq!(count("contained_in(pease hot, @sentence)")?, 1);
/// assert_eq!(count("contained_in(pease cold, @sentence)")?, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryIndex {
    words: HashMap<Arc<str>, usize>,
    sorted: BTreeSet<Arc<str>>,
    regions: HashMap<String, usize>,
    entries: Vec<Entry>,
    lengths: Vec<u32>,
    blocks: Vec<Block>,
    /// The entries with a part in the last block.
    open: Vec<usize>,
}

/// Documents that share a position space.
#[derive(Clone, Copy, Debug)]
struct Block {
    first: u32,
    documents: u32,
    shift: u32,
    words: u64,
}

/// A word or a region.
#[derive(Clone, Debug, Default)]
struct Entry {
    documents: u32,
    parts: SmallVec<[BlockEntry; 1]>,
}

/// What an entry has in one block.
#[derive(Clone, Debug)]
struct BlockEntry {
    block: usize,
    /// One for a word. The first has something in each document that any has.
    layers: SmallVec<[Dense<u32>; 1]>,
}

impl MemoryIndex {
    /// An index with no document.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a document with these words, as your analyzer gives them, and returns its number.
    ///
    /// # Errors
    /// If the document would have 2³² words or more, or the index as many documents. Nothing is added then.
    pub fn add(&mut self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<u32, AddError> {
        let words: Vec<_> = words.into_iter().collect();
        let length = u32::try_from(words.len()).map_err(|_| AddError::TooManyWords)?;
        self.add_sorted(length, (0..length).zip(words))
    }

    /// Adds `text` as [`Plan::new`](crate::query::Plan::new) expects it: runs of letters and digits, in lower case.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn add_text(&mut self, text: &str) -> Result<u32, AddError> {
        self.add(simple_words(text).into_iter().map(|word| text[word.bytes].to_lowercase()))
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
            _ => self.add_sorted(length, words),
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
        let (&length, block) = self.lengths.last().zip(self.blocks.last()).ok_or(AddError::NoDocument)?;
        let (start, layers) = (block.last_start(), Dense::layers(intervals));
        if let Some(&position) =
            layers.iter().filter_map(|layer| layer.rights().last()).find(|&&end| end >= length)
        {
            return Err(AddError::PastTheEnd { position, length });
        }
        let entry = *self.regions.entry_ref(name).or_insert_with(|| push(&mut self.entries));
        if layers.is_empty() {
            return Ok(());
        }
        let stored = &mut self.open_part(entry).layers;
        if stored[0].lefts().last().is_some_and(|&last| last >= start) {
            return Err(AddError::RepeatedRegion(name.to_owned()));
        }
        stored.resize_with(stored.len().max(layers.len()), Dense::bottom);
        for (stored, layer) in stored.iter_mut().zip(&layers) {
            layer.intervals().for_each(|region| {
                stored.append(Interval::of(start | region.left(), start | region.right()))
            });
        }
        self.entries[entry].documents += 1;
        Ok(())
    }

    fn add_sorted<W: AsRef<str>>(
        &mut self,
        length: u32,
        words: impl IntoIterator<Item = (u32, W)>,
    ) -> Result<u32, AddError> {
        let document =
            u32::try_from(self.lengths.len()).ok().filter(|&next| next < u32::MAX).ok_or(AddError::Full)?;
        let start = self.make_room(document, length);
        self.lengths.push(length);
        for (position, word) in words {
            let entry = self.words.get(word.as_ref()).copied().unwrap_or_else(|| {
                let (word, entry) = (Arc::<str>::from(word.as_ref()), push(&mut self.entries));
                self.sorted.insert(Arc::clone(&word));
                self.words.insert(word, entry);
                entry
            });
            let positions = &mut self.open_part(entry).layers[0].lefts;
            let last = positions.last().copied();
            if last != Some(start | position) {
                positions.push(start | position);
            }
            self.entries[entry].documents += u32::from(last < Some(start));
        }
        Ok(document)
    }

    /// Gives `document` a slot, and returns its first position.
    fn make_room(&mut self, document: u32, length: u32) -> u32 {
        let least = Batch::shift_for(length);
        let fits = |block: &Block| {
            block.words < BLOCK_WORDS && block.documents < Batch::capacity(block.shift.max(least))
        };
        if !self.blocks.last().is_some_and(fits) {
            self.blocks.push(Block { first: document, documents: 0, shift: least, words: 0 });
            self.open.clear();
        }
        let block = self.blocks.last_mut().expect("there is a block by now");
        if block.shift < least {
            let (old, new) = (block.batch(&[]), Batch::new(least, 0..0, &[], 0));
            for &entry in &self.open {
                let layers =
                    self.entries[entry].parts.last_mut().into_iter().flat_map(|part| &mut part.layers);
                for end in layers.flat_map(|layer| [&mut layer.lefts, &mut layer.rights]).flatten() {
                    *end = new.start(old.slot_of(*end)) | *end & old.word_mask();
                }
            }
            block.shift = least;
        }
        block.documents += 1;
        block.words += u64::from(length);
        block.last_start()
    }

    fn open_part(&mut self, entry: usize) -> &mut BlockEntry {
        let (block, parts) = (self.blocks.len() - 1, &mut self.entries[entry].parts);
        if parts.last().is_none_or(|part| part.block != block) {
            parts.push(BlockEntry { block, layers: smallvec![Dense::bottom()] });
            self.open.push(entry);
        }
        parts.last_mut().expect("there is a part by now")
    }
}

fn push(entries: &mut Vec<Entry>) -> usize {
    entries.push(Entry::default());
    entries.len() - 1
}

impl Block {
    /// `lengths` start with those of its own documents.
    #[inline]
    fn batch<'a>(&self, lengths: &'a [u32]) -> Batch<'a> {
        Batch::new(
            if self.documents == 1 { u32::BITS } else { self.shift },
            0..self.documents,
            lengths,
            self.words,
        )
    }

    fn last_start(&self) -> u32 {
        self.batch(&[]).start(self.documents - 1)
    }
}
