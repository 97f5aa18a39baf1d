//! A Python function as the body of an algorithm.

use std::sync::Mutex;
use std::time::Instant;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use qmatch::tree::{Cancelled, Progress, Queries, Stop};

use super::query::{Call, Callee};
use super::routes::Move;
use crate::error::{Halt, OrRaise};
use crate::work::{POLL, lock};

/// No lock here is held while Python code runs.
pub struct Function {
    pub callee: Callee,
    /// The exception for which the work is being cancelled.
    raised: Mutex<Option<PyErr>>,
    polled: Mutex<Instant>,
}

impl Function {
    pub fn new(driver: Py<PyAny>, bits: usize, max_queries: u64) -> Self {
        let callee = Callee { driver, bits, max_queries, routes: Mutex::default() };
        Self { callee, raised: Mutex::default(), polled: Mutex::new(Instant::now()) }
    }

    pub fn call(&self, queries: &mut Queries<'_>) -> Result<usize, Stop> {
        Python::attach(|py| {
            let mut call = Call::new(&self.callee, queries);
            let returned = call.run(py);
            // Once `query` has halted the function, nothing it does counts, except Ctrl-C or exit.
            let is_urgent = |error: &PyErr| {
                !error.is_instance_of::<PyException>(py) && !error.is_instance_of::<Halt>(py)
            };
            match (returned, call.halted.take()) {
                (Err(error), _) if is_urgent(&error) => Err(self.cancel(error).into()),
                (_, Some(stop)) => Err(stop),
                (Err(error), None) => {
                    let note = format!(
                        "qmatch: raised {}. A quantum run also visits the branches of other \
                         inputs; raise qmatch.Reject on those that no valid input takes.",
                        call.place()
                    );
                    // An exception that takes no note is still the user's own.
                    drop(error.value(py).call_method1("add_note", (note,)));
                    Err(self.cancel(error).into())
                }
                (Ok(output), None) => {
                    call.check(Move::Return(output))?;
                    output.map(|output| output as usize).ok_or(Stop::Rejected)
                }
            }
        })
    }

    /// Puts the exception that cancelled the work in the place of its result.
    pub fn explain<T>(&self, result: Result<T, qmatch::Error>) -> PyResult<T> {
        lock(&self.raised).take().map_or_else(|| result.or_raise(), Err)
    }

    fn cancel(&self, error: PyErr) -> Cancelled {
        let earlier = lock(&self.raised).replace(error);
        drop(earlier);
        Cancelled
    }
}

/// Python handles signals only while it runs, so the engine's own stretches have to look for them.
impl Progress for Function {
    fn begin(&self, _stage: &str, _total: Option<u64>) {}

    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        if lock(&self.polled).elapsed() < POLL {
            return Ok(());
        }
        *lock(&self.polled) = Instant::now();
        Python::attach(|py| py.check_signals()).map_err(|error| self.cancel(error))
    }
}
