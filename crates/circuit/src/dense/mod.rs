//! A state kept as all of its amplitudes.
//!
//! Memory is far slower than arithmetic, so the [`planner`] gathers many operations into each pass
//! over the state, and the [`kernels`] apply them to one cache-sized tile after another.

mod kernels;
mod phases;
mod planner;
mod queue;
mod reading;
mod sequence;
mod storage;
mod view;

use num_complex::Complex64;
use qmatch_host::Cancelled;
use rayon::prelude::*;

use self::kernels::{Backend, Tile};
use self::planner::{Pass, Planner};
use self::storage::{Buffer, Format};
use super::bits::{BitMap, Condition, bit, inverse, low_mask, mask_of, ones};
use super::op::{Op, Report};
use super::{Error, MAX_TARGETS, Precision, Tuning};
use qmatch_host::memory::{self, OutOfMemory};

/// A tile has room for the widest gate beside the wires that are to go into the lanes.
const MIN_TILE_BITS: usize = MAX_TARGETS + 3;

/// Smaller tiles than this take longer to share out between threads than to work on.
const MIN_SHARED_TILE_BITS: usize = 10;

/// Cancellation is checked once in this many tiles.
const TILES_PER_CHECK: u64 = 128;

/// Amplitudes are read 2^`CHUNK_BITS` at a time. Every state has at least one chunk.
const CHUNK_BITS: usize = 10;
pub(super) const CHUNK: usize = 1 << CHUNK_BITS;

/// Which wire each bit of an amplitude's index stands for. Passes change it as they go.
#[derive(Clone, Debug)]
struct Layout {
    format: Format,
    /// A tile has 2^`tile_bits` blocks.
    tile_bits: usize,
    /// The wire at each position. A state smaller than a tile is padded with idle wires.
    wires: Vec<usize>,
    /// The wires that are still 0 in every nonzero amplitude.
    idle: u64,
}

impl Layout {
    fn lane_wires(&self) -> &[usize] {
        &self.wires[..self.format.lane_bits]
    }

    fn block_wires(&self) -> &[usize] {
        &self.wires[self.format.lane_bits..]
    }

    /// The mask of the positions of these wires.
    fn positions(&self, wires: u64) -> u64 {
        mask_of((0..self.wires.len()).filter(|&position| bit(wires, self.wires[position])))
    }

    /// Puts wires at these positions, lowest first.
    fn place<'a>(&mut self, positions: u64, wires: impl Iterator<Item = &'a usize>) {
        ones(positions).zip(wires).for_each(|(position, &wire)| self.wires[position] = wire);
    }
}

#[derive(Debug)]
pub(super) struct Dense {
    lines: Buffer,
    layout: Layout,
    backend: Backend,
}

impl Dense {
    /// The state with these amplitudes on basis states of the wires.
    pub fn new(
        qubits: usize,
        precision: Precision,
        tuning: Tuning,
        entries: &[(u64, Complex64)],
    ) -> Result<Self, Error> {
        let backend = Backend::best(precision, tuning.simd);
        let format = backend.format;
        let block_bits = qubits.saturating_sub(format.lane_bits).max(MIN_TILE_BITS);
        let busy = entries.iter().fold(0, |busy, entry| busy | entry.0);
        let mut wires: Vec<_> = (0..format.lane_bits + block_bits).collect();
        // With the idle wires on top, the pages that they leave zero are not touched.
        wires.sort_by_key(|&wire| !bit(busy, wire));
        let idle = low_mask(wires.len()) & !busy;
        // A state that would make only a few tiles gets smaller ones, to keep more threads busy.
        let tile_bits =
            tuning.tile_bits.min(block_bits.saturating_sub(3).max(MIN_SHARED_TILE_BITS));
        let tile_bits = tile_bits.clamp(MIN_TILE_BITS, block_bits);
        let layout = Layout { format, tile_bits, wires, idle };

        let mut lines = allocate(&layout)?;
        let images: Vec<_> = inverse(&layout.wires).iter().map(|position| 1 << position).collect();
        let to_index = BitMap::new(&images, 0);
        for &(basis_state, amplitude) in entries {
            format.set(&mut lines, to_index.map(basis_state) as usize, amplitude);
        }
        Ok(Self { lines, layout, backend })
    }

    pub fn try_clone(&self) -> Result<Self, Error> {
        const SHARE: usize = 1 << 15;
        let mut lines = allocate(&self.layout)?;
        let used = &self.lines[..self.layout.format.lines(self.len())];
        let chunks = lines.par_chunks_mut(SHARE).zip(used.par_chunks(SHARE));
        chunks.for_each(|(to, from)| to[..from.len()].copy_from_slice(from));
        Ok(Self { lines, layout: self.layout.clone(), ..*self })
    }

    /// The bit of an amplitude's index that each wire has.
    pub fn positions(&self) -> Vec<usize> {
        inverse(&self.layout.wires)
    }

    /// Every amplitude from this index on is zero. A whole number of chunks.
    pub fn len(&self) -> usize {
        (self.layout.positions(!self.layout.idle) | low_mask(CHUNK_BITS)) as usize + 1
    }

    #[inline]
    pub fn get(&self, index: u64) -> Complex64 {
        self.layout.format.get(&self.lines, index as usize)
    }

    /// Multiplies the part in which `wire` is `value` by `scale`, moves it to where the wire is 0,
    /// and clears the rest. The wire is idle afterwards, which halves later work.
    pub fn project(&mut self, wire: usize, value: bool, scale: f64) -> Result<(), Cancelled> {
        let entry = |row, column| (scale * f64::from((row, column) == (0, value.into()))).into();
        self.apply(&[Op::new(Condition::default(), [wire], entry)], &|_| Ok(()))?;
        self.layout.idle |= 1 << wire;
        Ok(())
    }

    pub fn apply(&mut self, ops: &[Op], report: &Report) -> Result<(), Cancelled> {
        if self.layout.tile_bits == self.layout.block_wires().len() {
            return self.run_passes(ops, report, 1);
        }
        // Entering the pool once saves waking this thread after every pass.
        rayon::scope(|_| self.run_passes(ops, report, rayon::current_num_threads()))
    }

    fn run_passes(&mut self, ops: &[Op], report: &Report, threads: usize) -> Result<(), Cancelled> {
        let mut copies = vec![Vec::new(); threads];
        let mut planner = Planner::new(&mut self.layout, ops);
        let (mut next, mut before) = (planner.next(), ops.len());
        while let Some(Pass { tiling, kernels, remaining }) = next {
            let work = |tile: &mut Tile| {
                let number = tile.number;
                for kernel in kernels.iter().filter(|kernel| kernel.tiles.holds(number)) {
                    (self.backend.run)(kernel, tile);
                }
                if (number + 1).is_multiple_of(TILES_PER_CHECK) { report(before) } else { Ok(()) }
            };
            next = tiling.for_each(&mut self.lines, &mut copies, work, || planner.next())?;
            before = remaining;
            report(remaining)?;
        }
        Ok(())
    }
}

fn allocate(layout: &Layout) -> Result<Buffer, Error> {
    let qubits = layout.wires.len();
    let needed = layout.format.precision.state_size(qubits);
    super::precision::reserve(qubits, needed)?;
    Buffer::zeroed(layout.format.lines(1 << qubits)).map_err(|_| Error::Memory {
        qubits,
        shortage: OutOfMemory { needed, available: memory::available() },
    })
}
