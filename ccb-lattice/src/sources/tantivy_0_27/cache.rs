//! The most frequent words of a field, kept packed in memory.

use std::fmt;
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use tantivy::index::SegmentId;
use tantivy::{Searcher, SearcherGeneration, Warmer};

use super::program::Program;
use super::segment::{Needs, SegmentSource};
use super::{Error, IntervalField};
use crate::retrieval::query::Query;
use crate::retrieval::source::{Cached, WordCache};

/// Keeps the positions of a field's most frequent words as the kernels take them, so that matching them decodes
/// nothing.
///
/// It is a [`Warmer`], which Tantivy fills whenever its reader loads a searcher. A segment is read once, and then
/// serves all threads and all later searchers, until a merge drops it. Deletions are seen at once, and no result
/// depends on the cache. Segments share the budget by their numbers of documents.
///
/// ```
/// use std::sync::Arc;
///
/// use ccb_lattice::tantivy_0_27::{IntervalField, PostingsCache};
/// use tantivy::{IndexReader, Warmer};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = schema.add_text_field("body", tantivy::schema::TEXT);
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # let mut writer = index.writer(15_000_000)?;
/// # writer.add_document(tantivy::doc!(body => "the pot of the day"))?;
/// # writer.commit()?;
///
/// let field = IntervalField::new(&index, body)?;
/// let cache = Arc::new(PostingsCache::new(&field, 64 << 20)?);
/// let field = field.with_cache(Arc::clone(&cache));
/// let warmer: Arc<dyn Warmer> = cache.clone();
/// let reader: IndexReader = index.reader_builder().warmers(vec![Arc::downgrade(&warmer)]).try_into()?;
///
/// assert!(cache.bytes() > 0);
/// assert_eq!(reader.searcher().search(&field.parse(r#""of the""#)?, &tantivy::collector::Count)?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PostingsCache {
    /// The program of a query with no term, which is enough to read the field.
    program: Arc<Program>,
    budget: usize,
    segments: RwLock<HashMap<SegmentId, Arc<WordCache>>>,
}

impl PostingsCache {
    /// An empty cache for `field` that will hold up to `bytes`. A position takes four bytes.
    ///
    /// # Errors
    /// If no query can be made for the field.
    pub fn new(field: &IntervalField, bytes: usize) -> Result<Self, Error> {
        let program = Program::new(&IntervalField { cache: None, ..field.clone() }, &Query::plain(""))?;
        Ok(Self { program: Arc::new(program), budget: bytes, segments: RwLock::default() })
    }

    /// The memory that it holds now.
    pub fn bytes(&self) -> usize {
        self.segments.read().unwrap_or_else(PoisonError::into_inner).values().map(|words| words.bytes()).sum()
    }

    /// The cached words of `segment`, if this is a cache for `field`.
    pub(super) fn words_of(&self, field: &IntervalField, segment: SegmentId) -> Option<Arc<WordCache>> {
        let own = &self.program.field;
        if own.id != field.id || own.location.key_start() != field.location.key_start() {
            return None;
        }
        self.segments.read().unwrap_or_else(PoisonError::into_inner).get(&segment).cloned()
    }

    fn update(&self, change: impl FnOnce(&mut HashMap<SegmentId, Arc<WordCache>>)) {
        change(&mut self.segments.write().unwrap_or_else(PoisonError::into_inner));
    }
}

impl Warmer for PostingsCache {
    fn warm(&self, searcher: &Searcher) -> tantivy::Result<()> {
        let segments = searcher.segment_readers();
        let documents: u128 = segments.iter().map(|segment| u128::from(segment.max_doc())).sum();
        let share_of = |count: u32| (self.budget as u128 * u128::from(count) / documents.max(1)) as usize;
        // The old segments make room first, so the cache never passes its budget. Searches go on meanwhile.
        let kept = segments.iter().filter_map(|segment| {
            let (id, share) = (segment.segment_id(), share_of(segment.max_doc()));
            let words = self.words_of(&self.program.field, id)?;
            Some((id, if words.bytes() > share { Arc::new(words.shrunk_to(share)) } else { words }))
        });
        let kept = kept.collect();
        self.update(|cached| *cached = kept);
        for segment in
            segments.iter().filter(|it| self.words_of(&self.program.field, it.segment_id()).is_none())
        {
            let source = SegmentSource::open(&self.program, segment, Needs::default())?;
            let words = Cached::new(source, share_of(segment.max_doc())).map_err(Error::from)?.into_words();
            self.update(|cached| cached.extend(words.map(|words| (segment.segment_id(), words))));
        }
        Ok(())
    }

    fn garbage_collect(&self, live: &[&SearcherGeneration]) {
        let is_live =
            |segment: &SegmentId| live.iter().any(|generation| generation.segments().contains_key(segment));
        self.update(|cached| cached.retain(|segment, _| is_live(segment)));
    }
}

impl fmt::Debug for PostingsCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.program.field.name();
        f.debug_struct("PostingsCache")
            .field("field", &field)
            .field("budget", &self.budget)
            .finish_non_exhaustive()
    }
}
