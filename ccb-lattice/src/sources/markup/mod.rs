//! Structured text: what a person would see of a file, its structure as regions, and the way back to its bytes.
//!
//! A [`Reader`] turns one format into a [`StructuredText`]. With the feature `markup`, `Format` is the reader of HTML,
//! XML, Markdown, JSON and subtitles. The rest of this module needs only the feature `text`.
//!
//! | To | Use |
//! |---|---|
//! | Search files | [`Searcher::for_markup`](crate::text::Searcher::for_markup) and [`Documents::with_markup`](crate::text::Documents::with_markup) |
//! | Fill an index | [`StructuredText::read`], and then [`StructuredText::intervals`] |
//! | Add a format, or annotations that are kept apart from their text | A [`Reader`] of your own, which calls a [`Builder`] |
//!
//! [The guide](crate::guide::markup) has the rules of each format, and an example of each use.

mod builder;
mod error;
#[cfg(feature = "markup")]
mod formats;
mod map;
mod structured;

pub(super) use builder::Selection;
pub use builder::{Builder, OpenRegion};
pub use error::MarkupError;
#[cfg(feature = "markup")]
pub use formats::{Format, UnknownFormat};
pub use structured::{Region, StructuredText};

/// A format of files: which parts are text, and which are regions.
///
/// ```
/// use ccb_lattice::markup::{Builder, MarkupError, Reader, StructuredText};
///
/// /// Lines such as `WITCH: When shall we three meet again?`
/// struct Dialogue;
///
/// impl Reader for Dialogue {
///     fn read(&self, source: &str, out: &mut Builder) -> Result<(), MarkupError> {
///         let mut start = 0;
///         for line in source.split_inclusive('\n') {
///             let end = start + line.len();
///             let (who, words) =
///                 line.split_once(": ").ok_or_else(|| MarkupError::malformed(source, start, "no speaker"))?;
///             let speech = out.open("speech", start, [("who", who)]);
///             out.push_text(words, end - words.len()..end);
///             out.close(speech);
///             out.end_paragraph();
///             start = end;
///         }
///         Ok(())
///     }
/// }
///
/// let scene = StructuredText::read(&Dialogue, "WITCH: Hail!\nBANQUO: Speak.")?;
/// let last = scene.regions().last().unwrap();
/// assert_eq!(&scene.text()[last.bytes()], "Speak.");
/// assert_eq!(scene.source_bytes(last.bytes()), 21..27);
/// # Ok::<(), MarkupError>(())
/// ```
pub trait Reader: Sync {
    /// Gives the text and the regions of `source` to `out`, from left to right.
    ///
    /// # Errors
    /// If `source` is not in this format.
    fn read(&self, source: &str, out: &mut Builder) -> Result<(), MarkupError>;

    /// The label of the encoding that a file declares in its first bytes. By default there is none.
    fn declared_encoding<'a>(&self, start: &'a [u8]) -> Option<&'a str> {
        let _ = start;
        None
    }

    /// How many bytes at the `start` of a stream are whole lines that can be read without what follows.
    ///
    /// A format of records says so here, and is then searched as it arrives, in little memory. By default the
    /// answer is 0, and the whole input is read first.
    fn complete_length(&self, start: &[u8]) -> usize {
        let _ = start;
        0
    }
}
