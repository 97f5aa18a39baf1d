//! Moves tiles between the state and each thread's cache.
//!
//! A tile's lines lie at power-of-two strides, where they would evict one another from the cache.
//! So a thread copies them together, and on the way back it can reorder their bits for nothing.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use qmatch_host::Cancelled;

use super::scratch::Scratch;
use crate::bits::{Condition, count, next_subset, ones, scatter, span};
use crate::dense::storage::Line;

/// The longest run that is copied in one piece.
const MAX_RUN_BITS: usize = 6;

/// A division of the state into tiles. Masks are over the bits of a line's number in the state.
#[derive(Debug)]
pub struct Tiling {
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
    /// These bits of the copy are flipped on the way.
    pub flips: usize,
}

/// What one thread works with.
#[derive(Clone, Default)]
pub struct Worker {
    /// Of a tile of each state.
    copies: [Vec<Line>; 2],
    pub scratch: Scratch,
}

/// One tile, in a thread's cache.
pub struct Tile<'a> {
    pub(super) lines: &'a mut [Line],
    pub number: u64,
    pub(super) ahead: Ahead,
}

impl<'a> Tile<'a> {
    /// A whole state as one tile.
    pub(super) fn whole(lines: &'a mut [Line]) -> Self {
        Self { ahead: Ahead::NOTHING, lines, number: 0 }
    }

    /// A local copy, which can live in registers. Its `ahead` should be handed back.
    #[inline(always)]
    pub(super) fn borrow(&mut self) -> Tile<'_> {
        Tile { lines: self.lines, ..*self }
    }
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
    const NOTHING: Self = Self { first: std::ptr::null(), shift: 0, free: 0, left: 0 };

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
    /// Copies a tile as it lies.
    fn read(&self, tile: &mut Claim, zero: u64, copy: &mut [Line]) {
        for (&offset, to) in self.runs.iter().zip(copy.chunks_exact_mut(self.near.len())) {
            if offset as u64 & zero == 0 {
                to.copy_from_slice(tile.run(offset, to.len()));
            } else {
                to.fill(Line::default());
            }
        }
    }

    fn unread(&self, copy: &[Line], tile: &mut Claim) {
        for (&offset, from) in self.runs.iter().zip(copy.chunks_exact(self.near.len())) {
            tile.run(offset, from.len()).copy_from_slice(from);
        }
    }

    /// Writes it back in its new order.
    fn write(&self, copy: &[Line], tile: &mut Claim) {
        for (&offset, far) in self.runs.iter().zip(&self.far) {
            for (to, near) in tile.run(offset, self.near.len()).iter_mut().zip(&self.near) {
                *to = copy[far ^ near];
            }
        }
    }

    fn unwrite(&self, tile: &mut Claim, copy: &mut [Line]) {
        for (&offset, far) in self.runs.iter().zip(&self.far) {
            for (from, near) in tile.run(offset, self.near.len()).iter().zip(&self.near) {
                copy[far ^ near] = *from;
            }
        }
    }
}

impl Tiling {
    /// Calls `work` with each wanted tile of one or two states, on one thread for each worker. The
    /// caller is one of those threads, and joins in when it has done `meanwhile`.
    ///
    /// Going `backwards`, tiles are read in the order that they would be written in, and vice versa.
    pub fn for_each<const K: usize, T>(
        &self,
        states: [&mut [Line]; K],
        backwards: bool,
        workers: &mut [Worker],
        work: impl Fn(&mut [Tile; K], &mut Scratch) -> Result<(), Cancelled> + Sync,
        meanwhile: impl FnOnce() -> T,
    ) -> Result<T, Cancelled> {
        assert!(self.inner & self.outer == 0);
        assert!(states.iter().all(|state| self.inner | self.outer < state.len() as u64));
        let states = states.map(|state| Shared(state.as_mut_ptr()));
        let (moves, tiles) = (self.moves(), 1 << count(self.outer));
        let threads = workers.len().min(tiles as usize);
        let (next, cancelled) = (AtomicU64::new(0), AtomicBool::new(false));
        let claim = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let mut numbers = numbers.take_while(|&n| n < tiles && !cancelled.load(Relaxed));
            let number = numbers.find(|&n| self.wants(n))?;
            // The assertions keep tiles apart and inside the states, and `next` gives each out once.
            let (line, inner) = (scatter(number, ones(self.outer)), self.inner as usize);
            let claim =
                |state: &Shared| Claim { first: state.line(line), inner, state: PhantomData };
            Some((number, states.each_ref().map(claim)))
        };
        let read = if backwards { self.inner } else { self.inner & !self.zero };
        let worker = |Worker { copies, scratch }: &mut Worker| {
            let mut coming = None;
            while let Some((number, mut claims)) = coming.take().or_else(claim) {
                // Near the end of a pass, a tile claimed early could leave another thread idle.
                coming = if number + 2 * (threads as u64) < tiles { claim() } else { None };
                let mut places = copies.iter_mut().enumerate();
                let mut tiles = claims.each_mut().map(|claim| {
                    let (state, copy) = places.next().expect("there is a copy for each state");
                    let next = coming.as_ref().map(|(_, claims)| claims[state].first);
                    let ahead = next.map_or(Ahead::NOTHING, |first| Ahead::new(first, read));
                    let Some(moves) = &moves else {
                        return Tile { lines: claim.run(0, claim.inner + 1), number, ahead };
                    };
                    copy.resize(1 << count(self.inner), Line::default());
                    match backwards {
                        true => moves.unwrite(claim, copy),
                        false => moves.read(claim, self.zero, copy),
                    }
                    Tile { lines: copy, number, ahead }
                });
                if work(&mut tiles, scratch).is_err() {
                    cancelled.store(true, Relaxed);
                } else if let Some(moves) = &moves {
                    for (claim, copy) in claims.iter_mut().zip(&*copies) {
                        if backwards { moves.unread(copy, claim) } else { moves.write(copy, claim) }
                    }
                }
            }
        };
        let (own, others) = workers[..threads].split_at_mut(1);
        let caller = || {
            let result = meanwhile();
            worker(&mut own[0]);
            result
        };
        let result = match others {
            [] => caller(),
            _ => rayon::in_place_scope(|scope| {
                others.iter_mut().for_each(|other| scope.spawn(|_| worker(other)));
                caller()
            }),
        };
        if cancelled.into_inner() { Err(Cancelled) } else { Ok(result) }
    }

    fn keeps_order(&self) -> bool {
        self.sources.is_sorted() && self.flips == 0
    }

    fn wants(&self, number: u64) -> bool {
        self.wanted.iter().any(|tiles| tiles.holds(number)) || !self.keeps_order()
    }

    /// `None` if tiles are in one piece and keep their order, so that they need no copy.
    fn moves(&self) -> Option<Moves> {
        if (self.inner + 1).is_power_of_two() && self.keeps_order() {
            return None;
        }
        let run_bits = MAX_RUN_BITS.min(self.inner.trailing_ones() as usize);
        let runs = span(ones(self.inner).skip(run_bits).map(|bit| 1usize << bit));
        let [near, mut far] = [&self.sources[..run_bits], &self.sources[run_bits..]]
            .map(|bits| span(bits.iter().map(|bit| 1usize << bit)));
        far.iter_mut().for_each(|far| *far ^= self.flips);
        Some(Moves { runs, far, near })
    }
}
