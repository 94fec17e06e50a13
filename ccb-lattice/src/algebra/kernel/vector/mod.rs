//! The kernels for `u32` in vector registers. They branch on lengths, never on positions.
//!
//! # The traits
//!
//! Each operator and each loop is written once. An instruction set, in [`isa`], supplies three types:
//!
//! - a [`Cpu`](isa::Cpu), which proves that the instructions exist, enables them, and loads registers;
//! - a [`Register`](isa::Register) of lanes, with arithmetic, shuffles, and a search among the values of two others;
//! - a [`Mask`](isa::Mask), which is a set of lanes.
//!
//! A join is a [`merge`]. Any other binary operator is a [`Probe`](probe::Probe), which gives each interval of A a
//! *target*, names the ends of B that are the *keys*, and selects [`spans`] once each interval has found the first key
//! that is at least its target. A probe is safe code: the sweep does all the reading and writing.
//!
//! # How a sweep advances
//!
//! A step of the reading [`sweep`] loads one or two registers of targets and two of keys. The targets up to the last
//! key are found in this step, so A advances by their number. The keys below the last target are of no further use,
//! so B advances by theirs. At least one side passes all that it loaded. Neither advance depends on the search or on
//! the output, so the processor overlaps the steps. Output has no branch either: the kept lanes move to the front, the
//! whole register is stored, and the end of the output moves by their number. It is written a step late, so that
//! it does not hold up the next search.
//!
//! When B is much the longer, the skipping sweep takes over. It searches a [`batch`] of targets at a time, and
//! gathers the same registers for the same probe.
//!
//! # What the kernels rely on
//!
//! The operators size their output by what sorted operands can give, and then store without bounds checks. So the ends
//! of each operand must strictly increase. Every [`Dense`] that the safe API builds has that invariant, and the
//! [`postings`] kernels, which take any input, establish it for whatever an index hands over.
//!
//! # Adding a back end
//!
//! 1. Implement the three traits in a file of `isa`, for 4, 8 or 16 lanes.
//! 2. Add it to [`Isa`], its `available` and `dispatch!`. The tests and the benchmarks then reach it.
//! 3. Read the assembly. A function or closure that is not inlined into `Cpu::run` loses the instructions. Debug
//!    builds leave the most used helpers out of line, or their stack frames would take a megabyte.
//! 4. Set its [`Ratios`](isa::Ratios) by timing lopsided operands, and run the tests under valgrind.

mod batch;
mod filters;
mod isa;
mod merge;
mod positions;
mod postings;
mod probe;
mod products;
mod sink;
mod spans;
mod sweep;

use std::any::{Any, TypeId};

pub(super) use self::isa::Isa;
use self::isa::dispatch;
use super::search::{BATCH, SearchBatch};
use super::{Dense, DenseRef, Encoding, Filter, Packing};
use crate::algebra::operator::Gap;
use crate::algebra::position::Position;

/// Makes kernels methods of [`Isa`]. These are not generic, so they are compiled here and not in each user's crate.
macro_rules! kernels {
    ($($module:ident::$kernel:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Isa {$(
            #[inline(never)]
            pub(super) fn $kernel(self, $($argument: $type),*) $(-> $result)? {
                dispatch!(self, |cpu| $module::$kernel(cpu, $($argument),*))
            }
        )*}
    };
}

kernels! {
    batch::count(batch: &SearchBatch<'_, u32>, counts: &mut [usize; BATCH]);
    filters::filter(filter: Filter, a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    filters::max_width(width: u64, a: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    merge::union(a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    postings::increases(values: &[u32]) -> bool;
    postings::pack(encoding: Encoding, values: &[u32], out: &mut [u32]) -> Packing;
    postings::document_starts(packed: &[u32], position_mask: u32, starts: &mut [u32]) -> usize;
    products::follow(a: &DenseRef<'_, u32>, gap: Gap, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    products::precede(a: &DenseRef<'_, u32>, gap: Gap, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    products::meet_from(a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
    products::meet_points(a: &DenseRef<'_, u32>, b: &DenseRef<'_, u32>, out: &mut Dense<u32>);
}

#[inline]
pub(super) fn cast<'a, P: Position>(antichain: &'a DenseRef<'a, P>) -> Option<&'a DenseRef<'a, u32>> {
    (TypeId::of::<P>() == TypeId::of::<u32>()).then(|| {
        // SAFETY: `P` is `u32`, so this is the same type with the same lifetime.
        unsafe { &*std::ptr::from_ref(antichain).cast() }
    })
}

#[inline]
pub(super) fn cast_batch<'a, P: Position>(batch: &'a SearchBatch<'a, P>) -> Option<&'a SearchBatch<'a, u32>> {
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
