//! The worst path of a tree of any depth, by dynamic programming over cells of (hits, misses).

use crate::walk::Schedule;
use crate::walk::weights::{Place, branch_cost};

/// A cell spans about this share of the hits, or misses, above it.
const CELL: f64 = 1.0 / 96.0;
/// Terms are tabulated at this many costs for each factor of e.
const FINENESS: f64 = 256.0;

/// For each parameter, a bound on the largest Σ `test(cost, parameter)` along a path, plus `read` for
/// each miss. Costs must depend on hits and misses alone. Terms must be finite, not negative, and
/// convex in the logarithm of the cost.
pub(super) fn largest_sums(
    schedule: &Schedule,
    parameters: &[f64],
    test: impl Fn(f64, f64) -> f64,
    read: impl Fn(f64) -> f64,
) -> Vec<f64> {
    let (tests, most_misses) = (schedule.promise().tests(), schedule.promise().misses());
    let prior = schedule.prior().unwrap_or(0.0);
    let (columns, rows) = (cuts(tests, prior), cuts(most_misses, prior / 2.0));
    let terms = Terms::new(costs(schedule), parameters, test);
    let reads: Vec<f64> = parameters.iter().map(|&parameter| read(parameter)).collect();
    let miss_cost = |hits: u64, misses| schedule.miss_cost(Place::after(hits.min(tests), misses));
    let hit_cost = |hits, misses| branch_cost(miss_cost(hits, misses), false);
    // Within a column hits only get dearer, and so do misses within a row. A path therefore pays
    // the falling part of a column's terms as it enters, and the rising parts as it leaves.
    let entering = |column: &[u64], misses| {
        ((column[1] - column[0]) as f64, terms.falling(hit_cost(column[1] - 1, misses)))
    };
    let on_any_miss = terms.falling(0.5);

    // For each row, the most that a path can still add once it is in the current column.
    let mut below = vec![vec![0.0_f64; parameters.len()]; rows.len()];
    for (at, column) in columns.windows(2).enumerate().rev() {
        for (index, row) in rows.windows(2).enumerate().rev() {
            let Some(left @ 1..) = tests.checked_sub(column[0] + row[0]) else { continue };
            let hits = (column[1] - column[0]).min(left) as f64;
            let misses = (row[1].min(most_misses) - row[0]).min(left) as f64;
            let unpaid = [column, row].map(|cut| (cut[1] - cut[0] - 1).min(left) as f64);
            let on_hit = terms.rising(hit_cost(column[0], row[1] - 1));
            let on_miss = terms.rising(miss_cost(column[1] - 1, row[0]));
            let (next_hits, on_next) =
                entering(columns.get(at + 1..at + 3).unwrap_or(column), row[0]);
            let [here, next_row, ..] = &mut below[index..] else { continue };
            for (i, (sum, after_misses)) in here.iter_mut().zip(&*next_row).enumerate() {
                let miss = on_miss[i] + on_any_miss[i] + reads[i];
                let by_hits = *sum + hits * on_hit[i] + next_hits * on_next[i];
                let ending_here = unpaid[0] * on_hit[i] + unpaid[1] * miss;
                *sum = by_hits.max(after_misses + misses * miss).max(ending_here);
            }
        }
    }
    let (hits, on_first) = entering(&columns, 0);
    below[0].iter().zip(on_first).map(|(sum, term)| sum + hits * term).collect()
}

/// The range that [`largest_sums`] tabulates, a little beyond the cheapest hit and the dearest miss.
pub(super) fn costs(schedule: &Schedule) -> [f64; 2] {
    let dearest = 1.01 * schedule.miss_cost(Place::after(schedule.promise().tests(), 0));
    [branch_cost(dearest, false), dearest]
}

/// Where each cell begins, and at the end `most` + 1.
fn cuts(most: u64, prior: f64) -> Vec<u64> {
    let width = |at: u64| (((at as f64 + prior) * CELL) as u64).max(1);
    let end = most.min(u64::MAX / 4) + 1;
    std::iter::successors(Some(0), |&at| (at < end).then(|| (at + width(at)).min(end))).collect()
}

/// Each term as the sum of a part that rises with the cost and a part that falls.
struct Terms {
    cheapest: f64,
    /// Between neighbouring costs, in their logarithm.
    step: f64,
    /// By cost, then by parameter.
    rising: Vec<Vec<f64>>,
    falling: Vec<Vec<f64>>,
}

impl Terms {
    fn new(
        [cheapest, dearest]: [f64; 2],
        parameters: &[f64],
        test: impl Fn(f64, f64) -> f64,
    ) -> Self {
        let steps = ((dearest / cheapest).ln() * FINENESS).ceil();
        let step = (dearest / cheapest).ln() / steps;
        let mut rising = vec![Vec::new(); steps as usize + 1];
        let mut falling = rising.clone();
        for &parameter in parameters {
            let term = |i| test(cheapest * (step * i as f64).exp(), parameter);
            let terms: Vec<f64> = (0..rising.len()).map(term).collect();
            let low = (0..terms.len()).min_by(|&i, &j| terms[i].total_cmp(&terms[j])).unwrap_or(0);
            for (i, (rising, falling)) in rising.iter_mut().zip(&mut falling).enumerate() {
                rising.push(terms[i.max(low)]);
                falling.push(terms[i.min(low)] - terms[low]);
            }
        }
        Self { cheapest, step, rising, falling }
    }

    /// For any cost up to this.
    fn rising(&self, cost: f64) -> &[f64] {
        &self.rising[((cost / self.cheapest).ln() / self.step).ceil() as usize]
    }

    /// For any cost from this on.
    fn falling(&self, cost: f64) -> &[f64] {
        &self.falling[((cost / self.cheapest).ln() / self.step) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::walk::guarantee::worst::{Factors, tests::schedules};

    #[test]
    fn cells_bound_the_exact_programme_closely() {
        let term = |cost: f64, tilt: f64| (cost + tilt / cost) / 100.0;
        for schedule in schedules() {
            let parameters = [0.0, 0.05, 1.0];
            let test = |cost| move |tilt| term(cost, tilt).exp();
            let exact = Factors { parameters: &parameters, test, read: |_| 1.0 };
            let bounds = largest_sums(&schedule, &parameters, term, |_| 0.0);
            for (bound, exact) in bounds.iter().zip(exact.largest_products(&schedule).unwrap()) {
                let ratio = bound / exact.ln();
                assert!((1.0 - 1e-9..1.04).contains(&ratio), "{schedule:?}: {ratio}");
            }
        }
    }
}
