//! The sweep that skips most of a much longer B: it searches in batches, and gathers what they find.

use super::window::Window;
use crate::algebra::kernel::DenseRef;
use crate::algebra::kernel::search::{BATCH, SearchBatch, stride};
use crate::algebra::kernel::vector::batch::count;
use crate::algebra::kernel::vector::isa::{Cpu, Mask, Register};
use crate::algebra::kernel::vector::positions::Coding;
use crate::algebra::kernel::vector::probe::{End, Ends, Neighbor, Pairs, Probe};
use crate::algebra::kernel::vector::spans::{Selection, SpanSinks};

/// # Safety
/// The ends of both operands strictly increase, and `out` has room for the most that all of `a` can then give.
#[inline(always)]
pub(super) unsafe fn sweep<C: Cpu, K: Probe<C>>(
    cpu: C,
    a: &DenseRef<'_, u32>,
    b: &DenseRef<'_, u32>,
    probe: &K,
    out: &mut SpanSinks<'_>,
) -> usize {
    let (coding, lanes) = (Coding::full(cpu), C::Lanes::LANES);
    let (lefts, rights) = (b.lefts, &b.rights[..b.size()]);
    let keys = if K::KEY == End::Left { lefts } else { rights };
    let (whole, last_key) = (Window::padded(cpu, b, 0), cpu.splat(keys[keys.len() - 1]));
    let (mut targets, mut counts) = ([0; BATCH], [0; BATCH]);
    let (stride, mut from, mut done) = (stride(b.size(), a.size()), 0, 0);
    for start in (0..a.size()).step_by(BATCH) {
        let size = BATCH.min(a.size() - start);
        // Capping the targets at the last key makes every answer a valid index for the gathers below. The lanes that
        // were capped are masked out by `found`.
        for at in (0..size).step_by(lanes) {
            let target = probe.target(Window::padded(cpu, a, start + at).load(K::TARGET, 0));
            // SAFETY: a batch is a whole number of registers.
            unsafe { target.lanes().min(last_key).store(targets.as_mut_ptr().add(at)) };
        }
        count(cpu, &SearchBatch { keys, targets: &targets[..size], from, stride }, &mut counts);
        from = counts[size - 1];
        for at in (0..size).step_by(lanes) {
            let (own, counts) = (Window::padded(cpu, a, start + at), &counts[at..at + lanes]);
            macro_rules! gather {
                ($ends:ident, $back:literal) => {
                    // SAFETY: no target is past the last key, so every count is an index of B. So are the zeros
                    // and the counts of earlier batches that lie past `size`.
                    coding.code(unsafe { cpu.gather($ends, |lane| counts[lane].saturating_sub($back)) })
                };
            }
            let targets = probe.target(own.load(K::TARGET, 0));
            let found = own.present(0) & !targets.greater(coding.code(last_key));
            done += Mask::count(&[found]);
            let selection = probe.select(&Pairs {
                own: own.ends(0),
                other: Ends { left: gather!(lefts, 0), right: gather!(rights, 0) },
                next: own.next(0),
                previous: own.previous(0),
                preceding: Neighbor {
                    left: gather!(lefts, 1),
                    right: gather!(rights, 1),
                    missing: whole.none_less(K::KEY, targets),
                },
            });
            // SAFETY: each interval comes here once.
            unsafe { selection.only(found).write(out) };
        }
        if done < start + size {
            // An interval found nothing, so the later ones will not either.
            break;
        }
    }
    done
}
