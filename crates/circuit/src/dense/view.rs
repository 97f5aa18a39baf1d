//! Turns operations on wires into kernels on the tiles of one pass.

use smallvec::SmallVec;

use super::kernels::{Kernel, Layer, MAX_TABLE_BITS, Matrix, Table, Term, Work, lanes_where};
use super::phases::Product;
use super::storage::Format;
use crate::bits::{Condition, bit, count, inverse, low_mask, mask_of, ones, span};
use crate::op::{Op, Turn};

type Wires = SmallVec<[usize; 16]>;

/// The state as kernels see it. From the lowest bit up, an amplitude's index is its lane, its
/// block within a tile, and the number of that tile.
pub(super) struct View {
    lane_bits: usize,
    tile_bits: usize,
    /// The wire at each bit of the index.
    wires: Vec<usize>,
    /// The bit of each wire.
    bits: Vec<usize>,
    /// The wires that are still 0 in every nonzero amplitude.
    pub idle: u64,
}

/// A real rotation of one wire.
#[derive(Clone, Copy)]
pub(super) struct Rotation {
    pub wire: usize,
    /// cos + i·sin.
    pub turn: Turn,
}

impl View {
    pub fn new(format: Format, tile_bits: usize, wires: Vec<usize>, idle: u64) -> Self {
        let (lane_bits, bits) = (format.lane_bits, inverse(&wires));
        Self { lane_bits, tile_bits, wires, bits, idle }
    }

    pub fn lane_wires(&self) -> &[usize] {
        &self.wires[..self.lane_bits]
    }

    /// The wires that choose a block within a tile. Only these can be targets.
    pub fn block_wires(&self) -> &[usize] {
        &self.wires[self.lane_bits..][..self.tile_bits]
    }

    /// The bit of a block's number that each of these block wires has.
    pub fn block_bits(&self, wires: &[usize]) -> Vec<usize> {
        wires.iter().map(|&wire| self.bits[wire] - self.lane_bits).collect()
    }

    pub fn lane_mask(&self) -> u64 {
        mask_of(self.lane_wires().iter().copied())
    }

    pub fn block_mask(&self) -> u64 {
        mask_of(self.block_wires().iter().copied())
    }

    /// The most block wires that a table may depend on and still be quick to fill for each tile.
    pub fn table_bits(&self) -> usize {
        count(self.block_mask() & !self.idle).saturating_sub(3).clamp(5, MAX_TABLE_BITS)
    }

    /// Phases and then a matrix, in one sweep.
    pub fn matrix(&mut self, phases: &Product, op: &Op) -> Kernel {
        let lanes = lanes_where(op.controls.moved(&self.bits).within(low_mask(self.lane_bits)));
        let table = (!phases.terms.is_empty()).then(|| self.table(phases, &op.targets, 0));
        let real = op.is_real() && table.is_none();
        let work = Work::Matrix(table, Matrix { entries: op.matrix.clone(), real, lanes });
        self.idle &= !op.target_mask();
        self.kernel(op.controls, &op.targets, work)
    }

    /// Phases and then rotations, in one sweep.
    pub fn layer(&mut self, phases: &Product, rotations: &[Rotation]) -> Kernel {
        let targets: Wires = rotations.iter().map(|rotation| rotation.wire).collect();
        let target_mask = mask_of(targets.iter().copied());
        self.idle &= !target_mask;
        let controls = if rotations.is_empty() { phases.shared } else { Condition::default() };
        let controls = controls.within(!self.lane_mask());
        let table = self.table(phases, &targets, controls.mask);

        let fixed = self.in_tile(self.idle | target_mask | controls.mask);
        let row_of =
            |i| u8::from(bit(table.row_bits, i)) << count(table.row_bits & low_mask(i)).min(7);
        let rows = span(ones(low_mask(self.tile_bits) & !fixed).map(row_of));
        let turns = rotations.iter().map(|rotation| rotation.turn).collect();
        self.kernel(controls, &targets, Work::Layer(table, Layer { rows, turns }))
    }

    /// The phases, for a kernel that visits only blocks that meet their controls on the `met` wires.
    fn table(&self, phases: &Product, targets: &[usize], met: u64) -> Table {
        // An entry's number has the block of a group lowest, and then the row.
        let row_bits = self.in_tile(phases.support & !(mask_of(targets.iter().copied()) | met));
        let rows = ones(row_bits).map(|bit| self.block_wires()[bit]);
        let (mut places, mut indexed) = ([0; 64], 0);
        for (place, wire) in targets.iter().copied().chain(rows).enumerate() {
            places[wire] = place;
            indexed |= 1 << wire;
        }
        let terms = phases.terms.iter().map(|phase| {
            let controls = phase.controls.moved(&self.bits);
            Term {
                tiles: controls.above(self.lane_bits + self.tile_bits),
                entries: phase.controls.within(indexed).moved(&places),
                lanes: lanes_where(controls.within(low_mask(self.lane_bits))),
                factor: phase.factor,
            }
        });
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|term| term.entries.mask);
        Table { terms, row_bits }
    }

    /// Puts each real part beside its imaginary part. No other kernel can follow.
    pub fn interleave(&self) -> Kernel {
        self.kernel(Condition::default(), &[], Work::Interleave)
    }

    /// Puts these block wires in the lanes, and the lane wires in their places.
    pub fn transpose(&mut self, wires: &[usize]) -> Kernel {
        let kernel = self.kernel(Condition::default(), wires, Work::Transpose);
        for (lane, &wire) in wires.iter().enumerate() {
            self.wires.swap(lane, self.bits[wire]);
        }
        self.bits = inverse(&self.wires);
        kernel
    }

    /// The bits of a block's number within its tile that these wires have.
    pub fn in_tile(&self, wires: u64) -> u64 {
        mask_of(ones(wires).map(|wire| self.bits[wire])) >> self.lane_bits
            & low_mask(self.tile_bits)
    }

    fn kernel(&self, controls: Condition, targets: &[usize], work: Work) -> Kernel {
        let controls = controls.moved(&self.bits).above(self.lane_bits);
        let mut bases = controls.within(low_mask(self.tile_bits));
        // Idle wires act as controls on 0, since all the other blocks are zero.
        bases.mask |= self.in_tile(self.idle | mask_of(targets.iter().copied()));
        let strides = targets.iter().map(|&wire| 1 << (self.bits[wire] - self.lane_bits)).collect();
        Kernel { tiles: controls.above(self.tile_bits), bases, strides, work }
    }
}
