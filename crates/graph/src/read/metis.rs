//! METIS: a line of sizes, then on line i the neighbours of vertex i. It has no mark, but only a
//! file in this format is symmetric and has the promised sizes when read so.

use crate::read::Format;
use crate::read::draft::Draft;
use crate::read::error::Result;
use crate::read::limit::Limit;

/// The graph, if `text` bears out this reading.
pub(super) fn read(text: &str, limit: Limit) -> Result<Option<Draft>> {
    let Some((line, n, mut draft)) = parse(text) else { return Ok(None) };
    limit.check(n).map_err(|fault| fault.at(line))?;
    draft.note(line, "read as the sizes of a METIS file; --format edge-list reads rows as edges");
    Ok(Some(draft.counted(n, 1)))
}

fn numbers(line: &str) -> Option<Vec<usize>> {
    line.split_whitespace().map(|word| word.parse().ok()).collect()
}

/// The line of the sizes, the number of vertices, and the edges.
fn parse(text: &str) -> Option<(usize, usize, Draft)> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with('%'));
    let (line, sizes) = lines.find(|(_, line)| !line.trim().is_empty())?;
    // The digits of the code say whether vertices have sizes and weights, and edges weights.
    let (n, m, code, weights) = match numbers(sizes)?[..] {
        [n, m] => (n, m, 0, 1),
        [n, m, code] => (n, m, code, 1),
        [n, m, code, weights] => (n, m, code, weights),
        _ => return None,
    };
    if m == 0 || n > text.len() || ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code) {
        return None;
    }
    let skip = (code / 10 % 10 * weights).saturating_add(code / 100);
    let mut draft = Draft::new(Format::AdjacencyList);
    (draft.mirrored, draft.weighted) = (true, code % 10 == 1);
    for (u, (_, row)) in lines.enumerate() {
        for &v in numbers(row)?.iter().skip(skip).step_by(1 + code % 10) {
            let fits = u < n && (1..=n).contains(&v) && v - 1 != u && draft.pairs.len() / 2 < m;
            fits.then(|| draft.edge(u, v - 1).ok())??;
        }
    }
    (draft.pairs.len() / 2 == m && draft.mirrors() == m).then_some((line, n, draft))
}
