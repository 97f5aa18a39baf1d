//! The physics of a Test node, in every form that an engine or a bound needs.
//!
//! A node of order k has k memories, and is a Butterworth crossover. On the branch that the oracle
//! favours, of cost c, it is the filter 1/B_k(σ) with σ = 2c·(1 − z⁻¹)/(1 + z⁻¹). The other branch
//! gets the rest, σ^k/B_k(σ). Only the plain path engine does not come here, so that it is a check.
//!
//! See "Nodes" in `docs/theory.md`.

use std::f64::consts::{PI, SQRT_2};

use nalgebra::DMatrix;
use num_complex::Complex64;

/// k, the number of memories of each Test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Order(pub usize);

/// A factor of the filter, with one state w: w ← pole·w + gain·x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    pub pole: Complex64,
    pub gain: Complex64,
    /// The root p of B_k that it stands for, together with its conjugate.
    root: Complex64,
}

impl Order {
    /// No error that can be asked for is served best by more.
    pub const MAX: usize = 8;

    /// (2c)^2k. At frequency ω a branch keeps 1/(1 + load·[`Self::leak`]) of the power.
    pub fn load(self, cost: f64) -> f64 {
        (1..self.0).fold(4.0 * cost * cost, |load, _| load * 4.0 * cost * cost)
    }

    /// tan^2k(ω/2).
    pub fn leak(self, omega: f64) -> f64 {
        (omega / 2.0).tan().powi(2 * self.0 as i32)
    }

    /// The steps by which branches whose costs add up to `cost` delay a smooth signal.
    pub fn delay(self, cost: f64) -> f64 {
        cost / self.sine(1)
    }

    /// sin(mπ/2k).
    fn sine(self, m: usize) -> f64 {
        (m as f64 * PI / (2 * self.0) as f64).sin()
    }

    /// The gate of the sweep, on the rail, the k memories and the rail of the miss child.
    ///
    /// The last column completes it to an orthogonal matrix, and only ever meets amplitude zero.
    pub fn rotation(self, miss_cost: f64) -> DMatrix<f64> {
        let (k, rate) = (self.0, 2.0 * miss_cost);
        let ladder = |j: usize| 2.0 * self.sine(2 * j + 1);
        // The two ports couple to the ends of a chain of memories, and damp them.
        let port = (2.0 * rate / ladder(0)).sqrt();
        let mut system = DMatrix::identity(k, k);
        system[(0, 0)] += port * port / 2.0;
        system[(k - 1, k - 1)] += port * port / 2.0;
        for j in 1..k {
            let link = rate / (ladder(j - 1) * ladder(j)).sqrt();
            (system[(j, j - 1)], system[(j - 1, j)]) = (-link, link);
        }
        system.try_inverse_mut();

        let mut inputs = DMatrix::zeros(k, k + 2);
        inputs.columns_mut(1, k).fill_diagonal(SQRT_2);
        (inputs[(0, 0)], inputs[(k - 1, k + 1)]) = (port, port);
        let response = system * inputs;
        DMatrix::from_fn(k + 2, k + 2, |row, column| {
            let direct = |other| f64::from(column == other);
            match row {
                0 => port * response[(k - 1, column)] - direct(k + 1),
                _ if row <= k => SQRT_2 * response[(row - 1, column)] - direct(row),
                _ => direct(0) - port * response[(0, column)],
            }
        })
    }

    /// The roots of B_k above the real axis, best damped first. An odd order also has the root −1.
    pub fn complex_roots(self) -> impl Iterator<Item = Complex64> {
        (0..self.0 / 2).rev().map(move |j| {
            let damping = self.sine(2 * j + 1);
            Complex64::new(-damping, (1.0 - damping * damping).sqrt())
        })
    }

    pub fn has_real_root(self) -> bool {
        self.0 % 2 == 1
    }

    /// The filter at frequency ω.
    pub fn response(self, cost: f64, omega: f64) -> Complex64 {
        let sigma = Complex64::new(0.0, 2.0 * cost * (omega / 2.0).tan());
        let pairs = self.complex_roots().map(|root| (sigma - root) * (sigma - root.conj()));
        pairs.chain(self.has_real_root().then_some(sigma + 1.0)).product::<Complex64>().inv()
    }

    /// The coefficient of y^m in the logarithm of the filter, where y = 2c·tan(ω/2) is below 1.
    pub fn log_coefficient(self, m: usize) -> Complex64 {
        if m % 2 == 1 {
            Complex64::new(0.0, -1.0 / (m as f64 * self.sine(m)))
        } else if m.is_multiple_of(2 * self.0) {
            let j = (m / (2 * self.0)) as i32;
            Complex64::from((-1.0_f64).powi(j) / f64::from(2 * j))
        } else {
            Complex64::ZERO
        }
    }

    /// A bound on the filter's power gain where |z| ≥ (1 − τ)/(1 + τ), whose logarithm is convex in
    /// ln c. It is infinite if a pole may lie there.
    pub fn largest_gain(self, cost: f64, tau: f64) -> f64 {
        let (k, lambda) = (self.0, 2.0 * cost);
        if k == 1 {
            return (1.0 - lambda * tau).min(lambda / tau - 1.0).max(0.0).powi(-2);
        }
        // At σ = iy − ε, |B_k|² ≥ 1 + y^2k − 2ε·Σ y^2m/sin((2m + 1)π/2k), and for ε > 2 it is
        // above 1. Up to there the region has ε ≤ near + bend·y².
        let (near, bend) = (lambda * tau, tau / (lambda - 2.0 * tau));
        let term = |m: usize| 2.0 / self.sine(2 * m + 1);
        let share = (1.0 - bend * term(k - 1)) / (k - 1) as f64;
        if bend < 0.0 || share <= 0.0 {
            return f64::INFINITY;
        }
        // Each middle term is set against its own share of y^2k.
        let dip = |m: usize| {
            let (slope, ratio) = (near * term(m) + bend * term(m - 1), m as f64 / k as f64);
            slope * (1.0 - ratio) * (slope * ratio / share).powf(ratio / (1.0 - ratio))
        };
        (1.0 - near * term(0) - (1..k).map(dip).sum::<f64>()).max(0.0).recip()
    }
}

impl Section {
    /// Passes the signal on unchanged.
    pub const IDLE: Self =
        Self { pole: Complex64::new(-1.0, 0.0), gain: Complex64::I, root: Complex64::I };

    /// The factor of the root −1. It has a real pole, and an imaginary state.
    pub fn real(cost: f64) -> Self {
        let (pole, gain) = ((2.0 * cost - 1.0) / (2.0 * cost + 1.0), 1.0 / (2.0 * cost + 1.0));
        Self { pole: pole.into(), gain: Complex64::new(0.0, gain), root: (-1.0).into() }
    }

    /// The factor of a pair of complex roots.
    pub fn pair(cost: f64, root: Complex64) -> Self {
        let scale = (2.0 * cost - root).inv();
        Self { pole: (2.0 * cost + root) * scale, gain: scale / root.im, root }
    }

    /// Takes a sample. Returns the output towards the favoured branch, and that towards the other.
    pub fn step(&self, w: &mut Complex64, x: f64) -> (f64, f64) {
        let next = self.pole * *w + self.gain * x;
        let sum = next + std::mem::replace(w, next);
        let tilt = if self.root.im == 0.0 { self.root } else { self.root * self.root };
        (sum.im, x + (tilt * sum).im)
    }

    /// The probability still to come out, at most, for each unit of |w|² once the input has ended.
    pub fn ringing(&self) -> f64 {
        (1.0 + self.pole).norm_sqr() / (1.0 - self.pole.norm_sqr()).max(f64::MIN_POSITIVE)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;
    use nalgebra::DVector;

    use super::*;

    fn orders() -> impl Iterator<Item = Order> {
        (1..=Order::MAX).map(Order)
    }

    fn sections(order: Order, cost: f64) -> Vec<Section> {
        let pairs = order.complex_roots().map(|root| Section::pair(cost, root));
        order.has_real_root().then(|| Section::real(cost)).into_iter().chain(pairs).collect()
    }

    /// What the gate sends to the favoured branch and to the other, after an impulse.
    fn impulse_response(order: Order, miss_cost: f64, miss: bool) -> Vec<[f64; 2]> {
        let (k, gate) = (order.0, order.rotation(miss_cost));
        let mut sites = DVector::zeros(k + 2);
        let step = |t| {
            (sites[0], sites[k + 1]) = (f64::from(t == 0), 0.0);
            sites.rows_mut(1, k).scale_mut(if miss { -1.0 } else { 1.0 });
            sites = &gate * &sites;
            if miss { [sites[k + 1], sites[0]] } else { [sites[0], sites[k + 1]] }
        };
        (0..1500).map(step).collect()
    }

    fn transform(response: &[[f64; 2]], z: Complex64) -> Complex64 {
        response.iter().rev().fold(Complex64::ZERO, |sum, [y, _]| sum / z + y)
    }

    #[test]
    fn the_gate_is_orthogonal_and_has_the_reference_column() {
        for (order, cost) in orders().flat_map(|order| [0.1, 0.5, 300.0].map(|d| (order, d))) {
            let gate = order.rotation(cost);
            let identity = DMatrix::identity(order.0 + 2, order.0 + 2);
            assert!((gate.transpose() * gate - identity).norm() < 1e-13);
        }
        let column = Order(2).rotation(1.0).column(0).into_owned();
        let reference = [0.510958, 0.733481, 0.429663, 0.127740];
        assert_abs_diff_eq!(column.as_slice(), &reference[..], epsilon = 1e-6);
    }

    #[test]
    fn sections_loss_delay_and_series_all_describe_the_gate() {
        for (order, miss) in orders().flat_map(|order| [(order, false), (order, true)]) {
            let cost = if miss { 1.25 } else { 0.2 };
            let response = impulse_response(order, 1.25, miss);
            let mut states = vec![[Complex64::ZERO; 2]; order.0];
            for (t, by_gate) in response.iter().enumerate() {
                let mut x = [f64::from(t == 0); 2];
                for (section, [low, high]) in sections(order, cost).iter().zip(&mut states) {
                    x = [section.step(low, x[0]).0, section.step(high, x[1]).1];
                }
                assert_abs_diff_eq!(x.map(f64::abs)[..], by_gate.map(f64::abs), epsilon = 1e-14);
            }

            let (omega, mean) = (0.3_f64, |(t, [y, _]): (usize, &[f64; 2])| t as f64 * y);
            let filter = transform(&response, Complex64::cis(omega));
            let y = 2.0 * cost * (omega / 2.0).tan();
            let log: Complex64 = (1..60).map(|m| order.log_coefficient(m) * y.powi(m as i32)).sum();
            let kept = 1.0 / (1.0 + order.load(cost) * order.leak(omega));
            assert_abs_diff_eq!(filter.norm_sqr(), kept, epsilon = 1e-13);
            assert_abs_diff_eq!((filter - log.exp()).norm(), 0.0, epsilon = 1e-13);
            assert_abs_diff_eq!(
                (filter - order.response(cost, omega)).norm(),
                0.0,
                epsilon = 1e-13
            );
            let delay: f64 = response.iter().enumerate().map(mean).sum();
            assert_abs_diff_eq!(delay, order.delay(cost), epsilon = 1e-9);
        }
    }

    #[test]
    fn the_largest_gain_bounds_the_filter_and_is_tight_for_a_slight_tilt() {
        for (order, cost) in orders().flat_map(|order| [0.1, 0.5, 2.0].map(|c| (order, c))) {
            let response = impulse_response(order, cost, true);
            for tau in [1e-7, 1e-3, 0.01] {
                let circle = (0..=400).map(|i| f64::from(i) * PI / 400.0);
                let points = circle.map(|at| Complex64::from_polar((1.0 - tau) / (1.0 + tau), at));
                let gain = points.map(|z| transform(&response, z).norm_sqr()).fold(0.0, f64::max);
                let bound = order.largest_gain(cost, tau);
                assert!(gain <= bound * (1.0 + 1e-9), "{order:?} {cost} {tau}");
                assert!(tau > 1e-7 || order.0 > 2 || bound.ln() < 1.01 * gain.ln());
            }
        }
    }
}
