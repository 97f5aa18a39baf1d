//! Small programs from the specification and from other tools' exports, with their right results.

use std::fs;
use std::path::Path;

use serde_json::{Map, Value};

use crate::support::{Expect, qmatch};

#[test]
fn every_case_gives_its_result() {
    let folder = Path::new("tests/sim/cases");
    let cases: Map<_, _> =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    for (name, case) in cases {
        let options = case["options"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let mut command = qmatch("sim --exact");
        command.arg(folder.join(&name)).args(options);
        if let Some(words) = case["refuse"].as_str() {
            assert!(command.refusal().contains(words), "{name}");
            continue;
        }
        let (report, kind) = (command.json(), ["probabilities", "expectations"]);
        let kind = kind.into_iter().find(|kind| case[kind].is_object()).unwrap();
        let (found, expected) =
            (report[kind].as_object().unwrap(), case[kind].as_object().unwrap());
        assert!(found.keys().eq(expected.keys()), "{name}: {found:?}");
        for (found, expected) in found.values().zip(expected.values()) {
            assert!((found.as_f64().unwrap() - expected.as_f64().unwrap()).abs() < 1e-12, "{name}");
        }
        assert!(report["warnings"].is_null(), "{name}");
    }
}

#[test]
fn a_warning_goes_to_standard_error_until_the_choice_is_made() {
    let stderr = |options: &str| {
        let output = qmatch(&format!("sim tests/sim/cases/u_phase.qasm {options}")).fed(b"");
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    let warning = stderr("");
    assert!(warning.starts_with("warning: tests/sim/cases/u_phase.qasm:4:18: "), "{warning}");
    assert_eq!(stderr("--u-phase qiskit"), "");
}
