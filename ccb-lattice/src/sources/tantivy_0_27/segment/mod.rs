//! One segment as a [`Source`](crate::search::Source), and a query at work on it.

mod combined;
mod cursor;
mod files;
mod format;
mod search;
mod source;
mod word;

pub(super) use files::OpenFiles;
pub(super) use search::{BufferPool, SegmentSearch};
pub(super) use source::{Needs, SegmentSource};

/// The error of a segment's cursors. It is boxed, so that their results stay small.
type Fault = Box<super::Error>;
