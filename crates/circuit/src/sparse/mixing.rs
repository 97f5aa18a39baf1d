//! Operations that mix amplitudes, on small dense vectors.
//!
//! Entries that differ only on a run's targets form a *group*. Each group is spread over a vector
//! with a place for every value of those wires, and the whole run is applied to the vectors.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::Entry;
use crate::bits::{Condition, count, gather, next_subset, ones};
use crate::op::{Op, negligible};
use crate::{MAX_QUBITS, MAX_TARGETS};

const MAX_SIDE: usize = 1 << MAX_TARGETS;

/// A run may take this many places for each entry.
const MAX_SPREAD: usize = 4;

/// It may always take this many places in all.
const FEW_PLACES: usize = 16;

/// A longer stretch of operations that only move amplitudes ends a run, as logic is quicker.
const MAX_GAP: usize = 16;

/// 2^64 over the golden ratio, whose multiples spread any keys evenly over their top bits.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Applies a run of the leading operations, and returns their number. That is zero if the first
/// might leave more entries than `room`. Amplitudes that cancel to within rounding are dropped.
pub(super) fn apply(entries: &mut Vec<Entry>, ops: &[Op], room: usize) -> usize {
    let (run, targets) = choose_run(entries, ops, room);
    if run > 0 {
        let mut groups = Groups::new(entries, targets);
        ops[..run].iter().for_each(|op| groups.apply(op));
        entries.clear();
        groups.list(entries);
    }
    run
}

/// The length of the run, and its targets.
fn choose_run(entries: &[Entry], ops: &[Op], room: usize) -> (usize, u64) {
    let varying = entries.iter().fold(0, |varying, entry| varying | (entry.0 ^ entries[0].0));
    if entries.len() > room >> sure_doublings(ops, varying) {
        return (0, 0);
    }
    let places = |targets: u64| {
        entries.len().min(1 << count(varying & !targets)).saturating_mul(1 << count(targets))
    };
    let limit = (MAX_SPREAD * entries.len()).max(FEW_PLACES).max(places(ops[0].target_mask()));
    let (mut run, mut targets) = ((0, 0), 0);
    for (i, op) in ops.iter().enumerate() {
        let wider = targets | op.target_mask();
        if wider != targets && places(wider) > limit.min(room) {
            break;
        }
        targets = wider;
        if !op.only_moves() {
            run = (i + 1, targets);
        } else if i >= run.0 + MAX_GAP {
            break;
        }
    }
    run
}

/// How many times the list is sure to double before anything can cancel. A list that is bound to
/// overflow is given up at once.
fn sure_doublings(ops: &[Op], mut varying: u64) -> usize {
    let mut doublings = 0;
    for op in ops.iter().take(2 * MAX_QUBITS) {
        if !op.only_moves() {
            if op.controls.mask != 0 || op.targets.len() != 1 || op.target_mask() & varying != 0 {
                break;
            }
            doublings += 1;
        }
        varying |= op.target_mask();
    }
    doublings
}

struct Groups {
    targets: u64,
    /// What the entries of each group share.
    keys: Vec<u64>,
    /// The groups' vectors, one after another.
    amplitudes: Vec<Complex64>,
}

impl Groups {
    fn new(entries: &[Entry], targets: u64) -> Self {
        let (mut keys, mut amplitudes) = (Vec::new(), Vec::new());
        // A hash table of group numbers plus one, at most half full.
        let mut table = vec![0; (2 * entries.len()).next_power_of_two()];
        let (bits, wrap) = (count(targets), table.len() - 1);
        let stretches = stretches(targets);
        for &(index, amplitude) in entries {
            let key = index & !targets;
            let mut slot = (key.wrapping_mul(GOLDEN_RATIO) >> (64 - count(wrap as u64))) as usize;
            while table[slot] != 0 && keys[table[slot] as usize - 1] != key {
                slot = (slot + 1) & wrap;
            }
            if table[slot] == 0 {
                keys.push(key);
                table[slot] = keys.len() as u32;
                amplitudes.resize(keys.len() << bits, Complex64::ZERO);
            }
            let place = stretches.iter().fold(0, |place, (mask, by)| place | (index & mask) >> by);
            amplitudes[(table[slot] as usize - 1) << bits | place as usize] = amplitude;
        }
        Self { targets, keys, amplitudes }
    }

    fn apply(&mut self, op: &Op) {
        match (op.targets.len(), op.is_real()) {
            (0, _) => self.multiply::<1, false>(op),
            (1, true) => self.multiply::<2, true>(op),
            (1, false) => self.multiply::<2, false>(op),
            (2, _) => self.multiply::<4, false>(op),
            _ => self.multiply::<MAX_SIDE, false>(op),
        }
    }

    /// For a matrix of `N` rows, or of any number if `N` is the most.
    fn multiply<const N: usize, const REAL: bool>(&mut self, op: &Op) {
        let side = if N == MAX_SIDE { op.side() } else { N };
        let (bits, local) = (count(self.targets), |wires| gather(wires, ones(self.targets)));
        let offsets: [_; N] = std::array::from_fn(|row| local(op.bits_of(row)) as usize);
        let bases = Condition { mask: local(op.support()), values: local(op.controls.values) };
        let outside = op.controls.within(!self.targets);
        let (matrix, mut old) = (&op.matrix[..side * side], [Complex64::ZERO; N]);
        let groups = self.amplitudes.chunks_exact_mut(1 << bits).zip(&self.keys);
        for (vector, _) in groups.filter(|group| outside.holds(*group.1)) {
            for base in bases.below(1 << bits) {
                (0..side).for_each(|i| old[i] = vector[base + offsets[i]]);
                for (row, offset) in matrix.chunks_exact(side).zip(&offsets) {
                    let term = |i: usize| if REAL { old[i] * row[i].re } else { old[i] * row[i] };
                    vector[base + offset] = (1..side).fold(term(0), |sum, i| sum + term(i));
                }
            }
        }
    }

    fn list(&self, entries: &mut Vec<Entry>) {
        entries.reserve(self.amplitudes.len());
        let vectors = self.amplitudes.chunks_exact(1 << count(self.targets));
        for (vector, &key) in vectors.zip(&self.keys) {
            let mut bits = 0;
            for &amplitude in vector {
                if !negligible(amplitude) {
                    entries.push((key | bits as u64, amplitude));
                }
                bits = next_subset(bits, self.targets as usize);
            }
        }
    }
}

/// Each stretch of adjacent bits in `mask`, with the shift that packs it against those below.
fn stretches(mask: u64) -> SmallVec<[(u64, usize); 8]> {
    let (mut stretches, mut rest) = (SmallVec::new(), mask);
    while rest != 0 {
        let start = rest.trailing_zeros() as usize;
        let stretch = rest & !(rest + (1 << start));
        stretches.push((stretch, start - count(mask & !rest)));
        rest &= !stretch;
    }
    stretches
}
