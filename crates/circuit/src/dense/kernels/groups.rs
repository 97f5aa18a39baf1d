//! A kernel's groups of blocks, with their bounds checked once instead of at every block.

use std::marker::PhantomData;

use bytemuck::cast_slice_mut;

use super::simd::{Parts, Vector};
use super::tiles::{Ahead, Tile};
use crate::bits::{Condition, next_subset};

/// One line of the next tile is fetched for this many bytes of work.
const BYTES_PER_FETCH: usize = 512;

/// The groups of `N` blocks in a tile, in ascending order.
pub(super) struct Groups<'a, V, const N: usize> {
    next: Group<'a, V, N>,
    /// The bits of `shift` that vary.
    free: usize,
    left: usize,
    ahead: &'a mut Ahead,
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a, V, const N: usize> {
    /// The blocks of the first group.
    first: [*mut Parts<V>; N],
    /// The distance in bytes from the first group.
    shift: usize,
    tile: PhantomData<&'a mut [V]>,
}

impl<'a, V: Vector, const N: usize> Groups<'a, V, N> {
    #[inline(always)]
    pub fn new(bases: Condition, strides: &[usize], tile: &'a mut Tile) -> Self {
        let blocks: &mut [Parts<V>] = cast_slice_mut(tile.lines);
        // Otherwise `free` and the bound given to `starts` would wrap, and check nothing.
        assert!(!blocks.is_empty());
        let free = (blocks.len() - 1) & !bases.mask as usize;
        let starts: [usize; N] = starts(bases.values as usize, strides, blocks.len() - free);
        let blocks = blocks.as_mut_ptr();
        let first = starts.map(|start| blocks.wrapping_add(start));
        Self {
            next: Group { first, shift: 0, tile: PhantomData },
            free: free * size_of::<Parts<V>>(),
            left: 1 << free.count_ones(),
            ahead: &mut tile.ahead,
        }
    }
}

/// The blocks of the first group, each checked to be below `end`.
fn starts<const N: usize>(base: usize, strides: &[usize], end: usize) -> [usize; N] {
    let mut starts = [base; N];
    for i in 1..N {
        starts[i] = starts[i & (i - 1)] | strides[i.trailing_zeros() as usize];
    }
    assert!(starts.iter().all(|&start| start < end));
    starts
}

impl<'a, V: Vector, const N: usize> Iterator for Groups<'a, V, N> {
    type Item = Group<'a, V, N>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        self.ahead.fetch((N * size_of::<Parts<V>>()).div_ceil(BYTES_PER_FETCH));
        let group = self.next;
        self.next.shift = next_subset(group.shift, self.free);
        Some(group)
    }
}

impl<V: Vector, const N: usize> Group<'_, V, N> {
    #[inline(always)]
    fn part(&self, block: usize, part: usize) -> *mut V {
        assert!(part < 2);
        self.first[block].wrapping_byte_add(self.shift).cast::<V>().wrapping_add(part)
    }

    /// The real (0) or imaginary (1) part of a block.
    #[inline(always)]
    pub fn load_part(&self, block: usize, part: usize) -> V {
        // SAFETY: `shift` is a whole number of blocks and at most `free`, so by the assertions in
        // `new` and `starts` this is half a block of the borrowed tile. Any bits are a valid `V`.
        unsafe { self.part(block, part).read() }
    }

    #[inline(always)]
    pub fn store_part(&self, block: usize, part: usize, value: V) {
        // SAFETY: as in `load_part`. The borrow is exclusive, and no references into it are made.
        unsafe { self.part(block, part).write(value) }
    }

    #[inline(always)]
    pub fn load(&self, block: usize) -> Parts<V> {
        [self.load_part(block, 0), self.load_part(block, 1)]
    }

    #[inline(always)]
    pub fn store(&self, block: usize, [re, im]: Parts<V>) {
        self.store_part(block, 0, re);
        self.store_part(block, 1, im);
    }
}
