//! The least pulse or budget that is enough.

use std::ops::Range;

/// The least number, from the start of `range` to its end inclusive, at which a rising test holds.
pub(crate) fn least(range: Range<u64>, holds: impl Fn(u64) -> bool) -> Option<u64> {
    let (mut low, mut high) = (range.start, range.start);
    while !holds(high) {
        if high == range.end {
            return None;
        }
        (low, high) = (high + 1, range.end.min(2 * high + 1));
    }
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    Some(high)
}
