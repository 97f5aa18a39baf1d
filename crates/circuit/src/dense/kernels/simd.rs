//! The few vector instructions that the kernels are written in.

use std::ops::{Add, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use crate::dense::storage::{Float, Line};

// SAFETY: a line is eight floats, and zero bits are a float.
unsafe impl Zeroable for Line {}
// SAFETY: its 64 bytes of floats fill its alignment, so it has no padding, and any bits are valid.
unsafe impl Pod for Line {}

/// Half a block: the real or the imaginary parts of its amplitudes.
pub(super) trait Vector: Pod {
    type Float: Float;

    const LANES: usize = size_of::<Self>() / size_of::<Self::Float>();

    /// Whether the registers can hold two groups of four blocks, and their sums besides.
    const MANY_REGISTERS: bool = size_of::<Self>() == 64;

    fn splat(value: Self::Float) -> Self;

    fn add(self, term: Self) -> Self;

    fn mul(self, factor: Self) -> Self;

    /// `self + a·b`.
    fn add_product(self, a: Self, b: Self) -> Self;

    /// `self − a·b`.
    fn sub_product(self, a: Self, b: Self) -> Self;

    /// Exchanges the bit that tells `self` from `other` with a bit of the lane number.
    fn exchange(self, other: Self, lane_bit: usize) -> (Self, Self);
}

/// The portable vector, which the compiler maps to whatever the target is sure to have.
impl<T, const N: usize> Vector for [T; N]
where
    Self: Pod,
    T: Float + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    type Float = T;

    #[inline]
    fn splat(value: T) -> Self {
        [value; N]
    }

    #[inline]
    fn add(self, term: Self) -> Self {
        std::array::from_fn(|i| self[i] + term[i])
    }

    #[inline]
    fn mul(self, factor: Self) -> Self {
        std::array::from_fn(|i| self[i] * factor[i])
    }

    #[inline]
    fn add_product(self, a: Self, b: Self) -> Self {
        std::array::from_fn(|i| self[i] + a[i] * b[i])
    }

    #[inline]
    fn sub_product(self, a: Self, b: Self) -> Self {
        std::array::from_fn(|i| self[i] - a[i] * b[i])
    }

    #[inline(always)]
    fn exchange(self, other: Self, lane_bit: usize) -> (Self, Self) {
        let bit = 1 << lane_bit;
        (
            std::array::from_fn(|i| if i & bit == 0 { self[i] } else { other[i ^ bit] }),
            std::array::from_fn(|i| if i & bit == 0 { self[i ^ bit] } else { other[i] }),
        )
    }
}
