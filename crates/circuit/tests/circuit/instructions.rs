//! Instructions, observables and the finished state agree with the reference.

use num_complex::Complex64;
use qmatch_circuit::{Gate, Instruction, Observable, Pauli, Precision, State};
use qmatch_host::Unwatched;

use crate::random::{Family, Random};
use crate::steps::{expected, instructions};
use crate::{Engine, reference};

#[test]
fn instructions_of_every_kind_and_their_inverses() {
    for qubits in (1..=14).chain([17]) {
        let mut random = Random::new(qubits);
        let (steps, values) = (random.steps(qubits, 50, 3), random.values());
        let (expected, forwards) = (expected(qubits, &steps, &values), instructions(&steps));
        let backwards: Vec<_> = forwards.iter().rev().map(Instruction::inverse).collect();
        for engine in Engine::all() {
            let mut state = engine.run(qubits, &[]);
            state.run(&forwards, &values, &Unwatched).unwrap();
            engine.assert_equal(&state, &expected, &format!("{qubits} qubits"));
            state.run(&backwards, &values, &Unwatched).unwrap();
            engine.assert_equal(&state, &reference::run(qubits, &[]), "undone");
        }
    }
}

#[test]
fn a_prepared_state_joins_what_the_other_qubits_hold() {
    for (qubits, width) in [(1, 1), (4, 0), (5, 3), (6, 6), (9, 7), (13, 6), (17, 16), (16, 16)] {
        let mut random = Random::new(qubits);
        let order = random.qubits(qubits, qubits);
        let (targets, others) = order.split_at(width);
        let gates: Vec<_> = others.iter().map(|&q| Gate::ry(q, random.angle()).unwrap()).collect();
        let before = reference::run(qubits, &gates);
        let mut last = vec![Complex64::ZERO; 1 << width];
        last[(1 << width) - 1] = Complex64::I;
        for amplitudes in [random.vector(1 << width), last] {
            let mask: usize = targets.iter().map(|qubit| 1 << qubit).sum();
            let product = |i: usize| before[i & !mask] * amplitudes[reference::outcome(i, targets)];
            let expected = (0..1 << qubits).map(product).collect();
            let prepare = Instruction::prepare(targets, &amplitudes).unwrap();
            for engine in Engine::all() {
                let mut state = engine.run(qubits, &gates);
                state.run(std::slice::from_ref(&prepare), &[], &Unwatched).unwrap();
                engine.assert_equal(&state, &expected, &format!("{width} of {qubits}"));
                state.run(&[prepare.inverse()], &[], &Unwatched).unwrap();
                engine.assert_equal(&state, &before, "undone");
            }
        }
    }
}

#[test]
fn sums_of_pauli_strings_on_full_and_partly_idle_states() {
    for qubits in (1..=13).chain([17]) {
        for gates in [qubits / 2, 4 * qubits] {
            let mut random = Random::new(qubits + gates);
            let (gates, terms) =
                (random.circuit(Family::Narrow, qubits, gates), random.terms(qubits, 30));
            let expected = reference::energy(&terms, &reference::run(qubits, &gates));
            let observable = Observable::new(terms).unwrap();
            for engine in Engine::all() {
                let error = observable.expectation(&engine.run(qubits, &gates)).unwrap() - expected;
                assert!(
                    error.abs() < engine.tolerance(),
                    "{qubits}: off by {error:e} on {engine:?}"
                );
            }
        }
    }
}

#[test]
fn weights_may_be_beyond_the_range_of_the_amplitudes() {
    let gates: Vec<_> = (0..13).map(|qubit| Gate::h(qubit).unwrap()).collect();
    let mut state = State::new(13, Precision::F32).unwrap();
    state.apply(&gates, &Unwatched).unwrap();
    for weight in [0.0, 1e-300, -1e300] {
        let energy = Observable::new([(weight, [(4, Pauli::X)])]).unwrap().expectation(&state);
        approx::assert_relative_eq!(energy.unwrap(), weight, epsilon = 0.0, max_relative = 1e-5);
    }
}

#[test]
fn the_finished_state_has_exactly_the_amplitudes_read_one_by_one() {
    for qubits in 0..=19 {
        for count in [qubits / 2, 3 * qubits] {
            let mut random = Random::new(qubits + count);
            let mut gates = random.circuit(Family::Narrow, qubits, count);
            for (qubit, other) in random.qubits(qubits, qubits).into_iter().enumerate() {
                gates.extend(Gate::swap(qubit, other).ok());
                gates.extend(Gate::x(qubit).ok().filter(|_| other % 2 == 0));
            }
            for engine in Engine::all() {
                let state = engine.run(qubits, &gates);
                let narrow = |part: f64| match engine.precision {
                    Precision::F64 => part,
                    Precision::F32 => f64::from(part as f32),
                };
                let round = |a: Complex64| Complex64::new(narrow(a.re), narrow(a.im));
                let expected: Vec<_> = state.amplitudes().map(round).collect();
                let amplitudes = state.into_amplitudes(&Unwatched).unwrap();
                assert!(amplitudes.iter().eq(expected), "{qubits} qubits on {engine:?}");
            }
        }
    }
}

#[test]
fn a_state_too_large_for_the_caches_comes_out_as_the_product_that_it_is() {
    let (qubits, mut random) = (22, Random::new(6));
    // Each half has its own gates, so the reference needs only small states.
    let order = random.qubits(qubits, qubits);
    let halves = [(); 2].map(|()| random.circuit(Family::Narrow, qubits / 2, 60));
    let (mut gates, mut factors) = (Vec::new(), Vec::new());
    for (half, places) in halves.iter().zip(order.chunks(qubits / 2)) {
        let half = [&random.product_state(qubits / 2), &half[..]].concat();
        gates.extend(half.iter().map(|gate| {
            let targets: Vec<_> = gate.targets().iter().map(|&qubit| places[qubit]).collect();
            let control = |gate: Gate, (qubit, value): (usize, _)| {
                gate.controlled(places[qubit], value).unwrap()
            };
            gate.controls().fold(Gate::unitary(&targets, gate.matrix()).unwrap(), control)
        }));
        factors.push((reference::run(qubits / 2, &half), places));
    }
    let product =
        |index| factors.iter().map(|(half, at)| half[reference::outcome(index, at)]).product();
    let expected: reference::Vector = (0..1 << qubits).map(product).collect();
    for engine in Engine::all().filter(|engine| engine.tuning.sparse) {
        let amplitudes = engine.run(qubits, &gates).into_amplitudes(&Unwatched).unwrap();
        let squares = amplitudes.iter().zip(&expected).map(|(a, b)| (a - b).norm_sqr());
        assert!(squares.sum::<f64>().sqrt() < engine.tolerance(), "{engine:?}");
    }
}
