//! From other encodings to UTF-8, in a way that lets offsets be counted back.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Stands for one malformed byte. It is never UTF-8, so it stays a stray byte.
pub(super) const STRAY: u8 = 0xff;

/// Grows by an eighth, not by doubling: a whole file's text is most of the memory in use.
pub(super) fn reserve(text: &mut Vec<u8>, more: usize) {
    if text.capacity() - text.len() < more {
        text.reserve_exact(more + text.len() / 8);
    }
}

/// Replaces `text[start..]` with its UTF-8. Returns the number of malformed bytes.
pub(super) fn transcode(decoder: &mut Decoder, text: &mut Vec<u8>, start: usize, is_last: bool) -> u64 {
    let raw = text.split_off(start);
    let (mut rest, mut malformed, mut piece) = (&raw[..], 0, [0; 4096]);
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(rest, &mut piece, is_last);
        reserve(text, written + 3);
        text.extend_from_slice(&piece[..written]);
        rest = &rest[read..];
        match result {
            DecoderResult::InputEmpty => return malformed,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, _) => {
                malformed += u64::from(length);
                text.resize(text.len() + usize::from(length), STRAY);
            }
        }
    }
}

/// Whether a character does not tell how many bytes it had. The East Asian encodings have several spellings of some
/// characters, or escape sequences between them.
pub(super) fn needs_meter(encoding: &'static Encoding) -> bool {
    !encoding.is_single_byte() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
}

/// Transcodes a byte at a time, to see how many each character takes.
pub(super) struct Meter {
    decoder: Decoder,
    /// The bytes that were read, and belong to no character yet.
    pending: u8,
}

impl Meter {
    pub(super) fn new(decoder: Decoder) -> Self {
        Self { decoder, pending: 0 }
    }

    /// Like [`transcode`], and adds to `widths` the length in the source of each byte that it writes. The first
    /// byte of a character has all of it.
    pub(super) fn transcode(
        &mut self,
        text: &mut Vec<u8>,
        start: usize,
        is_last: bool,
        widths: &mut Vec<u8>,
    ) -> u64 {
        let raw = text.split_off(start);
        let keeps_ascii = self.decoder.encoding().is_ascii_compatible();
        let (mut rest, mut malformed, mut piece) = (&raw[..], 0, [0; 16]);
        reserve(text, 3 * raw.len() + piece.len());
        reserve(widths, 3 * raw.len() + piece.len());
        loop {
            if keeps_ascii && self.pending == 0 {
                let plain;
                (plain, rest) = rest.split_at(Encoding::ascii_valid_up_to(rest));
                text.extend_from_slice(plain);
                widths.resize(text.len(), 1);
            }
            let (next, is_end) = (&rest[..rest.len().min(1)], is_last && rest.len() <= 1);
            let (result, read, written) =
                self.decoder.decode_to_utf8_without_replacement(next, &mut piece, is_end);
            rest = &rest[read..];
            self.pending = self.pending.saturating_add(read as u8);
            let strays = if let DecoderResult::Malformed(length, _) = result { length.into() } else { 0 };
            for byte in piece[..written].iter().copied().chain(std::iter::repeat_n(STRAY, strays)) {
                let is_single = byte == STRAY || (keeps_ascii && byte.is_ascii());
                let width = if is_single { self.pending.min(1) } else { self.pending };
                self.pending -= width;
                text.push(byte);
                widths.push(width);
            }
            malformed += strays as u64;
            if result == DecoderResult::InputEmpty && rest.is_empty() {
                return malformed;
            }
        }
    }
}
