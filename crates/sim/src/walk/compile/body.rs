//! Operations on a few basis states, each made with a single many-controlled gate.
//!
//! All are of the form V, X, V⁻¹. Only the X needs the controls: where they fail, V is undone.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use qmatch_circuit::listing::{Op, Pattern, qubits_of};

/// A sequence of operations under construction.
#[derive(Default)]
pub(super) struct Body(pub Vec<Op>);

impl Body {
    pub fn note(&mut self, text: impl Into<String>) {
        self.0.push(Op::Note(text.into()));
    }

    /// Appends an operation, unless it only undoes the last one.
    pub fn push(&mut self, op: Op) {
        match inverse(&op) {
            Some(inverse) if self.0.last() == Some(&inverse) => drop(self.0.pop()),
            _ => self.0.push(op),
        }
    }

    /// X on every qubit of a mask.
    pub fn invert(&mut self, mask: u64) {
        qubits_of(mask).for_each(|qubit| self.push(Op::Not(qubit, Pattern::default())));
    }

    /// X on every qubit of a mask, where `controls` hold.
    pub fn invert_where(&mut self, mask: u64, controls: Pattern) {
        if mask != 0 {
            self.along(mask, |body, pivot| body.push(Op::Not(pivot, controls)));
        }
    }

    /// Exchanges two different patterns on the same qubits.
    pub fn exchange(&mut self, a: Pattern, b: Pattern) {
        // The lesser has 0 at the pivot, so the change of basis leaves it as it is.
        let lesser = if a.ones < b.ones { a } else { b };
        self.along(a.ones ^ b.ones, |body, pivot| body.push(Op::Not(pivot, lesser.without(pivot))));
    }

    /// Where `controls` hold, changes the sign of one state of `target`, given by its amplitudes.
    pub fn reflect(&mut self, target: usize, [zero, one]: [f64; 2], controls: Pattern) {
        // Turn that state into |1⟩ − |0⟩, which X negates.
        let angle = 1.5 * PI - 2.0 * one.atan2(zero);
        let turn = Op::Rotate { target, angle, control: None };
        self.within(&[turn], |body| body.push(Op::Not(target, controls)));
    }

    /// Changes the sign of a·|low⟩ + b·|high⟩ + c·|high, but with 0 at `flag`⟩.
    ///
    /// The patterns are on the same qubits, `low` is the lesser, and both have 1 at `flag`.
    pub fn reflect_three(&mut self, [low, high]: [Pattern; 2], flag: usize, [a, b, c]: [f64; 3]) {
        self.along(low.ones ^ high.ones, |body, pivot| {
            let merge = Op::Rotate { target: flag, angle: 2.0 * c.atan2(b), control: Some(pivot) };
            body.within(&[merge], |body| body.reflect(pivot, [a, b.hypot(c)], low.without(pivot)));
        });
    }

    /// Applies an orthogonal matrix to these states, which are patterns on the same qubits. The last
    /// state must hold nothing, because its column may come out with the other sign.
    pub fn transform(&mut self, states: &[Pattern], mut matrix: DMatrix<f64>) {
        // Reflections of two rows at a time make it the identity. In reverse, they make the matrix.
        let mut mirrors = Vec::new();
        for top in 0..states.len() - 1 {
            for row in top + 1..states.len() {
                let angle = matrix[(row, top)].atan2(matrix[(top, top)]);
                let (upper, lower) = (matrix.row(top).into_owned(), matrix.row(row).into_owned());
                matrix.set_row(top, &(&upper * angle.cos() + &lower * angle.sin()));
                matrix.set_row(row, &(upper * angle.sin() - lower * angle.cos()));
                mirrors.push([
                    (states[top], -(angle / 2.0).sin()),
                    (states[row], (angle / 2.0).cos()),
                ]);
            }
        }
        for mut mirror in mirrors.into_iter().rev() {
            mirror.sort_by_key(|(state, _)| state.ones);
            let [(low, a), (high, b)] = mirror;
            self.along(low.ones ^ high.ones, |body, pivot| {
                body.reflect(pivot, [a, b], low.without(pivot))
            });
        }
    }

    /// Works in a basis in which states that differ by `mask` differ only in its highest qubit,
    /// the *pivot*.
    fn along(&mut self, mask: u64, inner: impl FnOnce(&mut Self, usize)) {
        let pivot = mask.ilog2() as usize;
        let others = qubits_of(mask).filter(|&qubit| qubit != pivot);
        let fan_out: Vec<Op> = others.map(|qubit| Op::Not(qubit, Pattern::one(pivot))).collect();
        self.within(&fan_out, |body| inner(body, pivot));
    }

    /// Applies `gates`, then `inner`, and undoes `gates`.
    fn within(&mut self, gates: &[Op], inner: impl FnOnce(&mut Self)) {
        gates.iter().for_each(|gate| self.push(gate.clone()));
        inner(self);
        gates.iter().rev().filter_map(inverse).for_each(|gate| self.push(gate));
    }
}

/// The inverse of a single gate.
fn inverse(op: &Op) -> Option<Op> {
    match *op {
        Op::Not(target, controls) => Some(Op::Not(target, controls)),
        Op::Rotate { target, angle, control } => {
            Some(Op::Rotate { target, angle: -angle, control })
        }
        Op::Call(_) | Op::Note(_) => None,
    }
}
