//! The probability of ending at each step, and how stages add up.

use super::fourier;

/// Up to this many products, a convolution is as quick term by term.
const DIRECT: usize = 1 << 18;
/// Under this share of the largest probability, a convolution by transforms gives only rounding.
const ROUNDING: f64 = 1e-15;

/// The probabilities of the steps from `start` on.
#[derive(Clone, Debug)]
pub(crate) struct Arrival {
    pub start: u64,
    pub probabilities: Vec<f64>,
}

impl Arrival {
    /// At step 0 for certain.
    pub fn at_once() -> Self {
        Self { start: 0, probabilities: vec![1.0] }
    }

    /// Given that it is found at this index of `probabilities`.
    pub fn at(&self, index: usize) -> Self {
        Self { start: self.start + index as u64, ..Self::at_once() }
    }

    /// The probability of each step from 0.
    pub fn by_step(&self) -> impl Iterator<Item = f64> + '_ {
        std::iter::repeat_n(0.0, self.start as usize).chain(self.probabilities.iter().copied())
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.probabilities.iter_mut().for_each(|probability| *probability *= factor);
        self
    }

    /// This wait, and after it an independent one.
    pub fn then(&self, next: &Self) -> Self {
        let (a, b) = (&self.probabilities, &next.probabilities);
        let (start, length) = (self.start + next.start, (a.len() + b.len()).saturating_sub(1));
        if a.len() <= 1 || a.len() * b.len() <= DIRECT {
            let mut probabilities = vec![0.0; length];
            for (shift, a) in a.iter().enumerate() {
                probabilities[shift..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
            }
            return Self { start, probabilities };
        }
        let [a, b] = [a, b].map(|terms| fourier::forward(terms, length.next_power_of_two()));
        let sums = fourier::inverse(a.iter().zip(b).map(|(a, b)| a * b).collect());
        let floor = ROUNDING * sums.iter().copied().fold(0.0, f64::max);
        let first = sums.iter().position(|&sum| sum > floor).unwrap_or(0);
        let last = sums.iter().rposition(|&sum| sum > floor).unwrap_or(0);
        let probabilities = sums[first..=last].iter().map(|sum| sum.max(0.0)).collect();
        Self { start: start + first as u64, probabilities }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_long_convolution_is_the_plain_sum() {
        let bump = |start, length: i32| {
            let bell = |t| (-(f64::from(t - length / 3) / 25.0).powi(2)).exp() / 44.0;
            Arrival { start, probabilities: (0..length).map(bell).collect() }
        };
        let (a, b) = (bump(3, 600), bump(40, 900));
        assert!(a.probabilities.len() * b.probabilities.len() > DIRECT);
        let mut sums = vec![0.0; 1600];
        for (t, p) in a.by_step().enumerate() {
            b.by_step().enumerate().for_each(|(u, q)| sums[t + u] += p * q);
        }
        for (fast, plain) in a.then(&b).by_step().chain(std::iter::repeat(0.0)).zip(sums) {
            assert_abs_diff_eq!(fast, plain, epsilon = 1e-16);
        }
    }
}
