//! The stages that a dense state goes through: passes, and sweeps that are too wide for a tile.

use num_complex::Complex64;
use qmatch_host::Cancelled;
use rayon::prelude::*;

use super::layout::{Layout, Pass};
use super::storage::{Format, Line, PART, extent};
use crate::bits::{BitMap, inverse, mask_of};
use crate::op::{Poll, Sweep, Turn};
use crate::pauli::Bundle;
use crate::wide::{Action, Wide};

/// Sweeps are on the positions of an index, of which only the `live` ones can be 1.
#[derive(Debug)]
pub(super) enum Stage {
    Pass(Pass),
    /// cos + sin·`generator`, where the turn is cos + i·sin.
    Rotation {
        generator: Bundle,
        turn: Turn,
        live: u64,
    },
    /// If it mixes amplitudes, its targets are the lowest positions, in order.
    Wide {
        wide: Wide,
        live: u64,
    },
}

impl Layout {
    /// The stages of a sweep on wires. The layout becomes what it will be after them.
    pub fn stages(&mut self, sweep: &Sweep) -> Vec<Stage> {
        let mut stages = Vec::new();
        match sweep {
            &Sweep::Rotation(string, turn) => {
                self.idle &= !string.flips;
                let generator = string.generator().moved(&inverse(&self.wires), 0);
                stages.push(Stage::Rotation { generator, turn, live: self.live() });
            }
            Sweep::Wide(wide) => {
                if let Action::Mixing(_) = *wide.action {
                    stages.extend(self.lead_with(&wide.targets).into_iter().map(Stage::Pass));
                    self.idle &= !mask_of(wide.targets.iter().copied());
                }
                let positions = inverse(&self.wires);
                let targets = wide.targets.iter().map(|&wire| positions[wire]).collect();
                let controls = wide.controls.moved(&positions);
                let wide = Wide { targets, controls, ..wide.clone() };
                stages.push(Stage::Wide { wide, live: self.live() });
            }
        }
        stages
    }
}

/// Applies a wide stage, or undoes it, a part of the state at a time.
pub(super) fn apply_wide(
    (wide, live): (&Wide, u64),
    backwards: bool,
    format: Format,
    lines: &mut [Line],
    poll: &Poll,
) -> Result<(), Cancelled> {
    let (inverse, side) = (wide.inverse != backwards, 1 << wide.targets.len());
    let mut images = [0; 64];
    wide.targets.iter().enumerate().for_each(|(i, &position)| images[position] = 1 << i);
    let entry_of = BitMap::new(&images[..extent(live).next_power_of_two().ilog2() as usize], 0);
    let size = if let Action::Mixing(_) = *wide.action { PART.max(side) } else { PART };

    let work = |(part, lines): (usize, &mut [Line])| {
        let start = (part * size) as u64;
        let mut values = vec![Complex64::ZERO; lines.len() >> format.line_bits << format.lane_bits];
        format.unpack(lines, &mut values, |amplitude| amplitude);
        match &*wide.action {
            Action::Diagonal(entries) => {
                for (index, value) in (start..).zip(&mut values) {
                    if wide.controls.holds(index) {
                        let entry = entries[entry_of.map(index) as usize];
                        *value *= if inverse { entry.conj() } else { entry };
                    }
                }
            }
            Action::Mixing(mixing) => {
                // The controls are the same throughout a stretch.
                let stretch = size.min(1 << wide.controls.mask.trailing_zeros().min(63));
                for (index, vectors) in (start..).step_by(stretch).zip(values.chunks_mut(stretch)) {
                    if wide.controls.holds(index) {
                        mixing.apply(vectors, inverse);
                    }
                }
            }
        }
        format.pack(&values, lines);
        poll()
    };
    let lines = &mut lines[..format.lines(extent(live))];
    if extent(live) <= size {
        return work((0, lines));
    }
    lines.par_chunks_mut(format.lines(size)).enumerate().try_for_each(work)
}
