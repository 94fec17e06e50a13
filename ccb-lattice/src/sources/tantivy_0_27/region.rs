//! Where the regions behind `@name` come from.

use std::fmt;
use std::sync::Arc;

use tantivy::{DocId, SegmentReader};

use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;

/// Writes one document's regions.
pub(super) type RegionReader = Box<dyn FnMut(DocId, &mut Supply) -> tantivy::Result<()> + Send>;

/// A caller's regions, in one of two forms.
#[derive(Default)]
pub(super) struct Supply {
    pub(super) antichain: Dense<u32>,
    pub(super) nested: Vec<Interval<u32>>,
}

pub(super) type RegionOpener = dyn Fn(&SegmentReader) -> tantivy::Result<RegionReader> + Send + Sync;

/// A source of regions, such as sentences, to bind with [`with_region`](super::IntervalField::with_region).
///
/// A marker is a term of the same field, written as it is indexed: it does not pass through the analyzer. It may
/// have a position of its own, where it breaks phrases and counts as a word, or share one with a word. Where the
/// analyzer adds a marker to a query's text, it is ignored. [`SentenceMarker`](super::SentenceMarker) makes some.
#[derive(Clone)]
pub struct Region(pub(super) RegionKind);

#[derive(Clone)]
pub(super) enum RegionKind {
    Enclosed { open: String, close: String },
    Nested { open: String, close: String },
    EndedBy(String),
    Values,
    Supplied(Arc<RegionOpener>),
}

impl Region {
    pub(super) fn markers(&self) -> Vec<&str> {
        match &self.0 {
            RegionKind::Enclosed { open, close } | RegionKind::Nested { open, close } => vec![open, close],
            RegionKind::EndedBy(marker) => vec![marker],
            _ => Vec::new(),
        }
    }

    /// From an `open` marker to the first `close` marker at or after it, both included.
    ///
    /// Where markers nest, only the innermost regions count. [`nested`](Self::nested) keeps all.
    pub fn enclosed(open: &str, close: &str) -> Self {
        Self(RegionKind::Enclosed { open: open.to_owned(), close: close.to_owned() })
    }

    /// From each `open` marker to its `close` marker, both included, as brackets pair up. These regions may nest.
    ///
    /// The operator around them sees them all, as it does the operands of `any`. At one position, markers open
    /// before they close. A marker without a partner makes no region.
    pub fn nested(open: &str, close: &str) -> Self {
        Self(RegionKind::Nested { open: open.to_owned(), close: close.to_owned() })
    }

    /// From the start of the document, or from after a `marker`, to the next one, which is included.
    ///
    /// Words after the last marker lie in no region.
    pub fn ended_by(marker: &str) -> Self {
        Self(RegionKind::EndedBy(marker.to_owned()))
    }

    /// Each value of a multi-valued field, which must be stored.
    ///
    /// The text of each candidate document is analyzed again, so a marker at the end of each value is far faster.
    pub fn values() -> Self {
        Self(RegionKind::Values)
    }

    /// Regions from anywhere, such as a fast field.
    ///
    /// `open` is called for a segment, and the function that it returns is called for candidate documents, in
    /// order, with an empty antichain to fill. An error from either fails the search.
    ///
    /// ```
    /// use ccb_lattice::tantivy_0_27::Region;
    /// use ccb_lattice::{Dense, Interval};
    ///
    /// let title = Region::from_fn(|segment| {
    ///     let last_words = segment.fast_fields().u64("last_word_of_title")?;
    ///     Ok(move |document, regions: &mut Dense<u32>| {
    ///         let last = last_words.first(document).and_then(|last| u32::try_from(last).ok());
    ///         *regions = Dense::minimized(last.map(|last| Interval::point(0).span(Interval::point(last))));
    ///         Ok(())
    ///     })
    /// });
    /// ```
    pub fn from_fn<R>(open: impl Fn(&SegmentReader) -> tantivy::Result<R> + Send + Sync + 'static) -> Self
    where
        R: FnMut(DocId, &mut Dense<u32>) -> tantivy::Result<()> + Send + 'static,
    {
        Self::supplied(open, |supply| &mut supply.antichain)
    }

    /// Like [`from_fn`](Self::from_fn), for regions that may nest. They fill an empty list, in any order.
    pub fn nested_from_fn<R>(
        open: impl Fn(&SegmentReader) -> tantivy::Result<R> + Send + Sync + 'static,
    ) -> Self
    where
        R: FnMut(DocId, &mut Vec<Interval<u32>>) -> tantivy::Result<()> + Send + 'static,
    {
        Self::supplied(open, |supply| &mut supply.nested)
    }

    fn supplied<Form: 'static, R>(
        open: impl Fn(&SegmentReader) -> tantivy::Result<R> + Send + Sync + 'static,
        form: fn(&mut Supply) -> &mut Form,
    ) -> Self
    where
        R: FnMut(DocId, &mut Form) -> tantivy::Result<()> + Send + 'static,
    {
        Self(RegionKind::Supplied(Arc::new(move |segment| {
            let mut read = open(segment)?;
            Ok(Box::new(move |document, supply| read(document, form(supply))))
        })))
    }
}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            RegionKind::Enclosed { open, close } => write!(f, "Region::enclosed({open:?}, {close:?})"),
            RegionKind::Nested { open, close } => write!(f, "Region::nested({open:?}, {close:?})"),
            RegionKind::EndedBy(marker) => write!(f, "Region::ended_by({marker:?})"),
            RegionKind::Values => f.write_str("Region::values()"),
            RegionKind::Supplied(_) => f.write_str("Region::from_fn(..)"),
        }
    }
}
