//! From a stream of bytes to documents in UTF-8.

mod decoder;
mod documents;
mod guess;
mod options;
mod source_map;
mod transcode;

pub use decoder::Decoding;
pub use documents::Documents;
pub use options::{Encoding, ReadOptions, Unit, UnknownEncoding};
pub(super) use source_map::SourceMap;
