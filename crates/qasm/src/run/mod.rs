//! Runs compiled code on the simulator.

mod branch;
mod exact;
mod inputs;
mod machine;
mod outcome;
mod probe;
mod quantum;
mod qubits;
mod report;
mod shots;
mod tally;
mod trace;
mod variables;

use std::time::Instant;

use qmatch_circuit::{Precision, State};
use qmatch_host::Progress;
use qmatch_host::memory;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use branch::{Branch, Polling};
pub use inputs::{Parameters, from_text};
use machine::{Machine, Setting};
pub use probe::{Probe, figures};
use qubits::Wire;
pub use report::{Method, Options, Outcomes, Report, Seconds, write_amplitudes, write_npy};
use tally::{PROGRESS_STEPS, Tally};
pub use trace::{Trace, Unitary, trace};

use crate::code::Code;
use crate::error::{Fault, Result, refuse};
use crate::limits;
use crate::source::Sources;
use crate::value::Value;

pub fn check_shots(shots: u64) -> Result<()> {
    if !(1..=limits::SHOTS).contains(&shots) {
        refuse!("the number of shots must be from 1 to {}", limits::SHOTS);
    }
    Ok(())
}

pub fn setting<'a>(
    code: &'a Code,
    options: &Options,
    inputs: Vec<Value>,
    progress: &'a dyn Progress,
) -> Result<Setting<'a>> {
    let (wires, warnings) =
        (assign_wires(code, options)?, code.warnings_under(options.u_phase).into());
    Ok(Setting {
        code,
        inputs,
        wires,
        u_phase: options.u_phase.unwrap_or_default(),
        warnings,
        progress,
    })
}

/// Gives the report, with `outcomes` only if they are asked for, and the figures of the probes.
/// The report's expectation values and time of parsing are left to the caller.
pub fn run(
    setting: Setting,
    sources: &Sources,
    options: &Options,
    probes: &[Probe],
    outcomes: bool,
) -> Result<(Report, Vec<f64>)> {
    let (started, code, progress) = (Instant::now(), setting.code, setting.progress);
    if let Method::Shots(shots) = options.method {
        check_shots(shots)?;
    }
    probes.iter().try_for_each(|probe| probe.check(code))?;
    let simulated_qubits = setting.wires.iter().flatten().count();

    // A rehearsal without amplitudes meets endless loops and most faults before any gate is paid for.
    let mut rehearsal = Machine::new(code);
    let forks = rehearsal.run(&setting, None)?.is_some();
    progress.begin("Simulating", Some(if forks { PROGRESS_STEPS } else { rehearsal.spent.gates }));
    let polling = Polling(progress);
    let setting = Setting { progress: if forks { &polling } else { progress }, ..setting };

    let mut tally = Tally::new(&setting, options, probes, outcomes, forks.then_some(progress));
    let state = State::new(simulated_qubits, options.precision)?;
    let outcomes =
        explore(Branch { machine: Machine::new(code), state }, options, &setting, &mut tally)?;
    let measure = tally.time.as_secs_f64();
    let report = Report {
        qubits: code.used.len(),
        simulated_qubits,
        precision: options.precision,
        bit_order: "qiskit",
        registers: code.outputs.iter().rev().map(|port| port.name.clone()).collect(),
        outcomes,
        expectations: Default::default(),
        branches: tally.branches,
        seconds: Seconds {
            parse: 0.0,
            simulate: started.elapsed().as_secs_f64() - measure,
            measure,
        },
        warnings: sources.explain_all(&setting.warnings.borrow()),
        state: tally.state,
    };
    Ok((report, tally.figures))
}

fn explore(
    root: Branch,
    options: &Options,
    setting: &Setting,
    tally: &mut Tally,
) -> Result<Outcomes> {
    Ok(match options.method {
        Method::Shots(shots) => {
            let seed = options.seed;
            shots::sample(root, shots, &mut ChaCha8Rng::seed_from_u64(seed), setting, tally)?;
            let counts = tally.outcomes.take().unwrap_or_default().into_counts();
            Outcomes::Sampled { shots, seed, counts }
        }
        Method::Exact => {
            exact::enumerate(root, setting, tally)?;
            let probabilities = tally.outcomes.take().unwrap_or_default().outcomes;
            Outcomes::Exact { probabilities, unresolved_probability: tally.unresolved }
        }
    })
}

/// Gives a wire to each qubit that may leave |0⟩, or to all if the state is kept. A circuit compiled
/// for a large device thus costs only the qubits that it uses.
fn assign_wires(code: &Code, options: &Options) -> Result<Vec<Option<Wire>>> {
    let needed = || code.used.iter().map(|&used| used || options.keep_state);
    let count = needed().filter(|&needed| needed).count();
    check_memory(count, options.precision)?;
    let mut free = 0..count as Wire;
    Ok(needed().map(|needed| needed.then(|| free.next())?).collect())
}

fn check_memory(qubits: usize, precision: Precision) -> Result<()> {
    memory::check(precision.state_size(qubits)).map_err(|shortage| {
        let mut fault = Fault::out_of_memory(&format!("the state of {qubits} qubits"), shortage);
        // Past a thousand qubits the size overflows even a float.
        let exponent = qubits + precision.state_size(0).0.log2() as usize;
        fault.message = fault.message.replace("inf B", &format!("2^{exponent} B"));
        fault
    })
}
