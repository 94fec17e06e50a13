//! The kernels for `u32` in vector registers. They branch on lengths, never on positions.
//!
//! The operators are written once, over the traits of `registers`. Each instruction set supplies those, and a sweep.

mod avx2;
mod avx512;
mod filters;
mod merge;
mod probe;
mod products;
mod registers;
mod sink;
mod spans;

use std::any::{Any, TypeId};

pub(super) use avx2::Avx2;
pub(super) use avx512::Avx512;
pub(super) use filters::{filter, max_width};
pub(super) use merge::union;
pub(super) use products::{follow, meet_from, meet_points, precede};
pub(super) use registers::Cpu;

use super::seeker::{BATCH, Batch};
use crate::kernel::{Dense, DenseRef};
use crate::position::Position;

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
