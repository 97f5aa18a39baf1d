//! A table with its first rows at hand, from which its shape is judged.

use super::cell::number;
use super::columns;
use super::line::is_hashtag;
use super::rows::{Row, Rows, widest};
use super::separator::Separator;
use super::totals::{Tally, is_total_row};
use crate::read::draft::Draft;
use crate::read::error::{Fault, Result, line_at};
use crate::read::limit::Limit;
use crate::read::scan::is_ellipsis;
use crate::read::{Columns, Format, ReadOptions};

/// How many rows of titles and headers may stand above the data.
pub(super) const TOP_ROWS: usize = 10;
/// The sample ends after this many rows, or sooner in a wide table, after this many cells.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_CELLS: usize = 200_000;

/// A text, the way to split it, its first rows, and what the user has said of it.
pub(super) struct Table<'a> {
    /// Up to its row of totals.
    pub text: &'a str,
    pub separator: Separator,
    pub sample: Vec<Row<'a>>,
    /// Whether the sample is the whole table.
    pub complete: bool,
    /// Whether the cells came apart already, so that no name can be a piece of syntax.
    pub verbatim: bool,
    pub hint: Option<Format>,
    pub format: Option<Format>,
    pub columns: Option<&'a Columns>,
    pub header: Option<bool>,
    pub bipartite: bool,
    pub limit: Limit,
    total: Option<Row<'a>>,
    /// Whether names such as `#rust` occur, so that only a `#` before a space starts a comment.
    hashtags: bool,
}

impl<'a> Table<'a> {
    pub fn new(
        text: &'a str,
        separator: Separator,
        hint: Option<Format>,
        options: &'a ReadOptions,
    ) -> Result<Self> {
        let mut table = Self {
            text,
            separator,
            sample: Vec::new(),
            complete: false,
            verbatim: false,
            hint,
            format: options.format,
            columns: options.columns.as_ref(),
            header: options.header,
            // KONECT marks its bipartite graphs, in which each side counts from 1.
            bipartite: options.bipartite || text.starts_with("% bip "),
            limit: options.limit(),
            total: None,
            hashtags: true,
        };
        table.take_sample()?;
        if !table.sample.iter().any(|row| is_hashtag(row.get(1))) {
            table.hashtags = false;
            table.take_sample()?;
        }
        table.check_uncut()?;
        table.split_off_total();
        Ok(table)
    }

    /// Refuses a print that leaves rows or columns out.
    fn check_uncut(&self) -> Result<()> {
        let has_gap = |row: &&Row| match self.is_spaced() && self.format.is_none() {
            true => row.iter().any(is_ellipsis) && row.width() > 2 || row.iter().all(is_ellipsis),
            false => row.iter().all(|cell| cell.is_empty() || is_ellipsis(cell)),
        };
        let last = self.text.trim_end().rsplit('\n').next().unwrap_or_default();
        let footers =
            [" more row", " rows omitted", "-- omitted ", "only showing top ", " rows x "];
        let footer = footers.iter().any(|footer| last.contains(footer)) && self.format.is_none();
        let footer = footer.then(|| line_at(self.text.as_bytes(), self.text.len()));
        let line = self.sample.iter().find(has_gap).map(|row| row.line).or(footer);
        line.map_or(Ok(()), |line| Err(Fault::cut_short().at(line)))
    }

    /// Takes the totals off the end of the table, with any comments and footnotes below them.
    fn split_off_total(&mut self) {
        let mut start = self.text.len();
        for line in self.text.split_inclusive('\n').rev().take(TOP_ROWS) {
            start -= line.len();
            let mut rows = self.rows(line);
            let Ok(Some(row)) = rows.next() else { continue };
            if row.width() == 1 && row.get(0).contains(' ') && !columns::is_total(row.get(0)) {
                continue;
            }
            let below = self.text[start..].matches('\n').count();
            let line = || self.text.matches('\n').count() + 1 - below;
            let above = if self.complete {
                let line = line();
                self.sample.partition_point(|row| row.line < line)
            } else {
                self.sample.len()
            };
            if self.header != Some(false) && is_total_row(row, &self.sample[..above]) {
                self.total = Some(Row { line: line(), ..row.clone() });
                self.sample.truncate(above);
                self.text = &self.text[..start];
            }
            return;
        }
    }

    /// Checks the row of totals, if there is one, against the rows after the first `skip`.
    pub fn check_total(&self, skip: usize, draft: &mut Draft) -> Result<()> {
        let Some(total) = &self.total else { return Ok(()) };
        // Spaces do not show the empty cells before a total.
        let missing = widest(&self.sample[skip..]).saturating_sub(total.width());
        let shift = if self.is_spaced() { missing } else { 0 };
        let mut tallies = vec![Tally::default(); total.width()];
        self.for_each(skip, |row| {
            (shift..).zip(&mut tallies).for_each(|(at, sum)| *sum = sum.add(row.get(at)));
            Ok(())
        })?;
        for (at, cell) in total.iter().enumerate().filter(|(_, cell)| number(cell).is_some()) {
            let place = format!("column {}", at + shift + 1);
            tallies[at].check(cell, &place).map_err(|fault| fault.at(total.line))?;
        }
        draft.note(total.line, "checked and skipped as totals");
        Ok(())
    }

    fn take_sample(&mut self) -> Result<()> {
        let (mut rows, mut sample, mut cells) = (self.rows(self.text), Vec::new(), 0);
        while let Some(row) = rows.next()? {
            cells += row.width();
            sample.push(row.clone());
            if sample.len() > TOP_ROWS && (sample.len() > SAMPLE_ROWS || cells > SAMPLE_CELLS) {
                (self.sample, self.complete) = (sample, false);
                return Ok(());
            }
        }
        (self.sample, self.complete) = (sample, true);
        Ok(())
    }

    pub fn is_spaced(&self) -> bool {
        !matches!(self.separator, Separator::Character(_))
    }

    /// Visits every row but the first `skip`, and places any fault on its row.
    pub fn for_each(
        &self,
        skip: usize,
        mut visit: impl FnMut(&Row<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut rows = self.rows(self.text);
        for _ in 0..skip {
            rows.next()?;
        }
        while let Some(row) = rows.next()? {
            visit(row).map_err(|fault| fault.at(row.line))?;
        }
        Ok(())
    }

    /// The last comment above the rows, split as a row. It may be their header.
    pub fn heading_comment(&self) -> Option<Row<'a>> {
        let above = (1..self.sample.first()?.line).zip(self.text.split_inclusive('\n'));
        let (line, comment) = above.filter(|(_, text)| !text.trim().is_empty()).last()?;
        let rest = comment.trim_start().trim_start_matches(['#', '%', '/']);
        Some(Row { line, ..self.rows(rest).next().ok()??.clone() })
    }

    /// Notes on the choices made in splitting.
    pub fn doubts(&self) -> impl Iterator<Item = String> {
        let despite = match self.separator {
            Separator::SpacesDespite(byte) if self.format.is_none() => Some(format!(
                "cells were split at spaces, not at {:?}; --format csv or --format edge-list settles it",
                char::from(byte)
            )),
            _ => None,
        };
        despite.into_iter().chain(self.row_in_comment().map(|line| {
            format!(
                "line {line}: skipped as a comment; if it starts with a name, put that in quotes"
            )
        }))
    }

    /// The first comment that looks just like a row whose first name starts with its mark.
    fn row_in_comment(&self) -> Option<usize> {
        let is_text = |row: &Row| row.get(0).parse::<f64>().is_err();
        let model = self.sample.last().filter(|row| is_text(row))?;
        let header = self.heading_comment().filter(|row| columns::ends(row).is_some());
        let mut lines = (1..).zip(self.text.split_inclusive('\n'));
        let found = lines.find(|&(line, text)| {
            let marks = if self.hashtags { &["%", "//"][..] } else { &["#", "%", "//"] };
            let Some(rest) = marks.iter().find_map(|mark| text.strip_prefix(mark)) else {
                return false;
            };
            let mut rows = self.rows(rest);
            rest.starts_with(char::is_alphanumeric)
                && header.as_ref().is_none_or(|header| header.line != line)
                && matches!(rows.next(), Ok(Some(row)) if row.width() == model.width().max(2))
        });
        found.map(|(line, _)| line)
    }

    fn rows(&self, text: &'a str) -> Rows<'a> {
        Rows::new(text, self.separator, self.hashtags)
    }
}
