//! Sums over the amplitudes, a chunk at a time so that the loops vectorise.

use std::ops::Range;

use qmatch_host::Cancelled;

use super::kernels::{Bra, Norm};
use super::storage::{CHUNK, CHUNK_BITS, Line};
use super::vector::Dense;
use crate::bits::{Condition, bit, low_mask};
use crate::op::Poll;
use crate::pauli::Bundle;

impl Dense {
    /// As `Store::weigh`, except that chunks known to be zero are left out.
    pub fn weigh(&self, indices: Range<usize>, ignored: u64, mut visit: impl FnMut(u64, f64)) {
        let kept = Condition { mask: ignored & low_mask(CHUNK_BITS), values: 0 };
        if kept.mask == low_mask(CHUNK_BITS) {
            let norm = |start| self.backend.run(Norm(self.chunk(start)));
            return self.chunks(indices).for_each(|start| visit(start as u64, norm(start)));
        }
        let mut weights = [0.0; CHUNK];
        for start in self.chunks(indices) {
            self.layout.format.unpack(self.chunk(start), &mut weights, |a| a.norm_sqr());
            let mut len = CHUNK;
            for position in (0..CHUNK_BITS).rev().filter(|&position| bit(ignored, position)) {
                fold(&mut weights[..len], position);
                len /= 2;
            }
            for (offset, &weight) in kept.below(CHUNK).zip(&weights) {
                visit((start + offset) as u64, weight);
            }
        }
    }

    /// The expectation value of a Hermitian sum of bundles.
    pub fn expectation(&self, bundles: &[Bundle], poll: &Poll) -> Result<f64, Cancelled> {
        self.backend.overlap(Bra::Ket, bundles, (&self.lines, self.layout.live()), poll)
    }

    /// The start of each chunk in which no idle wire is 1.
    fn chunks(&self, indices: Range<usize>) -> impl Iterator<Item = usize> {
        let zero = self.layout.zero() as usize;
        indices.step_by(CHUNK).filter(move |start| start & zero == 0)
    }

    fn chunk(&self, start: usize) -> &[Line] {
        let format = self.layout.format;
        &self.lines[format.lines(start)..][..format.lines(CHUNK)]
    }
}

/// Adds the weights whose numbers differ at `position` alone, and packs the sums at the front.
fn fold(weights: &mut [f64], position: usize) {
    let half = 1 << position;
    let (low, high) = weights.split_at_mut(half);
    low.iter_mut().zip(high).for_each(|(low, high)| *low += *high);
    for to in half..weights.len() / 2 {
        let from = to + (to & !(half - 1));
        weights[to] = weights[from] + weights[from + half];
    }
}
