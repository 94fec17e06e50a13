//! What becomes of a fault in the text. It is all that tells the strict parser from the lenient one.

use std::ops::Range;

use crate::retrieval::query::{ParseError, ParseErrorKind};

/// A text with more faults is no query, and repairing each of them would take long.
const MOST_NOTED: usize = 256;

pub(super) enum Faults {
    Refused,
    Noted(Vec<ParseError>),
}

impl Faults {
    /// Fails unless the caller is to go on without the faulty part.
    pub(super) fn add(&mut self, fault: ParseError) -> Result<(), ParseError> {
        match self {
            Self::Noted(noted) if noted.len() < MOST_NOTED => {
                noted.push(fault);
                Ok(())
            }
            _ => Err(fault),
        }
    }

    /// From left to right, and one for each place.
    pub(super) fn into_sorted(self) -> Vec<ParseError> {
        let Self::Noted(mut noted) = self else { return Vec::new() };
        noted.sort_by_key(|fault| fault.span().start);
        noted.dedup_by_key(|fault| fault.span().start);
        noted
    }
}

pub(super) fn unsearchable(reason: impl ToString, span: Range<usize>) -> ParseError {
    ParseError::new(ParseErrorKind::Unsearchable(reason.to_string()), span)
}

/// The fault of a part of the text that starts at `offset`, as one of the whole.
pub(super) fn shifted(fault: ParseError, offset: usize) -> ParseError {
    let span = fault.span();
    fault.moved_to(offset + span.start..offset + span.end)
}
