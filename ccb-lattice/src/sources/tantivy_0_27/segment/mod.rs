//! A program at work on one segment: its postings as lists for the batch engine.

mod bulk;
mod list;
mod matcher;
mod scout;
mod sources;
mod word;

pub(super) use matcher::{Matcher, Purpose};
