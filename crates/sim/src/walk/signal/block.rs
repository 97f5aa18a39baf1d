//! What the two kernels share.

/// Many sections of filters as one vector loop. Section v works on step t − v, so that none waits
/// for the one before it.
pub(super) trait Block {
    /// The sections in a block. Its output lags its input by one sample fewer.
    const SECTIONS: usize;

    /// Replaces each sample by the output at that moment.
    fn filter(&mut self, samples: &mut [f64]);

    /// About the probability that has gone in and not yet come out.
    fn inside(&self) -> f64;
}

pub(super) const LANES: usize = 4;

/// A number for each section. Section v lies in lane v / ROWS of row v % ROWS, so only the first row
/// needs a shuffle.
pub(super) type Lanes<const ROWS: usize> = [[f64; LANES]; ROWS];

#[cfg(target_arch = "x86_64")]
pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}
