//! The kernels on AVX2 with FMA, and on AVX-512.
//!
//! The vector types are private, and only the backends that [`avx2`] and [`avx512`] return name
//! them. So their instructions run only on a processor that was found to have them.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable, cast};

use super::simd::Vector;
use super::{Backend, Kernel, Tile, sweeps};
use crate::Precision;

macro_rules! backend {
    ($name:ident, [$($feature:tt),+], $double:ty, $single:ty) => {
        /// The backend, if this processor has its instructions.
        pub(super) fn $name(precision: Precision) -> Option<Backend> {
            $(#[target_feature(enable = $feature)])+
            fn enabled<V: Vector>(kernel: &Kernel, tile: &mut Tile) {
                sweeps::run::<V>(kernel, tile);
            }
            fn detected<V: Vector>(kernel: &Kernel, tile: &mut Tile) {
                // SAFETY: this function is handed out only once the features have been detected.
                unsafe { enabled::<V>(kernel, tile) }
            }
            ($(is_x86_feature_detected!($feature))&&+).then(|| match precision {
                Precision::F64 => Backend::new::<$double>(precision, detected::<$double>),
                Precision::F32 => Backend::new::<$single>(precision, detected::<$single>),
            })
        }
    };
}

backend!(avx2, ["avx2", "fma"], F64x4, F32x8);
backend!(avx512, ["avx512f"], F64x8, F32x16);

macro_rules! vector {
    (
        $name:ident($register:ty, $float:ty), $exchange:ident,
        [$splat:ident, $add:ident, $mul:ident, $fmadd:ident, $fnmadd:ident]
    ) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        struct $name($register);

        // SAFETY: a transparent wrapper of a register, for which any bits are valid.
        unsafe impl Zeroable for $name {}
        // SAFETY: as above.
        unsafe impl Pod for $name {}

        impl Vector for $name {
            type Float = $float;

            #[inline(always)]
            fn splat(value: $float) -> Self {
                // SAFETY: reached only through a detected backend.
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            fn add(self, term: Self) -> Self {
                // SAFETY: reached only through a detected backend.
                Self(unsafe { $add(self.0, term.0) })
            }

            #[inline(always)]
            fn mul(self, factor: Self) -> Self {
                // SAFETY: reached only through a detected backend.
                Self(unsafe { $mul(self.0, factor.0) })
            }

            #[inline(always)]
            fn add_product(self, a: Self, b: Self) -> Self {
                // SAFETY: reached only through a detected backend.
                Self(unsafe { $fmadd(a.0, b.0, self.0) })
            }

            #[inline(always)]
            fn sub_product(self, a: Self, b: Self) -> Self {
                // SAFETY: reached only through a detected backend.
                Self(unsafe { $fnmadd(a.0, b.0, self.0) })
            }

            #[inline(always)]
            fn exchange(self, other: Self, lane_bit: usize) -> (Self, Self) {
                // SAFETY: reached only through a detected backend.
                unsafe { $exchange(self, other, size_of::<$float>() << lane_bit) }
            }
        }
    };
}

vector!(
    F64x4(__m256d, f64),
    exchange_256,
    [_mm256_set1_pd, _mm256_add_pd, _mm256_mul_pd, _mm256_fmadd_pd, _mm256_fnmadd_pd]
);
vector!(
    F32x8(__m256, f32),
    exchange_256,
    [_mm256_set1_ps, _mm256_add_ps, _mm256_mul_ps, _mm256_fmadd_ps, _mm256_fnmadd_ps]
);
vector!(
    F64x8(__m512d, f64),
    exchange_512,
    [_mm512_set1_pd, _mm512_add_pd, _mm512_mul_pd, _mm512_fmadd_pd, _mm512_fnmadd_pd]
);
vector!(
    F32x16(__m512, f32),
    exchange_512,
    [_mm512_set1_ps, _mm512_add_ps, _mm512_mul_ps, _mm512_fmadd_ps, _mm512_fnmadd_ps]
);

/// Exchanges the odd pieces of `a` with the even pieces of `b`, each piece `bytes` long.
#[inline]
#[target_feature(enable = "avx2")]
fn exchange_256<V: Pod>(a: V, b: V, bytes: usize) -> (V, V) {
    let (a, b) = (cast(a), cast(b));
    let (low, high) = match bytes {
        4 => (
            _mm256_blend_epi32::<0xAA>(a, _mm256_slli_epi64::<32>(b)),
            _mm256_blend_epi32::<0xAA>(_mm256_srli_epi64::<32>(a), b),
        ),
        8 => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
        _ => (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)),
    };
    (cast(low), cast(high))
}

/// The same on 512 bits.
#[inline]
#[target_feature(enable = "avx512f")]
fn exchange_512<V: Pod>(a: V, b: V, bytes: usize) -> (V, V) {
    // Words 0 to 15 are those of `a`, and 16 to 31 those of `b`.
    let piece = bytes as u32 / 4;
    let low: [u32; 16] =
        std::array::from_fn(
            |i| if i as u32 & piece == 0 { i as u32 } else { 16 + i as u32 - piece },
        );
    let [a, b, low] = [cast::<_, F32x16>(a).0, cast::<_, F32x16>(b).0, cast::<_, F32x16>(low).0];
    let low = _mm512_castps_si512(low);
    let high = _mm512_or_si512(low, _mm512_set1_epi32(piece as i32));
    let pick = |words| cast(F32x16(_mm512_permutex2var_ps(a, words, b)));
    (pick(low), pick(high))
}
