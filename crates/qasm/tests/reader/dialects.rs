//! What other tools write, and the specification's phase of `U`.

use qmatch_qasm::UPhase;

use crate::gates::assert_same;
use crate::refusals::assert_refused;
use crate::{assert_certain, run, state};

#[test]
fn the_specifications_definitions_hold_under_its_phase() {
    for (definition, standard) in [
        ("U(pi / 2, 0, pi) a; gphase(-pi / 4);", "h"),
        ("U(0.7, -pi / 2, pi / 2) a; gphase(-0.35);", "rx(0.7)"),
        ("u3(1, 2, 3) a; gphase(2.5);", "u(1, 2, 3)"),
        ("u2(2, 3) a; gphase(2.5);", "u(pi / 2, 2, 3)"),
    ] {
        let source =
            |gate| format!("gate g a {{ {definition} }} h $0; h $1; ctrl @ {gate} $0, $1;");
        let ours = run(&source("g"), |options| {
            (options.keep_state, options.u_phase) = (true, Some(UPhase::Spec));
        });
        let mut pairs = ours.state.as_ref().unwrap().amplitudes().zip(state(&source(standard)));
        assert!(pairs.all(|(a, b)| (a - b).norm() < 1e-12), "{standard}");
    }
}

#[test]
fn the_phase_of_u_is_warned_of_only_where_it_shows() {
    let warnings = |statements: &str| {
        let source = format!("qubit[2] q; gate g a {{ U(1, 2, 3) a; }} {statements}");
        run(&source, |_| ()).warnings.len()
    };
    assert_eq!(warnings("ctrl @ g q[0], q[1]; pow(0.5) @ U(1, 2, 3) q[0];"), 1);
    assert_eq!(warnings("pow(0.5) @ g q[0];"), 1);
    assert_eq!(warnings("g q; inv @ g q; ctrl @ x q[0], q[1];"), 0);
}

#[test]
fn quantinuums_gates_and_statements_come_with_their_library() {
    for (left, right) in [
        ("U1q(0.3, 0.8) a; Rz(0.2) a;", "r(0.3, 0.8) a; rz(0.2) a;"),
        ("ZZ() a, b; RZZ(0.1) a, b;", "rzz(pi / 2 + 0.1) a, b;"),
        ("Rxxyyzz(1, 2, 4) a, b;", "rxx(1) a, b; ryy(2) a, b; rzz(4) a, b;"),
    ] {
        assert_same("include \"hqslib1.inc\"; let a = q[4]; let b = q[1];", left, right);
    }
    let source = "OPENQASM 2.0; include \"hqslib1.inc\"; qreg q[1]; creg c[3];
        rx(pi * 2^3 / 8) q; measure q[0] -> c[0]; c = c ^ 3;";
    assert_certain(source, "010");
    assert_refused(&[("qreg q[1]; §Rz(1) q;", "but `rz` is")]);
}

#[test]
fn a_global_phase_may_name_qubits() {
    assert_same("", "gphase(0.3) q[0], q[1:2];", "gphase(0.3);");
    assert_same("", "ctrl @ gphase(0.3) q[2], q[1];", "p(0.3) q[2];");
}

#[test]
fn brakets_matrices_have_the_first_qubit_highest() {
    let matrix = "[[1.0, 0, 0, 0], [0, 1.0, 0, 0], [0, 0, 0, -1im], [0, 0, 0.0 + 1.0im, 0]]";
    assert_same("", &format!("#pragma braket unitary({matrix}) q[3], q[1]\n"), "cy q[3], q[1];");
    assert_refused(&[
        ("§#pragma braket unitary([[1, 1], [0, 1]]) $0", "unitary"),
        ("§#pragma braket unitary([[0, 1], [1, 0]]) $0, $1", "4 rows of 4"),
    ]);
    let asked = run("h $0;\n#pragma braket result expectation x($0)\n", |_| ());
    assert!(asked.warnings[0].contains("passed over"));
}
