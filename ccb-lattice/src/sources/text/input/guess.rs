//! UTF-8 or Windows-1252, for bytes that do not say which.

use super::Encoding;
use crate::sources::text::words::first_char;

/// Text that is not UTF-8 hardly ever forms its sequences, so one of them outweighs this many invalid bytes.
const SEQUENCE_WEIGHT: usize = 8;

/// The count of a chunk's sequences stops here, so that valid UTF-8 costs little more than validating it.
const ENOUGH_SEQUENCES: usize = 4096;

/// Tells UTF-8 with stray bytes from Windows-1252, a chunk at a time, by all that was seen so far.
#[derive(Debug, Default)]
pub(super) struct EncodingGuess {
    for_utf8: usize,
    for_windows_1252: usize,
}

impl EncodingGuess {
    pub(super) fn judge(&mut self, chunk: &[u8]) -> Encoding {
        let leads = (0..chunk.len()).filter(|&at| chunk[at] >= 0xc2);
        let sequences = leads.filter_map(|at| first_char(&chunk[at..]));
        let for_utf8 = sequences.filter(|&c| is_telling(c)).take(ENOUGH_SEQUENCES).count();
        let for_windows_1252 = invalid_bytes(chunk).filter(|byte| !is_rare_in_windows_1252(*byte)).count();
        self.for_utf8 = self.for_utf8.saturating_add(for_utf8 * SEQUENCE_WEIGHT);
        self.for_windows_1252 = self.for_windows_1252.saturating_add(for_windows_1252);
        let is_clearly_utf8 = for_utf8 * SEQUENCE_WEIGHT > for_windows_1252;
        if is_clearly_utf8 || self.for_utf8 >= self.for_windows_1252 {
            Encoding::UTF_8
        } else {
            Encoding::WINDOWS_1252
        }
    }
}

/// The bytes that are not part of any character in UTF-8.
pub(super) fn invalid_bytes(chunk: &[u8]) -> impl Iterator<Item = u8> {
    chunk[encoding_rs::Encoding::utf8_valid_up_to(chunk)..]
        .utf8_chunks()
        .flat_map(|part| part.invalid())
        .copied()
}

/// Whether the UTF-8 of `c` makes no sense as Windows-1252. An accented letter before punctuation does, as in `É’`.
fn is_telling(c: char) -> bool {
    let follows_letters = |byte: &u8| {
        matches!(byte, 0x85 | 0x91..=0x94 | 0x96 | 0x97 | 0x99 | 0xa0 | 0xab | 0xad | 0xae | 0xbb)
    };
    match c.encode_utf8(&mut [0; 4]).as_bytes() {
        [0xc2 | 0xc3, ..] => true,
        bytes => !bytes[1..].iter().all(follows_letters),
    }
}

/// Unassigned, or `þ` and `ÿ`, which alone are more often what is left of a byte-order mark or of erased storage.
fn is_rare_in_windows_1252(byte: u8) -> bool {
    matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d | 0xfe | 0xff)
}
