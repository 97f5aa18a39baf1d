//! A planned program against plain runs, which go through the code with the values as constants.

use approx::assert_abs_diff_eq;
use qmatch_host::Unwatched;
use qmatch_qasm::{Observable, Program, UPhase};

use crate::run;

const HEAD: &str = "qubit[4] q; h q[0]; ry(0.4) q[1]; cx q[0], q[1];";
const TERMS: [(&str, f64); 4] = [("X0 Y1", 0.5), ("IZIZ", -1.0), ("Y0", 2.0), ("X3 Z1", 3.0)];

fn plain_energy(source: &str, [a, b]: [f64; 2]) -> f64 {
    let report = run(source, |options| {
        options.inputs = [("a".into(), format!("{a:?}")), ("b".into(), format!("{b:?}"))].into();
        options.observables = TERMS.map(|term| term.0.into()).into();
        options.u_phase = Some(UPhase::Spec);
    });
    TERMS.iter().map(|(string, weight)| weight * report.expectations[*string]).sum()
}

#[test]
fn energies_and_gradients_follow_the_values_through_any_classical_code() {
    let observable = Observable::new(TERMS).unwrap();
    for (kind, body, is_planned_once) in [
        ("float", "rx(2 * a - b) q[0]; crz(sin(a) ** 2 / exp(b)) q[0], q[1];", true),
        (
            "float",
            "float sum; for int i in [1:3] { sum += a / i; ry(sum * abs(b)) q[i % 2]; }",
            true,
        ),
        (
            "float",
            "def f(float x, qubit r) -> float { rx(x) r; return -x; } rz(f(a * b, q[1])) q;",
            true,
        ),
        (
            "float",
            "array[float, 2] both = {a, b}; for float x in both { rx(x) q[0]; t q[0]; }",
            true,
        ),
        (
            "float",
            "gate g(x) c { U(x, 2 * x, 1) c; s c; } negctrl @ pow(-2) @ g(a) q[0], q[1];",
            true,
        ),
        ("float", "ctrl @ u3(a, b, a) q[1], q[0]; bit c = measure q[0];", true),
        ("float", "if (a > b) rx(a) q[0]; else ry(b) q[1];", false),
        ("float", "rx(a % 1.5) q[0]; ry(floor(a) * b) q[int(b) % 2];", false),
        ("angle", "crx(a) q[0], q[1]; ry(b * 0.5) q[0];", true),
        ("angle[60]", "crx(-a) q[0], q[1]; cry(3 * b + a / 2) q[1], q[0]; rx(a << 1) q[0];", false),
    ] {
        let source = format!("input {kind} a; input {kind} b; {HEAD} {body}");
        let program = Program::parse(&source).unwrap().with_u_phase(UPhase::Spec);
        for values in [[0.3, 1.1], [4.2, 0.6], [-2.5, 7.3]] {
            let expected = plain_energy(&source, values);
            let (energy, gradient) = program.gradient(&observable, &values, &Unwatched).unwrap();
            let alone = program.expectation(&observable, &values, &Unwatched).unwrap();
            assert!((energy - expected).abs().max((alone - expected).abs()) < 1e-11, "{body}");
            for (at, slope) in gradient.into_iter().enumerate() {
                let [up, down] = [1e-6, -1e-6].map(|step| {
                    let mut moved = values;
                    moved[at] += step;
                    plain_energy(&source, moved)
                });
                assert!((slope - (up - down) / 2e-6).abs() < 1e-6, "{body}");
            }
        }
        assert_eq!(program.is_light(), is_planned_once, "{body}");
    }
}

#[test]
fn where_there_is_no_gradient_there_is_still_an_energy() {
    let observable = Observable::new(TERMS).unwrap();
    for (kind, body, cause) in [
        ("float", "rx(a) q[0]; if (measure q[0]) ry(b) q[1];", "through a measurement"),
        ("float", "rx(a) q[0]; reset q[0]; ry(b) q[1];", "through a measurement or a reset"),
        ("float", "pow(a) @ x q[0];", "`pow`"),
        ("float", "pow(0.5) @ rx(a) q[0];", "`pow`"),
        ("float", "rx(real(exp(1im * a))) q[0];", "complex"),
        ("float", "for int i in [1:99] a = (a + a) / 2; rx(a) q[0];", "long formulas"),
        ("int", "rx(a) q[b];", "by `a`"),
    ] {
        let source = format!("input {kind} a; input {kind} b; {HEAD} {body}");
        let program = Program::parse(&source).unwrap();
        for values in [[1.0, 0.0], [2.0, 1.0]] {
            let energy = program.expectation(&observable, &values, &Unwatched).unwrap();
            assert_abs_diff_eq!(energy, plain_energy(&source, values), epsilon = 1e-11);
            let error = program.gradient(&observable, &values, &Unwatched).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn each_element_of_an_array_is_a_parameter_and_integers_must_be_whole() {
    let source = "input array[float, 2] x; input uint[2] k; qubit[4] q; rx(x[1]) q[k];";
    let program = Program::parse(source).unwrap();
    assert_eq!(program.parameters(), ["x[0]", "x[1]", "k"]);
    let sample = |k| program.sample(5, &[0.0, std::f64::consts::PI, k], 0, &Unwatched);
    assert_eq!(sample(2.0).unwrap()["0100"], 5);
    for k in [0.5, 4.0, -1.0] {
        assert!(sample(k).unwrap_err().to_string().contains("`k` is an integer, and cannot hold"));
    }
}

#[test]
fn idle_qubits_are_in_the_state_and_cost_an_energy_nothing() {
    let small = Program::parse("input float a; rx(a) $2;").unwrap();
    let state = small.statevector(&[1.0], &Unwatched).unwrap();
    assert_abs_diff_eq!(state.probability(2).unwrap(), 0.5f64.sin().powi(2), epsilon = 1e-12);
    let large = Program::parse("input float a; rx(a) $100;").unwrap();
    let observable = Observable::new([("Z2 Z100", 1.0), ("X7", 1.0)]).unwrap();
    for program in [&large, &small, &large] {
        let (_, gradient) = program.gradient(&observable, &[1.0], &Unwatched).unwrap();
        assert_abs_diff_eq!(gradient[0], -1f64.sin(), epsilon = 1e-12);
    }
}

#[test]
fn an_output_follows_the_values() {
    let program = Program::parse("input float a; output float twice; twice = 2 * a;").unwrap();
    for (a, outcome) in [(1.0, "2"), (0.25, "0.5")] {
        assert_eq!(program.sample(1, &[a], 0, &Unwatched).unwrap()[outcome], 1);
    }
}
