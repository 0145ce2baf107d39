//! A bit for each lane, in the widest register that the processor has.
//!
//! The vector types are private. They reach other code only through [`with_widest`], after the
//! processor has been asked for their instructions, which is what makes their operations safe.

use std::ops::{BitAnd, BitOr};

use bytemuck::Pod;

use crate::interface::options::LaneWidth;
use crate::interface::tuning::cost;

pub(super) trait Mask: Send + Pod + BitAnd<Output = Self> + BitOr<Output = Self> {
    const LANES: usize = 8 * size_of::<Self>();
    const WORDS: usize = Self::LANES / 64;
    const INSTRUCTIONS: LaneWidth;

    /// The ticks of evaluating four literals.
    const TICKS_OF_FOUR: u64;

    /// The lanes of `self` that are not in `other`.
    fn without(self, other: Self) -> Self;

    fn any(self) -> bool;

    /// A bit for each word that is not zero.
    fn occupied(self) -> u32;

    /// Runs `code` compiled for this mask's instructions. That reaches only what is inlined into
    /// it.
    fn compiled<R>(code: impl FnOnce() -> R) -> R;

    #[inline(always)]
    fn words(&self) -> &[u64] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    /// Writes its words to the front of `room`, which must have space for all, and returns a bit
    /// for each word that is to be kept. An empty mask keeps none. Where the processor makes that
    /// cheap, words of zeros are left out.
    #[inline(always)]
    fn pack(self, room: &mut [u64]) -> u8 {
        room[..Self::WORDS].copy_from_slice(self.words());
        u8::from(self.any()) * (u8::MAX >> (8 - Self::WORDS))
    }

    /// The mask, not empty, that was packed into the front of `room`.
    #[inline(always)]
    fn unpack(room: &[u64], _stored_words: u8) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&room[..Self::WORDS]))
    }

    #[inline(always)]
    fn insert(&mut self, lane: usize) {
        bytemuck::cast_slice_mut::<Self, u64>(std::slice::from_mut(self))[lane / 64] |=
            1 << (lane % 64);
    }

    #[inline(always)]
    fn for_each(self, mut visit: impl FnMut(usize)) {
        for word in ones(self.occupied().into()) {
            for bit in ones(self.words()[word]) {
                visit(64 * word + bit);
            }
        }
    }

    /// The ticks of evaluating this many literals.
    #[inline(always)]
    fn ticks(literals: usize) -> u64 {
        literals as u64 * Self::TICKS_OF_FOUR / 4
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.words()
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }
}

/// The indices of the bits that are set, ascending.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = std::num::NonZero::new(bits)?.trailing_zeros();
        bits &= bits - 1;
        Some(place as usize)
    })
}

/// A constructor that is generic over the type of mask.
pub(super) trait ForAnyMask {
    type Output;

    fn make<M: Mask>(self) -> Self::Output;
}

/// Calls a constructor with the widest mask that both `limit` and the processor allow.
pub(super) fn with_widest<T: ForAnyMask>(limit: LaneWidth, maker: T) -> T::Output {
    #[cfg(target_arch = "x86_64")]
    {
        let scalar = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt");
        if limit >= LaneWidth::Avx512 && scalar && is_x86_feature_detected!("avx512f") {
            return maker.make::<x86::Avx512>();
        }
        if limit >= LaneWidth::Avx2 && scalar && is_x86_feature_detected!("avx2") {
            return maker.make::<x86::Avx2>();
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = limit;
    maker.make::<Portable>()
}

/// Plain words, which the compiler pairs up in SSE2 or NEON registers.
#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
struct Portable([u64; 4]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Portable(std::array::from_fn(|word| {
            operation(self.0[word], other.0[word])
        }))
    }
}

impl BitAnd for Portable {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, u64::bitand)
    }
}

impl BitOr for Portable {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, u64::bitor)
    }
}

impl Mask for Portable {
    const INSTRUCTIONS: LaneWidth = LaneWidth::Portable;

    /// The same as for AVX2, which has as many lanes, so that both give the same certificate.
    const TICKS_OF_FOUR: u64 = cost::FOUR_LITERALS_256;

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0.into_iter().fold(0, u64::bitor) != 0
    }

    #[inline(always)]
    fn occupied(self) -> u32 {
        (0..4).fold(0, |bits, word| bits | u32::from(self.0[word] != 0) << word)
    }

    #[inline(always)]
    fn compiled<R>(code: impl FnOnce() -> R) -> R {
        code()
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::ops::{BitAnd, BitOr};

    use super::Mask;

    use crate::interface::options::LaneWidth;
    use crate::interface::tuning::cost;

    macro_rules! vector {
        ($name:ident($register:ty), $features:literal, $ticks:expr, $and:ident, $or:ident, $and_not:ident, |$value:ident| $any:expr, $occupied:expr $(, $more:item)*) => {
            #[derive(Clone, Copy)]
            #[repr(transparent)]
            pub(super) struct $name($register);

            // SAFETY: a transparent wrapper of plain bits.
            unsafe impl bytemuck::Zeroable for $name {}
            // SAFETY: as above.
            unsafe impl bytemuck::Pod for $name {}

            impl BitAnd for $name {
                type Output = Self;

                #[inline(always)]
                fn bitand(self, other: Self) -> Self {
                    // SAFETY: `with_widest` has found the instructions.
                    Self(unsafe { $and(self.0, other.0) })
                }
            }

            impl BitOr for $name {
                type Output = Self;

                #[inline(always)]
                fn bitor(self, other: Self) -> Self {
                    // SAFETY: `with_widest` has found the instructions.
                    Self(unsafe { $or(self.0, other.0) })
                }
            }

            impl Mask for $name {
                const INSTRUCTIONS: LaneWidth = LaneWidth::$name;

                const TICKS_OF_FOUR: u64 = $ticks;

                #[inline(always)]
                fn without(self, other: Self) -> Self {
                    // SAFETY: `with_widest` has found the instructions.
                    Self(unsafe { $and_not(other.0, self.0) })
                }

                #[inline(always)]
                fn any(self) -> bool {
                    let $value = self.0;
                    // SAFETY: `with_widest` has found the instructions.
                    unsafe { $any }
                }

                #[inline(always)]
                fn occupied(self) -> u32 {
                    let $value = self.0;
                    // SAFETY: `with_widest` has found the instructions.
                    unsafe { $occupied }
                }

                #[inline(always)]
                fn compiled<R>(code: impl FnOnce() -> R) -> R {
                    #[target_feature(enable = $features)]
                    #[inline(never)]
                    fn enabled<R>(code: impl FnOnce() -> R) -> R {
                        code()
                    }
                    // SAFETY: `with_widest` has found the instructions.
                    unsafe { enabled(code) }
                }

                $($more)*
            }
        };
    }

    vector!(
        Avx512(__m512i),
        "avx512f,bmi1,popcnt",
        cost::FOUR_LITERALS_512,
        _mm512_and_si512,
        _mm512_or_si512,
        _mm512_andnot_si512,
        |value| _mm512_test_epi64_mask(value, value) != 0,
        _mm512_test_epi64_mask(value, value).into(),
        #[inline(always)]
        fn pack(self, room: &mut [u64]) -> u8 {
            let stored_words = self.occupied() as u8;
            // SAFETY: `with_widest` has found the instructions.
            let packed = Self(unsafe { _mm512_maskz_compress_epi64(stored_words, self.0) });
            room[..Self::WORDS].copy_from_slice(packed.words());
            stored_words
        },
        #[inline(always)]
        fn unpack(room: &[u64], stored_words: u8) -> Self {
            let packed = bytemuck::pod_read_unaligned(bytemuck::cast_slice(&room[..Self::WORDS]));
            // SAFETY: `with_widest` has found the instructions.
            Self(unsafe { _mm512_maskz_expand_epi64(stored_words, packed) })
        }
    );
    vector!(
        Avx2(__m256i),
        "avx2,bmi1,popcnt",
        cost::FOUR_LITERALS_256,
        _mm256_and_si256,
        _mm256_or_si256,
        _mm256_andnot_si256,
        |value| _mm256_testz_si256(value, value) == 0,
        !_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(
            value,
            _mm256_setzero_si256()
        ))) as u32
            & 15
    );
}
