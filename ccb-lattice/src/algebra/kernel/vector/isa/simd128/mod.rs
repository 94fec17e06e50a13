//! Four lanes, on NEON or on SSE4.2. Only the single instructions in `native` differ between the two.

#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "x86_64", path = "sse4.rs")]
mod native;

use self::native::{add, and, equal, greater, max, min, or, sub, xor};
use super::tables::{by_lane, lanes_of, present};
use super::{Cpu, Mask, Ratios, Register};

const LANES: usize = 4;

/// Lanes move as bytes. This is the shuffle that moves none.
const IDENTITY: [u32; LANES] = [0x0302_0100, 0x0706_0504, 0x0b0a_0908, 0x0f0e_0d0c];

/// Proof that the CPU has NEON, or SSE4.2 and POPCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::algebra::kernel) struct Simd128(());

impl Simd128 {
    pub(super) fn detect() -> Option<Self> {
        native::is_present().then_some(Self(()))
    }
}

impl Cpu for Simd128 {
    type Lanes = Lanes;
    type Mask = Lanes;

    const SPARE_SPANS: usize = 2;

    fn name(self) -> &'static str {
        native::NAME
    }

    #[inline(always)]
    fn ratios(self) -> Ratios {
        Ratios { merge: 14, long_b: 5, long_a: 10 }
    }

    #[inline(always)]
    fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon"))]
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.2,popcnt"))]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Lanes {
        Lanes(vector!(native::splat(value)))
    }

    #[inline(always)]
    fn present(self, count: usize, offset: usize) -> Lanes {
        present(self, count, offset)
    }

    #[inline(always)]
    unsafe fn load(self, values: &[u32], at: usize) -> Lanes {
        debug_assert!(at + LANES <= values.len());
        // SAFETY: the caller vouches for the range, and any bits are valid lanes.
        unsafe { values.as_ptr().add(at).cast::<Lanes>().read_unaligned() }
    }

    /// There are no masked loads, so near the end it loads the last four values and shifts them down.
    #[inline(always)]
    fn load_padded(self, values: &[u32], start: usize, offset: usize) -> Lanes {
        let at = start + offset;
        if let Some(lanes) = values.get(at..).and_then(<[u32]>::first_chunk::<LANES>) {
            return lanes_of(self, lanes);
        }
        let Some(last) = values.len().checked_sub(LANES) else {
            let value = |lane| values.get(at + lane).copied().unwrap_or(u32::MAX);
            return lanes_of(self, &[value(0), value(1), value(2), u32::MAX]);
        };
        // SAFETY: these are the last four.
        let lanes = unsafe { self.load(values, last) };
        lanes.pick(COMPRESS_TABLE[0xf << (at - last).min(LANES) & 0xf])
            | !self.present(values.len().saturating_sub(start), offset)
    }
}

/// For each set of lanes, as bits with the first lane lowest, the shuffle that moves them to the front.
static COMPRESS_TABLE: [Lanes; 1 << LANES] = {
    let (mut table, mut set) = ([IDENTITY; 1 << LANES], 0);
    while set < 1 << LANES {
        let (mut rest, mut written) = (set, 0);
        while rest != 0 {
            table[set][written] = IDENTITY[rest.trailing_zeros() as usize];
            (rest, written) = (rest & (rest - 1), written + 1);
        }
        set += 1;
    }
    // SAFETY: any bits are valid lanes, and only a proof of the instructions leads here.
    unsafe { std::mem::transmute(table) }
};

/// Four `u32`, or a set of lanes.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(in crate::algebra::kernel) struct Lanes(native::Raw);

mask_symbols!(Lanes: and, or, xor);

impl Lanes {
    #[inline(always)]
    fn cpu(self) -> Simd128 {
        Simd128(())
    }

    /// Byte `shuffle[i]` in each byte `i`.
    #[inline(always)]
    fn pick(self, shuffle: Self) -> Self {
        Self(vector!(native::pick(self.0, shuffle.0)))
    }

    /// The even and the odd lanes of the two.
    #[inline(always)]
    fn unzip([a, b]: [Self; 2]) -> [Self; 2] {
        let [evens, odds] = vector!(native::unzip(a.0, b.0));
        [Self(evens), Self(odds)]
    }
}

impl Mask for Lanes {
    #[inline(always)]
    fn count(masks: &[Self]) -> usize {
        match *masks {
            [a] => vector!(native::count(a.0)),
            [a, b] => vector!(native::count_two(a.0, b.0)),
            [a, b, c, d] => vector!(native::count_four([a.0, b.0, c.0, d.0])),
            _ => unreachable!("a step has one, two or four registers"),
        }
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        vector!(native::bits(self.0)) == 0
    }

    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        Register::zip(pair)
    }
}

/// An index into eight values. A shuffle reads only one register, so the values are split into evens and odds: `pair`
/// picks a lane of each, and `is_odd` chooses between the two.
#[derive(Clone, Copy)]
pub(in crate::algebra::kernel) struct UnzippedIndex {
    /// The byte shuffle that picks each lane's pair.
    pair: Lanes,
    is_odd: Lanes,
}

impl Register for Lanes {
    type Mask = Self;
    type UnzippedIndex = UnzippedIndex;

    const LANES: usize = LANES;
    const SIGNED: bool = native::SIGNED;

    #[cfg(target_arch = "aarch64")]
    fences!("neon", native::Raw, vreg, "{:v}");
    #[cfg(target_arch = "x86_64")]
    fences!("sse4.2", native::Raw, xmm_reg, "{}");

    binary!(
        add = add,
        sub = sub,
        increment_where = sub,
        xor = xor,
        or = or,
        min = min,
        max = max,
        equal = equal,
        greater = greater
    );

    #[inline(always)]
    unsafe fn store(self, to: *mut u32) {
        // SAFETY: the caller vouches for the range.
        unsafe { to.cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    fn only(self, kept: Self::Mask) -> Self {
        self & kept
    }

    #[inline(always)]
    fn shuffled(self, source: impl Fn(u32) -> u32) -> Self {
        self.pick(by_lane::<_, LANES>(self.cpu(), |lane| IDENTITY[source(lane) as usize]))
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        self.pick(lanes_of(self.cpu(), &[IDENTITY[3], IDENTITY[2], IDENTITY[1], IDENTITY[0]]))
    }

    #[inline(always)]
    fn after(self, earlier: Self) -> Self {
        Self(vector!(native::after(self.0, earlier.0)))
    }

    #[inline(always)]
    fn zip([a, b]: [Self; 2]) -> [Self; 2] {
        let [first, second] = vector!(native::zip(a.0, b.0));
        [Self(first), Self(second)]
    }

    #[inline(always)]
    fn compress(self, kept: Self) -> Self {
        self.pick(COMPRESS_TABLE[vector!(native::bits(kept.0)) as usize & 0xf])
    }

    /// A quarter is a pair of keys, so one more comparison settles it.
    #[inline(always)]
    fn search(targets: Self, keys: [Self; 2], pivots: [Self; 3]) -> UnzippedIndex {
        let (cpu, [evens, _]) = (targets.cpu(), Self::unzip(keys));
        let past = [targets.greater(pivots[0]), targets.greater(pivots[1]), targets.greater(pivots[2])];
        // The pair's number is how many pivots the target is past. The pivots are sorted, so its high bit is the middle
        // comparison and its low bit is the parity of all three. A lane is 4 bytes, hence 8 and 4.
        let pair = cpu.splat(IDENTITY[0])
            | past[1] & cpu.splat(0x0808_0808)
            | (past[0] ^ past[1] ^ past[2]) & cpu.splat(0x0404_0404);
        UnzippedIndex { pair, is_odd: targets.greater(evens.pick(pair)) }
    }

    #[inline(always)]
    fn fetch(values: [Self; 2], UnzippedIndex { pair, is_odd }: UnzippedIndex) -> Self {
        let [evens, odds] = Self::unzip(values);
        Self(vector!(native::choose(evens.pick(pair).0, odds.pick(pair).0, is_odd.0)))
    }
}
