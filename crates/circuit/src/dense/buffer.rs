//! The memory of a dense state.

use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use bytemuck::{cast_slice, cast_slice_mut};
use memmap2::MmapMut;
use qmatch_host::memory::{self, OutOfMemory};
use rayon::prelude::*;

use super::storage::Line;
use crate::precision::reserve;
use crate::{Error, Precision};

const HUGE_PAGE: usize = 2 << 20;

/// Fresh pages can cost more than a short circuit, above all in a virtual machine. So, like an
/// allocator, this keeps some that have been freed, oldest first. It is only ever tried, never
/// waited for, since a forked process may find it locked.
static SPARE: Mutex<Vec<MmapMut>> = Mutex::new(Vec::new());

/// The most that is kept in all.
const MAX_SPARE_BYTES: usize = 64 << 20;

/// Lines that start as zeros. They are in `pages` if there are any, and else on the heap.
#[derive(Debug)]
pub(crate) struct Buffer {
    heap: Vec<Line>,
    pages: Option<MmapMut>,
}

impl Buffer {
    /// Room for all the amplitudes of this many qubits, if they fit.
    pub fn for_state(qubits: usize, precision: Precision) -> Result<Self, Error> {
        let needed = precision.state_size(qubits);
        reserve(qubits, needed)?;
        let bytes = needed.0 as usize;
        if bytes < HUGE_PAGE {
            let heap = vec![Line::default(); bytes.div_ceil(size_of::<Line>())];
            return Ok(Self { heap, pages: None });
        }
        let pages = spare(bytes).or_else(|| fresh(bytes)).ok_or_else(|| Error::Memory {
            qubits,
            shortage: OutOfMemory { needed, available: memory::available() },
        })?;
        Ok(Self { heap: Vec::new(), pages: Some(pages) })
    }
}

fn spare(bytes: usize) -> Option<MmapMut> {
    let mut pages = {
        let mut spare = SPARE.try_lock().ok()?;
        let latest = spare.iter().rposition(|pages| pages.len() == bytes)?;
        spare.remove(latest)
    };
    pages.par_chunks_mut(HUGE_PAGE).for_each(|page| page.fill(0));
    Some(pages)
}

/// The system zeroes each of these pages when a thread first writes to it.
fn fresh(bytes: usize) -> Option<MmapMut> {
    let pages = MmapMut::map_anon(bytes).ok()?;
    // Only a hint: without huge pages there are more faults, and the same results.
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    Some(pages)
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(pages) = self.pages.take().filter(|pages| pages.len() <= MAX_SPARE_BYTES / 2)
            && let Ok(mut spare) = SPARE.try_lock()
        {
            spare.push(pages);
            while spare.iter().map(|pages| pages.len()).sum::<usize>() > MAX_SPARE_BYTES {
                spare.remove(0);
            }
        }
    }
}

impl Deref for Buffer {
    type Target = [Line];

    #[inline]
    fn deref(&self) -> &[Line] {
        self.pages.as_deref().map_or(&self.heap, cast_slice)
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Line] {
        self.pages.as_deref_mut().map_or(&mut self.heap, cast_slice_mut)
    }
}
