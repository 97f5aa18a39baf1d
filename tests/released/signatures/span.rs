//! `qmatch::sim::walk::span` as of 0.1.0.

use qmatch::sim::walk;
use qmatch::sim::walk::span::{
    DualAdversary, Eigenphase, InputVector, Reflections, SpanProgram, Walk, WalkOperator, Witness,
};
use qmatch::sim::walk::{Explicit, Measurement, PlanOptions, Sampling, Schedule};
use qmatch::tree::{Address, Input, NodeId, Progress, Tree};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

is!(DualAdversary: Clone + Debug + PartialEq + Send + Sync);
has!(DualAdversary { u: BTreeMap<Address, Vec<f64>>, v: BTreeMap<Address, Vec<f64>> });

is!(Eigenphase: Copy + Debug + PartialEq + Send + Sync);
has!(Eigenphase { phase: f64, multiplicity: usize, weight: f64 });

is!(InputVector: Copy + Debug + PartialEq + Send + Sync);
has!(InputVector { address: Address, from: usize, to: usize, weight: f64 });

is!(Reflections<u8>: Clone + Debug + Send + Sync);
fn reflections_bytes_per_node<O: Clone + Ord + Hash>(a: usize) -> f64 { Reflections::<O>::bytes_per_node(a) }
fn reflections_new<O: Clone + Ord + Hash>(a: Explicit<O>, b: &Schedule, c: &PlanOptions) -> Result<Reflections<O>, walk::Error> { Reflections::new(a, b, c) }
fn reflections_operator<O: Clone + Ord + Hash>(a: &Reflections<O>) -> &WalkOperator { Reflections::operator(a) }
fn reflections_levels<O: Clone + Ord + Hash>(a: &Reflections<O>) -> u64 { Reflections::levels(a) }
fn reflections_budget<O: Clone + Ord + Hash>(a: &Reflections<O>) -> Option<u64> { Reflections::budget(a) }
fn reflections_certified_success<O: Clone + Ord + Hash>(a: &Reflections<O>) -> f64 { Reflections::certified_success(a) }
fn reflections_run<O: Clone + Ord + Hash>(a: &Reflections<O>, b: &dyn Input, c: Sampling, d: &dyn Progress) -> Result<Measurement<O>, walk::Error> { Reflections::run(a, b, c, d) }

is!(SpanProgram: Clone + Debug + Send + Sync);
fn span_program_new(a: Arc<Tree>, b: &Schedule) -> Result<SpanProgram, walk::Error> { SpanProgram::new(a, b) }
fn span_program_tree(a: &SpanProgram) -> &Tree { SpanProgram::tree(a) }
fn span_program_schedule(a: &SpanProgram) -> &Schedule { SpanProgram::schedule(a) }
fn span_program_dimension(a: &SpanProgram) -> usize { SpanProgram::dimension(a) }
fn span_program_input_vectors(a: &SpanProgram) -> &[InputVector] { SpanProgram::input_vectors(a) }
fn span_program_target(a: &SpanProgram, b: NodeId) -> Vec<f64> { SpanProgram::target(a, b) }
fn span_program_complexity(a: &SpanProgram) -> f64 { SpanProgram::complexity(a) }
fn span_program_available(a: &SpanProgram, b: &dyn Input, c: &[f64]) -> Result<Vec<f64>, walk::Error> { SpanProgram::available(a, b, c) }
fn span_program_positive_witness(a: &SpanProgram, b: &dyn Input) -> Result<Witness, walk::Error> { SpanProgram::positive_witness(a, b) }
fn span_program_negative_witness(a: &SpanProgram, b: &dyn Input) -> Result<Witness, walk::Error> { SpanProgram::negative_witness(a, b) }
fn span_program_dual_adversary(a: &SpanProgram, b: &dyn Input) -> Result<DualAdversary, walk::Error> { SpanProgram::dual_adversary(a, b) }

is!(Walk<'static>: Send + Sync);
fn walk_new<'a, O: Clone + Ord + Hash>(a: &'a Reflections<O>, b: &'a dyn Input) -> Result<Walk<'a>, walk::Error> { Walk::new(a, b) }
fn walk_step<'a>(a: &mut Walk<'a>) { Walk::step(a) }
fn walk_calls<'a>(a: &Walk<'a>) -> u64 { Walk::calls(a) }
fn walk_probabilities<'a>(a: &Walk<'a>) -> Vec<f64> { Walk::probabilities(a) }

is!(WalkOperator: Clone + Debug + Send + Sync);
fn walk_operator_program(a: &WalkOperator) -> &SpanProgram { WalkOperator::program(a) }
fn walk_operator_sites(a: &WalkOperator) -> usize { WalkOperator::sites(a) }
fn walk_operator_spectrum(a: &WalkOperator, b: &dyn Input) -> Result<Option<Vec<Eigenphase>>, walk::Error> { WalkOperator::spectrum(a, b) }

is!(Witness: Clone + Debug + PartialEq + Send + Sync);
has!(Witness { vector: Vec<f64>, size: f64 });
