//! How to read a stream.

use super::Encoding;

/// The options of [`Searcher::read`](crate::text::Searcher::read).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What a document is. The default is the whole input.
    pub unit: Unit,
    /// The encoding of input that has no byte-order mark. By default it is UTF-8, unless the bytes look like
    /// Windows-1252, UTF-16 or UTF-32: see [`Decoding`](super::Decoding).
    pub encoding: Option<Encoding>,
    /// Whether to search input that is compressed, or has a NUL in its first 256 KiB, as it is. By default it is
    /// refused as binary.
    pub binary: bool,
    /// Whether snippets will be asked for, as by default. If not, a whole input need not be held in memory.
    pub snippets: bool,
    /// Whether to decompress input that is in the gzip format. Byte offsets and the memory limit then apply to what
    /// comes out, and damage is a [`SearchError::Io`](crate::text::SearchError::Io). Off by default.
    pub decompress: bool,
    /// Whether to give each line or paragraph as soon as the reader has delivered it, for a slow stream. Guesses of
    /// the encoding then rest on what has arrived. By default, 256 KiB are read at a time.
    pub live: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            unit: Unit::File,
            encoding: None,
            binary: false,
            snippets: true,
            decompress: false,
            live: false,
        }
    }
}

impl ReadOptions {
    /// Sets [`unit`](Self::unit).
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Sets [`encoding`](Self::encoding).
    #[must_use]
    pub fn with_encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Sets [`binary`](Self::binary).
    #[must_use]
    pub fn with_binary(self, binary: bool) -> Self {
        Self { binary, ..self }
    }

    /// Sets [`snippets`](Self::snippets).
    #[must_use]
    pub fn with_snippets(self, snippets: bool) -> Self {
        Self { snippets, ..self }
    }

    /// Sets [`decompress`](Self::decompress).
    #[must_use]
    pub fn with_decompress(self, decompress: bool) -> Self {
        Self { decompress, ..self }
    }

    /// Sets [`live`](Self::live).
    #[must_use]
    pub fn with_live(self, live: bool) -> Self {
        Self { live, ..self }
    }
}

/// What a document is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// The whole input, even if it is empty.
    #[default]
    File,
    /// Each run of lines that are not blank.
    Paragraph,
    /// Each line, blank ones too. LF, CRLF and CR end a line.
    Line,
}
