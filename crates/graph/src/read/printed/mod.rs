//! Graphs as programs print them and people type them. They are rewritten as the cells of a table.

mod items;
mod links;
mod literal;

use std::collections::HashSet;

use super::error::{Fault, Result};
use super::scan::{LINKS, lines};
use super::{Format, ReadOptions};
use items::{QUOTES, inside, line};
use literal::{Kind, Literal, Rows};

pub(super) struct Printed {
    /// The rows, with tabs between their cells.
    pub cells: String,
    /// Each row is a vertex and its neighbours.
    pub lists: bool,
    pub note: Option<String>,
}

/// Whether the text is rows in brackets.
pub(super) fn is_literal(text: &str) -> bool {
    literal::parse(text).is_some()
}

/// The rows of `text`, if all of it is one literal, or all of it is links.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Option<Printed>> {
    if let Some(literal) = literal::parse(text) {
        return match literal.kind {
            Kind::Dictionary => dictionary(&literal.rows, options),
            Kind::Lists | Kind::Rows => list(literal, options),
        }
        .map(Some);
    }
    if options.columns.is_some()
        || options.header == Some(true)
        || !matches!(options.format, None | Some(Format::EdgeList))
    {
        return Ok(None);
    }
    let is_data = |line: &&str| !line.starts_with(['#', '%', '`']) && !line.starts_with("//");
    let data = || lines(text).map(|(_, line)| line).filter(is_data);
    // A table takes `a -> b` as it stands, which spares a long list the rewriting.
    let is_row = |line: &str| {
        let mut words = line.split(' ');
        words.nth(1).is_some_and(|link| LINKS.contains(&link))
            && words.count() == 1
            && !line.contains([',', ';', ':'])
    };
    let edges = if data().all(is_row) { None } else { links::edges(data(), false) };
    edges.map(|edges| printed(&edges, false, None)).transpose()
}

fn printed(rows: &Rows, lists: bool, note: Option<&str>) -> Result<Printed> {
    let cells = rows.iter().map(|row| line(row)).collect::<Result<_>>()?;
    Ok(Printed { cells, lists, note: note.map(String::from) })
}

/// Refuses collections among plain names, which are more than the names of vertices.
fn check_alike<'a>(mut names: impl Iterator<Item = &'a &'a str> + Clone) -> Result<()> {
    match names.clone().find(|name| inside(name).is_some()) {
        Some(nested) if names.any(|name| inside(name).is_none()) => {
            Err(Fault::expected("the name of a vertex", nested))
        }
        _ => Ok(()),
    }
}

fn dictionary(rows: &Rows, options: &ReadOptions) -> Result<Printed> {
    if options.format != Some(Format::AdjacencyList) {
        check_alike(rows.iter().flatten())?;
        let keys: HashSet<&str> = rows.iter().map(|row| row[0].trim_matches(QUOTES)).collect();
        let mut values = rows.iter().flat_map(|row| &row[1..]);
        let is_even = rows.iter().all(|row| row.len() == rows[0].len() && row.len() > 2);
        let is_title = |key: &&str| {
            ["source", "from", "src", "u", "nodes", "vertices", "edges"]
                .contains(&&*key.to_lowercase())
        };
        if !values.any(|value| keys.contains(value.trim_matches(QUOTES)))
            && (keys.iter().any(is_title)
                || is_even && rows.len() < rows[0].len() && rows.len() < 4 && rows[0].len() > 3)
        {
            return Err(Fault::new(
                "the keys may name columns, not vertices; write pairs, or JSON with a list named \
                 links or edges, or pass --format adjacency-list if they are vertices",
            ));
        }
    }
    printed(rows, true, None)
}

fn list(Literal { rows, kind, wrapping }: Literal, options: &ReadOptions) -> Result<Printed> {
    let plain = printed(&rows, false, None)?;
    if rows.iter().flat_map(|row| row.iter().take(2)).any(|name| name.starts_with('[')) {
        check_alike(rows.iter().flat_map(|row| row.iter().take(2)))?;
    }
    let numbers = rows.iter().map(|row| row.iter().map(|item| item.parse().ok()).collect());
    let numbers: Option<Vec<Vec<usize>>> = numbers.collect();
    let is_short = rows.iter().any(|row| row.len() < 2);
    let is_told = options.format == Some(Format::AdjacencyList);
    let is_open = options.format.is_none() && options.columns.is_none();
    let Some(numbers) = numbers.filter(|_| kind == Kind::Lists && (is_open || is_told)) else {
        let is_refused = is_short && options.format.is_none();
        return if is_refused { Err(uneven()) } else { Ok(plain) };
    };

    let is_even = rows.iter().all(|row| row.len() == rows[0].len());
    let mutual = (0..2).find(|&first| is_mutual(&numbers, first));
    let are_pairs = is_even && rows[0].len() == 2 && is_open;
    if are_pairs && mutual.is_some() && rows.len() > 3 {
        return Err(Fault::new(
            "these are either edges or the two neighbours of each vertex in turn; \
             --format edge-list or --format adjacency-list settles it",
        ));
    }
    if let Some(first) = mutual.filter(|_| !are_pairs).or((is_told && is_short).then_some(0)) {
        let heads: Vec<String> = (first..first + rows.len()).map(|v| v.to_string()).collect();
        let rows = heads.iter().zip(&rows).map(|(head, row)| [&[head.as_str()], &row[..]].concat());
        let note =
            format!("the lists were read as the neighbours of {first}, {} and so on", first + 1);
        return printed(&rows.collect(), true, Some(&note));
    }
    match &rows[..] {
        _ if is_short => Err(uneven()),
        [sources, targets] if is_even && is_open && numbers.concat().iter().any(|&v| v > 1) => {
            let is_index = wrapping.contains("tensor") || wrapping.contains("edge_index");
            if sources.len() > 3 && !is_index && !options.bipartite {
                return Err(Fault::new(
                    "these two rows may be sources and targets; write `edge_index = ` before them \
                     if so, or pass --format adjacency-matrix --bipartite",
                ));
            }
            if !is_index || sources.len() == 2 && !wrapping.contains("edge_index") {
                return Ok(plain);
            }
            let edges = sources.iter().zip(targets).map(|(&u, &v)| vec![u, v]).collect();
            printed(&edges, false, Some("the two rows were read as sources and targets"))
        }
        _ => Ok(plain),
    }
}

fn uneven() -> Fault {
    Fault::new(
        "some lists are too short to be edges; --format adjacency-list reads them as the \
         neighbours of each vertex in turn",
    )
}

/// Whether the lists are those of a simple graph whose vertices count from `first`.
fn is_mutual(lists: &[Vec<usize>], first: usize) -> bool {
    let arcs = || (first..).zip(lists).flat_map(|(u, list)| list.iter().map(move |&v| (u, v)));
    let present: HashSet<_> = arcs().collect();
    present.len() == arcs().count() && arcs().all(|(u, v)| u != v && present.contains(&(v, u)))
}
