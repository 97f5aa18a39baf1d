//! `qmatch::scale` as of 0.1.0.

use super::take;
use qmatch::scale::{
    Crossover, Error, Exponents, Fit, Results, Row, Settings, Shard, Spec, Sweep, Task,
};
use qmatch::tree::Progress;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io;
use std::path::Path;
use std::str::FromStr;

is!(Crossover: Copy + Debug + Display + Eq + Send + Serialize + Sync);
has!(Crossover { last_loss: Option<usize>, wins_from: Option<usize> });

is!(Error: From<io::Error> + From<qmatch::Error> + Send + Sync + std::error::Error);
fn error_variants(a: Error) {
    match a {
        Error::Run(b) => take::<qmatch::Error>(b),
        Error::Io(b) => take::<io::Error>(b),
        _ => {}
    }
}

is!(Exponents<u8>: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Exponents<u8> {
    exponent_in_n: Option<u8>,
    exponent_in_sqrt_ti: Option<u8>,
    balanced_exponent: Option<u8>,
    queries_exponent: Option<u8>,
    wrong_guesses_exponent: Option<u8>,
    iterations_exponent: Option<u8>,
});

is!(Fit: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Fit {
    exponents: Exponents<f64>,
    intervals: Exponents<[f64; 2]>,
    fitted_from: usize,
    crossover: Crossover,
});

is!(Results: Clone + Debug + Display + PartialEq + Send + Serialize + Sync);
has!(Results { version: u32, rows: Vec<Row>, fits: BTreeMap<String, Fit> });
fn results_plots(a: &Results) -> io::Result<Vec<(&'static str, String)>> { Results::plots(a) }

is!(Row: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
has!(Row {
    version: u32,
    task: Task,
    graph: String,
    edges: usize,
    queries: u64,
    wrong_guesses: u64,
    sqrt_ti: f64,
    iterations: Option<usize>,
    worst_case: u64,
    pulse: Option<usize>,
    promise_kept: bool,
    oracle_calls: Option<f64>,
    success_probability: f64,
    budget_for_two_thirds: Option<u64>,
    balanced_calls: Option<f64>,
    sampled_calls: Option<f64>,
    sampled_success: Option<f64>,
});

is!(Settings: Clone + Debug + DeserializeOwned + Display + PartialEq + Send + Serialize + Sync);
has!(Settings {
    problem: String,
    model: String,
    weights: String,
    error: f64,
    pulse: Option<usize>,
    budget: Option<String>,
    max_edges: Option<u64>,
    shuffle: Option<u64>,
    shots: Option<u64>,
});

is!(Shard: Copy + Debug + Display + Eq + FromStr<Err = qmatch::Error> + Send + Sync);

is!(Spec: Clone + Debug + Default + PartialEq + Send + Sync);
has!(Spec { families: Vec<String>, sizes: Vec<usize>, seeds: u32, options: qmatch::Options });

is!(Sweep: Debug + Send + Sync);
fn sweep_new(a: &Spec) -> Result<Sweep, Error> { Sweep::new(a) }
fn sweep_merge(a: &[impl AsRef<Path>]) -> Result<Sweep, Error> { Sweep::merge(a) }
fn sweep_keep_shard(a: &mut Sweep, b: Shard) { Sweep::keep_shard(a, b) }
fn sweep_save_in(a: &mut Sweep, b: impl AsRef<Path>) -> Result<(), Error> { Sweep::save_in(a, b) }
fn sweep_pending(a: &Sweep) -> Vec<Task> { Sweep::pending(a) }
fn sweep_done(a: &Sweep) -> usize { Sweep::done(a) }
fn sweep_record(a: &mut Sweep, b: Row) -> Result<(), Error> { Sweep::record(a, b) }
fn sweep_run(a: &mut Sweep, b: &dyn Progress) -> Result<(), Error> { Sweep::run(a, b) }
fn sweep_finish(a: &Sweep) -> Result<Results, Error> { Sweep::finish(a) }

is!(Task: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
has!(Task { family: String, vertices: usize, seed: u64, options: Settings });
fn task_run(a: &Task, b: &dyn Progress) -> Result<Row, qmatch::Error> { Task::run(a, b) }
