//! From other encodings to UTF-8, in a way that lets offsets be counted back.

use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::{ByteOrder, Encoding, Family};
use crate::sources::text::SearchError;

/// Stands for one malformed byte. It is never UTF-8, so it stays a stray byte.
pub(super) const STRAY: u8 = 0xff;

/// Grows by an eighth, not by doubling: a whole file's text is most of the memory in use.
pub(super) fn reserve(text: &mut Vec<u8>, more: usize) -> Result<(), SearchError> {
    if text.capacity() - text.len() < more {
        text.try_reserve_exact(more + text.len() / 8).map_err(|_| SearchError::OutOfMemory)?;
    }
    Ok(())
}

pub(super) enum Transcoder {
    Plain(Decoder),
    Metered(Meter),
    /// With the start of a unit that the last chunk cut short.
    Utf32(ByteOrder, Vec<u8>),
}

impl Transcoder {
    pub(super) fn new(encoding: Encoding) -> Self {
        match encoding.0 {
            Family::Utf32(order) => Self::Utf32(order, Vec::new()),
            Family::Web(web) if needs_meter(web) => {
                Self::Metered(Meter { decoder: web.new_decoder_without_bom_handling(), pending: 0 })
            }
            Family::Web(web) => Self::Plain(web.new_decoder_without_bom_handling()),
        }
    }

    pub(super) fn encoding(&self) -> Encoding {
        Encoding(match self {
            Self::Plain(decoder) | Self::Metered(Meter { decoder, .. }) => Family::Web(decoder.encoding()),
            Self::Utf32(order, _) => Family::Utf32(*order),
        })
    }

    /// Replaces `text[start..]` with its UTF-8, and returns the number of malformed bytes. Only a [`Meter`] adds
    /// to `widths`.
    pub(super) fn transcode(
        &mut self,
        text: &mut Vec<u8>,
        start: usize,
        is_last: bool,
        widths: &mut Vec<u8>,
    ) -> Result<u64, SearchError> {
        let mut raw = if let Self::Utf32(_, held) = self { std::mem::take(held) } else { Vec::new() };
        reserve(&mut raw, text.len() - start)?;
        raw.extend(text.drain(start..));
        // No byte becomes more than three, and a few may be left of the last chunk.
        let most = 3 * raw.len() + 16;
        reserve(text, most)?;
        Ok(match self {
            Self::Plain(decoder) => decode(decoder, &raw, is_last, text),
            Self::Metered(meter) => {
                reserve(widths, most)?;
                meter.decode(&raw, is_last, text, widths)
            }
            Self::Utf32(order, held) => {
                *held = raw.split_off(if is_last { raw.len() } else { raw.len() / 4 * 4 });
                decode_utf32(*order, &raw, text)
            }
        })
    }
}

fn decode(decoder: &mut Decoder, mut rest: &[u8], is_last: bool, text: &mut Vec<u8>) -> u64 {
    let (mut malformed, mut piece) = (0, [0; 4096]);
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(rest, &mut piece, is_last);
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

fn decode_utf32(order: ByteOrder, raw: &[u8], text: &mut Vec<u8>) -> u64 {
    let mut malformed = 0;
    for unit in raw.chunks(4) {
        if let Some(c) = unit.try_into().ok().and_then(|unit| order.character(unit)) {
            text.extend(c.encode_utf8(&mut [0; 4]).bytes());
        } else {
            malformed += unit.len() as u64;
            text.resize(text.len() + unit.len(), STRAY);
        }
    }
    malformed
}

/// Whether a character does not tell how many bytes it had. The East Asian encodings have several spellings of some
/// characters, or escape sequences between them.
fn needs_meter(encoding: &'static encoding_rs::Encoding) -> bool {
    !encoding.is_single_byte() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
}

/// Transcodes a byte at a time, to measure how many bytes of the source each character takes.
pub(super) struct Meter {
    decoder: Decoder,
    /// The bytes that were read, and belong to no character yet.
    pending: u8,
}

impl Meter {
    /// Adds to `widths` the length in the source of each byte that it writes. The first byte of a character has all
    /// of it.
    fn decode(&mut self, mut rest: &[u8], is_last: bool, text: &mut Vec<u8>, widths: &mut Vec<u8>) -> u64 {
        let keeps_ascii = self.decoder.encoding().is_ascii_compatible();
        let (mut malformed, mut piece) = (0, [0; 16]);
        loop {
            if keeps_ascii && self.pending == 0 {
                let plain;
                (plain, rest) = rest.split_at(encoding_rs::Encoding::ascii_valid_up_to(rest));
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
