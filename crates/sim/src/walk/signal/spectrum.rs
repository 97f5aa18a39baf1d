//! Many cheap nodes at once, in the Fourier basis.
//!
//! Deep in the tree a signal holds only low frequencies. There the logarithm of a cheap node's filter
//! is a power series in y = 2c·tan(ω/2), so any number of nodes act through the sums of the powers of
//! their costs. The series is summed to rounding, and a node costs a few operations in all.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::walk::fourier;
use crate::walk::node::Order;

/// The probability that one cut may drop. The rounding of a transform lies just below it.
pub(super) const TAIL: f64 = 1e-26;
/// A node is cheap if y stays below this at every frequency of the signal.
const CHEAP: f64 = 0.6;
/// Enough for CHEAP^TERMS to be negligible.
const TERMS: usize = 104;
const NEGLIGIBLE: f64 = 1e-23;
/// This share of the window must stay silent at either end, or the signal may have wrapped round.
const GUARD: usize = 32;

/// A signal's transform, without the high frequencies that hold nothing.
pub(super) struct Band {
    /// Of the signal, and of the transform.
    samples: usize,
    length: usize,
    lines: Vec<Complex64>,
    dropped: f64,
}

/// A signal below the nodes. Its first sample lies `shift` steps after that of the signal above.
pub(super) struct Filtered {
    pub shift: i64,
    pub samples: Vec<f64>,
    pub dropped: f64,
}

impl Band {
    pub fn new(samples: &[f64], length: usize) -> Self {
        let mut lines = fourier::forward(samples, length);
        let mut dropped = 0.0;
        while let [_, _, .., last] = lines[..]
            && let more = dropped + 2.0 * last.norm_sqr() / length as f64
            && more < TAIL
        {
            dropped = more;
            lines.pop();
        }
        Self { samples: samples.len(), length, lines, dropped }
    }

    fn omega(&self, line: usize) -> f64 {
        2.0 * PI * line as f64 / self.length as f64
    }

    /// tan(ω/2) at the highest frequency.
    fn edge(&self) -> f64 {
        (self.omega(self.lines.len() - 1) / 2.0).tan()
    }

    /// The largest cost that [`Self::pass`] takes.
    pub fn cheap(&self) -> f64 {
        CHEAP / (2.0 * self.edge())
    }

    /// Goes down branches of these costs, unless the signal then outgrows the transform.
    pub fn pass(mut self, order: Order, costs: &[f64]) -> Option<Filtered> {
        let edge = self.edge();
        let sums = power_sums(costs, 2.0 * edge);
        let series: Vec<_> =
            (1..).zip(&sums).map(|(m, sum)| order.log_coefficient(m) * sum).collect();
        // Whole steps of delay only move the window. Left in the phase, they would round it badly.
        let delay = order.delay(sums[0] / (2.0 * edge));
        let whole = delay.round();

        let (mut phase, mut early, mut late) = (0.0, 0.0_f64, 0.0_f64);
        for line in 1..self.lines.len() {
            let omega = self.omega(line);
            let tangent = (omega / 2.0).tan();
            let y = tangent / edge;
            let rest = series[1..].iter().rev().fold(Complex64::ZERO, |sum, term| (sum + term) * y);
            let lag = 2.0 * delay * beyond_arc(tangent) + (delay - whole) * omega;
            let log = rest * y - Complex64::I * lag;
            self.lines[line] *= log.exp();
            if self.lines[line].norm_sqr() > TAIL {
                let group_delay = (phase - log.im) / self.omega(1);
                (early, late) = (early.min(group_delay), late.max(group_delay));
            }
            phase = log.im;
        }
        let spare = self.length as f64 - self.samples as f64 - (late - early);
        if spare < self.length as f64 / 4.0 {
            return None;
        }

        self.lines.resize(self.length / 2 + 1, Complex64::ZERO);
        let (mut samples, margin) = (fourier::inverse(self.lines), (spare / 2.0 - early) as usize);
        samples.rotate_right(margin);
        let guard = self.length / GUARD;
        let ends = samples[..guard].iter().chain(&samples[self.length - guard..]);
        let is_whole = ends.map(|sample| sample * sample).sum::<f64>() < TAIL;
        is_whole.then_some(Filtered {
            shift: whole as i64 - margin as i64,
            samples,
            dropped: self.dropped,
        })
    }
}

/// Σ (scale·cost)^m for m = 1, 2, …, as far as it matters. Each base is at most [`CHEAP`].
fn power_sums(costs: &[f64], scale: f64) -> Vec<f64> {
    const WIDTH: usize = 16;
    let (mut sums, mut terms) = ([[0.0; WIDTH]; TERMS], 0);
    for chunk in costs.chunks(WIDTH) {
        let bases: [f64; WIDTH] = std::array::from_fn(|i| scale * chunk.get(i).unwrap_or(&0.0));
        let largest = bases.into_iter().fold(0.0, f64::max);
        let needed = (NEGLIGIBLE.log(largest).ceil() as usize).clamp(1, TERMS);
        let mut powers = bases;
        for sums in &mut sums[..needed] {
            for i in 0..WIDTH {
                sums[i] += powers[i];
                powers[i] *= bases[i];
            }
        }
        terms = terms.max(needed);
    }
    sums[..terms.max(1)].iter().map(|lanes| lanes.iter().sum()).collect()
}

/// t − arctan t, without cancellation.
fn beyond_arc(t: f64) -> f64 {
    if t > 0.2 {
        return t - t.atan();
    }
    t * (1..14).rev().fold(0.0, |sum, j| t * t * (1.0 / f64::from(2 * j + 1) - sum))
}
