//! Grids: adjacency matrices, and tables of who can do what. An entry joins its row to its column.

mod likely;
mod shape;

use std::collections::HashSet;

use super::cell::{Entry, is_missing, number};
use super::columns::{is_id, is_total};
use super::labels;
use super::rows::Row;
use super::sample::Table;
use super::totals::Tally;
use crate::read::Format;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Result, quoted};
use crate::read::names::Names;
pub(super) use likely::is_likely;
pub(super) use shape::Shape;

pub(super) fn read(table: &Table, shape: &Shape) -> Result<Draft> {
    let mut grid = Grid::new(table, shape);
    let (columns, mut rows, mut last_line) = (shape.entries.len(), 0, 1);
    let mut row_names = Vec::new();
    table.for_each(shape.skip, |row| {
        table.limit.check(if table.bipartite {
            rows + 1 + columns
        } else {
            columns.max(rows + 1)
        })?;
        // A legend or a footer has nothing beside it, and is more than a name.
        let name = row.get(0);
        let is_apart = !grid.sparse || row.line > last_line + 1;
        if row.width() == 1
            && (name.contains(['=', ':']) || is_apart && name.matches(' ').count() > 1)
            && !shape.agrees()
        {
            grid.doubt.get_or_insert_with(|| format!("line {}: skipped as a footnote", row.line));
            return Ok(());
        }
        grid.row(row, rows)?;
        row_names.extend(shape.names.map(|at| row.get(at).to_owned()));
        (rows, last_line) = (rows + 1, row.line);
        Ok(())
    })?;
    let mut draft = grid.draft;
    draft.notes.extend(grid.doubt);
    table.check_total(shape.skip, &mut draft)?;
    let row_names: Vec<&str> = row_names.iter().map(String::as_str).collect();
    let titles: Vec<&str> = shape.entries.iter().map(|&at| shape.title(at)).collect();
    match (shape.names.is_some(), shape.header.is_some()) {
        (true, true) => {
            // A slip in a name, or a short form of it, does not make a second side.
            let is_one_graph = !table.bipartite && rows == columns && !shape.agrees();
            let is_one_graph = is_one_graph
                && shape.is_hollow()
                && shape.is_symmetric()
                && is_alike(&row_names, &titles);
            by_name(table, draft, [if is_one_graph { &titles } else { &row_names }, &titles])
        }
        _ if table.bipartite => {
            draft.pairs.iter_mut().for_each(|[_, column]| *column += rows as u32);
            Ok(draft.two_sided(rows, columns, 0))
        }
        _ if rows != columns => Err(Fault::new(format!(
            "the matrix has {rows} rows and {columns} columns; --bipartite joins rows to columns"
        ))
        .at(last_line)),
        (true, false) => by_name(table, draft, [&row_names, &row_names]),
        (false, true) => by_name(table, draft, [&titles, &titles]),
        (false, false) => {
            draft.mirrored = true;
            Ok(draft.counted(rows, 0))
        }
    }
}

/// Whether rows and columns whose entries are symmetric could be the same things. A few can be
/// symmetric by chance, so their names must have something in common.
fn is_alike(rows: &[&str], columns: &[&str]) -> bool {
    let initial = |name: &str| name.chars().flat_map(char::to_lowercase).next();
    let pairs = || rows.iter().zip(columns);
    rows.len() > 4
        || pairs().all(|(row, column)| initial(row) == initial(column))
        || pairs().any(|(row, column)| row == column || number(row).or(number(column)).is_some())
}

struct Grid<'t, 'a> {
    table: &'t Table<'a>,
    shape: &'t Shape<'t, 'a>,
    /// Whether a cross is an edge, if the other entries tell.
    cross: Option<bool>,
    /// Whether no cell says no, so that a short row has only lost its blanks.
    sparse: bool,
    draft: Draft,
    doubt: Option<String>,
}

impl<'t, 'a> Grid<'t, 'a> {
    fn new(table: &'t Table<'a>, shape: &'t Shape<'t, 'a>) -> Self {
        let mut draft = Draft::new(Format::AdjacencyMatrix);
        if let [title, ..] = &table.sample[..shape.skip - usize::from(shape.header.is_some())] {
            draft.note(title.line, format!("{} was skipped as a title", quoted(title.text)));
        }
        let mut skipped =
            shape.remarks.iter().filter(|&&at| shape.header.is_none() || !is_id(shape.title(at)));
        draft.notes.extend(
            skipped.next().map(|&at| format!("{} was skipped as remarks", place(shape, at))),
        );
        draft.notes.extend(
            shape.total.map(|at| format!("{} was checked and skipped as totals", place(shape, at))),
        );

        let entries = || shape.cells().filter_map(Entry::of);
        let ticks = entries().any(|entry| entry == Entry::Mark(true));
        let numbers = entries().any(|entry| matches!(entry, Entry::Number(value) if value != 0.0));
        let is_third = entries().any(|entry| entry.value() == 0.0)
            && shape.cells().any(|cell| cell.eq_ignore_ascii_case("x"));
        let cross = match (ticks, numbers) {
            (false, false) => Some(true),
            (true, false) if !is_third => Some(false),
            _ => table.format.map(|_| true),
        };
        let sparse = shape.header.is_some()
            && entries().all(|entry| entry == Entry::Blank || entry.value() != 0.0);
        Self { table, shape, cross, sparse, draft, doubt: None }
    }

    fn row(&mut self, row: &Row, i: usize) -> Result<()> {
        let shape = self.shape;
        let needed = shape.entries.last().map_or(0, |last| last + 1);
        let ends_blank =
            self.sparse || row.text.trim_end_matches(' ').ends_with([',', ';', '\t', '|']);
        if row.width() > shape.width
            || row.width() < needed && (self.table.is_spaced() || !ends_blank)
        {
            let (found, columns) = (row.width(), shape.entries.len());
            let found = (found + columns).saturating_sub(needed);
            return Err(Fault::new(format!(
                "this row of the matrix has {found} numbers, not {columns}"
            )));
        }
        match shape.names.map(|at| row.get(at)) {
            Some("") => return Err(Fault::new("this row of the matrix has no name")),
            Some(name) if is_total(name) && !shape.agrees() => {
                return Err(Fault::new("only the last row may hold totals; delete this one"));
            }
            _ => {}
        }
        for (j, &at) in shape.entries.iter().enumerate().filter(|&(_, &at)| row.get(at) != "0") {
            let cell = row.get(at);
            let refusal = |what, why| {
                let (cell, place) = (quoted(cell), place(shape, at));
                Fault::new(format!("expected {what} in the matrix, found {cell} in {place}{why}"))
            };
            let value = match Entry::of(cell) {
                Some(Entry::Cross) => f64::from(self.cross.ok_or_else(|| {
                    let why =
                        ", which may mean yes or no; --format adjacency-matrix reads it as yes";
                    refusal("a number", why)
                })?),
                Some(entry) => entry.value(),
                None => return Err(refusal("a number or a mark", "")),
            };
            if value != 0.0 {
                self.draft.weighted |= value != 1.0;
                self.draft.edge(i, j)?;
            }
            // Some people use these for an edge, and some for none.
            let is_doubtful = || cell == "-1" || is_missing(cell) || value == 0.0 && cell == "x";
            if self.doubt.is_none() && j != i && is_doubtful() {
                let reading =
                    if value == 0.0 { "no edge" } else { "an edge, as is every number but zero" };
                self.doubt =
                    Some(format!("line {}: {} was read as {reading}", row.line, quoted(cell)));
            }
        }
        let tally = || Tally::of(shape.entries.iter().map(|&at| row.get(at)));
        shape.total.map_or(Ok(()), |at| tally().check(row.get(at), "this row"))
    }
}

fn place(shape: &Shape, at: usize) -> String {
    match shape.title(at) {
        "" => format!("column {}", at + 1),
        title => format!("column {}", quoted(title)),
    }
}

/// Makes one vertex of each name among the rows and columns, or of each on each side.
fn by_name(table: &Table, mut draft: Draft, [rows, columns]: [&[&str]; 2]) -> Result<Draft> {
    let mut names = Names::new(table.limit);
    let mut vertices = |side: &str, labels: &[&str]| {
        let prefix = if table.bipartite { format!("{side}:") } else { String::new() };
        let mut seen = HashSet::new();
        let vertex = |label| match labels::number(&mut names, &format!("{prefix}{label}"))? {
            _ if str::is_empty(label) => {
                Err(Fault::new(format!("a {side} of the matrix has no name")))
            }
            vertex if seen.insert(vertex) => Ok(vertex as u32),
            _ => Err(Fault::new(format!("two {side}s of the matrix are named {}", quoted(label)))),
        };
        labels.iter().copied().map(vertex).collect::<Result<Vec<_>>>()
    };
    let (rows, columns) = (vertices("row", rows)?, vertices("column", columns)?);
    draft.pairs.iter_mut().for_each(|[i, j]| (*i, *j) = (rows[*i as usize], columns[*j as usize]));
    draft.mirrored = names.len() == rows.len() && names.len() == columns.len();
    let names = names.into_vec();
    let has_loops = draft.pairs.iter().any(|[u, v]| u == v);
    if draft.mirrored
        && has_loops
        && 2 * draft.mirrors() < draft.pairs.iter().filter(|[u, v]| u != v).count()
    {
        draft.notes.push(
            "a row and a column of one name are one vertex; --bipartite makes them two".into(),
        );
    }
    if draft.mirrored || table.bipartite {
        return Ok(draft.named(names));
    }
    let (rows, columns): (HashSet<_>, HashSet<_>) =
        (rows.iter().collect(), columns.iter().collect());
    let name = |vertex: &&u32| names[**vertex as usize].as_str();
    if let Some(shared) = rows.intersection(&columns).min().map(name)
        && (has_loops || number(shared).is_some())
        && table.format.is_none()
    {
        return Err(Fault::new(format!(
            "rows and columns have some names in common, such as {}, but not all; --bipartite \
             keeps them apart, and --format adjacency-matrix makes one vertex of each name",
            quoted(shared)
        )));
    }
    let odd = quoted(rows.symmetric_difference(&columns).min().map_or("", name));
    draft.notes.push(format!(
        "rows and columns differ in their names, as in {odd}, and each name became a vertex"
    ));
    Ok(draft.named(names))
}
