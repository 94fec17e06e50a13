//! The instruction sets, and the choice among them at run time.

/// Calls intrinsics that touch no memory, where a [`Cpu`] or some of its lanes are at hand.
macro_rules! vector {
    ($intrinsics:expr) => {
        // SAFETY: these need only the features that the `Cpu`'s `detect` found.
        unsafe { $intrinsics }
    };
}

/// Implements methods or symbols that are one intrinsic each, for a newtype of a register.
macro_rules! binary {
    ($($method:ident = $intrinsic:ident),+ $(,)?) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(vector!($intrinsic(self.0, other.0)))
        }
    )+};
}

/// The symbols of a [`Mask`] that is a register, with all ones in its lanes.
macro_rules! mask_symbols {
    ($lanes:ty: $and:ident, $or:ident, $xor:ident) => {
        impl std::ops::BitAnd for $lanes {
            type Output = Self;
            binary!(bitand = $and);
        }

        impl std::ops::BitOr for $lanes {
            type Output = Self;
            binary!(bitor = $or);
        }

        impl std::ops::BitXor for $lanes {
            type Output = Self;
            binary!(bitxor = $xor);
        }

        impl std::ops::Not for $lanes {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                self ^ self.equal(self)
            }
        }
    };
}

/// [`Register::opaque`] and [`Register::ordered_after`], for a register of this type, class and name in a template.
macro_rules! fences {
    ($feature:literal, $register:ty, $class:ident, $name:literal) => {
        #[inline(always)]
        fn opaque(self) -> Self {
            #[target_feature(enable = $feature)]
            #[inline]
            fn hide(mut lanes: $register) -> $register {
                // SAFETY: the template is a comment.
                unsafe {
                    std::arch::asm!(
                        concat!("/* ", $name, " */"), inout($class) lanes,
                        options(pure, nomem, nostack, preserves_flags),
                    );
                }
                lanes
            }
            Self(vector!(hide(self.0)))
        }

        #[inline(always)]
        fn ordered_after(self, counts: [usize; 2]) -> Self {
            #[target_feature(enable = $feature)]
            #[inline]
            fn tie(mut lanes: $register, [a, b]: [usize; 2]) -> $register {
                // SAFETY: the template is a comment.
                unsafe {
                    std::arch::asm!(
                        concat!("/* ", $name, " {} {} */"), inout($class) lanes, in(reg) a, in(reg) b,
                        options(nomem, nostack, preserves_flags),
                    );
                }
                lanes
            }
            Self(vector!(tie(self.0, counts)))
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod simd128;
mod tables;
mod traits;

pub(super) use traits::{Compressed, Cpu, MOST_LANES, Mask, Ratios, Register};

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::algebra::kernel) enum Isa {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    Simd128(simd128::Simd128),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

/// Evaluates `$body` with `$cpu` as the [`Cpu`] of an [`Isa`].
macro_rules! dispatch {
    ($isa:expr, |$cpu:ident| $body:expr) => {
        match $isa {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            Isa::Simd128($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512($cpu) => $body,
        }
    };
}
pub(super) use dispatch;

impl Isa {
    /// From the narrowest to the widest.
    pub(in crate::algebra::kernel) fn available() -> impl Iterator<Item = Self> {
        let all: [Option<Self>; _] = [
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            simd128::Simd128::detect().map(Self::Simd128),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
        ];
        all.into_iter().flatten()
    }

    pub(in crate::algebra::kernel) fn name(self) -> &'static str {
        dispatch!(self, |cpu| cpu.name())
    }

    #[inline(always)]
    pub(in crate::algebra::kernel) fn ratios(self) -> Ratios {
        dispatch!(self, |cpu| cpu.ratios())
    }
}
