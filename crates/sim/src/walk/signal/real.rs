//! The kernel for sections with a real pole: all of a node of order 1.
//!
//! Each is w ← x + pole·w, and puts out the sum of w and its last value. Gains wait until the end.

use super::block::{Block, LANES, Lanes};
use crate::walk::node::Section;

/// With two vectors of state for each, these fill the 16 registers of AVX2.
const ROWS: usize = 7;

#[derive(Clone)]
pub(super) struct RealBlock {
    sections: [Section; LANES * ROWS],
    poles: Lanes<ROWS>,
    w: Lanes<ROWS>,
    /// Each section's last output, which is the next one's next input.
    y: Lanes<ROWS>,
    gain: f64,
}

impl RealBlock {
    /// For up to [`Block::SECTIONS`] nodes with these costs.
    pub fn new(costs: &[f64]) -> Self {
        let sections: [_; LANES * ROWS] =
            std::array::from_fn(|v| costs.get(v).map_or(Section::IDLE, |&c| Section::real(c)));
        Self {
            poles: std::array::from_fn(|row| {
                std::array::from_fn(|lane| sections[lane * ROWS + row].pole.re)
            }),
            gain: sections.iter().map(|section| section.gain.im).product(),
            w: Lanes::default(),
            y: Lanes::default(),
            sections,
        }
    }

    pub fn filter_portably(&mut self, samples: &mut [f64]) {
        let Self { poles, mut w, mut y, gain, .. } = *self;
        for sample in samples {
            let [a, b, c, _] = y[ROWS - 1];
            let mut x = [*sample, a, b, c];
            for row in 0..ROWS {
                let next: [f64; LANES] = std::array::from_fn(|i| x[i] + poles[row][i] * w[row][i]);
                x = std::mem::replace(&mut y[row], std::array::from_fn(|i| next[i] + w[row][i]));
                w[row] = next;
            }
            *sample = gain * y[ROWS - 1][LANES - 1];
        }
        (self.w, self.y) = (w, y);
    }
}

impl Block for RealBlock {
    const SECTIONS: usize = LANES * ROWS;

    fn filter(&mut self, samples: &mut [f64]) {
        #[cfg(target_arch = "x86_64")]
        if super::block::has_avx2() {
            #[allow(unsafe_code)]
            // SAFETY: the processor has just been found to have both features.
            return unsafe { avx2::filter(self, samples) };
        }
        self.filter_portably(samples);
    }

    fn inside(&self) -> f64 {
        let (mut gain, mut inside) = (1.0, 0.0);
        for (v, section) in self.sections.iter().enumerate() {
            let (row, lane) = (v % ROWS, v / ROWS);
            gain *= section.gain.im;
            inside += section.ringing() * (gain * self.w[row][lane]).powi(2);
            inside += if v + 1 < Self::SECTIONS { (gain * self.y[row][lane]).powi(2) } else { 0.0 };
        }
        inside
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Lanes, ROWS, RealBlock};

    #[target_feature(enable = "avx2,fma")]
    pub fn filter(block: &mut RealBlock, samples: &mut [f64]) {
        let load = |lanes: Lanes<ROWS>| -> [__m256d; ROWS] { bytemuck::cast(lanes) };
        let (poles, mut w, mut y) = (load(block.poles), load(block.w), load(block.y));
        // The last row, with each lane moved up by one and the block's output in lane 0.
        let turn = |row| _mm256_permute4x64_pd::<0b10_01_00_11>(row);
        let mut turned = turn(y[ROWS - 1]);
        for sample in samples {
            let mut x = _mm256_blend_pd::<1>(turned, _mm256_set1_pd(*sample));
            for row in 0..ROWS {
                let next = _mm256_fmadd_pd(poles[row], w[row], x);
                x = std::mem::replace(&mut y[row], _mm256_add_pd(next, w[row]));
                w[row] = next;
            }
            turned = turn(y[ROWS - 1]);
            *sample = block.gain * _mm256_cvtsd_f64(turned);
        }
        (block.w, block.y) = (bytemuck::cast(w), bytemuck::cast(y));
    }
}
