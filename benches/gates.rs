//! The circuit simulator's kernels, small and variational circuits, reversible logic and readout.
//!
//! A `dense` rate is amplitudes times gates a second, whether or not controls spare some of them.

#![expect(missing_docs)] // Criterion's macros define public functions.

use std::time::Duration;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use num_complex::Complex64;
use qmatch_host::Unwatched;
use qmatch_sim::circuit::{
    Angle, Circuit, Error, Gate, Instruction, Observable, Pauli, Precision, State,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const GATES: usize = 200;

/// Makes a gate from distinct random qubits and a random angle.
type Maker = fn(&[usize], f64) -> Result<Gate, Error>;

const KINDS: [(&str, Maker); 5] = [
    ("two_qubit", |qubits, angle| fourier(&qubits[..2], angle)),
    ("four_qubit", |qubits, angle| fourier(&qubits[..4], angle)),
    ("layers", |qubits, angle| match angle > 0.0 {
        true => Gate::ry(qubits[0], angle),
        false => controlled(Gate::z(qubits[0])?, &qubits[1..2]),
    }),
    ("phases", |qubits, angle| controlled(Gate::global_phase(angle)?, &qubits[..2])),
    ("four_controls", |qubits, _| controlled(Gate::x(qubits[0])?, &qubits[1..5])),
];

/// A matrix with no structure for the simulator to find: a Fourier transform after some phases.
fn fourier(targets: &[usize], angle: f64) -> Result<Gate, Error> {
    let side = f64::from(1 << targets.len());
    let entries = (0..1 << (2 * targets.len())).map(|i| {
        let (row, column) = ((f64::from(i) / side).floor(), f64::from(i) % side);
        Complex64::cis(column * (angle + std::f64::consts::TAU * row / side)) / side.sqrt()
    });
    Gate::unitary(targets, &entries.collect::<Vec<_>>())
}

fn controlled(gate: Gate, controls: &[usize]) -> Result<Gate, Error> {
    controls.iter().try_fold(gate, |gate, &qubit| gate.controlled(qubit, qubit % 2 == 0))
}

fn circuit(qubits: usize, gates: usize, make: Maker) -> Vec<Gate> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let gate = |_| {
        let order = rand::seq::index::sample(&mut rng, qubits, 5).into_vec();
        make(&order, rng.random_range(-3.0..3.0)).unwrap()
    };
    (0..gates).map(gate).collect()
}

/// A state of `qubits` in which the lowest `mixed` are in superposition.
fn superposition(qubits: usize, mixed: usize, precision: Precision) -> State {
    let mut state = State::new(qubits, precision).unwrap();
    let gates: Vec<_> = (0..mixed).map(|qubit| Gate::h(qubit).unwrap()).collect();
    state.apply(&gates, &Unwatched).unwrap();
    state
}

fn dense(criterion: &mut Criterion) {
    let doubles = [14, 22].map(|qubits| (qubits, Precision::F64));
    for (qubits, precision) in doubles.into_iter().chain([(22, Precision::F32)]) {
        let mut group = criterion.benchmark_group(format!("dense/{qubits}/{precision:?}"));
        group.throughput(Throughput::Elements((GATES as u64) << qubits));
        for (name, make) in KINDS {
            group.bench_function(name, |bencher| {
                let gates = circuit(qubits, GATES, make);
                let mut state = superposition(qubits, qubits, precision);
                bencher.iter(|| state.apply(&gates, &Unwatched).unwrap());
            });
        }
    }
}

/// The rate is gates a second, from their matrices to the final state.
fn small(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("small");
    group.throughput(Throughput::Elements(3000));
    for qubits in [2, 4, 8, 10, 12] {
        let (sin, cos) = 0.4f64.sin_cos();
        let rx = [cos.into(), -Complex64::I * sin, -Complex64::I * sin, cos.into()];
        let gate = |i: usize| match (i % 3, i / 3 % qubits) {
            (0, qubit) => Gate::unitary(&[qubit], &rx),
            (1, qubit) => Gate::ry(qubit, 0.7),
            (_, qubit) => Gate::x((qubit + 1) % qubits)?.controlled(qubit, true),
        };
        group.bench_function(qubits.to_string(), |bencher| {
            bencher.iter(|| {
                let gates = (0..3000).map(gate).collect::<Result<Vec<_>, _>>().unwrap();
                State::new(qubits, Precision::F64).unwrap().apply(&gates, &Unwatched).unwrap();
            });
        });
    }
}

/// Four layers of ry and rz with ladders of cx, and the energy of a Heisenberg chain.
fn variational(criterion: &mut Criterion) {
    for qubits in [8, 14, 20] {
        let rotation = |i: usize| {
            let string = [(i / 2 % qubits, [Pauli::Y, Pauli::Z][i % 2])];
            Instruction::rotation(&string, Angle::parameter(i))
        };
        let cx = |qubit: usize| Gate::x(qubit)?.controlled(qubit - 1, true).map(Instruction::from);
        let layer =
            |i| (2 * qubits * i..2 * qubits * (i + 1)).map(rotation).chain((1..qubits).map(cx));
        let instructions = (0..4).flat_map(layer).collect::<Result<_, _>>().unwrap();
        let values: Vec<_> = (0..8 * qubits).map(|i| i as f64).collect();
        let names = (0..values.len()).map(|i| format!("a{i}")).collect();
        let circuit = Circuit::new(qubits, names, instructions, Precision::F64).unwrap();
        let bond =
            |i| [Pauli::X, Pauli::Y, Pauli::Z].map(|pauli| (1.0, [(i - 1, pauli), (i, pauli)]));
        let chain = Observable::new((1..qubits).flat_map(bond)).unwrap();

        let mut group = criterion.benchmark_group(format!("variational/{qubits}"));
        group.bench_function("energy", |bencher| {
            bencher.iter(|| circuit.expectation(&chain, &values, &Unwatched).unwrap());
        });
        group.bench_function("gradient", |bencher| {
            bencher.iter(|| circuit.gradient(&chain, &values, &Unwatched).unwrap());
        });
    }
}

/// Instructions that are too wide for a gate, once they have been made.
fn wide(criterion: &mut Criterion) {
    let qubits: Vec<_> = (0..20).collect();
    let phases: Vec<_> = (0..1 << 20).map(|i| Complex64::cis(f64::from(i))).collect();
    let amplitudes: Vec<_> = phases.iter().map(|phase| phase / 1024.0).collect();
    let wave = |i: u32| Complex64::cis(f64::from(i / 64 * i) * std::f64::consts::TAU / 64.0) / 8.0;
    let string: Vec<_> = qubits.iter().map(|&qubit| (qubit, Pauli::Y)).collect();
    let mut group = criterion.benchmark_group("wide/20");
    for (name, instruction) in [
        ("prepare", Instruction::prepare(&qubits, &amplitudes)),
        ("diagonal", Instruction::diagonal(&qubits, &phases)),
        ("six_qubit", Instruction::unitary(&qubits[14..], &Vec::from_iter((0..4096).map(wave)))),
        ("rotation", Instruction::rotation(&string, 0.3)),
    ] {
        let instructions = [instruction.unwrap()];
        group.bench_function(name, |bencher| {
            let mut state = superposition(20, 20, Precision::F64);
            bencher.iter(|| state.run(&instructions, &[], &Unwatched).unwrap());
        });
    }
}

/// The rate is gates a second, on 25 qubits with 1024 nonzero amplitudes.
fn sparse(criterion: &mut Criterion) {
    let (name, make) = KINDS[4];
    let mut group = criterion.benchmark_group("sparse");
    group.throughput(Throughput::Elements(100_000)).bench_function(name, |bencher| {
        let gates = circuit(25, 100_000, make);
        let mut state = superposition(25, 10, Precision::F64);
        bencher.iter(|| state.apply(&gates, &Unwatched).unwrap());
    });
}

fn measure(criterion: &mut Criterion) {
    let (state, mut rng) = (superposition(22, 22, Precision::F64), ChaCha8Rng::seed_from_u64(1));
    let mut group = criterion.benchmark_group("measure/22");
    group.bench_function("probability", |bencher| bencher.iter(|| state.probability(3)));
    group.bench_function("1000_shots", |bencher| bencher.iter(|| state.sample(1000, &mut rng)));
    let paulis = [(0, Pauli::X), (9, Pauli::Z), (21, Pauli::Y)];
    group.bench_function("expectation", |bencher| bencher.iter(|| state.expectation(&paulis)));
    group.bench_function("reversed_into_order", |bencher| {
        let reversal: Vec<_> =
            (0..11).map(|qubit| Gate::swap(qubit, 21 - qubit).unwrap()).collect();
        let reversed = || {
            let mut copy = state.try_clone().unwrap();
            copy.apply(&reversal, &Unwatched).unwrap();
            copy
        };
        let order = |state: State| state.into_amplitudes(&Unwatched).unwrap();
        bencher.iter_batched(reversed, order, BatchSize::PerIteration);
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = dense, small, variational, wide, sparse, measure
}
criterion_main!(benches);
