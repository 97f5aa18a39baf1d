//! Phases wait until an operation mixes one of their wires, and then run many at a time.

use crate::bits::{Condition, count};
use crate::op::Turn;

/// A phase with more controls than this touches so few blocks that it is quicker on its own.
const MAX_MERGED_CONTROLS: usize = 3;

/// A factor on the amplitudes that the controls pick.
#[derive(Clone, Copy)]
pub(super) struct Phase {
    pub controls: Condition,
    pub factor: Turn,
}

/// Phases that share one table.
#[derive(Default)]
pub(super) struct Product {
    pub terms: Vec<Phase>,
    /// Every wire that a term depends on.
    pub support: u64,
    /// The controls that all terms have. Blocks that fail them need no visit.
    pub shared: Condition,
}

impl Product {
    fn push(&mut self, phase: Phase) {
        let first = self.terms.is_empty();
        self.shared = if first { phase.controls } else { self.shared.shared_with(phase.controls) };
        self.support |= phase.controls.mask;
        self.terms.push(phase);
    }
}

/// The room in a table.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// Every table depends on these wires, so they take no room.
    pub lanes: u64,
    /// Nor do the wires that number the tiles, as each tile fills the table for itself. That leaves
    /// these.
    pub blocks: u64,
    /// How many of them it may depend on.
    pub bits: usize,
}

impl Room {
    fn holds(self, wires: u64) -> bool {
        count(wires & self.blocks) <= self.bits
    }
}

/// The phases that are due but not yet applied.
#[derive(Default)]
pub(super) struct Deferred(Vec<Phase>);

impl Deferred {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, phase: Phase) {
        self.0.push(phase);
    }

    /// Removes as many phases as fit in the table of a kernel that mixes `targets`.
    pub fn take_before(&mut self, targets: u64, room: Room) -> Product {
        let mut product = Product { support: targets, ..Product::default() };
        self.take_into(&mut product, |product, wires| {
            wires.mask & targets != 0 && room.holds(product.support | wires.mask)
        });
        self.take_into(&mut product, |product, wires| {
            wires.mask & room.blocks & !product.support == 0
        });
        product
    }

    /// Removes the first phase that is `due`, with all that can share its table and its sweep.
    pub fn take(&mut self, due: impl Fn(u64) -> bool, room: Room) -> Option<Product> {
        let first = self.0.iter().position(|phase| due(phase.controls.mask))?;
        let mut product = Product::default();
        product.push(self.0.remove(first));
        let narrow = |wires: u64| count(wires & !room.lanes) <= MAX_MERGED_CONTROLS;
        let fits = |product: &Product, controls: Condition| {
            let shared = product.shared.shared_with(controls).mask;
            room.holds((product.support | controls.mask) & !shared)
        };
        if narrow(product.support) {
            self.take_into(&mut product, |product, controls| {
                due(controls.mask) && narrow(controls.mask) && fits(product, controls)
            });
        }
        // Others ride along if they add no blocks to the sweep.
        self.take_into(&mut product, |product, controls| {
            let sweep = product.shared.within(!room.lanes);
            sweep.shared_with(controls) == sweep && fits(product, controls)
        });
        Some(product)
    }

    fn take_into(&mut self, product: &mut Product, joins: impl Fn(&Product, Condition) -> bool) {
        self.0.retain(|&phase| {
            let joined = joins(product, phase.controls);
            if joined {
                product.push(phase);
            }
            !joined
        });
    }
}
