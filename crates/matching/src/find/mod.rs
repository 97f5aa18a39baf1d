//! `find`, the one primitive through which graph algorithms see the graph.

mod effort;
mod lists;

use fixedbitset::FixedBitSet;
use qmatch_tree::{Address, Error, Model, Queries, Stop};

pub use effort::Effort;
use lists::Lists;

/// Finds neighbours by queries in either model, and never pays twice for the same fact.
pub struct Finder<'a, 'q> {
    queries: &'a mut Queries<'q>,
    /// The edges found so far, recorded at both ends.
    found: Vec<FixedBitSet>,
    memory: Memory,
    /// The set of the current call.
    candidates: FixedBitSet,
}

enum Memory {
    /// The pairs asked so far, recorded at both ends.
    Matrix(Vec<FixedBitSet>),
    List(Lists),
}

impl<'a, 'q> Finder<'a, 'q> {
    /// Starts with no knowledge of the graph behind `queries`.
    pub fn new(queries: &'a mut Queries<'q>) -> Self {
        let n = queries.shape().rows();
        let none = FixedBitSet::with_capacity(n);
        let memory = match queries.shape().model() {
            Model::Matrix => Memory::Matrix(vec![none.clone(); n]),
            Model::List => Memory::List(Lists::new(n)),
        };
        Self { queries, found: vec![none.clone(); n], memory, candidates: none }
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.found.len()
    }

    /// A neighbour of `x` among `candidates`, if there is one.
    ///
    /// The lowest that is already known costs no query. Otherwise each query guesses "not this one".
    ///
    /// # Errors
    ///
    /// Whatever [`Stop`] a query gives, which the caller passes on.
    pub fn find(
        &mut self,
        x: usize,
        candidates: impl IntoIterator<Item = usize>,
    ) -> Result<Option<usize>, Stop> {
        self.candidates.clear();
        for y in candidates.into_iter().filter(|&y| y != x) {
            if x.max(y) >= self.vertices() {
                return Err(Error::OutOfRange(Address { row: x, column: y }).into());
            }
            self.candidates.insert(y);
        }
        if self.candidates.is_clear() {
            return Ok(None);
        }
        if let Some(known) = lowest_common(&self.candidates, &self.found[x]) {
            return Ok(Some(known));
        }
        let neighbour = match &mut self.memory {
            Memory::Matrix(asked) => ask_pairs(self.queries, asked, x, &self.candidates)?,
            Memory::List(lists) => lists.scan(self.queries, x, &self.candidates)?,
        };
        if let Some(y) = neighbour {
            self.found[x].insert(y);
            self.found[y].insert(x);
        }
        Ok(neighbour)
    }
}

fn lowest_common(a: &FixedBitSet, b: &FixedBitSet) -> Option<usize> {
    // The test works a word at a time, and the iterator a bit at a time.
    if a.is_disjoint(b) { None } else { b.intersection(a).next() }
}

fn ask_pairs(
    queries: &mut Queries<'_>,
    asked: &mut [FixedBitSet],
    x: usize,
    candidates: &FixedBitSet,
) -> Result<Option<usize>, Stop> {
    for y in candidates.ones() {
        if !asked[x].put(y) {
            asked[y].insert(x);
            if queries.edge(x, y)? {
                return Ok(Some(y));
            }
        }
    }
    Ok(None)
}
