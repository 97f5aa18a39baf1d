//! Definitions, modifiers and operands. The Python tests compare each gate with Qiskit's.

use crate::{assert_certain, run, state};

/// Both leave the same state, phase included, from a start with no symmetry.
#[track_caller]
pub fn assert_same(definitions: &str, left: &str, right: &str) {
    let after = |gates| {
        state(&format!(
            "qubit[7] q; {definitions}
             for int i in [0:6] U(0.4 + i, 0.7 * i, 0.3) q[i];
             for int i in [0:5] cx q[i], q[i + 1];
             {gates}"
        ))
    };
    let distance: f64 = after(left).iter().zip(after(right)).map(|(a, b)| (a - b).norm_sqr()).sum();
    assert!(distance.sqrt() < 1e-10, "`{left}` is {} from `{right}`", distance.sqrt());
}

#[test]
fn modifiers_act_on_standard_gates() {
    for (left, right) in [
        ("ctrl(2) @ x q[0], q[1], q[2];", "ccx q[0], q[1], q[2];"),
        ("negctrl @ ctrl @ x q[0], q[1], q[2];", "x q[0]; ccx q[0], q[1], q[2]; x q[0];"),
        ("ctrl @ negctrl @ x q[0], q[1], q[2];", "x q[1]; ccx q[0], q[1], q[2]; x q[1];"),
        ("ctrl @ gphase(0.3) q[4];", "p(0.3) q[4];"),
        ("gphase(0.25); rz(0.5) q[0];", "p(0.5) q[0];"),
        ("inv @ U(1, 2, 3) q[0];", "U(-1, -3, -2) q[0];"),
        ("pow(1/2) @ x q[0];", "sx q[0];"),
        ("pow(0.5) @ cz q[0], q[1];", "cp(pi / 2) q[0], q[1];"),
        ("inv @ pow(0.5) @ z q[0];", "sdg q[0];"),
        ("pow(0.5) @ inv @ z q[0];", "s q[0];"),
        ("pow(-3) @ t q[0];", "p(-3 * pi / 4) q[0];"),
        ("pow(1000) @ rx(0.001) q[0];", "rx(1) q[0];"),
        ("pow(0) @ h q[0];", ""),
    ] {
        assert_same("", left, right);
    }
}

#[test]
fn gates_that_qiskit_lacks_equal_their_decompositions() {
    for (left, right) in [
        ("gpi(0.3) a;", "p(-0.3) a; x a; p(0.3) a;"),
        ("gpi2(0.3) a;", "p(-0.3) a; rx(pi / 2) a; p(0.3) a;"),
        ("pswap(0.3) a, b;", "swap a, b; cx a, b; p(0.3) b; cx a, b;"),
        ("xy(0.6) a, b;", "rxx(-0.3) a, b; ryy(-0.3) a, b;"),
        ("ms(1, 2, 0.3) a, b;", "p(-1) a; p(-2) b; rxx(0.3) a, b; p(1) a; p(2) b;"),
        ("cphaseshift00(0.3) a, b;", "negctrl(2) @ gphase(0.3) a, b;"),
        ("cphaseshift01(0.3) a, b;", "negctrl @ p(0.3) a, b;"),
        ("cphaseshift10(0.3) a, b;", "negctrl @ p(0.3) b, a;"),
    ] {
        assert_same("let a = q[4]; let b = q[1];", left, right);
    }
}

#[test]
fn modifiers_reach_through_definitions() {
    let definitions = "gate inner(a) c, d { rx(a) c; cx c, d; gphase(a / 2); }
        gate outer(a) c, d { inv @ inner(2 * a) d, c; t d; }
        gate wide a, b, c, d, e, f { outer(1) a, f; for int i in [1:2] rx(i) e; }";
    for (left, right) in [
        ("outer(0.3) q[0], q[1];", "gphase(-0.3); cx q[1], q[0]; rx(-0.6) q[1]; t q[1];"),
        ("outer(0.3) q[0], q[1]; inv @ outer(0.3) q[0], q[1];", ""),
        (
            "ctrl @ inner(0.4) q[2], q[0], q[1];",
            "crx(0.4) q[2], q[0]; ccx q[2], q[0], q[1]; p(0.2) q[2];",
        ),
        ("for int i in [1:3] pow(1/3) @ outer(1) q[3], q[1];", "outer(1) q[3], q[1];"),
        ("pow(40) @ outer(1) q[3], q[1];", "for int i in [1:40] outer(1) q[3], q[1];"),
        (
            "pow(-20) @ wide q[0], q[1], q[2], q[3], q[4], q[5];",
            "for int i in [1:20] inv @ outer(1) q[0], q[5]; rx(-60) q[4];",
        ),
    ] {
        assert_same(definitions, left, right);
    }
}

#[test]
fn registers_slices_and_aliases_broadcast() {
    for (left, right) in [
        ("cx q[0:1], q[2:3];", "cx q[0], q[2]; cx q[1], q[3];"),
        ("cx q[0], q[{5, 2}];", "cx q[0], q[5]; cx q[0], q[2];"),
        ("h q[-1]; t q[:1]; s q[5:];", "h q[6]; t q[0]; t q[1]; s q[5]; s q[6];"),
        ("let r = q[4:-2:0] ++ q[1]; cx r[0], r[3];", "cx q[4], q[1];"),
        ("int k = 2; let r = q[k:k + 1]; h r;", "h q[2]; h q[3];"),
        ("barrier; barrier q[0], q; delay[10ns] q; box { h q[0]; }", "h q[0];"),
    ] {
        assert_same("", left, right);
    }
}

#[test]
fn a_file_may_give_a_standard_name_its_own_meaning() {
    assert_certain("qreg q[1]; gate h a { x a; } h q;", "1");
    assert_certain("qreg q[2]; gate r a, b { x b; } r q[0], q[1];", "10");
}

#[test]
fn version_2_definitions_of_standard_gates_keep_the_standard_phase() {
    let restated = state("OPENQASM 2.0; qreg q[1]; gate sx a { sdg a; h a; sdg a; } sx q;");
    assert_eq!(restated, state("qreg q[1]; sx q;"));
}

#[test]
fn idle_qubits_of_a_large_device_are_not_simulated() {
    let source = "bit[2] c; x $3; cx $3, $126; barrier $7; c[0] = measure $3; c[1] = measure $126;";
    assert_certain(source, "11");
    let report = run(source, |_| ());
    assert_eq!((report.qubits, report.simulated_qubits), (127, 2));
}
