//! The program among files, streams, signals and limits on its memory.
#![cfg(unix)]

mod files;
mod memory;
#[path = "../support/mod.rs"]
mod support;

use std::path::Path;
use std::process::Command;

/// A shell in `folder` that runs `script`, in which `$Q` is the program.
fn shell(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script]).env("Q", env!("CARGO_BIN_EXE_qmatch")).current_dir(folder);
    command
}
