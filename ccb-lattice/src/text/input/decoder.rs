//! Reads a stream in chunks, and leaves them as they are unless they need transcoding to UTF-8.

use std::io::Read;

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::guess::{Evidence, invalid_bytes, unmarked_utf16};
use super::transcode::{Meter, needs_meter, reserve, transcode};
use super::{Encoding, ReadOptions, SourceMap};
use crate::text::SearchError;

/// A chunk stays in the CPU's cache from the read to the scan. Chunks are always filled, so that no guess depends
/// on how a pipe happens to deliver its bytes.
const CHUNK: usize = 256 << 10;

/// What a user should be told of how some input was decoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decoding {
    /// The encoding that was guessed for some or all of the input, if any but UTF-8.
    ///
    /// Each 256 KiB is read as Windows-1252 if the bytes that are not UTF-8 far outnumber the characters that
    /// are, both there and in all the input so far. UTF-16 is guessed from the NULs of mostly Latin text.
    pub guessed: Option<Encoding>,
    /// How many bytes were not valid in the encoding. They separate words.
    pub stray_bytes: u64,
}

pub(super) struct Decoder<R> {
    reader: R,
    options: ReadOptions,
    mode: Mode,
    /// The start of a UTF-8 sequence that the last chunk cut short.
    held: Vec<u8>,
    pub(super) decoding: Decoding,
    pub(super) at_end: bool,
}

enum Mode {
    Unread,
    Utf8,
    Guessing(Evidence),
    Transcoding(encoding_rs::Decoder),
    Metering(Meter),
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(reader: R, options: ReadOptions) -> Self {
        Self {
            reader,
            options,
            mode: Mode::Unread,
            held: Vec::new(),
            decoding: Decoding::default(),
            at_end: false,
        }
    }

    /// Appends a chunk to `text`, and tells `map` of its encoding.
    pub(super) fn fill(&mut self, text: &mut Vec<u8>, map: &mut SourceMap) -> Result<(), SearchError> {
        let start = text.len();
        reserve(text, CHUNK + 4);
        text.append(&mut self.held);
        self.at_end = self.reader.by_ref().take(CHUNK as u64).read_to_end(text)? < CHUNK;
        let is_first = matches!(self.mode, Mode::Unread);
        if is_first {
            self.begin(text, map);
        }
        if let Mode::Transcoding(decoder) = &mut self.mode {
            map.switch(start, decoder.encoding());
            self.decoding.stray_bytes += transcode(decoder, text, start, self.at_end);
        } else if let Mode::Metering(meter) = &mut self.mode {
            self.decoding.stray_bytes += meter.transcode(text, start, self.at_end, &mut map.widths);
        } else if !text[start..].is_ascii() {
            self.settle(text, start, map);
        }
        if is_first && !self.options.binary && memchr::memchr(0, text).is_some() {
            return Err(SearchError::Binary);
        }
        Ok(())
    }

    /// Chooses the mode by the first chunk, and takes its byte-order mark off.
    fn begin(&mut self, text: &mut Vec<u8>, map: &mut SourceMap) {
        let encoding = if let Some((encoding, length)) = encoding_rs::Encoding::for_bom(text) {
            text.drain(..length);
            *map = SourceMap::after(length);
            Some(encoding)
        } else if let Some(Encoding(encoding)) = self.options.encoding {
            Some(encoding)
        } else {
            self.decoding.guessed = unmarked_utf16(text).map(Encoding);
            self.decoding.guessed.map(|guessed| guessed.0)
        };
        self.mode = match encoding {
            None => Mode::Guessing(Evidence::default()),
            Some(encoding) if encoding == UTF_8 => Mode::Utf8,
            Some(encoding) if needs_meter(encoding) => {
                Mode::Metering(Meter::new(encoding.new_decoder_without_bom_handling()))
            }
            Some(encoding) => Mode::Transcoding(encoding.new_decoder_without_bom_handling()),
        };
    }

    /// Deals with a chunk that may be UTF-8, and is more than ASCII.
    fn settle(&mut self, text: &mut Vec<u8>, start: usize, map: &mut SourceMap) {
        let is_cut_short =
            |&at: &usize| text[at] >= 0xc0 && text[at].leading_ones() as usize > text.len() - at;
        if let Some(at) = (text.len().saturating_sub(3).max(start)..text.len()).rfind(is_cut_short)
            && !self.at_end
        {
            self.held.extend(text.drain(at..));
        }
        let encoding = match &mut self.mode {
            Mode::Guessing(evidence) => evidence.judge(&text[start..]),
            _ => UTF_8,
        };
        map.switch(start, encoding);
        if encoding == WINDOWS_1252 {
            self.decoding.guessed = Some(Encoding(encoding));
            transcode(&mut encoding.new_decoder_without_bom_handling(), text, start, true);
        } else {
            self.decoding.stray_bytes += invalid_bytes(&text[start..]).count() as u64;
        }
    }
}
