//! Outcomes, branches, shots and expectation values.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use approx::assert_abs_diff_eq;
use qmatch_host::{Cancelled, Progress};
use qmatch_qasm::{ErrorKind, Method, Options, Outcomes, Precision, Program};

use crate::{assert_certain, assert_distribution, probabilities, run, state, try_run};

const DYNAMIC: &str = "qubit[3] q; bit[2] a; bit[3] c;
    ry(1) q[0]; cx q[0], q[1]; ry(0.7) q[1]; a[0] = measure q[0];
    if (a[0]) h q[2]; else rx(0.9) q[2];
    cx q[1], q[2]; reset q[1]; ry(2) q[1]; a[1] = measure q[1]; h q[1];
    c = measure q;";

fn counts(source: &str, shots: u64, seed: u64) -> BTreeMap<String, u64> {
    let report =
        run(source, |options| (options.method, options.seed) = (Method::Shots(shots), seed));
    let Outcomes::Sampled { counts, .. } = report.outcomes else { panic!("not sampled") };
    counts
}

#[test]
fn outcomes_are_spelled_as_in_qiskit() {
    let registers = "qreg q[2]; creg a[3]; creg b[1]; creg c[2]; x q[0];";
    assert_certain(&format!("{registers} measure q[0] -> a[0]; measure q -> c;"), "01 0 001");
    assert_certain(registers, "01");
    assert_certain("qubit q; bit[2] a; bit b; bit c; x q; b = measure q;", "01 00");
    assert_certain("qubit q; bit a; output bit[2] b; x q; a = measure q; b[1] = a;", "10");
}

#[test]
fn a_measurement_collapses_the_state_even_if_nobody_looks() {
    let even = [("0", 0.5), ("1", 0.5)];
    assert_distribution("qubit q; h q; measure q; h q;", &even);
    assert_distribution("qubit q; bit c; h q; c = measure q; h q; c = measure q;", &even);
    assert_certain("qubit q; bit c; h q; h q; c = measure q;", "0");
}

#[test]
fn bits_keep_the_outcome_that_was_last_written() {
    let pair = "qubit[2] q; bit[2] c; h q[0];";
    let after = |statements: &str| format!("{pair} c[0] = measure q[0]; {statements}");
    assert_distribution(&after("c[1] = measure q[0];"), &[("00", 0.5), ("11", 0.5)]);
    assert_distribution(&after("x q[0]; c[1] = measure q[0];"), &[("01", 0.5), ("10", 0.5)]);
    assert_distribution(&after("reset q; c[1] = measure q[0];"), &[("00", 0.5), ("01", 0.5)]);
    assert_distribution(&after("c <<= 1;"), &[("00", 0.5), ("10", 0.5)]);
    assert_certain(&after("c[0] = measure q[1];"), "00");
    assert_certain(&after("c = \"11\";"), "11");
}

#[test]
fn resetting_half_a_pair_leaves_a_mixture() {
    let source = "qubit[2] q; h q[0]; cx q[0], q[1]; reset q[0]; h q[1];";
    assert_distribution(source, &[("00", 0.5), ("10", 0.5)]);
}

#[test]
fn final_measurements_take_one_simulation() {
    let source = "qubit[8] q; bit[8] c; for int i in [0:7] { h q[i]; c[i] = measure q[i]; }";
    assert_eq!(run(source, |options| options.method = Method::Shots(1000)).branches, 1);
}

#[test]
fn an_unbounded_loop_is_followed_until_the_rest_is_negligible() {
    let source = "qubit q; bit done; output uint[8] tries;
        while (!done) { reset q; h q; done = measure q; tries += 1; }";
    let Outcomes::Exact { probabilities, unresolved_probability, .. } =
        run(source, |_| ()).outcomes
    else {
        panic!("not exact")
    };
    for (tries, probability) in (1..).zip(probabilities.values()) {
        approx::assert_relative_eq!(*probability, 0.5f64.powi(tries), max_relative = 1e-12);
    }
    assert!(probabilities.len() > 50);
    assert!(unresolved_probability > 0.0 && unresolved_probability < 1e-15);
}

#[test]
fn branches_that_meet_again_are_followed_once() {
    let source = "qubit[2] q; ry(pi / 3) q[1]; for int i in [1:200] { h q[0]; reset q[0]; }";
    assert_distribution(source, &[("00", 0.75), ("10", 0.25)]);
}

#[test]
fn branches_that_differ_in_a_relative_phase_stay_apart() {
    let source = "qubit[3] q; h q; cz q[0], q[1]; reset q[0]; reset q[2]; h q[1];";
    assert_distribution(source, &[("000", 0.5), ("010", 0.5)]);
}

#[test]
fn shots_follow_the_exact_distribution() {
    const SHOTS: u64 = 200_000;
    let (exact, counts) = (probabilities(run(DYNAMIC, |_| ())), counts(DYNAMIC, SHOTS, 1));
    assert_eq!(counts.values().sum::<u64>(), SHOTS);
    assert!(counts.keys().eq(exact.keys()));
    for (outcome, p) in exact {
        let mean = SHOTS as f64 * p;
        assert!(mean > 100.0, "too few shots to tell");
        assert!((counts[&outcome] as f64 - mean).abs() < 5.0 * (mean * (1.0 - p)).sqrt());
    }
}

#[test]
fn neighbouring_seeds_are_independent() {
    const SEEDS: u64 = 2000;
    for source in ["qubit q; h q;", "qubit q; h q; measure q; x q;"] {
        let flips: Vec<_> = (0..=SEEDS).map(|seed| counts(source, 1, seed)).collect();
        let repeats = flips.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
        assert!((repeats - SEEDS as f64 / 2.0).abs() < 2.5 * (SEEDS as f64).sqrt(), "{repeats}");
    }
}

#[test]
fn single_precision_gives_the_same_distribution() {
    let single = probabilities(run(DYNAMIC, |options| options.precision = Precision::F32));
    for (outcome, probability) in probabilities(run(DYNAMIC, |_| ())) {
        assert_abs_diff_eq!(single[&outcome], probability, epsilon = 1e-6);
    }
}

#[test]
fn expectation_values_are_taken_before_the_final_measurements() {
    let source = "qubit[3] q; bit c; ry(1) q[0]; rx(1) q[2]; c = measure q[0];";
    let (sin, cos) = 1f64.sin_cos();
    let expected = [("IIX", sin), ("YIZ", -sin * cos), ("X0 Y2", -sin * sin), ("Z1", 1.0)];
    let report = run(source, |options| options.observables = expected.map(|e| e.0.into()).into());
    for (observable, value) in expected {
        assert_abs_diff_eq!(report.expectations[observable], value, epsilon = 1e-12);
    }
}

#[test]
fn expectation_values_average_over_branches() {
    let source = "qubit[2] q; ry(1) q[0]; if (measure q[0]) h q[1];";
    let report = run(source, |options| options.observables = vec!["X1".into()]);
    assert_abs_diff_eq!(report.expectations["X1"], 0.5f64.sin().powi(2), epsilon = 1e-12);
}

#[test]
fn a_state_is_given_only_where_there_is_one() {
    assert_eq!(state("qubit q; bit c; h q; c = measure q;"), state("qubit q; h q;"));
    assert_eq!(state("qubit q; x q; reset q; x q; measure q; x q;"), state("qubit q;"));
    let error = try_run(DYNAMIC, |options| options.keep_state = true).unwrap_err();
    assert!(error.to_string().contains("no single state vector"), "{error}");
    let shot =
        run(DYNAMIC, |options| (options.keep_state, options.method) = (true, Method::Shots(1)));
    assert!(shot.state.is_some());
}

/// Cancels once it has been asked this many times.
pub struct Impatient(pub AtomicU64);

impl Progress for Impatient {
    fn begin(&self, _stage: &str, _total: Option<u64>) {}

    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        let left = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1));
        left.map(drop).map_err(|_| Cancelled)
    }
}

#[test]
fn a_watcher_can_stop_any_long_run() {
    for source in [
        "while (true) {}",
        "gate slow a { for int i in [1:30000] h a; }
         gate slower a { for int i in [1:30000] slow a; } pow(0.5) @ slower $0;",
        "qubit q; while (true) { h q; reset q; }",
        "qubit[6] q; gate g a, b, c, d, e, f { h a; }
         pow(900000000) @ g q[0], q[1], q[2], q[3], q[4], q[5];",
    ] {
        let stopped =
            Program::parse(source).unwrap().run(&Options::default(), &Impatient(3.into()));
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled, "{source}");
    }
}
