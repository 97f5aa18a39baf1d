//! Compiled circuits give the reference's states, and the gradients of the parameter-shift rule.

use std::f64::consts::{FRAC_PI_2, SQRT_2};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use approx::assert_abs_diff_eq;
use qmatch_circuit::{Angle, Circuit, Function, Instruction, Observable, Pauli, Precision, State};
use qmatch_host::{Cancelled, Progress, Unwatched};

use crate::random::Random;
use crate::steps::{Action, PARAMETERS, Step, expected, instructions};
use crate::{Engine, reference, with_threads};

impl Engine {
    fn compile(self, qubits: usize, steps: &[Step]) -> Circuit {
        let names = (0..PARAMETERS).map(|i| format!("p{i}")).collect();
        Circuit::with_tuning(qubits, names, instructions(steps), self.precision, self.tuning)
            .unwrap()
    }
}

/// The rule with four shifts, which is exact for controlled rotations too.
fn shifted(qubits: usize, steps: &[Step], observable: &Observable, values: &[f64]) -> Vec<f64> {
    let [near, far] = [SQRT_2 + 1.0, 1.0 - SQRT_2].map(|weight| weight / (4.0 * SQRT_2));
    let (mut gradient, mut circuit) = (vec![0.0; PARAMETERS], instructions(steps));
    for (i, step) in steps.iter().enumerate() {
        let Action::Rotation { weights, .. } = &step.action else { continue };
        for (quarters, factor) in [(1.0, near), (-1.0, -near), (3.0, far), (-3.0, -far)] {
            let mut moved = step.clone();
            if let Action::Rotation { offset, .. } = &mut moved.action {
                *offset += quarters * FRAC_PI_2;
            }
            circuit[i] = moved.instruction();
            let mut state = State::new(qubits, Precision::F64).unwrap();
            state.run(&circuit, values, &Unwatched).unwrap();
            let slope = factor * observable.expectation(&state).unwrap();
            weights.iter().for_each(|&(parameter, weight)| gradient[parameter] += weight * slope);
        }
        circuit[i] = step.instruction();
    }
    gradient
}

#[test]
fn one_plan_gives_the_state_for_any_values() {
    for qubits in 1..=15 {
        for (count, rarity) in [(qubits, 4), (120, 40)] {
            let mut random = Random::new(qubits + count);
            let steps = random.steps(qubits, count, rarity);
            let circuits: Vec<_> = Engine::all().map(|e| (e, e.compile(qubits, &steps))).collect();
            for values in [random.values(), vec![std::f64::consts::PI; PARAMETERS]] {
                let expected = expected(qubits, &steps, &values);
                for (engine, circuit) in &circuits {
                    let state = circuit.state(&values, &Unwatched).unwrap();
                    engine.assert_equal(&state, &expected, &format!("{count} on {qubits} qubits"));
                }
            }
        }
    }
}

#[test]
fn adjoint_gradients_are_those_of_parameter_shift() {
    let mut largest = 0f64;
    for qubits in 1..=16 {
        for (count, rarity) in [(2 * qubits, 6), (70, 40)] {
            let mut random = Random::new(100 * qubits + count);
            let (steps, values) = (random.steps(qubits, count, rarity), random.values());
            let terms = random.terms(qubits, 20);
            let energy = reference::energy(&terms, &expected(qubits, &steps, &values));
            let observable = Observable::new(terms).unwrap();
            let gradient = shifted(qubits, &steps, &observable, &values);
            largest = gradient.iter().fold(largest, |most, slope| most.max(slope.abs()));
            for engine in Engine::all() {
                let circuit = engine.compile(qubits, &steps);
                let found = circuit.gradient(&observable, &values, &Unwatched).unwrap();
                let alone = circuit.expectation(&observable, &values, &Unwatched).unwrap();
                let slopes = found.1.iter().zip(&gradient).map(|(a, b)| a - b);
                for error in slopes.chain([found.0 - energy, alone - energy]) {
                    let case = format!("{count} on {qubits} qubits, {engine:?}");
                    assert!(error.abs() < 5.0 * engine.tolerance(), "off by {error:e}: {case}");
                }
            }
        }
    }
    assert!(largest > 1.0);
}

#[test]
fn the_chain_rule_reaches_through_every_function_and_operator() {
    use Function::{Abs, Acos, Asin, Atan, Cos, Exp, Ln, Sin, Sqrt, Tan};
    let [a, b] = [0, 1].map(|i| move || Angle::parameter(i));
    let functions = [Sin, Cos, Tan, Asin, Acos, Atan, Exp, Ln, Sqrt, Abs];
    let mut angles = functions.map(|function| (a() * b()).map(function)).to_vec();
    angles.extend([
        (a() + 1.0) / (b() - a() * 3.0),
        a().pow(b()),
        (-a()).pow(2.0) - (-b()).map(Abs),
    ]);
    let (z, values) = (Observable::new([(1.0, [(0, Pauli::Z)])]).unwrap(), [0.3, 0.7]);
    for angle in angles {
        let rx = Instruction::rotation(&[(0, Pauli::X)], angle.clone()).unwrap();
        let circuit = Circuit::new(1, vec!["a".into(), "b".into()], vec![rx], Precision::F64);
        let (energy, gradient) = circuit.unwrap().gradient(&z, &values, &Unwatched).unwrap();
        let at = |da: f64, db: f64| angle.value(&[values[0] + da, values[1] + db]).cos();
        assert_abs_diff_eq!(energy, at(0.0, 0.0), epsilon = 1e-14);
        assert_abs_diff_eq!(gradient[0], (at(1e-6, 0.0) - at(-1e-6, 0.0)) / 2e-6, epsilon = 1e-6);
        assert_abs_diff_eq!(gradient[1], (at(0.0, 1e-6) - at(0.0, -1e-6)) / 2e-6, epsilon = 1e-6);
    }
}

#[test]
fn batches_give_the_same_bits_on_any_number_of_threads() {
    let (qubits, mut random) = (16, Random::new(7));
    let (steps, rows) = (random.steps(qubits, 100, 30), [(); 3].map(|()| random.values()));
    let observable = Observable::new(random.terms(qubits, 10)).unwrap();
    for engine in Engine::all() {
        let circuit = engine.compile(qubits, &steps);
        let gradient = |row: &Vec<f64>| circuit.gradient(&observable, row, &Unwatched);
        let alone = with_threads(1, || rows.iter().map(gradient).collect::<Result<Vec<_>, _>>());
        for threads in [2, 5] {
            assert_eq!(with_threads(threads, || circuit.batch(&rows, gradient)), alone);
        }
    }
}

#[test]
fn bad_values_and_terms_are_named() {
    let ry = |angle| vec![Instruction::rotation(&[(1, Pauli::Y)], angle).unwrap()];
    let compile = |qubits, angle| {
        Circuit::new(qubits, vec!["a".into(), "b".into()], ry(angle), Precision::F64)
    };
    let circuit = compile(2, Angle::parameter(1).map(Function::Sqrt)).unwrap();
    let z = |qubit| Observable::new([(1.0, [(0, Pauli::X), (qubit, Pauli::Z)])]).unwrap();
    let refusal =
        |qubit, values: &[f64]| circuit.gradient(&z(qubit), values, &Unwatched).unwrap_err();
    let l = num_complex::Complex64::ONE;
    let six = [0, 1, 2, 3, 4, 5];
    for (error, words) in [
        (refusal(1, &[1.0]), "number of values is 1, and the number of parameters is 2"),
        (refusal(1, &[f64::NAN, 1.0]), "the value of `a` is not a finite"),
        (refusal(1, &[0.0, -1.0]), "an angle at `b` = -1 is not a finite"),
        (refusal(1, &[0.0, 0.0]), "the derivative by `b` is not a finite"),
        (refusal(2, &[0.0, 1.0]), "the term X0 Z2 is on qubit 2"),
        (compile(1, 0.5.into()).unwrap_err(), "no qubit 1"),
        (compile(50, Angle::parameter(0)).unwrap_err(), "50 qubits needs"),
        (compile(2, Angle::parameter(2)).unwrap_err(), "parameter 2"),
        (Observable::new([(f64::NAN, [(3, Pauli::Y)])]).unwrap_err(), "weight of the term Y3"),
        (Instruction::phase(f64::INFINITY).unwrap_err(), "not finite"),
        (Instruction::prepare(&[0], &[l, l]).unwrap_err(), "add up to 2"),
        (Instruction::diagonal(&six, &[l; 63]).unwrap_err(), "64 matrix entries, not 63"),
        (Instruction::diagonal(&six, &[l * 2.0; 64]).unwrap_err(), "not unitary"),
        (Instruction::unitary(&six, &vec![l / 8.0; 4096]).unwrap_err(), "not unitary"),
    ] {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_deep_circuit_is_planned_and_differentiated() {
    // The rotations about one axis add up, so ⟨Z⟩ is cos(steps·a).
    let (steps, a) = (20_000, 1e-4);
    let rx = |qubit| Instruction::rotation(&[(qubit, Pauli::X)], Angle::parameter(0)).unwrap();
    let all = (0..3 * steps).map(|i| rx(i % 3)).collect();
    let circuit = Circuit::new(3, vec!["a".into()], all, Precision::F64).unwrap();
    let z = Observable::new([(1.0, [(2, Pauli::Z)])]).unwrap();
    let (energy, gradient) = circuit.gradient(&z, &[a], &Unwatched).unwrap();
    let (sin, cos) = (steps as f64 * a).sin_cos();
    assert_abs_diff_eq!(energy, cos, epsilon = 1e-10);
    assert_abs_diff_eq!(gradient[0] / steps as f64, -sin, epsilon = 1e-10);
}

#[test]
fn a_gradient_can_be_stopped_whenever_it_asks() {
    /// Lets the work go on this many more times.
    struct Patience(AtomicI64);

    impl Progress for Patience {
        fn begin(&self, _stage: &str, _total: Option<u64>) {}

        fn advance(&self, _units: u64) -> Result<(), Cancelled> {
            if self.0.fetch_sub(1, Relaxed) > 0 { Ok(()) } else { Err(Cancelled) }
        }
    }

    let (qubits, mut random) = (16, Random::new(8));
    let (steps, values) = (random.steps(qubits, 60, 10), random.values());
    let observable = Observable::new(random.terms(qubits, 5)).unwrap();
    let circuit = Engine::all().next().unwrap().compile(qubits, &steps);
    let plenty = Patience(i64::MAX.into());
    circuit.gradient(&observable, &values, &plenty).unwrap();
    let asked = i64::MAX - plenty.0.into_inner();
    assert!(asked > 10);
    for times in 0..asked {
        let stopped = circuit.gradient(&observable, &values, &Patience(times.into()));
        assert_eq!(stopped, Err(Cancelled.into()));
    }
}
