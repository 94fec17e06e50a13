//! The account of the memory that evaluation holds.

use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::retrieval::eval::batch::Layer;
use crate::retrieval::eval::{Limits, RunError};

/// From this size on, the allocator is asked whether it has the room before a kernel takes it for granted.
pub(super) const LARGE_ALLOCATION: usize = 1 << 24;

/// The limits of a run, and the memory that it holds so far.
#[derive(Clone, Debug, Default)]
pub(in crate::retrieval::eval) struct Budget {
    /// The most bytes that `held` and `scratch` may come to together.
    pub(in crate::retrieval::eval) max_bytes: Option<usize>,
    /// The caller's limits, for their deadline and cancellation.
    pub(in crate::retrieval::eval) limits: Limits,
    /// The bytes of the buffers of results. Counted only under a limit.
    held: usize,
    /// The bytes of the workspace.
    scratch: usize,
}

/// The buffer for a step's result.
#[derive(Clone, Debug, Default)]
pub(in crate::retrieval::eval) struct StepResult {
    pub(in crate::retrieval::eval) intervals: Dense<u32>,
    pub(in crate::retrieval::eval) tops: Vec<u32>,
    /// The bytes that [`Budget::held`] counts for this buffer.
    charged: usize,
}

impl StepResult {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.intervals.clear();
        self.tops.clear();
    }

    #[inline]
    pub(super) fn layer(&self) -> Layer<'_> {
        Layer { intervals: self.intervals.view(), tops: &self.tops }
    }
}

impl Budget {
    /// Forgets all that was held.
    pub(in crate::retrieval::eval) fn reset(&mut self) {
        (self.held, self.scratch) = (0, 0);
    }

    pub(in crate::retrieval::eval) fn is_unused(&self) -> bool {
        self.held + self.scratch == 0
    }

    /// Fails unless `bytes` more may be held.
    #[inline]
    fn check_room(&self, bytes: usize) -> Result<(), RunError> {
        match self.max_bytes {
            Some(limit) if (self.held + self.scratch).saturating_add(bytes) > limit => {
                Err(RunError::MemoryLimit(limit))
            }
            _ => check_allocatable(bytes),
        }
    }

    /// Accounts for `bytes` that are held until the next [`reset`](Self::reset).
    pub(super) fn hold(&mut self, bytes: usize) -> Result<(), RunError> {
        self.check_room(bytes)?;
        self.held += if self.max_bytes.is_some() { bytes } else { 0 };
        Ok(())
    }

    /// Fails unless `out` and the workspace may grow to `bytes` together.
    #[inline]
    pub(super) fn check_growth(&self, out: &Dense<u32>, bytes: usize) -> Result<(), RunError> {
        self.check_room(bytes.saturating_sub(out.allocated_bytes() + self.scratch))
    }

    /// Accounts for what `value` and `workspace` hold after an operator has run. Fails if that passes the limit, or if
    /// the operator was interrupted and its result is therefore meaningless.
    #[inline]
    pub(super) fn account_for(
        &mut self,
        value: &mut StepResult,
        workspace: &Workspace<u32>,
    ) -> Result<(), RunError> {
        workspace.interrupt.outcome()?;
        if self.max_bytes.is_none() {
            return Ok(());
        }
        let bytes = value.intervals.allocated_bytes() + value.tops.capacity() * size_of::<u32>();
        self.held = self.held + bytes - std::mem::replace(&mut value.charged, bytes);
        self.scratch = workspace.allocated_bytes();
        self.check_room(0)
    }
}

/// Fails unless the system has room for `bytes`. A buffer that grows may double, and the kernels cannot report that
/// it failed to.
#[inline]
pub(super) fn check_allocatable(bytes: usize) -> Result<(), RunError> {
    if bytes < LARGE_ALLOCATION { Ok(()) } else { reserve(bytes) }
}

#[cold]
fn reserve(bytes: usize) -> Result<(), RunError> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(bytes.saturating_add(bytes / 2)).map_err(|_| RunError::OutOfMemory(bytes))?;
    // The compiler may remove an allocation that is never used, and take it to have succeeded.
    std::hint::black_box(&room);
    Ok(())
}

/// The bytes that a copy of `antichain` takes.
#[inline]
pub(super) fn bytes_of(antichain: &DenseRef<'_, u32>) -> usize {
    antichain.size() * size_of::<u32>() * if antichain.is_points() { 1 } else { 2 }
}

/// Spare vectors for items that borrow from one run. They are empty between uses, so their capacity can outlive the
/// borrow and a run allocates nothing.
#[derive(Clone, Debug)]
pub(in crate::retrieval::eval) struct Pool<T>(Vec<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Pool<T> {
    /// `U` is `T` with another lifetime.
    #[inline(always)]
    pub(in crate::retrieval::eval) fn take<U>(&mut self) -> Vec<U> {
        recycle(self.0.pop().unwrap_or_default())
    }

    #[inline(always)]
    pub(in crate::retrieval::eval) fn give<U>(&mut self, list: Vec<U>) {
        self.0.push(recycle(list));
    }
}

/// Empties the list and frees it from its lifetime. Collecting in place keeps the allocation.
#[inline(always)]
fn recycle<T, U>(mut list: Vec<T>) -> Vec<U> {
    list.clear();
    list.into_iter().map(|_| unreachable!("the list is empty")).collect()
}
