//! Which format a file is in. Content decides, and the extension only breaks ties.

use super::scan::{starts_with_keyword, words};
use super::{Format, dimacs, dot, gml, graph6, printed, xml};

/// Keywords are looked for in this many lines, not counting comments.
const HEAD_LINES: usize = 20;

pub(super) fn from_extension(name: &str) -> Option<Format> {
    let name = name.to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.parse().ok()
}

/// Whether a file that starts with `line` is graph6 or sparse6.
pub(super) fn is_graph6(line: &[u8], hint: Option<Format>) -> bool {
    match hint {
        Some(Format::Graph6 | Format::Sparse6) => graph6::has_alphabet(line),
        // A short word, such as the name Bo, can be valid graph6.
        Some(Format::EdgeList | Format::Csv | Format::AdjacencyList) if line.len() < 8 => false,
        _ => graph6::is_likely(line),
    }
}

/// The format that marks itself in `text`. Tables have no mark, and are told apart by shape.
pub(super) fn from_content(text: &str, hint: Option<Format>) -> Option<Format> {
    let start = text.trim_start();
    let lines = || start.lines().map(str::trim).filter(|line| !line.is_empty());
    let head = || lines().filter(|line| !line.starts_with(['#', '%'])).take(HEAD_LINES);
    let starts = |line, marks: &[&str]| marks.iter().any(|mark| starts_with_keyword(line, mark));
    let banner = |line| starts(line, &["%%MatrixMarket", "%MatrixMarket", "%% MatrixMarket"]);
    // DOT goes first, since its comments may have lines that start in any way.
    Some(if dot::is_likely(start) {
        Format::Dot
    } else if lines().take(HEAD_LINES).any(banner) {
        Format::MatrixMarket
    } else if head().any(|line| starts(line, &["<?xml", "<graphml", "<!", "<gexf", "<html"])) {
        if xml::root(start).as_deref() == Some("gexf") { Format::Gexf } else { Format::GraphMl }
    } else if is_printed_table(start) {
        return None;
    } else if is_json(start) {
        Format::NodeLinkJson
    } else if gml::is_likely(start) {
        Format::Gml
    } else if head().any(|line| starts(line, &["*vertices", "*network", "*edges", "*arcs"])) {
        Format::Pajek
    } else if dimacs::is_likely(lines()) {
        Format::Dimacs
    } else {
        // A damaged document must get its own reader's error, not pass for a list of edges.
        let sizes = || head().next().is_some_and(|line| words(line).count() == 3);
        match hint {
            Some(format @ (Format::Gml | Format::GraphMl | Format::Gexf | Format::Dot)) => format,
            Some(Format::MatrixMarket) if sizes() => Format::MatrixMarket,
            _ => unmarked_document(head())?,
        }
    })
}

fn is_json(start: &str) -> bool {
    let after_bracket = start.strip_prefix('[').map(str::trim_start);
    start.starts_with('{') || after_bracket.is_some_and(|rest| rest.starts_with(['[', '{']))
}

/// Rows in brackets are a table, as a program prints one, even where they are valid JSON too.
fn is_printed_table(start: &str) -> bool {
    let is_node_link = || ["\"links\"", "\"edges\""].iter().any(|key| start.contains(key));
    !(start.starts_with('{') && is_node_link()) && printed::is_literal(start)
}

/// A document below a title or inside a code fence, which its reader will point at.
fn unmarked_document<'a>(mut head: impl Iterator<Item = &'a str>) -> Option<Format> {
    head.find_map(|line| match line {
        _ if dot::is_likely(line) => Some(Format::Dot),
        _ if gml::is_likely(line) => Some(Format::Gml),
        _ if is_misnamed_dot(line) => Some(Format::Dot),
        _ if line == "{" || line.starts_with("{\"") => Some(Format::NodeLinkJson),
        _ => None,
    })
}

/// As in `graph my graph {`, where the name needs quotes.
fn is_misnamed_dot(line: &str) -> bool {
    let body = line.split_once('{').map(|(_, body)| body);
    (line.starts_with("graph ") || line.starts_with("digraph "))
        && body.is_some_and(|body| body.is_empty() || body.starts_with(' '))
}
