//! The encodings that text is read in.

use std::fmt;
use std::str::FromStr;

/// A character encoding. Parse one from a label of the WHATWG Encoding Standard, such as `latin1` or `shift_jis`, or
/// from `utf-32le` or `utf-32be`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Web(&'static encoding_rs::Encoding),
    Utf32(ByteOrder),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub(super) fn character(self, unit: [u8; 4]) -> Option<char> {
        char::from_u32(if self == Self::Little { u32::from_le_bytes(unit) } else { u32::from_be_bytes(unit) })
    }
}

impl Encoding {
    pub(super) const UTF_8: Self = Self(Family::Web(encoding_rs::UTF_8));
    pub(super) const WINDOWS_1252: Self = Self(Family::Web(encoding_rs::WINDOWS_1252));

    /// Its standard name, such as `UTF-16LE`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Family::Web(encoding) => encoding.name(),
            Family::Utf32(ByteOrder::Little) => "UTF-32LE",
            Family::Utf32(ByteOrder::Big) => "UTF-32BE",
        }
    }

    /// The encoding that a file means by `label`. It could be read as ASCII, so it is not in UTF-16 if it says so.
    pub(super) fn declared(label: &str) -> Option<Self> {
        Some(match label.parse::<Self>().ok()?.0 {
            Family::Web(web) => Self(Family::Web(web.output_encoding())),
            Family::Utf32(_) => Self::UTF_8,
        })
    }

    /// The encoding whose byte-order mark `bytes` start with, and the length of that.
    pub(super) fn marked(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Some((Self(Family::Utf32(ByteOrder::Little)), 4)),
            [0, 0, 0xfe, 0xff, ..] => Some((Self(Family::Utf32(ByteOrder::Big)), 4)),
            _ => encoding_rs::Encoding::for_bom(bytes).map(|(web, length)| (Self(Family::Web(web)), length)),
        }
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
        let bare = label.trim().replace(['-', '_'], "").to_ascii_lowercase();
        Ok(Self(match &*bare {
            "utf32" | "utf32le" => Family::Utf32(ByteOrder::Little),
            "utf32be" => Family::Utf32(ByteOrder::Big),
            _ => {
                Family::Web(find(label).or_else(|| find(&bare)).ok_or_else(|| UnknownEncoding(label.into()))?)
            }
        }))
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
