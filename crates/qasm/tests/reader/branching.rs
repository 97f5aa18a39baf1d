//! Deferred collapses and merged branches, against a plain run that collapses at once.

use qmatch_circuit::{Gate, Precision, State};
use qmatch_host::Unwatched;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{probabilities, run};

/// Of qubits, and of bits.
const WIDTH: usize = 3;

#[derive(Clone, Copy)]
enum Kind {
    H,
    Ry,
    Cx,
    Measure,
    Reset,
    Copy,
}

struct Step {
    kind: Kind,
    a: usize,
    b: usize,
    only_if: Option<usize>,
}

impl Step {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        use Kind::*;
        let kind = *[H, H, Ry, Cx, Cx, Measure, Measure, Reset, Copy].choose(rng).unwrap();
        let a = rng.random_range(0..WIDTH);
        let b = (a + rng.random_range(1..WIDTH)) % WIDTH;
        Self { kind, a, b, only_if: rng.random_bool(0.2).then(|| rng.random_range(0..WIDTH)) }
    }

    fn source(&self) -> String {
        let Self { a, b, .. } = self;
        let condition = self.only_if.map_or(String::new(), |bit| format!("if (c[{bit}]) "));
        condition
            + &match self.kind {
                Kind::H => format!("h q[{a}];\n"),
                Kind::Ry => format!("ry(1) q[{a}];\n"),
                Kind::Cx => format!("cx q[{b}], q[{a}];\n"),
                Kind::Measure => format!("c[{b}] = measure q[{a}];\n"),
                Kind::Reset => format!("reset q[{a}];\n"),
                Kind::Copy => format!("c[{b}] = c[{a}];\n"),
            }
    }
}

/// Adds `weight` times the distribution of the bits after `steps` to `totals`.
fn follow(steps: &[Step], mut state: State, bits: usize, weight: f64, totals: &mut [f64]) {
    let Some((&Step { kind, a, b, only_if }, rest)) = steps.split_first() else {
        return totals[bits] += weight;
    };
    let written = |value: bool| bits & !(1 << b) | usize::from(value) << b;
    let gate = match kind {
        _ if only_if.is_some_and(|bit| bits >> bit & 1 == 0) => Gate::global_phase(0.0),
        Kind::H => Gate::h(a),
        Kind::Ry => Gate::ry(a, 1.0),
        Kind::Cx => Gate::x(a).unwrap().controlled(b, true),
        Kind::Copy => return follow(rest, state, written(bits >> a & 1 == 1), weight, totals),
        Kind::Measure | Kind::Reset => {
            let shares = [false, true].into_iter().zip(state.probabilities(&[a]).unwrap());
            for (outcome, share) in shares.filter(|(_, share)| *share > 1e-20) {
                let mut state = state.try_clone().unwrap();
                let bits = match kind {
                    Kind::Reset => state.reset(a, outcome).map(|()| bits),
                    _ => state.collapse(a, outcome).map(|()| written(outcome)),
                };
                follow(rest, state, bits.unwrap(), weight * share, totals);
            }
            return;
        }
    };
    state.apply(&[gate.unwrap()], &Unwatched).unwrap();
    follow(rest, state, bits, weight, totals);
}

#[test]
fn random_dynamic_circuits_agree_with_the_plain_run() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for _ in 0..1000 {
        let steps: Vec<_> = (0..rng.random_range(1..30)).map(|_| Step::random(rng)).collect();
        let body: String = steps.iter().map(Step::source).collect();
        let source = format!("qubit[{WIDTH}] q; output bit[{WIDTH}] c;\n{body}");
        let found = probabilities(run(&source, |_| ()));

        let mut totals = [0.0; 1 << WIDTH];
        follow(&steps, State::new(WIDTH, Precision::F64).unwrap(), 0, 1.0, &mut totals);
        for (bits, expected) in totals.into_iter().enumerate() {
            let ours = found.get(&format!("{bits:0WIDTH$b}")).unwrap_or(&0.0);
            assert!((ours - expected).abs() < 1e-12, "{found:?} is not {totals:?} for\n{source}");
        }
    }
}
