//! Aliases, slices, arguments by reference, and idle qubits.

use crate::refusals::assert_refused;
use crate::{assert_certain, assert_distribution, run};

#[test]
fn an_alias_of_bits_is_read_and_written_like_a_register() {
    for (statements, outcome) in [
        ("let c = a ++ b; c = \"0110\";", "01 10"),
        ("let c = a ++ b; c = 3; c <<= 1;", "01 10"),
        ("let c = b ++ a; for int i in [0:2] c[i] = 1;", "11 01"),
        ("int i = 1; let c = a[i] ++ b[i - 1:i]; i = 0; c[{0, 2}] = \"11\";", "10 10"),
        ("let c = a ++ b; let d = c[1:3][1:2]; d = \"01\"; a = d;", "01 01"),
        ("let c = {b[1], a[0]}; c[0] = 1; for bit one in c a[1] ^= one;", "10 10"),
    ] {
        assert_certain(&format!("output bit[2] a; output bit[2] b; {statements}"), outcome);
    }
    let measured = "qubit[2] q; bit a; bit[2] b; let c = a ++ b[1]; h q[0];
        c[0] = measure q[0]; if (c == 1) x q[1]; measure q[1] -> c[1];";
    assert_distribution(measured, &[("00 0", 0.5), ("10 1", 0.5)]);
}

#[test]
fn a_mutable_argument_may_be_any_part_of_an_array() {
    let head = "def f(mutable array[int[8], #dim=1] a) { a[-1] = sizeof(a); }
        array[int[8], 2, 3] m; int i = 1; output uint[8] r;";
    for (call, cell, value) in
        [("m[i]", "1, 2", 3), ("m[0][0:i]", "0, 1", 2), ("m[:, 0]", "1, 0", 2)]
    {
        assert_certain(&format!("{head} f({call}); r = m[{cell}];"), &format!("{value:08b}"));
    }
}

#[test]
fn a_slice_must_reach_something_and_nothing_outside() {
    assert_certain("qubit[4] q; x q[3:-2:0]; x q[0:5:4];", "1011");
    assert_refused(&[
        ("qubit[4] q; x §q[3:0];", "empty"),
        ("qubit[4] q; x §q[0:-1:3];", "empty"),
        ("qubit[4] q; x §q[{}];", "empty"),
        ("bit[4] c; int i = 2; §c[i:1] = 0;", "empty"),
        ("qubit[4] q; x §q[0:2:4];", "index 4 is out of range"),
    ]);
}

#[test]
fn a_gate_may_hold_aliases_constants_and_empty_loops() {
    let source = "gate g a, b, c { const int n = 0; let both = a ++ c; x both;
        for int i in [1:n] for int j in {1, 2} { rx(1 / n) b; } for int i in [1:n] x b; box { { x[1ns] a; } } }
        g $0, $1, $2;";
    assert_certain(source, "100");
}

#[test]
fn idle_qubits_cost_nothing() {
    let device =
        "qubit[100] q; gate wait a { id a; barrier a; } let rest = q[1:]; h q[0]; wait rest;";
    for ending in ["", "bit[100] c = measure q;", "uint[100] n = measure q;", "measure q;"] {
        let source = format!("{device} {ending}");
        let zeros = "0".repeat(99);
        assert_distribution(&source, &[(&format!("{zeros}0"), 0.5), (&format!("{zeros}1"), 0.5)]);
        assert_eq!(run(&source, |_| ()).simulated_qubits, 1);
    }
    let label = format!("{}X{}", "Z".repeat(120), "I".repeat(6));
    let observables = [(&label[..], 1.0), ("X6 X2", 0.0), ("Z126", 1.0)];
    let report =
        run("h $6;", |options| options.observables = observables.map(|o| o.0.into()).into());
    for (observable, value) in observables {
        approx::assert_abs_diff_eq!(report.expectations[observable], value, epsilon = 1e-12);
    }
}

#[test]
fn what_is_forbidden_but_plain_is_warned_of_once() {
    let head = "qubit[2] q; bit[2] c; def f(qubit a, qubit b) { x a; }";
    for (statements, words) in [
        ("for int i in {0, 1, 0} f(q[0], q[i]);", Some("same qubit twice")),
        ("let r = q ++ q[0];", Some("same qubit or bit twice")),
        ("let d = c ++ c;", Some("same qubit or bit twice")),
        ("switch (1) { case 1, 2 { } case 1 + 1 { } }", Some("repeated")),
        ("f(q[0], q[1]); let r = q[1] ++ q[0]; switch (1) { case 1, 2 { } }", None),
    ] {
        let warnings = run(&format!("{head} {statements}"), |_| ()).warnings;
        assert_eq!(warnings.len(), usize::from(words.is_some()), "{warnings:?}");
        assert!(warnings.iter().zip(words).all(|(warning, words)| warning.contains(words)));
    }
}
