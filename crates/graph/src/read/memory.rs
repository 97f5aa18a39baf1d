//! Graphs that a program holds already, read by the same rules as files.

use super::draft::Draft;
use super::{Format, Loaded};
use crate::{GraphError, MAX_EDGES, MAX_VERTICES};

/// Labelled vertices and raw edges. Start from the default, and set fields.
///
/// ```
/// let mut raw = qmatch_graph::RawGraph::default();
/// raw.labels = vec!["10".into(), "9".into()];
/// raw.edges = vec![[0, 1], [1, 1]];
/// let loaded = raw.load()?;
/// assert_eq!((&*loaded.graph.label(0), loaded.dropped.self_loops), ("9", 1));
/// # Ok::<(), qmatch_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RawGraph {
    /// The vertices. They keep this order, unless all are integers and so go in numeric order.
    pub labels: Vec<String>,
    /// Pairs of places in `labels`.
    pub edges: Vec<[u32; 2]>,
    /// Whether the edges have directions.
    pub directed: bool,
    /// Whether the edges had weights.
    pub weighted: bool,
    /// Whether the edges are the entries of a matrix, which has an undirected edge twice.
    pub matrix: bool,
}

impl RawGraph {
    /// Makes the simple graph, and counts what that drops, in time O(n log n + m log m).
    ///
    /// # Errors
    ///
    /// An edge ends outside `labels`, or there are too many vertices or edges.
    pub fn load(self) -> Result<Loaded, GraphError> {
        let vertices = self.labels.len();
        let highest = self.edges.as_flattened().iter().max().map(|&end| end as usize);
        if vertices > MAX_VERTICES {
            return Err(GraphError::TooManyVertices);
        } else if self.edges.len() > MAX_EDGES {
            return Err(GraphError::TooManyEdges);
        } else if let Some(vertex) = highest.filter(|&vertex| vertex >= vertices) {
            return Err(GraphError::NoSuchVertex { vertex, vertices });
        }
        let mut draft =
            Draft::new(if self.matrix { Format::AdjacencyMatrix } else { Format::EdgeList });
        (draft.pairs, draft.mirrored) = (self.edges, self.matrix);
        (draft.directed, draft.weighted) = (self.directed, self.weighted);
        Ok(Loaded { format: None, ..draft.named(self.labels).finish() })
    }
}
