//! Formats that are not read, and that would otherwise pass for tables.

use std::collections::HashSet;

use super::error::{Fault, Result};
use super::scan::{lines, starts_with_keyword, words};

/// Refuses such a format by its name.
pub(super) fn check(text: &str) -> Result<()> {
    let mut data = lines(text).filter(|(_, line)| !line.starts_with(['#', '%', '`']));
    let Some((line, first)) = data.next() else { return Ok(()) };
    let starts = |marks: &[&str]| marks.iter().any(|mark| starts_with_keyword(first, mark));
    let has_data = |(_, line): (_, &str)| line.to_lowercase().replace(' ', "").contains("data:");
    let is_dl = first.split([' ', '\t', ',']).next().is_some_and(|w| w.eq_ignore_ascii_case("dl"))
        && (first.len() == 2 || first.contains('=') || lines(text).take(20).any(has_data));
    let name = match first.split_once(' ').unwrap_or_default() {
        _ if starts(&["nodedef>", "edgedef>"]) => "GDF",
        _ if starts(&["*node data", "*node properties", "*tie data"]) => "VNA",
        _ if is_dl => "UCINET DL",
        _ if starts(&["LEDA.GRAPH"]) => "LEDA",
        ("(tlp", _) => "Tulip's TLP",
        ("IGRAPH", _) => "igraph's summary of a graph",
        ("graph" | "flowchart", "TD" | "TB" | "BT" | "LR" | "RL" | "TD;" | "LR;")
            if !data.next().is_some_and(|(_, next)| next.starts_with('{')) =>
        {
            "Mermaid"
        }
        _ if is_tgf(text) => "TGF, the Trivial Graph Format",
        _ => return Ok(()),
    };
    let cause = format!("this is {name}, which is not read; export the graph as GraphML or GML");
    Err(Fault::new(cause).at(line))
}

/// Whether distinct ids come first, then a line with just `#`, and then edges between those ids.
fn is_tgf(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut ids = HashSet::new();
    let is_node =
        |line| words(line).next().is_some_and(|id| !id.starts_with('#') && ids.insert(id));
    // The search for the line spares a long list of edges the set of its ids.
    if !text
        .match_indices('#')
        .any(|(at, _)| text[at + 1..].trim_start_matches(' ').starts_with('\n'))
        || !lines.clone().any(|line| line == "#")
        || !lines.by_ref().take_while(|&line| line != "#").all(is_node)
    {
        return false;
    }
    let has_label = || {
        text.starts_with("1 ")
            && words(text).nth(1).is_some_and(|word| word.parse::<f64>().is_err())
    };
    (lines.clone().next().is_some() || has_label())
        && !ids.is_empty()
        && lines.all(|line| words(line).take(2).filter(|id| ids.contains(id)).count() == 2)
}
