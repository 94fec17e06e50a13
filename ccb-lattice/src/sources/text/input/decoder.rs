//! Reads a stream in chunks, and leaves them as they are unless they need transcoding to UTF-8.

use std::io::{self, ErrorKind, Read};
use std::panic::AssertUnwindSafe;

use super::compression::Decompressor;
use super::guess::{EncodingGuess, invalid_bytes};
use super::transcode::{Transcoder, reserve};
use super::unmarked::unmarked_encoding;
use super::{Compression, Encoding, ReadOptions, SourceMap, Unit};
use crate::sources::markup::Reader;
use crate::sources::text::SearchError;

/// A chunk stays in the CPU's cache from the read to the scan. Unless the input is live, chunks are always filled, so
/// that no guess depends on how a pipe happens to deliver its bytes.
const CHUNK: usize = 256 << 10;

/// The first read is short, since most files are, and room for a read has to be zeroed.
const FIRST_READ: usize = 16 << 10;

/// What a user should be told of how some input was decoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decoding {
    /// The encoding that was guessed for some or all of the input, if any but UTF-8.
    ///
    /// Each 256 KiB is read as Windows-1252 if the bytes that are not UTF-8 far outnumber the characters that
    /// are, both there and in all the input so far. UTF-16 and UTF-32 are guessed from the first 4 KiB.
    pub guessed: Option<Encoding>,
    /// How many bytes were not valid in the encoding. They separate words.
    pub stray_bytes: u64,
    /// The format of input that is compressed, whether it was read or refused as binary.
    pub compression: Option<Compression>,
    /// Whether whole gzip data was followed by bytes that are not gzip. They are not searched.
    pub has_trailing_bytes: bool,
}

pub(super) struct Decoder<R> {
    source: AssertUnwindSafe<Decompressor<R>>,
    /// A failure of the source, which waits until what was read before it has been searched.
    failure: AssertUnwindSafe<Option<io::Error>>,
    options: ReadOptions,
    /// Whether to stop at what the source has ready.
    pub(super) is_live: bool,
    mode: Mode,
    /// How many bytes the source has given.
    taken: usize,
    /// The start of a UTF-8 sequence that the last chunk cut short.
    held: Vec<u8>,
    pub(super) decoding: Decoding,
    pub(super) at_end: bool,
}

enum Mode {
    Unread,
    Utf8,
    Guessing(EncodingGuess),
    Transcoding(Transcoder),
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(reader: R, options: ReadOptions) -> Self {
        Self {
            source: AssertUnwindSafe(Decompressor::Plain(reader)),
            failure: AssertUnwindSafe(None),
            options,
            is_live: options.live && options.unit != Unit::File,
            mode: Mode::Unread,
            taken: 0,
            held: Vec::new(),
            decoding: Decoding::default(),
            at_end: false,
        }
    }

    /// Appends a chunk to `text`, and tells `map` of its encoding, which `markup` may declare.
    pub(super) fn fill(
        &mut self,
        text: &mut Vec<u8>,
        map: &mut SourceMap,
        markup: Option<&dyn Reader>,
    ) -> Result<(), SearchError> {
        self.check()?;
        let (start, may_be_binary) = (text.len(), self.taken < CHUNK && !self.options.binary);
        reserve(text, CHUNK + 4)?;
        text.append(&mut self.held);
        self.read(text);
        if matches!(self.mode, Mode::Unread) {
            self.unpack(text)?;
            self.begin(text, map, markup);
        }
        if let Mode::Transcoding(transcoder) = &mut self.mode {
            map.switch(start, transcoder.encoding());
            self.decoding.stray_bytes += transcoder.transcode(text, start, self.at_end, &mut map.widths)?;
        } else if is_ascii(&text[start..]) {
            map.switch(start, Encoding::UTF_8);
        } else {
            self.settle(text, start, map)?;
        }
        if may_be_binary && memchr::memchr(0, &text[start..]).is_some() {
            // Damaged input may have NULs, and then the damage is the error to report.
            self.check()?;
            return Err(SearchError::Binary);
        }
        Ok(())
    }

    fn check(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Reads to the end of the chunk, or what live input has ready. A guess gets a whole line to go by.
    fn read(&mut self, text: &mut Vec<u8>) {
        let (mut filled, end) = (text.len(), text.len() + CHUNK - self.taken % CHUNK);
        while filled < end {
            if filled == text.len() {
                text.resize(if self.taken == 0 { FIRST_READ } else { end }, 0);
            }
            match self.source.read(&mut text[filled..]) {
                Ok(0) => self.at_end = true,
                Ok(read) => {
                    (filled, self.taken) = (filled + read, self.taken.saturating_add(read));
                    let is_enough = || {
                        !matches!(self.mode, Mode::Unread)
                            || Compression::of(text).is_some()
                            || memchr::memchr2(b'\n', b'\r', &text[filled - read..filled]).is_some()
                    };
                    if !(self.is_live && is_enough()) {
                        continue;
                    }
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => *self.failure = Some(error),
            }
            break;
        }
        text.truncate(filled);
        self.decoding.has_trailing_bytes = matches!(*self.source, Decompressor::Trailing);
    }

    /// Replaces the first chunk, if it is compressed.
    fn unpack(&mut self, text: &mut Vec<u8>) -> Result<(), SearchError> {
        self.decoding.compression = Compression::of(text);
        match self.decoding.compression {
            Some(Compression::Gzip) if self.options.decompress => {
                self.check()?;
                self.source.decompress(text.clone());
                text.clear();
                (self.taken, self.at_end) = (0, false);
                self.read(text);
            }
            Some(_) if !self.options.binary => return Err(SearchError::Binary),
            _ => {}
        }
        Ok(())
    }

    /// Chooses the mode by the first chunk, and takes its byte-order mark off.
    fn begin(&mut self, text: &mut Vec<u8>, map: &mut SourceMap, markup: Option<&dyn Reader>) {
        let encoding = if let Some((encoding, length)) = Encoding::marked(text) {
            text.drain(..length);
            *map = SourceMap::after(length);
            Some(encoding)
        } else {
            let declared = || Encoding::declared(markup?.declared_encoding(text)?);
            self.options.encoding.or_else(declared).or_else(|| {
                self.decoding.guessed = unmarked_encoding(text, self.at_end);
                self.decoding.guessed
            })
        };
        self.mode = match encoding {
            None => Mode::Guessing(EncodingGuess::default()),
            Some(encoding) if encoding == Encoding::UTF_8 => Mode::Utf8,
            Some(encoding) => Mode::Transcoding(Transcoder::new(encoding)),
        };
    }

    /// Decides the encoding of a chunk that is more than ASCII, and transcodes it if it is not UTF-8.
    fn settle(&mut self, text: &mut Vec<u8>, start: usize, map: &mut SourceMap) -> Result<(), SearchError> {
        // A character that the chunk cuts short is held back for the next, or it would count as stray bytes. The
        // leading ones of its first byte give its length.
        let is_cut_short = |&at: &usize| {
            text[at].leading_ones() as usize > text.len() - at
                && text[at + 1..].iter().all(|byte| byte & 0xc0 == 0x80)
        };
        if let Some(at) = (text.len().saturating_sub(3).max(start)..text.len()).rfind(is_cut_short)
            && !self.at_end
        {
            self.held.extend(text.drain(at..));
        }
        let encoding = match &mut self.mode {
            Mode::Guessing(evidence) => evidence.judge(&text[start..]),
            _ => Encoding::UTF_8,
        };
        map.switch(start, encoding);
        if encoding == Encoding::WINDOWS_1252 {
            self.decoding.guessed = Some(encoding);
            Transcoder::new(encoding).transcode(text, start, true, &mut map.widths)?;
        } else {
            self.decoding.stray_bytes += invalid_bytes(&text[start..]).count() as u64;
        }
        Ok(())
    }
}

/// With no exit from the inner loop, this runs at the speed of the cache.
fn is_ascii(text: &[u8]) -> bool {
    text.chunks(4096).all(|page| page.iter().fold(0, |any, byte| any | byte).is_ascii())
}
