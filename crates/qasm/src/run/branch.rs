//! One history of measurement outcomes, with the state that it leads to.

use qmatch_circuit::{Instruction, Precision, State};
use qmatch_host::{Cancelled, Progress};

use super::machine::{Machine, Setting};
use super::qubits::Wire;
use crate::error::{Fault, Result};

/// The simulator fuses gates within a batch, so batches are as long as memory comfortably allows.
const BATCH: usize = 1 << 16;
/// From this many qubits on, gates cost so much more than counting them that each stretch between
/// forks is first run without amplitudes, to meet an endless loop at once.
const REHEARSED_QUBITS: usize = 10;

/// A probability below this is taken for rounding error.
pub fn noise(precision: Precision) -> f64 {
    match precision {
        Precision::F64 => 1e-20,
        Precision::F32 => 1e-11,
    }
}

pub struct Branch {
    pub machine: Machine,
    pub state: State,
}

/// A measurement or reset that can go either way.
#[derive(Clone, Copy)]
pub struct Fork {
    pub wire: Wire,
    /// The probabilities of 0 and of 1.
    pub odds: [f64; 2],
}

/// Passes on only the question whether to go on, for runs that count something other than gates.
pub struct Polling<'a>(pub &'a dyn Progress);

impl Progress for Polling<'_> {
    fn begin(&self, _stage: &str, _total: Option<u64>) {}

    fn advance(&self, _units: u64) -> Result<(), Cancelled> {
        self.0.advance(0)
    }
}

impl Branch {
    /// Runs to the end of the program, or to the next fork.
    pub fn advance(&mut self, setting: &Setting) -> Result<Option<Fork>> {
        let mut batch = Vec::new();
        loop {
            if self.state.qubits() >= REHEARSED_QUBITS {
                self.machine.clone().run(setting, None)?;
            }
            let mut flush = |batch: &mut Vec<Instruction>| {
                self.state.run(batch, &[], setting.progress)?;
                batch.clear();
                Ok(())
            };
            let mut sink = |gate| {
                batch.push(gate);
                if batch.len() == BATCH { flush(&mut batch) } else { Ok(()) }
            };
            let need = self.machine.run(setting, Some(&mut sink))?;
            flush(&mut batch)?;
            let Some(wire) = need else { return Ok(None) };
            setting.progress.advance(0)?;
            let shares = self.state.probabilities(&[wire.into()])?;
            let odds = [0, 1].map(|outcome| shares[outcome] / (shares[0] + shares[1]));
            if odds[0].min(odds[1]) >= noise(self.state.precision()) {
                return Ok(Some(Fork { wire, odds }));
            }
            self.collapse(wire, odds[1] > odds[0], setting)?;
        }
    }

    pub fn collapse(&mut self, wire: Wire, outcome: bool, setting: &Setting) -> Result<()> {
        let span = self.machine.span(setting.code);
        self.machine.collapse(wire, outcome).map_err(|fault| fault.at(span))?;
        Ok(self.state.collapse(wire.into(), outcome)?)
    }

    /// A copy, to take the other side of a fork.
    pub fn split(&self, setting: &Setting) -> Result<Self> {
        let state = self.state.try_clone().map_err(|error| {
            let message = format!("to follow both outcomes here, another copy of {error}");
            Fault { message, ..error.into() }.at(self.machine.span(setting.code))
        })?;
        Ok(Self { machine: self.machine.clone(), state })
    }
}
