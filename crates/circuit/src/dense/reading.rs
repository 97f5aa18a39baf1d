//! Sums over the amplitudes, a chunk at a time so that the loops vectorise.

use std::ops::Range;

use num_complex::Complex64;

use super::{CHUNK, CHUNK_BITS, Dense};
use crate::bits::{Condition, bit, low_mask, sign};

impl Dense {
    /// As `Store::weigh`, except that chunks known to be zero are left out.
    pub fn weigh(&self, indices: Range<usize>, ignored: u64, mut visit: impl FnMut(u64, f64)) {
        let kept = Condition { mask: ignored & low_mask(CHUNK_BITS), values: 0 };
        let mut weights = [0.0; CHUNK];
        for start in self.chunks(indices) {
            self.read(start, &mut weights, |amplitude| amplitude.norm_sqr());
            let mut len = CHUNK;
            for position in (0..CHUNK_BITS).rev().filter(|&position| bit(ignored, position)) {
                fold(&mut weights[..len], position);
                len /= 2;
            }
            for (offset, &weight) in kept.indices(CHUNK_BITS).zip(&weights) {
                visit((start + offset) as u64, weight);
            }
        }
    }

    /// As `Store::overlap`.
    pub fn overlap(&self, indices: Range<usize>, flips: u64, signs: u64) -> Complex64 {
        let (near, far) = (flips as usize % CHUNK, flips as usize & !(CHUNK - 1));
        let [mut own, mut partners, mut sums] = [[Complex64::ZERO; CHUNK]; 3];
        for start in self.chunks(indices) {
            let factor = sign(start as u64 & signs);
            self.read(start, &mut own, |amplitude| amplitude * factor);
            self.read(start ^ far, &mut partners, |amplitude| amplitude.conj());
            (0..CHUNK).for_each(|i| sums[i] += partners[i ^ near] * own[i]);
        }
        (0..).zip(sums).map(|(offset, sum)| sum * sign(offset & signs)).sum()
    }

    /// The start of each chunk in which no idle wire is 1.
    fn chunks(&self, indices: Range<usize>) -> impl Iterator<Item = usize> {
        let zero = self.layout.positions(self.layout.idle) as usize;
        indices.step_by(CHUNK).filter(move |start| start & zero == 0)
    }

    fn read<T>(&self, start: usize, out: &mut [T; CHUNK], map: impl Fn(Complex64) -> T) {
        let format = self.layout.format;
        format.unpack(&self.lines[format.lines(start)..][..format.lines(CHUNK)], out, map);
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
