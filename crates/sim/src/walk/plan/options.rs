//! What a user may choose about a cascade.

use std::ops::Range;
use std::str::FromStr;

use crate::walk::node::Order;
use crate::walk::pulse::Pulse;
use crate::walk::stage::Ladder;
use crate::walk::{Error, Weights};

/// Below this range rounding would be a share of the error.
const ERRORS: Range<f64> = 1e-9..1.0;

/// A limit on the oracle calls of a run. A run that reaches it has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// This many calls.
    Calls(u64),
    /// As few as can be proven to guarantee the error on every input.
    Least,
}

impl FromStr for Budget {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let calls = text.parse().ok().map(Self::Calls);
        let budget = if text == "least" { Some(Self::Least) } else { calls };
        budget.ok_or_else(|| Error::Option("a budget is a number of oracle calls, or least".into()))
    }
}

/// What the user may choose. The planner chooses what is left open.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanOptions {
    /// The rule for the costs.
    pub weights: Weights,
    /// The probability of failure to guarantee, on every input.
    pub error: f64,
    /// The length of the pulse, if not the least that guarantees `error`. It implies one stage, and
    /// order 1 unless another is given.
    pub pulse: Option<usize>,
    /// When to give up, if ever.
    pub budget: Option<Budget>,
    /// The memories of each Test, from 1 to 8. More make the walk slower, and small errors cheaper.
    pub order: Option<usize>,
    /// The number of pulses, from 1 to 32. A run takes a longer one only if its input needs it.
    pub stages: Option<usize>,
}

impl Default for PlanOptions {
    fn default() -> Self {
        let (weights, error) = (Weights::default(), 1.0 / 3.0);
        Self { weights, error, pulse: None, budget: None, order: None, stages: None }
    }
}

impl PlanOptions {
    /// Refuses values out of range.
    pub fn check(&self) -> Result<(), Error> {
        let beyond = |value: Option<usize>, most| value.filter(|value| !(1..=most).contains(value));
        let fault = if !ERRORS.contains(&self.error) {
            format!("the error must be at least {:e} and below 1, not {}", ERRORS.start, self.error)
        } else if let Some(length) = beyond(self.pulse, Pulse::MAX) {
            format!("the pulse must be from 1 to {} steps long, not {length}", Pulse::MAX)
        } else if let Some(order) = beyond(self.order, Order::MAX) {
            format!("the order must be from 1 to {}, not {order}", Order::MAX)
        } else if let Some(stages) = beyond(self.stages, Ladder::MAX_STAGES) {
            format!("there must be from 1 to {} stages, not {stages}", Ladder::MAX_STAGES)
        } else if self.pulse.is_some() && self.stages > Some(1) {
            "each stage has its own pulse, so give either the pulse or several stages".into()
        } else {
            return Ok(());
        };
        Err(Error::Option(fault))
    }

    /// Whether they ask for one pulse of order 1. Every figure of that plan stays as it is from
    /// release to release, its least budget included.
    pub(super) fn is_basic(&self) -> bool {
        matches!(
            (self.pulse, self.order, self.stages),
            (Some(_), None | Some(1), _) | (None, Some(1), Some(1))
        )
    }
}
