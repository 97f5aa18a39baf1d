//! Work that would not fit is refused, with figures that say why.

use qmatch::sim::memory::Bytes;

use crate::shell;
use crate::support::Expect;

/// The exit status and the message of a dense state of so many qubits.
fn simulate(prelude: &str, qubits: usize) -> (Option<i32>, String) {
    let script = format!(r#"{prelude} "$Q" sim - --shots 1 --threads 1"#);
    let circuit = format!("qubit[{qubits}] q; h q; cx q[0], q[1];");
    let output = shell(".".as_ref(), &script).fed(circuit.as_bytes());
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

fn available(message: &str) -> f64 {
    let figure = message.split_once("of memory, and ").unwrap().1.split_once(" is").unwrap().0;
    figure.parse::<Bytes>().unwrap().0 / f64::from(1 << 20)
}

#[test]
fn the_environment_sets_an_allowance() {
    let (status, message) = simulate("QMATCH_MEMORY=512M", 26);
    assert!(status == Some(2) && message.contains("needs 1.0 GiB"), "{message}");
    assert!((480.0..=512.0).contains(&available(&message)), "{message}");
    assert_eq!(simulate("QMATCH_MEMORY=12MiB", 20).0, Some(2));
    assert_eq!(simulate("QMATCH_MEMORY=0.1g", 20).0, Some(0));
    // It may also be more than the machine has.
    assert_eq!(available(&simulate("QMATCH_MEMORY=1P", 50).1), f64::from(1 << 30));
}

#[test]
fn an_allowance_that_is_no_size_is_refused() {
    let (status, message) = simulate("QMATCH_MEMORY=plenty", 2);
    assert!(status == Some(2) && message.contains(r#"QMATCH_MEMORY: "plenty""#), "{message}");
}

#[test]
fn a_run_keeps_to_the_allowance_too() {
    let script = r#"QMATCH_MEMORY=20M "$Q" run cycle:7 --engine full"#;
    let message = shell(".".as_ref(), script).refusal();
    assert!(available(&message) <= 20.0 && message.contains("path engine"), "{message}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_limits_of_the_shell_count() {
    for prelude in ["ulimit -v 819200;", "ulimit -d 819200;", "ulimit -v 819200; QMATCH_MEMORY=9G"]
    {
        let (status, message) = simulate(prelude, 26);
        assert!(status == Some(2) && message.contains("needs 1.0 GiB"), "{message}");
        assert!(available(&message) < 800.0, "{message}");
    }
}
