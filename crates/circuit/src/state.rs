//! The state of a register, and how it changes.

use std::sync::atomic::{AtomicUsize, Ordering};

use qmatch_host::Progress;

use super::bits::ones;
use super::conjugation::spread_controls;
use super::dense::Dense;
use super::frame::Frame;
use super::fusion::fuse;
use super::gate::claim;
use super::op::{Op, Report};
use super::precision::{Precision, reserve};
use super::sparse::{Sparse, break_even};
use super::store::Store;
use super::{Error, Gate, Tuning};

/// Gates are fused and planned this many at a time, which bounds the memory that it takes.
const WINDOW: usize = 1 << 14;

/// The amplitudes of a register of qubits.
///
/// Work runs on the current rayon pool, and no result depends on its number of threads.
#[derive(Debug)]
pub struct State {
    pub(super) frame: Frame,
    pub(super) store: Store,
    precision: Precision,
    tuning: Tuning,
}

impl State {
    /// The state |0…0⟩, if all of its amplitudes would fit in memory.
    pub fn new(qubits: usize, precision: Precision) -> Result<Self, Error> {
        Self::with_tuning(qubits, precision, Tuning::from_environment()?)
    }

    #[doc(hidden)]
    pub fn with_tuning(qubits: usize, precision: Precision, tuning: Tuning) -> Result<Self, Error> {
        reserve(qubits, precision.state_size(qubits))?;
        let store = Store::Sparse(Sparse::new());
        Ok(Self { frame: Frame::new(qubits), store, precision, tuning })
    }

    /// A copy, if it fits in memory.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let store = match &self.store {
            Store::Sparse(sparse) => Store::Sparse(sparse.clone()),
            Store::Dense(dense) => Store::Dense(dense.try_clone()?),
        };
        Ok(Self { frame: self.frame.clone(), store, ..*self })
    }

    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.frame.qubits()
    }

    /// The precision of the amplitudes.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// Applies gates in order. Long batches are much faster than gates given one at a time.
    ///
    /// `progress` advances by one unit a gate; beginning a stage is left to the caller. A batch
    /// that names a missing qubit changes nothing. One that is cancelled, or finds that the memory
    /// has gone since the state was made, leaves a state that is of no further use.
    pub fn apply(&mut self, gates: &[Gate], progress: &dyn Progress) -> Result<(), Error> {
        self.check(ones(gates.iter().fold(0, |mask, gate| mask | gate.support())))?;
        for window in gates.chunks(WINDOW) {
            let mut ops = Vec::with_capacity(window.len());
            ops.extend(window.iter().filter_map(|gate| self.frame.translate(gate)));
            spread_controls(&mut ops);
            let reported = AtomicUsize::new(0);
            let report = |ops_left: usize| {
                let done = window.len().saturating_sub(ops_left);
                let before = reported.fetch_max(done, Ordering::Relaxed);
                progress.advance(done.saturating_sub(before) as u64)
            };
            self.run(&ops, &report)?;
            report(0)?;
        }
        Ok(())
    }

    /// Keeps the part of the state in which `qubit` is `outcome`, and normalises it.
    pub fn collapse(&mut self, qubit: usize, outcome: bool) -> Result<(), Error> {
        let probability = self.probabilities(&[qubit])?[usize::from(outcome)];
        if probability == 0.0 {
            return Err(Error::ImpossibleOutcome(qubit));
        }
        let (wire, value) = (self.frame.wire(qubit), outcome != self.frame.is_inverted(qubit));
        let scale = probability.sqrt().recip();
        match &mut self.store {
            Store::Sparse(sparse) => sparse.project(wire, value, scale),
            Store::Dense(dense) => dense.project(wire, value, scale)?,
        }
        if value {
            self.frame.invert(qubit);
        }
        Ok(())
    }

    /// One branch of a reset: collapses `qubit` to `outcome`, then returns it to |0⟩.
    pub fn reset(&mut self, qubit: usize, outcome: bool) -> Result<(), Error> {
        self.collapse(qubit, outcome)?;
        if outcome {
            self.frame.invert(qubit);
        }
        Ok(())
    }

    fn run(&mut self, mut ops: &[Op], report: &Report) -> Result<(), Error> {
        if let Store::Sparse(sparse) = &mut self.store {
            let capacity =
                if self.tuning.sparse { break_even(self.frame.qubits(), ops) } else { 0 };
            ops = sparse.apply(ops, capacity, report)?;
            if ops.is_empty() {
                return Ok(());
            }
            let dense =
                Dense::new(self.frame.qubits(), self.precision, self.tuning, sparse.entries())?;
            self.store = Store::Dense(dense);
        }
        if let Store::Dense(dense) = &mut self.store {
            let fused = fuse(ops, self.frame.qubits());
            dense.apply(&fused, &|left| report(left * ops.len() / fused.len()))?;
        }
        Ok(())
    }

    /// Refuses qubits that repeat, or that this state lacks.
    pub(super) fn check(&self, qubits: impl IntoIterator<Item = usize>) -> Result<u64, Error> {
        qubits.into_iter().try_fold(0, |mask, qubit| {
            if qubit >= self.qubits() {
                return Err(Error::NoSuchQubit { qubit, qubits: self.qubits() });
            }
            claim(mask, qubit)
        })
    }
}
