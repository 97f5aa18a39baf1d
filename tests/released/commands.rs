//! Recorded commands, with the exit status, the JSON and the files that a release gave.
//!
//! Each line of `commands.jsonl` is one command, run under `--json`. `DIR` stands for a fresh folder.
//! Objects may gain keys. A value that may change, such as a time, a shot, a format's version or the default plan of a
//! large run, is recorded as its kind: `"<number>"`, `"<string>"`, `"<array>"` and so on, or `"<any>"`.

use serde::Deserialize;
use serde_json::Value;

use crate::support::{Expect, qmatch};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    /// Commands that must succeed first.
    #[serde(default)]
    after: Vec<String>,
    command: String,
    #[serde(default)]
    stdin: String,
    #[serde(default)]
    status: i32,
    /// What it leaves in `DIR`.
    #[serde(default)]
    files: Vec<String>,
    json: Vec<Value>,
}

fn kind(value: &Value) -> &'static str {
    match value {
        Value::Null => "<null>",
        Value::Bool(_) => "<bool>",
        Value::Number(_) => "<number>",
        Value::String(_) => "<string>",
        Value::Array(_) => "<array>",
        Value::Object(_) => "<object>",
    }
}

/// The places at which `now` does not keep what was `recorded`.
fn breaks(place: &str, recorded: &Value, now: &Value) -> Vec<String> {
    let kept = match (recorded, now) {
        (Value::Object(recorded), Value::Object(now)) => {
            let member = |(key, recorded): (&String, _)| match now.get(key) {
                Some(now) => breaks(&format!("{place}.{key}"), recorded, now),
                None => vec![format!("{place}.{key} is gone")],
            };
            return recorded.iter().flat_map(member).collect();
        }
        (Value::Array(recorded), Value::Array(now)) if recorded.len() == now.len() => {
            let item = |i| breaks(&format!("{place}[{i}]"), &recorded[i], &now[i]);
            return (0..now.len()).flat_map(item).collect();
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() => {
            a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() < 1e-6 * a.abs().max(1.0))
        }
        _ => recorded == now || recorded == kind(now) || recorded == "<any>",
    };
    if kept { Vec::new() } else { vec![format!("{place} was {recorded}, and is {now}")] }
}

impl Recording {
    fn breaks(&self) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let in_folder = |word: &str| word.replace("DIR", folder.path().to_str().unwrap());
        let command = |line: &str| {
            let mut command = qmatch("--json");
            command.args(line.split(' ').map(in_folder));
            command
        };
        self.after.iter().for_each(|line| drop(command(line).text()));
        let output = command(&self.command).fed(self.stdin.as_bytes());
        let place = format!("qmatch {}: ", self.command);
        if output.status.code() != Some(self.status) {
            let message = String::from_utf8_lossy(&output.stderr);
            return vec![format!("{place}{}: {message}", output.status)];
        }
        let lines = String::from_utf8(output.stdout).unwrap();
        let now = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
        let missing = self.files.iter().filter(|file| !folder.path().join(file).is_file());
        let missing = missing.map(|file| format!("{place}{file} is not written"));
        missing.chain(breaks(&place, &self.json.clone().into(), &now)).collect()
    }
}

#[test]
fn every_command_gives_what_it_gave() {
    let recordings = include_str!("commands.jsonl").lines();
    let recordings = recordings.map(|line| serde_json::from_str::<Recording>(line).unwrap());
    let breaks: Vec<_> = recordings.flat_map(|recording| recording.breaks()).collect();
    assert!(breaks.is_empty(), "{}", breaks.join("\n"));
}

#[test]
fn the_comparison_allows_growth_and_nothing_else() {
    let recorded = serde_json::json!({"a": [1, 0.5], "b": "<number>"});
    let count = |now| breaks("", &recorded, &serde_json::from_str(now).unwrap()).len();
    assert_eq!(count(r#"{"a": [1, 0.5000000001], "b": 7, "new": null}"#), 0);
    assert_eq!(count(r#"{"a": [1.0, 0.51], "b": null}"#), 3);
    assert_eq!(count(r#"{"a": [1]}"#), 2);
}
