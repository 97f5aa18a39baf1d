//! Kernels: single sweeps over a tile. All of the simulator's `unsafe` is below this module.

#![expect(unsafe_code)]

mod groups;
mod simd;
mod sweeps;
mod tiles;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::cast_slice;
use num_complex::Complex64;
use smallvec::SmallVec;

use self::groups::Parts;
use self::simd::Vector;
pub(super) use self::tiles::{Tile, Tiling};
use super::storage::{Format, Line};
use crate::bits::{Condition, count, gather, ones};
use crate::{Precision, Simd};

/// The most rotations in a layer.
pub(super) const MAX_ROTATIONS: usize = 3;

/// The most targets of a matrix that can have a table.
pub(super) const MAX_TABLE_TARGETS: usize = 2;

/// Work on groups of blocks, each group being one base plus any of the `strides`.
pub(super) struct Kernel {
    /// Picks the numbers of the tiles to work on.
    pub tiles: Condition,
    /// Picks the bases within a tile, so controlled work never visits other blocks.
    pub bases: Condition,
    pub strides: SmallVec<[usize; 4]>,
    pub work: Work,
}

/// What is done to a group.
pub(super) enum Work {
    /// Multiplies it by factors from a table, if there is one, and then by a matrix.
    Matrix(Option<Table>, Matrix),
    /// Multiplies it by factors from a table, then each of its bits by [[1, −tan], [tan, 1]].
    Layer(Table, Layer),
    /// Exchanges its bits with those of the lane number.
    Transpose,
}

pub(super) struct Matrix {
    /// Row-major.
    pub entries: SmallVec<[Complex64; 4]>,
    /// Whether the entries are real, and there is no table.
    pub real: bool,
    /// Picks the lanes to work on.
    pub lanes: Condition,
}

pub(super) struct Layer {
    /// The table's row for each base in turn.
    pub rows: Vec<u8>,
    pub tangents: [f64; MAX_ROTATIONS],
}

/// A diagonal, in pages of rows. A row has a block of factors for each block of a group.
pub(super) struct Table {
    pub factors: Vec<Line>,
    /// The bits of a tile's number that choose its page.
    pub page_bits: u64,
    /// The bits of a base that choose its row.
    pub row_bits: u64,
}

impl Table {
    fn page<V: Vector, const N: usize>(&self, tile: u64) -> &[[Parts<V>; N]] {
        let (page, rows) = (gather(tile, ones(self.page_bits)) as usize, 1 << count(self.row_bits));
        &cast_slice(&self.factors).as_chunks().0[page * rows..][..rows]
    }
}

/// The kernels for one precision and instruction set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backend {
    pub format: Format,
    pub run: fn(&Kernel, &mut Tile),
}

impl Backend {
    /// The fastest that this processor has, up to `widest`.
    pub fn best(precision: Precision, widest: Simd) -> Self {
        #[cfg(target_arch = "x86_64")]
        let detected = x86::avx512(precision)
            .filter(|_| widest >= Simd::Avx512)
            .or(x86::avx2(precision).filter(|_| widest >= Simd::Avx2));
        #[cfg(not(target_arch = "x86_64"))]
        let (detected, _) = (None, widest);
        detected.unwrap_or(match precision {
            Precision::F64 => Self::new::<[f64; 4]>(precision, sweeps::run::<[f64; 4]>),
            Precision::F32 => Self::new::<[f32; 8]>(precision, sweeps::run::<[f32; 8]>),
        })
    }

    fn new<V: Vector>(precision: Precision, run: fn(&Kernel, &mut Tile)) -> Self {
        Self { format: Format::new(precision, size_of::<V>()), run }
    }
}
