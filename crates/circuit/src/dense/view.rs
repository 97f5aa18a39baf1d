//! Turns operations on wires into kernels on the tiles of one pass.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::kernels::{Kernel, Layer, MAX_ROTATIONS, Matrix, Table, Work};
use super::phases::{Phase, Product};
use super::storage::{Format, Line};
use crate::bits::{Condition, bit, count, inverse, low_mask, mask_of, ones, span};
use crate::op::Op;

type Wires = SmallVec<[usize; 16]>;

/// The state as kernels see it. From the lowest bit up, an amplitude's index is its lane, its
/// block within a tile, and the number of that tile.
pub(super) struct View {
    format: Format,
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
    pub cos: f64,
    pub tan: f64,
}

impl View {
    pub fn new(format: Format, tile_bits: usize, wires: Vec<usize>, idle: u64) -> Self {
        let (lane_bits, bits) = (format.lane_bits, inverse(&wires));
        Self { format, lane_bits, tile_bits, wires, bits, idle }
    }

    pub fn lane_wires(&self) -> &[usize] {
        &self.wires[..self.lane_bits]
    }

    /// The wires that choose a block within a tile. Only these can be targets.
    pub fn block_wires(&self) -> &[usize] {
        &self.wires[self.lane_bits..][..self.tile_bits]
    }

    pub fn lane_mask(&self) -> u64 {
        mask_of(self.lane_wires().iter().copied())
    }

    pub fn block_mask(&self) -> u64 {
        mask_of(self.block_wires().iter().copied())
    }

    /// The most wires, lanes aside, that a table may depend on and still be quick to fill.
    pub fn table_bits(&self) -> usize {
        let busy = self.wires.len() - count(self.idle);
        busy.saturating_sub(8 + self.lane_bits).clamp(3, 8)
    }

    /// Phases and then a matrix, in one sweep.
    pub fn matrix(&mut self, phases: &Product, op: &Op) -> Kernel {
        let lanes = op.controls.moved(&self.bits).within(low_mask(self.lane_bits));
        let table = (!phases.terms.is_empty()).then(|| self.table(phases, &op.targets, 0, 1.0));
        let real = op.is_real() && table.is_none();
        let work = Work::Matrix(table, Matrix { entries: op.matrix.clone(), real, lanes });
        self.idle &= !op.target_mask();
        self.kernel(op.controls, &op.targets, work)
    }

    /// Phases and then rotations, in one sweep. The table also holds the rotations' cosines.
    pub fn layer(&mut self, phases: &Product, rotations: &[Rotation]) -> Kernel {
        let targets: Wires = rotations.iter().map(|rotation| rotation.wire).collect();
        let target_mask = mask_of(targets.iter().copied());
        self.idle &= !target_mask;
        let controls = if rotations.is_empty() { phases.shared } else { Condition::default() };
        let controls = controls.within(!self.lane_mask());
        let scale = rotations.iter().map(|rotation| rotation.cos).product();
        let table = self.table(phases, &targets, controls.mask, scale);

        let fixed = self.in_tile(self.idle | target_mask | controls.mask);
        let row_of =
            |i| u8::from(bit(table.row_bits, i)) << count(table.row_bits & low_mask(i)).min(7);
        let rows = span(ones(low_mask(self.tile_bits) & !fixed).map(row_of));
        let mut tangents = [0.0; MAX_ROTATIONS];
        tangents.iter_mut().zip(rotations).for_each(|(to, rotation)| *to = rotation.tan);
        self.kernel(controls, &targets, Work::Layer(table, Layer { rows, tangents }))
    }

    /// `scale` times the phases, for a kernel that visits only blocks that meet their controls on
    /// the `met` wires.
    fn table(&self, phases: &Product, targets: &[usize], met: u64, scale: f64) -> Table {
        // An entry's number has the lane lowest, then the block of a group, the row and the page.
        let rest = phases.support & !(self.lane_mask() | mask_of(targets.iter().copied()) | met);
        let bits = mask_of(ones(rest).map(|wire| self.bits[wire]));
        let wires = self.lane_wires().iter().chain(targets).copied();
        let wires: Wires = wires.chain(ones(bits).map(|bit| self.wires[bit])).collect();
        Table {
            factors: self.factors(&phases.terms, &wires, scale),
            page_bits: bits >> (self.lane_bits + self.tile_bits),
            row_bits: self.in_tile(rest),
        }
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

    /// The product of the phases for each value of `wires`, taking their other controls as met.
    fn factors(&self, terms: &[Phase], wires: &[usize], scale: f64) -> Vec<Line> {
        let mut places = [0; 64];
        wires.iter().enumerate().for_each(|(place, &wire)| places[wire] = place);
        let indexed = mask_of(wires.iter().copied());
        let mut terms: Vec<_> =
            terms.iter().map(|t| (t.controls.within(indexed).moved(&places), t.factor)).collect();
        terms.sort_by_key(|term| term.0.mask);

        // The table doubles only when a term needs another bit, so most terms meet a small one.
        let mut table = Vec::with_capacity(1 << wires.len());
        table.push(Complex64::from(scale));
        for (controls, factor) in terms {
            while table.len() as u64 <= controls.mask {
                table.extend_from_within(..);
            }
            controls.indices(table.len().ilog2() as usize).for_each(|i| table[i] *= factor);
        }
        while table.len() < 1 << wires.len() {
            table.extend_from_within(..);
        }
        self.format.pack(&table)
    }

    /// The bits of a block's number within its tile that these wires have.
    fn in_tile(&self, wires: u64) -> u64 {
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
