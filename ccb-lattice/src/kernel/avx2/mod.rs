//! The kernels for `u32` on eight lanes. They branch on lengths, never on positions.

mod batch;
mod filters;
mod lanes;
mod merge;
mod positions;
mod products;
mod sink;
mod spans;
mod sweep;
mod window;

use std::any::{Any, TypeId};

pub(super) use lanes::Avx2;

use super::FEW;
use super::seeker::{BATCH, Batch};
use crate::dense::{Dense, DenseRef};
use crate::position::Position;

/// Whether reading both operands whole beats seeking in the longer.
#[inline]
pub(super) fn suits(a: usize, b: usize) -> bool {
    a.min(b) > FEW && a.max(b) <= 16 * a.min(b) + 128
}

#[inline]
pub(super) fn cast<'a, P: Position>(antichain: &'a DenseRef<'a, P>) -> Option<&'a DenseRef<'a, u32>> {
    (TypeId::of::<P>() == TypeId::of::<u32>()).then(|| {
        // SAFETY: `P` is `u32`, so this is the same type with the same lifetime.
        unsafe { &*std::ptr::from_ref(antichain).cast() }
    })
}

#[inline]
pub(super) fn cast_batch<'a, P: Position>(
    batch: &'a Batch<'a, P, BATCH>,
) -> Option<&'a Batch<'a, u32, BATCH>> {
    // SAFETY: `P` is `u32`, so this is the same type with the same lifetime.
    (TypeId::of::<P>() == TypeId::of::<u32>()).then(|| unsafe { &*std::ptr::from_ref(batch).cast() })
}

#[inline]
pub(super) fn cast_mut<P: Position>(antichain: &mut Dense<P>) -> Option<&mut Dense<u32>> {
    (antichain as &mut dyn Any).downcast_mut()
}

/// No two positions are more than `u32::MAX` apart, so greater distances all act alike.
#[inline]
fn saturate(distance: u64) -> u32 {
    u32::try_from(distance).unwrap_or(u32::MAX)
}
