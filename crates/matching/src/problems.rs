//! Maximum matching and five simpler graph problems, each a plain function of its queries.

use qmatch_tree::{Algorithm, Model, Queries, Shape, Stop};

use crate::{Edge, Effort, Finder, gabow};

/// A problem with a built-in query algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Problem {
    /// A maximum matching, by Gabow's algorithm.
    #[default]
    Matching,
    /// The first edge, if there is any: unstructured search.
    FirstEdge,
    /// A spanning tree of each component.
    SpanningForest,
    /// Whether the graph is bipartite.
    Bipartite,
    /// A maximal matching, chosen greedily.
    GreedyMatching,
    /// Every edge.
    Learn,
}

/// The output of a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Solution {
    /// Edges in ascending order, each with its lower end first.
    Edges(Vec<Edge>),
    /// Yes or no.
    Verdict(bool),
}

impl Solution {
    /// The solution that consists of these edges, in any order and direction.
    pub fn from_edges(edges: impl IntoIterator<Item = Edge>) -> Self {
        let mut edges: Vec<Edge> = edges.into_iter().map(|(x, y)| (x.min(y), x.max(y))).collect();
        edges.sort_unstable();
        Self::Edges(edges)
    }
}

impl Problem {
    /// The algorithm for graphs of this size. A promised number of edges only tightens its bounds.
    ///
    /// Making it costs next to nothing. The [`bounds`](Algorithm::bounds) say what a run may take.
    ///
    /// ```
    /// use qmatch_graph::Family;
    /// use qmatch_matching::{Adjacency, Problem, Solution};
    /// use qmatch_tree::Model;
    ///
    /// let algorithm = Problem::Bipartite.algorithm(Model::List, 10, None);
    /// let run = algorithm.run(&Adjacency::new(&Family::Petersen.build()?, Model::List))?;
    /// assert_eq!(run.output, Solution::Verdict(false));
    /// assert!(algorithm.bounds().admit(&run.transcript));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn algorithm(
        self,
        model: Model,
        vertices: usize,
        max_edges: Option<u64>,
    ) -> Algorithm<'static, Solution> {
        let (n, once) = (vertices as u64, Effort::default().passes(1));
        let (body, effort): (fn(&mut Queries<'_>) -> _, _) = match self {
            Self::Matching => (maximum_matching, gabow::effort(vertices)),
            Self::FirstEdge => (first_edge, once.finds(1)),
            Self::SpanningForest => (spanning_forest, once.finds(n.saturating_sub(1))),
            Self::Bipartite => (is_bipartite, once.passes(2).finds(n)),
            Self::GreedyMatching => (greedy_matching, once.finds(n / 2)),
            Self::Learn => (learn, once),
        };
        let bounds = effort.edges(max_edges).bounds(model, vertices);
        Algorithm::new(Shape::graph(model, vertices), bounds, body)
    }
}

fn maximum_matching(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    Ok(Solution::from_edges(gabow::run(queries, &mut |_| {})?.matching.edges()))
}

fn first_edge(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    let mut graph = Finder::new(queries);
    let n = graph.vertices();
    for x in 0..n {
        if let Some(y) = graph.find(x, x + 1..n)? {
            return Ok(Solution::from_edges([(x, y)]));
        }
    }
    Ok(Solution::from_edges([]))
}

fn spanning_forest(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    Ok(Solution::from_edges(explore(&mut Finder::new(queries))?))
}

/// The edges of a spanning forest as (parent, child), parents first.
fn explore(graph: &mut Finder<'_, '_>) -> Result<Vec<Edge>, Stop> {
    let mut unseen: Vec<usize> = (0..graph.vertices()).rev().collect();
    let (mut frontier, mut forest) = (Vec::new(), Vec::new());
    while let Some(x) = frontier.pop().or_else(|| unseen.pop()) {
        while let Some(y) = graph.find(x, unseen.iter().copied())? {
            unseen.retain(|&vertex| vertex != y);
            frontier.push(y);
            forest.push((x, y));
        }
    }
    Ok(forest)
}

/// Colours a spanning forest, then searches for an edge within one colour.
fn is_bipartite(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    let mut graph = Finder::new(queries);
    let n = graph.vertices();
    let mut colour = vec![false; n];
    for (parent, child) in explore(&mut graph)? {
        colour[child] = !colour[parent];
    }
    for x in 0..n {
        if graph.find(x, (x + 1..n).filter(|&y| colour[y] == colour[x]))?.is_some() {
            return Ok(Solution::Verdict(false));
        }
    }
    Ok(Solution::Verdict(true))
}

fn greedy_matching(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    let mut graph = Finder::new(queries);
    let mut free: Vec<usize> = (0..graph.vertices()).rev().collect();
    let mut edges = Vec::new();
    while let Some(x) = free.pop() {
        if let Some(y) = graph.find(x, free.iter().copied())? {
            free.retain(|&vertex| vertex != y);
            edges.push((x, y));
        }
    }
    Ok(Solution::from_edges(edges))
}

fn learn(queries: &mut Queries<'_>) -> Result<Solution, Stop> {
    let mut graph = Finder::new(queries);
    let n = graph.vertices();
    let mut edges = Vec::new();
    for x in 0..n {
        let mut later: Vec<usize> = (x + 1..n).collect();
        while let Some(y) = graph.find(x, later.iter().copied())? {
            later.retain(|&vertex| vertex != y);
            edges.push((x, y));
        }
    }
    Ok(Solution::from_edges(edges))
}
