//! The instructions of NEON.

use std::arch::aarch64::*;
pub(super) use std::arch::aarch64::{
    uint32x4_t as Raw, vaddq_u32 as add, vandq_u32 as and, vceqq_u32 as equal, vcgtq_u32 as greater,
    veorq_u32 as xor, vmaxq_u32 as max, vminq_u32 as min, vorrq_u32 as or, vsubq_u32 as sub,
};

pub(super) const NAME: &str = "neon";
pub(super) const SIGNED: bool = false;

/// The shuffles count the bytes of a lane from its low end.
pub(super) fn is_present() -> bool {
    cfg!(target_endian = "little") && std::arch::is_aarch64_feature_detected!("neon")
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn splat(value: u32) -> Raw {
    vdupq_n_u32(value)
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn pick(values: Raw, shuffle: Raw) -> Raw {
    vreinterpretq_u32_u8(vqtbl1q_u8(vreinterpretq_u8_u32(values), vreinterpretq_u8_u32(shuffle)))
}

/// `b` in the lanes of the set, and `a` in the rest.
#[target_feature(enable = "neon")]
#[inline]
pub(super) fn choose(a: Raw, b: Raw, set: Raw) -> Raw {
    vbslq_u32(set, b, a)
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn after(later: Raw, earlier: Raw) -> Raw {
    vextq_u32::<3>(earlier, later)
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn zip(a: Raw, b: Raw) -> [Raw; 2] {
    [vzip1q_u32(a, b), vzip2q_u32(a, b)]
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn unzip(a: Raw, b: Raw) -> [Raw; 2] {
    [vuzp1q_u32(a, b), vuzp2q_u32(a, b)]
}

/// One bit per lane of a set, the first lane lowest.
#[target_feature(enable = "neon")]
#[inline]
pub(super) fn bits(set: Raw) -> u32 {
    let weights = vcombine_u32(vcreate_u32(2 << 32 | 1), vcreate_u32(8 << 32 | 4));
    vaddvq_u32(and(set, weights))
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn count(set: Raw) -> usize {
    // Each lane of a set is -1, so sets are added before they are counted.
    vaddvq_u32(set).wrapping_neg() as usize
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn count_two(a: Raw, b: Raw) -> usize {
    count(add(a, b))
}

#[target_feature(enable = "neon")]
#[inline]
pub(super) fn count_four([a, b, c, d]: [Raw; 4]) -> usize {
    count(add(add(a, b), add(c, d)))
}
