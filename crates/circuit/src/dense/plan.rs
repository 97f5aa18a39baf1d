//! The stages of a whole circuit, kept to be run for many values of its angles.

use num_complex::Complex64;

use super::kernels::Backend;
use super::layout::Layout;
use super::planner::Planner;
use super::runner::Runner;
use super::stage::Stage;
use super::vector::Dense;
use crate::op::{Poll, Step};
use crate::pauli::Bundle;
use crate::{Error, Precision, Tuning};

#[derive(Debug)]
pub(crate) struct Plan {
    backend: Backend,
    stages: Vec<Stage>,
    /// As it is after the stages.
    layout: Layout,
}

impl Plan {
    /// For steps from |0…0⟩, on wires that are to end in this `order`.
    pub fn new(order: &[usize], precision: Precision, tuning: Tuning, steps: &[Step]) -> Self {
        let backend = Backend::best(precision, tuning.simd);
        // Going backwards, the tiles of two states share the cache.
        let tile_bits = tuning.tile_bits.saturating_sub(backend.format.line_bits);
        let mut layout = Layout::new(order, backend.format, tile_bits, 0);
        // Sharing out a state of this size would cost more than it saves.
        if layout.block_wires().len() <= tile_bits {
            layout.tile_bits = layout.block_wires().len();
        }
        let mut stages = Vec::new();
        for step in steps {
            match step {
                Step::Ops(ops) => {
                    stages.extend(
                        Planner::new(&mut layout, ops, true).map(|next| Stage::Pass(next.0)),
                    );
                }
                Step::Sweep(sweep) => stages.extend(layout.stages(sweep)),
            }
        }
        Self { backend, stages, layout }
    }

    /// The final state, given e^(i·angle/2) for each slot.
    pub fn run(&self, turns: &[Complex64], poll: &Poll) -> Result<Dense, Error> {
        let mut state = Dense::zeroed(self.layout.clone(), self.backend)?;
        self.backend.format.set(&mut state.lines, 0, Complex64::ONE);
        Runner::with(self.backend, &self.layout, turns, |mut runner| {
            self.stages.iter().try_for_each(|stage| runner.forwards(stage, &mut state.lines, poll))
        })?;
        Ok(state)
    }

    /// The expectation value in a final state of bundles whose norm is at most 1, and its derivative
    /// by the angle of each slot. The state is of no further use.
    pub fn differentiate(
        &self,
        state: &mut Dense,
        bundles: &[Bundle],
        turns: &[Complex64],
        poll: &Poll,
    ) -> Result<(f64, Vec<f64>), Error> {
        let mut image = Dense::zeroed(self.layout.clone(), self.backend)?.lines;
        Runner::with(self.backend, &self.layout, turns, |runner| {
            let energy = self.backend.image(
                bundles,
                (&state.lines, self.layout.live()),
                &mut image,
                poll,
            )?;
            Ok((energy, runner.backwards(&self.stages, [&mut state.lines, &mut image], poll)?))
        })
    }
}
