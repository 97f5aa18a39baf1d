//! `qmatch::sim::walk` as of 0.1.0.

use super::take;
use qmatch::sim::circuit;
use qmatch::sim::memory::{Bytes, OutOfMemory};
use qmatch::sim::walk::{
    Budget, Ending, Error, Explicit, Histogram, Measurement, Plan, PlanOptions, Sampling, Schedule,
    Weights,
};
use qmatch::tree;
use qmatch::tree::{Algorithm, Bounds, Cancelled, NodeId, Progress, Size, Tree};
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::NonZeroU64;
use std::str::FromStr;
use std::sync::Arc;

is!(Budget: Copy + Debug + Eq + FromStr<Err = Error> + Send + Sync);
fn budget_variants(a: Budget) {
    match a {
        Budget::Calls(b) => take::<u64>(b),
        Budget::Least => {}
        _ => {}
    }
}

is!(Ending<u8>: Clone + Debug + From<Option<u8>> + Hash + Ord + Send + Sync);
fn ending_variants<O>(a: Ending<O>) {
    match a {
        Ending::Output(b) => take::<O>(b),
        Ending::Nothing | Ending::OutOfBudget => {}
        _ => {}
    }
}

is!(Error: Clone + From<Cancelled> + From<OutOfMemory> + From<circuit::Error> + From<tree::Error> + PartialEq + Send + Sync + std::error::Error);
fn error_variants(a: Error) {
    match a {
        Error::Algorithm(b) => take::<tree::Error>(b),
        Error::Option(b) => take::<String>(b),
        Error::TreeTooLarge { size, needed, available, limit } => take::<(Size, Bytes, Bytes, usize)>((size, needed, available, limit)),
        Error::OutOfMemory(b) => take::<OutOfMemory>(b),
        _ => {}
    }
}

is!(Explicit<u8>: Clone + Debug + Send + Sync);
fn explicit_build<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: f64, c: &dyn Progress) -> Result<Explicit<O>, Error> { Explicit::build(a, b, c) }
fn explicit_within<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: usize, c: &dyn Progress) -> Result<Option<Explicit<O>>, Error> { Explicit::within(a, b, c) }
fn explicit_tree<O: Clone + Eq + Hash>(a: &Explicit<O>) -> &Arc<Tree> { Explicit::tree(a) }
fn explicit_output<O: Clone + Eq + Hash>(a: &Explicit<O>, b: NodeId) -> Option<&O> { Explicit::output(a, b) }

fn histogram(a: Histogram) -> BTreeMap<u64, u64> { a }

is!(Measurement<u8>: Clone + Debug + PartialEq + Send + Sync);
has!(Measurement<u8> {
    arrival: Vec<f64>,
    calls_per_step: u64,
    dropped_norm: f64,
    shots: BTreeMap<Ending<u8>, Histogram>,
});
fn measurement_success_probability<O: Ord>(a: &Measurement<O>) -> f64 { Measurement::success_probability(a) }
fn measurement_mean_calls_on_success<O: Ord>(a: &Measurement<O>) -> Option<f64> { Measurement::mean_calls_on_success(a) }
fn measurement_least_budget<O: Ord>(a: &Measurement<O>, b: f64) -> Option<u64> { Measurement::least_budget(a, b) }
fn measurement_calls<O: Ord>(a: &Measurement<O>) -> Histogram { Measurement::calls(a) }
fn measurement_fraction<O: Ord>(a: &Measurement<O>, b: impl Fn(&O) -> bool) -> f64 { Measurement::fraction(a, b) }
fn measurement_most_frequent<O: Ord>(a: &Measurement<O>) -> Option<&O> { Measurement::most_frequent(a) }
fn measurement_outputs<O: Ord>(a: &Measurement<O>) -> impl DoubleEndedIterator<Item = (&O, u64)> { Measurement::outputs(a) }

is!(Plan: Clone + Debug + Send + Sync);
fn plan_new<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: &PlanOptions, c: &dyn Progress) -> Result<Plan, Error> { Plan::new(a, b, c) }
fn plan_schedule(a: &Plan) -> &Schedule { Plan::schedule(a) }
fn plan_pulse(a: &Plan) -> usize { Plan::pulse(a) }
fn plan_budget(a: &Plan) -> Option<u64> { Plan::budget(a) }
fn plan_certified_success(a: &Plan) -> f64 { Plan::certified_success(a) }

is!(PlanOptions: Copy + Debug + Default + PartialEq + Send + Sync);
has!(PlanOptions { weights: Weights, error: f64, pulse: Option<usize>, budget: Option<Budget> });
fn plan_options_check(a: &PlanOptions) -> Result<(), Error> { PlanOptions::check(a) }

is!(Sampling: Copy + Debug + Eq + Send + Sync);
has_only!(Sampling { shots: u64, seed: u64 });

is!(Schedule: Clone + Debug + Send + Sync);
fn schedule_new<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: Weights, c: &dyn Progress) -> Result<Schedule, Error> { Schedule::new(a, b, c) }
fn schedule_promise(a: &Schedule) -> Bounds { Schedule::promise(a) }
fn schedule_path_costs(a: &Schedule, b: &Tree) -> Vec<f64> { Schedule::path_costs(a, b) }

is!(Weights: Copy + Debug + Default + Display + Eq + FromStr<Err = Error> + Send + Sync);
fn weights_variants(a: Weights) {
    match a {
        Weights::Fixed(b) => take::<NonZeroU64>(b),
        Weights::Adaptive | Weights::Balanced | Weights::Optimal => {}
        _ => {}
    }
}
