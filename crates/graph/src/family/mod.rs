//! Named graphs, such as `petersen` and `gnp:100:0.05`.

mod name;
mod random;
mod structured;

use crate::{Graph, GraphError, MAX_EDGES, MAX_VERTICES};

type Edges = Vec<(usize, usize)>;

/// A graph given by a rule. It parses from, and prints as, the name shown with each variant.
///
/// ```
/// let family: qmatch_graph::Family = "cycle:5".parse()?;
/// assert_eq!(family.build()?.edge_count(), 5);
/// # Ok::<(), qmatch_graph::FamilyError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Family {
    /// `petersen`.
    Petersen,
    /// `empty:N`: no edges.
    Empty { n: usize },
    /// `complete:N`: every edge.
    Complete { n: usize },
    /// `path:N`: a path on `n` vertices.
    Path { n: usize },
    /// `cycle:N`: a cycle on `n` ≥ 3 vertices.
    Cycle { n: usize },
    /// `star:N`: vertex 0 joined to the other `n` − 1.
    Star { n: usize },
    /// `grid:ROWS:COLUMNS`: a square lattice, numbered row by row.
    Grid { rows: usize, columns: usize },
    /// `gnp:N:P[:SEED]`: each pair is an edge with probability `p`.
    Gnp { n: usize, p: f64, seed: u64 },
    /// `bipartite:N:P[:SEED]`: the same, but only between the first ⌊n/2⌋ vertices and the rest.
    Bipartite { n: usize, p: f64, seed: u64 },
    /// `regular:N:D[:SEED]`: a random graph in which every vertex has `degree` neighbours.
    Regular { n: usize, degree: usize, seed: u64 },
    /// `blossoms:N[:SEED]`: random odd cycles of odd cycles, nested until they span the graph.
    Blossoms { n: usize, seed: u64 },
    /// `hub:K[:Q]`: the matrix model's hard case, on 2q + k(k + 3) vertices. Each of `k` hubs is
    /// matched in an iteration of its own and then reveals `q` edges; `q` is k² by default.
    Hub { k: usize, q: usize },
    /// `cycle-clique:A`: the list model's hard case, on 4a + 2 vertices for even `a`. It is an odd
    /// cycle with a clique on its `a` inner vertices, beside a path of 2a edges.
    CycleClique { a: usize },
    /// `complete-bipartite:A:B`: every edge between the first `a` vertices and the other `b`.
    CompleteBipartite { a: usize, b: usize },
    /// `cliques:A:B`: a complete graph on the first `a` vertices, beside one on the other `b`.
    Cliques { a: usize, b: usize },
}

/// Why a family could not be parsed or built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FamilyError {
    /// No family has this name.
    #[error("no family has this name; the families are {}", name::USAGES.join(", "))]
    Unknown,
    /// The name is known, but its parameters do not fit this pattern.
    #[error("this family is written {0}")]
    Usage(&'static str),
    /// No graph has these parameters, for the reason given.
    #[error("{0}")]
    Impossible(&'static str),
    /// The graph would be over a limit.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

impl Family {
    /// The seed of a random family whose name gives none.
    pub const DEFAULT_SEED: u64 = 0;

    /// The number of vertices, without making the graph. It saturates far above the limit.
    pub fn vertex_count(&self) -> usize {
        self.size().0 as usize
    }

    /// Makes the graph. Its lists of neighbours are in ascending order.
    pub fn build(&self) -> Result<Graph, FamilyError> {
        if let Some(reason) = self.obstacle() {
            return Err(FamilyError::Impossible(reason));
        }
        let (vertices, edges) = self.size();
        if vertices > MAX_VERTICES as f64 {
            return Err(GraphError::TooManyVertices.into());
        }
        if edges > MAX_EDGES as f64 {
            return Err(GraphError::TooManyEdges.into());
        }
        let mut edges = self.edges();
        edges.iter_mut().for_each(|(u, v)| (*u, *v) = (*u.min(v), *u.max(v)));
        edges.sort_unstable();
        Ok(Graph::new(vertices as usize, edges)?)
    }

    fn obstacle(&self) -> Option<&'static str> {
        Some(match *self {
            Self::Cycle { n } if n < 3 => "a cycle needs at least 3 vertices",
            Self::Grid { rows: 0, .. } | Self::Grid { columns: 0, .. } => {
                "a grid needs at least one row and one column"
            }
            Self::Gnp { p, .. } | Self::Bipartite { p, .. } if !(0.0..=1.0).contains(&p) => {
                "the probability P must be from 0 to 1"
            }
            Self::Regular { n, degree, .. } if degree >= n => "the degree D must be less than N",
            Self::Regular { n, degree, .. } if n % 2 == 1 && degree % 2 == 1 => {
                "N and D cannot both be odd, since every edge has two ends"
            }
            Self::CycleClique { a } if a == 0 || a % 2 == 1 => "A must be even and at least 2",
            _ => return None,
        })
    }

    /// Vertices, and about how many edges. They are floats because refused sizes overflow integers.
    fn size(&self) -> (f64, f64) {
        let pairs = |n: usize| n as f64 * (n as f64 - 1.0) / 2.0;
        match *self {
            Self::Petersen => (10.0, 15.0),
            Self::Empty { n } => (n as f64, 0.0),
            Self::Complete { n } => (n as f64, pairs(n)),
            Self::Path { n } | Self::Cycle { n } | Self::Star { n } => (n as f64, n as f64),
            Self::Grid { rows, columns } => {
                let n = rows as f64 * columns as f64;
                (n, 2.0 * n)
            }
            Self::Gnp { n, p, .. } => (n as f64, p * pairs(n)),
            Self::Bipartite { n, p, .. } => (n as f64, p * (n as f64 / 2.0).powi(2)),
            Self::Regular { n, degree, .. } => (n as f64, n as f64 * degree as f64 / 2.0),
            Self::Blossoms { n, .. } => (n as f64, 1.5 * n as f64),
            Self::Hub { k, q } => {
                let (k, q) = (k as f64, q as f64);
                (2.0 * q + k * (k + 3.0), (k + 1.0) * q + k * (k + 2.0))
            }
            Self::CycleClique { a } => (4.0 * a as f64 + 2.0, pairs(a) + 4.0 * a as f64 + 1.0),
            Self::CompleteBipartite { a, b } => (a as f64 + b as f64, a as f64 * b as f64),
            Self::Cliques { a, b } => (a as f64 + b as f64, pairs(a) + pairs(b)),
        }
    }

    fn edges(&self) -> Edges {
        match *self {
            Self::Petersen => structured::petersen(),
            Self::Empty { .. } => Edges::new(),
            Self::Complete { n } => structured::clique(0..n).collect(),
            Self::Path { n } => structured::path(0..n).collect(),
            Self::Cycle { n } => structured::path((0..n).chain([0])).collect(),
            Self::Star { n } => (1..n).map(|leaf| (0, leaf)).collect(),
            Self::Grid { rows, columns } => structured::grid(rows, columns),
            Self::Gnp { n, p, seed } => random::sample((0..n).map(|u| u + 1..n), p, seed),
            Self::Bipartite { n, p, seed } => random::sample((0..n / 2).map(|_| n / 2..n), p, seed),
            Self::Regular { n, degree, seed } => random::regular(n, degree, seed),
            Self::Blossoms { n, seed } => random::blossoms(n, seed),
            Self::Hub { k, q } => structured::hub(k, q),
            Self::CycleClique { a } => structured::cycle_clique(a),
            Self::CompleteBipartite { a, b } => {
                (0..a).flat_map(|u| (a..a + b).map(move |v| (u, v))).collect()
            }
            Self::Cliques { a, b } => {
                structured::clique(0..a).chain(structured::clique(a..a + b)).collect()
            }
        }
    }
}
