//! Collects the text and the regions that a reader finds.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashMap;

use super::MarkupError;
use super::structured::{StoredAttribute, StoredRegion, StructuredText};
use crate::retrieval::eval::Limits;
use crate::retrieval::query::RegionName;

/// The start of a region that has no text yet, and the end of one that is open.
const UNKNOWN: u32 = u32::MAX;

/// Reading the clock takes about as long as reading a token.
const STEPS_PER_CHECK: usize = 128;

/// Makes a [`StructuredText`], from left to right. Each call takes time linear in its arguments.
///
/// A [`Reader`](super::Reader) is given one. Annotations that are kept apart from their text need no reader:
///
/// ```
/// use ccb_lattice::markup::Builder;
///
/// let text = "Ada Lovelace wrote";
/// let mut builder = Builder::new();
/// builder.push_text(text, 0..text.len());
/// builder.add_region("entity", 0..12, [("type", "PERSON")])?;
/// let annotated = builder.finish()?;
/// assert_eq!(annotated.regions().next().unwrap().name(), "entity");
/// # Ok::<(), ccb_lattice::markup::MarkupError>(())
/// ```
#[derive(Debug, Default)]
pub struct Builder {
    built: StructuredText,
    ids: HashMap<Box<str>, NameId>,
    names: Vec<Name>,
    /// The only regions to keep, or `None` to keep all.
    selected: Option<Vec<RegionName>>,
    /// What goes before the next text.
    gap: Gap,
    /// The index of the first region that has no text yet. A region starts at the first text after its tag, so that the
    /// white space which stands for the tag is not a part of it.
    first_unstarted: usize,
    is_too_long: bool,
    limits: Limits,
    /// How often a reader has asked whether to stop, and whether the answer has been yes.
    steps: usize,
    is_stopped: bool,
}

/// A region that [`Builder::open`] has started. Unless it is closed, it runs to the end of the text.
#[derive(Debug)]
#[must_use]
pub struct OpenRegion {
    name: NameId,
    text_before: usize,
    /// Where it is stored: once, or once for each selected name that it has.
    stored: Range<u32>,
}

/// The names of one builder are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NameId(pub(super) usize);

#[derive(Debug, Default)]
struct Name {
    /// The indices of the selected regions that have this name, with or without an attribute.
    selected: Vec<u32>,
    has_text: bool,
}

/// What stands between two pieces of text. Of several, the strongest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    #[default]
    None,
    /// A space, unless punctuation does its job.
    WordBreak,
    #[cfg(feature = "markup")]
    Space,
    Line,
    Paragraph,
}

/// A text with only the regions that a search needs, which are named by their places in its list.
#[derive(Debug)]
pub(in crate::sources) struct Selection {
    pub(in crate::sources) text: StructuredText,
    /// The names of all regions with text, selected or not.
    pub(in crate::sources) names: Vec<Box<str>>,
}

impl Builder {
    /// A builder with no text.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder that stores only the `selected` regions, which saves most of the time and memory.
    pub(in crate::sources) fn selecting(selected: &[RegionName], limits: Limits) -> Self {
        let mut builder = Self { selected: Some(selected.to_vec()), limits, ..Self::default() };
        for (index, region) in (0..).zip(selected) {
            let name = builder.name_id(region.name());
            builder.names[name.0].selected.push(index);
        }
        builder
    }

    /// Whether the search has passed its deadline or is cancelled. A reader asks for each token, and may then return
    /// at once with anything, since the search reports the limit.
    #[inline]
    pub fn should_stop(&mut self) -> bool {
        self.steps += 1;
        self.is_stopped =
            self.is_stopped || (self.steps.is_multiple_of(STEPS_PER_CHECK) && self.limits.check().is_err());
        self.is_stopped
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        &self.built.text
    }

    /// Adds `text`, which comes from these bytes of the source. It goes on with the word before it, if there is one.
    ///
    /// If the two differ in length, any part of `text` maps to all of `source`. So add an entity or an escape in a
    /// call of its own.
    #[inline]
    pub fn push_text(&mut self, text: &str, source: Range<usize>) {
        let Some(&first) = text.as_bytes().first() else { return };
        self.write_gap(first);
        let start = self.built.text.len();
        self.is_too_long |= (start + text.len()).max(source.end) >= UNKNOWN as usize;
        if self.is_too_long {
            return;
        }
        self.built.text.push_str(text);
        let source = source.start.min(source.end) as u32..source.end as u32;
        self.built.map.push(start as u32..(start + text.len()) as u32, source);
        for region in &mut self.built.regions[self.first_unstarted..] {
            region.bytes.start = region.bytes.start.min(start as u32);
        }
        self.first_unstarted = self.built.regions.len();
    }

    #[inline]
    fn write_gap(&mut self, next: u8) {
        let (gap, text) = (std::mem::take(&mut self.gap), &mut self.built.text);
        let Some(last) = text.as_bytes().last() else { return };
        match gap {
            Gap::None => {}
            Gap::WordBreak
                if matches!(last, b' ' | b'\n' | b'(' | b'[')
                    || matches!(
                        next,
                        b' ' | b'\n' | b'.' | b',' | b';' | b':' | b'!' | b'?' | b')' | b']'
                    ) => {}
            Gap::WordBreak => text.push(' '),
            #[cfg(feature = "markup")]
            Gap::Space => text.push(' '),
            Gap::Line => text.push('\n'),
            Gap::Paragraph => text.push_str("\n\n"),
        }
    }

    #[inline]
    pub(super) fn separate(&mut self, gap: Gap) {
        let is_second_line = gap == Gap::Line && self.gap == Gap::Line;
        self.gap = if is_second_line { Gap::Paragraph } else { self.gap.max(gap) };
    }

    /// Keeps the next text from going on with the last word.
    pub fn end_word(&mut self) {
        self.separate(Gap::WordBreak);
    }

    /// Ends the word, the sentence and the paragraph.
    pub fn end_paragraph(&mut self) {
        self.separate(Gap::Paragraph);
    }

    /// Starts a region at the next text. Its tag, or whatever starts it, is at the byte `at` of the source.
    ///
    /// Each attribute is a name and a value. Regions may nest and overlap, and do not split words.
    pub fn open<'a>(
        &mut self,
        name: &str,
        at: usize,
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> OpenRegion {
        let name = self.name_id(name);
        self.open_named(name, at, attributes)
    }

    #[inline]
    pub(super) fn open_named<'a>(
        &mut self,
        name: NameId,
        at: usize,
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> OpenRegion {
        let first = self.built.regions.len() as u32;
        let source_start = u32::try_from(at).unwrap_or(UNKNOWN);
        let stored =
            |name, attributes| StoredRegion { name, bytes: UNKNOWN..UNKNOWN, source_start, attributes };
        match (&self.selected, &self.names[name.0].selected[..]) {
            (None, _) => {
                let attributes = self.store_attributes(attributes);
                self.built.regions.push(stored(name.0 as u32, attributes));
            }
            (Some(_), []) => {}
            (Some(selected), candidates) => {
                let wanted =
                    |index: u32| selected[index as usize].attribute().zip(selected[index as usize].value());
                for attribute in std::iter::once(None).chain(attributes.into_iter().map(Some)) {
                    let matching = candidates.iter().filter(|&&index| wanted(index) == attribute);
                    self.built.regions.extend(matching.map(|&index| stored(index, 0..0)));
                }
            }
        }
        self.is_too_long |= self.built.regions.len().max(self.built.attributes.len()) >= UNKNOWN as usize;
        OpenRegion {
            name,
            text_before: self.built.text.len(),
            stored: first..self.built.regions.len() as u32,
        }
    }

    /// Whether a region of this name may be stored with, or because of, its attributes.
    #[cfg(feature = "markup")]
    pub(super) fn wants_attributes(&self, name: NameId) -> bool {
        self.selected.is_none() || !self.names[name.0].selected.is_empty()
    }

    fn store_attributes<'a>(
        &mut self,
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Range<u32> {
        let first = self.built.attributes.len() as u32;
        for (name, value) in attributes {
            let (name, start) = (self.name_id(name).0 as u32, self.built.values.len());
            self.built.values.push_str(value);
            self.built.attributes.push(StoredAttribute { name, value: start..start + value.len() });
        }
        first..self.built.attributes.len() as u32
    }

    /// Ends a `region` of this builder after the last text.
    #[inline]
    pub fn close(&mut self, region: OpenRegion) {
        let end = self.built.text.len();
        self.stored(&region).iter_mut().for_each(|stored| stored.bytes.end = end as u32);
        if let Some(name) = self.names.get_mut(region.name.0) {
            name.has_text |= end > region.text_before;
        }
    }

    fn stored(&mut self, region: &OpenRegion) -> &mut [StoredRegion] {
        self.built
            .regions
            .get_mut(region.stored.start as usize..region.stored.end as usize)
            .unwrap_or_default()
    }

    /// Makes a region of some `bytes` of the [`text`](Self::text) so far. Such regions may come in any order.
    ///
    /// # Errors
    /// If the bytes are not whole characters of the text.
    pub fn add_region<'a>(
        &mut self,
        name: &str,
        bytes: Range<usize>,
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), MarkupError> {
        if self.built.text.get(bytes.clone()).is_none() {
            return Err(MarkupError::NotInText(bytes));
        }
        let region = self.open(name, self.built.map.source_start(bytes.start), attributes);
        self.stored(&region)
            .iter_mut()
            .for_each(|stored| stored.bytes = bytes.start as u32..bytes.end as u32);
        self.names[region.name.0].has_text |= !bytes.is_empty();
        Ok(())
    }

    #[inline]
    pub(super) fn name_id(&mut self, name: &str) -> NameId {
        self.ids.get(name).copied().unwrap_or_else(|| {
            let id = NameId(self.names.len());
            self.ids.insert(name.into(), id);
            self.built.names.push(name.into());
            self.names.push(Name::default());
            id
        })
    }

    /// The text with its regions.
    ///
    /// # Errors
    /// If the text or its source takes 4 GiB or more.
    pub fn finish(self) -> Result<StructuredText, MarkupError> {
        if self.is_too_long {
            return Err(MarkupError::TooLong);
        }
        let mut built = self.built;
        let length = built.text.len() as u32;
        built.regions.retain_mut(|region| {
            region.bytes.end = region.bytes.end.min(length);
            !region.bytes.is_empty()
        });
        built.regions.sort_by_key(|region| (region.bytes.start, Reverse(region.bytes.end)));
        Ok(built)
    }

    /// Ends the work of a builder that is [`selecting`](Self::selecting).
    pub(in crate::sources) fn finish_selection(mut self) -> Result<Selection, MarkupError> {
        let names = std::mem::take(&mut self.built.names).into_iter().zip(&self.names);
        let names = names.filter_map(|(name, seen)| seen.has_text.then_some(name)).collect();
        Ok(Selection { text: self.finish()?, names })
    }
}
