//! `qmatch::matching` as of 0.1.0.

use super::take;
use qmatch::graph::Graph;
use qmatch::matching::{
    Adjacency, Certificate, Edge, Effort, Finder, Matching, Problem, Solution, maximum_matching,
};
use qmatch::tree::{Algorithm, Bounds, Input, Model, Queries, Stop};
use std::fmt::Debug;
use std::hash::Hash;

fn call_maximum_matching(a: &Graph) -> Matching { maximum_matching(a) }

is!(Adjacency<'static>: Copy + Debug + Input + Send + Sync);
fn adjacency_new<'a>(a: &'a Graph, b: Model) -> Adjacency<'a> { Adjacency::new(a, b) }

is!(Certificate: Clone + Debug + Default + Eq + Hash + Send + Sync);
fn certificate_barrier(a: &Certificate) -> &[usize] { Certificate::barrier(a) }
fn certificate_proves(a: &Certificate, b: &Matching, c: &Graph) -> bool { Certificate::proves(a, b, c) }

fn edge(a: Edge) -> (usize, usize) { a }

is!(Effort: Copy + Debug + Default + Eq + Send + Sync);
fn effort_edges(a: Effort, b: Option<u64>) -> Effort { Effort::edges(a, b) }
fn effort_finds(a: Effort, b: u64) -> Effort { Effort::finds(a, b) }
fn effort_passes(a: Effort, b: u64) -> Effort { Effort::passes(a, b) }
fn effort_bounds(a: Effort, b: Model, c: usize) -> Bounds { Effort::bounds(a, b, c) }

fn finder_new<'a, 'q>(a: &'a mut Queries<'q>) -> Finder<'a, 'q> { Finder::new(a) }
fn finder_vertices<'a, 'q>(a: &Finder<'a, 'q>) -> usize { Finder::vertices(a) }
fn finder_find<'a, 'q>(a: &mut Finder<'a, 'q>, b: usize, c: impl IntoIterator<Item = usize>) -> Result<Option<usize>, Stop> { Finder::find(a, b, c) }

is!(Matching: Clone + Debug + Eq + Hash + Send + Sync);
fn matching_mate(a: &Matching, b: usize) -> Option<usize> { Matching::mate(a, b) }
fn matching_edges(a: &Matching) -> impl Iterator<Item = Edge> + '_ { Matching::edges(a) }
fn matching_size(a: &Matching) -> usize { Matching::size(a) }

is!(Problem: Copy + Debug + Default + Eq + Hash + Send + Sync);
fn problem_variants(a: Problem) {
    match a {
        Problem::Matching | Problem::FirstEdge | Problem::SpanningForest | Problem::Bipartite
        | Problem::GreedyMatching | Problem::Learn => {}
        _ => {}
    }
}
fn problem_algorithm(a: Problem, b: Model, c: usize, d: Option<u64>) -> Algorithm<'static, Solution> { Problem::algorithm(a, b, c, d) }

is!(Solution: Clone + Debug + Hash + Ord + Send + Sync);
fn solution_variants(a: Solution) {
    match a {
        Solution::Edges(b) => take::<Vec<Edge>>(b),
        Solution::Verdict(b) => take::<bool>(b),
        _ => {}
    }
}
fn solution_from_edges(a: impl IntoIterator<Item = Edge>) -> Solution { Solution::from_edges(a) }
