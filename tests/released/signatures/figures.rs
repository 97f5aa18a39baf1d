//! `qmatch::figures` as of 0.1.0.

use qmatch::figures::{Classical, Figures, OracleCalls, Plan, Quantum, Trace};
use serde::Serialize;
use std::fmt::Debug;

is!(Classical: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Classical {
    queries: u64,
    wrong_guesses: u64,
    sqrt_ti: f64,
    worst_case: u64,
    worst_case_same_error: Option<f64>,
    matching_size: Option<usize>,
    iterations: Option<usize>,
    barrier: Option<Vec<String>>,
});

is!(Figures: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Figures {
    model: &'static str,
    engine: &'static str,
    algorithm: &'static str,
    seed: u64,
    plan: Plan,
    promise_kept: bool,
    classical: Classical,
    quantum: Quantum,
    trace: Option<Trace>,
});

is!(OracleCalls: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(OracleCalls { mean: f64, min: u64, max: u64, histogram: Vec<(u64, u64)> });

is!(Plan: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Plan {
    weights: String,
    pulse: Option<usize>,
    phase_levels: Option<u64>,
    error: f64,
    certified_success: f64,
    budget: Option<u64>,
    max_queries: u64,
    max_wrong_guesses: u64,
});

is!(Quantum: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Quantum {
    success_probability: f64,
    mean_calls_on_success: Option<f64>,
    budget_for_two_thirds: Option<u64>,
    dropped_norm: f64,
    shots: u64,
    maximum_fraction: Option<f64>,
    classical_fraction: f64,
    output_fraction: f64,
    oracle_calls: OracleCalls,
});

is!(Trace: Clone + Debug + PartialEq + Send + Serialize + Sync);
has!(Trace { answers: String, arrival: Vec<f64>, calls_per_step: u64 });
