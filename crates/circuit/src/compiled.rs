//! Circuits that are planned once, and run for many values of their parameters.

use num_complex::Complex64;
use qmatch_host::Progress;
use rayon::prelude::*;

use super::bits::ones;
use super::dense::Plan;
use super::frame::Frame;
use super::fusion::fuse;
use super::lowering::lower;
use super::op::{Step, Turn, Varying};
use super::precision::reserve;
use super::store::Store;
use super::{Angle, Error, Instruction, Observable, Precision, State, Tuning};

/// The rows of a batch each get a thread if a state has at most this many bytes.
const MAX_UNSHARED_BYTES: f64 = (4 << 20) as f64;

/// A plan for up to this many qubits is one tile, and so runs on the calling thread.
const MAX_UNSHARED_QUBITS: usize = 14;

/// A unitary circuit from |0…0⟩, whose angles may depend on parameters.
///
/// Fusion and planning are done when it is made, so a run only works out sines and cosines and
/// applies the kernels. Work runs on the current rayon pool, and no result depends on its number of
/// threads. Up to 14 qubits, expectation values and gradients stay on the calling thread. Methods
/// only ask their `progress` whether to go on.
///
/// ```
/// use qmatch_circuit::{Angle, Circuit, Instruction, Observable, Pauli, Precision};
/// use qmatch_host::Unwatched;
///
/// // ⟨Z⟩ after ry(2a − b) is cos(2a − b).
/// let angle = Angle::parameter(0) * 2.0 - Angle::parameter(1);
/// let ry = Instruction::rotation(&[(0, Pauli::Y)], angle)?;
/// let circuit = Circuit::new(1, vec!["a".into(), "b".into()], vec![ry], Precision::F64)?;
/// let z = Observable::new([(1.0, [(0, Pauli::Z)])])?;
///
/// let (energy, gradient) = circuit.gradient(&z, &[0.7, 0.4], &Unwatched)?;
/// assert!((energy - 1f64.cos()).abs() < 1e-12);
/// assert!((gradient[0] + 2.0 * 1f64.sin()).abs() < 1e-12);
///
/// let rows = [[0.0, 0.0], [1.0, 2.0]];
/// let energies = circuit.batch(&rows, |row| circuit.expectation(&z, row, &Unwatched))?;
/// assert_eq!(energies, [1.0, 1.0]);
/// # Ok::<(), qmatch_circuit::Error>(())
/// ```
#[derive(Debug)]
pub struct Circuit {
    qubits: usize,
    parameters: Vec<String>,
    precision: Precision,
    tuning: Tuning,
    body: Body,
}

#[derive(Debug)]
enum Body {
    /// A large one with nothing to vary runs as any gates do, and so may stay sparse.
    Fixed(Vec<Instruction>),
    /// The angle of each slot, and the frame at the end.
    Planned { angles: Vec<Angle>, plan: Plan, frame: Frame },
}

impl Circuit {
    /// Plans a circuit, in time and memory linear in its length. `parameters` names the parameters
    /// in the order of their values.
    ///
    /// # Errors
    /// The state would not fit in memory, or an instruction has a qubit or a parameter too many.
    pub fn new(
        qubits: usize,
        parameters: Vec<String>,
        instructions: Vec<Instruction>,
        precision: Precision,
    ) -> Result<Self, Error> {
        Self::with_tuning(qubits, parameters, instructions, precision, Tuning::from_environment()?)
    }

    #[doc(hidden)]
    pub fn with_tuning(
        qubits: usize,
        parameters: Vec<String>,
        instructions: Vec<Instruction>,
        precision: Precision,
        tuning: Tuning,
    ) -> Result<Self, Error> {
        let support = instructions.iter().fold(0, |mask, step| mask | step.support());
        State::with_tuning(qubits, precision, tuning)?.check(ones(support))?;
        let used = instructions.iter().filter_map(Instruction::angle).flat_map(Angle::parameters);
        let body = match used.max() {
            None if qubits > MAX_UNSHARED_QUBITS => Body::Fixed(instructions),
            Some(index) if index >= parameters.len() => {
                return Err(Error::NoSuchParameter { index, parameters: parameters.len() });
            }
            _ => {
                let (mut frame, mut angles) = (Frame::new(qubits), Vec::new());
                let mut steps = lower(&instructions, &mut frame, |angle| match angle.constant() {
                    Some(angle) => Turn::Fixed(Complex64::cis(angle / 2.0)),
                    None => {
                        angles.push(angle.clone());
                        Turn::Varying(Varying { slot: angles.len() - 1, power: 1 })
                    }
                });
                for step in &mut steps {
                    if let Step::Ops(ops) = step {
                        *ops = fuse(ops, qubits);
                    }
                }
                Body::Planned {
                    angles,
                    plan: Plan::new(frame.wires(), precision, tuning, &steps),
                    frame,
                }
            }
        };
        Ok(Self { qubits, parameters, precision, tuning, body })
    }

    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The names of the parameters, in the order of their values.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The final state.
    ///
    /// # Errors
    /// There are too few or too many values, a value or an angle is not finite, the memory has gone
    /// since the circuit was made, or the work is cancelled.
    pub fn state(&self, values: &[f64], progress: &dyn Progress) -> Result<State, Error> {
        self.run(&self.turns(values)?, progress)
    }

    /// The expectation value of an observable in the final state.
    ///
    /// # Errors
    /// As for [`state`](Self::state), or a term is on a qubit that the circuit lacks.
    pub fn expectation(
        &self,
        observable: &Observable,
        values: &[f64],
        progress: &dyn Progress,
    ) -> Result<f64, Error> {
        observable.check(self.qubits)?;
        Ok(observable.mean(&self.state(values, progress)?, &|| progress.advance(0))?)
    }

    /// The expectation value, and its derivative by each parameter.
    ///
    /// This is the adjoint method: the circuit is undone on the final state and on its image under
    /// the observable. For any number of parameters it takes the memory of two states, and about
    /// four times as long as the expectation value.
    ///
    /// # Errors
    /// As for [`expectation`](Self::expectation), or an angle has no finite derivative here.
    pub fn gradient(
        &self,
        observable: &Observable,
        values: &[f64],
        progress: &dyn Progress,
    ) -> Result<(f64, Vec<f64>), Error> {
        observable.check(self.qubits)?;
        let (turns, mut gradient) = (self.turns(values)?, vec![0.0; values.len()]);
        let Body::Planned { angles, plan, .. } = &self.body else {
            return Ok((self.expectation(observable, values, progress)?, gradient));
        };
        reserve(self.qubits, self.precision.state_size(self.qubits + 1))?;
        let mut state = self.run(&turns, progress)?;
        let bundles = observable.as_stored(&state);
        let (energy, slopes) =
            plan.differentiate(state.dense()?, &bundles, &turns, &|| progress.advance(0))?;
        for (angle, slope) in angles.iter().zip(slopes) {
            angle.add_gradient(values, observable.scale() * slope, &mut gradient);
        }
        self.check_finite("the derivative by", &gradient)?;
        Ok((observable.scale() * energy, gradient))
    }

    /// Calls `run` on each row, and gives the results in order.
    ///
    /// Where states are small, the rows are spread over the threads. Otherwise they run one after
    /// another, so that a batch needs no more memory than a row.
    ///
    /// # Errors
    /// That of the first row that fails.
    pub fn batch<R: Sync, T: Send, E: Send>(
        &self,
        rows: &[R],
        run: impl Fn(&R) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        if rows.len() < 2 || self.precision.state_size(self.qubits).0 > MAX_UNSHARED_BYTES {
            return rows.iter().map(run).collect();
        }
        rows.par_iter().map(&run).collect::<Vec<_>>().into_iter().collect()
    }

    /// The value of e^(i·angle/2) for each slot.
    fn turns(&self, values: &[f64]) -> Result<Vec<Complex64>, Error> {
        if values.len() != self.parameters.len() {
            return Err(Error::WrongValues {
                expected: self.parameters.len(),
                found: values.len(),
            });
        }
        self.check_finite("the value of", values)?;
        let Body::Planned { angles, .. } = &self.body else { return Ok(Vec::new()) };
        let mut turns = Vec::with_capacity(angles.len());
        for angle in angles {
            let value = angle.value(values);
            if !value.is_finite() {
                let mut used: Vec<_> = angle.parameters().collect();
                used.sort_unstable();
                used.dedup();
                let name = |&i: &usize| format!("`{}` = {}", self.parameters[i], values[i]);
                let names = used.iter().map(name).collect::<Vec<_>>().join(", ");
                return Err(Error::NotFinite(format!("an angle at {names}")));
            }
            turns.push(Complex64::cis(value / 2.0));
        }
        Ok(turns)
    }

    fn check_finite(&self, what: &str, numbers: &[f64]) -> Result<(), Error> {
        match numbers.iter().position(|number| !number.is_finite()) {
            Some(i) => Err(Error::NotFinite(format!("{what} `{}`", self.parameters[i]))),
            None => Ok(()),
        }
    }

    fn run(&self, turns: &[Complex64], progress: &dyn Progress) -> Result<State, Error> {
        let poll = || progress.advance(0);
        match &self.body {
            Body::Fixed(instructions) => {
                let mut state = State::with_tuning(self.qubits, self.precision, self.tuning)?;
                state.run_counting(instructions, &[], &|_| poll())?;
                Ok(state)
            }
            Body::Planned { plan, frame, .. } => {
                let store = Store::Dense(plan.run(turns, &poll)?);
                Ok(State::from_parts(frame.clone(), store, self.precision, self.tuning))
            }
        }
    }
}
