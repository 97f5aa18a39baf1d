//! One call of a Python function, and the `query` that it is handed.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyInt;
use qmatch::tree::{Error, Queries, Stop};
use scoped_tls_hkt::{ReborrowMut, scoped_thread_local};

use super::routes::{Move, Route, Routes};
use crate::error::{AlgorithmError, Halt};
use crate::work::lock;

/// A function that calls `query` this often without asking for a new bit is taken not to end.
const MAX_IDLE: u64 = 10_000_000;
/// A function that makes this many queries after a halt is forced out.
const PATIENCE: u64 = 128;
/// The bits that a message lists.
const SHOWN: usize = 20;

// A Python object cannot borrow, so `query` finds its call through the thread.
scoped_thread_local!(static mut CALL: for<'a> Current<'a>);

struct Current<'a>(&'a mut dyn Answer);

impl<'a> ReborrowMut<'a> for Current<'_> {
    type Result = Current<'a>;

    fn reborrow_mut(&'a mut self) -> Current<'a> {
        Current(self.0)
    }
}

trait Answer {
    fn answer(&mut self, query: &Query, index: i64, guess: i64) -> Result<bool, Refusal>;
}

enum Refusal {
    Raise(PyErr),
    ForceOut(Py<PyAny>),
}

/// `query(index, guess=0)` gives a bit of the input, 0 or 1. Right guesses are cheap.
#[pyclass(frozen, module = "qmatch")]
#[derive(Clone, PartialEq)]
pub struct Query {
    call: u64,
}

#[pymethods]
impl Query {
    #[pyo3(signature = (index, guess=None))]
    fn __call__(&self, py: Python<'_>, index: i64, guess: Option<Guess>) -> PyResult<u8> {
        let guess = guess.map_or(0, |guess| guess.0);
        if !CALL.is_set() {
            return Err(stale());
        }
        match CALL.with(|call| call.0.answer(self, index, guess)) {
            Ok(bit) => Ok(bit.into()),
            Err(Refusal::Raise(error)) => Err(error),
            Err(Refusal::ForceOut(driver)) => {
                driver.call_method0(py, "force_out").and(Err(Halt::new_err(())))
            }
        }
    }
}

/// An integer, or numpy's `bool`, which is none.
struct Guess(i64);

impl FromPyObject<'_, '_> for Guess {
    type Error = PyErr;

    fn extract(guess: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let flag = (!guess.is_instance_of::<PyInt>()).then(|| guess.extract::<bool>().ok());
        flag.flatten().map_or_else(|| guess.extract(), |flag| Ok(flag.into())).map(Self)
    }
}

fn stale() -> PyErr {
    AlgorithmError::new_err("query works only in the call that it was given to, and on its thread")
}

/// What all calls of one function share. `routes` is never locked while Python code runs.
pub struct Callee {
    pub driver: Py<PyAny>,
    pub bits: usize,
    pub max_queries: u64,
    pub routes: Mutex<Routes>,
}

/// A bit that is asked for again gets the same answer, for free. So every branch of the tree is
/// that of some real input.
pub struct Call<'a, 'q> {
    callee: &'a Callee,
    queries: &'a mut Queries<'q>,
    query: Query,
    /// For each bit, 0 while it is unknown, and then one more than its value.
    known: Vec<u8>,
    ones: Vec<usize>,
    route: Route,
    asked: u64,
    idle: u64,
    /// Why the function has to end. It stays so whatever the function catches.
    pub halted: Option<Stop>,
    asked_since_halt: u64,
}

impl<'a, 'q> Call<'a, 'q> {
    pub fn new(callee: &'a Callee, queries: &'a mut Queries<'q>) -> Self {
        static CALLS: AtomicU64 = AtomicU64::new(0);
        Self {
            callee,
            queries,
            query: Query { call: CALLS.fetch_add(1, Ordering::Relaxed) },
            known: vec![0; callee.bits],
            ones: Vec::new(),
            route: Route::default(),
            asked: 0,
            idle: 0,
            halted: None,
            asked_since_halt: 0,
        }
    }

    pub fn run(&mut self, py: Python<'_>) -> PyResult<Option<u32>> {
        let (driver, query) = (&self.callee.driver, self.query.clone());
        CALL.set(Current(self), || driver.call1(py, (query,)))?.extract(py)
    }

    /// Describes an input that leads here.
    pub fn place(&self) -> String {
        let more = if self.ones.len() > SHOWN { " and others" } else { "" };
        match (self.asked, &self.ones[..self.ones.len().min(SHOWN)]) {
            (0, _) => "before the first query".into(),
            (last, []) => format!("after query {last}, when all bits read were 0"),
            (last, ones) => {
                format!("after query {last}, when the ones read were at {ones:?}{more}")
            }
        }
    }

    pub fn check(&self, made: Move) -> Result<(), Stop> {
        let describe = |made| match made {
            Move::Ask { index, guess } => format!("query({index}, guess={})", u8::from(guess)),
            Move::Return(_) => "the end".into(),
        };
        let difference = match (lock(&self.callee.routes).conflict(self.route, made), made) {
            (None, _) => return Ok(()),
            (Some(Move::Return(_)), Move::Return(_)) => "two outputs that are not equal".into(),
            (Some(known), _) => format!("{} and then to {}", describe(known), describe(made)),
        };
        Err(self.fault(format!("is not deterministic: the same answers led to {difference}")))
    }

    fn fault(&self, cause: String) -> Stop {
        Error::Failed(format!("the algorithm {cause} ({})", self.place())).into()
    }

    fn ask(&mut self, index: usize, guess: bool) -> Result<bool, Stop> {
        let most = self.callee.max_queries;
        if self.asked == most {
            return Err(self.fault(format!("passes its stated depth, max_queries={most}")));
        }
        self.check(Move::Ask { index: index as u32, guess })?;
        let bit = self.queries.bit(index, guess)?;
        (self.known[index], self.route) = (1 + u8::from(bit), self.route.then(bit));
        (self.asked, self.idle) = (self.asked + 1, 0);
        self.ones.extend(bit.then_some(index));
        Ok(bit)
    }

    fn halt(&mut self, stop: Stop) -> Refusal {
        self.halted = Some(stop);
        Refusal::Raise(Halt::new_err(()))
    }

    /// For a function that goes on after a halt. Ever longer stretches of queries get answers, so
    /// that a loop that retries comes to its end. No engine sees those answers.
    fn humour(&mut self, index: Option<usize>, guess: bool) -> Result<bool, Refusal> {
        self.asked_since_halt += 1;
        match index.map(|index| &mut self.known[index]) {
            Some(known) if !self.asked_since_halt.is_power_of_two() => {
                *known = if *known == 0 { 1 + u8::from(guess) } else { *known };
                Ok(*known == 2)
            }
            _ if self.asked_since_halt < PATIENCE => Err(Refusal::Raise(Halt::new_err(()))),
            _ => Err(Refusal::ForceOut(Python::attach(|py| self.callee.driver.clone_ref(py)))),
        }
    }
}

impl Answer for Call<'_, '_> {
    fn answer(&mut self, query: &Query, index: i64, guess: i64) -> Result<bool, Refusal> {
        if *query != self.query {
            return Err(Refusal::Raise(stale()));
        }
        let bits = self.known.len();
        let place = usize::try_from(index).ok().filter(|&place| place < bits);
        if self.halted.is_some() {
            return self.humour(place, guess == 1);
        }
        self.idle += 1;
        if self.idle > MAX_IDLE {
            let cause = format!("does not end: {MAX_IDLE} queries in a row asked for no new bit");
            return Err(self.halt(self.fault(cause)));
        }
        match place {
            None => Err(Refusal::Raise(PyIndexError::new_err(format!(
                "query({index}) is outside the input, which has {bits} bits counted from 0"
            )))),
            Some(_) if !(0..=1).contains(&guess) => Err(Refusal::Raise(PyValueError::new_err(
                format!("a guess is 0 or 1, not {guess}"),
            ))),
            Some(place) if self.known[place] > 0 => Ok(self.known[place] == 2),
            Some(place) => self.ask(place, guess == 1).map_err(|stop| self.halt(stop)),
        }
    }
}
