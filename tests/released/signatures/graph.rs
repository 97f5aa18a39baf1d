//! `qmatch::graph` as of 0.1.0.

use super::take;
use qmatch::graph::{
    Columns, Dropped, Encoding, Family, FamilyError, Format, Graph, GraphError, Graphs, Loaded,
    MAX_EDGES, MAX_VERTICES, RawGraph, ReadError, ReadOptions,
};
use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::io;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

const _: usize = MAX_EDGES;
const _: usize = MAX_VERTICES;

is!(Columns: Clone + Debug + Eq + FromStr<Err = String> + Send + Sync);

is!(Dropped: Copy + Debug + Default + Display + Eq + Send + Sync);
has!(Dropped { self_loops: usize, repeated_edges: usize, directions: bool, weights: bool });

is!(Encoding: Copy + Debug + Eq + FromStr<Err = String> + Send + Sync);

is!(Family: Copy + Debug + Display + FromStr<Err = FamilyError> + PartialEq + Send + Sync);
fn family_variants(a: Family) {
    match a {
        Family::Empty { n } => take::<usize>(n),
        Family::Complete { n } => take::<usize>(n),
        Family::Path { n } => take::<usize>(n),
        Family::Cycle { n } => take::<usize>(n),
        Family::Star { n } => take::<usize>(n),
        Family::Grid { rows, columns } => take::<(usize, usize)>((rows, columns)),
        Family::Gnp { n, p, seed } => take::<(usize, f64, u64)>((n, p, seed)),
        Family::Bipartite { n, p, seed } => take::<(usize, f64, u64)>((n, p, seed)),
        Family::Regular { n, degree, seed } => take::<(usize, usize, u64)>((n, degree, seed)),
        Family::Blossoms { n, seed } => take::<(usize, u64)>((n, seed)),
        Family::Hub { k, q } => take::<(usize, usize)>((k, q)),
        Family::CycleClique { a } => take::<usize>(a),
        Family::Petersen => {}
        _ => {}
    }
}
const _: u64 = Family::DEFAULT_SEED;
fn family_vertex_count(a: &Family) -> usize { Family::vertex_count(a) }
fn family_build(a: &Family) -> Result<Graph, FamilyError> { Family::build(a) }

is!(FamilyError: Clone + Eq + From<GraphError> + Send + Sync + std::error::Error);
fn family_error_variants(a: FamilyError) {
    match a {
        FamilyError::Usage(b) => take::<&'static str>(b),
        FamilyError::Impossible(b) => take::<&'static str>(b),
        FamilyError::Graph(b) => take::<GraphError>(b),
        FamilyError::Unknown => {}
        _ => {}
    }
}

is!(Format: Copy + Debug + Display + Eq + FromStr<Err = String> + Send + Sync);
fn format_variants(a: Format) {
    match a {
        Format::EdgeList | Format::Csv | Format::AdjacencyMatrix | Format::AdjacencyList
        | Format::Graph6 | Format::Sparse6 | Format::Dimacs | Format::MatrixMarket | Format::Gml
        | Format::GraphMl | Format::Dot | Format::Pajek | Format::NodeLinkJson => {}
        _ => {}
    }
}
const _: &[Format] = Format::ALL;
fn format_name(a: Format) -> &'static str { Format::name(a) }

is!(Graph: Clone + Debug + Eq + Send + Sync);
fn graph_new(a: usize, b: impl IntoIterator<Item = (usize, usize)>) -> Result<Graph, GraphError> { Graph::new(a, b) }
fn graph_with_labels(a: Graph, b: impl IntoIterator<Item = impl Into<String>>) -> Result<Graph, GraphError> { Graph::with_labels(a, b) }
fn graph_vertex_count(a: &Graph) -> usize { Graph::vertex_count(a) }
fn graph_edge_count(a: &Graph) -> usize { Graph::edge_count(a) }
fn graph_neighbours(a: &Graph, b: usize) -> &[usize] { Graph::neighbours(a, b) }
fn graph_has_edge(a: &Graph, b: usize, c: usize) -> bool { Graph::has_edge(a, b, c) }
fn graph_edges(a: &Graph) -> impl Iterator<Item = (usize, usize)> + '_ { Graph::edges(a) }
fn graph_label(a: &Graph, b: usize) -> Cow<'_, str> { Graph::label(a, b) }
fn graph_shuffled(a: &Graph, b: u64) -> Graph { Graph::shuffled(a, b) }

is!(GraphError: Clone + Eq + Send + Sync + std::error::Error);
fn graph_error_variants(a: GraphError) {
    match a {
        GraphError::NoSuchVertex { vertex, vertices } => take::<(usize, usize)>((vertex, vertices)),
        GraphError::LabelCount { labels, vertices } => take::<(usize, usize)>((labels, vertices)),
        GraphError::TooManyVertices | GraphError::TooManyEdges => {}
        _ => {}
    }
}

is!(Graphs: Iterator<Item = Result<Loaded, ReadError>> + Send);
fn graphs_load(a: impl AsRef<Path>, b: &ReadOptions) -> Result<Graphs, ReadError> { Graphs::load(a, b) }
fn graphs_open(a: impl AsRef<Path>, b: &ReadOptions) -> Result<Graphs, ReadError> { Graphs::open(a, b) }
fn graphs_read(a: impl Read + Send + 'static, b: &str, c: &ReadOptions) -> Result<Graphs, ReadError> { Graphs::read(a, b, c) }
fn graphs_single(a: Graphs) -> Result<Loaded, ReadError> { Graphs::single(a) }

is!(Loaded: Clone + Debug + Eq + From<Graph> + Send + Sync);
has!(Loaded { graph: Graph, format: Option<Format>, dropped: Dropped });
fn loaded_warnings(a: &Loaded) -> impl Iterator<Item = String> + '_ { Loaded::warnings(a) }

is!(RawGraph: Clone + Debug + Default + Send + Sync);
has!(RawGraph {
    labels: Vec<String>,
    edges: Vec<[u32; 2]>,
    directed: bool,
    weighted: bool,
    matrix: bool,
});
fn raw_graph_load(a: RawGraph) -> Result<Loaded, GraphError> { RawGraph::load(a) }

is!(ReadError: Clone + Eq + Send + Sync + std::error::Error);
fn read_error_line(a: &ReadError) -> Option<usize> { ReadError::line(a) }
fn read_error_io_kind(a: &ReadError) -> Option<io::ErrorKind> { ReadError::io_kind(a) }

is!(ReadOptions: Clone + Debug + Default + Send + Sync);
has!(ReadOptions {
    format: Option<Format>,
    columns: Option<Columns>,
    header: Option<bool>,
    bipartite: bool,
    encoding: Option<Encoding>,
    max_vertices: Option<usize>,
});
