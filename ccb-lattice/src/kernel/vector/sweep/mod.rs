//! The loops behind the filters, meet, ordered and block.

mod reading;
mod skipping;
mod window;

use super::isa::Cpu;
use super::positions::Coding;
use super::probe::Probe;
use crate::kernel::{DenseRef, SHORT};

/// Runs `probe` until either side ends, and returns how many intervals of A found one of B. The rest have none.
///
/// No target is more than `reach` past the right end of its interval. An interval for which that sum would wrap
/// finds nothing.
#[inline(always)]
pub(super) fn sweep<C: Cpu>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    reach: u32,
    b: &DenseRef<'_, u32>,
    probe: &mut impl Probe<C>,
) -> usize {
    let fits = |right: &u32| *right <= u32::MAX - reach;
    let a =
        a.slice(0..if a.rights.last().is_none_or(fits) { a.size() } else { a.rights.partition_point(fits) });
    let b = b.slice(0..b.size());
    let (Some(last_of_a), Some(last_of_b)) = (a.rights.last(), b.rights.last()) else { return 0 };
    if b.size() <= cpu.ratios().long_b * a.size() + SHORT {
        reading::sweep(cpu, &a, &b, Coding::<C>::is_plain((last_of_a + reach) | last_of_b), probe)
    } else if b.is_points() {
        skipping::sweep(cpu, &a, &DenseRef::points(b.lefts), probe)
    } else {
        skipping::sweep(cpu, &a, &b, probe)
    }
}
