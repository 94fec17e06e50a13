//! Eight lanes, with signed comparisons only.

use std::arch::x86_64::*;

use super::tables::{by_lane, lanes_of, present};
use super::{Compressed, Cpu, Mask, Ratios, Register};

const LANES: usize = 8;

/// Proof that the CPU has AVX2 and the bit instructions that came with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::algebra::kernel) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

impl Cpu for Avx2 {
    type Lanes = Lanes;
    type Mask = Lanes;

    const SPARE_SPANS: usize = 2;

    fn name(self) -> &'static str {
        "avx2"
    }

    #[inline(always)]
    fn ratios(self) -> Ratios {
        Ratios { merge: 18, long_b: 6, long_a: 16 }
    }

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `detect` found these four features.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Lanes {
        Lanes(vector!(_mm256_set1_epi32(value.cast_signed())))
    }

    #[inline(always)]
    fn present(self, count: usize, offset: usize) -> Lanes {
        present(self, count, offset)
    }

    #[inline(always)]
    unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range.
        Lanes(unsafe { _mm256_loadu_si256(values.as_ptr().add(at).cast()) })
    }

    #[inline(always)]
    fn load_padded(self, values: &[u32], start: usize, offset: usize) -> Lanes {
        let (at, present) = (start + offset, self.present(values.len().saturating_sub(start), offset));
        // SAFETY: only the lanes that lie in `values` are read.
        Lanes(unsafe { _mm256_maskload_epi32(values.as_ptr().wrapping_add(at).cast(), present.0) }) | !present
    }
}

/// For each set of lanes, their numbers as hexadecimal digits, the first lowest. A table of whole shuffles would take 8
/// KiB, a quarter of the L1 cache.
type CompressTable = [u32; 1 << LANES];

/// Lists the lanes of each set in this `order`.
const fn compress_table(order: [u32; LANES]) -> CompressTable {
    let (mut table, mut set) = ([0; _], 0);
    while set < 1 << LANES {
        let mut place = LANES;
        while place > 0 {
            place -= 1;
            if set >> order[place] & 1 == 1 {
                table[set] = table[set] << 4 | order[place];
            }
        }
        set += 1;
    }
    table
}

/// Eight `u32`, or a set of lanes.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct Lanes(__m256i);

mask_symbols!(Lanes: _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

impl Lanes {
    #[inline(always)]
    fn cpu(self) -> Avx2 {
        Avx2(())
    }

    /// One bit per lane of a set, the first lane lowest.
    #[inline(always)]
    fn bits(self) -> u32 {
        vector!(_mm256_movemask_ps(_mm256_castsi256_ps(self.0))).cast_unsigned()
    }

    /// Lane `indices[i] % 8` in each lane `i`.
    #[inline(always)]
    fn pick(self, indices: Self) -> Self {
        Self(vector!(_mm256_permutevar8x32_epi32(self.0, indices.0)))
    }

    #[inline(always)]
    fn compress_by(self, compress_table: &CompressTable, kept: Self) -> Compressed<Self> {
        let digits = self.cpu().splat(compress_table[kept.bits() as usize % compress_table.len()]);
        // Shifting lane i by 4i brings its digit to the bottom. `pick` ignores the digits above it.
        let shifts = lanes_of(self.cpu(), &[0, 4, 8, 12, 16, 20, 24, 28]);
        let lanes = self.pick(Self(vector!(_mm256_srlv_epi32(digits.0, shifts.0))));
        Compressed { lanes, count: Mask::count(&[kept]) }
    }

    /// The even and the odd lanes of the two. Of the sixteen, the evens come in the order 0 2 8 10 4 6 12 14.
    #[inline(always)]
    fn unzip([first, second]: [Self; 2]) -> [Self; 2] {
        vector!({
            let (a, b) = (_mm256_castsi256_ps(first.0), _mm256_castsi256_ps(second.0));
            [
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0x88>(a, b))),
                Self(_mm256_castps_si256(_mm256_shuffle_ps::<0xdd>(a, b))),
            ]
        })
    }

    /// The first halves of the two, and the second halves.
    #[inline(always)]
    fn halves([a, b]: [Self; 2]) -> [Self; 2] {
        vector!([
            Self(_mm256_permute2x128_si256::<0x20>(a.0, b.0)),
            Self(_mm256_permute2x128_si256::<0x31>(a.0, b.0)),
        ])
    }

    /// [`Register::zip`] within each half.
    #[inline(always)]
    fn zip_halves([a, b]: [Self; 2]) -> [Self; 2] {
        vector!([Self(_mm256_unpacklo_epi32(a.0, b.0)), Self(_mm256_unpackhi_epi32(a.0, b.0))])
    }
}

impl Mask for Lanes {
    #[inline(always)]
    fn count(masks: &[Self]) -> usize {
        #[inline(always)]
        fn bytes(set: __m256i) -> usize {
            vector!(_mm256_movemask_epi8(set)).count_ones() as usize
        }
        #[inline(always)]
        fn halve(a: Lanes, b: Lanes) -> __m256i {
            vector!(_mm256_packs_epi32(a.0, b.0))
        }
        // Narrowing packs several masks into one register, so that one `movemask` counts them all.
        match *masks {
            [a] => a.bits().count_ones() as usize,
            [a, b] => bytes(halve(a, b)) / 2,
            [a, b, c, d] => bytes(vector!(_mm256_packs_epi16(halve(a, b), halve(c, d)))),
            _ => unreachable!("a step has one, two or four registers"),
        }
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.bits() == 0
    }

    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        Register::zip(pair)
    }
}

/// An index into sixteen values. A shuffle reads only one register, so the values are split into evens and odds: `pair`
/// picks a lane of each, and `is_odd` chooses between the two.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct UnzippedIndex {
    pair: Lanes,
    is_odd: Lanes,
}

impl Register for Lanes {
    type Mask = Self;
    type UnzippedIndex = UnzippedIndex;

    const LANES: usize = LANES;
    const SIGNED: bool = true;

    fences!("avx2", __m256i, ymm_reg, "{}");

    binary! {
        add = _mm256_add_epi32,
        sub = _mm256_sub_epi32,
        increment_where = _mm256_sub_epi32,
        xor = _mm256_xor_si256,
        or = _mm256_or_si256,
        min = _mm256_min_epu32,
        max = _mm256_max_epu32,
        equal = _mm256_cmpeq_epi32,
        greater = _mm256_cmpgt_epi32,
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }

    #[inline(always)]
    fn only(self, kept: Self::Mask) -> Self {
        self & kept
    }

    #[inline(always)]
    fn shuffled(self, source: impl Fn(u32) -> u32) -> Self {
        self.pick(by_lane::<_, LANES>(self.cpu(), source))
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self.pick(lanes_of(self.cpu(), &[7, 6, 5, 4, 3, 2, 1, 0]))
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self(vector!(_mm256_alignr_epi8::<12>(self.0, _mm256_permute2x128_si256::<0x21>(earlier.0, self.0))))
    }

    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        Self::halves(Self::zip_halves(pair))
    }

    /// Crosses between halves only at the start and the end, since that is slow.
    #[inline(always)]
    fn sort_bitonic(pair: [Self; 2]) -> [Self; 2] {
        let [mut a, mut b] = Self::halves(pair);
        for _ in 0..LANES.ilog2() {
            [a, b] = Self::zip_halves([a.min(b), a.max(b)]);
        }
        Self::halves([a, b])
    }

    #[inline(always)]
    fn compress(self, kept: Self) -> Self {
        static IN_ORDER: CompressTable = compress_table([0, 1, 2, 3, 4, 5, 6, 7]);
        self.compress_by(&IN_ORDER, kept).lanes
    }

    /// The shuffle that packs does the zipping too.
    #[inline(always)]
    fn compress_interleaved(pair: [Self; 2], kept: [Self; 2]) -> [Compressed<Self>; 2] {
        static BY_TURNS: CompressTable = compress_table([0, 4, 1, 5, 2, 6, 3, 7]);
        let (pair, kept) = (Self::halves(pair), Self::halves(kept));
        [pair[0].compress_by(&BY_TURNS, kept[0]), pair[1].compress_by(&BY_TURNS, kept[1])]
    }

    /// Finds the quarter, a pair by its odd key, and then one of the two.
    #[inline(always)]
    fn search(targets: Self, keys: [Self; 2], pivots: [Self; 3]) -> UnzippedIndex {
        let [evens, odds] = Self::unzip(keys);
        let past = [targets.greater(pivots[0]), targets.greater(pivots[1]), targets.greater(pivots[2])];
        // Unzipped, the quarters start at 0, 4, 2 and 6. Each comparison is 0 or -1, and lanes count modulo 8.
        let outer = past[0].add(past[2]);
        let half = outer.add(outer).add(past[1]);
        let quarter = half.add(half);
        let pair = quarter.increment_where(targets.greater(odds.pick(quarter)));
        UnzippedIndex { pair, is_odd: targets.greater(evens.pick(pair)) }
    }

    #[inline(always)]
    fn fetch(values: [Self; 2], UnzippedIndex { pair, is_odd }: UnzippedIndex) -> Self {
        let [evens, odds] = Self::unzip(values);
        Self(vector!(_mm256_blendv_epi8(evens.pick(pair).0, odds.pick(pair).0, is_odd.0)))
    }
}
