//! Small files that once gave wrong answers, with their right ones in `cases/expected.json`.

use std::path::Path;

use serde_json::{Map, Value};

use crate::support::{Expect, qmatch};

/// The cases that are refused: what the message names, and whether that is an option that reads it.
const REFUSED: [(&str, &str); 3] =
    [("grid_numbered.csv", "--bipartite"), ("ucinet.dl", "UCINET DL"), ("yed.tgf", "TGF")];

#[test]
fn every_case_is_read_rightly_or_refused_with_its_cause() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/graphs/cases");
    let expected = std::fs::read(folder.join("expected.json")).unwrap();
    let expected: Map<String, Value> = serde_json::from_slice(&expected).unwrap();
    assert_eq!(expected.len() + 1, folder.read_dir().unwrap().count());
    for (name, case) in &expected {
        let info = || {
            let mut command = qmatch("info --edges");
            command.current_dir(&folder).arg(name);
            command
        };
        let refused = REFUSED.iter().find(|(file, _)| file == name && case["may_refuse"] == true);
        let cause = case["refuse"].as_str().or(refused.map(|(_, cause)| *cause));
        if let Some(cause) = cause {
            let message = info().refusal().replace(name, "");
            assert!(message.contains(cause), "{name}: {message}");
            if !cause.starts_with("--") {
                continue;
            }
        }
        let found = info().args(cause).json();
        assert_eq!(found["graph"]["vertices"], case["vertices"], "{name}");
        assert_eq!(found["graph"]["edges"], case["edges"], "{name}");
        assert_eq!(found["maximum_matching"], case["maximum_matching"], "{name}");
        assert!(case.get("labels").is_none_or(|labels| *labels == found["vertices"]), "{name}");
    }
}
