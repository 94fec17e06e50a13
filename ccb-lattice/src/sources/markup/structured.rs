//! A text with its regions.

use std::fmt;
use std::ops::Range;

use super::map::TextMap;
use super::{Builder, MarkupError, Reader};

/// What a person would see of some markup, with its structure as regions, and the way back to the source.
///
/// Blocks are set apart by blank lines, so the rules of plain text find their sentences and paragraphs. Beside the
/// text, it takes some 16 bytes for each piece of text between tags, and 24 for each region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StructuredText {
    pub(super) text: String,
    pub(in crate::sources) map: TextMap,
    /// The names of regions and of attributes.
    pub(super) names: Vec<Box<str>>,
    pub(in crate::sources) regions: Vec<StoredRegion>,
    pub(super) attributes: Vec<StoredAttribute>,
    /// The values of all attributes, end to end.
    pub(super) values: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::sources) struct StoredRegion {
    /// An index into the names: those of the text, or those that were selected.
    pub(in crate::sources) name: u32,
    pub(in crate::sources) bytes: Range<u32>,
    /// Where its opening tag starts in the source.
    pub(in crate::sources) source_start: u32,
    pub(super) attributes: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StoredAttribute {
    pub(super) name: u32,
    pub(super) value: Range<usize>,
}

impl StructuredText {
    /// Reads `source`. For the formats of this crate, time and memory are linear in it.
    ///
    /// # Errors
    /// If `reader` refuses it, or it takes 4 GiB or more.
    pub fn read(reader: &dyn Reader, source: &str) -> Result<Self, MarkupError> {
        let mut builder = Builder::new();
        reader.read(source, &mut builder)?;
        builder.finish()
    }

    /// The text, without tags and with its entities decoded.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The regions that have any text, by where they start. Of two that start together, the longer comes first.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = Region<'_>> {
        self.regions.iter().map(|stored| Region { owner: self, stored })
    }

    /// Where some `bytes` of the text lie in the source, without the tags around them. Takes logarithmic time.
    pub fn source_bytes(&self, bytes: Range<usize>) -> Range<usize> {
        let start = self.map.source_start(bytes.start);
        start..self.map.source_end(bytes.end).max(start)
    }
}

/// An element, or another named stretch, of a [`StructuredText`].
#[derive(Clone, Copy)]
pub struct Region<'a> {
    owner: &'a StructuredText,
    stored: &'a StoredRegion,
}

impl<'a> Region<'a> {
    /// What a query calls it, without the `@`.
    pub fn name(self) -> &'a str {
        &self.owner.names[self.stored.name as usize]
    }

    /// Where it lies in [the text](StructuredText::text).
    pub fn bytes(self) -> Range<usize> {
        self.stored.bytes.start as usize..self.stored.bytes.end as usize
    }

    /// The name and the value of each attribute. A name may come several times, as `class` does for each class.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let Range { start, end } = self.stored.attributes;
        let StructuredText { names, attributes, values, .. } = self.owner;
        attributes[start as usize..end as usize]
            .iter()
            .map(|attribute| (&*names[attribute.name as usize], &values[attribute.value.clone()]))
    }
}

impl fmt::Debug for Region<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Region")
            .field("name", &self.name())
            .field("bytes", &self.bytes())
            .field("attributes", &Vec::from_iter(self.attributes()))
            .finish()
    }
}
