//! Adds up what finished branches give.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use qmatch_circuit::State;
use qmatch_host::Progress;
use qmatch_host::memory::{self, Bytes};
use rand_chacha::ChaCha8Rng;

use super::branch::{Branch, noise};
use super::machine::Setting;
use super::outcome::Template;
use super::probe::{Probe, figures, subsets};
use super::report::{Method, Options};
use crate::error::{Fault, Result, refuse};
use crate::limits;

/// The steps in which the progress of a run that forks is reported.
pub const PROGRESS_STEPS: u64 = 10_000;
/// What an outcome takes besides its text.
const ENTRY_BYTES: usize = 128;

/// Weights are shots, or else probabilities.
pub struct Tally<'a> {
    setting: &'a Setting<'a>,
    options: &'a Options,
    probes: &'a [Probe],
    /// The watcher, if it is told the share of the weight that is done.
    progress: Option<&'a dyn Progress>,
    done: f64,
    /// Nothing, if no outcomes are wanted.
    pub outcomes: Option<Table>,
    /// Those of the probes.
    pub figures: Vec<f64>,
    pub unresolved: f64,
    pub branches: u64,
    pub state: Option<State>,
    pub time: Duration,
}

impl<'a> Tally<'a> {
    pub fn new(
        setting: &'a Setting<'a>,
        options: &'a Options,
        probes: &'a [Probe],
        outcomes: bool,
        progress: Option<&'a dyn Progress>,
    ) -> Self {
        Self {
            setting,
            options,
            figures: Vec::new(),
            probes,
            progress,
            done: 0.0,
            outcomes: outcomes.then(Table::default),
            unresolved: 0.0,
            branches: 0,
            state: None,
            time: Duration::ZERO,
        }
    }

    /// Refuses a fork if one final state has been asked for.
    pub fn allow_fork(&self) -> Result<()> {
        if self.options.keep_state && self.options.method != Method::Shots(1) {
            refuse!(
                "there is no single state vector, because a measurement or reset can go either \
                 way before this: ask for one shot to get that shot's state"
            );
        }
        Ok(())
    }

    pub fn abandon(&mut self, probability: f64) {
        self.unresolved += probability;
    }

    pub fn add_shots(&mut self, branch: Branch, shots: u64, rng: &mut ChaCha8Rng) -> Result<()> {
        let Method::Shots(all) = self.options.method else { return Ok(()) };
        self.finish(branch, shots as f64 / all as f64, |table, state, template| {
            table.add_shots(state, &template, shots, rng).map(|()| 0.0)
        })
    }

    pub fn add_probability(&mut self, branch: Branch, probability: f64) -> Result<()> {
        self.finish(branch, probability, |table, state, template| {
            let mut dropped = 0.0;
            for (basis, share) in marginal(state, template.mask())? {
                match share < noise(state.precision()) {
                    true => dropped += probability * share,
                    false => table.add(template.fill(basis), probability * share)?,
                }
            }
            Ok(dropped)
        })
    }

    /// `share` is the branch's part of the whole run. `measure` returns the probability that it drops.
    fn finish(
        &mut self,
        branch: Branch,
        share: f64,
        measure: impl FnOnce(&mut Table, &State, Template) -> Result<f64>,
    ) -> Result<()> {
        let started = Instant::now();
        let Setting { code, wires, .. } = self.setting;
        if let Some(table) = &mut self.outcomes {
            self.unresolved +=
                measure(table, &branch.state, Template::new(code, wires, &branch.machine))?;
        }
        let figures = figures(self.probes, &branch.state, wires)?;
        self.figures.resize(figures.len(), 0.0);
        self.figures.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += share * figure);
        self.branches += 1;
        self.state = self.options.keep_state.then_some(branch.state);
        self.time += started.elapsed();
        let steps = |share: f64| (share * PROGRESS_STEPS as f64) as u64;
        let before = steps(self.done);
        self.done += share;
        self.progress.map_or(Ok(()), |progress| Ok(progress.advance(steps(self.done) - before)?))
    }
}

/// The weight of each outcome.
#[derive(Default)]
pub struct Table {
    pub outcomes: BTreeMap<String, f64>,
    bytes: usize,
}

impl Table {
    pub fn add_shots(
        &mut self,
        state: &State,
        template: &Template,
        shots: u64,
        rng: &mut ChaCha8Rng,
    ) -> Result<()> {
        let counts = if template.mask() == 0 { vec![(0, shots)] } else { state.sample(shots, rng) };
        counts
            .into_iter()
            .try_for_each(|(basis, count)| self.add(template.fill(basis), count as f64))
    }

    pub fn into_counts(self) -> BTreeMap<String, u64> {
        self.outcomes.into_iter().map(|(outcome, count)| (outcome, count as u64)).collect()
    }

    fn add(&mut self, outcome: String, weight: f64) -> Result<()> {
        let (known, bytes) = (self.outcomes.len(), ENTRY_BYTES + outcome.len());
        *self.outcomes.entry(outcome).or_default() += weight;
        if self.outcomes.len() == known {
            return Ok(());
        }
        if known == limits::OUTCOMES {
            return Err(too_many_outcomes());
        }
        // Each time the table doubles, there must be room for it to double again.
        let before = self.bytes;
        self.bytes += bytes;
        if before.leading_zeros() == self.bytes.leading_zeros() {
            return Ok(());
        }
        memory::check(Bytes(self.bytes as f64))
            .map_err(|shortage| Fault::out_of_memory("the table of outcomes", shortage))
    }
}

fn too_many_outcomes() -> Fault {
    Fault::new(format!(
        "the result has more than the limit of {} outcomes: measure fewer qubits, take some shots, \
         or save the state vector",
        limits::OUTCOMES
    ))
}

/// The distribution of the wires in `mask`, by basis states in which the others are 0.
fn marginal(state: &State, mask: u64) -> Result<Vec<(u64, f64)>> {
    if 1 << mask.count_ones() <= limits::OUTCOMES {
        let wires: Vec<_> = (0..state.qubits()).filter(|wire| mask >> wire & 1 == 1).collect();
        let table = state.probabilities(&wires)?;
        let total: f64 = table.iter().sum();
        return Ok(subsets(mask).zip(table.into_iter().map(|share| share / total)).collect());
    }
    // A table over so many wires would rival the state in size, so it must be sparse.
    let (mut table, least) = (BTreeMap::new(), noise(state.precision()) / 1024.0);
    let shares = (0..).zip(state.amplitudes().map(|amplitude| amplitude.norm_sqr()));
    for (basis, share) in shares.filter(|(_, share)| *share >= least) {
        *table.entry(basis & mask).or_default() += share;
        if table.len() > limits::OUTCOMES {
            return Err(too_many_outcomes());
        }
    }
    Ok(table.into_iter().collect())
}
