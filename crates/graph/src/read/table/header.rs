//! Where the data of an edge list starts: titles and headers.

use super::cell::{is_numeric, is_running_index, number};
use super::columns;
use super::rows::{Row, column};
use super::sample::{TOP_ROWS, Table};
use crate::read::error::quoted;
use crate::read::options::Column;

const SETTLE: &str = "--header yes or --header no settles it";

/// What stands above the data.
#[derive(Default)]
pub(super) struct Top<'a> {
    pub rows: usize,
    pub header: Option<Row<'a>>,
    /// Each row starts with its number, for which the header has no cell.
    pub row_names: bool,
    pub notes: Vec<String>,
}

/// The row whose names leave no doubt that it is the header of a list of edges.
pub(super) fn named(table: &Table) -> Option<usize> {
    let is_header = |row| columns::ends(row).is_some_and(|ends| ends.certain);
    let at = table.sample.iter().take(TOP_ROWS).position(is_header)?;
    (0..at).all(|above| !recurs(table, above)).then_some(at)
}

pub(super) fn find<'a>(table: &Table<'a>) -> Top<'a> {
    let rows = &table.sample;
    let first = rows.iter().take(TOP_ROWS).position(|row| row.filled() > 1);
    let first = first.filter(|&first| (0..first).all(|title| is_title(table, title)));
    let Some(first) = first.filter(|_| table.header != Some(false)) else {
        return Top::default();
    };
    // Columns that are wanted by number say nothing of a header.
    let wanted = (table.columns)
        .filter(|wanted| wanted.0.iter().any(|column| matches!(column, Column::Name(_))))
        .and_then(|wanted| {
            rows.iter().take(TOP_ROWS).position(|row| columns::locate(wanted, row).is_ok())
        });
    let is_index =
        is_running_index(rows[first].iter()) && is_running_index(column(&rows[first + 1..], 0));
    let indexed =
        (is_index && has_row_names(table, &rows[first], &rows[first + 1..])).then_some(first);
    let evident =
        wanted.or(indexed).or_else(|| named(table)).or_else(|| above_numbers(table, first));
    let at = evident.or((table.header.is_some() || above_names(table, first)).then_some(first));
    let skipped = at.map_or(first, |at| at + 1);
    let is_prose = |row: &Row| {
        let fits = rows.get(skipped).is_none_or(|data| data.width() == row.width());
        table.is_spaced() && !fits && wanted.or(indexed).is_none() && columns::ends(row).is_none()
    };
    let header = at.map(|at| rows[at].clone()).filter(|row| !is_prose(row));

    let note =
        |row: &Row, what: &str| format!("line {}: {} was {what}", row.line, quoted(row.text));
    let titles = &rows[..skipped - usize::from(header.is_some())];
    let title = titles.first().map(|row| note(row, "skipped as a title; --header no reads it"));
    let is_sure = |header| match columns::ends(header) {
        Some(ends) if ends.certain => !recurs(table, skipped - 1),
        Some(_) => evident.is_some(),
        None => false,
    };
    let doubt = match &header {
        _ if table.header.is_some() || wanted.is_some() => None,
        Some(row) if !is_sure(row) => Some(note(row, &format!("read as a header; {SETTLE}"))),
        None if at.is_none() && could_be_header(table, first) => {
            Some(note(&rows[first], &format!("read as an edge; {SETTLE}")))
        }
        _ => None,
    };
    Top { rows: skipped, header, row_names: false, notes: title.into_iter().chain(doubt).collect() }
}

/// R and pandas write the number of each row before it, and no name for that column. R puts the
/// numbers in quotes, and pandas indents the header.
pub(super) fn has_row_names(table: &Table, header: &Row, body: &[Row]) -> bool {
    let indent = |row: &Row| row.text.len() - row.text.trim_start().len();
    let is_numbered = |row: &Row| {
        row.width() == header.width() + 1
            && (row.text.starts_with('"') || table.is_spaced() && indent(row) < indent(header))
            && number(row.get(0)).is_some()
    };
    !body.is_empty() && body.iter().all(is_numbered)
}

/// Whether one of the first two cells of a row occurs in another row, as a vertex's name would.
fn recurs(table: &Table, at: usize) -> bool {
    let row = &table.sample[at];
    let others =
        || table.sample.iter().filter(|other| other.cells != row.cells).flat_map(Row::iter);
    row.iter().take(2).any(|cell| !cell.is_empty() && others().any(|other| other == cell))
}

/// A lone number, or a lone name that recurs, is a vertex or a broken edge.
fn is_title(table: &Table, at: usize) -> bool {
    !is_numeric(table.sample[at].get(0).trim_end_matches(':')) && !recurs(table, at)
        || table.sample[at].get(0).is_empty()
}

/// The last of the rows of words that stand over a column of numbers.
fn above_numbers(table: &Table, top: usize) -> Option<usize> {
    let rows = &table.sample;
    let width = rows.last()?.width();
    let is_data = |row: &Row| {
        let index = row.get(0).is_empty() && is_running_index(row.iter().skip(1));
        let numbers = row.iter().any(|cell| !cell.is_empty() && is_numeric(cell));
        let is_setting = row.get(0).ends_with(':');
        row.attributes.is_some()
            || numbers
                && !index
                && !is_setting
                && (row.width() == width || number(row.get(0)).is_some())
    };
    let words = rows[top..].iter().take(TOP_ROWS).position(is_data)?;
    let (at, body) = (top + words.checked_sub(1)?, &rows[top + words..]);
    let numeric = |column| {
        let numbers = body.iter().filter(|row| number(row.get(column)).is_some()).count();
        2 * numbers > body.len()
    };
    let last_names = (top..=at).rev().find(|&row| rows[row].filled() > 1)?;
    let is_name = |row: usize| {
        let first = rows[row].get(0);
        !first.is_empty() && !first.ends_with(':') && recurs(table, row)
    };
    ((0..rows[last_names].width().min(width)).any(numeric)
        && body.len() >= words
        && !(top..=at).any(is_name))
    .then_some(last_names)
}

/// Whether the first row is a header although the rows below are words too.
fn above_names(table: &Table, top: usize) -> bool {
    let (row, body) = (&table.sample[top], &table.sample[top + 1..]);
    if is_running_index(row.iter()) && !table.is_spaced() {
        return !body.is_empty() && body.iter().all(|row| !row.iter().take(2).any(is_numeric));
    }
    if row.iter().take(2).all(columns::is_heading) && could_be_header(table, top) {
        return true;
    }
    let Some(ends) =
        columns::ends(row).filter(|_| could_be_header(table, top) || !table.is_spaced())
    else {
        return false;
    };
    // Above `v3 v4`, the row `v1 v2` is an edge.
    let stem = |cell: &str| cell.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    let name = stem(row.get(ends.columns[0]));
    !body.is_empty()
        && !recurs(table, top)
        && !body.iter().flat_map(Row::iter).any(|cell| stem(cell) == name)
}

fn could_be_header(table: &Table, top: usize) -> bool {
    let [row, next, ..] = &table.sample[top..] else { return false };
    // Single letters above single letters of the same case are vertices.
    let style = |cell: &str| cell.parse::<char>().ok().map(char::is_uppercase);
    let letter = style(row.get(0)).filter(|_| row.iter().all(|cell| style(cell).is_some()));
    row.attributes.is_none()
        && row.iter().all(|cell| number(cell).is_none())
        && letter.is_none_or(|letter| style(next.get(0)) != Some(letter))
        && !recurs(table, top)
}
