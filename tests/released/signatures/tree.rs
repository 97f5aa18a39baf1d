//! `qmatch::tree` as of 0.1.0.

use super::take;
use qmatch::tree::{
    Address, Algorithm, Bits, Bounds, Branch, Cancelled, ClassicalRun, Error, Input, Model, Node,
    NodeId, Progress, Queries, Responder, Shape, Size, Stop, Transcript, Tree, Unwatched,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

is!(Address: Copy + Debug + Default + Hash + Ord + Send + Sync);
has_only!(Address { row: usize, column: usize });

is!(Algorithm<'static, u8>: Send + Sync);
fn algorithm_new<'a, O>(a: Shape, b: Bounds, c: impl Fn(&mut Queries<'_>) -> Result<O, Stop> + Send + Sync + 'a) -> Algorithm<'a, O> { Algorithm::new(a, b, c) }
fn algorithm_shape<'a, O>(a: &Algorithm<'a, O>) -> Shape { Algorithm::shape(a) }
fn algorithm_bounds<'a, O>(a: &Algorithm<'a, O>) -> Bounds { Algorithm::bounds(a) }
fn algorithm_ask<'a, O>(a: &Algorithm<'a, O>, b: &mut dyn Responder) -> Result<Option<O>, Error> { Algorithm::ask(a, b) }
fn algorithm_run<'a, O>(a: &Algorithm<'a, O>, b: &dyn Input) -> Result<ClassicalRun<O>, Error> { Algorithm::run(a, b) }
fn algorithm_run_watched<'a, O>(a: &Algorithm<'a, O>, b: &dyn Input, c: &dyn Progress) -> Result<ClassicalRun<O>, Error> { Algorithm::run_watched(a, b, c) }

is!(Bits: Clone + Debug + Eq + Input + Send + Sync);
const _: fn(Vec<bool>) -> Bits = Bits;

is!(Bounds: Copy + Debug + Eq + Send + Sync);
fn bounds_new(a: u64, b: u64) -> Bounds { Bounds::new(a, b) }
fn bounds_tests(a: Bounds) -> u64 { Bounds::tests(a) }
fn bounds_misses(a: Bounds) -> u64 { Bounds::misses(a) }
fn bounds_admit(a: Bounds, b: &Transcript) -> bool { Bounds::admit(a, b) }

is!(Branch: Copy + Debug + Eq + Hash + Send + Sync);
fn branch_variants(a: Branch) {
    match a {
        Branch::Hit | Branch::Miss | Branch::Read => {}
    }
}

is!(Cancelled: Copy + Eq + Send + Sync + std::error::Error);
const _: Cancelled = Cancelled;

is!(ClassicalRun<u8>: Clone + Debug + Eq + Send + Sync);
has!(ClassicalRun<u8> { output: u8, transcript: Transcript });

is!(Error: Clone + From<Cancelled> + PartialEq + Send + Sync + std::error::Error);
fn error_variants(a: Error) {
    match a {
        Error::OutOfRange(b) => take::<Address>(b),
        Error::TooLarge(b) => take::<usize>(b),
        Error::TooDeep(b) => take::<usize>(b),
        Error::Failed(b) => take::<String>(b),
        Error::Cancelled(b) => take::<Cancelled>(b),
        Error::WrongModel | Error::WrongShape | Error::NotDeterministic | Error::RejectedInput => {}
        _ => {}
    }
}

#[derive(Clone, Copy, PartialEq)]
struct OwnInput;
impl Input for OwnInput {
    fn shape(&self) -> Shape { unreachable!() }
    fn value(&self, _: Address) -> usize { unreachable!() }
}

is!(Model: Copy + Debug + Default + Eq + Hash + Send + Sync);
fn model_variants(a: Model) {
    match a {
        Model::Matrix | Model::List => {}
    }
}

is!(Node: Clone + Debug + Eq + Send + Sync);
fn node_variants(a: Node) {
    match a {
        Node::Test { address, wrong } => take::<(Address, Arc<[bool]>)>((address, wrong)),
        Node::Read { address } => take::<Address>(address),
        Node::Leaf { output } => take::<Option<usize>>(output),
    }
}

fn node_id(a: NodeId) -> usize { a }

#[derive(Clone, Copy, PartialEq)]
struct OwnProgress;
impl Progress for OwnProgress {
    fn begin(&self, _: &str, _: Option<u64>) { unreachable!() }
    fn advance(&self, _: u64) -> Result<(), Cancelled> { unreachable!() }
}

fn queries_shape(a: &Queries<'_>) -> Shape { Queries::shape(a) }
fn queries_bit(a: &mut Queries<'_>, b: usize, c: bool) -> Result<bool, Stop> { Queries::bit(a, b, c) }
fn queries_edge(a: &mut Queries<'_>, b: usize, c: usize) -> Result<bool, Stop> { Queries::edge(a, b, c) }
fn queries_neighbour(a: &mut Queries<'_>, b: usize, c: usize, d: impl Fn(usize) -> bool) -> Result<Option<usize>, Stop> { Queries::neighbour(a, b, c, d) }

#[derive(Clone, Copy, PartialEq)]
struct OwnResponder;
impl Responder for OwnResponder {
    fn test(&mut self, _: Address, _: &dyn Fn(usize) -> bool) -> Result<bool, Stop> { unreachable!() }
    fn read(&mut self, _: Address) -> Result<usize, Stop> { unreachable!() }
}

is!(Shape: Copy + Debug + Eq + Send + Sync);
fn shape_graph(a: Model, b: usize) -> Shape { Shape::graph(a, b) }
fn shape_bits(a: usize) -> Shape { Shape::bits(a) }
fn shape_model(a: Shape) -> Model { Shape::model(a) }
fn shape_rows(a: Shape) -> usize { Shape::rows(a) }
fn shape_columns(a: Shape) -> usize { Shape::columns(a) }
fn shape_alphabet(a: Shape) -> usize { Shape::alphabet(a) }

is!(Size: Copy + Debug + Display + PartialEq + Send + Sync);
fn size_estimate<O>(a: &Algorithm<'_, O>) -> Result<Size, Error> { Size::estimate(a) }
fn size_nodes(a: Size) -> f64 { Size::nodes(a) }
fn size_hedge(a: Size) -> &'static str { Size::hedge(a) }

is!(Stop: Clone + Debug + From<Error> + PartialEq + Send + Sync);
fn stop_variants(a: Stop) {
    match a {
        Stop::Error(b) => take::<Error>(b),
        Stop::Rejected | Stop::Interrupted => {}
        _ => {}
    }
}

is!(Transcript: Clone + Debug + Default + Eq + Send + Sync);
const _: fn(Vec<Branch>) -> Transcript = Transcript;
fn transcript_tests(a: &Transcript) -> u64 { Transcript::tests(a) }
fn transcript_misses(a: &Transcript) -> u64 { Transcript::misses(a) }
fn transcript_answers(a: &Transcript) -> String { Transcript::answers(a) }

is!(Tree: Clone + Debug + Send + Sync);
const _: usize = Tree::MAX_DEPTH;
fn tree_build<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: usize, c: &dyn Progress) -> Result<(Tree, Vec<O>), Error> { Tree::build(a, b, c) }
fn tree_shape(a: &Tree) -> Shape { Tree::shape(a) }
fn tree_nodes(a: &Tree) -> &[Node] { Tree::nodes(a) }
fn tree_subtree(a: &Tree, b: NodeId) -> Range<NodeId> { Tree::subtree(a, b) }
fn tree_children(a: &Tree, b: NodeId) -> impl Iterator<Item = NodeId> + '_ { Tree::children(a, b) }
fn tree_leaves(a: &Tree) -> impl Iterator<Item = NodeId> + '_ { Tree::leaves(a) }
fn tree_leaf(a: &Tree, b: &dyn Input) -> NodeId { Tree::leaf(a, b) }
fn tree_path(a: &Tree, b: &dyn Input) -> Vec<NodeId> { Tree::path(a, b) }

is!(Unwatched: Copy + Debug + Default + Progress + Send + Sync);
const _: Unwatched = Unwatched;
