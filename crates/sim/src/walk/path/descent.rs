//! Shots go down the tree together, and part where the Born rule sends some down a wrong branch.

use std::sync::{Mutex, OnceLock, PoisonError};

use qmatch_tree::{Address, Algorithm, Input, Progress, Responder, Stop};

use super::kernel::NODES;
use super::signal::Signal;
use crate::walk::shots::Shots;
use crate::walk::weights::{Place, branch_cost};
use crate::walk::{Ending, Error, Measurement, Plan, Sampling};

/// Evolves the input's own path exactly, and draws shots over all leaves.
///
/// A query gives each memory the same sign in every step, so the tuned form takes it once for each
/// node. The calls of a shot are those of the steps until it is seen at a leaf.
pub fn run<O: Clone + Ord + Send>(
    algorithm: &Algorithm<'_, O>,
    plan: &Plan,
    input: &dyn Input,
    sampling: Sampling,
    progress: &dyn Progress,
) -> Result<Measurement<O>, Error> {
    plan.schedule().check(input)?;
    let measurement = Mutex::new(Measurement::new(input.shape().model()));
    let run = Run { algorithm, plan, input, progress, measurement, failure: OnceLock::new() };

    let depth = algorithm.run_watched(input, progress)?.transcript.tests();
    progress.begin("Evolving the input's own path", Some(depth));
    let all = ShotGroup {
        turns: Vec::new(),
        signal: Signal::new(plan.pulse),
        shots: Shots::new(sampling),
    };
    let (own, strays) = run.descend(all)?;

    progress
        .begin("Following wrong turns", Some(strays.iter().map(|group| group.shots.left()).sum()));
    rayon::scope(|scope| run.follow(strays, scope));
    if let Some(error) = run.failure.into_inner() {
        return Err(error);
    }
    let mut measurement = run.measurement.into_inner().unwrap_or_else(PoisonError::into_inner);
    (measurement.arrival, measurement.dropped_norm) = (own.arrival(), own.dropped());
    measurement.arrival.truncate(plan.last_step().saturating_add(1) as usize);
    Ok(measurement)
}

/// Shots that have taken the same wrong turns, and the signal just below the last.
struct ShotGroup {
    turns: Vec<Turn>,
    signal: Signal,
    shots: Shots,
}

/// A Test at which a group took the branch that the oracle does not favour.
#[derive(Clone, Copy)]
struct Turn {
    /// The number of Tests down to it, itself included.
    depth: u64,
    /// A hash of their addresses, by which a replay knows that it came the same way.
    route: u64,
}

struct Run<'a, O> {
    algorithm: &'a Algorithm<'a, O>,
    plan: &'a Plan,
    input: &'a dyn Input,
    progress: &'a dyn Progress,
    /// Sums of counts, so the order in which threads add to it does not show.
    measurement: Mutex<Measurement<O>>,
    failure: OnceLock<Error>,
}

impl<O: Clone + Ord + Send> Run<'_, O> {
    fn follow<'s>(&'s self, groups: Vec<ShotGroup>, scope: &rayon::Scope<'s>) {
        for group in groups {
            scope.spawn(move |scope| {
                if self.failure.get().is_none() {
                    match self.descend(group) {
                        Ok((_, strays)) => self.follow(strays, scope),
                        Err(error) => drop(self.failure.set(error)),
                    }
                }
            });
        }
    }

    /// Takes a group to a leaf. Returns the signal there, and the groups that left on the way.
    fn descend(&self, group: ShotGroup) -> Result<(Signal, Vec<ShotGroup>), Error> {
        let is_own_path = group.turns.is_empty();
        let mut descent = Descent {
            plan: self.plan,
            input: self.input,
            progress: self.progress,
            group,
            is_own_path,
            place: Place::default(),
            route: 0,
            replayed: 0,
            pending: Vec::with_capacity(NODES),
            allowance: 0.0,
            strays: Vec::new(),
        };
        let ending = Ending::from(self.algorithm.ask(&mut descent)?);
        if descent.replayed < descent.group.turns.len() {
            return Err(qmatch_tree::Error::NotDeterministic.into());
        }
        descent.flush()?;

        let ShotGroup { signal, mut shots, .. } = descent.group;
        self.progress.advance(if is_own_path { 0 } else { shots.left() })?;
        let ((start, window), last_step) = (signal.window(), self.plan.last_step());
        let shares = shots.share(&window);
        let mut measurement = self.measurement.lock().unwrap_or_else(PoisonError::into_inner);
        for (sample, shots) in shares {
            let step = start + sample as u64;
            let calls = step.min(last_step) * measurement.calls_per_step;
            measurement.record(shots, calls, || {
                if step <= last_step { ending.clone() } else { Ending::OutOfBudget }
            });
        }
        Ok((signal, descent.strays))
    }
}

/// Answers the algorithm along a group's way: by replay down to its last turn, then by the signal.
struct Descent<'a> {
    plan: &'a Plan,
    input: &'a dyn Input,
    progress: &'a dyn Progress,
    group: ShotGroup,
    /// The own path is followed to its leaf even if every shot leaves it.
    is_own_path: bool,
    place: Place,
    route: u64,
    /// The group's turns that lie behind.
    replayed: usize,
    /// The costs of Tests that have been answered, and that the signal has yet to pass.
    pending: Vec<f64>,
    /// No shot can stray until Σ max(1, 4c²) has used this up, so nodes can wait for a full block.
    allowance: f64,
    strays: Vec<ShotGroup>,
}

impl Descent<'_> {
    fn flush(&mut self) -> Result<(), qmatch_tree::Cancelled> {
        self.group.signal.pass(&self.pending);
        let passed = self.pending.drain(..).len() as u64;
        self.progress.advance(if self.is_own_path { passed } else { 0 })
    }

    /// Sends the signal through a Test. Returns whether the whole group takes the wrong branch.
    fn goes_astray(&mut self, cost: f64, turn: Turn) -> Result<bool, Stop> {
        let risk = (4.0 * cost * cost).max(1.0);
        if risk >= self.allowance {
            self.flush()?;
            let ShotGroup { signal, shots, .. } = &self.group;
            self.allowance = (signal.norm() - shots.highest()) / signal.roughness();
        }
        if risk < self.allowance {
            self.allowance -= risk;
            self.pending.push(cost);
            if self.pending.len() == NODES {
                self.flush()?;
            }
            return Ok(false);
        }

        self.allowance = 0.0;
        let ShotGroup { turns, signal, shots } = &mut self.group;
        let aside = signal.split(cost);
        let leaving = shots.take_above(signal.norm());
        if leaving == 0 {
            return Ok(false);
        }
        let (aside, leaving) = (aside.normalised(), shots.fork(leaving));
        if shots.left() > 0 || self.is_own_path {
            self.strays.push(ShotGroup {
                turns: [&turns[..], &[turn]].concat(),
                signal: aside,
                shots: leaving,
            });
            return Ok(false);
        }
        turns.push(turn);
        (*signal, *shots, self.replayed) = (aside, leaving, turns.len());
        Ok(true)
    }
}

impl Responder for Descent<'_> {
    fn test(&mut self, address: Address, wrong: &dyn Fn(usize) -> bool) -> Result<bool, Stop> {
        let (schedule, place) = (self.plan.schedule(), self.place);
        // Even below a wrong turn, the oracle's signs come from the true input.
        let favoured = wrong(self.input.value(address));
        let cell = (address.row as u64) << 32 ^ (address.column as u64) << 1 ^ u64::from(favoured);
        self.route = (self.route.rotate_left(5) ^ cell).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let here = Turn { depth: place.hits + place.misses + 1, route: self.route };
        let astray = match self.group.turns.get(self.replayed) {
            Some(turn) if turn.depth > here.depth => false,
            Some(turn) if turn.route != here.route => {
                return Err(qmatch_tree::Error::NotDeterministic.into());
            }
            Some(_) => {
                self.replayed += 1;
                true
            }
            None => self.goes_astray(branch_cost(schedule.miss_cost(place), favoured), here)?,
        };
        self.place = schedule.after_test(place, favoured ^ astray);
        Ok(favoured ^ astray)
    }

    fn read(&mut self, address: Address) -> Result<usize, Stop> {
        if self.replayed == self.group.turns.len() {
            self.group.signal.delay();
        }
        let value = self.input.value(address);
        self.place = self.plan.schedule().after_read(self.place, value);
        Ok(value)
    }
}
