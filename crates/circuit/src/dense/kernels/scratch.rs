//! What a thread keeps between kernels.

use crate::dense::storage::Line;
use crate::op::Varying;

#[derive(Clone, Default)]
pub struct Scratch {
    /// The factors of the current kernel's table.
    pub table: Vec<Line>,
    /// Going backwards, the slope of each entry's phase.
    pub sums: Vec<Line>,
    pub slopes: Slopes,
}

/// Room for this many items in a scratch buffer.
#[inline(always)]
pub fn room<T: bytemuck::Pod>(lines: &mut Vec<Line>, items: usize) -> &mut [T] {
    let needed = (items * size_of::<T>()).div_ceil(size_of::<Line>());
    if lines.len() < needed {
        lines.resize(needed, Line::default());
    }
    &mut bytemuck::cast_slice_mut(&mut lines[..needed])[..items]
}

/// The derivative by the angle of each slot, as summed so far.
///
/// The sums are in fixed point, so it makes no difference which thread took which tile. With states
/// and observables of norm 1, none is larger than 1.
#[derive(Clone, Default)]
pub struct Slopes(Vec<i64>);

impl Slopes {
    const ONE: f64 = (1u64 << 60) as f64;

    pub fn new(slots: usize) -> Self {
        Self(vec![0; slots])
    }

    /// Adds what would be the derivative by a turn's angle if its power were 1.
    #[inline(always)]
    pub fn add(&mut self, Varying { slot, power }: Varying, slope: f64) {
        self.0[slot] = self.0[slot].wrapping_add((f64::from(power) * slope * Self::ONE) as i64);
    }

    pub fn total(all: impl Iterator<Item = Self>) -> Vec<f64> {
        let total = all.reduce(|mut total, Self(terms)| {
            total.0.iter_mut().zip(terms).for_each(|(sum, term)| *sum = sum.wrapping_add(term));
            total
        });
        total.unwrap_or_default().0.into_iter().map(|sum| sum as f64 / Self::ONE).collect()
    }
}
