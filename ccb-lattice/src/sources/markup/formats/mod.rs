//! The readers of the feature `markup`. Each sits on a parser, and says what is text and what is a region.

mod attributes;
mod html;
mod json;
mod markdown;
mod subtitles;
mod xml;

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use super::builder::Gap;
use super::{Builder, MarkupError, Reader};

/// The formats that this crate reads. Needs the feature `markup`. [The guide](crate::guide::markup) has their rules.
///
/// ```
/// use ccb_lattice::markup::{Format, StructuredText};
///
/// let page = StructuredText::read(&Format::Html, "<h1>Rent</h1><p>It was <b>un</b>lawful &amp; late")?;
/// assert_eq!(page.text(), "Rent\n\nIt was unlawful & late");
/// assert_eq!(page.regions().map(|region| region.name()).collect::<Vec<_>>(), ["h1", "heading", "p", "b"]);
/// # Ok::<(), ccb_lattice::markup::MarkupError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Each element is a region, with the end tags that HTML implies. It is never malformed.
    Html,
    /// Each element is a region, by its local name. No external entity is read.
    Xml,
    /// CommonMark with GitHub's tables. It has the regions of its HTML, and `@section`.
    Markdown,
    /// One value or many. Each key names the region of its value.
    Json,
    /// SRT and WebVTT, with the region `@cue`.
    Subtitles,
}

/// Each format with its name and the extensions of its files.
const FORMATS: [(Format, &str, &[&str]); 5] = [
    (Format::Html, "html", &["html", "htm", "xhtml"]),
    (Format::Xml, "xml", &["xml", "tei", "rss", "atom", "svg"]),
    (Format::Markdown, "markdown", &["md", "markdown"]),
    (Format::Json, "json", &["json", "jsonl", "ndjson"]),
    (Format::Subtitles, "subtitles", &["srt", "vtt"]),
];

impl Format {
    /// The format that the extension of `path` stands for, in any letter case. A last `.gz` is passed over.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let mut path = path.as_ref();
        if path.extension()?.eq_ignore_ascii_case("gz") {
            path = Path::new(path.file_stem()?);
        }
        Self::of_extension(path.extension()?.to_str()?)
    }

    fn of_extension(extension: &str) -> Option<Self> {
        let has_it =
            |extensions: &[&str]| extensions.iter().any(|known| known.eq_ignore_ascii_case(extension));
        FORMATS.iter().find(|(_, _, extensions)| has_it(extensions)).map(|&(format, ..)| format)
    }
}

impl Reader for Format {
    fn read(&self, source: &str, out: &mut Builder) -> Result<(), MarkupError> {
        match self {
            Self::Html => html::read(source, out),
            Self::Xml => xml::read(source, out)?,
            Self::Markdown => markdown::read(source, out),
            Self::Json => json::read(source, out)?,
            Self::Subtitles => subtitles::read(source, out)?,
        }
        Ok(())
    }

    fn declared_encoding<'a>(&self, start: &'a [u8]) -> Option<&'a str> {
        match self {
            Self::Html => html::declared_encoding(start).or_else(|| xml::declared_encoding(start)),
            Self::Xml => xml::declared_encoding(start),
            Self::Markdown | Self::Json | Self::Subtitles => None,
        }
    }

    fn complete_length(&self, start: &[u8]) -> usize {
        if *self == Self::Json { json::complete_length(start) } else { 0 }
    }
}

/// Writes its name, such as `markdown`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMATS.iter().find(|(format, ..)| format == self).map_or("", |(_, name, _)| name))
    }
}

/// Takes a name or an extension.
impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let named = FORMATS.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name));
        named
            .map(|&(format, ..)| format)
            .or(Self::of_extension(name))
            .ok_or_else(|| UnknownFormat(name.into()))
    }
}

/// No [`Format`] has this name. The message lists those that there are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownFormat(String);

impl fmt::Display for UnknownFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "unknown format {:?}; the formats are {}",
            self.0,
            FORMATS.map(|(_, name, _)| name).join(", ")
        )
    }
}

impl std::error::Error for UnknownFormat {}

/// Adds `text` in which a line break and the indentation around it are only a space. A blank line is `blank_line`.
#[inline]
fn push_wrapped(out: &mut Builder, text: &str, source: Range<usize>, blank_line: Gap) {
    let mut rest = text;
    loop {
        let visible = rest.trim_ascii_start();
        if let space @ [_, ..] = &rest.as_bytes()[..rest.len() - visible.len()] {
            out.separate(if blank_line > Gap::Space && has_blank_line(space) {
                blank_line
            } else {
                Gap::Space
            });
        }
        if visible.is_empty() {
            return;
        }
        let length = memchr::memchr2(b'\n', b'\r', visible.as_bytes()).unwrap_or(visible.len());
        let (line, start) = (visible[..length].trim_ascii_end(), source.start + text.len() - visible.len());
        out.push_text(
            line,
            if text.len() == source.len() { start..start + line.len() } else { source.clone() },
        );
        rest = &visible[line.len()..];
    }
}

fn has_blank_line(space: &[u8]) -> bool {
    let has_two = |byte: u8| space.iter().filter(|&&other| other == byte).nth(1).is_some();
    has_two(b'\n') || has_two(b'\r')
}

/// The label after `key` and `=` in a declaration such as `charset="utf-8"`.
fn label_after<'a>(key: &str, declaration: &'a [u8]) -> Option<&'a str> {
    let at = declaration.windows(key.len()).position(|window| window.eq_ignore_ascii_case(key.as_bytes()))?;
    let value = declaration[at + key.len()..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let value = value.strip_prefix(b"\"").or(value.strip_prefix(b"'")).unwrap_or(value);
    let length =
        value.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.:".contains(byte)).count();
    str::from_utf8(&value[..length]).ok()
}
