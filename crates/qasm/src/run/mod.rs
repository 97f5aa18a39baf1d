//! Runs compiled code on the simulator.

mod branch;
mod exact;
mod machine;
mod observable;
mod outcome;
mod quantum;
mod qubits;
mod report;
mod shots;
mod tally;
mod variables;

use std::time::Instant;

use qmatch_circuit::{Precision, State};
use qmatch_host::Progress;
use qmatch_host::memory;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use branch::{Branch, Polling};
use machine::{Machine, Setting};
use qubits::Wire;
pub use report::{Method, Options, Outcomes, Report, Seconds, write_amplitudes, write_npy};
use tally::{PROGRESS_STEPS, Tally};

use crate::code::{Code, Port};
use crate::error::{Fault, Result, refuse};
use crate::source::Sources;
use crate::value::Value;
use crate::{limits, parser};

/// `parse` is the time that compiling took, for the report.
pub fn run(
    code: &Code,
    sources: &Sources,
    options: &Options,
    progress: &dyn Progress,
    parse: f64,
) -> Result<Report> {
    let started = Instant::now();
    if matches!(options.method, Method::Shots(shots) if !(1..=limits::SHOTS).contains(&shots)) {
        refuse!("the number of shots must be from 1 to {}", limits::SHOTS);
    }
    let qubits = code.used.len();
    let observables = options.observables.iter().map(|text| observable::parse(text, code));
    let observables = observables.collect::<Result<Vec<_>>>()?;
    let wires = assign_wires(code, options)?;
    let observables =
        observables.iter().map(|string| observable::on_wires(string, &wires)).collect();
    let simulated_qubits = wires.iter().flatten().count();
    let mut warnings = code.warnings.clone();
    if let (Some(span), None) = (code.phase_of_u, options.u_phase) {
        let message = "the phase of `U` matters here, and is taken to be Qiskit's, not the \
                       specification's: choose with `--u-phase qiskit` or `--u-phase spec`";
        warnings.add(span, message);
    }
    let (inputs, u_phase) = (inputs(code, options)?, options.u_phase.unwrap_or_default());
    let mut setting = Setting { code, inputs, wires, u_phase, warnings: warnings.into(), progress };

    // A rehearsal without amplitudes meets endless loops and most faults before any gate is paid for.
    let mut rehearsal = Machine::new(code);
    let forks = rehearsal.run(&setting, None)?.is_some();
    progress.begin("Simulating", Some(if forks { PROGRESS_STEPS } else { rehearsal.spent.gates }));
    let polling = Polling(progress);
    if forks {
        setting.progress = &polling;
    }

    let mut tally = Tally::new(&setting, options, observables, forks.then_some(progress));
    let state = State::new(simulated_qubits, options.precision)?;
    let outcomes =
        explore(Branch { machine: Machine::new(code), state }, options, &setting, &mut tally)?;
    let measure = tally.time.as_secs_f64();
    Ok(Report {
        qubits,
        simulated_qubits,
        precision: options.precision,
        bit_order: "qiskit",
        registers: code.outputs.iter().rev().map(|port| port.name.clone()).collect(),
        outcomes,
        expectations: options.observables.iter().cloned().zip(tally.expectations).collect(),
        branches: tally.branches,
        seconds: Seconds { parse, simulate: started.elapsed().as_secs_f64() - measure, measure },
        warnings: setting
            .warnings
            .take()
            .faults()
            .map(|f| sources.explain(f).to_string())
            .collect(),
        state: tally.state,
    })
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
            let counts = std::mem::take(&mut tally.outcomes).into_iter();
            let counts = counts.map(|(outcome, count)| (outcome, count as u64)).collect();
            Outcomes::Sampled { shots, seed, counts }
        }
        Method::Exact => {
            exact::enumerate(root, setting, tally)?;
            let probabilities = std::mem::take(&mut tally.outcomes);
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

fn inputs(code: &Code, options: &Options) -> Result<Vec<Value>> {
    let declared = |name: &String| code.inputs.iter().any(|port| port.name == *name);
    if let Some(name) = options.inputs.keys().find(|name| !declared(name)) {
        refuse!("the program has no input called `{name}`");
    }
    let value = |Port { name, zero, span, .. }: &Port| {
        let Some(text) = options.inputs.get(name) else {
            refuse!(*span => "the input `{name}` has been given no value");
        };
        match parser::constant(text, zero) {
            Err(fault) => refuse!(*span => "`{text}` will not do for `{name}`: {}", fault.message),
            value => value,
        }
    };
    code.inputs.iter().map(value).collect()
}
