//! `find`, the one primitive through which graph algorithms see the graph.

mod effort;
mod lists;
mod pairs;

use fixedbitset::FixedBitSet;
use qmatch_tree::{Address, Error, Model, Queries, Stop};

pub use effort::Effort;
use lists::Lists;
use pairs::Pairs;

/// Finds neighbours by queries in either model, and never pays twice for the same fact.
pub struct Finder<'a, 'q> {
    queries: &'a mut Queries<'q>,
    /// The edges found so far, recorded at both ends.
    found: Vec<Vec<usize>>,
    memory: Memory,
    /// The set of the current call.
    candidates: FixedBitSet,
}

enum Memory {
    Matrix(Pairs),
    List(Lists),
}

impl<'a, 'q> Finder<'a, 'q> {
    /// Starts with no knowledge of the graph behind `queries`.
    pub fn new(queries: &'a mut Queries<'q>) -> Self {
        let n = queries.shape().rows();
        let memory = match queries.shape().model() {
            Model::Matrix => Memory::Matrix(Pairs::new(n)),
            Model::List => Memory::List(Lists::new(n)),
        };
        Self {
            queries,
            found: vec![Vec::new(); n],
            memory,
            candidates: FixedBitSet::with_capacity(n),
        }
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
        self.search(x)
    }

    /// The same for a set that `fill` overwrites, which can be done a word at a time.
    pub(crate) fn find_in(
        &mut self,
        x: usize,
        fill: impl FnOnce(&mut FixedBitSet),
    ) -> Result<Option<usize>, Stop> {
        fill(&mut self.candidates);
        self.candidates.remove(x);
        self.search(x)
    }

    fn search(&mut self, x: usize) -> Result<Option<usize>, Stop> {
        if self.candidates.is_clear() {
            return Ok(None);
        }
        if let Some(&known) = self.found[x].iter().filter(|&&y| self.candidates.contains(y)).min() {
            return Ok(Some(known));
        }
        let neighbour = match &mut self.memory {
            Memory::Matrix(pairs) => pairs.scan(self.queries, x, &self.candidates)?,
            Memory::List(lists) => lists.scan(self.queries, x, &self.candidates)?,
        };
        if let Some(y) = neighbour {
            self.found[x].push(y);
            self.found[y].push(x);
        }
        Ok(neighbour)
    }
}
