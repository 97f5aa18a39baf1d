//! Passes that put the wires in a given order, with no memory besides the tiles.
//!
//! A pass can only move wires within its tile. So it takes the positions that the tile's own wires
//! are bound for, and every position that it takes beyond its runs then ends up right.

use super::layout::{Layout, Pass};
use super::phases::Product;
use super::view::View;
use crate::bits::{Condition, bit, count, inverse, low_mask, mask_of, ones};
use crate::op::Op;

impl Layout {
    /// Brings the `leading` wires to the lowest positions, in that order.
    pub fn lead_with(&mut self, leading: &[usize]) -> Vec<Pass> {
        let (goal, mut passes) = (self.goal(leading), Vec::new());
        while self.wires != goal {
            passes.push(self.approach(&goal, &mut 0).0);
        }
        passes
    }

    /// The same, but also applies X to the `inverted` wires and interleaves the parts at the end.
    pub fn finish(&mut self, leading: &[usize], mut inverted: u64) -> Vec<Pass> {
        let (goal, mut passes) = (self.goal(leading), Vec::new());
        loop {
            let (mut pass, view) = self.approach(&goal, &mut inverted);
            let last = self.wires == goal && inverted == 0;
            if last {
                pass.kernels.push(view.interleave());
                pass.tiling.wanted.push(Condition::default());
            }
            passes.push(pass);
            if last {
                return passes;
            }
        }
    }

    /// The order that begins with these wires, and moves few others.
    fn goal(&self, leading: &[usize]) -> Vec<usize> {
        let mut goal = self.wires.clone();
        for (position, &wire) in leading.iter().enumerate() {
            let from = inverse(&goal)[wire];
            goal.swap(position, from);
        }
        goal
    }

    /// One pass towards the goal, and what its kernels see at their end. Clears the `inverted`
    /// wires that it flips.
    fn approach(&mut self, goal: &[usize], inverted: &mut u64) -> (Pass, View) {
        let (inner, zero) = (self.choose_positions(goal, *inverted), self.zero());
        let tile = mask_of(ones(inner).map(|position| self.wires[position]));
        let settled = self.settle(inner, goal);
        let (lanes, blocks) = settled.split_at(self.format.lane_bits);
        let (lane_mask, flips) = (mask_of(lanes.iter().copied()), *inverted & tile);
        *inverted &= !tile;

        let (mut view, mut kernels) = (self.view(tile), Vec::new());
        if view.lane_wires() != lanes || flips & lane_mask != 0 {
            if view.lane_mask() & lane_mask != 0 {
                let others: Vec<_> =
                    ones(view.block_mask() & !lane_mask).take(lanes.len()).collect();
                kernels.push(view.transpose(&others));
            }
            for wire in ones(flips & lane_mask) {
                kernels
                    .push(view.matrix(&Product::default(), &Op::not(Condition::default(), wire)));
            }
            kernels.push(view.transpose(lanes));
        }

        let mut pass = self.pass(inner, zero, &view.block_bits(blocks), kernels);
        pass.tiling.flips = (view.in_tile(flips) as usize) << self.format.line_bits;
        self.place(inner, settled.iter());
        self.idle &= !flips;
        (pass, view)
    }

    fn choose_positions(&self, goal: &[usize], inverted: u64) -> u64 {
        let homes = inverse(goal);
        let misplaced = (0..goal.len()).filter(|&position| self.wires[position] != goal[position]);
        let wrong = mask_of(misplaced) | self.positions(inverted);
        let mut inner = low_mask(self.format.lane_bits + self.run_bits());
        while count(inner) < self.format.lane_bits + self.tile_bits {
            let bound = mask_of(ones(inner).map(|position| homes[self.wires[position]]));
            let choices = [bound, wrong, u64::MAX].into_iter();
            inner |= mask_of(choices.flat_map(|choice| ones(choice & !inner)).take(1));
        }
        inner
    }

    /// The wires of the `inner` positions, each where the goal has it if that is among them, and
    /// else where it is if that is free.
    pub fn settle(&self, inner: u64, goal: &[usize]) -> Vec<usize> {
        let mut left = mask_of(ones(inner).map(|position| self.wires[position]));
        let mut settled = vec![None; count(inner)];
        for wish in [goal, &self.wires] {
            for (place, wire) in settled.iter_mut().zip(ones(inner).map(|position| wish[position]))
            {
                if place.is_none() && bit(left, wire) {
                    *place = Some(wire);
                    left &= !(1 << wire);
                }
            }
        }
        let mut left = ones(left);
        settled.into_iter().filter_map(|place| place.or_else(|| left.next())).collect()
    }
}
