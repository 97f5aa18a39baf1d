//! The circuit simulator against a naive reference, on every path through it.

mod gates;
mod instructions;
mod measurement;
mod parameters;
mod random;
mod reference;
mod refusals;
mod steps;

use qmatch_circuit::{Gate, Precision, Simd, State, Tuning};
use qmatch_host::Unwatched;

/// One way to run a circuit.
#[derive(Clone, Copy, Debug)]
struct Engine {
    precision: Precision,
    tuning: Tuning,
}

impl Engine {
    /// On each instruction set that the processor has: the default tuning, and planned dense states
    /// from the start. Those have the smallest tiles, so that 14 qubits already need several.
    fn all() -> impl Iterator<Item = Self> {
        let tunings = [Simd::Avx512, Simd::Avx2, Simd::Portable].map(|simd| {
            [Tuning { simd, ..Tuning::default() }, Tuning { simd, tile_bits: 0, sparse: false }]
        });
        [Precision::F64, Precision::F32].into_iter().flat_map(move |precision| {
            tunings.into_iter().flatten().map(move |tuning| Self { precision, tuning })
        })
    }

    fn run(self, qubits: usize, gates: &[Gate]) -> State {
        let mut state = State::with_tuning(qubits, self.precision, self.tuning).unwrap();
        state.apply(gates, &Unwatched).unwrap();
        state
    }

    fn tolerance(self) -> f64 {
        match self.precision {
            Precision::F64 => 1e-12,
            Precision::F32 => 2e-5,
        }
    }

    /// Global phase included.
    #[track_caller]
    fn assert_equal(self, state: &State, expected: &reference::Vector, case: &str) {
        assert_eq!(state.amplitudes().count(), expected.len());
        let squares = state.amplitudes().zip(expected).map(|(a, b)| (a - b).norm_sqr());
        let distance = squares.sum::<f64>().sqrt();
        assert!(distance < self.tolerance(), "{case}: off by {distance:e} on {self:?}");
    }
}

fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
