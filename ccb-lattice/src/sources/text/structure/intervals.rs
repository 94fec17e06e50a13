//! The regions of a structured text in the positions of an index.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{paragraphs, sentences};
use crate::algebra::interval::Interval;
use crate::retrieval::eval::Limits;
use crate::retrieval::query::RegionName;
use crate::retrieval::snippet::Word;
use crate::sources::markup::StructuredText;
use crate::sources::text::SearchError;

impl StructuredText {
    /// The regions as intervals of `words`, by the names that a plan has for them: `w`, and `w[pos=ADJ]` for each
    /// attribute. Each entry is what [`MemoryIndex::add_regions`](crate::memory::MemoryIndex::add_regions) takes.
    ///
    /// `words` are those that your analyzer finds in the [`text`](Self::text), from left to right. A region has those
    /// that it overlaps, and is left out if there are none. `sentence` and `paragraph` follow the rules of plain text,
    /// unless the markup has regions of those names. Takes time linear in the text, and logarithmic for each region.
    ///
    /// # Errors
    /// If the system has no memory for the sentences.
    pub fn intervals(&self, words: &[Word]) -> Result<BTreeMap<String, Vec<Interval<u32>>>, SearchError> {
        let interval = |bytes: Range<usize>| {
            let first = words.partition_point(|word| word.bytes.end <= bytes.start);
            let inside = words.get(first..words.partition_point(|word| word.bytes.start < bytes.end))?;
            Some(Interval::point(inside.first()?.position).span(Interval::point(inside.last()?.position)))
        };
        let mut named: BTreeMap<String, Vec<Interval<u32>>> = BTreeMap::new();
        for region in self.regions() {
            let Some(interval) = interval(region.bytes()) else { continue };
            let name = RegionName::new(region.name());
            let qualified = region.attributes().map(|(key, value)| name.clone().with_attribute(key, value));
            for name in qualified.chain([name.clone()]) {
                named.entry(name.to_string()).or_default().push(interval);
            }
        }
        let text = self.text().as_bytes();
        for (name, ranges) in
            [("sentence", sentences(text, &Limits::default())?), ("paragraph", paragraphs(text))]
        {
            named.entry(name.into()).or_insert_with(|| ranges.into_iter().filter_map(interval).collect());
        }
        Ok(named)
    }
}
