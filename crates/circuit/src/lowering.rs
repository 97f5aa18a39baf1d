//! Turns instructions on qubits into operations on wires.
//!
//! A narrow rotation becomes fixed gates around a real rotation of one wire, or around phases. Those
//! two are all that the tile kernels need to vary and to differentiate.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::bits::{Condition, bit, count, mask_of, ones, sign};
use super::conjugation::spread_controls;
use super::frame::Frame;
use super::instruction::Kind;
use super::op::{Op, Step, Sweep, Turn};
use super::pauli::PauliString;
use super::wide::Wide;
use super::{Angle, Instruction};

/// From this weight on, a rotation is quicker as a sweep of its own than as gates within passes.
const MIN_SWEPT_WEIGHT: usize = 3;

/// `turn_of` gives e^(i·angle/2) for each angle, in order.
pub(super) fn lower(
    instructions: &[Instruction],
    frame: &mut Frame,
    mut turn_of: impl FnMut(&Angle) -> Turn,
) -> Vec<Step> {
    let mut lowering =
        Lowering { frame, ops: Vec::with_capacity(instructions.len()), steps: Vec::new() };
    for instruction in instructions {
        match &instruction.0 {
            Kind::Gate(gate) => lowering.ops.extend(lowering.frame.translate(gate)),
            Kind::Rotation { string, controls, angle } => {
                lowering.rotation(*string, *controls, turn_of(angle));
            }
            Kind::Wide(wide) => lowering.wide(wide),
        }
    }
    lowering.close();
    lowering.steps
}

struct Lowering<'a> {
    frame: &'a mut Frame,
    /// What has come since the last step.
    ops: Vec<Op>,
    steps: Vec<Step>,
}

impl Lowering<'_> {
    fn close(&mut self) {
        if !self.ops.is_empty() {
            spread_controls(&mut self.ops);
            self.steps.push(Step::Ops(std::mem::take(&mut self.ops)));
        }
    }

    fn sweep(&mut self, sweep: Sweep) {
        self.close();
        self.steps.push(Step::Sweep(sweep));
    }

    fn on_wires(&self, controls: Condition) -> Condition {
        self.frame.condition(ones(controls.mask).map(|qubit| (qubit, bit(controls.values, qubit))))
    }

    fn wide(&mut self, wide: &Wide) {
        for &qubit in &wide.targets {
            if self.frame.is_inverted(qubit) {
                self.frame.invert(qubit);
                self.ops.push(Op::not(Condition::default(), self.frame.wire(qubit)));
            }
        }
        let targets = wide.targets.iter().map(|&qubit| self.frame.wire(qubit)).collect();
        let controls = self.on_wires(wide.controls);
        self.sweep(Sweep::Wide(Wide { targets, controls, ..wide.clone() }));
    }

    fn rotation(&mut self, string: PauliString, controls: Condition, turn: Turn) {
        let wires = |qubits| mask_of(ones(qubits).map(|qubit| self.frame.wire(qubit)));
        // X·Y·X = −Y and X·Z·X = −Z.
        let inverted = mask_of(ones(string.signs).filter(|&qubit| self.frame.is_inverted(qubit)));
        let turn = turn.pow(sign(inverted) as i8);
        let string = PauliString { flips: wires(string.flips), signs: wires(string.signs) };
        let (controls, weight) = (self.on_wires(controls), count(string.support()));
        if controls.mask == 0 && weight >= MIN_SWEPT_WEIGHT {
            self.sweep(Sweep::Rotation(string, turn));
        } else if controls.mask == 0 && weight == 1 && string.flips != 0 {
            // X = S†·Y·S.
            let wire = string.flips.trailing_zeros() as usize;
            let s = (string.signs == 0).then(|| Op::phase(controls.and(wire, true), Complex64::I));
            self.between(s.as_slice(), [Op::rotation(wire, turn)]);
        } else {
            self.as_phases(string, controls, turn);
        }
    }

    /// Turns every factor into Z, and gathers their parity on at most two wires.
    fn as_phases(&mut self, string: PauliString, controls: Condition, turn: Turn) {
        let to_z = |wire| {
            let turn = if bit(string.signs, wire) { -Complex64::I } else { Complex64::ONE };
            let entries = [Complex64::ONE, turn, -Complex64::ONE, turn];
            Op::new(Condition::default(), [wire], |i, j| entries[2 * i + j] * FRAC_1_SQRT_2)
        };
        let mut basis: Vec<_> = ones(string.flips).map(to_z).collect();
        let mut wires = ones(string.support());
        let odd = match (wires.next(), wires.next()) {
            (Some(a), Some(b)) => {
                basis.extend(wires.map(|wire| Op::not(Condition::default().and(wire, true), a)));
                [false, true].map(|value| Some(controls.and(a, value).and(b, !value)))
            }
            (a, _) => [a.map(|a| controls.and(a, true)), None],
        };
        let odd = odd.into_iter().flatten().map(|controls| Op::turn(controls, turn.pow(2)));
        self.between(&basis, odd.chain([Op::turn(controls, turn.pow(-1))]));
    }

    /// Appends `outer`, then `inner`, then the inverse of `outer`.
    fn between(&mut self, outer: &[Op], inner: impl IntoIterator<Item = Op>) {
        self.ops.extend_from_slice(outer);
        self.ops.extend(inner);
        self.ops.extend(outer.iter().rev().map(Op::inverse));
    }
}
