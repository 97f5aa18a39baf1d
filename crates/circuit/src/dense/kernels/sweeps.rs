//! The inner loops, written once for every precision and instruction set.
//!
//! All of this is inlined into a caller that has the instruction set enabled. Closures would not
//! inherit it, hence the plain loops around vector instructions.

#![expect(clippy::needless_range_loop)]

use bytemuck::cast_slice_mut;
use num_complex::Complex64;

use super::groups::{Groups, Parts};
use super::simd::Vector;
use super::{Kernel, Layer, MAX_ROTATIONS, Matrix, Table, Tile, Work};
use crate::bits::{Condition, next_subset, span};
use crate::dense::storage::Float;

#[inline(always)]
pub(super) fn run<V: Vector>(kernel: &Kernel, shared: &mut Tile) {
    // A local copy can live in registers.
    let tile = &mut Tile { lines: shared.lines, ..*shared };
    match (&kernel.work, kernel.strides.len()) {
        (Work::Matrix(_, matrix), 1) if matrix.real => real::<V, 2>(kernel, matrix, tile),
        (Work::Matrix(_, matrix), 2) if matrix.real => real::<V, 4>(kernel, matrix, tile),
        (Work::Matrix(table, matrix), 1) => complex::<V, 2, 1>(kernel, table, matrix, tile),
        (Work::Matrix(table, matrix), 2) if V::MANY_REGISTERS => {
            complex::<V, 4, 2>(kernel, table, matrix, tile);
        }
        (Work::Matrix(table, matrix), 2) => complex::<V, 4, 1>(kernel, table, matrix, tile),
        (Work::Matrix(_, matrix), _) => wide::<V>(kernel, matrix, tile),
        (Work::Layer(table, layer), 0) => rotate::<V, 1>(kernel, table, layer, tile),
        (Work::Layer(table, layer), 1) => rotate::<V, 2>(kernel, table, layer, tile),
        (Work::Layer(table, layer), 2) => rotate::<V, 4>(kernel, table, layer, tile),
        (Work::Layer(table, layer), _) => rotate::<V, 8>(kernel, table, layer, tile),
        (Work::Transpose, _) if V::LANES == 4 => transpose::<V, 4>(kernel, tile),
        (Work::Transpose, _) if V::LANES == 8 => transpose::<V, 8>(kernel, tile),
        (Work::Transpose, _) => transpose::<V, 16>(kernel, tile),
    }
    shared.ahead = tile.ahead;
}

/// Chooses between two vectors lane by lane. Products with 0 and 1 are exact.
#[derive(Clone, Copy)]
struct Blend<V> {
    picked: V,
    others: V,
}

impl<V: Vector> Blend<V> {
    fn new(lanes: Condition) -> Self {
        let [picked, others] = [true, false].map(|wanted| {
            let mut vector = [V::zeroed()];
            for (lane, float) in (0..).zip(cast_slice_mut::<V, V::Float>(&mut vector)) {
                *float = Float::nearest(f64::from(lanes.holds(lane) == wanted));
            }
            vector[0]
        });
        Self { picked, others }
    }

    #[inline(always)]
    fn of(self, picked: V, others: V) -> V {
        self.picked.mul(picked).add_product(self.others, others)
    }

    /// The real and imaginary parts of a matrix that is the identity in the lanes not picked.
    #[inline(always)]
    fn matrix<const N: usize>(self, entries: &[Complex64]) -> [[[V; N]; N]; 2] {
        let mut parts = [[[V::zeroed(); N]; N]; 2];
        for (i, entry) in entries[..N * N].iter().enumerate() {
            let (row, column) = (i / N, i % N);
            parts[0][row][column] = self.of(splat(entry.re), splat(f64::from(row == column)));
            parts[1][row][column] = self.picked.mul(splat(entry.im));
        }
        parts
    }
}

#[inline(always)]
fn times<V: Vector>([a, b]: Parts<V>, [re, im]: Parts<V>) -> Parts<V> {
    [a.mul(re).sub_product(b, im), a.mul(im).add_product(b, re)]
}

#[inline(always)]
fn splat<V: Vector>(value: f64) -> V {
    V::splat(Float::nearest(value))
}

/// `rows`·`x` for each `x`. Going by columns keeps all the sums in flight, which hides latency.
#[inline(always)]
fn products<V: Vector, const N: usize, const G: usize>(
    rows: &[[V; N]; N],
    xs: &[[V; N]; G],
) -> [[V; N]; G] {
    let mut sums = *xs;
    for column in 0..N {
        for row in 0..N {
            for g in 0..G {
                let (entry, x) = (rows[row][column], xs[g][column]);
                sums[g][row] =
                    if column == 0 { entry.mul(x) } else { sums[g][row].add_product(entry, x) };
            }
        }
    }
    sums
}

#[inline(always)]
fn real<V: Vector, const N: usize>(kernel: &Kernel, matrix: &Matrix, tile: &mut Tile) {
    let [rows, _] = Blend::new(matrix.lanes).matrix(&matrix.entries);
    for group in Groups::<V, N>::new(kernel.bases, &kernel.strides, tile) {
        let mut parts = [[V::zeroed(); N]; 2];
        for i in 0..N {
            [parts[0][i], parts[1][i]] = group.load(i);
        }
        let [re, im] = products(&rows, &parts);
        for i in 0..N {
            group.store(i, [re[i], im[i]]);
        }
    }
}

/// The table costs nothing in the inner loop: each of its rows goes into the matrix for a sweep of
/// its own.
#[inline(always)]
fn complex<V: Vector, const N: usize, const G: usize>(
    kernel: &Kernel,
    table: &Option<Table>,
    matrix: &Matrix,
    tile: &mut Tile,
) {
    let [re, im] = Blend::<V>::new(matrix.lanes).matrix::<N>(&matrix.entries);
    let no_factors = [[[splat(1.0), splat(0.0)]; N]];
    let (mut row_bits, mut page) = (0, &no_factors[..]);
    if let Some(table) = table {
        (row_bits, page) = (table.row_bits, table.page(tile.number));
    }
    let mut bases = Condition { mask: kernel.bases.mask | row_bits, ..kernel.bases };
    for factors in page {
        let [mut of_sum, mut of_im, mut of_re] = [re; 3];
        for row in 0..N {
            for column in 0..N {
                let [a, b] = times([re[row][column], im[row][column]], factors[column]);
                of_sum[row][column] = a;
                of_im[row][column] = a.add(b).mul(splat(-1.0));
                of_re[row][column] = b.sub_product(a, splat(1.0));
            }
        }
        gauss::<V, N, G>([&of_sum, &of_im, &of_re], Groups::new(bases, &kernel.strides, tile));
        let row = next_subset((bases.values & row_bits) as usize, row_bits as usize);
        bases.values = kernel.bases.values | row as u64;
    }
}

/// Gauss's trick: (A + iB)(x + iy) = A(x + y) − (A + B)y + i·[A(x + y) + (B − A)x] takes three real
/// products, not four. `G` groups share each load of a coefficient.
#[inline(always)]
fn gauss<V: Vector, const N: usize, const G: usize>(
    [of_sum, of_im, of_re]: [&[[V; N]; N]; 3],
    mut all: Groups<V, N>,
) {
    while let Some(first) = all.next() {
        // A lone group is done twice, from the same inputs.
        let mut groups = [first; G];
        for g in 1..G {
            groups[g] = all.next().unwrap_or(first);
        }
        let [mut re, mut im, mut sum] = [[[V::zeroed(); N]; G]; 3];
        for g in 0..G {
            for i in 0..N {
                [re[g][i], im[g][i]] = groups[g].load(i);
                sum[g][i] = re[g][i].add(im[g][i]);
            }
        }
        let shared = products(of_sum, &sum);
        // Row by row, each result leaves its register before the next one needs it.
        for row in 0..N {
            for g in 0..G {
                let mut parts = [shared[g][row]; 2];
                for column in 0..N {
                    parts[0] = parts[0].add_product(of_im[row][column], im[g][column]);
                    parts[1] = parts[1].add_product(of_re[row][column], re[g][column]);
                }
                groups[g].store(row, parts);
            }
        }
    }
}

/// For matrices with more sums than there are registers: four rows at a time.
#[inline(always)]
fn wide<V: Vector>(kernel: &Kernel, matrix: &Matrix, tile: &mut Tile) {
    let blocks: &mut [Parts<V>] = cast_slice_mut(tile.lines);
    let (offsets, blend) = (span(kernel.strides.iter().copied()), Blend::<V>::new(matrix.lanes));
    let side = offsets.len();
    let entry = |i: usize| [matrix.entries[i].re, matrix.entries[i].im].map(Float::nearest);
    let quad = |i: usize| [0, 1, 2, 3].map(|row| entry((i / side * 4 + row) * side + i % side));
    let quads: Vec<[[V::Float; 2]; 4]> = (0..side * side / 4).map(quad).collect();
    let mut group = vec![[V::zeroed(); 2]; side];
    for base in kernel.bases.indices(blocks.len().ilog2() as usize) {
        for (parts, offset) in group.iter_mut().zip(&offsets) {
            *parts = blocks[base + offset];
        }
        for (quads, offsets) in quads.chunks_exact(side).zip(offsets.as_chunks::<4>().0) {
            let mut sums = [[V::zeroed(); 2]; 4];
            for (quad, &[re, im]) in quads.iter().zip(&group) {
                for row in 0..4 {
                    let (a, b) = (V::splat(quad[row][0]), V::splat(quad[row][1]));
                    sums[row][0] = sums[row][0].add_product(a, re).sub_product(b, im);
                    sums[row][1] = sums[row][1].add_product(a, im).add_product(b, re);
                }
            }
            for row in 0..4 {
                let block = &mut blocks[base + offsets[row]];
                *block = [blend.of(sums[row][0], block[0]), blend.of(sums[row][1], block[1])];
            }
        }
    }
}

/// The `i`th pair of numbers that differ in `bit` alone.
#[inline(always)]
fn butterfly(i: usize, bit: usize) -> (usize, usize) {
    let low = i + (i >> bit << bit);
    (low, low | 1 << bit)
}

#[inline(always)]
fn rotate<V: Vector, const N: usize>(
    kernel: &Kernel,
    table: &Table,
    layer: &Layer,
    tile: &mut Tile,
) {
    let mut tangents = [V::zeroed(); MAX_ROTATIONS];
    for bit in 0..MAX_ROTATIONS {
        tangents[bit] = splat(layer.tangents[bit]);
    }
    let factors = table.page::<V, N>(tile.number);
    for (group, &row) in Groups::<V, N>::new(kernel.bases, &kernel.strides, tile).zip(&layer.rows) {
        let factors = &factors[usize::from(row)];
        let mut column = [[V::zeroed(); 2]; N];
        for i in 0..N {
            column[i] = times(factors[i], group.load(i));
        }
        for part in 0..2 {
            for bit in 0..N.ilog2() as usize {
                for i in 0..N / 2 {
                    let (low, high) = butterfly(i, bit);
                    let (x, y) = (column[low][part], column[high][part]);
                    column[low][part] = x.sub_product(tangents[bit], y);
                    column[high][part] = y.add_product(tangents[bit], x);
                }
            }
            for i in 0..N {
                group.store_part(i, part, column[i][part]);
            }
        }
    }
}

#[inline(always)]
fn transpose<V: Vector, const N: usize>(kernel: &Kernel, tile: &mut Tile) {
    for group in Groups::<V, N>::new(kernel.bases, &kernel.strides, tile) {
        for part in 0..2 {
            let mut square = [V::zeroed(); N];
            for i in 0..N {
                square[i] = group.load_part(i, part);
            }
            // Spelled out, so that every shuffle is a constant.
            exchange_all(&mut square, 0);
            exchange_all(&mut square, 1);
            exchange_all(&mut square, 2);
            exchange_all(&mut square, 3);
            for i in 0..N {
                group.store_part(i, part, square[i]);
            }
        }
    }
}

#[inline(always)]
fn exchange_all<V: Vector, const N: usize>(square: &mut [V; N], bit: usize) {
    for i in 0..if 1 << bit < N { N / 2 } else { 0 } {
        let (low, high) = butterfly(i, bit);
        (square[low], square[high]) = square[low].exchange(square[high], bit);
    }
}
