//! Runs the program as users do.
#![allow(dead_code, reason = "each test program uses its own part")]

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// The program, with the words of `line` as its arguments. More can be added.
pub fn qmatch(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qmatch"));
    command.args(line.split_whitespace());
    command
}

/// The ways in which a test expects a command to end.
pub trait Expect {
    /// Runs it to its end, with `input` on standard input.
    fn fed(&mut self, input: &[u8]) -> Output;

    /// It succeeds, and this is its standard output.
    fn text(&mut self) -> String;

    /// It succeeds under `--json`, and this is its only object.
    fn json(&mut self) -> Value;

    /// It exits with status 2 and prints no result, and this is its message.
    fn refusal(&mut self) -> String;
}

impl Expect for Command {
    fn fed(&mut self, input: &[u8]) -> Output {
        let piped = self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A program that refuses its input may close the pipe early.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    fn text(&mut self) -> String {
        let output = self.fed(b"");
        assert!(output.status.success(), "{self:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&mut self) -> Value {
        serde_json::from_str(&self.arg("--json").text()).unwrap()
    }

    fn refusal(&mut self) -> String {
        let output = self.fed(b"");
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), &output.stdout[..]),
            (Some(2), &[][..]),
            "{self:?}: {message}"
        );
        message
    }
}

/// A folder of the public corpus. Without `QMATCH_CORPUS` there is none, and the test skips aloud,
/// or fails if `CI` is set.
pub fn corpus(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("QMATCH_CORPUS").filter(|root| !root.is_empty());
    if root.is_none() {
        let is_ci = std::env::var_os("CI").is_some_and(|value| !value.is_empty());
        assert!(!is_ci, "CI is set, so QMATCH_CORPUS must name the corpus");
        // Written past the harness, which hides what a passing test prints.
        let notice = format!("skipping corpus/{folder}: QMATCH_CORPUS is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    root.map(|root| PathBuf::from(root).join(folder))
}
