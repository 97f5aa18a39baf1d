//! The operations that are still to run, and which of them may run early.
//!
//! Two operations commute if neither has a target among the other's wires.

use std::collections::VecDeque;

use super::kernels::MAX_ROTATIONS;
use crate::bits::{count, ones};
use crate::op::Op;

#[derive(Clone, Copy)]
struct Waiting<'a> {
    op: &'a Op,
    targets: u64,
    controls: u64,
    rotates: bool,
}

pub(super) struct Queue<'a> {
    waiting: VecDeque<Waiting<'a>>,
    /// How many of them have targets.
    mixing: usize,
    /// How far ahead to look. A bound keeps planning linear in the length of a circuit.
    lookahead: usize,
}

/// Operations that can run next: phases and matrices in their order, then a layer of rotations.
#[derive(Default)]
pub(super) struct Step {
    places: Vec<usize>,
    pub rotations: usize,
}

impl Step {
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }
}

impl<'a> Queue<'a> {
    pub fn new(ops: &'a [Op], lookahead: usize) -> Self {
        let waiting = ops.iter().map(|op| {
            let (targets, controls) = (op.target_mask(), op.controls.mask);
            Waiting { op, targets, controls, rotates: op.as_rotation().is_some() }
        });
        let mixing = ops.iter().filter(|op| !op.is_phase()).count();
        Self { waiting: waiting.collect(), mixing, lookahead }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    /// The number of operations that have targets.
    pub fn mixing(&self) -> usize {
        self.mixing
    }

    /// Finds what can run with only the `allowed` wires as targets, until a layer is full.
    pub fn step(&self, allowed: u64, step: &mut Step) {
        step.places.clear();
        step.rotations = 0;
        // The wires of all that has been passed over, and of the layer, which runs last.
        let (mut mixed, mut used) = (0, !allowed);
        for (place, next) in self.waiting.iter().take(self.lookahead).enumerate() {
            let ready = next.targets & used == 0 && next.controls & mixed == 0;
            if ready {
                step.places.push(place);
                step.rotations += usize::from(next.rotates);
            }
            if !ready || next.rotates {
                mixed |= next.targets;
                used |= next.targets | next.controls;
                if used == u64::MAX || step.rotations == MAX_ROTATIONS {
                    break;
                }
            }
        }
    }

    /// Removes the operations of the step that was just found, and passes them on in order.
    pub fn take(&mut self, step: &Step, mut sink: impl FnMut(&'a Op)) {
        for &place in &step.places {
            self.mixing -= usize::from(self.waiting[place].targets != 0);
            sink(self.waiting[place].op);
        }
        // Slide those that stay towards the back, so that the gap opens at the front.
        let (mut taken, mut gap) = (step.places.iter().rev().peekable(), 0);
        for place in (0..step.places.last().map_or(0, |last| last + 1)).rev() {
            if taken.next_if_eq(&&place).is_some() {
                gap += 1;
            } else {
                self.waiting[place + gap] = self.waiting[place];
            }
        }
        self.waiting.drain(..gap);
    }

    /// An operation's *cone* is its targets with those of all that must run before it. Returns, in
    /// order, the cones of the operations with targets that lie `within` some wires and add at most
    /// `room` wires to the `given` ones.
    pub fn cones(&self, within: u64, given: u64, room: usize) -> Vec<u64> {
        let (mut mixed, mut used) = ([0; 64], [0; 64]);
        let (mut cones, mut closed) = (Vec::new(), !within);
        for &Waiting { targets, controls, .. } in self.waiting.iter().take(self.lookahead) {
            let cone = ones(controls).fold(targets, |cone, wire| cone | mixed[wire]);
            let cone = ones(targets).fold(cone, |cone, wire| cone | used[wire]);
            ones(targets).for_each(|wire| mixed[wire] = cone);
            ones(targets | controls).for_each(|wire| used[wire] |= cone);
            if cone & !within != 0 || count(cone & !given) > room {
                closed |= targets | controls;
                if closed == u64::MAX {
                    break;
                }
            } else if targets != 0 {
                cones.push(cone);
            }
        }
        cones
    }
}
