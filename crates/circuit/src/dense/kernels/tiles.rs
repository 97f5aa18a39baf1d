//! Shares the tiles of a pass out between threads.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use qmatch_host::Cancelled;

use super::backend::Backend;
use super::moves::{Claim, Moves, Read, Write, prefetch};
use super::scratch::Scratch;
use crate::bits::{Condition, count, next_subset, ones, scatter};
use crate::dense::storage::Line;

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

/// The state, while threads work on disjoint tiles of it.
struct Shared(*mut Line);

// SAFETY: `Tiling::for_each` gives each line to one thread only.
unsafe impl Sync for Shared {}

impl Shared {
    fn line(&self, number: u64) -> *mut Line {
        self.0.wrapping_add(number as usize)
    }
}

impl Tiling {
    /// Calls `work` with each wanted tile of one or two states, on one thread for each worker. The
    /// caller is one of those threads, and joins in when it has done `meanwhile`.
    ///
    /// Going `backwards`, tiles are read in the order that they would be written in, and vice versa.
    pub fn for_each<const K: usize, T>(
        &self,
        backend: Backend,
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
            let (line, inner) = (scatter(number, ones(self.outer)), self.inner as usize);
            // SAFETY: the assertions keep tiles apart and inside the states, which are borrowed until
            // all work has ended, and `next` gives each tile out once.
            let claim = |state: &Shared| unsafe { Claim::new(state.line(line), inner) };
            Some((number, states.each_ref().map(claim)))
        };
        let (size, zero) = (1 << count(self.inner), if backwards { 0 } else { self.zero });
        let worker = |Worker { copies, scratch }: &mut Worker| {
            let mut coming = None;
            while let Some((number, mut claims)) = coming.take().or_else(claim) {
                // Near the end of a pass, a tile claimed early could leave another thread idle.
                coming = if number + 2 * (threads as u64) < tiles { claim() } else { None };
                let mut places = copies.iter_mut().enumerate();
                let mut tiles = claims.each_mut().map(|claim| {
                    let (state, copy) = places.next().expect("there is a copy for each state");
                    let next = coming.as_ref().map(|(_, claims)| claims[state].first());
                    let ahead =
                        next.map_or(Ahead::NOTHING, |first| Ahead::new(first, self.inner & !zero));
                    let Some(moves) = &moves else {
                        return Tile { lines: claim.run(0, size), number, ahead };
                    };
                    copy.resize(size, Line::default());
                    backend.run(Read { moves, backwards, zero: zero as usize, tile: claim, copy });
                    Tile { lines: copy, number, ahead }
                });
                if work(&mut tiles, scratch).is_err() {
                    cancelled.store(true, Relaxed);
                } else if let Some(moves) = &moves {
                    for (claim, copy) in claims.iter_mut().zip(&*copies) {
                        backend.run(Write { moves, backwards, copy, tile: claim });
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
        let in_place = (self.inner + 1).is_power_of_two() && self.keeps_order();
        let lines = 1 << count(self.inner | self.outer);
        (!in_place).then(|| Moves::new(self.inner, &self.sources, self.flips, lines))
    }
}
