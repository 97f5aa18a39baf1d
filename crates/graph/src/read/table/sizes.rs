//! Edge lists that start with the number of vertices, and perhaps of edges, as in textbooks.

use std::collections::HashSet;

use super::cell::number;
use super::rows::Row;
use super::sample::Table;
use crate::read::error::{Fault, Result, quoted};

pub(super) struct Sizes {
    pub rows: usize,
    /// The vertices that they declare.
    pub vertices: std::ops::Range<usize>,
    pub note: String,
}

/// The sizes at the top of the table, if the rest of it bears them out. If it nearly does, they
/// take up no rows, and the note says so. A first row that can be no edge is never left to be one.
pub(super) fn find(table: &Table) -> Result<Option<Sizes>> {
    let numbers = |row: &Row| -> Vec<usize> {
        let all = row.iter().map(|cell| cell.parse().ok()).collect::<Option<_>>();
        all.filter(|_| row.attributes.is_none()).unwrap_or_default()
    };
    let [first, second, ..] = &table.sample[..] else { return Ok(None) };
    let (rows, n, m, sides) = match (&numbers(first)[..], &numbers(second)[..]) {
        _ if table.header == Some(false) => return Ok(None),
        (&[n], &[m]) => (2, n, Some(m), false),
        (&[n], _) => (1, n, None, false),
        (&[n, m], _) => (1, n, Some(m), false),
        // Matrix Market without its banner, or the two sides of a bipartite graph.
        (&[left, right, m], _) => (1, left.max(right), Some(m), left != right),
        _ => return Ok(None),
    };
    let (line, body) = (first.line, &table.sample[rows..]);
    let worded = body.iter().all(|row| row.iter().take(2).any(|cell| number(cell).is_none()));
    let is_unlike = worded || body.iter().all(|row| row.width() != first.width());
    let skipped = |what: &str, vertices| {
        let note = format!("line {line}: {what}; --header no reads the line as an edge");
        Ok(Some(Sizes { rows, vertices, note }))
    };
    let as_sizes = || skipped(&format!("{} was read as sizes", quoted(first.text)), 0..0);

    let (mut edges, mut from_zero, mut to_n) = (0, false, false);
    let within = table.for_each(rows, |row| {
        edges += 1;
        for cell in row.iter().take(2) {
            let vertex =
                cell.parse().ok().filter(|&v: &usize| v <= n).ok_or_else(Fault::no_graph)?;
            (from_zero, to_n) = (from_zero || vertex == 0, to_n || vertex == n);
        }
        Ok(())
    });
    let fits = within.is_ok() && !(from_zero && to_n);
    if fits && m.is_none_or(|m| m == edges) {
        match (table.bipartite, sides) {
            (true, _) if is_unlike => return as_sizes(),
            (true, _) if table.header.is_none() => {
                let note =
                    format!("line {line}: read as an edge, not as sizes; --header yes skips it");
                return Ok(Some(Sizes { rows: 0, vertices: 0..0, note }));
            }
            (false, true) if is_unlike => {
                let cause = "these look like the sizes of two sides; --bipartite reads them so, \
                             and --header no reads the line as an edge";
                return Err(Fault::new(cause).at(line));
            }
            (false, false) => {
                let start = usize::from(!from_zero);
                let end = start + table.limit.check(n).map_err(|fault| fault.at(line))?;
                return skipped(&format!("{n} was read as the number of vertices"), start..end);
            }
            _ => return Ok(None),
        }
    }
    // Vertices with other names than 1 to n can still be counted.
    let names: HashSet<&str> = body.iter().flat_map(|row| row.iter().take(2)).collect();
    let counts = [names.len(), body.len()];
    let agree = match m {
        Some(m) if is_unlike => {
            (worded || body.len() > 1) && !sides && ([n, m] == counts || [m, n] == counts)
        }
        Some(m) => [n, m] == counts && !first.iter().any(|size| names.contains(size)),
        None => counts.contains(&n),
    };
    if table.complete && agree && (is_unlike || !table.bipartite) {
        return as_sizes();
    }
    if is_unlike && (worded || first.width() == 1 || fits && edges > 1) {
        let cause = "this line is unlike the edges below, but does not give their sizes; \
                     --header yes skips it, and --header no reads it as data";
        return if table.header.is_some() { as_sizes() } else { Err(Fault::new(cause).at(line)) };
    }
    // As an edge, the row would lead to a vertex beyond all the others.
    let near = m.filter(|&m| fits && m >= n && edges > 2 && first.width() == 2 && !table.bipartite);
    Ok(near.filter(|_| table.header.is_none()).map(|m| {
        let note = format!(
            "line {line}: read as an edge, since {edges} edges follow and not {m}; \
             --header yes skips it"
        );
        Sizes { rows: 0, vertices: 0..0, note }
    }))
}
