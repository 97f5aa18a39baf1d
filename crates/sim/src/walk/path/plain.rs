//! A whole run on the input's own path, a step at a time.
//!
//! A measurement starts each stage after the first, at a step that is left to chance. The run is
//! therefore a mixture of that stage's evolution from every such step.

use std::sync::OnceLock;

use qmatch_tree::{Algorithm, Cancelled, Input, Progress, Unwatched};

use super::stepper::{Layout, Stepper};
use crate::walk::{Error, Plan};

/// The plain path engine.
///
/// A step takes time in proportion to the nodes of the path. In a mixture there are no signs, so
/// amplitudes are the roots of probabilities if the path passes a checkpoint.
pub struct Walk<'a> {
    layout: Layout<'a>,
    stepper: Stepper<'a>,
    /// For each stage, the probability of its end at each of its own steps.
    ends: Vec<Vec<f64>>,
    /// For each stage, and then for the leaf, the probability of getting there at each step.
    entries: Vec<Vec<f64>>,
    /// Of a mixture, at the current step.
    snapshot: OnceLock<Snapshot>,
}

/// The probabilities of a run after one step. It is not a stable interface.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Snapshot {
    pub calls: u64,
    /// In each group of nodes. A checkpoint counts what its pulse has yet to send.
    pub waiting: Vec<f64>,
    pub strayed: Vec<f64>,
    /// At the own leaf, by now.
    pub arrived: f64,
}

impl<'a> Walk<'a> {
    /// Lays out the path, before any amplitude has entered it.
    ///
    /// # Errors
    ///
    /// [`Error::Algorithm`] if the input has another shape, or the algorithm fails.
    pub fn new<O>(
        algorithm: &Algorithm<'_, O>,
        plan: &Plan,
        input: &'a dyn Input,
    ) -> Result<Self, Error> {
        let layout = Layout::new(algorithm, plan, input)?;
        let ends = vec![Vec::new(); layout.stages.len()];
        let entries = [vec![vec![1.0]], ends.clone()].concat();
        Ok(Self {
            stepper: Stepper::new(&layout),
            layout,
            ends,
            entries,
            snapshot: OnceLock::new(),
        })
    }

    /// Queries, injects and sweeps. Returns the amplitude that reaches the input's own leaf.
    pub fn step(&mut self) -> f64 {
        let (amplitudes, mut reached) = (self.stepper.step(&self.layout), 0.0);
        for (stage, (ends, amplitude)) in self.ends.iter_mut().zip(&amplitudes).enumerate() {
            ends.push(amplitude * amplitude);
            reached = self.entries[stage].iter().zip(ends.iter().rev()).map(|(p, q)| p * q).sum();
            self.entries[stage + 1].push(reached);
        }
        self.snapshot.take();
        if self.is_mixture() { reached.sqrt() } else { amplitudes[0] }
    }

    /// The oracle's own count.
    pub fn calls(&self) -> u64 {
        self.stepper.calls()
    }

    /// The amplitude that waits in each node of the path, from the root down. Of several memories,
    /// it is their norm. Past a checkpoint, this takes as long as all steps so far.
    pub fn memories(&self) -> impl Iterator<Item = f64> + '_ {
        (0..self.stepper.strayed.len()).map(|node| {
            match self.stepper.memories(&self.layout, node) {
                _ if self.is_mixture() && self.stepper.steps > 0 => self.now().waiting[node].sqrt(),
                [amplitude] => *amplitude,
                several => several.iter().fold(0.0, |norm, amplitude| amplitude.hypot(norm)),
            }
        })
    }

    /// The probability that has taken the wrong branch at each node of the path, so far. Past a
    /// checkpoint, this takes as long as all steps so far.
    pub fn strayed(&self) -> &[f64] {
        if self.is_mixture() && self.stepper.steps > 0 {
            &self.now().strayed
        } else {
            &self.stepper.strayed
        }
    }

    fn is_mixture(&self) -> bool {
        self.ends.len() > 1
    }

    fn now(&self) -> &Snapshot {
        self.snapshot.get_or_init(|| {
            let nodes: Vec<usize> = (0..self.stepper.strayed.len()).collect();
            let step = self.stepper.steps.saturating_sub(1);
            let mut snapshots = self.replay(&[step], &nodes, &Unwatched).unwrap_or_default();
            snapshots.pop().unwrap_or_default()
        })
    }

    /// The run after each of `steps`, which ascend. Node v counts towards `groups[v]`, which ascend too. It is not a
    /// stable interface.
    #[doc(hidden)]
    pub fn film(
        mut self,
        steps: &[usize],
        groups: &[usize],
        progress: &dyn Progress,
    ) -> Result<Vec<Snapshot>, Cancelled> {
        // A mixture needs to know beforehand when each stage begins.
        let length = steps.last().map_or(0, |last| last + 1);
        let ahead = if self.is_mixture() { length } else { 0 };
        progress.begin("Filming the evolution", Some((ahead + length) as u64));
        while self.stepper.steps < ahead {
            self.step();
            progress.advance(1)?;
        }
        self.replay(steps, groups, progress)
    }

    /// Evolves every stage anew, and adds it at each age to the snapshots that may find it that old.
    fn replay(
        &self,
        steps: &[usize],
        groups: &[usize],
        progress: &dyn Progress,
    ) -> Result<Vec<Snapshot>, Cancelled> {
        let zeros = vec![0.0; groups.last().map_or(0, |last| last + 1)];
        let empty = Snapshot { waiting: zeros.clone(), strayed: zeros, ..Snapshot::default() };
        let mut snapshots = vec![empty.clone(); steps.len()];
        let (mut stepper, stages) = (Stepper::new(&self.layout), self.ends.len());
        let (mut unsent, mut arrived) = (vec![1.0; stages], 0.0);
        for age in 0..steps.last().map_or(0, |last| last + 1) {
            arrived += stepper.step(&self.layout)[stages - 1].powi(2);
            for (stage, (first, pulse)) in self.layout.stages.iter().enumerate() {
                unsent[stage] =
                    pulse.get(age).map_or(0.0, |w| f64::max(unsent[stage] - w * w, 0.0));
                let mut state = None;
                for (step, snapshot) in steps.iter().zip(&mut snapshots) {
                    let began = step.checked_sub(age).and_then(|at| self.entries[stage].get(at));
                    let Some(&began) = began else { continue };
                    snapshot.add(
                        began,
                        state.get_or_insert_with(|| {
                            let mut state = empty.clone();
                            for (node, &group) in
                                self.layout.nodes(stage).zip(groups.iter().skip(*first))
                            {
                                let held =
                                    stepper.memories(&self.layout, node).iter().map(|a| a * a);
                                let source =
                                    if node == *first && stage > 0 { unsent[stage] } else { 0.0 };
                                state.waiting[group] += source + held.sum::<f64>();
                                state.strayed[group] += stepper.strayed[node];
                            }
                            Snapshot {
                                arrived: if stage + 1 == stages { arrived } else { 0.0 },
                                ..state
                            }
                        }),
                    );
                    snapshot.calls = stepper.calls();
                }
            }
            progress.advance(1)?;
        }
        Ok(snapshots)
    }
}

impl Snapshot {
    fn add(&mut self, weight: f64, other: &Self) {
        self.arrived += weight * other.arrived;
        for (sums, terms) in
            [(&mut self.waiting, &other.waiting), (&mut self.strayed, &other.strayed)]
        {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        }
    }
}
