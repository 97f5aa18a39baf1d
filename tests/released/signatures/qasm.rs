//! `qmatch::qasm` as of 0.1.0.

use super::take;
use qmatch::qasm::{
    Error, ErrorKind, Location, Method, Options, Outcomes, Program, Report, Seconds, Version,
    write_npy,
};
use qmatch::sim::circuit::{Precision, State};
use qmatch::tree::Progress;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io;
use std::io::{Read, Write};
use std::path::Path;

fn call_write_npy(a: &State, b: &mut dyn Write) -> io::Result<()> { write_npy(a, b) }

is!(Error: Clone + Send + Sync + std::error::Error);
fn error_kind(a: &Error) -> ErrorKind { Error::kind(a) }
fn error_location(a: &Error) -> Option<&Location> { Error::location(a) }

is!(ErrorKind: Copy + Debug + Eq + Send + Sync);
fn error_kind_variants(a: ErrorKind) {
    match a {
        ErrorKind::Unreadable | ErrorKind::Invalid | ErrorKind::OutOfMemory
        | ErrorKind::Cancelled => {}
        _ => {}
    }
}

is!(Location: Clone + Debug + Eq + Send + Sync);
has!(Location { file: String, line: usize, column: usize });

is!(Method: Copy + Debug + Eq + Send + Sync);
fn method_variants(a: Method) {
    match a {
        Method::Shots(b) => take::<u64>(b),
        Method::Exact => {}
    }
}

is!(Options: Clone + Debug + Default + Send + Sync);
has!(Options {
    method: Method,
    precision: Precision,
    seed: u64,
    inputs: BTreeMap<String, String>,
    observables: Vec<String>,
    keep_state: bool,
});

is!(Outcomes: Clone + Debug + PartialEq + Send + Serialize + Sync);
fn outcomes_variants(a: Outcomes) {
    match a {
        Outcomes::Sampled { shots, seed, counts, .. } => take::<(u64, u64, BTreeMap<String, u64>)>((shots, seed, counts)),
        Outcomes::Exact { probabilities, unresolved_probability, .. } => take::<(BTreeMap<String, f64>, f64)>((probabilities, unresolved_probability)),
    }
}

is!(Program: Debug + Send + Sync);
fn program_parse(a: &str) -> Result<Program, Error> { Program::parse(a) }
fn program_read(a: &Path) -> Result<Program, Error> { Program::read(a) }
fn program_from_reader(a: &str, b: impl Read) -> Result<Program, Error> { Program::from_reader(a, b) }
fn program_qubits(a: &Program) -> usize { Program::qubits(a) }
fn program_inputs(a: &Program) -> impl Iterator<Item = &str> { Program::inputs(a) }
fn program_run(a: &Program, b: &Options, c: &dyn Progress) -> Result<Report, Error> { Program::run(a, b, c) }

is!(Report: Debug + Send + Serialize + Sync);
has!(Report {
    qubits: usize,
    simulated_qubits: usize,
    precision: Precision,
    registers: Vec<String>,
    outcomes: Outcomes,
    expectations: BTreeMap<String, f64>,
    branches: u64,
    seconds: Seconds,
    state: Option<State>,
});

is!(Seconds: Copy + Debug + Send + Serialize + Sync);
has!(Seconds { parse: f64, simulate: f64, measure: f64 });

is!(Version: Copy + Debug + Default + Eq + Send + Sync);
fn version_variants(a: Version) {
    match a {
        Version::Two | Version::Three => {}
        _ => {}
    }
}
