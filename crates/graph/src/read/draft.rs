//! What a reader has found, before it is made a simple graph.

use std::fmt::Display;

use super::error::Result;
use super::limit::Limit;
use super::{Dropped, Format, Loaded};
use crate::graph::Labels;
use crate::{Graph, GraphError, MAX_EDGES};

pub(super) struct Draft {
    pub format: Format,
    /// Edges as given. Their ends are below `vertices` by the time of `finish`.
    pub pairs: Vec<[u32; 2]>,
    pub directed: bool,
    pub weighted: bool,
    /// The format lists an undirected edge from both ends, so the second is no repeat.
    pub mirrored: bool,
    pub notes: Vec<String>,
    vertices: usize,
    labels: Labels,
}

impl Draft {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            pairs: Vec::new(),
            directed: false,
            weighted: false,
            mirrored: false,
            notes: Vec::new(),
            vertices: 0,
            labels: Labels::CountedFrom(0),
        }
    }

    /// Both ends are within the limit on vertices.
    pub fn edge(&mut self, u: usize, v: usize) -> Result<()> {
        if self.pairs.len() == MAX_EDGES {
            return Err(GraphError::TooManyEdges.into());
        }
        self.pairs.push([u as u32, v as u32]);
        Ok(())
    }

    pub fn note(&mut self, line: usize, note: impl Display) {
        self.notes.push(format!("line {line}: {note}"));
    }

    /// Sets the vertices to `count` consecutive numbers.
    pub fn counted(self, count: usize, first: usize) -> Self {
        Self { vertices: count, labels: Labels::CountedFrom(first), ..self }
    }

    /// Sets the vertices to `names`, which go in numeric order if all are integers.
    pub fn named(mut self, mut names: Vec<String>) -> Self {
        let numbered = names.iter().zip(0..).map(|(name, v)| Some((name.parse().ok()?, v)));
        if let Some(mut order) = numbered.collect::<Option<Vec<(i128, u32)>>>() {
            order.sort_unstable();
            let mut rank = vec![0; order.len()];
            order.iter().zip(0..).for_each(|(&(_, old), new)| rank[old as usize] = new);
            self.renumber(&rank);
            names = order.iter().map(|&(_, v)| std::mem::take(&mut names[v as usize])).collect();
        }
        Self { vertices: names.len(), labels: Labels::Named(names), ..self }
    }

    /// Sets the vertices to `values`, which ascend.
    pub fn numbered(self, values: Vec<u32>) -> Self {
        Self { vertices: values.len(), labels: Labels::Integers(values), ..self }
    }

    /// Sets the vertices to the rows of a matrix and then its columns, each counted from `first`.
    pub fn two_sided(self, rows: usize, columns: usize, first: usize) -> Self {
        let side = |name, count| (first..first + count).map(move |i| format!("{name}:{i}"));
        self.named(side("row", rows).chain(side("column", columns)).collect())
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    pub fn renumber(&mut self, new: &[u32]) {
        self.pairs.as_flattened_mut().iter_mut().for_each(|end| *end = new[*end as usize]);
    }

    /// The number of edges that are given in both directions.
    pub fn mirrors(&self) -> usize {
        let arc = |&[u, v]: &[u32; 2]| {
            (u64::from(u.min(v)) << 32 | u64::from(u.max(v))) << 1 | u64::from(u < v)
        };
        let mut arcs: Vec<u64> = self.pairs.iter().map(arc).collect();
        arcs.sort_unstable();
        arcs.windows(2).filter(|two| two[0] ^ two[1] == 1).count()
    }

    pub fn finish(self) -> Loaded {
        let given = self.pairs.len();
        let self_loops = self.pairs.iter().filter(|[u, v]| u == v).count();
        let mirrors = if self.mirrored { self.mirrors() } else { 0 };
        let graph = Graph::from_pairs(self.vertices, self.pairs, self.labels);
        let is_matrix = matches!(self.format, Format::AdjacencyMatrix | Format::MatrixMarket);
        let asymmetric = is_matrix && self.mirrored && mirrors < graph.edge_count();
        let dropped = Dropped {
            self_loops,
            repeated_edges: given - self_loops - mirrors - graph.edge_count(),
            directions: self.directed || asymmetric,
            weights: self.weighted,
        };
        Loaded { graph, format: Some(self.format), dropped, notes: self.notes }
    }
}

/// The graphs of one document. They are in memory together, so they share the highest limits.
#[derive(Default)]
pub(super) struct Batch {
    pub drafts: Vec<Draft>,
    vertices: usize,
    edges: usize,
}

impl Batch {
    pub fn push(&mut self, draft: Draft) -> Result<()> {
        self.vertices = Limit::HIGHEST.check(self.vertices + draft.vertices.max(1))?;
        self.edges += draft.pairs.len();
        if self.edges > MAX_EDGES {
            return Err(GraphError::TooManyEdges.into());
        }
        self.drafts.push(draft);
        Ok(())
    }
}
