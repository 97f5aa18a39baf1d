//! The stages that a dense state goes through: passes, and sweeps that are too wide for a tile.

use num_complex::Complex64;
use qmatch_host::Cancelled;
use rayon::prelude::*;

use super::layout::{Layout, Pass};
use super::storage::{Format, Line, PART, extent};
use crate::bits::{BitMap, inverse};
use crate::op::{Poll, Sweep, Turn};
use crate::pauli::Bundle;
use crate::wide::{Action, Mixing, Wide, along, reflect};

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
        let passes = match sweep {
            Sweep::Wide(wide) if wide.mixes() => self.lead_with(&wide.targets),
            _ => Vec::new(),
        };
        self.idle &= !sweep.targets();
        let (positions, live) = (inverse(&self.wires), self.live());
        let stage = match sweep {
            &Sweep::Rotation(string, turn) => {
                Stage::Rotation { generator: string.generator().moved(&positions, 0), turn, live }
            }
            Sweep::Wide(wide) => {
                let targets = wide.targets.iter().map(|&wire| positions[wire]).collect();
                let controls = wide.controls.moved(&positions);
                Stage::Wide { wide: Wide { targets, controls, ..wide.clone() }, live }
            }
        };
        passes.into_iter().map(Stage::Pass).chain([stage]).collect()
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
    let size = if wide.mixes() { PART.max(side) } else { PART };

    let work = |(part, lines): (usize, &mut [Line])| {
        let start = (part * size) as u64;
        let mut values = unpacked(format, lines);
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
    if let Action::Mixing(Mixing::Reflection { normal, phase }) = &*wide.action
        && side > PART
    {
        let vectors = (0..).step_by(side).zip(lines.chunks_mut(format.lines(side)));
        let mut vectors = vectors.filter(|(index, _)| wide.controls.holds(*index));
        return vectors.try_for_each(|(_, lines)| {
            reflect_in_parts(normal, *phase, inverse, format, lines);
            poll()
        });
    } else if extent(live) <= size {
        return work((0, lines));
    }
    lines.par_chunks_mut(format.lines(size)).enumerate().try_for_each(work)
}

/// For a vector that may be the whole state, and so must not be unpacked at once.
fn reflect_in_parts(
    normal: &[Complex64],
    phase: Complex64,
    inverse: bool,
    format: Format,
    lines: &mut [Line],
) {
    let parts = normal.par_chunks(PART).zip(lines.par_chunks(format.lines(PART)));
    let shares: Vec<_> =
        parts.map(|(normal, lines)| along(normal, &unpacked(format, lines))).collect();
    let total = shares.iter().sum();
    let parts = normal.par_chunks(PART).zip(lines.par_chunks_mut(format.lines(PART)));
    parts.for_each(|(normal, lines)| {
        let mut values = unpacked(format, lines);
        reflect(normal, total, phase, inverse, &mut values);
        format.pack(&values, lines);
    });
}

fn unpacked(format: Format, lines: &[Line]) -> Vec<Complex64> {
    let mut values = vec![Complex64::ZERO; lines.len() >> format.line_bits << format.lane_bits];
    format.unpack(lines, &mut values, |amplitude| amplitude);
    values
}
