//! The loops behind the filters, meet, ordered and block.

mod reading;
mod skipping;
mod window;

use super::isa::Cpu;
use super::positions::Coding;
use super::probe::Probe;
use super::spans::{Selection, SpanSinks};
use crate::algebra::kernel::{Dense, DenseRef, SHORT};

/// Overwrites `out` with what `probe` selects, and returns how many intervals of A found one of B. The rest have none.
#[inline(always)]
pub(super) fn sweep<C: Cpu, K: Probe<C>>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    probe: K,
    out: &mut Dense<u32>,
) -> usize {
    cpu.run(
        #[inline(always)]
        move || {
            let (reach, out) =
                (probe.reach(), &mut SpanSinks::new(out, probe.shape(), K::Selection::MOST * a.size()));
            // An interval whose target would overflow has no partner. Dropping those here lets the probes add without a
            // check.
            let fits = |right: &u32| *right <= u32::MAX - reach;
            let size =
                if a.rights.last().is_none_or(fits) { a.size() } else { a.rights.partition_point(fits) };
            let b = if K::NEEDS_POINTS { DenseRef::points(b.lefts) } else { b.slice(0..b.size()) };
            let a = a.slice(0..size);
            let (Some(last_of_a), Some(last_of_b)) = (a.rights.last(), b.rights.last()) else { return 0 };
            // SAFETY: `out` has room for the most that all of A can give.
            unsafe {
                if b.size() <= cpu.ratios().long_b * a.size() + SHORT {
                    let is_plain = Coding::<C>::is_plain((last_of_a + reach) | last_of_b);
                    reading::sweep(cpu, &a, &b, is_plain, &probe, out)
                } else if b.is_points() {
                    skipping::sweep(cpu, &a, &DenseRef::points(b.lefts), &probe, out)
                } else {
                    skipping::sweep(cpu, &a, &b, &probe, out)
                }
            }
        },
    )
}
