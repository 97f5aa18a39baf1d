//! Collections in brackets: `edges = [(0, 1), (1, 2)]`, `array([[0, 1], [1, 0]])`, `[0 1; 1 0]`,
//! `{1 <-> 2}` or `Graph({0: [1, 2], 1: [2]})`.

use super::items::{OPENERS, call, inside, items};
use super::links;
use crate::read::scan::is_ellipsis;

pub(super) type Rows<'a> = Vec<Vec<&'a str>>;

pub(super) struct Literal<'a> {
    pub rows: Rows<'a>,
    pub kind: Kind,
    /// The variable and the calls around it.
    pub wrapping: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Tuples or links, each of which is a row.
    Rows,
    /// Lists, which may also hold the neighbours of each vertex in turn.
    Lists,
    /// Each row is a key and its values.
    Dictionary,
}

/// The literal that is the whole of `text`.
pub(super) fn parse(text: &str) -> Option<Literal<'_>> {
    let (wrapping, body) = unwrap(text)?;
    let outer = items(body)?;
    let (kind, rows) = if let Some(gap) = outer.iter().find(|item| is_ellipsis(item)) {
        (Kind::Rows, vec![vec![*gap]])
    } else if outer.get(1) == Some(&":") {
        (Kind::Dictionary, outer.chunks(3).map(entry).collect::<Option<_>>()?)
    } else if let Some(edges) = links::edges([body].into_iter(), true) {
        (Kind::Rows, edges)
    } else if outer.iter().all(|item| row(item).is_none()) {
        // MATLAB and Julia end a row with a semicolon or with the line.
        let rows = body.split([';', '\n']).map(items).collect::<Option<Rows>>()?;
        let rows: Rows = rows.into_iter().filter(|row| !row.is_empty()).collect();
        (Kind::Rows, rows.iter().all(|row| row.len() > 1 && !row.contains(&":")).then_some(rows)?)
    } else {
        let rows = outer.iter().filter(|&&item| item != ";").map(|item| row(item));
        let rows: Rows = rows.collect::<Option<_>>()?;
        let is_list = outer[0].starts_with(['[', '{']) && body.len() < text.trim().len();
        let is_short = rows.iter().any(|row| row.len() < 2);
        if is_list { (Kind::Lists, rows) } else { (!is_short).then_some((Kind::Rows, rows))? }
    };
    (!rows.is_empty()).then_some(Literal { rows, kind, wrapping })
}

/// What comes before the outermost collection, and what is in it. Its brackets may be missing.
fn unwrap(text: &str) -> Option<(&str, &str)> {
    let mut text = text.trim().trim_end_matches([';', '`', '\n']);
    while text.starts_with(['#', '%', '`']) || text.starts_with("//") {
        text = text.split_once('\n')?.1.trim_start();
    }
    let first = text.lines().next()?;
    let is_name =
        |name: &str| name.starts_with(char::is_alphabetic) && !name.contains(['(', '{', '"']);
    let assigned = ["=", "<-", "]:"].iter().find_map(|sign| {
        first
            .split_once(sign)
            .filter(|(name, rest)| is_name(name) && !rest.starts_with('>'))
            .map(|(name, _)| name.len() + sign.len())
    });
    let mut body = text[assigned.unwrap_or(0)..].trim_start();
    for _ in 0..4 {
        let is_collection = |item: &&str| inside(item).is_some() || call(item).is_some();
        let Some((name, arguments)) =
            call(body).filter(|_| items(body).is_some_and(|all| all.len() == 1))
        else {
            break;
        };
        // Any other argument could add to the graph.
        let all = items(arguments)?;
        let (&collection, others) = all
            [if name == "defaultdict" { all.len().saturating_sub(1) } else { 0 }..]
            .split_first()?;
        let is_setting =
            |item: &&str| ["dtype=", "device=", "shape="].iter().any(|key| item.starts_with(key));
        body =
            (is_collection(&collection) && others.iter().all(is_setting)).then_some(collection)?;
    }
    let wrapping = &text[..body.as_ptr().addr() - text.as_ptr().addr()];
    // Tuples side by side, line after line, are the names of vertices.
    let mut lines = body.strip_prefix(OPENERS).map(|_| body.lines())?;
    let first = lines.next()?.trim_end();
    let (groups, more) = (items(first).map_or(0, |items| items.len()), lines.next().is_some());
    let is_list = !wrapping.is_empty() || first.ends_with("),") || !more && first.contains("), (");
    if body.starts_with('(') && !is_list && (groups == 2 || groups > 2 && more) {
        return None;
    }
    match items(body)?[..] {
        [only] => Some((wrapping, inside(only)?)),
        _ => Some((wrapping, body)),
    }
}

/// The items of `(0, 1)`, `[0, 1]` or `UndirectedEdge[0, 1]`.
fn row(item: &str) -> Option<Vec<&str>> {
    let is_row = |name: &str| name.ends_with("Edge") || ["set", "frozenset"].contains(&name);
    let called =
        call(item).filter(|(name, _)| is_row(name)).map(|(_, rest)| inside(rest).unwrap_or(rest));
    items(inside(item).or(called)?).filter(|row| !row.contains(&":"))
}

fn entry<'a>(entry: &[&'a str]) -> Option<Vec<&'a str>> {
    let &[key, ":", value] = entry else { return None };
    // In a dictionary of dictionaries, the inner keys are the neighbours.
    let inner_keys = || {
        let inner = items(inside(value)?).filter(|inner| inner.get(1) == Some(&":"))?;
        Some(inner.into_iter().step_by(3).collect())
    };
    Some([vec![key], row(value).or_else(inner_keys)?].concat())
}
