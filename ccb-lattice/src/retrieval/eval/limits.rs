//! What one search may use.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::RunError;
use crate::algebra::dense::StopCondition;

/// The limits of a search, for every source. The default sets none.
///
/// A search that passes one ends with the [`RunError`] that names it. It notices a deadline or a cancellation within
/// about 10 ms, also inside one long document or one expansion. [The guide](crate::guide::limits) has an example, and
/// the fixed limits on a query's size.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub(crate) stop: StopCondition,
    pub(crate) memory: Option<usize>,
    pub(crate) expansion: Option<usize>,
}

impl Limits {
    /// Stops the search at `deadline`, with [`RunError::Deadline`].
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { stop: StopCondition { deadline: Some(deadline), ..self.stop }, ..self }
    }

    /// Sets the deadline to `timeout` from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { stop: StopCondition { deadline: Instant::now().checked_add(timeout), ..self.stop }, ..self }
    }

    /// Stops the search once any thread sets `flag`, with [`RunError::Cancelled`].
    #[must_use]
    pub fn with_cancellation(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: StopCondition { cancellation: Some(flag), ..self.stop }, ..self }
    }

    /// Allows `bytes` for intermediate results, and as much for the positions that are read from an index. Beyond
    /// that the search ends with [`RunError::MemoryLimit`].
    ///
    /// Fewer documents are taken at a time to stay below it, so the error means that one document needs more.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Allows the query's prefixes, wildcards, regexes, ranges and fuzzy words to stand for so many `words` together.
    /// Beyond that the search ends with [`RunError::TooManyWords`].
    #[must_use]
    pub fn with_expansion(self, words: usize) -> Self {
        Self { expansion: Some(words), ..self }
    }

    /// Fails if the deadline has passed or the search is cancelled. With a deadline it reads the clock, which takes
    /// some tens of nanoseconds.
    ///
    /// # Errors
    /// [`RunError::Cancelled`] or [`RunError::Deadline`].
    #[inline]
    pub fn check(&self) -> Result<(), RunError> {
        Ok(self.stop.check()?)
    }

    /// Whether it sets no limit.
    #[allow(dead_code, reason = "sources that are behind features use it")]
    pub(crate) fn is_unlimited(&self) -> bool {
        !self.stop.is_set() && self.memory.is_none() && self.expansion.is_none()
    }

    /// Like [`check`](Self::check), in a loop whose steps are too short to read the clock in each.
    #[inline]
    pub(crate) fn check_at_step(&self, step: usize) -> Result<(), RunError> {
        if step % 32 == 31 { self.check() } else { Ok(()) }
    }
}
