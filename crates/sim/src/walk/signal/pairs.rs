//! The kernel for sections with a pair of complex poles, of which a node of order k has ⌊k/2⌋.
//!
//! Each is w ← pole·w + gain·x, and puts out the imaginary part of the sum of w and its last value.
//! Unlike a recursion on real numbers, that stays accurate for poles near ±1.

use super::block::{Block, LANES, Lanes};
use crate::walk::node::Section;

/// With three vectors of state for each, these nearly fill the 16 registers of AVX2.
const ROWS: usize = 4;

#[derive(Clone)]
pub(super) struct PairBlock {
    ringing: Lanes<ROWS>,
    /// Real parts, then imaginary ones.
    poles: [Lanes<ROWS>; 2],
    gains: [Lanes<ROWS>; 2],
    w: [Lanes<ROWS>; 2],
    /// Each section's last output, which is the next one's next input.
    y: Lanes<ROWS>,
}

impl PairBlock {
    /// For up to [`Block::SECTIONS`] sections.
    pub fn new(sections: &[Section]) -> Self {
        let spread = |part: fn(&Section) -> f64| -> Lanes<ROWS> {
            let of = |v: usize| part(sections.get(v).unwrap_or(&Section::IDLE));
            std::array::from_fn(|row| std::array::from_fn(|lane| of(lane * ROWS + row)))
        };
        Self {
            ringing: spread(Section::ringing),
            poles: [spread(|section| section.pole.re), spread(|section| section.pole.im)],
            gains: [spread(|section| section.gain.re), spread(|section| section.gain.im)],
            w: Default::default(),
            y: Default::default(),
        }
    }

    pub fn filter_portably(&mut self, samples: &mut [f64]) {
        let Self { poles: [p, q], gains: [g, h], w: [mut u, mut v], mut y, .. } = *self;
        for sample in samples {
            let [a, b, c, _] = y[ROWS - 1];
            let mut x = [*sample, a, b, c];
            for r in 0..ROWS {
                let re =
                    std::array::from_fn(|i| g[r][i] * x[i] + p[r][i] * u[r][i] - q[r][i] * v[r][i]);
                let im =
                    std::array::from_fn(|i| h[r][i] * x[i] + p[r][i] * v[r][i] + q[r][i] * u[r][i]);
                let before = std::mem::replace(&mut v[r], im);
                x = std::mem::replace(&mut y[r], std::array::from_fn(|i| im[i] + before[i]));
                u[r] = re;
            }
            *sample = y[ROWS - 1][LANES - 1];
        }
        (self.w, self.y) = ([u, v], y);
    }
}

impl Block for PairBlock {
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
        let [ringing, u, v, y] =
            [&self.ringing, &self.w[0], &self.w[1], &self.y].map(|lanes| lanes.as_flattened());
        let held = (0..Self::SECTIONS).map(|i| ringing[i] * (u[i] * u[i] + v[i] * v[i]));
        held.chain(y[..Self::SECTIONS - 1].iter().map(|y| y * y)).sum()
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Lanes, PairBlock, ROWS};

    #[target_feature(enable = "avx2,fma")]
    pub fn filter(block: &mut PairBlock, samples: &mut [f64]) {
        let load = |lanes: Lanes<ROWS>| -> [__m256d; ROWS] { bytemuck::cast(lanes) };
        let ([p, q], [g, h]) = (block.poles.map(load), block.gains.map(load));
        let ([mut u, mut v], mut y) = (block.w.map(load), load(block.y));
        // The last row, with each lane moved up by one and the block's output in lane 0.
        let turn = |row| _mm256_permute4x64_pd::<0b10_01_00_11>(row);
        let mut turned = turn(y[ROWS - 1]);
        for sample in samples {
            let mut x = _mm256_blend_pd::<1>(turned, _mm256_set1_pd(*sample));
            for r in 0..ROWS {
                let re = _mm256_fmadd_pd(p[r], u[r], _mm256_mul_pd(g[r], x));
                let im = _mm256_fmadd_pd(p[r], v[r], _mm256_mul_pd(h[r], x));
                let (re, im) = (_mm256_fnmadd_pd(q[r], v[r], re), _mm256_fmadd_pd(q[r], u[r], im));
                x = std::mem::replace(&mut y[r], _mm256_add_pd(im, v[r]));
                (u[r], v[r]) = (re, im);
            }
            turned = turn(y[ROWS - 1]);
            *sample = _mm256_cvtsd_f64(turned);
        }
        (block.w, block.y) = (bytemuck::cast([u, v]), bytemuck::cast(y));
    }
}
