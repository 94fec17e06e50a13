//! Sorted runs of numbers, merged into one.

use smallvec::SmallVec;

use crate::algebra::dense::{Dense, DenseRef, Workspace};

/// Numbers that strictly increase within each run. The words of a pattern each add one, and they are merged once.
#[derive(Clone, Debug, Default)]
pub(crate) struct SortedRuns {
    /// Whoever appends to it calls [`close`](Self::close).
    pub(crate) values: Vec<u32>,
    /// Where each run but the first starts.
    starts: Vec<usize>,
    merged: Dense<u32>,
}

impl SortedRuns {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.values.clear();
        self.starts.clear();
    }

    /// Notes that strictly increasing values were appended from index `start` on.
    #[inline]
    pub(crate) fn close(&mut self, start: usize) {
        if start > 0 && self.values.get(start).is_some_and(|&first| first <= self.values[start - 1]) {
            self.starts.push(start);
        }
    }

    /// Appends values that strictly increase.
    #[inline]
    pub(crate) fn push(&mut self, run: &[u32]) {
        let start = self.values.len();
        match run {
            // A call to copy one number would cost more than the rest of a short document.
            &[only] => self.values.push(only),
            _ => self.values.extend_from_slice(run),
        }
        self.close(start);
    }

    /// Leaves one run, without repeats. Takes O(n log k) time for k runs.
    #[inline]
    pub(crate) fn merge(&mut self, workspace: &mut Workspace<u32>) {
        if !self.starts.is_empty() {
            self.merge_several(workspace);
        }
    }

    fn merge_several(&mut self, workspace: &mut Workspace<u32>) {
        let ends = self.starts.iter().copied().chain([self.values.len()]);
        let runs = [0].into_iter().chain(self.starts.iter().copied()).zip(ends);
        let runs: SmallVec<[_; 8]> =
            runs.map(|(start, end)| DenseRef::points(&self.values[start..end])).collect();
        workspace.join_all(&runs, &mut self.merged);
        drop(runs);
        std::mem::swap(&mut self.values, &mut self.merged.lefts);
        self.merged.clear();
        self.starts.clear();
    }

    /// The values, which must have been merged.
    #[inline]
    pub(crate) fn view(&self) -> DenseRef<'_, u32> {
        assert!(self.starts.is_empty(), "the kernels take only sorted values");
        DenseRef::points(&self.values)
    }

    pub(crate) fn allocated_bytes(&self) -> usize {
        self.values.capacity() * size_of::<u32>() + self.merged.allocated_bytes()
    }
}
