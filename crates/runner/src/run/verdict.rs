//! The one rule by which the terminal, the page and sweeps compare a quantum run with a classical one.

use serde::Serialize;

use super::figures::Figures;

/// Figures that differ by less than this share differ only by rounding.
const ROUNDING: f64 = 1e-10;

/// The exact mean calls of the runs that succeed, against what a classical algorithm pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Cheaper,
    Level,
    Dearer,
    /// Success is below 1 − error. A run that fails may be cheap, but it is no win.
    Unreliable,
}

impl Verdict {
    pub fn new(calls: Option<f64>, success: f64, error: f64, rival: f64) -> Self {
        match calls.filter(|_| success >= (1.0 - error) * (1.0 - ROUNDING)) {
            None => Self::Unreliable,
            Some(calls) if (calls - rival).abs() <= ROUNDING * rival => Self::Level,
            Some(calls) if calls < rival => Self::Cheaper,
            Some(_) => Self::Dearer,
        }
    }
}

/// What a classical algorithm pays. In lists T counts retests, which one with a memory never makes.
pub(crate) fn rival(queries: u64, slots_read: Option<u64>) -> u64 {
    slots_read.unwrap_or(queries)
}

impl Figures {
    pub(crate) fn rival(&self) -> u64 {
        rival(self.classical.queries, self.classical.slots_read)
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let (calls, success) =
            (self.quantum.mean_calls_on_success, self.quantum.success_probability);
        Verdict::new(calls, success, self.plan.error, self.rival() as f64)
    }
}
