//! `qmatch::sim::walk::compile` as of 0.1.0.

use qmatch::sim::walk;
use qmatch::sim::walk::compile::listing::Listing;
use qmatch::sim::walk::compile::{Cascade, oracle};
use qmatch::sim::walk::{Measurement, PlanOptions, Sampling};
use qmatch::tree::{Algorithm, Input, Progress};
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;

fn call_oracle(a: &dyn Input) -> Result<Listing, walk::Error> { oracle(a) }

is!(Cascade<u8>: Clone + Debug + Send + Sync);
fn cascade_new<O: Clone + Eq + Hash>(a: &Algorithm<'_, O>, b: &PlanOptions, c: &dyn Progress) -> Result<Cascade<O>, walk::Error> { Cascade::new(a, b, c) }
fn cascade_plan<O: Clone + Eq + Hash>(a: &Cascade<O>) -> &walk::Plan { Cascade::plan(a) }
fn cascade_listing<O: Clone + Eq + Hash>(a: &Cascade<O>, b: &dyn Input) -> Result<Listing, walk::Error> { Cascade::listing(a, b) }
fn cascade_leaves<O: Clone + Eq + Hash>(a: &Cascade<O>) -> impl Iterator<Item = (String, &O)> { Cascade::leaves(a) }
fn cascade_outcomes<O: Clone + Eq + Hash>(a: &Cascade<O>) -> impl Iterator<Item = (String, Option<&O>)> { Cascade::outcomes(a) }
fn cascade_expected<O: Clone + Eq + Hash>(a: &Cascade<O>, b: &dyn Input, c: &dyn Progress) -> Result<BTreeMap<String, f64>, walk::Error> { Cascade::expected(a, b, c) }
fn cascade_run<O: Clone + Ord + Hash>(a: &Cascade<O>, b: &dyn Input, c: Sampling, d: &dyn Progress) -> Result<Measurement<O>, walk::Error> { Cascade::run(a, b, c, d) }
