//! Probabilities, collapse, shots and expectation values agree with the reference's state.

use approx::assert_abs_diff_eq;
use num_complex::Complex64;
use qmatch_circuit::{Gate, Pauli, State};
use qmatch_host::Unwatched;

use crate::Engine;
use crate::random::{Family, Random};
use crate::reference::{self, Vector};

/// Sparse and dense states, with their qubits renamed, inverted and moved about.
fn for_each_state(test: impl Fn(Engine, State, &Vector, &mut Random)) {
    for qubits in [1, 2, 5, 9, 14] {
        for (family, gates) in [(Family::Logic, 60), (Family::Narrow, 8), (Family::Narrow, 120)] {
            let mut random = Random::new(qubits);
            let gates = random.circuit(family, qubits, gates);
            let expected = reference::run(qubits, &gates);
            Engine::all().for_each(|e| test(e, e.run(qubits, &gates), &expected, &mut random));
        }
    }
}

#[test]
fn probabilities_of_any_qubits_in_any_order() {
    for_each_state(|engine, state, expected, random| {
        for count in 0..=state.qubits() {
            let qubits = random.qubits(state.qubits(), count);
            let found = state.probabilities(&qubits).unwrap();
            let expected = reference::probabilities(expected, &qubits);
            assert_abs_diff_eq!(found[..], expected[..], epsilon = engine.tolerance());
        }
    });
}

#[test]
fn collapse_and_reset_keep_one_branch() {
    for_each_state(|engine, state, expected, _| {
        for qubit in 0..state.qubits() {
            let chances = reference::probabilities(expected, &[qubit]);
            let found = state.probability(qubit).unwrap();
            assert_abs_diff_eq!(found, chances[1], epsilon = engine.tolerance());
            for outcome in (0..2).filter(|&outcome| chances[outcome] > 0.05) {
                let mut branch = reference::collapse(expected, qubit, outcome == 1);
                let mut copy = state.try_clone().unwrap();
                copy.collapse(qubit, outcome == 1).unwrap();
                engine.assert_equal(&copy, &branch, "collapse");

                copy.reset(qubit, outcome == 1).unwrap();
                if outcome == 1 {
                    branch = reference::apply(&Gate::x(qubit).unwrap(), &branch);
                }
                engine.assert_equal(&copy, &branch, "reset");
            }
        }
    });
}

#[test]
fn gates_go_on_after_a_collapse() {
    for_each_state(|engine, mut state, expected, random| {
        let mut expected = expected.clone();
        for _ in 0..2 {
            for qubit in random.qubits(state.qubits(), state.qubits().div_ceil(3)) {
                let outcome = reference::probabilities(&expected, &[qubit])[1] > 0.5;
                state.collapse(qubit, outcome).unwrap();
                expected = reference::collapse(&expected, qubit, outcome);
            }
            let gates = random.circuit(Family::Anything, state.qubits(), 4);
            state.apply(&gates, &Unwatched).unwrap();
            expected = gates.iter().fold(expected, |state, gate| reference::apply(gate, &state));
            engine.assert_equal(&state, &expected, "after a collapse");
            let all: Vec<_> = (0..state.qubits()).collect();
            let (found, chances) =
                (state.probabilities(&all).unwrap(), reference::probabilities(&expected, &all));
            assert_abs_diff_eq!(found[..], chances[..], epsilon = engine.tolerance());
        }
    });
}

#[test]
fn expectation_values_of_pauli_strings() {
    let (o, i) = (Complex64::ZERO, Complex64::I);
    for_each_state(|engine, state, expected, random| {
        for count in 0..=state.qubits().min(6) {
            let paulis = [Pauli::X, Pauli::Y, Pauli::Z, Pauli::Y].into_iter().cycle().skip(count);
            let factors: Vec<_> =
                random.qubits(state.qubits(), count).into_iter().zip(paulis).collect();
            let image = factors.iter().fold(expected.clone(), |image, &(qubit, pauli)| {
                let gate = match pauli {
                    Pauli::X => Gate::x(qubit),
                    Pauli::Y => Gate::unitary(&[qubit], &[o, -i, i, o]),
                    Pauli::Z => Gate::z(qubit),
                };
                reference::apply(&gate.unwrap(), &image)
            });
            let value: f64 = expected.iter().zip(&image).map(|(a, b)| (a.conj() * b).re).sum();
            let found = state.expectation(&factors).unwrap();
            assert_abs_diff_eq!(found, value, epsilon = engine.tolerance());
        }
    });
}

#[test]
fn shots_follow_the_probabilities() {
    for_each_state(|_, state, expected, random| {
        let shots = 10_000_000;
        let counts = state.sample(shots, &mut random.0);
        assert!(counts.is_sorted_by(|a, b| a.0 < b.0));
        assert_eq!(counts.iter().map(|count| count.1).sum::<u64>(), shots);
        let mut seen = vec![0.0; expected.len()];
        counts.iter().for_each(|&(outcome, count)| seen[outcome as usize] = count as f64);
        assert_likely(&seen, expected, shots);
    });
}

#[test]
fn lone_shots_follow_the_probabilities() {
    let (qubits, runs, mut random) = (4, 4000, Random::new(2));
    let gates = random.product_state(qubits - 1);
    let state = Engine::all().next().unwrap().run(qubits, &gates);
    let mut seen = [0.0; 16];
    (0..runs).for_each(|_| seen[state.sample(1, &mut random.0)[0].0 as usize] += 1.0);
    assert_likely(&seen, &reference::run(qubits, &gates), runs);
}

#[track_caller]
fn assert_likely(seen: &[f64], expected: &Vector, shots: u64) {
    for (seen, amplitude) in seen.iter().zip(expected) {
        // Six standard deviations, and some more for the long tail of rare outcomes.
        let mean = amplitude.norm_sqr() * shots as f64;
        let slack = if mean < 1e-6 { 0.5 } else { 6.0 * mean.sqrt() + 5.0 };
        assert!((seen - mean).abs() < slack, "{seen} shots where {mean} were expected");
    }
}

#[test]
fn any_number_of_shots_is_dealt_out() {
    let state = Engine::all().next().unwrap().run(3, &Random::new(0).product_state(3));
    for shots in [0, 1, 1 << 40, u64::MAX] {
        let counts = state.sample(shots, &mut Random::new(1).0);
        assert_eq!(counts.iter().map(|count| count.1).sum::<u64>(), shots);
    }
}
