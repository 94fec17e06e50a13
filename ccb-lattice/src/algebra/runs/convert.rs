//! Between runs and the dense form.

use super::wide_run::{RunList, WideRun};
use super::{Run, Runs, RunsError};
use crate::algebra::dense::{Dense, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;

/// The most intervals that [`Runs::to_dense`] writes out: 2²⁶, which take 1 GiB at most.
pub const MAX_EXPANSION: usize = 1 << 26;

impl<P: Position> Runs<P> {
    /// Writes out every interval.
    ///
    /// # Errors
    /// If the antichain is endless, has more than [`MAX_EXPANSION`] intervals, or reaches past the position type.
    /// All of this is found before anything is allocated.
    pub fn to_dense(&self) -> Result<Dense<P>, RunsError> {
        let mut dense = Dense::bottom();
        self.expand_into(MAX_EXPANSION, &mut dense)?;
        Ok(dense)
    }

    /// [`to_dense`](Self::to_dense) with a limit of your own on the non-empty intervals. It overwrites `out` and
    /// keeps its buffers.
    ///
    /// # Errors
    /// As `to_dense`, and if the allocator refuses. `out` is then bottom.
    pub fn expand_into(&self, limit: usize, out: &mut Dense<P>) -> Result<(), RunsError> {
        out.clear();
        if self.is_top() {
            out.reset(Shape::Top);
            return Ok(());
        }
        let intervals = self.cardinality().ok_or(RunsError::Endless)?;
        self.check()?;
        let size = usize::try_from(intervals).ok().filter(|&size| size <= limit);
        let size = size.ok_or(RunsError::TooLarge { intervals, limit })?;
        let rights = if self.runs.iter().all(|run| run.extent == 0) { 0 } else { size };
        let reserved = out.lefts.try_reserve(size).and_then(|()| out.rights.try_reserve(rights));
        reserved.map_err(|_| RunsError::OutOfMemory { intervals: size })?;
        self.append_to(out);
        Ok(())
    }

    /// Writes out an antichain that is known to lie in the domain of a [`DenseLattice`](crate::DenseLattice).
    pub(crate) fn expanded(&self) -> Dense<P> {
        let mut dense = if self.is_top() { Dense::top() } else { Dense::bottom() };
        self.append_to(&mut dense);
        dense
    }

    /// Writes out the non-empty intervals, which are known to be few enough and to fit `P`.
    fn append_to(&self, out: &mut Dense<P>) {
        for run in self.runs.iter() {
            (run.first..=run.last).for_each(|left| out.append(run.interval(left)));
        }
    }
}

/// Takes linear time.
impl<P: Position, S: AsRef<[P]>> From<&Dense<P, S>> for Runs<P> {
    fn from(dense: &Dense<P, S>) -> Self {
        if dense.is_top() { Self::top() } else { Self::of(dense.intervals().map(WideRun::from).collect()) }
    }
}

/// Takes linear time.
impl<P: Position, S: AsRef<[P]>> From<Dense<P, S>> for Runs<P> {
    fn from(dense: Dense<P, S>) -> Self {
        Self::from(&dense)
    }
}

/// The same as [`Runs::to_dense`].
impl<P: Position> TryFrom<&Runs<P>> for Dense<P> {
    type Error = RunsError;

    fn try_from(runs: &Runs<P>) -> Result<Self, RunsError> {
        runs.to_dense()
    }
}

impl<P: Position> From<Run<P>> for Runs<P> {
    fn from(run: Run<P>) -> Self {
        Self::of(RunList::from_iter([run.wide]))
    }
}

impl<P: Position> From<Interval<P>> for Runs<P> {
    fn from(interval: Interval<P>) -> Self {
        Run::from(interval).into()
    }
}
