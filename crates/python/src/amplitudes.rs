//! A finished state, whose memory numpy takes over.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use qmatch::sim::circuit::{self, Precision, State};
use qmatch::tree::Progress;

use crate::error::OrRaise;

/// `numpy.asarray` makes an array on this memory, and keeps this alive for as long as the array.
#[pyclass(module = "qmatch._native")]
pub struct Amplitudes(circuit::Amplitudes);

impl Amplitudes {
    /// Puts the state in standard order, on the current pool and without the GIL.
    pub fn new(state: State, progress: &dyn Progress) -> PyResult<Self> {
        state.into_amplitudes(progress).map(Self).or_raise()
    }
}

#[pymethods]
impl Amplitudes {
    #[getter]
    fn __array_interface__<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let kind = if self.0.precision() == Precision::F32 { "=c8" } else { "=c16" };
        let (interface, read_only) = (PyDict::new(py), false);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (1u64 << self.0.qubits(),))?;
        interface.set_item("typestr", kind)?;
        interface.set_item("data", (self.0.as_bytes_mut().as_mut_ptr() as usize, read_only))?;
        Ok(interface)
    }
}
