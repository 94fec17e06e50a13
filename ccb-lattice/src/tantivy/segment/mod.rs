//! A program at work on one segment: from its postings to candidate documents, and from those to witnesses.

mod candidates;
mod matcher;
mod phrase;
mod shortcuts;
mod source;
mod union;

pub(super) use matcher::{Matcher, Purpose};
