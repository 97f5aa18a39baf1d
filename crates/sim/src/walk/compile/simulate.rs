//! The engine that runs the compiled circuit on the gate simulator.

use std::hash::Hash;

use qmatch_tree::{Input, Progress};

use super::Cascade;
use super::limits::MAX_SIMULATED_GATES;
use crate::circuit::{self, Gate, Precision, State};
use crate::walk::shots::Shots;
use crate::walk::{Ending, Error, Measurement, Sampling};
use qmatch_circuit::listing::{Listing, Op};

/// Gates are made and applied this many at a time.
const BATCH: usize = 1 << 14;

impl<O: Clone + Ord + Hash> Cascade<O> {
    /// Applies the gates to a register of qubits, and draws shots from its final state.
    ///
    /// A shot counts the oracle calls up to the step on its clock: later ones cannot affect it.
    pub fn run(
        &self,
        input: &dyn Input,
        sampling: Sampling,
        progress: &dyn Progress,
    ) -> Result<Measurement<O>, Error> {
        let listing = self.listing(input)?;
        let probabilities = simulate(&listing, progress)?;
        let by_clock = probabilities.chunks(self.site.largest() + 1);

        let (tree, rail) = (self.explicit.tree(), &self.sites.rail);
        let own_leaf = tree.leaf(input);
        let mut measurement = Measurement::new(self.model());
        let (mut shots, mut left) = (Shots::new(sampling), 1.0);
        for (step, by_site) in (0..=self.plan.last_step()).zip(by_clock) {
            let calls = step * measurement.calls_per_step;
            measurement.arrival.push(by_site[rail[own_leaf]]);
            for leaf in tree.leaves() {
                left -= by_site[rail[leaf]];
                measurement.record(shots.take_above(left), calls, || self.explicit.ending(leaf));
            }
        }
        measurement.record(shots.left(), listing.oracle_calls(), || Ending::OutOfBudget);
        Ok(measurement)
    }
}

/// The probability of each outcome.
fn simulate(listing: &Listing, progress: &dyn Progress) -> Result<Vec<f64>, Error> {
    let mut ops = Vec::new();
    expand(listing, &listing.main, &mut ops);
    if ops.len() > MAX_SIMULATED_GATES {
        return Err(Error::Option(format!(
            "the circuit has {} qubits and {} gates, and the circuit engine's limit is \
                 {MAX_SIMULATED_GATES} gates; use the full or the path engine",
            listing.qubits(),
            ops.len(),
        )));
    }
    let mut state = State::new(listing.qubits(), Precision::F64)?;
    progress.begin("Applying the gates", Some(ops.len() as u64));
    for batch in ops.chunks(BATCH) {
        let gates: Result<Vec<_>, _> = batch.iter().filter_map(|op| gate(op)).collect();
        state.apply(&gates?, progress)?;
    }
    Ok(state.probabilities(&listing.measured)?)
}

/// Appends the gates of `body`, with calls written out.
fn expand<'a>(listing: &'a Listing, body: &'a [Op], gates: &mut Vec<&'a Op>) {
    for op in body {
        match op {
            Op::Call(index) => expand(listing, &listing.definitions[*index].body, gates),
            Op::Note(_) => {}
            gate => gates.push(gate),
        }
    }
}

fn gate(op: &Op) -> Option<Result<Gate, circuit::Error>> {
    let control = |gate: Result<Gate, _>, (qubit, value)| gate?.controlled(qubit, value);
    match *op {
        Op::Not(target, controls) => Some(controls.values().fold(Gate::x(target), control)),
        Op::Rotate { target, angle, control: qubit } => Some(
            qubit.map(|qubit| (qubit, true)).into_iter().fold(Gate::ry(target, angle), control),
        ),
        Op::Call(_) | Op::Note(_) => None,
    }
}

impl From<circuit::Error> for Error {
    fn from(error: circuit::Error) -> Self {
        match error {
            circuit::Error::Cancelled(cancelled) => cancelled.into(),
            error => Self::Option(format!("the circuit cannot be simulated: {error}")),
        }
    }
}
