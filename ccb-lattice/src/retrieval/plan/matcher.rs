//! Testing a word against a term, for callers who have words and no dictionary.

use std::sync::Arc;

use super::word_set::WordSet;
use super::{PatternError, Plan, TermId};

/// Tells which words a [`Term`](super::Term) stands for, just as a [`Search`](crate::search::Search) would expand it.
///
/// It comes from [`Plan::word_matcher`]. Clones share the compiled pattern, and threads may share one.
#[derive(Clone, Debug)]
pub struct WordMatcher {
    sets: Arc<[WordSet]>,
    term: TermId,
}

impl WordMatcher {
    /// Whether `word`, spelled as the plan's analyzer gives it, is one of the term's. A region has none.
    ///
    /// Takes time linear in `word`.
    pub fn matches(&self, word: &str) -> bool {
        self.sets[self.term.index()].contains(word.as_bytes())
    }
}

impl Plan {
    /// The test for the words of one of its terms. The first call compiles all the plan's patterns, and later ones
    /// take constant time.
    ///
    /// ```
    /// use ccb_lattice::query::Plan;
    ///
    /// let plan = Plan::new(&"Tea*".parse()?)?;
    /// let tea = plan.word_matcher(plan.term_ids().next().unwrap())?;
    /// assert!(tea.matches("teapot") && !tea.matches("steam"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If any pattern of the plan is malformed, passes a limit, or needs the feature `patterns`.
    ///
    /// # Panics
    /// If `term` is of another plan, which has more terms.
    pub fn word_matcher(&self, term: TermId) -> Result<WordMatcher, PatternError> {
        assert!(term.index() < self.terms.len(), "the term is of another plan");
        Ok(WordMatcher { sets: Arc::clone(self.word_sets().map_err(PatternError::clone)?), term })
    }
}
