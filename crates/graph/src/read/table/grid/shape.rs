//! The parts of a grid: its header, the names of its rows, its entries, totals and remarks.

use std::collections::HashSet;

use crate::read::table::cell::{
    Entry, are_distinct, are_lettered, is_binary, is_letter, is_running_index, number,
};
use crate::read::table::columns::{is_count, is_heading, is_id, is_key, is_remark, is_total};
use crate::read::table::rows::{Row, column, widest};
use crate::read::table::sample::{TOP_ROWS, Table};
use crate::read::table::totals::Tally;

/// Every column of the table has one part in it, or is empty.
pub(in crate::read::table) struct Shape<'t, 'a> {
    /// The number of rows above the entries, the header included.
    pub skip: usize,
    /// With a cell for the names of the rows, even where the file has none.
    pub header: Option<Row<'a>>,
    pub body: &'t [Row<'a>],
    pub width: usize,
    pub names: Option<usize>,
    pub entries: Vec<usize>,
    pub total: Option<usize>,
    pub remarks: Vec<usize>,
}

impl<'t, 'a> Shape<'t, 'a> {
    pub fn of(table: &'t Table<'a>) -> Self {
        let (skip, header) = top(table);
        let body = &table.sample[skip..];
        let width = widest(body).max(header.as_ref().map_or(0, Row::width));
        let title = |at| header.as_ref().map(|header| header.get(at));
        let is_used =
            |&at: &usize| title(at) != Some("") || column(body, at).any(|c| !c.is_empty());
        let mut entries: Vec<usize> = (0..width).filter(is_used).collect();
        let first = entries.first().copied().unwrap_or(0);

        // Words between the entries are bad cells, and so is a single word beside them.
        let is_text = |&&at: &&usize| {
            let found = || column(body, at).filter(|&cell| Entry::of(cell) != Some(Entry::Blank));
            let is_word = |cell: &&str| Entry::of(cell).is_none() && is_name(cell);
            let (words, all) = (found().filter(is_word).count(), found().count());
            let is_aside = title(at) == Some("") || found().any(|cell| cell.contains(' '));
            let lettered = at == first && words > 0 && found().all(|cell| number(cell).is_none());
            title(at).is_some_and(|title| {
                is_remark(title) && !column(body, first).any(|name| name == title)
            }) || 2 * words > all && (words > 1 || body.len() == 1 || is_aside)
                || lettered && are_distinct(column(body, at))
                || are_lettered(found()) && column(body, at).all(is_letter)
        };
        let is_serial = |&&at: &&usize| {
            title(at).is_some_and(|title| is_id(title) || at == first && is_key(title))
                && has_names(body, at)
        };
        let leading = entries.iter().take_while(|at| is_text(at) || is_serial(at)).count();
        let mut remarks: Vec<usize> = entries.drain(..leading).collect();
        let trailing = entries.iter().rev().take_while(|at| is_text(at) || is_serial(at)).count();
        remarks.extend(entries.drain(entries.len() - trailing..));
        remarks.extend(
            entries.extract_if(.., |at| title(*at).is_some_and(is_remark) && is_text(&&*at)),
        );

        let mut shape =
            Self { skip, header, body, width, names: None, entries, total: None, remarks };
        shape.total = shape.find_total();
        shape.entries.retain(|&at| Some(at) != shape.total);
        shape.names = shape.find_names(first);
        shape.entries.retain(|&at| Some(at) != shape.names);
        shape.remarks.retain(|&at| Some(at) != shape.names);
        shape
    }

    /// A column that is called a total, or a last one that sums the marks before it.
    fn find_total(&self) -> Option<usize> {
        let header = self.header.as_ref()?;
        let (&last, others) = self.entries.split_last()?;
        let others = others.iter().filter(|&&at| column(self.body, at).all(is_binary));
        let others: Vec<usize> = others.copied().collect();
        let sums = |row: &Row| Tally::of(others.iter().map(|&at| row.get(at))).is(row.get(last));
        let unnamed = self.body.iter().all(sums)
            && (is_count(header.get(last)) || !column(self.body, last).all(is_binary));
        let named = self.entries.iter().copied().rfind(|&at| is_total(header.get(at)));
        named.or(unnamed.then_some(last))
    }

    fn find_names(&self, first: usize) -> Option<usize> {
        let body = self.body;
        let mut texts = self.remarks.iter().copied().filter(|&at| !is_remark(self.title(at)));
        let worded = texts.clone().filter(|&at| self.is_worded(at)).find(|&at| has_names(body, at));
        let others = self.entries.iter().filter(|&&at| at != first);
        let is_index = body.len() > 2 && is_running_index(column(body, first));
        let stands_out = (is_index
            || column(body, first).filter(|cell| !is_binary(cell)).count() > 1)
            && others.flat_map(|&at| column(body, at)).filter(|cell| !is_binary(cell)).count() < 2;
        let is_square = body.len() == self.entries.len() && self.is_hollow();
        let numbered = has_names(body, first)
            && match &self.header {
                Some(header) => {
                    self.remarks.contains(&first)
                        || stands_out && !is_square
                        || is_heading(header.get(first)) && !column(body, first).all(is_binary)
                        || heads(header.iter().skip(first + 1), body, first)
                }
                None => stands_out && !is_square && self.entries.len() > 3,
            };
        // Numbers give way to names, but not to remarks.
        let preferred = worded.filter(|&at| at <= first + 1 || is_heading(self.title(at)));
        preferred.or(numbered.then_some(first)).or(worded).or_else(|| texts.next())
    }

    pub fn title(&self, at: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.get(at))
    }

    pub fn is_worded(&self, at: usize) -> bool {
        column(self.body, at).all(|cell| number(cell).is_none())
    }

    /// Whether every row has the name of a column.
    pub fn agrees(&self) -> bool {
        let titles = self.entries.iter().map(|&at| self.title(at));
        self.header.is_some() && self.names.is_some_and(|at| heads(titles, self.body, at))
    }

    /// The entries in the sample.
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.body.iter().flat_map(|row| self.entries.iter().map(|&at| row.get(at)))
    }

    /// Whether the sample has only yes and no, bad cells aside.
    pub fn is_binary(&self) -> bool {
        self.cells().all(|cell| is_binary(cell) || Entry::of(cell).is_none())
    }

    fn value(&self, i: usize, j: usize) -> Option<f64> {
        Entry::of(self.body[i].get(*self.entries.get(j)?)).map(Entry::value)
    }

    pub fn is_hollow(&self) -> bool {
        (0..self.body.len()).all(|i| self.value(i, i) == Some(0.0))
    }

    pub fn is_symmetric(&self) -> bool {
        (0..self.body.len()).all(|i| (0..i).all(|j| self.value(i, j) == self.value(j, i)))
    }
}

fn is_name(cell: &str) -> bool {
    cell.contains(char::is_alphanumeric) && !cell.starts_with('#')
}

pub(super) fn has_names(body: &[Row], at: usize) -> bool {
    column(body, at).all(is_name) && are_distinct(column(body, at))
}

/// Whether each row has, in column `at`, another of the `titles`.
fn heads<'a>(titles: impl Iterator<Item = &'a str>, body: &[Row], at: usize) -> bool {
    let mut unseen: HashSet<&str> = titles.collect();
    column(body, at).all(|name| unseen.remove(name))
}

/// The number of rows above the entries, and the header among them.
fn top<'a>(table: &Table<'a>) -> (usize, Option<Row<'a>>) {
    let rows = &table.sample;
    let width = rows.last().map_or(0, Row::width);
    let is_entry = |cell: &str| !cell.is_empty() && Entry::of(cell).is_some();
    let has_entries: Vec<bool> =
        (0..widest(rows)).map(|at| column(rows, at).any(is_entry)).collect();
    // More words than entries, in the columns that have entries.
    let is_wordy = |row: &Row| {
        let cells = row.iter().zip(&has_entries).skip(1).filter(|(c, has)| **has && !c.is_empty());
        let lettered =
            row.width() > 2 && are_lettered(row.iter().skip(1)) && are_distinct(row.iter());
        let is_word = |cell| !is_entry(cell) || lettered && is_letter(cell);
        2 * cells.clone().filter(|(cell, _)| is_word(cell)).count() > cells.count()
    };
    let is_size = |row: &Row| {
        let is_short =
            row.width() == 1 && width > 1 || row.width() == 2 && width > 2 && table.is_spaced();
        is_short && [width, rows.len() - 1].iter().any(|&size| row.get(0).parse() == Ok(size))
    };
    let is_title = |row: &Row| match table.is_spaced() {
        _ if row.iter().all(|cell| number(cell).is_some()) => is_size(row),
        true => row.width() != width || is_wordy(row),
        false => row.width() == 1 && !is_entry(row.get(0)) || is_wordy(row),
    };
    let is_slight = |row: &Row| is_title(row) || row.filled() <= 2 && !is_entry(row.get(0));
    let titles = rows.iter().take(TOP_ROWS).take_while(|row| is_slight(row)).count();
    for at in (0..rows.len().saturating_sub(1)).take(titles + 1) {
        let (row, next) = (&rows[at], &rows[at + 1]);
        let is_sure = is_wordy(row) || table.header == Some(true) && !is_title(row);
        let gives_way = is_wordy(next) && next.filled() > row.filled() + 1
            || is_wordy(next) && next.width() > row.width() && !table.is_spaced();
        if let Some(header) = as_header(table, at, is_sure).filter(|_| !gives_way) {
            return (at + 1, Some(header));
        }
    }
    let titles = rows.iter().take(TOP_ROWS).take_while(|row| is_title(row)).count();
    (if titles < rows.len() { titles } else { 0 }, None)
}

/// Row `at`, if it has a name for each column below it.
fn as_header<'a>(table: &Table<'a>, at: usize, is_sure: bool) -> Option<Row<'a>> {
    let (mut row, body) = (table.sample[at].clone(), &table.sample[at + 1..]);
    let width = widest(body);
    let first = (0..width).find(|&at| column(body, at).any(|cell| !cell.is_empty()))?;
    let lacks_corner = row.width() + 1 == width
        && !row.get(0).is_empty()
        && (table.is_spaced() || !is_heading(row.get(0)) && !is_id(row.get(0)))
        && column(body, width - 1).all(|cell| Entry::of(cell).is_some() || table.is_spaced())
        && (column(body, 0).all(|cell| Entry::of(cell).is_none() || is_letter(cell))
            || is_running_index(column(body, 0))
            || heads(row.iter(), body, 0));
    if lacks_corner {
        row.cells.insert(0, "".into());
    }
    let fits =
        if table.is_spaced() { row.width() == width } else { row.filled() + 2 > width - first };
    let (corner, titles) = (row.get(first), || row.iter().skip(first + 1));
    let cells = || body.iter().flat_map(|row| row.iter().skip(first + 1));
    // Entries name the columns only if they are all different, and unlike the entries below.
    let is_unlike = || {
        let is_index = width > 2 && (is_running_index(titles()) || is_running_index(row.iter()));
        if number(corner).is_some() || !has_names(body, first) {
            // pandas names columns by their numbers.
            return width > 2
                && is_running_index(row.iter())
                && body.len() > 1
                && body.len() + 1 != width;
        }
        let (numbers, strange) =
            (titles().filter_map(number).count(), titles().filter(|cell| !is_binary(cell)).count());
        let k = width - first - 1;
        let is_even = !table.is_spaced() || body.iter().all(|row| row.width() == width);
        corner.is_empty() && !lacks_corner
            || width > 3 && is_even && (is_index || heads(titles(), body, first))
            || numbers == 0 && (corner.is_empty() || is_heading(corner))
            || numbers >= k && 2 * strange >= k && cells().all(is_binary)
    };
    let is_header = table.header != Some(false)
        && fits
        && row.width() > 1
        && row.attributes.is_none()
        && (is_sure || row.width() >= width && are_distinct(titles()) && is_unlike());
    is_header.then_some(row)
}
