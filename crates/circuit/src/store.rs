//! The amplitudes of the wires, in whichever form suits them.

use std::ops::Range;

use num_complex::Complex64;
use qmatch_host::Cancelled;
use rayon::prelude::*;

use super::dense::Dense;
use super::op::Poll;
use super::pauli::Bundle;
use super::sparse::Sparse;

/// Amplitudes in numbered *slots*, each with the *index* of its basis state.
///
/// Ranges of slots start at multiples of [`CHUNK`](super::dense::CHUNK).
#[derive(Debug)]
pub(super) enum Store {
    Sparse(Sparse),
    Dense(Dense),
}

impl Store {
    /// The bit of an index that each wire has.
    pub fn positions(&self, wires: usize) -> Vec<usize> {
        match self {
            Self::Sparse(_) => (0..wires).collect(),
            Self::Dense(dense) => dense.positions(),
        }
    }

    /// The number of slots. Amplitudes that have none are zero.
    pub fn len(&self) -> usize {
        match self {
            Self::Sparse(sparse) => sparse.entries().len(),
            Self::Dense(dense) => dense.len(),
        }
    }

    /// The index of the basis state in a slot.
    pub fn index(&self, slot: usize) -> u64 {
        match self {
            Self::Sparse(sparse) => sparse.entries()[slot].0,
            Self::Dense(_) => slot as u64,
        }
    }

    /// Visits indices with their probabilities. Those of indices that differ only in `ignored`
    /// bits may come added up. With none ignored, each slot is visited once and in order.
    pub fn weigh(&self, slots: Range<usize>, ignored: u64, mut visit: impl FnMut(u64, f64)) {
        match self {
            Self::Sparse(sparse) => {
                sparse.entries()[slots].iter().for_each(|(index, a)| visit(*index, a.norm_sqr()));
            }
            Self::Dense(dense) => dense.weigh(slots, ignored, visit),
        }
    }

    /// The expectation value of a Hermitian sum of bundles.
    pub fn expectation(&self, bundles: &[Bundle], poll: &Poll) -> Result<f64, Cancelled> {
        match self {
            Self::Sparse(sparse) => {
                bundles.iter().map(|bundle| poll().map(|()| sparse.expectation(bundle))).sum()
            }
            Self::Dense(dense) => dense.expectation(bundles, poll),
        }
    }

    #[inline]
    pub fn get(&self, index: u64) -> Complex64 {
        match self {
            Self::Sparse(sparse) => sparse.get(index),
            Self::Dense(dense) => dense.get(index),
        }
    }

    /// The `part`th range of `size` slots.
    pub fn part(&self, part: usize, size: usize) -> Range<usize> {
        part * size..self.len().min((part + 1) * size)
    }

    /// Maps each range of `size` slots in parallel. The ranges do not depend on the threads, so
    /// neither does the rounding of a sum of the results.
    pub fn map_parts<T: Send>(
        &self,
        size: usize,
        map: impl Fn(Range<usize>) -> T + Sync,
    ) -> Vec<T> {
        let parts = (0..self.len().div_ceil(size)).into_par_iter();
        parts.map(|part| map(self.part(part, size))).collect()
    }
}
