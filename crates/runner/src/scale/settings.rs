//! The options of a sweep's runs, as they are stored.

use std::fmt;

use qmatch_sim::walk::Budget;
use serde::{Deserialize, Serialize};

use super::{FORMAT_VERSION, usage};
use crate::{Construction, Engine, Error, Named, Options};

/// The [`Options`] that all runs of a sweep share, spelt as on the command line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// What is computed.
    pub problem: String,
    /// `matrix` or `list`.
    pub model: String,
    /// The rule for the costs.
    pub weights: String,
    /// The probability of failure to guarantee.
    pub error: f64,
    /// The order of the nodes, if it was set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<usize>,
    /// The number of stages, if it was set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stages: Option<usize>,
    /// The length of the pulse, if it was set.
    pub pulse: Option<usize>,
    /// A number of calls, or `least`, if runs give up.
    pub budget: Option<String>,
    /// The promised limit on the edges, if any.
    pub max_edges: Option<u64>,
    /// The seed by which each list of neighbours is shuffled, if it is.
    pub shuffle: Option<u64>,
    /// The shots on each graph, if any.
    pub shots: Option<u64>,
}

impl Settings {
    pub(super) fn new(options: &Options) -> Result<Self, Error> {
        options.check()?;
        let Options { problem, model, max_edges, shuffle, plan, shots, .. } = *options;
        let is_path = matches!(options.engine, Engine::Auto | Engine::Path);
        if !is_path || options.algorithm != Construction::Cascade {
            return usage("a sweep runs the cascade on the path engine");
        }
        let budget = plan.budget.map(|budget| match budget {
            Budget::Calls(calls) => calls.to_string(),
            _ => "least".into(),
        });
        let settings = Self {
            problem: problem.name().into(),
            model: model.name().into(),
            weights: plan.weights.to_string(),
            error: plan.error,
            order: plan.order,
            stages: plan.stages,
            pulse: plan.pulse,
            budget,
            max_edges,
            shuffle,
            shots,
        };
        // An option that is not stored would be dropped, and its rows taken for those without it.
        if settings.parse(options.seed)?
            != (Options { engine: Engine::Path, trace: false, ..options.clone() })
        {
            return usage("one of these options cannot be stored with a sweep");
        }
        Ok(settings.upgraded(FORMAT_VERSION))
    }

    /// The one spelling that these settings have today, if they were stored in format `version`.
    pub(super) fn upgraded(&self, version: u32) -> Self {
        // Version 1 knew only one stage of order 1, which a pulse implies anyway.
        let spelt = |option: Option<usize>| {
            let meant = if version == 1 { Some(1) } else { option };
            meant.filter(|&value| value != 1 || self.pulse.is_none())
        };
        Self { order: spelt(self.order), stages: spelt(self.stages), ..self.clone() }
    }

    pub(super) fn parse(&self, seed: u64) -> Result<Options, Error> {
        let mut options = Options {
            problem: Named::from_name(&self.problem)?,
            model: Named::from_name(&self.model)?,
            max_edges: self.max_edges,
            shuffle: self.shuffle,
            engine: Engine::Path,
            shots: self.shots,
            seed,
            ..Options::default()
        };
        let plan = &mut options.plan;
        (plan.weights, plan.error, plan.pulse) = (self.weights.parse()?, self.error, self.pulse);
        (plan.order, plan.stages) = (self.order, self.stages);
        plan.budget = self.budget.as_deref().map(str::parse).transpose()?;
        Ok(options)
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            problem,
            model,
            weights,
            error,
            order,
            stages,
            pulse,
            budget,
            max_edges,
            shuffle,
            shots: _,
        } = self;
        let two_digits = format!("{error:.1e}").parse().unwrap_or(*error);
        write!(f, "{problem}, {model} model, {weights} weights, error {two_digits}")?;
        order.iter().try_for_each(|order| write!(f, ", order {order}"))?;
        stages.iter().try_for_each(|stages| write!(f, ", stages {stages}"))?;
        pulse.iter().try_for_each(|pulse| write!(f, ", pulse {pulse}"))?;
        budget.iter().try_for_each(|budget| write!(f, ", budget {budget}"))?;
        shuffle.iter().try_for_each(|_| write!(f, ", shuffled"))?;
        max_edges.iter().try_for_each(|edges| write!(f, ", at most {edges} edges"))
    }
}
