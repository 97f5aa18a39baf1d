//! Narrow operations on a whole small state, one after another and wherever their wires lie.
//!
//! Nothing is planned or allocated. A target in the lanes is reached by permuting them, and the
//! entries of the matrix are then chosen lane by lane.

use num_complex::Complex64;

use super::groups::Groups;
use super::simd::{Task, Vector, lanes_where, splat};
use super::tiles::Tile;
use crate::bits::{Condition, bit, low_mask};
use crate::dense::storage::Line;
use crate::op::Op;

pub const MAX_DIRECT_TARGETS: usize = 2;

pub struct Direct<'a> {
    pub ops: &'a [Op],
    /// The position of each wire.
    pub positions: &'a [usize],
    /// At first, an amplitude is zero if its index has any of these bits.
    pub zero: u64,
    pub lines: &'a mut [Line],
}

/// Some of an operation's targets: the position of each, and its bit in the matrix's numbers.
type Targets<'a> = &'a [(usize, usize)];

/// A matrix with `side` rows, applied where `controls` hold.
#[derive(Clone, Copy)]
struct Product<'a> {
    entries: &'a [Complex64],
    side: usize,
    controls: Condition,
}

impl Task for Direct<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { ops, positions, mut zero, lines } = self;
        let (tile, lane_bits) = (&mut Tile::whole(lines), V::LANES.ilog2() as usize);
        for op in ops {
            let mut controls = op.controls.moved(positions);
            if controls.values & zero != 0 {
                continue;
            }
            let mut targets = [(0, 0); MAX_DIRECT_TARGETS];
            for (i, &wire) in op.targets.iter().enumerate() {
                targets[i] = (positions[wire], 1 << i);
                zero &= !(1 << positions[wire]);
            }
            controls.mask |= zero;
            let (side, targets) = (op.side(), &mut targets[..op.targets.len()]);
            if op.is_diagonal() {
                for row in (0..side).filter(|&row| op.at(row, row) != Complex64::ONE) {
                    let picks = |all: Condition, &(at, bit): &_| all.and(at, row & bit != 0);
                    let controls = targets.iter().fold(controls, picks);
                    let phase = Product { entries: &[op.at(row, row)], side: 1, controls };
                    phase.apply::<V, 1, 1, false>(&[], &[], tile);
                }
                continue;
            }
            if let [a, b] = targets
                && a > b
            {
                std::mem::swap(a, b);
            }
            let (low, high) = targets.split_at(targets.iter().filter(|t| t.0 < lane_bits).count());
            let product = Product { entries: &op.matrix, side, controls };
            match (high.len(), low.len()) {
                (1, 0) if op.is_real() => product.apply::<V, 2, 1, true>(high, low, tile),
                (0, 1) if op.is_real() => product.apply::<V, 1, 2, true>(high, low, tile),
                (1, 0) => product.apply::<V, 2, 1, false>(high, low, tile),
                (0, 1) => product.apply::<V, 1, 2, false>(high, low, tile),
                (2, _) => product.apply::<V, 4, 1, false>(high, low, tile),
                (1, _) => product.apply::<V, 2, 2, false>(high, low, tile),
                _ => product.apply::<V, 1, 4, false>(high, low, tile),
            }
        }
    }
}

/// For each value of some targets, its bits in an index and in the matrix's numbers.
#[inline(always)]
fn values<const N: usize>(targets: Targets) -> [(usize, usize); N] {
    let mut values = [(0, 0); N];
    for value in 0..N {
        for i in (0..N.ilog2() as usize).filter(|&i| bit(value as u64, i)) {
            values[value] = (values[value].0 | 1 << targets[i].0, values[value].1 | targets[i].1);
        }
    }
    values
}

impl Product<'_> {
    /// A group has `B` blocks, and each is needed with its lanes in `L` orders.
    #[inline(always)]
    fn apply<V: Vector, const B: usize, const L: usize, const REAL: bool>(
        self,
        high: Targets,
        low: Targets,
        tile: &mut Tile,
    ) {
        let lane_bits = V::LANES.ilog2() as usize;
        let (blocks, orders) = (values::<B>(high), values::<L>(low));
        let mut factors = [[[[V::zeroed(); 2]; L]; B]; B];
        for row in 0..B {
            factors[row][row][0][0] = splat(1.0);
        }
        for own in 0..L {
            let Condition { mask, values } = self.controls.within(low_mask(lane_bits));
            let (mask, values) = (mask | orders[L - 1].0 as u64, values | orders[own].0 as u64);
            let lanes = lanes_where(Condition { mask, values });
            for row in 0..B {
                for column in 0..B {
                    for order in 0..L {
                        let start = (blocks[row].1 | orders[own].1) * self.side;
                        let entry =
                            self.entries[start + (blocks[column].1 | orders[own ^ order].1)];
                        let [re, im] = &mut factors[row][column][order];
                        *re = V::select(lanes, splat(entry.re), *re);
                        *im = V::select(lanes, splat(entry.im), *im);
                    }
                }
            }
        }

        let mut bases = self.controls.above(lane_bits);
        bases.mask |= (blocks[B - 1].0 >> lane_bits) as u64;
        let strides = [1, 2].map(|i| blocks[i % B].0 >> lane_bits);
        for group in Groups::<V, B>::new(bases, &strides, tile) {
            let mut sums = [[V::zeroed(); 2]; B];
            for column in 0..B {
                let block = group.load(column);
                for order in 0..L {
                    let [mut x, mut y] = block;
                    if order > 0 {
                        (x, y) = (x.flip(orders[order].0), y.flip(orders[order].0));
                    }
                    for row in 0..B {
                        let ([re, im], [a, b]) = (&mut sums[row], factors[row][column][order]);
                        (*re, *im) = (re.add_product(a, x), im.add_product(a, y));
                        if !REAL {
                            (*re, *im) = (re.sub_product(b, y), im.add_product(b, x));
                        }
                    }
                }
            }
            for row in 0..B {
                group.store(row, sums[row]);
            }
        }
    }
}
