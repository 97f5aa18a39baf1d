//! Collects the kernels of a pass, so that rotations and phases share sweeps.

use smallvec::SmallVec;

use super::kernels::{Kernel, MAX_ROTATIONS, MAX_TABLE_TARGETS};
use super::phases::{Deferred, Phase, Product, Room};
use super::queue::{Queue, Step};
use super::view::{Rotation, View};
use crate::bits::mask_of;

/// More phases than this are not kept waiting, as every kernel searches them.
const MAX_DEFERRED: usize = 512;

/// Each row of a matrix's table takes a sweep of its own, so there are only a few.
const MAX_MATRIX_ROW_BITS: usize = 3;

/// The kernels of one pass, as they are made.
pub(super) struct Sequence<'a> {
    pub view: View,
    pub kernels: Vec<Kernel>,
    pub deferred: &'a mut Deferred,
    /// Whether the kernels may have to be undone. Only layers undo a table.
    pub reversible: bool,
}

impl Sequence<'_> {
    /// Takes a step, whose targets are all block wires, from its queue.
    pub fn extend(&mut self, queue: &mut Queue, step: &Step) {
        let mut rotations = SmallVec::<[_; MAX_ROTATIONS]>::new();
        queue.take(step, |op| {
            if op.controls.values & self.view.idle != 0 {
                // It would act on zeros alone.
            } else if op.is_phase() {
                let controls = op.controls.within(!self.view.idle);
                self.deferred.push(Phase { controls, factor: op.factor() });
            } else if let Some(turn) = op.as_rotation() {
                rotations.push(Rotation { wire: op.targets[0], turn });
            } else {
                let tabled = op.controls.mask == 0 && op.targets.len() <= MAX_TABLE_TARGETS;
                let bits = self.room().bits.min(op.targets.len() + MAX_MATRIX_ROW_BITS);
                let room = (tabled && !self.reversible).then_some(Room { bits, ..self.room() });
                let phases = self.phases_before(op.target_mask(), room);
                self.kernels.push(self.view.matrix(&phases, op));
            }
        });
        if !rotations.is_empty() {
            let targets = mask_of(rotations.iter().map(|rotation| rotation.wire));
            let product = self.phases_before(targets, Some(self.room()));
            self.kernels.push(self.view.layer(&product, &rotations));
        }
        if self.deferred.len() > MAX_DEFERRED {
            self.flush(|_| true);
        }
    }

    /// Appends the deferred phases whose wires make them `due`.
    pub fn flush(&mut self, due: impl Fn(u64) -> bool) {
        while let Some(product) = self.deferred.take(&due, self.room()) {
            self.kernels.push(self.view.layer(&product, &[]));
        }
    }

    /// Clears the way for a kernel that mixes `targets`. Returns the phases that go in its table.
    fn phases_before(&mut self, targets: u64, room: Option<Room>) -> Product {
        let product = room.map(|room| self.deferred.take_before(targets, room));
        self.flush(|wires| wires & targets != 0);
        product.unwrap_or_default()
    }

    fn room(&self) -> Room {
        Room {
            lanes: self.view.lane_mask(),
            blocks: self.view.block_mask(),
            bits: self.view.table_bits(),
        }
    }
}
