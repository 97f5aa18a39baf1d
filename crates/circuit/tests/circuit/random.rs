//! Seeded gates and circuits.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use num_complex::Complex64;
use qmatch_circuit::{Gate, MAX_TARGETS};
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

/// The shapes of matrix that the simulator tells apart.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Complex,
    Real,
    Diagonal,
    /// A permutation with phases.
    Monomial,
    Permutation,
}

pub const SHAPES: [Shape; 5] =
    [Shape::Complex, Shape::Real, Shape::Diagonal, Shape::Monomial, Shape::Permutation];

/// Families of circuits, each of which leads fusion and planning their own way.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// Any shape, width and controls.
    Anything,
    /// Gates on one or two qubits, which fuse.
    Narrow,
    /// One-qubit gates between phases, which become layers with tables.
    Layers,
    /// Multi-controlled X, Z and RY, which keep a state sparse for long.
    Logic,
    /// Gates with several controls, each between a few other gates and their inverses.
    Conjugated,
}

pub const FAMILIES: [Family; 5] =
    [Family::Anything, Family::Narrow, Family::Layers, Family::Logic, Family::Conjugated];

pub struct Random(pub ChaCha8Rng);

impl Random {
    pub fn new(seed: usize) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed as u64))
    }

    /// Distinct qubits in any order.
    pub fn qubits(&mut self, qubits: usize, count: usize) -> Vec<usize> {
        rand::seq::index::sample(&mut self.0, qubits, count).into_vec()
    }

    pub fn angle(&mut self) -> f64 {
        // The special angles lie on both sides of every threshold.
        let special = [0.0, 1e-9, PI / 2.0, PI - 2.1e-3, PI - 1.9e-3, PI - 1e-9, PI, 2.0 * PI];
        if self.0.random_bool(0.3) {
            *special.choose(&mut self.0).unwrap()
        } else {
            self.0.random_range(-7.0..7.0)
        }
    }

    pub fn gate(&mut self, shape: Shape, targets: &[usize], controls: &[usize]) -> Gate {
        let side = 1 << targets.len();
        let columns = match shape {
            Shape::Diagonal => (0..side).collect(),
            _ => self.qubits(side, side),
        };
        let matrix = DMatrix::from_fn(side, side, |row, column| match shape {
            Shape::Complex => Complex64::new(self.0.random(), self.0.random()),
            Shape::Real => self.0.random_range(-1.0..1.0).into(),
            _ if column != columns[row] => Complex64::ZERO,
            Shape::Permutation => Complex64::ONE,
            _ => Complex64::cis(self.angle()),
        });
        let dense = matches!(shape, Shape::Complex | Shape::Real);
        let matrix = if dense { matrix.qr().q() } else { matrix };
        self.control(Gate::unitary(targets, matrix.as_slice()).unwrap(), controls)
    }

    fn control(&mut self, gate: Gate, controls: &[usize]) -> Gate {
        controls.iter().fold(gate, |gate, &qubit| gate.controlled(qubit, self.0.random()).unwrap())
    }

    /// A gate on every qubit, after which no amplitude is zero.
    pub fn product_state(&mut self, qubits: usize) -> Vec<Gate> {
        (0..qubits).map(|qubit| self.gate(Shape::Complex, &[qubit], &[])).collect()
    }

    pub fn circuit(&mut self, family: Family, qubits: usize, gates: usize) -> Vec<Gate> {
        let mut circuit = Vec::new();
        while circuit.len() < gates {
            let depth = if let Family::Conjugated = family { self.0.random_range(0..4) } else { 0 };
            let outer = [Family::Logic, Family::Narrow][circuit.len() % 2];
            let compute = self.circuit(outer, qubits, depth);
            circuit.extend(compute.iter().cloned());
            circuit.push(self.member(family, qubits));
            circuit.extend(compute.iter().rev().map(Gate::inverse));
        }
        circuit
    }

    fn member(&mut self, family: Family, qubits: usize) -> Gate {
        let order = self.qubits(qubits, qubits);
        let shape = *SHAPES.choose(&mut self.0).unwrap();
        let mut up_to = |most: usize| self.0.random_range(1..=most.min(qubits));
        let (width, pair, targets) =
            (up_to(7), up_to(2), up_to(MAX_TARGETS).min(up_to(MAX_TARGETS)));
        let (first, others) = (order[0], &order[1..width]);
        match (family, self.0.random_range(0..8)) {
            (Family::Conjugated, _) => self.gate(shape, &[first], others),
            (Family::Anything, 0) => self.gate(shape, &[], others),
            (Family::Anything, _) => {
                self.gate(shape, &order[..targets], &order[targets..width.max(targets)])
            }
            (_, 0) if pair == 2 => Gate::swap(first, order[1]).unwrap(),
            (_, 0) => Gate::x(first).unwrap(),
            (Family::Narrow, 1..4) => self.gate(shape, &[first], &order[1..pair]),
            (Family::Narrow, _) => self.gate(shape, &order[..pair], &[]),
            (Family::Layers, 1) => Gate::ry(first, self.angle()).unwrap(),
            (Family::Layers, 2) => self.gate(Shape::Complex, &[first], &[]),
            (Family::Layers, 3) => Gate::h(first).unwrap(),
            (Family::Layers, _) => self.gate(Shape::Diagonal, &order[..pair], &[]),
            (Family::Logic, kind) => {
                let gate = match kind {
                    1 | 2 => Gate::ry(first, self.angle()),
                    3 => Gate::z(first),
                    _ => Gate::x(first),
                };
                self.control(gate.unwrap(), others)
            }
        }
    }
}
