//! `qmatch::sim::walk::path` as of 0.1.0.

use qmatch::sim::walk;
use qmatch::sim::walk::path::{Walk, run};
use qmatch::sim::walk::{Measurement, Sampling};
use qmatch::tree::{Algorithm, Input, Progress};

fn call_run<O: Clone + Ord + Send>(a: &Algorithm<'_, O>, b: &walk::Plan, c: &dyn Input, d: Sampling, e: &dyn Progress) -> Result<Measurement<O>, walk::Error> { run(a, b, c, d, e) }

is!(Walk<'static>: Send + Sync);
fn walk_new<'a, O>(a: &Algorithm<'_, O>, b: &walk::Plan, c: &'a dyn Input) -> Result<Walk<'a>, walk::Error> { Walk::new(a, b, c) }
fn walk_step<'a>(a: &mut Walk<'a>) -> f64 { Walk::step(a) }
fn walk_calls<'a>(a: &Walk<'a>) -> u64 { Walk::calls(a) }
fn walk_memories<'s, 'a>(a: &'s Walk<'a>) -> impl Iterator<Item = f64> + 's { Walk::memories(a) }
fn walk_strayed<'s, 'a>(a: &'s Walk<'a>) -> &'s [f64] { Walk::strayed(a) }
