//! How to read a stream.

use std::fmt;
use std::str::FromStr;

/// The options of [`Searcher::read`](crate::text::Searcher::read).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What a document is. The default is the whole input.
    pub unit: Unit,
    /// The encoding of input that has no byte-order mark. By default it is UTF-8, unless the bytes look like
    /// Windows-1252 or UTF-16: see [`Decoding`](super::Decoding).
    pub encoding: Option<Encoding>,
    /// Whether to search input that has a NUL in its first 256 KiB. By default it is refused as binary.
    pub binary: bool,
    /// Whether snippets will be asked for, as by default. If not, a whole input need not be held in memory.
    pub snippets: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { unit: Unit::File, encoding: None, binary: false, snippets: true }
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

/// A character encoding. Parse one from a label of the WHATWG Encoding Standard, such as `latin1` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// Its standard name, such as `UTF-16LE`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        // People also write latin-1 and cp-1252.
        let encoding = find(label).or_else(|| find(&label.replace(['-', '_'], "")));
        encoding.map(Self).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

/// No [`Encoding`] has this label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEncoding(String);

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown encoding {:?}; try utf-8, utf-16le, utf-16be, windows-1252 or shift_jis", self.0)
    }
}

impl std::error::Error for UnknownEncoding {}
