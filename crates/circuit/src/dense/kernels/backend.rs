//! The choice of precision and instruction set.

use super::simd::Task;
#[cfg(target_arch = "x86_64")]
use super::x86::Detected;
use crate::dense::storage::Format;
use crate::{Precision, Simd};

/// The bytes of a portable vector.
const PORTABLE_BYTES: usize = 32;

/// Runs kernels in one precision and instruction set.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    pub format: Format,
    #[cfg(target_arch = "x86_64")]
    detected: Option<Detected>,
}

impl Backend {
    /// The fastest that this processor has, up to `widest`.
    #[cfg(target_arch = "x86_64")]
    pub fn best(precision: Precision, widest: Simd) -> Self {
        let detected = Detected::up_to(widest);
        let bytes = detected.map_or(PORTABLE_BYTES, Detected::vector_bytes);
        Self { format: Format::new(precision, bytes), detected }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn best(precision: Precision, _widest: Simd) -> Self {
        Self { format: Format::new(precision, PORTABLE_BYTES) }
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[cfg(target_arch = "x86_64")]
        if let Some(detected) = self.detected {
            return detected.run(self.format.precision, task);
        }
        match self.format.precision {
            Precision::F64 => portable::<[f64; PORTABLE_BYTES / 8], T>(task),
            Precision::F32 => portable::<[f32; PORTABLE_BYTES / 4], T>(task),
        }
    }
}

/// Out of line, so that the choice above stays small.
#[inline(never)]
fn portable<V: super::simd::Vector, T: Task>(task: T) -> T::Output {
    task.run::<V>()
}
