//! The graph type.

use std::borrow::Cow;
use std::ops::Range;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::{MAX_EDGES, MAX_VERTICES};

/// How many vertices have their rows filled together.
const BLOCK: usize = 1 << 13;

/// A simple undirected graph on the vertices `0..n`, each with a label.
///
/// ```
/// let graph = qmatch_graph::Graph::new(3, [(0, 2), (0, 1), (2, 0), (1, 1)])?;
/// assert_eq!(graph.edge_count(), 2);
/// assert_eq!(graph.neighbours(0), [2, 1]);
/// # Ok::<(), qmatch_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Vertex `v` owns `starts[v]..starts[v + 1]` of both `listed` and `sorted`.
    starts: Vec<usize>,
    listed: Vec<usize>,
    sorted: Vec<u32>,
    labels: Labels,
}

#[derive(Clone, Debug, Eq)]
pub(crate) enum Labels {
    CountedFrom(usize),
    Named(Vec<String>),
    /// Names that are all plain integers, in a tenth of the memory.
    Integers(Vec<u32>),
}

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::CountedFrom(a), Self::CountedFrom(b)) => a == b,
            (Self::Named(a), Self::Named(b)) => a == b,
            (Self::Integers(a), Self::Integers(b)) => a == b,
            (Self::Named(names), Self::Integers(values))
            | (Self::Integers(values), Self::Named(names)) => {
                values.iter().map(u32::to_string).eq(names.iter().map(String::as_str))
            }
            _ => false,
        }
    }
}

/// Why a graph could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The graph is over [`MAX_VERTICES`].
    #[error("the graph has more than the limit of {MAX_VERTICES} vertices")]
    TooManyVertices,
    /// The graph is over [`MAX_EDGES`].
    #[error("the graph has more than the limit of {MAX_EDGES} edges")]
    TooManyEdges,
    /// An edge ends outside the graph.
    #[error("an edge ends at vertex {vertex}, but there are {vertices} vertices, counted from 0")]
    NoSuchVertex {
        /// The end that is out of range.
        vertex: usize,
        /// The number of vertices.
        vertices: usize,
    },
    /// There is not one label for each vertex.
    #[error("{labels} labels were given for {vertices} vertices")]
    LabelCount {
        /// The number of labels.
        labels: usize,
        /// The number of vertices.
        vertices: usize,
    },
}

impl Graph {
    /// The graph with these edges, less loops and repeats. Each vertex is labelled by its number.
    ///
    /// It takes time O(n + m log Δ) for n vertices and m edges, where Δ is the highest degree.
    ///
    /// # Errors
    ///
    /// An edge ends outside the graph, or there are too many vertices or edges.
    pub fn new(
        vertices: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, GraphError> {
        if vertices > MAX_VERTICES {
            return Err(GraphError::TooManyVertices);
        }
        let mut pairs = Vec::new();
        for (u, v) in edges {
            if u.max(v) >= vertices {
                return Err(GraphError::NoSuchVertex { vertex: u.max(v), vertices });
            }
            if pairs.len() == MAX_EDGES {
                return Err(GraphError::TooManyEdges);
            }
            pairs.push([u as u32, v as u32]);
        }
        Ok(Self::from_pairs(vertices, pairs, Labels::CountedFrom(0)))
    }

    /// Every end in `pairs` is below `vertices`.
    pub(crate) fn from_pairs(vertices: usize, mut pairs: Vec<[u32; 2]>, labels: Labels) -> Self {
        pairs.retain(|[u, v]| u != v);
        // Rows are filled a block at a time, so that the writes of a large graph stay in the cache.
        let (block_starts, mut arcs) = group_by_block(vertices, &pairs);
        let mut starts = Vec::with_capacity(vertices + 1);
        // The pairs' memory is of just the right size, and its pages are mapped already.
        let mut sorted = pairs.into_flattened();
        sorted.clear();
        for (block, range) in block_starts.windows(2).enumerate() {
            let size = BLOCK.min(vertices - block * BLOCK);
            let split = |arc: &u64| ((arc >> 32) as usize % BLOCK, *arc as u32);
            let (ends, rows) = group(size, arcs[range[0]..range[1]].iter().map(split));
            for row in ends.windows(2).map(|row| &rows[row[0]..row[1]]) {
                // Rows only move left as repeats go, so they overwrite only arcs that were read.
                let start = sorted.len();
                starts.push(start);
                append_sorted(row, &mut sorted, &mut arcs[start..]);
            }
        }
        starts.push(sorted.len());
        sorted.shrink_to_fit();
        arcs.truncate(sorted.len());
        let listed = arcs.into_iter().map(|neighbour| neighbour as usize).collect();
        Self { starts, listed, sorted, labels }
    }

    /// The same graph with one label for each vertex, in order.
    ///
    /// # Errors
    ///
    /// The number of labels is not the number of vertices.
    pub fn with_labels(
        self,
        labels: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self, GraphError> {
        let labels: Vec<String> = labels.into_iter().map(Into::into).collect();
        let vertices = self.vertex_count();
        if labels.len() != vertices {
            return Err(GraphError::LabelCount { labels: labels.len(), vertices });
        }
        Ok(Self { labels: Labels::Named(labels), ..self })
    }

    /// The number of vertices, isolated ones included.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.listed.len() / 2
    }

    /// The neighbours of `vertex` in the order of their edges, which the list oracle exposes.
    /// A vertex outside the graph has none.
    pub fn neighbours(&self, vertex: usize) -> &[usize] {
        &self.listed[self.row(vertex)]
    }

    /// Whether `u` and `v` are joined, in time logarithmic in the degree of `u`.
    pub fn has_edge(&self, u: usize, v: usize) -> bool {
        u32::try_from(v).is_ok_and(|v| self.sorted[self.row(u)].binary_search(&v).is_ok())
    }

    /// The edges in ascending order, each with its lower end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.vertex_count()).flat_map(|u| {
            let ends = self.sorted[self.row(u)].iter();
            ends.map(move |&v| (u, v as usize)).filter(|(u, v)| u < v)
        })
    }

    /// The name that the user knows `vertex` by. A vertex outside the graph has an empty one.
    pub fn label(&self, vertex: usize) -> Cow<'_, str> {
        match &self.labels {
            _ if vertex >= self.vertex_count() => "".into(),
            Labels::CountedFrom(first) => (first + vertex).to_string().into(),
            Labels::Integers(values) => values[vertex].to_string().into(),
            Labels::Named(names) => names[vertex].as_str().into(),
        }
    }

    /// The same graph with each list of neighbours in a random order.
    pub fn shuffled(&self, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut graph = self.clone();
        for vertex in 0..self.vertex_count() {
            graph.listed[self.row(vertex)].shuffle(&mut rng);
        }
        graph
    }

    fn row(&self, vertex: usize) -> Range<usize> {
        match self.starts.get(vertex..) {
            Some(&[start, end, ..]) => start..end,
            _ => 0..0,
        }
    }
}

/// Both directions of each pair, with the tail in the high half, in the order of the tails' blocks.
fn group_by_block(vertices: usize, pairs: &[[u32; 2]]) -> (Vec<usize>, Vec<u64>) {
    let arc = |from: u32, to: u32| (from as usize / BLOCK, u64::from(from) << 32 | u64::from(to));
    let both = pairs.iter().flat_map(|&[u, v]| [arc(u, v), arc(v, u)]);
    group(vertices.div_ceil(BLOCK), both)
}

/// A stable counting sort: the values of key `k` end up in `starts[k]..starts[k + 1]`.
fn group<T: Copy + Default>(
    keys: usize,
    items: impl Iterator<Item = (usize, T)> + Clone,
) -> (Vec<usize>, Vec<T>) {
    let mut starts = vec![0; keys + 2];
    items.clone().for_each(|(key, _)| starts[key + 2] += 1);
    (1..keys + 1).for_each(|key| starts[key + 1] += starts[key]);
    let mut values = vec![T::default(); starts[keys + 1]];
    items.for_each(|(key, value)| {
        values[starts[key + 1]] = value;
        starts[key + 1] += 1;
    });
    starts.pop();
    (starts, values)
}

/// Appends the distinct neighbours in `row` to `sorted`, and writes them to `listed` as they came.
fn append_sorted(row: &[u32], sorted: &mut Vec<u32>, listed: &mut [u64]) {
    let start = sorted.len();
    sorted.extend_from_slice(row);
    sorted[start..].sort_unstable();
    if sorted[start..].windows(2).all(|two| two[0] != two[1]) {
        return listed.iter_mut().zip(row).for_each(|(slot, &neighbour)| *slot = neighbour.into());
    }
    let mut distinct = sorted.split_off(start);
    distinct.dedup();
    let mut seen = vec![false; distinct.len()];
    let is_new =
        |v: &&u32| !std::mem::replace(&mut seen[distinct.partition_point(|u| u < v)], true);
    listed
        .iter_mut()
        .zip(row.iter().filter(is_new))
        .for_each(|(slot, &neighbour)| *slot = neighbour.into());
    sorted.extend(distinct);
}
