//! Reversible logic on many basis states at once.
//!
//! The indices are transposed so that each wire is a row of bits, one for each basis state. A
//! Toffoli gate is then an AND and an XOR for every 64 of them.

use num_complex::Complex64;
use rayon::prelude::*;

use super::Entry;
use crate::bits::{Condition, bit, ones};
use crate::op::{Op, negligible};

/// The most words in a row. All 64 rows fit in the L1 cache.
const WORDS: usize = 32;

/// Work on fewer entries times operations than this is not worth waking another thread for.
const MIN_SHARE: usize = 1 << 21;

/// On the basis states picked: a factor, and wires to flip once `commit` is set.
struct Move {
    picked: Condition,
    factor: Complex64,
    flips: u64,
    /// The wires flipped by the moves of one operation, given with the last of them.
    commit: u64,
}

/// Applies the leading operations that only move amplitudes, and returns their number.
pub(super) fn apply(entries: &mut [Entry], ops: &[Op]) -> usize {
    let run = ops.iter().take_while(|op| op.only_moves()).count();
    let mut moves = Vec::with_capacity(run);
    ops[..run].iter().for_each(|op| push_moves(op, &mut moves));
    if entries.len() * run < MIN_SHARE {
        entries.chunks_mut(64 * WORDS).for_each(|chunk| apply_moves(chunk, &moves));
    } else {
        entries.par_chunks_mut(64 * WORDS).for_each(|chunk| apply_moves(chunk, &moves));
    }
    run
}

fn push_moves(op: &Op, moves: &mut Vec<Move>) {
    let (targets, one) = (op.target_mask(), Complex64::ONE);
    if op.matrix[..] == [Complex64::ZERO, one, one, Complex64::ZERO] {
        return moves.push(Move {
            picked: op.controls,
            factor: one,
            flips: targets,
            commit: targets,
        });
    }
    let mut commit = 0;
    for (i, &factor) in op.matrix.iter().enumerate().filter(|entry| !negligible(*entry.1)) {
        let (row, column) = (i / op.side(), i % op.side());
        let values = op.controls.values | op.bits_of(column);
        let (picked, flips) = (Condition { mask: op.support(), values }, op.bits_of(row ^ column));
        if flips != 0 || factor != one {
            moves.push(Move { picked, factor, flips, commit: 0 });
            commit |= flips;
        }
    }
    if let Some(last) = moves.last_mut() {
        last.commit |= commit;
    }
}

fn apply_moves(entries: &mut [Entry], moves: &[Move]) {
    // Entry `i` becomes bit `i / words` of word `i % words` in each row.
    let words = entries.len().div_ceil(64);
    let mut rows = vec![0; 64 * words];
    rows.iter_mut().zip(&*entries).for_each(|(row, entry)| *row = entry.0);
    transpose(&mut rows, words);
    let (picked, mut pending) = (&mut [0; WORDS][..words], vec![0; 64 * words]);
    for step in moves {
        picked.fill(u64::MAX);
        for wire in ones(step.picked.mask) {
            let invert = if bit(step.picked.values, wire) { 0 } else { u64::MAX };
            combine(picked, &rows[wire * words..], |picked, row| picked & (row ^ invert));
        }
        if step.factor != Complex64::ONE {
            for (word, &bits) in picked.iter().enumerate() {
                for i in ones(bits).map(|bit| bit * words + word) {
                    entries.get_mut(i).into_iter().for_each(|entry| entry.1 *= step.factor);
                }
            }
        }
        for wire in ones(step.flips) {
            combine(&mut pending[wire * words..], picked, |pending, picked| pending | picked);
        }
        for wire in ones(step.commit) {
            let flips = &mut pending[wire * words..][..words];
            combine(&mut rows[wire * words..], flips, |row, flips| row ^ flips);
            flips.fill(0);
        }
    }
    transpose(&mut rows, words);
    entries.iter_mut().zip(rows).for_each(|(entry, index)| entry.0 = index);
}

fn combine(into: &mut [u64], other: &[u64], combine: impl Fn(u64, u64) -> u64) {
    into.iter_mut().zip(other).for_each(|(into, &other)| *into = combine(*into, other));
}

/// Transposes the 64 × 64 matrix of bits in each column of words, by exchanging ever larger
/// off-diagonal squares.
fn transpose(rows: &mut [u64], words: usize) {
    for side in [1, 2, 4, 8, 16, 32] {
        let low_columns = u64::MAX / ((1 << side) + 1);
        for pair in rows.chunks_exact_mut(2 * side * words) {
            let (upper, lower) = pair.split_at_mut(side * words);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> side ^ *lower) & low_columns;
                (*upper, *lower) = (*upper ^ difference << side, *lower ^ difference);
            }
        }
    }
}
