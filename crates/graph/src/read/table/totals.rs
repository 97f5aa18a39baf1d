//! Totals, which are no vertices, and which show whether the cells were read as they were meant.

use super::cell::{Entry, is_binary, is_numeric, number};
use super::columns::{is_count, is_total};
use super::rows::Row;
use crate::read::error::{Fault, Result, quoted};

/// What some cells add up to, in each way that a spreadsheet might add them.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    sum: f64,
    crosses: f64,
    /// Cells that hold anything but zero.
    count: f64,
}

impl Tally {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        cells.fold(Self::default(), Self::add)
    }

    pub fn add(mut self, cell: &str) -> Self {
        let entry = Entry::of(cell);
        self.sum += entry.map_or(0.0, Entry::value);
        self.crosses += f64::from(entry == Some(Entry::Cross));
        self.count += f64::from(entry.is_none_or(|entry| entry.value() != 0.0));
        self
    }

    /// Whether `total` is right, allowing for terms that were rounded to its decimals.
    pub fn is(self, total: &str) -> bool {
        let Some(Entry::Number(value)) = Entry::of(total) else { return false };
        let decimals = total.split_once(['.', ',']).map(|(_, digits)| digits.len() as i32);
        let slack = decimals.filter(|_| self.sum != self.count).map(|digits| 0.1f64.powi(digits));
        let slack = slack.unwrap_or(0.0) * self.count / 2.0 + 1e-9 * value.abs();
        value == self.count
            || [0.0, self.crosses].iter().any(|x| (self.sum - x - value).abs() <= slack)
    }

    pub fn check(self, total: &str, place: &str) -> Result<()> {
        if Entry::of(total) == Some(Entry::Blank) || self.is(total) {
            return Ok(());
        }
        let (total, sum) = (quoted(total), self.sum as f32);
        Err(Fault::new(format!(
            "the total of {place} is given as {total}, but its cells add up to {sum}; \
             correct the table, or delete its totals"
        )))
    }
}

/// Whether the last row of a table holds totals: it says so, or it sums the marks `above` it.
pub(super) fn is_total_row(row: &Row, above: &[Row]) -> bool {
    let mut words = row.iter().filter(|cell| !is_numeric(cell));
    if words.next().is_some_and(is_total) {
        let could_be_edge = row.width() == 2 && row.filled() == 2 && above.len() < 3
            || row.width() <= 3 && row.filled() == row.width() && number(row.get(0)).is_some();
        let has_remark = row.width() > 3 && is_numeric(row.get(1));
        return (words.next().is_none() || has_remark) && !could_be_edge && !above.is_empty();
    }
    let column = |at: usize| above.iter().skip(1).map(move |row| row.get(at));
    let sums = |at| Tally::of(column(at)).is(row.get(at));
    let marked = |&at: &usize| column(at).all(is_binary);
    number(row.get(0)).is_none()
        && (is_count(row.get(0))
            || (1..row.width()).filter(marked).any(|at| !is_binary(row.get(at))))
        && (1..row.width()).filter(marked).count() > 1
        && (1..row.width()).all(sums)
}
