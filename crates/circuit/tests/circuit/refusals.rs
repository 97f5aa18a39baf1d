//! Bad input is refused by name, and long work can be watched and stopped.

use std::sync::atomic::{AtomicU64, Ordering};

use num_complex::Complex64;
use qmatch_circuit::{Error, Gate, MAX_QUBITS, Pauli, Precision, State};
use qmatch_host::{Cancelled, Progress, Unwatched};

use crate::random::{Family, Random};
use crate::{Engine, reference};

#[test]
fn malformed_gates() {
    let one = Complex64::ONE;
    assert_eq!(Gate::unitary(&[0], &[one; 4]), Err(Error::NotUnitary));
    assert_eq!(Gate::ry(0, f64::NAN), Err(Error::NotUnitary));
    assert_eq!(Gate::global_phase(f64::INFINITY), Err(Error::NotUnitary));
    assert_eq!(Gate::unitary(&[0], &[one]), Err(Error::WrongSize { expected: 4, found: 1 }));
    assert_eq!(Gate::diagonal(&[0], &[one]), Err(Error::WrongSize { expected: 2, found: 1 }));
    assert_eq!(Gate::diagonal(&[0, 1, 2, 3, 4, 5], &[one; 64]), Err(Error::TooManyTargets(6)));
    assert_eq!(Gate::swap(3, 3), Err(Error::RepeatedQubit(3)));
    assert_eq!(Gate::x(2).unwrap().controlled(2, true), Err(Error::RepeatedQubit(2)));
    assert_eq!(Gate::h(MAX_QUBITS), Err(Error::TooManyQubits(MAX_QUBITS)));
}

#[test]
fn missing_and_repeated_qubits_change_nothing() {
    let missing = Error::NoSuchQubit { qubit: 2, qubits: 2 };
    for engine in Engine::all() {
        let mut state = engine.run(2, &[]);
        let batch = [Gate::x(0).unwrap(), Gate::x(1).unwrap().controlled(2, false).unwrap()];
        assert_eq!(state.apply(&batch, &Unwatched), Err(missing.clone()));
        assert_eq!(state.probability(2), Err(missing.clone()));
        assert_eq!(state.reset(2, false), Err(missing.clone()));
        assert_eq!(state.probabilities(&[1, 1]), Err(Error::RepeatedQubit(1)));
        assert_eq!(
            state.expectation(&[(0, Pauli::X), (0, Pauli::Z)]),
            Err(Error::RepeatedQubit(0))
        );
        assert_eq!(state.collapse(0, true), Err(Error::ImpossibleOutcome(0)));
        engine.assert_equal(&state, &reference::run(2, &[]), "after refusals");
    }
}

#[test]
fn a_state_that_cannot_fit_gives_both_figures() {
    let message = State::new(50, Precision::F32).unwrap_err().to_string();
    assert!(message.starts_with("a register of 50 qubits needs 8.0 PiB of memory, and "));
    assert!(matches!(State::new(usize::MAX, Precision::F64), Err(Error::Memory { .. })));
}

struct Watcher {
    done: AtomicU64,
    patience: u64,
}

impl Progress for Watcher {
    fn begin(&self, _stage: &str, _total: Option<u64>) {}

    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        let done = self.done.fetch_add(units, Ordering::Relaxed) + units;
        if done > self.patience { Err(Cancelled) } else { Ok(()) }
    }
}

#[test]
fn progress_counts_each_gate_once_and_can_stop_a_batch_midway() {
    let gates = Random::new(0).circuit(Family::Narrow, 16, 600);
    for engine in Engine::all() {
        let watch = |patience| {
            let watcher = Watcher { done: AtomicU64::new(0), patience };
            (engine.run(16, &[]).apply(&gates, &watcher), watcher.done.into_inner())
        };
        assert_eq!(watch(600), (Ok(()), 600));
        let (result, done) = watch(0);
        assert_eq!(result, Err(Error::Cancelled(Cancelled)));
        assert!(done < 600, "{engine:?}");
    }
}
