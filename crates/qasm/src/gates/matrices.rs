//! The pieces from which the gate table builds its matrices.
//!
//! Matrices are row-major, and a gate's first target is the lowest bit of a row's number.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

pub type Matrix = Vec<Complex64>;

const O: Complex64 = Complex64::ZERO;
const L: Complex64 = Complex64::ONE;
const I: Complex64 = Complex64::I;
const MINUS_L: Complex64 = Complex64::new(-1.0, 0.0);
const MINUS_I: Complex64 = Complex64::new(0.0, -1.0);

pub const ID: [Complex64; 4] = [L, O, O, L];
pub const X: [Complex64; 4] = [O, L, L, O];
pub const Y: [Complex64; 4] = [O, MINUS_I, I, O];
pub const Z: [Complex64; 4] = [L, O, O, MINUS_L];
pub const S: [Complex64; 4] = [L, O, O, I];
pub const SDG: [Complex64; 4] = [L, O, O, MINUS_I];

pub fn cis(angle: f64) -> Complex64 {
    Complex64::cis(angle)
}

pub fn scaled(factor: Complex64, matrix: &[Complex64]) -> Matrix {
    matrix.iter().map(|entry| factor * entry).collect()
}

pub fn hadamard() -> Matrix {
    scaled(FRAC_1_SQRT_2.into(), &[L, L, L, MINUS_L])
}

/// The square root of X for a `sign` of 1, and its inverse for -1.
pub fn root_x(sign: f64) -> Matrix {
    let a = Complex64::new(0.5, 0.5 * sign);
    vec![a, a.conj(), a.conj(), a]
}

pub fn phase(lambda: f64) -> Matrix {
    vec![L, O, O, cis(lambda)]
}

pub fn u(theta: f64, phi: f64, lambda: f64) -> Matrix {
    let (sin, cos) = (theta / 2.0).sin_cos();
    let (phi, lambda) = (cis(phi), cis(lambda));
    vec![cos.into(), -lambda * sin, phi * sin, phi * lambda * cos]
}

/// cos(φ)·X + sin(φ)·Y.
pub fn equator(phi: f64) -> Matrix {
    vec![O, cis(-phi), cis(phi), O]
}

/// `first` on the first qubit and `second` on the second.
pub fn pair(first: &[Complex64], second: &[Complex64]) -> Matrix {
    let entry = |row: usize, column: usize| {
        first[row % 2 * 2 + column % 2] * second[row / 2 * 2 + column / 2]
    };
    (0..16).map(|at| entry(at / 4, at % 4)).collect()
}

/// exp(-i·θ·P/2), for a `P` whose square is 1.
pub fn rotation(theta: f64, axis: &[Complex64]) -> Matrix {
    let (sin, cos) = (theta / 2.0).sin_cos();
    let mut matrix = scaled(MINUS_I * sin, axis);
    matrix.iter_mut().step_by(axis.len().isqrt() + 1).for_each(|entry| *entry += cos);
    matrix
}

/// `block` on the span of |01⟩ and |10⟩.
pub fn exchange(block: &[Complex64]) -> Matrix {
    vec![L, O, O, O, O, block[0], block[1], O, O, block[2], block[3], O, O, O, O, L]
}

/// `if_clear` or `if_set` on the second qubit, as the first qubit says.
pub fn either(if_clear: &[Complex64], if_set: &[Complex64]) -> Matrix {
    sum(pair(&[L, O, O, O], if_clear), pair(&[O, O, O, L], if_set))
}

pub fn echoed_cross_resonance() -> Matrix {
    scaled(FRAC_1_SQRT_2.into(), &sum(pair(&X, &ID), scaled(MINUS_L, &pair(&Y, &X))))
}

/// exp(-i·(α·XX + β·YY + γ·ZZ)/2), which is a rotation about X within each parity.
pub fn canonical(alpha: f64, beta: f64, gamma: f64) -> Matrix {
    let even = scaled(cis(-gamma / 2.0), &rotation(alpha - beta, &X));
    let mut matrix = exchange(&scaled(cis(gamma / 2.0), &rotation(alpha + beta, &X)));
    [0, 3, 12, 15].into_iter().zip(even).for_each(|(at, entry)| matrix[at] = entry);
    matrix
}

fn sum(a: Matrix, b: Matrix) -> Matrix {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}
