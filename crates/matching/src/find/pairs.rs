//! `find` in an adjacency matrix.

use fixedbitset::{Block, FixedBitSet};
use qmatch_tree::{Queries, Stop};

const BITS: usize = Block::BITS as usize;

/// The pairs asked so far, recorded at both ends.
pub(super) struct Pairs {
    vertices: usize,
    /// Word w of the row of x lies at w·n + x, so that a scan writes its far ends side by side.
    asked: Vec<Block>,
}

impl Pairs {
    pub fn new(vertices: usize) -> Self {
        Self { vertices, asked: vec![0; vertices * vertices.div_ceil(BITS)] }
    }

    /// The first candidate that is a neighbour of x, among those not asked about before.
    pub fn scan(
        &mut self,
        queries: &mut Queries<'_>,
        x: usize,
        candidates: &FixedBitSet,
    ) -> Result<Option<usize>, Stop> {
        let n = self.vertices;
        for (word, &wanted) in
            candidates.as_slice().iter().enumerate().filter(|(_, word)| **word != 0)
        {
            let mut fresh = wanted & !self.asked[word * n + x];
            while fresh != 0 {
                let y = word * BITS + fresh.trailing_zeros() as usize;
                fresh &= fresh - 1;
                self.asked[word * n + x] |= 1 << (y % BITS);
                self.asked[x / BITS * n + y] |= 1 << (x % BITS);
                if queries.edge(x, y)? {
                    return Ok(Some(y));
                }
            }
        }
        Ok(None)
    }
}
