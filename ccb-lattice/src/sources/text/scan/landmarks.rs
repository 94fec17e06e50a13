//! From positions back to bytes, without a table of every word.

use crate::retrieval::snippet::Word;
use crate::sources::text::Words;
use crate::sources::text::words::Hyphens;

/// A place outside any word, and the position of the next word.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Landmark {
    pub(super) offset: usize,
    pub(super) position: u32,
}

/// Finds the words of one document. It reads on from the last that it found, or from a landmark if that is nearer.
pub(in crate::sources::text) struct Locator<'a> {
    /// The document, which starts at `origin` of what the landmarks count.
    text: &'a [u8],
    landmarks: &'a [Landmark],
    origin: Landmark,
    hyphens: Hyphens,
    last: Landmark,
}

impl<'a> Locator<'a> {
    pub(super) fn new(text: &'a [u8], landmarks: &'a [Landmark], origin: Landmark, hyphens: Hyphens) -> Self {
        let before = |offset| landmarks.partition_point(|landmark| landmark.offset < offset);
        let landmarks = &landmarks[before(origin.offset)..before(origin.offset + text.len())];
        Self { text, landmarks, origin, hyphens, last: Landmark::default() }
    }

    /// `None` past the last word.
    pub(in crate::sources::text) fn word(&mut self, position: u32) -> Option<Word> {
        let mut from = self.last;
        if position.checked_sub(from.position) != Some(0) {
            let own = |landmark: &Landmark| Landmark {
                offset: landmark.offset - self.origin.offset,
                position: landmark.position - self.origin.position,
            };
            let passed = self.landmarks.partition_point(|landmark| own(landmark).position <= position);
            let landmark = self.landmarks[..passed].last().map(own).unwrap_or_default();
            // Read on from the last word only if that lies between the landmark and the word sought.
            if !(landmark.position..position).contains(&from.position) {
                from = landmark;
            }
        }
        let bytes =
            Words::new(self.text, from.offset, self.hyphens).nth((position - from.position) as usize)?;
        self.last = Landmark { offset: bytes.end, position: position + 1 };
        Some(Word { position, bytes })
    }
}
