//! Named index tricks.

/// The positions of the set bits, lowest first.
pub(super) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lowest)
    })
}

/// The mask with these positions set.
pub(super) fn mask_of(positions: impl IntoIterator<Item = usize>) -> u64 {
    positions.into_iter().fold(0, |mask, position| mask | 1 << position)
}

/// Moves bit `i` of `value` to the `i`th position.
pub(super) fn scatter(value: u64, positions: impl IntoIterator<Item = usize>) -> u64 {
    positions.into_iter().enumerate().fold(0, |out, (i, to)| out | (value >> i & 1) << to)
}

/// Moves the bit at the `i`th position of `value` to bit `i`.
pub(super) fn gather(value: u64, positions: impl IntoIterator<Item = usize>) -> u64 {
    positions.into_iter().enumerate().fold(0, |out, (i, from)| out | (value >> from & 1) << i)
}

/// The mask of the lowest `count` positions.
pub(super) fn low_mask(count: usize) -> u64 {
    (1 << count) - 1
}

/// The next larger subset of `mask`, or 0 after the last. The carry jumps over the other bits.
#[inline(always)]
pub(super) fn next_subset(subset: usize, mask: usize) -> usize {
    subset.wrapping_sub(mask) & mask
}

/// Every subset of `mask`, in ascending order.
#[inline(always)]
pub(super) fn subsets(mask: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), move |&subset| {
        Some(next_subset(subset, mask)).filter(|&next| next != 0)
    })
}

/// The number of set bits.
pub(super) fn count(mask: u64) -> usize {
    mask.count_ones() as usize
}

/// −1 if the number of set bits is odd, and otherwise 1.
pub(super) fn sign(mask: u64) -> f64 {
    1.0 - f64::from(mask.count_ones() % 2 * 2)
}

/// Entry `i` is the XOR of those `images` whose numbers are the set bits of `i`.
pub(super) fn span<T>(images: impl IntoIterator<Item = T>) -> Vec<T>
where
    T: Copy + Default + std::ops::BitXorAssign,
{
    let mut table = vec![T::default()];
    for image in images {
        let half = table.len();
        table.extend_from_within(..);
        table[half..].iter_mut().for_each(|entry| *entry ^= image);
    }
    table
}

/// A map of indices that moves, drops and flips bits, looked up a byte at a time.
pub(super) struct BitMap {
    bytes: Vec<Vec<u64>>,
    flips: u64,
}

impl BitMap {
    /// Bit `i` of an index becomes `images[i]`, and then `flips` are flipped.
    pub fn new(images: &[u64], flips: u64) -> Self {
        Self { bytes: images.chunks(8).map(|byte| span(byte.iter().copied())).collect(), flips }
    }

    #[inline]
    pub fn map(&self, index: u64) -> u64 {
        let bytes = self.bytes.iter().zip(index.to_le_bytes());
        bytes.fold(self.flips, |out, (table, byte)| out ^ table[usize::from(byte)])
    }
}

/// The indices whose bits under `mask` are `values`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Condition {
    pub mask: u64,
    pub values: u64,
}

impl Condition {
    pub fn holds(self, index: u64) -> bool {
        index & self.mask == self.values
    }

    /// Also asks that the bit at `position` be `value`.
    pub fn and(self, position: usize, value: bool) -> Self {
        let values = self.values | u64::from(value) << position;
        Self { mask: self.mask | 1 << position, values }
    }

    /// What is asked of the bits under `mask` alone.
    pub fn within(self, mask: u64) -> Self {
        Self { mask: self.mask & mask, values: self.values & mask }
    }

    /// The same condition on an index that has lost its lowest `bits`.
    pub fn above(self, bits: usize) -> Self {
        Self { mask: self.mask >> bits, values: self.values >> bits }
    }

    /// What both conditions ask.
    pub fn shared_with(self, other: Self) -> Self {
        self.within(other.mask & !(self.values ^ other.values))
    }

    /// The same condition after each bit `i` has moved to `positions[i]`.
    pub fn moved(self, positions: &[usize]) -> Self {
        ones(self.mask).fold(Self::default(), |all, i| all.and(positions[i], bit(self.values, i)))
    }

    /// The indices below a power of two for which it holds, in ascending order.
    #[inline(always)]
    pub fn below(self, end: usize) -> impl Iterator<Item = usize> {
        subsets((end - 1) & !self.mask as usize).map(move |free| free | self.values as usize)
    }
}

/// Whether the bit at `position` is set.
pub(super) fn bit(mask: u64, position: usize) -> bool {
    mask >> position & 1 == 1
}

/// The inverse of a permutation.
pub(super) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(from, &to)| inverse[to] = from);
    inverse
}
