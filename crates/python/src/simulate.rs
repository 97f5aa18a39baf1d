//! OpenQASM programs.

use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use qmatch::qasm::{Method, Options, Precision, Program, State, UPhase};
use qmatch::sim::memory;

use crate::error::{OrRaise, refusal, to_json};
use crate::options::Keywords;
use crate::work::in_background;

/// The amplitudes that are copied between two looks for Ctrl-C, in bytes.
const CHUNK: usize = 1 << 24;

/// A `str` is always the text itself.
#[derive(FromPyObject)]
pub enum Source {
    Text(String),
    File(PathBuf),
}

/// The figures, and the bytes of the state if it was asked for.
#[pyfunction]
pub fn simulate<'py>(
    source: Source,
    keywords: Keywords<'py>,
) -> PyResult<(String, Option<Bound<'py, PyByteArray>>)> {
    let options = options(&keywords)?;
    let (json, state) = in_background(&keywords, move |progress| {
        let program = match source {
            Source::Text(text) => Program::parse(&text),
            Source::File(path) => Program::read(&path),
        };
        let report = program.and_then(|program| program.run(&options, progress)).or_raise()?;
        Ok((to_json(&report)?, report.state))
    })?;
    Ok((json, state.map(|state| amplitudes(keywords.py(), &state)).transpose()?))
}

fn options(keywords: &Keywords<'_>) -> PyResult<Options> {
    let mut options = Options::default();
    options.method = match (keywords.or_default("exact")?, keywords.get("shots")?) {
        (true, Some(_)) => return Err(refusal("exact probabilities take no shots")),
        (true, None) => Method::Exact,
        (false, shots) => shots.map_or(options.method, Method::Shots),
    };
    options.precision = match keywords.get::<String>("precision")?.as_deref() {
        Some("f64") | None => Precision::F64,
        Some("f32") => Precision::F32,
        Some(other) => return Err(refusal(format!("precision is f64 or f32, not {other:?}"))),
    };
    options.u_phase = match keywords.get::<String>("u_phase")?.as_deref() {
        None => None,
        Some("qiskit") => Some(UPhase::Qiskit),
        Some("spec") => Some(UPhase::Spec),
        Some(other) => return Err(refusal(format!("u_phase is qiskit or spec, not {other:?}"))),
    };
    options.seed = keywords.or_default("seed")?;
    options.inputs = keywords.or_default("inputs")?;
    options.observables = keywords.or_default("observables")?;
    options.keep_state = keywords.or_default("statevector")?;
    Ok(options)
}

/// As numpy lays out `complex128` or `complex64`.
fn amplitudes<'py>(py: Python<'py>, state: &State) -> PyResult<Bound<'py, PyByteArray>> {
    let size = state.precision().state_size(state.qubits());
    memory::check(size)
        .map_err(|shortage| PyMemoryError::new_err(format!("a copy of the state {shortage}")))?;
    let mut parts = state.amplitudes().flat_map(|amplitude| [amplitude.re, amplitude.im]);
    let mut fill = |chunk: &mut [u8]| match state.precision() {
        Precision::F64 => copy(chunk, parts.by_ref().map(f64::to_ne_bytes)),
        Precision::F32 => copy(chunk, parts.by_ref().map(|part| (part as f32).to_ne_bytes())),
    };
    PyByteArray::new_with(py, size.0 as usize, |bytes| {
        bytes.chunks_mut(CHUNK).try_for_each(|chunk| {
            py.detach(|| fill(chunk));
            py.check_signals()
        })
    })
}

fn copy<const N: usize>(chunk: &mut [u8], parts: impl Iterator<Item = [u8; N]>) {
    chunk.as_chunks_mut().0.iter_mut().zip(parts).for_each(|(place, part)| *place = part);
}
