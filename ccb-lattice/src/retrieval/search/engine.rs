//! The entry to a search.

use super::gather::Detail;
use super::{Matches, Postings, SearchError};
use crate::retrieval::eval::Evaluator;
use crate::retrieval::plan::Plan;

/// Searches collections. Keep one per thread, since it reuses its buffers.
///
/// Its memory follows a batch of some ten thousand positions, or the longest document, and not the collection.
/// For a memory limit or a choice of kernels, make it [from](Self::from) an [`Evaluator`] that has them.
#[derive(Clone, Debug, Default)]
pub struct Engine {
    pub(super) evaluator: Evaluator,
}

impl From<Evaluator> for Engine {
    fn from(evaluator: Evaluator) -> Self {
        Self { evaluator }
    }
}

impl Engine {
    /// An engine with the fastest kernels that this CPU runs, and no memory limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// The documents that match `plan`, with the witnesses that [`Evaluator::run`] finds in each alone.
    ///
    /// The [module](super) has an example.
    ///
    /// # Errors
    /// If the index cannot be read, or lacks a region that the plan names.
    #[inline]
    pub fn search<'a, P: Postings>(
        &'a mut self,
        postings: &'a P,
        plan: &'a Plan,
    ) -> Result<Matches<'a, P>, SearchError<P::Error>> {
        Matches::new(postings, plan, &mut self.evaluator, Detail::Positions)
    }

    /// How many documents match. A plan such as `a AND (b OR NOT c)` asks for no positions.
    ///
    /// ```
    /// # use ccb_lattice::{memory::MemoryIndex, query::Plan, search::Engine};
    /// let mut index = MemoryIndex::new();
    /// index.add_text("Pease porridge hot")?;
    /// index.add_text("Some like it hot")?;
    /// let plan = Plan::new(&"hot AND NOT pease".parse()?)?;
    /// assert_eq!(Engine::new().count(&index, &plan)?, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`search`](Self::search) and [`Matches::next_match`].
    pub fn count<P: Postings>(&mut self, postings: &P, plan: &Plan) -> Result<u32, SearchError<P::Error>> {
        Matches::new(postings, plan, &mut self.evaluator, Detail::Presence)?.count()
    }
}
