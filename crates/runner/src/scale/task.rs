//! One graph of a sweep, and what is measured on it. The JSON of these types is the stored format.

use qmatch_graph::Graph;
use qmatch_matching::Adjacency;
use qmatch_sim::walk::Weights;
use qmatch_tree::{Model, Progress};
use serde::{Deserialize, Serialize};

use super::family::Family;
use super::{FORMAT_VERSION, Settings, usage};
use crate::run::classical;
use crate::{Error, Experiment, Options, Run, figures};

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

/// The measurements on one graph. It holds no timing, so it is the same wherever it was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The version of this format.
    pub version: u32,
    /// The release of qmatch that measured it. Rows of version 1 do not say.
    #[serde(default)]
    pub qmatch_version: Option<String>,
    /// What was asked for. In version 1 that always meant one stage of order 1.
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
    /// For lists, the distinct slots that the classical run reads.
    #[serde(default)]
    pub slots_read: Option<u64>,
    /// How many times Gabow's first phase ran, if the problem is matching.
    pub iterations: Option<usize>,
    /// The queries that read the whole input: n(n − 1)/2, or 2m + n for lists.
    pub worst_case: u64,
    /// The plan of the run. Rows of version 1 have only its pulse.
    #[serde(default)]
    pub plan: Option<figures::Plan>,
    /// M, the steps of the longest pulse.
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
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if the family has no such graph or the plan cannot be made, and
    /// [`Error::Cancelled`].
    pub fn run(&self, progress: &dyn Progress) -> Result<Row, Error> {
        let (member, graph) = self.graph()?;
        self.measure(&graph, member.clone(), progress).map_err(|error| match error {
            Error::Usage(fault) => Error::Usage(format!("{member}: {fault}")),
            error => error,
        })
    }

    /// The task as it is spelt today, if it was stored in format `version`.
    pub(super) fn upgraded(&self, version: u32) -> Self {
        Self { options: self.options.upgraded(version), ..self.clone() }
    }

    /// With its name.
    fn graph(&self) -> Result<(String, Graph), Error> {
        let (family, n) = (self.family.parse::<Family>()?, self.vertices);
        let member = family.nearest(n).filter(|&nearest| nearest == n);
        let Some(member) = member.and_then(|n| family.member(n, self.seed)) else {
            return usage(format!("{family} has no graph on {n} vertices"));
        };
        let graph =
            member.build().or_else(|error| usage::<_, Error>(format!("{member}: {error}")))?;
        Ok((member.to_string(), graph))
    }

    fn measure(&self, graph: &Graph, name: String, progress: &dyn Progress) -> Result<Row, Error> {
        let mut options = self.options.parse(self.seed)?;
        let figures = evolve(graph, &options, progress)?.figures;
        let plan = &mut options.plan;
        // A pulse implies order 1, and the baseline keeps that though it has a pulse of its own.
        plan.order = plan.order.or(plan.pulse.map(|_| 1));
        (plan.weights, plan.pulse, plan.budget) = (Weights::Balanced, None, None);
        options.shots = None;
        let baseline = evolve(graph, &options, progress)?.figures.quantum;
        let (classical, quantum) = (figures.classical, figures.quantum);
        let sampled = |figure| self.options.shots.map(|_| figure);
        Ok(Row {
            version: FORMAT_VERSION,
            qmatch_version: Some(env!("CARGO_PKG_VERSION").into()),
            task: self.clone(),
            graph: name,
            edges: graph.edge_count(),
            queries: classical.queries,
            wrong_guesses: classical.wrong_guesses,
            sqrt_ti: classical.sqrt_ti,
            slots_read: classical.slots_read,
            iterations: classical.iterations,
            worst_case: classical.worst_case,
            pulse: figures.plan.pulse,
            plan: Some(figures.plan),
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

impl Row {
    /// What was asked for, as it is spelt today.
    pub(super) fn asked(&self) -> Task {
        self.task.upgraded(self.version)
    }

    /// Adds the slots read, which version 1 did not store and the verdict on lists needs.
    pub(super) fn completed(mut self, progress: &dyn Progress) -> Result<Self, Error> {
        let options = self.task.options.parse(self.task.seed)?;
        if options.model == Model::List && self.slots_read.is_none() {
            let (_, graph) = self.task.graph()?;
            let algorithm = options.problem.algorithm(options.model, self.task.vertices, None);
            let listed = options.listed(&graph);
            self.slots_read =
                classical::run(&algorithm, &Adjacency::new(&listed, options.model), progress)?.1;
        }
        Ok(self)
    }
}

fn evolve(graph: &Graph, options: &Options, progress: &dyn Progress) -> Result<Run, Error> {
    let mut experiment = Experiment::new(graph.vertex_count(), options, progress)?;
    experiment.quantized.only_requested_shots();
    experiment.run(graph, progress)
}
