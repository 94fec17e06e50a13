//! Compressed input.

use std::fmt;
use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;

/// A format of compressed files, as told by their first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// The one that [`ReadOptions::decompress`](super::ReadOptions::decompress) reads.
    Gzip,
    /// That of `.bz2` files.
    Bzip2,
    /// That of `.xz` files.
    Xz,
    /// That of `.zst` files.
    Zstd,
    /// That of `.lz4` files.
    Lz4,
    /// That of `.zip` files, and of many office documents.
    Zip,
}

impl Compression {
    /// The format of a file that starts with these bytes. Ten are enough.
    pub fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] if rest.starts_with(b"1AY&SY") => Self::Bzip2,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Zstd,
            [0x04, 0x22, 0x4d, 0x18, ..] => Self::Lz4,
            [b'P', b'K', 3, 4, ..] => Self::Zip,
            _ => return None,
        })
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Lz4 => "lz4",
            Self::Zip => "zip",
        })
    }
}

type Compressed<R> = BufReader<Chain<Cursor<Vec<u8>>, R>>;

/// A reader, as it is or through gzip.
pub(super) enum Decompressor<R> {
    Plain(R),
    /// One member of the file. Others may follow.
    Gzip(Box<GzDecoder<Compressed<R>>>),
    Ended,
    /// The last member was followed by something else.
    Trailing,
}

impl<R: Read> Decompressor<R> {
    /// Starts over, through gzip. `start` is what has been read.
    pub(super) fn decompress(&mut self, start: Vec<u8>) {
        if let Self::Plain(reader) = std::mem::replace(self, Self::Ended) {
            let packed = BufReader::with_capacity(32 << 10, Cursor::new(start).chain(reader));
            *self = Self::Gzip(Box::new(GzDecoder::new(packed)));
        }
    }
}

impl<R: Read> Read for Decompressor<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let member = match self {
                Self::Plain(reader) => return reader.read(buffer),
                Self::Ended | Self::Trailing => return Ok(0),
                Self::Gzip(member) => member,
            };
            let read = member.read(buffer).map_err(name_damage)?;
            if read > 0 || buffer.is_empty() || !skip_padding(member.get_mut())? {
                return Ok(read);
            }
            let is_member = matches!(member.get_mut().fill_buf()?, [0x1f] | [0x1f, 0x8b, ..]);
            if let Self::Gzip(member) = std::mem::replace(self, Self::Trailing)
                && is_member
            {
                *self = Self::Gzip(Box::new(GzDecoder::new(member.into_inner())));
            }
        }
    }
}

/// Passes the zeros that fill a tape's or a disk's last block, and says whether anything follows.
fn skip_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}

fn name_damage(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::UnexpectedEof => {
            io::Error::new(error.kind(), "the gzip data is damaged: it ends too early")
        }
        ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            io::Error::new(ErrorKind::InvalidData, format!("the gzip data is damaged: {error}"))
        }
        _ => error,
    }
}
