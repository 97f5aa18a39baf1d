//! Gates and whole circuits give the reference's state.

use std::f64::consts::PI;

use num_complex::Complex64;
use qmatch_circuit::{Gate, MAX_TARGETS, Pauli, Precision, State};
use qmatch_host::Unwatched;

use crate::random::{FAMILIES, Family, Random, SHAPES, Shape};
use crate::{Engine, reference, with_threads};

/// Applies each batch in turn, and compares after each on every engine.
fn check_batches(qubits: usize, batches: &[Vec<Gate>], case: &str) {
    let mut expected = reference::run(qubits, &[]);
    let mut states: Vec<_> = Engine::all().map(|e| (e, e.run(qubits, &[]))).collect();
    for (number, batch) in batches.iter().enumerate() {
        expected = batch.iter().fold(expected, |state, gate| reference::apply(gate, &state));
        for (engine, state) in &mut states {
            state.apply(batch, &Unwatched).unwrap();
            engine.assert_equal(
                state,
                &expected,
                &format!("{case}, {qubits} qubits, batch {number}"),
            );
        }
    }
}

#[test]
fn every_shape_and_width_of_gate_on_every_qubit() {
    for qubits in 1..=12 {
        let mut random = Random::new(qubits);
        for shape in SHAPES {
            let mut batches = vec![random.product_state(qubits)];
            for (width, first) in
                (0..=MAX_TARGETS.min(qubits)).flat_map(|w| (0..qubits).map(move |q| (w, q)))
            {
                let mut order = random.qubits(qubits, qubits);
                order.sort_by_key(|&qubit| qubit != first);
                let (targets, spare) = order.split_at(width);
                for controls in [0, spare.len().min(1 + first % 4)] {
                    batches.push(vec![random.gate(shape, targets, &spare[..controls])]);
                }
            }
            check_batches(qubits, &batches, &format!("{shape:?}"));
        }
    }
}

#[test]
fn random_circuits_in_batches_of_any_length() {
    for qubits in 1..=15 {
        for family in FAMILIES {
            let mut random = Random::new(qubits);
            let batches = [6, 40, 1, 0, 200, 15].map(|gates| random.circuit(family, qubits, gates));
            check_batches(qubits, &batches, &format!("{family:?}"));
        }
    }
}

#[test]
fn states_of_many_full_tiles() {
    let (qubits, mut random) = (18, Random::new(0));
    let mut batches = vec![random.product_state(qubits)];
    batches.extend(FAMILIES.map(|family| random.circuit(family, qubits, 40)));
    check_batches(qubits, &batches, "full tiles");
}

#[test]
fn a_fourier_transform_of_a_basis_state_is_a_wave() {
    let (qubits, frequency) = (17, 0b1_0110_0101_1100_0111);
    let mut gates: Vec<_> = (0..qubits).filter(|q| frequency >> q & 1 == 1).map(Gate::x).collect();
    for target in (0..qubits).rev() {
        gates.push(Gate::h(target));
        gates.extend((0..target).map(|control| {
            let phase = Gate::global_phase(PI / f64::from(1 << (target - control)))?;
            phase.controlled(control, true)?.controlled(target, true)
        }));
    }
    gates.extend((0..qubits / 2).map(|qubit| Gate::swap(qubit, qubits - 1 - qubit)));
    let gates: Vec<_> = gates.into_iter().map(Result::unwrap).collect();

    let size = 1usize << qubits;
    let turns = (0..size).map(|index| (index * frequency % size) as f64 / size as f64);
    let wave = turns.map(|t| Complex64::cis(2.0 * PI * t) / (size as f64).sqrt()).collect();
    for engine in Engine::all() {
        engine.assert_equal(&engine.run(qubits, &gates), &wave, "Fourier transform");
    }
}

#[test]
fn more_phases_than_can_wait() {
    let (qubits, mut random) = (12, Random::new(1));
    let mut gates = random.product_state(qubits);
    for _ in 0..400 {
        let targets = random.qubits(qubits, 3);
        gates.push(random.gate(Shape::Diagonal, &targets, &[]));
    }
    check_batches(qubits, &[gates], "phases");
}

#[test]
fn a_circuit_of_several_windows_is_undone_by_its_inverse() {
    let qubits = 12;
    let mut gates = Random::new(2).circuit(Family::Logic, qubits, 20_000);
    gates.extend(gates.iter().rev().map(Gate::inverse).collect::<Vec<_>>());
    for engine in Engine::all() {
        let first = engine.run(qubits, &gates).amplitudes().next().unwrap();
        assert!((first - 1.0).norm() < 10.0 * engine.tolerance(), "{first} on {engine:?}");
    }
}

#[test]
fn logic_on_a_long_list_of_amplitudes() {
    let (qubits, mut random) = (18, Random::new(5));
    let spread: Vec<_> = (0..12).map(|q| random.gate(Shape::Complex, &[q], &[])).collect();
    let logic = (0..520).map(|i| {
        let order = random.qubits(qubits, 7);
        let shape = [Shape::Permutation, Shape::Monomial, Shape::Diagonal][i % 3];
        random.gate(shape, &order[..1 + i % 2], &order[2..])
    });
    let gates = [spread, logic.collect()].concat();
    let engine = Engine::all().next().unwrap();
    engine.assert_equal(&engine.run(qubits, &gates), &reference::run(qubits, &gates), "logic");
}

#[test]
fn any_number_of_threads_gives_the_reference_state_to_the_same_bit() {
    let (qubits, mut random) = (15, Random::new(3));
    let mut gates = FAMILIES.map(|family| random.circuit(family, qubits, 60)).concat();
    for shape in SHAPES {
        for width in 0..=MAX_TARGETS {
            let targets = random.qubits(qubits, width);
            gates.push(random.gate(shape, &targets, &[]));
        }
    }
    let expected = reference::run(qubits, &gates);
    for engine in Engine::all() {
        let results = [1, 2, 3, 8].map(|threads| {
            with_threads(threads, || {
                let mut state = engine.run(qubits, &gates);
                engine.assert_equal(&state, &expected, &format!("{threads} threads"));
                state.collapse(4, true).unwrap();
                (
                    state.amplitudes().collect::<Vec<_>>(),
                    state.probabilities(&[14, 0, 7]).unwrap(),
                    state.expectation(&[(3, Pauli::Y)]).unwrap(),
                    state.sample(1000, &mut Random::new(0).0),
                )
            })
        });
        assert!(results.iter().all(|result| *result == results[0]), "{engine:?}");
    }
}

#[test]
fn a_copy_goes_its_own_way() {
    let (qubits, mut random) = (13, Random::new(4));
    let [shared, own] = [60, 30].map(|gates| random.circuit(Family::Narrow, qubits, gates));
    let expected = reference::run(qubits, &shared);
    let expected_copy = reference::run(qubits, &[shared.clone(), own.clone()].concat());
    for engine in Engine::all() {
        let state = engine.run(qubits, &shared);
        let mut copy = state.try_clone().unwrap();
        copy.apply(&own, &Unwatched).unwrap();
        engine.assert_equal(&state, &expected, "original");
        engine.assert_equal(&copy, &expected_copy, "copy");
    }
}

#[test]
fn no_qubits_still_have_a_phase() {
    let mut state = State::new(0, Precision::F64).unwrap();
    state.apply(&[Gate::global_phase(1.0).unwrap()], &Unwatched).unwrap();
    assert_eq!(state.amplitudes().collect::<Vec<_>>(), [Complex64::cis(1.0)]);
    assert_eq!(state.sample(5, &mut Random::new(0).0), [(0, 5)]);
}
