//! The encoding of bytes that do not declare one.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::words::first_char;

/// Text that is not UTF-8 hardly ever forms its sequences, so one of them outweighs this many invalid bytes.
const SEQUENCE_WEIGHT: usize = 8;

/// The count of a chunk's sequences stops here, so that valid UTF-8 costs little more than validating it.
const ENOUGH_SEQUENCES: usize = 4096;

/// UTF-16 without a byte-order mark, if every other byte is NUL and the rest is text, as in the Latin script.
pub(super) fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let (units, odd) = start[..start.len().min(4096)].as_chunks::<2>();
    let fits = |value: fn([u8; 2]) -> u16| {
        let values = || units.iter().map(|&unit| value(unit));
        let is_control = |value: u16| value < 0x20 && !(value as u8).is_ascii_whitespace();
        !values().any(is_control) && 4 * values().filter(|&value| value < 0x100).count() >= 3 * units.len()
    };
    match (odd, units.len()) {
        ([], 2..) if fits(u16::from_le_bytes) => Some(UTF_16LE),
        ([], 2..) if fits(u16::from_be_bytes) => Some(UTF_16BE),
        _ => None,
    }
}

/// Tells UTF-8 with stray bytes from Windows-1252, a chunk at a time, by all that was seen so far.
#[derive(Debug, Default)]
pub(super) struct Evidence {
    for_utf8: usize,
    for_windows_1252: usize,
}

impl Evidence {
    pub(super) fn judge(&mut self, chunk: &[u8]) -> &'static Encoding {
        let leads = (0..chunk.len()).filter(|&at| chunk[at] >= 0xc2);
        let sequences = leads.filter_map(|at| first_char(&chunk[at..]));
        let for_utf8 = sequences.filter(|&c| is_telling(c)).take(ENOUGH_SEQUENCES).count();
        let for_windows_1252 = invalid_bytes(chunk).filter(|byte| !is_rare_in_windows_1252(*byte)).count();
        self.for_utf8 = self.for_utf8.saturating_add(for_utf8 * SEQUENCE_WEIGHT);
        self.for_windows_1252 = self.for_windows_1252.saturating_add(for_windows_1252);
        let is_clearly_utf8 = for_utf8 * SEQUENCE_WEIGHT > for_windows_1252;
        if is_clearly_utf8 || self.for_utf8 >= self.for_windows_1252 { UTF_8 } else { WINDOWS_1252 }
    }
}

/// The bytes that are not part of any character in UTF-8.
pub(super) fn invalid_bytes(chunk: &[u8]) -> impl Iterator<Item = u8> {
    chunk[Encoding::utf8_valid_up_to(chunk)..].utf8_chunks().flat_map(|part| part.invalid()).copied()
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
