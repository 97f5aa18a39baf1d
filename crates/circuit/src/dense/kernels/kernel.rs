//! What the planner asks of the inner loops.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::simd::Lanes;
use crate::bits::Condition;
use crate::op::Turn;

/// The most rotations in a layer.
pub const MAX_ROTATIONS: usize = 3;

/// The most targets of a matrix that can have a table.
pub const MAX_TABLE_TARGETS: usize = 2;

/// A table has at most 2^`MAX_TABLE_BITS` blocks, so that it stays in the L1 cache.
pub const MAX_TABLE_BITS: usize = 7;

/// Work on groups of blocks, each group being one base plus any of the `strides`.
#[derive(Debug)]
pub struct Kernel {
    /// Picks the numbers of the tiles to work on.
    pub tiles: Condition,
    /// Picks the bases within a tile, so controlled work never visits other blocks.
    pub bases: Condition,
    pub strides: SmallVec<[usize; 4]>,
    pub work: Work,
}

impl Kernel {
    pub fn is_layer(&self) -> bool {
        matches!(self.work, Work::Layer(..))
    }
}

/// What is done to a group.
#[derive(Debug)]
pub enum Work {
    /// Multiplies it by factors from a table, if there is one, and then by a matrix.
    Matrix(Option<Table>, Matrix),
    /// Multiplies it by factors from a table, and then rotates each of its bits.
    Layer(Table, Layer),
    /// Exchanges its bits with those of the lane number.
    Transpose,
    /// Puts each real part of a block beside its imaginary part.
    Interleave,
}

#[derive(Debug)]
pub struct Matrix {
    /// Row-major.
    pub entries: SmallVec<[Complex64; 4]>,
    /// Whether the entries are real, and there is no table.
    pub real: bool,
    /// The lanes to work on.
    pub lanes: Lanes,
}

#[derive(Debug)]
pub struct Layer {
    /// The table's row for each base in turn.
    pub rows: Vec<u8>,
    /// cos + i·sin of each rotation.
    pub turns: SmallVec<[Turn; MAX_ROTATIONS]>,
}

/// A diagonal, which each tile multiplies out for itself. A row has an entry, which is a block of
/// factors, for each block of a group.
#[derive(Debug)]
pub struct Table {
    /// In ascending order of the masks of their entries.
    pub terms: Vec<Term>,
    /// The bits of a base that choose its row.
    pub row_bits: u64,
}

/// A factor on some lanes of some entries of a table, in some tiles.
#[derive(Debug)]
pub struct Term {
    pub tiles: Condition,
    pub entries: Condition,
    pub lanes: Lanes,
    pub factor: Turn,
}
