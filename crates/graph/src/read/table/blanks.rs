//! Matrices with blanks for zeros and no names beside their rows. Only its place tells what an
//! entry joins, so here an empty row or column counts, which in any other table is padding.

use std::collections::HashSet;

use super::cell::{Entry, are_distinct, is_running_index};
use super::line::is_comment;
use super::separator::Separator;
use crate::read::{Format, ReadOptions};

/// Such a matrix, written out in full.
pub(super) struct Filled {
    pub text: String,
    pub separator: Separator,
    pub headed: bool,
    pub note: Option<String>,
}

/// The matrix that `text` is, if no list could have its blanks where they are.
pub(super) fn fill(text: &str, separator: Separator, options: &ReadOptions) -> Option<Filled> {
    let byte = match separator {
        Separator::Character(b'|') => return None,
        Separator::Character(byte) => byte,
        // Runs of tabs pass for spaces.
        _ => b'\t',
    };
    if options.columns.is_some() || options.format.is_some_and(|f| f != Format::AdjacencyMatrix) {
        return None;
    }
    let separator = char::from(byte);
    let is_row = |line: &&str| !line.trim_matches(' ').is_empty() && !is_comment(line);
    let cells = |line| str::split(line, separator).map(|cell| cell.trim().trim_matches('"'));
    let lines = || text.lines().filter(is_row);
    let top = lines().next()?;
    let width = cells(top).count();
    let headed = are_distinct(cells(top))
        && options.header != Some(false)
        && (cells(top).all(|cell| Entry::of(cell).is_none())
            || lines().take(width + 2).count() == width + 1);
    if options.header == Some(true) && !headed {
        return None;
    }

    let (mut entries, mut height, mut is_uniform) = (Vec::<Placed>::new(), 0, true);
    for line in lines().skip(usize::from(headed)) {
        for (column, cell) in cells(line).enumerate().filter(|(_, cell)| !cell.is_empty()) {
            Entry::of(cell).filter(|entry| entry.value() != 0.0)?;
            is_uniform &= entries.first().is_none_or(|first| first.cell == cell);
            entries.push(Placed { row: height, column, cell });
        }
        height += 1;
        if cells(line).count() != width || height > width && !is_uniform {
            return None;
        }
    }
    // Rows that all end in a separator leave no more blanks than this.
    if entries.is_empty()
        || entries.iter().filter(|e| e.column + 1 < width).count() == height * (width - 1)
    {
        return None;
    }
    let has_loops = entries.iter().any(|entry| entry.row == entry.column);
    let rows = || entries.chunk_by(|a, b| a.row == b.row);
    let is_staggered = rows().any(|row| row[0].column != entries[0].column);
    let is_matrix = match (headed, is_uniform) {
        (true, _) if height == width && !has_loops => true,
        (true, _) => is_staggered && (is_uniform || !has_loops),
        (false, true) => width > 2 || !has_loops,
        (false, false) => {
            let is_named = options.header.is_none() && is_framed(&entries);
            height == width && (!has_loops || is_staggered && width > 3) && !is_named
        }
    };
    if !is_matrix {
        return None;
    }

    let (mut filled, mut rest) = (String::new(), height + usize::from(headed));
    // Empty rows below a square are padding after all.
    if !options.bipartite && entries.last()?.row < width {
        rest = rest.min(width + usize::from(headed));
    }
    for line in text.lines() {
        if is_row(&line) && rest > 0 {
            let full = line
                .split(separator)
                .map(|cell| if cell.trim().trim_matches('"').is_empty() { "0" } else { cell });
            filled += &full.collect::<Vec<_>>().join(&separator.to_string());
            rest -= 1;
        }
        filled.push('\n');
    }
    let note = (!is_uniform && !headed && options.format.is_none()).then(|| {
        "the rows were read as a matrix with blanks for zeros; --format edge-list reads them as edges".into()
    });
    Some(Filled { text: filled, separator: Separator::Character(byte), headed, note })
}

struct Placed<'a> {
    row: usize,
    column: usize,
    cell: &'a str,
}

/// Whether the first row and the first column hold a name for each of the others.
fn is_framed(entries: &[Placed]) -> bool {
    let (top, left) = (entries[0].row, entries.iter().map(|e| e.column).min().unwrap_or(0));
    let titles = || entries.iter().filter(|entry| entry.row == top);
    let names = || entries.iter().filter(|entry| entry.column == left);
    let columns: HashSet<usize> = titles().map(|entry| entry.column).collect();
    let rows: HashSet<usize> = names().map(|entry| entry.row).collect();
    let mut inner = entries.iter().filter(|e| e.row != top && e.column != left).peekable();
    (inner.peek().is_some() || is_running_index(titles().map(|entry| entry.cell)))
        && inner.all(|entry| rows.contains(&entry.row) && columns.contains(&entry.column))
        && are_distinct(titles().map(|entry| entry.cell))
        && are_distinct(names().map(|entry| entry.cell))
}
