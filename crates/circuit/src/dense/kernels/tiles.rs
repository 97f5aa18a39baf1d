//! Moves tiles between the state and each thread's cache.
//!
//! A tile's lines lie at power-of-two strides, where they would evict one another from the cache.
//! So a thread copies them together, and on the way back it can reorder their bits for nothing.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use qmatch_host::Cancelled;

use super::Line;
use crate::bits::{Condition, count, next_subset, ones, scatter, span};

/// The longest run that is copied in one piece.
const MAX_RUN_BITS: usize = 6;

/// A division of the state into tiles. Masks are over the bits of a line's number in the state.
pub(in crate::dense) struct Tiling {
    /// The bits that vary within a tile. The lowest of them make *runs* of adjacent lines.
    pub inner: u64,
    /// The bits that number the tiles. Lines with any bit outside both masks are zero.
    pub outer: u64,
    /// Lines with any of these bits set are zero, and are not read.
    pub zero: u64,
    /// A tile has work to do if one of these picks its number.
    pub wanted: Vec<Condition>,
    /// Bit `i` of a tile is written back from bit `sources[i]` of its copy.
    pub sources: Vec<usize>,
}

/// One tile, in a thread's cache.
pub(in crate::dense) struct Tile<'a> {
    pub(super) lines: &'a mut [Line],
    pub number: u64,
    pub(super) ahead: Ahead,
}

/// The lines of a thread's next tile. Kernels ask for them a few at a time as they compute, so
/// that memory and arithmetic overlap.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    first: *const Line,
    /// In bytes, as are the bits of it that vary.
    shift: usize,
    free: usize,
    left: isize,
}

impl Ahead {
    fn new(first: *const Line, lines: u64) -> Self {
        Self { first, shift: 0, free: lines as usize * size_of::<Line>(), left: 1 << count(lines) }
    }

    #[inline(always)]
    pub fn fetch(&mut self, lines: usize) {
        if self.left > 0 {
            self.left -= lines as isize;
            for _ in 0..lines {
                prefetch(self.first.wrapping_byte_add(self.shift));
                self.shift = next_subset(self.shift, self.free);
            }
        }
    }
}

#[inline(always)]
fn prefetch(_line: *const Line) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address is harmless.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T2, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T2>(_line.cast());
    }
}

/// The state, while threads work on disjoint tiles of it.
struct Shared(*mut Line);

// SAFETY: `Tiling::for_each` gives each line to one thread only.
unsafe impl Sync for Shared {}

impl Shared {
    fn line(&self, number: u64) -> *mut Line {
        self.0.wrapping_add(number as usize)
    }
}

/// The lines of one tile in the state, which no other thread uses.
struct Claim<'a> {
    number: u64,
    first: *mut Line,
    /// The tile's lines are `first` plus any of these bits.
    inner: usize,
    state: PhantomData<&'a Shared>,
}

impl Claim<'_> {
    /// A run of lines whose length is a power of two.
    fn run(&mut self, offset: usize, len: usize) -> &mut [Line] {
        assert!(len.is_power_of_two() && offset & (len - 1) == 0);
        assert!((offset | (len - 1)) & !self.inner == 0);
        // SAFETY: by the assertions these are lines of this tile, which `self` alone may use.
        unsafe { std::slice::from_raw_parts_mut(self.first.add(offset), len) }
    }
}

/// The offsets that move a tile of scattered runs.
struct Moves {
    /// Of each run in the state.
    runs: Vec<usize>,
    /// In the copy: of each run that is written back, and of each line in such a run.
    far: Vec<usize>,
    near: Vec<usize>,
}

impl Moves {
    fn read(&self, tile: &mut Claim, zero: u64, copy: &mut Vec<Line>) {
        copy.resize(self.runs.len() * self.near.len(), Line::default());
        for (&offset, to) in self.runs.iter().zip(copy.chunks_exact_mut(self.near.len())) {
            if offset as u64 & zero == 0 {
                to.copy_from_slice(tile.run(offset, to.len()));
            } else {
                to.fill(Line::default());
            }
        }
    }

    fn write(&self, copy: &[Line], tile: &mut Claim) {
        for (&offset, far) in self.runs.iter().zip(&self.far) {
            for (to, near) in tile.run(offset, self.near.len()).iter_mut().zip(&self.near) {
                *to = copy[far + near];
            }
        }
    }
}

impl Tiling {
    /// Calls `work` with each wanted tile, on one thread for each of the `copies`. The caller is
    /// one of those threads, and joins in when it has done `meanwhile`.
    pub fn for_each<T>(
        &self,
        state: &mut [Line],
        copies: &mut [Vec<Line>],
        work: impl Fn(&mut Tile) -> Result<(), Cancelled> + Sync,
        meanwhile: impl FnOnce() -> T,
    ) -> Result<T, Cancelled> {
        assert!(self.inner & self.outer == 0 && self.inner | self.outer < state.len() as u64);
        let state = Shared(state.as_mut_ptr());
        let (moves, tiles) = (self.moves(), 1 << count(self.outer));
        let threads = copies.len().min(tiles as usize);
        let (next, cancelled) = (AtomicU64::new(0), AtomicBool::new(false));
        let claim = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let mut numbers = numbers.take_while(|&n| n < tiles && !cancelled.load(Relaxed));
            let number = numbers.find(|&n| self.wants(n))?;
            // The assertion keeps tiles apart and inside the state, and `next` gives each out once.
            let first = state.line(scatter(number, ones(self.outer)));
            Some(Claim { number, first, inner: self.inner as usize, state: PhantomData })
        };
        let worker = |copy: &mut Vec<Line>| {
            let mut coming = None;
            while let Some(mut tile) = coming.take().or_else(claim) {
                let number = tile.number;
                // Near the end of a pass, a tile claimed early could leave another thread idle.
                coming = if number + 2 * (threads as u64) < tiles { claim() } else { None };
                let ahead = match &coming {
                    Some(coming) => Ahead::new(coming.first, self.inner & !self.zero),
                    None => Ahead::new(tile.first, 0),
                };
                let result = if let Some(moves) = &moves {
                    moves.read(&mut tile, self.zero, copy);
                    work(&mut Tile { lines: copy, number, ahead })
                        .map(|()| moves.write(copy, &mut tile))
                } else {
                    work(&mut Tile { lines: tile.run(0, tile.inner + 1), number, ahead })
                };
                cancelled.fetch_or(result.is_err(), Relaxed);
            }
        };
        let (own, others) = copies[..threads].split_at_mut(1);
        let caller = || {
            let result = meanwhile();
            worker(&mut own[0]);
            result
        };
        let result = match others {
            [] => caller(),
            _ => rayon::in_place_scope(|scope| {
                others.iter_mut().for_each(|copy| scope.spawn(|_| worker(copy)));
                caller()
            }),
        };
        if cancelled.into_inner() { Err(Cancelled) } else { Ok(result) }
    }

    fn wants(&self, number: u64) -> bool {
        self.wanted.iter().any(|tiles| tiles.holds(number)) || !self.sources.is_sorted()
    }

    /// `None` if tiles are in one piece and keep their order, so that they need no copy.
    fn moves(&self) -> Option<Moves> {
        if (self.inner + 1).is_power_of_two() && self.sources.is_sorted() {
            return None;
        }
        let run_bits = MAX_RUN_BITS.min(self.inner.trailing_ones() as usize);
        let runs = span(ones(self.inner).skip(run_bits).map(|bit| 1usize << bit));
        let [near, far] = [&self.sources[..run_bits], &self.sources[run_bits..]]
            .map(|bits| span(bits.iter().map(|bit| 1usize << bit)));
        Some(Moves { runs, far, near })
    }
}
