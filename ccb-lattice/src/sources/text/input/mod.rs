//! From a stream of bytes to documents in UTF-8.

mod compression;
mod decoder;
mod documents;
mod encoding;
mod guess;
mod markup;
mod options;
mod source_map;
mod transcode;
mod unmarked;

pub use compression::Compression;
pub use decoder::Decoding;
pub use documents::Documents;
pub use encoding::{Encoding, UnknownEncoding};
pub use options::{ReadOptions, Unit};
pub(super) use source_map::{SourceMap, try_copy};
