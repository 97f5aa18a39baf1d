//! `qmatch::sim::circuit` as of 0.1.0.

use super::take;
use num_complex::Complex64;
use qmatch::sim::circuit::{Error, Gate, MAX_QUBITS, MAX_TARGETS, Pauli, Precision, State};
use qmatch::sim::memory::{Bytes, OutOfMemory};
use qmatch::tree::{Cancelled, Progress};
use rand::RngCore;
use std::fmt::Debug;

const _: usize = MAX_QUBITS;
const _: usize = MAX_TARGETS;

is!(Error: Clone + From<Cancelled> + PartialEq + Send + Sync + std::error::Error);
fn error_variants(a: Error) {
    match a {
        Error::TooManyQubits(b) => take::<usize>(b),
        Error::NoSuchQubit { qubit, qubits } => take::<(usize, usize)>((qubit, qubits)),
        Error::RepeatedQubit(b) => take::<usize>(b),
        Error::TooManyTargets(b) => take::<usize>(b),
        Error::WrongSize { expected, found } => take::<(usize, usize)>((expected, found)),
        Error::ImpossibleOutcome(b) => take::<usize>(b),
        Error::Memory { qubits, shortage } => take::<(usize, OutOfMemory)>((qubits, shortage)),
        Error::UnknownSimd(b) => take::<String>(b),
        Error::Cancelled(b) => take::<Cancelled>(b),
        Error::NotUnitary => {}
        _ => {}
    }
}

is!(Gate: Clone + Debug + PartialEq + Send + Sync);
fn gate_unitary(a: &[usize], b: &[Complex64]) -> Result<Gate, Error> { Gate::unitary(a, b) }
fn gate_diagonal(a: &[usize], b: &[Complex64]) -> Result<Gate, Error> { Gate::diagonal(a, b) }
fn gate_global_phase(a: f64) -> Result<Gate, Error> { Gate::global_phase(a) }
fn gate_swap(a: usize, b: usize) -> Result<Gate, Error> { Gate::swap(a, b) }
fn gate_x(a: usize) -> Result<Gate, Error> { Gate::x(a) }
fn gate_z(a: usize) -> Result<Gate, Error> { Gate::z(a) }
fn gate_h(a: usize) -> Result<Gate, Error> { Gate::h(a) }
fn gate_ry(a: usize, b: f64) -> Result<Gate, Error> { Gate::ry(a, b) }
fn gate_controlled(a: Gate, b: usize, c: bool) -> Result<Gate, Error> { Gate::controlled(a, b, c) }
fn gate_inverse(a: &Gate) -> Gate { Gate::inverse(a) }
fn gate_targets(a: &Gate) -> &[usize] { Gate::targets(a) }
fn gate_matrix(a: &Gate) -> &[Complex64] { Gate::matrix(a) }
fn gate_controls(a: &Gate) -> impl Iterator<Item = (usize, bool)> { Gate::controls(a) }

is!(Pauli: Copy + Debug + Eq + Send + Sync);
fn pauli_variants(a: Pauli) {
    match a {
        Pauli::X | Pauli::Y | Pauli::Z => {}
    }
}

is!(Precision: Copy + Debug + Default + Eq + Send + Sync);
fn precision_variants(a: Precision) {
    match a {
        Precision::F64 | Precision::F32 => {}
    }
}
fn precision_state_size(a: Precision, b: usize) -> Bytes { Precision::state_size(a, b) }

is!(State: Debug + Send + Sync);
fn state_probability(a: &State, b: usize) -> Result<f64, Error> { State::probability(a, b) }
fn state_probabilities(a: &State, b: &[usize]) -> Result<Vec<f64>, Error> { State::probabilities(a, b) }
fn state_sample(a: &State, b: u64, c: &mut dyn RngCore) -> Vec<(u64, u64)> { State::sample(a, b, c) }
fn state_expectation(a: &State, b: &[(usize, Pauli)]) -> Result<f64, Error> { State::expectation(a, b) }
fn state_amplitudes(a: &State) -> impl Iterator<Item = Complex64> { State::amplitudes(a) }
fn state_new(a: usize, b: Precision) -> Result<State, Error> { State::new(a, b) }
fn state_try_clone(a: &State) -> Result<State, Error> { State::try_clone(a) }
fn state_qubits(a: &State) -> usize { State::qubits(a) }
fn state_precision(a: &State) -> Precision { State::precision(a) }
fn state_apply(a: &mut State, b: &[Gate], c: &dyn Progress) -> Result<(), Error> { State::apply(a, b, c) }
fn state_collapse(a: &mut State, b: usize, c: bool) -> Result<(), Error> { State::collapse(a, b, c) }
fn state_reset(a: &mut State, b: usize, c: bool) -> Result<(), Error> { State::reset(a, b, c) }
