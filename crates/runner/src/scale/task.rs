//! One graph of a sweep, and what is measured on it. The JSON of these types is the stored format.

use std::fmt;

use qmatch_graph::Graph;
use qmatch_sim::walk::{Budget, Weights};
use qmatch_tree::Progress;
use serde::{Deserialize, Serialize};

use super::family::Family;
use super::{FORMAT_VERSION, usage};
use crate::{Construction, Engine, Error, Experiment, Named, Options, Run};

/// Everything that decides one [`Row`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Task {
    /// The name of the family.
    pub family: String,
    /// n.
    pub vertices: usize,
    /// The seed of a random graph, and of the shots.
    pub seed: u64,
    /// The options of the run.
    pub options: Settings,
}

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

/// The measurements on one graph. It holds no timing, so it is the same wherever it was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The version of this format.
    pub version: u32,
    /// What was asked for.
    #[serde(flatten)]
    pub task: Task,
    /// The graph's name, as `qmatch run` takes it.
    pub graph: String,
    /// m.
    pub edges: usize,
    /// T, of the classical run.
    pub queries: u64,
    /// I, of the classical run.
    pub wrong_guesses: u64,
    /// √(TI).
    pub sqrt_ti: f64,
    /// How many times Gabow's first phase ran, if the problem is matching.
    pub iterations: Option<usize>,
    /// The queries that read the whole input: n(n − 1)/2, or 2m + n for lists.
    pub worst_case: u64,
    /// M, the steps of the pulse.
    pub pulse: Option<usize>,
    /// Whether the graph is one of those for which the plan's guarantee holds.
    pub promise_kept: bool,
    /// The exact mean of the calls of the runs that end at the graph's own leaf, if any do.
    pub oracle_calls: Option<f64>,
    /// The exact probability of that leaf.
    pub success_probability: f64,
    /// The fewest calls within which it is reached with probability 2/3, if it ever is.
    pub budget_for_two_thirds: Option<u64>,
    /// `oracle_calls` of a second evolution, with `balanced` weights, which use no guesses.
    pub balanced_calls: Option<f64>,
    /// The mean calls of the shots, the failed ones included.
    pub sampled_calls: Option<f64>,
    /// The share of shots that gave a maximum matching or, for other problems, the classical output.
    pub sampled_success: Option<f64>,
}

impl Task {
    /// Builds the graph and evolves its own path twice: as asked, and with `balanced` weights.
    pub fn run(&self, progress: &dyn Progress) -> Result<Row, Error> {
        let (family, n) = (self.family.parse::<Family>()?, self.vertices);
        let member = family.nearest(n).filter(|&nearest| nearest == n);
        let Some(member) = member.and_then(|n| family.member(n, self.seed)) else {
            return usage(format!("{family} has no graph on {n} vertices"));
        };
        let graph =
            member.build().or_else(|error| usage::<_, Error>(format!("{member}: {error}")))?;
        self.measure(&graph, member.to_string(), progress).map_err(|error| match error {
            Error::Usage(fault) => Error::Usage(format!("{member}: {fault}")),
            error => error,
        })
    }

    fn measure(&self, graph: &Graph, name: String, progress: &dyn Progress) -> Result<Row, Error> {
        let mut options = self.options.parse(self.seed)?;
        let figures = evolve(graph, &options, progress)?.figures;
        (options.plan.weights, options.shots) = (Weights::Balanced, None);
        (options.plan.pulse, options.plan.budget) = (None, None);
        let baseline = evolve(graph, &options, progress)?.figures.quantum;
        let (classical, quantum) = (figures.classical, figures.quantum);
        let sampled = |figure| self.options.shots.map(|_| figure);
        Ok(Row {
            version: FORMAT_VERSION,
            task: self.clone(),
            graph: name,
            edges: graph.edge_count(),
            queries: classical.queries,
            wrong_guesses: classical.wrong_guesses,
            sqrt_ti: classical.sqrt_ti,
            iterations: classical.iterations,
            worst_case: classical.worst_case,
            pulse: figures.plan.pulse,
            promise_kept: figures.promise_kept,
            oracle_calls: quantum.mean_calls_on_success,
            success_probability: quantum.success_probability,
            budget_for_two_thirds: quantum.budget_for_two_thirds,
            balanced_calls: baseline.mean_calls_on_success,
            sampled_calls: sampled(quantum.oracle_calls.mean),
            sampled_success: sampled(
                quantum.maximum_fraction.unwrap_or(quantum.classical_fraction),
            ),
        })
    }
}

fn evolve(graph: &Graph, options: &Options, progress: &dyn Progress) -> Result<Run, Error> {
    let mut experiment = Experiment::new(graph.vertex_count(), options, progress)?;
    experiment.quantized.only_requested_shots();
    experiment.run(graph, progress)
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
        Ok(Self {
            problem: problem.name().into(),
            model: model.name().into(),
            weights: plan.weights.to_string(),
            error: plan.error,
            pulse: plan.pulse,
            budget,
            max_edges,
            shuffle,
            shots,
        })
    }

    fn parse(&self, seed: u64) -> Result<Options, Error> {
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
        plan.budget = self.budget.as_deref().map(str::parse).transpose()?;
        Ok(options)
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { problem, model, weights, error, pulse, budget, max_edges, shuffle, .. } = self;
        let two_digits = format!("{error:.1e}").parse().unwrap_or(*error);
        write!(f, "{problem}, {model} model, {weights} weights, error {two_digits}")?;
        pulse.iter().try_for_each(|pulse| write!(f, ", pulse {pulse}"))?;
        budget.iter().try_for_each(|budget| write!(f, ", budget {budget}"))?;
        shuffle.iter().try_for_each(|_| write!(f, ", shuffled"))?;
        max_edges.iter().try_for_each(|edges| write!(f, ", at most {edges} edges"))
    }
}
