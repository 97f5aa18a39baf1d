//! Fourier transforms of real signals whose length is a power of two.

use std::cell::RefCell;

use num_complex::Complex64;
use realfft::RealFftPlanner;

thread_local! {
    /// It keeps the tables of each length that it has met.
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// Σ x_t·e^(−iωt) at ω = 2πj/`length`, for j from 0 to `length`/2. Samples are padded with zeros.
pub(crate) fn forward(samples: &[f64], length: usize) -> Vec<Complex64> {
    let transform = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(length));
    let (mut padded, mut spectrum) = (samples.to_vec(), transform.make_output_vec());
    padded.resize(length, 0.0);
    transform.process(&mut padded, &mut spectrum).expect("the lengths are those of the plan");
    spectrum
}

/// The inverse of [`forward`].
pub(crate) fn inverse(mut spectrum: Vec<Complex64>) -> Vec<f64> {
    let half = spectrum.len() - 1;
    let transform = PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(2 * half));
    let mut samples = transform.make_output_vec();
    (spectrum[0].im, spectrum[half].im) = (0.0, 0.0);
    transform.process(&mut spectrum, &mut samples).expect("the lengths are those of the plan");
    samples.iter_mut().for_each(|sample| *sample /= (2 * half) as f64);
    samples
}
