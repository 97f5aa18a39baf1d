//! `qmatch::sim::walk::full` as of 0.1.0.

use qmatch::sim::walk;
use qmatch::sim::walk::full::{Walk, bytes_per_node, run};
use qmatch::sim::walk::{Explicit, Measurement, Sampling};
use qmatch::tree::{Input, NodeId, Progress, Shape, Tree};
use std::hash::Hash;

fn call_bytes_per_node(a: Shape) -> f64 { bytes_per_node(a) }
fn call_run<O: Clone + Ord + Hash>(a: &Explicit<O>, b: &walk::Plan, c: &dyn Input, d: Sampling, e: &dyn Progress) -> Result<Measurement<O>, walk::Error> { run(a, b, c, d, e) }

is!(Walk<'static>: Send + Sync);
fn walk_new<'a>(a: &'a Tree, b: &walk::Plan, c: &'a dyn Input) -> Result<Walk<'a>, walk::Error> { Walk::new(a, b, c) }
fn walk_step<'a>(a: &mut Walk<'a>) { Walk::step(a) }
fn walk_calls<'a>(a: &Walk<'a>) -> u64 { Walk::calls(a) }
fn walk_probability<'a>(a: &Walk<'a>, b: NodeId) -> f64 { Walk::probability(a, b) }
fn walk_under_way<'a>(a: &Walk<'a>) -> f64 { Walk::under_way(a) }
