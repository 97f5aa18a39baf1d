//! Whether a table is a grid at all.

use super::shape::{Shape, has_names};
use crate::read::error::{Fault, Result};
use crate::read::table::cell::{Entry, is_binary, is_letter, number};
use crate::read::table::columns::{self, is_heading, is_id, is_key, is_no_end, is_remark};
use crate::read::table::rows::{column, share_names};
use crate::read::table::sample::Table;

/// An edge list with more columns of numbers than this, and hardly more rows, is not credible.
const WIDEST_EDGE_LIST: usize = 4;
const SETTLE: &str = "--format adjacency-matrix or --format edge-list settles it";

/// Whether the table is a grid rather than a list. One that could be either is refused.
pub(in crate::read::table) fn is_likely(
    table: &Table,
    shape: &Shape,
    notes: &mut Vec<String>,
) -> Result<bool> {
    let (body, k) = (shape.body, shape.entries.len());
    let has = |letter| shape.cells().any(|cell| cell.eq_ignore_ascii_case(letter));
    // A few bad cells are faults in a grid, and many are names, as are `x` and `y` together.
    let bad = shape.cells().filter(|cell| Entry::of(cell).is_none()).count();
    if k == 0 || 3 * bad > k * body.len() || has("x") && has("y") {
        return Ok(false);
    }
    let even = body.iter().all(|row| row.width() == shape.width);
    let is_ragged = !even && table.is_spaced() && shape.header.is_none() && !shape.is_binary();
    let is_blank = shape.cells().all(str::is_empty) && !table.sample[0].get(0).is_empty();
    if is_ragged || is_blank || body.iter().any(|row| row.attributes.is_some()) {
        return Ok(false);
    }
    let square = even && if table.complete { body.len() == k } else { body.len() <= k };
    let chose = |reading| format!("the {k} rows of {k} numbers were read as {reading}; {SETTLE}");
    let either = |what: &str| Err(Fault::new(format!("this is either {what}")).at(body[0].line));
    if let Some(names) = shape.names {
        let is_whole = body.len() == k || !table.complete || shape.title(names).is_empty();
        if shape.agrees() && is_whole && (k > 1 || shape.title(names).is_empty()) {
            // pandas numbers the rows and the columns of a list of edges in just the same way.
            let like_edges = !shape.is_worded(names) && k <= 3 && !shape.is_hollow();
            notes.extend(like_edges.then(|| chose("a matrix")));
            return Ok(true);
        }
        let simple = square && shape.is_hollow() && (k > WIDEST_EDGE_LIST || shape.is_symmetric());
        return match with_names(shape, names, table.bipartite) {
            _ if k > 2 && simple && shape.remarks.is_empty() => Ok(true),
            Some(verdict) => Ok(verdict),
            None => either(
                "a matrix with named rows or edges with further data; \
                 --format adjacency-matrix or --columns settles it",
            ),
        };
    }

    let (bare, wide) = (shape.header.is_none(), k > WIDEST_EDGE_LIST);
    let has_marks = shape.cells().any(|cell| !cell.is_empty() && number(cell).is_none());
    let enough = k > 2 && body.len() > 2 || body.len() > 1 && (k > 3 || k > 1 && has_marks);
    if shape.is_binary() && enough || table.bipartite && wide && bare {
        return Ok(true);
    }
    if square && k <= 2 {
        return Ok(shape.skip == 0
            && !has_marks
            && shape.is_hollow()
            && (shape.is_binary() || shape.is_symmetric()));
    }
    if square && shape.is_symmetric() && (k > 3 || shape.is_hollow()) {
        return Ok(true);
    }
    if square && wide && (bare || shape.is_hollow()) {
        notes.extend(bare.then(|| chose("a matrix")));
        return Ok(true);
    }
    let is_small = |cell: &str| cell.parse::<u8>().is_ok();
    if square && bare && (shape.is_hollow() || k > 3 && shape.cells().all(is_small)) {
        return either(&format!("a {k} × {k} matrix or {k} edges with weights; {SETTLE}"));
    }
    // As edges, these rows would have hardly any vertices, or would leave most of the text unread.
    let no_vertices = k > 2 && body.len() > 2 && (0..2).all(|at| column(body, at).all(is_binary));
    let squat = bare
        && even
        && (wide && body.len() <= 2 * k || k > 3 && body.len() == 1 && shape.cells().all(is_small));
    if no_vertices || squat {
        return either(
            "a matrix or edges with further data; --format adjacency-matrix --bipartite joins \
             rows to columns, and --columns 1,2 reads an edge from each row",
        );
    }
    notes.extend((square && bare).then(|| chose("edges")));
    Ok(false)
}

/// Whether a table whose rows have names of their own is a grid, if that can be told.
fn with_names(shape: &Shape, names: usize, bipartite: bool) -> Option<bool> {
    let (body, k, binary) = (shape.body, shape.entries.len(), shape.is_binary());
    let (corner, next) = (shape.title(names), shape.title(shape.entries[0]));
    let leads = names < shape.entries[0];
    let worded = leads && shape.is_worded(names);
    let distinct = has_names(body, names);
    let headed = shape.header.is_some();
    let ends = shape.header.as_ref().and_then(columns::ends);
    let has_weights = headed && shape.entries.iter().any(|&at| is_no_end(shape.title(at)));
    let like_edges = ends.is_some() || has_weights || is_heading(next) && !binary || is_key(next);

    if ends.is_some_and(|ends| !ends.twins && ends.columns.contains(&names)) {
        return Some(false);
    }
    // A second column of words before the entries may hold the other ends of edges.
    let is_rival =
        |&&at: &&usize| at < shape.entries[0] && shape.is_worded(at) && !is_remark(shape.title(at));
    if let Some(&rival) = shape.remarks.iter().find(is_rival).filter(|_| worded) {
        let are_ends = like_edges
            || share_names(body, [names, rival])
            || is_key(shape.title(rival)) && is_key(corner)
            || k == 2 && is_heading(corner) && is_heading(shape.title(rival));
        let could_be_grid = !are_ends && binary && distinct && headed && k > 1;
        return (!could_be_grid || k > 2).then_some(could_be_grid);
    }
    if k == 1 {
        let doubtful = binary && worded && distinct && headed && !like_edges && !is_heading(next);
        return match doubtful && !shape.cells().any(is_letter) {
            true if !corner.is_empty() => None,
            _ => Some(binary && worded && headed && corner.is_empty()),
        };
    }
    if binary {
        let is_long = k > 2 && body.len() > 2 || k > 3 && body.len() > 1;
        return match (headed, worded) {
            (true, true) => Some(k > 2 || !has_weights),
            (true, false) => Some(is_long || body.len() > 1 && !like_edges),
            (false, true) => Some(is_long || distinct && body.len() > 1),
            (false, false) => (!is_long || !leads || bipartite).then_some(is_long),
        };
    }
    if worded && headed && corner.is_empty() && (k > 2 || !like_edges) {
        return Some(true);
    }
    let is_announced = headed && (is_heading(corner) || leads && is_id(corner));
    let doubtful = match worded {
        true if k > 2 && shape.remarks.is_empty() => ends.is_none() && (headed || body.len() > 1),
        true => headed && !like_edges,
        false => k > 2 && is_announced && !like_edges,
    };
    (!(doubtful && distinct)).then_some(false)
}
