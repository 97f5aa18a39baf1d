//! Plain tables, which carry no mark of their format: edge lists, adjacency lists and grids.
//!
//! A reading must account for the whole text: each row is a title, a header, sizes, totals or
//! data, and each cell of data is a name, an entry, or data beside them that is unlike them. A table
//! with no such reading, or with two that are about as likely, is refused with the option that
//! settles it. Where one is far likelier, it is taken with a note.

mod adjacency;
mod blanks;
mod cell;
mod columns;
mod edge_list;
mod ends;
mod grid;
mod header;
mod labels;
mod line;
mod rows;
mod sample;
mod separator;
mod sizes;
mod totals;

use std::borrow::Cow;

use super::draft::Draft;
use super::error::{Fault, Result};
use super::printed::{self, Printed};
use super::scan::{lines, words};
use super::{Format, ReadOptions, metis};
use blanks::Filled;
use grid::Shape;
use sample::{TOP_ROWS, Table};
use separator::Separator;

pub(super) fn read(text: &str, hint: Option<Format>, options: &ReadOptions) -> Result<Draft> {
    below_sizes(text, hint, options).map_or_else(|| read_whole(text, hint, options), Ok)
}

/// Lists, links or a literal below a line that gives their number of vertices.
fn below_sizes(text: &str, hint: Option<Format>, options: &ReadOptions) -> Option<Draft> {
    let (first, rest) = text.split_at(text.find('\n')?);
    let sizes: Vec<usize> = words(first).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[n] | &[n, _]) = &sizes[..] else { return None };
    let is_printed = printed::read(rest, options).is_ok_and(|printed| printed.is_some());
    let has_row_each = sizes.len() == 1 && n > 0 && lines(rest).skip(n - 1).take(2).count() == 1;
    if options.header == Some(false) || !(is_printed || has_row_each || adjacency::has_colons(rest))
    {
        return None;
    }
    let mut draft =
        read_whole(rest, hint, &ReadOptions { header: None, ..options.clone() }).ok()?;
    draft.note(1, format!("{n} was read as the number of vertices; --header no reads it as data"));
    (draft.vertex_count() == n && (is_printed || draft.format == Format::AdjacencyList))
        .then_some(draft)
}

fn read_whole(text: &str, hint: Option<Format>, options: &ReadOptions) -> Result<Draft> {
    if let Some(Printed { cells, lists, note }) = printed::read(text, options)? {
        let mut options = options.clone();
        options.format = lists.then_some(Format::AdjacencyList).or(options.format);
        let mut draft = read_cells(&cells, &options, true)?;
        draft.notes.extend(note);
        return Ok(draft);
    }
    let text = as_plain_rows(text);
    if options.columns.is_none() && matches!(options.format, None | Some(Format::AdjacencyList)) {
        if adjacency::has_colons(&text) {
            return adjacency::read_colons(&text, options);
        }
        if options.header.is_none()
            && !options.bipartite
            && let Some(draft) = metis::read(&text, options.limit())?
        {
            return Ok(draft);
        }
    }
    let separator = separator::detect(&text, hint, options);
    match blanks::fill(&text, separator, options) {
        Some(filled) => read_filled(filled, options),
        None => read_table(&Table::new(&text, separator, hint, options)?),
    }
}

fn read_filled(filled: Filled, options: &ReadOptions) -> Result<Draft> {
    let options = ReadOptions { header: Some(filled.headed), ..options.clone() };
    let table = Table::new(&filled.text, filled.separator, None, &options)?;
    let mut draft = grid::read(&table, &Shape::of(&table))?;
    draft.notes.extend(filled.note);
    Ok(draft)
}

/// Reads cells that were written out with tabs between them, and with a row on each line.
/// What a program has `printed` has no header, unless it leaves no doubt.
pub(super) fn read_cells(cells: &str, options: &ReadOptions, printed: bool) -> Result<Draft> {
    let read = || {
        let tab = Separator::Character(b'\t');
        if let Some(filled) = blanks::fill(cells, tab, options).filter(|_| !printed) {
            // A sheet ends at its outermost entries, so where the matrix starts is unknown.
            if !filled.headed && !options.bipartite && options.format.is_none() {
                return Err(Fault::new(
                    "a sheet does not keep blank rows and columns around a matrix; write its \
                     zeros, or if no row or column is blank, pass --bipartite or --format \
                     adjacency-matrix",
                ));
            }
            return read_filled(filled, options);
        }
        let mut table = Table::new(cells, tab, None, options)?;
        if printed && options.columns.is_none() && header::named(&table).is_none() {
            table.header = table.header.or(Some(false));
        }
        table.verbatim = true;
        read_table(&table)
    };
    let mut draft = read().map_err(Fault::in_row)?;
    for note in draft.notes.iter_mut().filter(|note| note.starts_with("line ")) {
        note.replace_range(.."line".len(), "row");
    }
    Ok(draft)
}

fn read_table(table: &Table) -> Result<Draft> {
    let mut notes = Vec::new();
    let given = table.format.or(table.columns.map(|_| Format::EdgeList));
    let by_networkx = adjacency::is_by_networkx(table.text).then_some(Format::AdjacencyList);
    let mut draft = match given.or(table.hint.filter(|&hint| hint != Format::Csv)).or(by_networkx) {
        _ if table.sample.is_empty() && given.or(by_networkx).is_none() => Err(Fault::no_graph()),
        Some(Format::AdjacencyList) => adjacency::read(table),
        Some(Format::AdjacencyMatrix) => grid::read(table, &Shape::of(table)),
        Some(Format::EdgeList | Format::Csv) => edge_list::read(table),
        _ => {
            let shape = Shape::of(table);
            if header::named(table).is_some() && !shape.agrees() {
                edge_list::read(table)
            } else if adjacency::has_choices(table) {
                adjacency::read(table)
            } else if !adjacency::is_evident(table) && grid::is_likely(table, &shape, &mut notes)? {
                grid::read(table, &shape)
            } else if adjacency::is_likely(table, &mut notes)? {
                adjacency::read(table)
            } else {
                edge_list::read(table)
            }
        }
    }?;
    draft.notes.extend(notes.into_iter().chain(table.doubts()));
    Ok(draft)
}

/// Rewrites rows of bits such as `0110`, a matrix as R prints it, and rows that all end in a
/// semicolon or a comma.
fn as_plain_rows(text: &str) -> Cow<'_, str> {
    let is_bits = |(_, line): (usize, &str)| line.bytes().all(|byte| b"01".contains(&byte));
    if lines(text).all(is_bits) {
        return text.replace('0', "0 ").replace('1', "1 ").into();
    }
    if text.trim_start().starts_with("[,1]") {
        let plain = text.replace(['[', ',', ']'], " ");
        let row = |line| words(line).collect::<Vec<_>>().join(",") + "\n";
        return plain.lines().map(row).collect::<String>().replacen('1', ",1", 1).into();
    }
    let top = lines(text).map(|(_, line)| line).filter(|line| !line::is_comment(line));
    let ends = |line: &str| match line.strip_suffix([';', ',']) {
        Some(rest) if line.ends_with(';') => !rest.contains(';') && rest.contains([' ', '\t', ',']),
        Some(rest) => !rest.contains(',') && separator::starts_with_two_numbers(rest),
        None => false,
    };
    if top.take(TOP_ROWS).all(ends) {
        let plain = |line| [str::trim_end(line).trim_end_matches([';', ',']), "\n"];
        return text.lines().flat_map(plain).collect::<String>().into();
    }
    text.into()
}
