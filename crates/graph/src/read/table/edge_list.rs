//! Tables with an edge in each row.

use super::cell::{is_numeric, number};
use super::header::{self, Top};
use super::labels::{Trust, Vertices};
use super::rows::Row;
use super::sample::Table;
use super::separator::Separator;
use super::{columns, ends, sizes};
use crate::read::Format;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Result};
use crate::read::integers::Integers;
use crate::read::scan::lines;
use crate::{GraphError, MAX_EDGES};

pub(super) fn read(table: &Table) -> Result<Draft> {
    let (mut top, declared) = match sizes::find(table)? {
        Some(sizes) => {
            let notes = table.header.is_none().then_some(sizes.note).into_iter().collect();
            (Top { rows: sizes.rows, notes, ..Top::default() }, sizes.vertices)
        }
        None => (header::find(table), 0..0),
    };
    let ends = ends::find(table, &mut top)?;
    let named = top.header.as_ref().and_then(columns::ends).is_some() || table.columns.is_some();
    let mut vertices = Vertices::new(table.text, table.limit, Trust::in_table(table, named));
    declared.clone().try_for_each(|vertex| vertices.number("", &vertex.to_string()).map(drop))?;

    let mut draft = Draft::new(format(table, &top));
    draft.notes = top.notes;
    draft.directed =
        ["# Directed graph", "% asym "].iter().any(|mark| table.text.starts_with(mark));
    let body = &table.sample[top.rows..];
    let model = body.iter().find(|row| row.width() > 1);
    let titles = top.header.as_ref().map(|header| header.width() + usize::from(top.row_names));
    // A column may lack its name, but then in every row.
    let all_alike = |row: &&Row| body.iter().all(|other| other.width() == row.width());
    let width = model.filter(|row| titles.is_none() || all_alike(row)).map(Row::width);
    let mut list = EdgeList {
        table,
        model,
        ends,
        width: width.max(titles).unwrap_or(0),
        headed: titles.is_some(),
        settled: named || table.format.is_some(),
        integers: (!table.bipartite && declared.is_empty())
            .then(|| Integers::for_text(table.text.len(), table.limit)),
        vertices,
        draft,
        oddities: Vec::new(),
    };
    check_length(table, top.rows)?;
    table.for_each(top.rows, |row| match &top.header {
        // Files that were joined end to end repeat their header.
        Some(header) if header.cells == row.cells => Ok(()),
        _ => list.row(row),
    })?;
    let EdgeList { integers, vertices, mut draft, oddities, .. } = list;
    oddities.into_iter().for_each(|(line, note)| draft.note(line, note));
    table.check_total(top.rows, &mut draft)?;
    let mut draft = match integers {
        Some(integers) => integers.apply(draft),
        None => vertices.finish(draft),
    };
    if draft.vertex_count() == 0 && table.format.is_none() {
        return Err(Fault::new("there are no edges below the header"));
    }
    draft.notes.extend(promised_by_snap(table.text, draft.vertex_count()));
    Ok(draft)
}

/// Refuses a list with too many edges before any is parsed. It counts the lines that surely hold
/// one: those with no quote, that start and end with a letter or a digit and have a separator.
fn check_length(table: &Table, skip: usize) -> Result<()> {
    let text = table.text.as_bytes();
    let line_feeds = || {
        text.chunks(255)
            .map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>()))
    };
    if text.len() <= 4 * MAX_EDGES
        || line_feeds().sum::<usize>() <= MAX_EDGES
        || text.contains(&b'"')
    {
        return Ok(());
    }
    let is_separator = |byte: &u8| match table.separator {
        Separator::Character(separator) => *byte == separator,
        _ => byte.is_ascii_whitespace(),
    };
    let is_edge = |(_, line): &(usize, &str)| matches!(line.as_bytes(), [first, inner @ .., last] if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() && inner.iter().any(is_separator));
    let first = table.sample.get(skip).map_or(0, |row| row.line - 1);
    let mut edges = (1..).zip(table.text.split('\n')).skip(first).filter(is_edge);
    edges
        .nth(MAX_EDGES)
        .map_or(Ok(()), |(line, _)| Err(Fault::from(GraphError::TooManyEdges).at(line)))
}

/// A note if SNAP's comment `# Nodes: N` disagrees with the vertices that were found.
fn promised_by_snap(text: &str, found: usize) -> Option<String> {
    let mut comments = lines(text).take_while(|(_, line)| line.starts_with('#'));
    let (line, rest) = comments.find_map(|(n, line)| Some((n, line.strip_prefix("# Nodes:")?)))?;
    let promised: usize = rest.split_whitespace().next()?.parse().ok()?;
    (promised != found)
        .then(|| format!("line {line}: the comment gives {promised} vertices, but {found} occur"))
}

fn format(table: &Table, top: &Top) -> Format {
    table.format.unwrap_or(match table.separator {
        Separator::Character(b'\t')
            if table.verbatim || top.header.is_none() && table.hint != Some(Format::Csv) =>
        {
            Format::EdgeList
        }
        Separator::Character(_) => Format::Csv,
        _ => Format::EdgeList,
    })
}

struct EdgeList<'t, 'a> {
    table: &'t Table<'a>,
    /// The first row that has more than one cell.
    model: Option<&'t Row<'a>>,
    ends: [usize; 2],
    /// The number of cells that the header or the model accounts for.
    width: usize,
    headed: bool,
    /// Whether the header or an option names the ends, so that any other cell is mere data.
    settled: bool,
    /// Stands in for `vertices` until a name does not fit.
    integers: Option<Integers>,
    vertices: Vertices,
    draft: Draft,
    /// The first line on which each note applies.
    oddities: Vec<(usize, &'static str)>,
}

impl EdgeList<'_, '_> {
    fn note(&mut self, row: &Row, note: &'static str) {
        if self.oddities.iter().all(|(_, earlier)| *earlier != note) {
            self.oddities.push((row.line, note));
        }
    }

    /// A row may have a weight more or less than the others, but no further names.
    fn uneven_row(&mut self, row: &Row) -> Result<()> {
        let is_wider = row.width() > self.width;
        let widest = if is_wider { Some(row) } else { self.model };
        let is_word = |at| widest.is_some_and(|row| !is_numeric(row.get(at)));
        let is_worded =
            self.table.is_spaced() && !self.headed && is_word(2) && (is_word(0) || is_word(1));
        let is_list = is_wider
            && (self.headed || row.width() > self.width + 1 && (is_word(0) || !is_word(2)));
        if !self.settled && (is_worded || is_list) {
            return Err(Fault::new(
                "rows differ in their number of cells; put names with spaces in quotes, or pass \
                 --format adjacency-list, or --columns 1,2 to ignore the rest of each row",
            ));
        }
        if is_wider {
            self.note(row, "there are more cells than above, and the extra ones were ignored");
        }
        Ok(())
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        if row.width() != self.width && row.width() > 1 {
            self.uneven_row(row)?;
        }
        let [u, v] = self.ends.map(|column| row.get(column));
        if u.is_empty() || v.is_empty() {
            return self.half_row(row, u, v);
        }
        if row.attributes.is_some() && row.width() > 2 && self.ends == [0, 1] {
            return Err(Fault::new(
                "names with spaces cannot be told apart here; write the file with delimiter=\",\"",
            ));
        }
        self.draft.weighted |= row.filled() > 2 || row.attributes.is_some_and(|data| data != "{}");
        self.edge(u, v)
    }

    fn edge(&mut self, u: &str, v: &str) -> Result<()> {
        if let Some(integers) = &mut self.integers
            && let (Some(u), Some(v)) = (integers.value(u), integers.value(v))
        {
            return self.draft.edge(integers.insert(u)?, integers.insert(v)?);
        }
        let (u, v) = (self.vertex("left:", u)?, self.vertex("right:", v)?);
        self.draft.edge(u, v)
    }

    /// A name with nothing beside it is how tables list an isolated vertex.
    fn half_row(&mut self, row: &Row, u: &str, v: &str) -> Result<()> {
        let has_cell = match self.table.separator {
            Separator::Character(byte) => row.text.contains(char::from(byte)),
            _ => false,
        };
        let beside =
            row.iter().skip(self.ends[0].min(self.ends[1])).filter(|cell| !cell.is_empty());
        match (u, v, beside.count()) {
            ("", "", _) if has_cell => {
                self.note(row, "both ends are empty, so the row was skipped")
            }
            (_, _, 1) if has_cell || self.could_be_vertex(u) => {
                if v.is_empty() { self.vertex("left:", u) } else { self.vertex("right:", v) }?;
                self.note(row, "there is only one end, so it was kept as a vertex with no edge");
            }
            _ if has_cell => return Err(Fault::expected("both ends of an edge", row.text)),
            _ => return Err(Fault::expected("two vertices", row.text)),
        }
        Ok(())
    }

    /// Whether a lone word is like the names in the full rows, and so no footer or broken edge.
    fn could_be_vertex(&self, word: &str) -> bool {
        let is_alike =
            |row: &Row| number(row.get(self.ends[0])).is_some() == number(word).is_some();
        !word.is_empty()
            && !word.contains([' ', '\t', ',', ';', '|', ':'])
            && self.model.is_some_and(is_alike)
    }

    fn vertex(&mut self, side: &str, name: &str) -> Result<usize> {
        if self.integers.take().is_some() {
            for end in self.draft.pairs.as_flattened_mut() {
                *end = self.vertices.number("", &end.to_string())? as u32;
            }
        }
        self.vertices.number(if self.table.bipartite { side } else { "" }, name)
    }
}
