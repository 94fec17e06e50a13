//! The instructions of SSE4.2.

use std::arch::x86_64::*;
pub(super) use std::arch::x86_64::{
    __m128i as Raw, _mm_add_epi32 as add, _mm_and_si128 as and, _mm_cmpeq_epi32 as equal,
    _mm_cmpgt_epi32 as greater, _mm_max_epu32 as max, _mm_min_epu32 as min, _mm_or_si128 as or,
    _mm_sub_epi32 as sub, _mm_xor_si128 as xor,
};

pub(super) const NAME: &str = "sse4";
pub(super) const SIGNED: bool = true;

pub(super) fn is_present() -> bool {
    is_x86_feature_detected!("sse4.2") && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn splat(value: u32) -> Raw {
    _mm_set1_epi32(value.cast_signed())
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn pick(values: Raw, shuffle: Raw) -> Raw {
    _mm_shuffle_epi8(values, shuffle)
}

/// `b` in the lanes of the set, and `a` in the rest.
#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn choose(a: Raw, b: Raw, set: Raw) -> Raw {
    _mm_blendv_epi8(a, b, set)
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn after(later: Raw, earlier: Raw) -> Raw {
    _mm_alignr_epi8::<12>(later, earlier)
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn zip(a: Raw, b: Raw) -> [Raw; 2] {
    [_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b)]
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn unzip(a: Raw, b: Raw) -> [Raw; 2] {
    let (a, b) = (_mm_castsi128_ps(a), _mm_castsi128_ps(b));
    [_mm_castps_si128(_mm_shuffle_ps::<0x88>(a, b)), _mm_castps_si128(_mm_shuffle_ps::<0xdd>(a, b))]
}

/// One bit per lane of a set, the first lane lowest.
#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn bits(set: Raw) -> u32 {
    _mm_movemask_ps(_mm_castsi128_ps(set)).cast_unsigned()
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn count(set: Raw) -> usize {
    bits(set).count_ones() as usize
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn count_two(a: Raw, b: Raw) -> usize {
    _mm_movemask_epi8(_mm_packs_epi32(a, b)).count_ones() as usize / 2
}

#[target_feature(enable = "sse4.2,popcnt")]
#[inline]
pub(super) fn count_four([a, b, c, d]: [Raw; 4]) -> usize {
    _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d))).count_ones() as usize
}
