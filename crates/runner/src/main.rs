//! The `qmatch` program.

fn main() -> std::process::ExitCode {
    qmatch::cli::main(std::env::args_os()).into()
}
