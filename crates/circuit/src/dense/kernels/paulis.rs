//! Pauli strings on a whole state: expectation values, images and rotations.
//!
//! These need no tiles. Each chunk meets its partner under every bundle while it is in the L1 cache,
//! so a sum of many terms still takes one pass. Only the `live` bits of an index can be 1.

use std::cell::Cell;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;
use qmatch_host::Cancelled;
use rayon::prelude::*;

use super::backend::Backend;
use super::simd::{Parts, Task, Vector, odd_lanes, splat};
use crate::bits::{sign, subsets};
use crate::dense::storage::{CHUNK, Line, PART, extent};
use crate::op::Poll;
use crate::pauli::Bundle;

/// The left side of an inner product.
#[derive(Clone, Copy)]
pub enum Bra<'a> {
    /// The right side itself, with Hermitian bundles. Each pair of amplitudes is then visited once.
    Ket,
    Other(&'a [Line]),
}

impl Backend {
    /// Re⟨bra|bundles|ket⟩. Its rounding does not depend on the threads.
    pub fn overlap(
        self,
        bra: Bra,
        bundles: &[Bundle],
        (ket, live): (&[Line], u64),
        poll: &Poll,
    ) -> Result<f64, Cancelled> {
        let part = |number| {
            poll().map(|()| {
                self.run(Sum { bundles, ket, live, part: number, sink: Sink::Overlap(bra) })
            })
        };
        match extent(live).div_ceil(PART) {
            1 => part(0),
            parts => sum_in_order((0..parts).into_par_iter().map(part)),
        }
    }

    /// Adds bundles·ket to zeros in `out`, and returns its real inner product with the ket.
    pub fn image(
        self,
        bundles: &[Bundle],
        (ket, live): (&[Line], u64),
        out: &mut [Line],
        poll: &Poll,
    ) -> Result<f64, Cancelled> {
        let part = |(number, out): (usize, &mut [Line])| {
            poll().map(|()| {
                self.run(Sum { bundles, ket, live, part: number, sink: Sink::Image(out) })
            })
        };
        if extent(live) <= PART {
            return part((0, out));
        }
        let out = &mut out[..self.format.lines(extent(live))];
        sum_in_order(out.par_chunks_mut(self.format.lines(PART)).enumerate().map(part))
    }

    /// Applies cos + sin·`generator`, where the turn is cos + i·sin and the bundle has one term.
    pub fn rotate(self, generator: &Bundle, turn: Complex64, lines: &mut [Line], live: u64) {
        let rotate = |(start, own, partner)| {
            self.run(Rotate { generator, turn, live, start, own, partner });
        };
        let lines = &mut lines[..self.format.lines(extent(live))];
        if extent(live) <= PART {
            return rotate((0, lines, None));
        }
        let mut parts: Vec<_> = lines.chunks_mut(self.format.lines(PART)).map(Some).collect();
        let pairs = subsets(live as usize / PART).filter_map(|part| {
            let own = parts[part].take()?;
            Some((part * PART, own, parts[part ^ (generator.flips as usize / PART)].take()))
        });
        pairs.collect::<Vec<_>>().into_par_iter().for_each(rotate);
    }
}

fn sum_in_order(
    terms: impl ParallelIterator<Item = Result<f64, Cancelled>>,
) -> Result<f64, Cancelled> {
    Ok(terms.collect::<Result<Vec<_>, _>>()?.iter().sum())
}

/// The sum of the squares in some blocks.
pub struct Norm<'a>(pub &'a [Line]);

impl Task for Norm<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Vector>(self) -> f64 {
        dot::<V>(cast_slice(self.0), cast_slice(self.0))
    }
}

/// The real inner product of an even number of blocks.
#[inline(always)]
fn dot<V: Vector>(a: &[Parts<V>], b: &[Parts<V>]) -> f64 {
    let mut sums = [V::zeroed(); 4];
    for (a, b) in
        a.as_flattened().as_chunks::<4>().0.iter().zip(b.as_flattened().as_chunks::<4>().0)
    {
        for i in 0..4 {
            sums[i] = sums[i].add_product(a[i], b[i]);
        }
    }
    sums[0].add(sums[1]).add(sums[2].add(sums[3])).sum()
}

/// A weight, negated in the lanes that have an odd number of `signs`.
#[inline(always)]
fn signed<V: Vector>(weight: f64, signs: u64) -> V {
    V::select(odd_lanes(signs as usize % V::LANES), splat(-weight), splat(weight))
}

/// `sum` + `weight`·`block`, with the block times −i if `imaginary`.
#[inline(always)]
fn add_scaled<V: Vector>(
    sum: Parts<V>,
    weight: V,
    [re, im]: Parts<V>,
    imaginary: bool,
) -> Parts<V> {
    match imaginary {
        true => [sum[0].add_product(weight, im), sum[1].sub_product(weight, re)],
        false => [sum[0].add_product(weight, re), sum[1].add_product(weight, im)],
    }
}

#[inline(always)]
fn flipped<V: Vector>([re, im]: Parts<V>, flips: u64) -> Parts<V> {
    [re.flip(flips as usize % V::LANES), im.flip(flips as usize % V::LANES)]
}

enum Sink<'a> {
    Overlap(Bra<'a>),
    /// The lines of the image in this part.
    Image(&'a mut [Line]),
}

struct Sum<'a> {
    bundles: &'a [Bundle],
    ket: &'a [Line],
    live: u64,
    /// The number of the part to sum over.
    part: usize,
    sink: Sink<'a>,
}

/// A bundle's weight for each block of a chunk. Terms mostly share their long strings of Z, so it
/// is a sign that they have in common times a row that depends on few bits.
struct Weights<V> {
    /// Bits of a block's number.
    common: usize,
    row_bits: usize,
    /// At the subsets of `row_bits`.
    rows: Vec<V>,
}

impl<V: Vector> Weights<V> {
    /// For the chunk at `start`, in which only the `free` bits of a block's number vary. This is a
    /// Walsh–Hadamard transform, so a further term costs nothing for each block.
    #[inline(always)]
    fn set(&mut self, bundle: &Bundle, start: usize, free: usize) {
        let blocks = |signs: u64| (signs as usize / V::LANES) & free;
        self.common = blocks(bundle.terms[0].0);
        self.row_bits = bundle.terms.iter().fold(0, |all, term| all | blocks(term.0) ^ self.common);
        for row in subsets(self.row_bits) {
            self.rows[row] = V::zeroed();
        }
        for &(signs, weight) in &bundle.terms {
            let row = &mut self.rows[blocks(signs) ^ self.common];
            *row = row.add(signed(weight * sign(start as u64 & signs), signs));
        }
        let mut left = self.row_bits;
        while left != 0 {
            let bit = left & left.wrapping_neg();
            left ^= bit;
            for low in subsets(self.row_bits ^ bit) {
                let (x, y) = (self.rows[low], self.rows[low | bit]);
                (self.rows[low], self.rows[low | bit]) = (x.add(y), x.sub_product(y, splat(1.0)));
            }
        }
    }

    /// A row, and its negative.
    #[inline(always)]
    fn both(&self, row: usize) -> [V; 2] {
        [self.rows[row], self.rows[row].mul(splat(-1.0))]
    }

    /// Which of the two a block takes. A chunk has at most 256 blocks.
    #[inline(always)]
    fn parity(&self, block: usize) -> usize {
        ((block & self.common) as u8).count_ones() as usize % 2
    }
}

impl Task for Sum<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Vector>(self) -> f64 {
        let Self { bundles, ket, live, part, mut sink } = self;
        let (first, size) = (part * PART, CHUNK / V::LANES);
        let indices = first..extent(live).min(first + PART);
        let chunk = |lines, start| &cast_slice::<Line, Parts<V>>(lines)[start / V::LANES..][..size];
        let live_blocks = live as usize % CHUNK / V::LANES;
        let mut weights =
            Weights { common: 0, row_bits: 0, rows: vec![V::zeroed(); live_blocks + 1] };
        let mut total = 0.0;
        for start in indices.step_by(CHUNK).filter(|&start| start as u64 & !live == 0) {
            for bundle in bundles.iter().filter(|bundle| bundle.flips & !live == 0) {
                let Bundle { flips, imaginary, .. } = *bundle;
                let (near, far) =
                    (flips as usize % CHUNK / V::LANES, flips as usize & !(CHUNK - 1));
                let partners = chunk(ket, start ^ far);
                let (bra, free, factor) = match &mut sink {
                    Sink::Image(out) => {
                        let out: &mut [Parts<V>] = cast_slice_mut(out);
                        let out = &mut out[(start - first) / V::LANES..][..size];
                        weights.set(bundle, start, live_blocks);
                        for row in subsets(weights.row_bits) {
                            let both = weights.both(row);
                            for rest in subsets(live_blocks & !weights.row_bits) {
                                let block = row | rest;
                                let partner = flipped(partners[block ^ near], flips);
                                let weight = both[weights.parity(block)];
                                out[block] = add_scaled(out[block], weight, partner, imaginary);
                            }
                        }
                        continue;
                    }
                    Sink::Overlap(Bra::Other(bra)) => (*bra, live_blocks, 1.0),
                    Sink::Overlap(Bra::Ket) if start & far & far.wrapping_neg() != 0 => continue,
                    Sink::Overlap(Bra::Ket) if far != 0 => (ket, live_blocks, 2.0),
                    Sink::Overlap(Bra::Ket) if near != 0 => {
                        (ket, live_blocks ^ 1 << near.ilog2(), 2.0)
                    }
                    Sink::Overlap(Bra::Ket) => (ket, live_blocks, 1.0),
                };
                let (bra, mut sum) = (chunk(bra, start), V::zeroed());
                weights.set(bundle, start, free);
                for row in subsets(weights.row_bits) {
                    let both = weights.both(row);
                    for rest in subsets(free & !weights.row_bits) {
                        let block = row | rest;
                        let ([a, b], [re, im]) =
                            (bra[block], flipped(partners[block ^ near], flips));
                        let product = match imaginary {
                            true => a.mul(im).sub_product(b, re),
                            false => a.mul(re).add_product(b, im),
                        };
                        sum = sum.add_product(both[weights.parity(block)], product);
                    }
                }
                total += factor * sum.sum();
            }
            if let Sink::Image(out) = &sink {
                let out: &[Parts<V>] = cast_slice(out);
                total += dot(chunk(ket, start), &out[(start - first) / V::LANES..][..size]);
            }
        }
        total
    }
}

/// Rotates the amplitudes of one part with their partners, which are in the same part if there is
/// no other.
struct Rotate<'a> {
    generator: &'a Bundle,
    turn: Complex64,
    live: u64,
    start: usize,
    own: &'a mut [Line],
    partner: Option<&'a mut [Line]>,
}

impl Task for Rotate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { generator, turn, live, start, own, partner } = self;
        let (&Bundle { flips, imaginary, .. }, (signs, weight)) = (generator, generator.terms[0]);
        let near = flips as usize % PART / V::LANES;
        let mut free = live as usize % PART / V::LANES;
        if partner.is_none() && near != 0 {
            free ^= 1 << near.ilog2();
        }
        let cells =
            |lines| Cell::from_mut(cast_slice_mut::<Line, Parts<V>>(lines)).as_slice_of_cells();
        let own = cells(own);
        let partner = partner.map_or(own, cells);

        let (cos, sin) = (splat::<V>(turn.re), turn.im * weight * sign(start as u64 & signs));
        let weights: [V; 2] = [signed(sin, signs), signed(-sin, signs)];
        let block_signs = signs as usize / V::LANES;
        let across = ((flips as usize / V::LANES) & block_signs).count_ones() as usize;
        for block in subsets(free) {
            let parity = (block & block_signs).count_ones() as usize;
            let pair = [&own[block], &partner[block ^ near]];
            let old = [pair[0].get(), pair[1].get()];
            for i in 0..2 {
                let (kept, weight) =
                    ([old[i][0].mul(cos), old[i][1].mul(cos)], weights[(parity + i * across) % 2]);
                pair[i].set(add_scaled(kept, weight, flipped(old[1 - i], flips), imaginary));
            }
        }
    }
}
