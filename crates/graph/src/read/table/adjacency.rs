//! Adjacency lists: a vertex and then its neighbours, in one row or, from networkx, in several.

use std::collections::{HashMap, HashSet};

use super::cell::{are_distinct, is_binary, is_nobody, number, parts};
use super::labels::{Trust, Vertices};
use super::line::is_comment;
use super::rows::{Row, column, widest};
use super::sample::{TOP_ROWS, Table};
use super::{columns, sizes};
use crate::read::draft::Draft;
use crate::read::error::{Fault, Result, quoted};
use crate::read::limit::Limit;
use crate::read::names::Names;
use crate::read::numbering::parse_count;
use crate::read::scan::{lines, words};
use crate::read::{Format, ReadOptions};

/// networkx opens its adjacency lists, and no other table, with the time.
pub(super) fn is_by_networkx(text: &str) -> bool {
    lines(text)
        .take_while(|(_, line)| line.starts_with('#'))
        .any(|(_, line)| line.starts_with("# GMT "))
}

/// Whether a header such as `Student, Choice 1, Choice 2` announces lists.
pub(super) fn has_choices(table: &Table) -> bool {
    // Options can also be the columns of a grid.
    choices(table).is_some_and(|(header, columns)| {
        columns[1..].iter().any(|&at| !column(&table.sample[header + 1..], at).all(is_binary))
    })
}

/// That header's row, and its columns of names.
fn choices(table: &Table) -> Option<(usize, Vec<usize>)> {
    let mut top = table.sample.iter().take(TOP_ROWS).enumerate();
    top.find_map(|(at, row)| Some((at, columns::choices(row)?)))
        .filter(|_| table.header != Some(false) && !table.is_spaced())
}

/// Whether second cells list names, as `b; c` and `c; d` do, but not `Doe, J` and `Doe, K`.
fn has_lists_in_cells(table: &Table) -> bool {
    let rows = &table.sample;
    if widest(rows) != 2
        || !are_distinct(column(rows, 0))
        || column(rows, 0).any(|cell| parts(cell).len() > 1)
    {
        return false;
    }
    let heads: HashSet<&str> = column(rows, 0).collect();
    let cells: Vec<Vec<&str>> = column(rows, 1).map(parts).collect();
    let lists = || cells.iter().filter(|list| list.len() > 1);
    let mut places = HashMap::new();
    let mut placed = cells.iter().flat_map(|list| list.iter().enumerate());
    lists().any(|list| {
        columns::is_list(rows[0].get(1)) || list.iter().all(|name| heads.contains(name))
    }) || lists().count() > 1
        && placed.any(|(place, name)| *places.entry(name).or_insert(place) != place)
}

/// Whether rows of several lengths, with no gaps, hold only names that head a row. No grid does.
pub(super) fn is_evident(table: &Table) -> bool {
    let rows = &table.sample;
    rows.iter().any(|row| row.width() != rows[0].width())
        && rows.iter().all(|row| are_distinct(row.iter()))
        && is_closed(table)
}

/// Whether the shape is that of an adjacency list: each vertex heads one row, and rows differ in
/// length or list every edge from both ends.
pub(super) fn is_likely(table: &Table, notes: &mut Vec<String>) -> Result<bool> {
    let rows = &table.sample;
    if is_multiline(table) {
        return Ok(true);
    }
    if has_lists_in_cells(table) {
        let cause = "the second column seems to list names; --format adjacency-list splits them, \
                     below any header that --header yes skips, and --columns 1,2 does not";
        return Err(Fault::new(cause).at(rows[0].line));
    }
    let heads: HashMap<&str, &Row> = rows.iter().map(|row| (row.get(0), row)).collect();
    if heads.len() < rows.len() || rows.iter().any(|row| row.attributes.is_some()) {
        return Ok(false);
    }
    let uneven = rows.iter().find(|row| row.width() != rows[0].width());
    let wide = rows.iter().any(|row| row.width() > 2);
    // Above rows of two, a lone name that never recurs is a title.
    let recurs = |name: &str| rows.iter().any(|row| row.get(1) == name);
    let is_titled = |top: &Row| {
        !wide && top.width() == 1 && number(top.get(0)).is_none() && !recurs(top.get(0))
    };
    // Sizes stand above rows of one length.
    let is_even = rows[1..].iter().all(|row| row.width() == rows[rows.len() - 1].width());
    let is_sized = || rows[0].width() != 2 && is_even && !matches!(sizes::find(table), Ok(None));
    let is_mutual = wide && is_symmetric(&heads);
    if (uneven.is_some() || is_mutual)
        && !is_titled(&rows[0])
        && is_closed(table)
        && (is_mutual && rows[0].width() != 3 || !is_sized())
    {
        let note =
            "the rows were read as an adjacency list; --format edge-list reads them as edges";
        *notes = wide.then(|| note.into()).into_iter().collect();
        return Ok(true);
    }
    let integers = |row: &Row| row.iter().all(|cell| cell.parse::<u64>().is_ok());
    match uneven {
        Some(row) if wide && rows.iter().all(integers) && sizes::find(table)?.is_none() => {
            let cause = "rows differ in length; pass --format adjacency-list if they list \
                         neighbours, or --format edge-list if they are edges with further data";
            Err(Fault::new(cause).at(row.line))
        }
        _ => Ok(false),
    }
}

fn is_symmetric(heads: &HashMap<&str, &Row>) -> bool {
    let arcs = || heads.iter().flat_map(|(&u, row)| row.iter().skip(1).map(move |v| (u, v)));
    let present: HashSet<_> = arcs().collect();
    arcs().all(|(u, v)| !heads.contains_key(v) || present.contains(&(v, u)))
}

/// Whether every name heads exactly one row.
fn is_closed(table: &Table) -> bool {
    let (mut names, mut heads) =
        (Names::for_text(table.text.len(), Limit::HIGHEST), HashSet::new());
    let distinct = table.for_each(0, |row| {
        heads.insert(names.number(row.get(0))?).then_some(()).ok_or_else(Fault::no_graph)?;
        row.iter().filter(|name| !name.is_empty()).try_for_each(|name| names.number(name).map(drop))
    });
    distinct.is_ok() && heads.len() == names.len()
}

/// networkx's other form: a vertex and its degree, then a row for each neighbour with its data.
fn is_multiline(table: &Table) -> bool {
    let is_neighbour = |row: &Row| row.attributes.is_some();
    let is_head = |row: &Row| row.width() > 1 && row.get(row.width() - 1).parse::<usize>().is_ok();
    let rows = &table.sample;
    rows.first().is_some_and(|first| !is_neighbour(first))
        && rows.iter().all(|row| is_neighbour(row) || is_head(row))
        && rows.iter().any(|row| is_neighbour(row) && row.width() == 1)
}

pub(super) fn read(table: &Table) -> Result<Draft> {
    // networkx's lists are closed, so one that is not has been split wrongly.
    let by_networkx = is_by_networkx(table.text);
    let trust = if by_networkx { Trust::Told } else { Trust::in_table(table, false) };
    let mut list = List::new(table.text, table.limit, trust, table.bipartite);
    let edgeless = |row: &Row| row.width() == 2 && row.get(1) == "0";
    let closed = by_networkx && is_closed(table);
    if is_multiline(table) || by_networkx && table.sample.iter().all(edgeless) {
        if closed && !table.sample.is_empty() && !is_multiline(table) {
            let note = "each 0 was read as a degree; --format edge-list reads it as a vertex";
            list.draft.notes.push(note.into());
        }
        read_multiline(table, &mut list)?;
    } else if by_networkx && !closed && table.format.is_none() {
        return Err(Fault::new(
            "some vertex has no row of its own, so the file is cut short or has names with \
             spaces; --format adjacency-list reads it all the same",
        ));
    } else {
        list.skips_gaps = !by_networkx;
        read_rows(table, &mut list)?;
    }
    Ok(list.finish())
}

fn read_rows(table: &Table, list: &mut List) -> Result<()> {
    let Some((header, columns)) = choices(table) else {
        let header = table.sample.iter().position(|row| row.filled() > 1).unwrap_or(0);
        let skip = if table.header == Some(true) { header + 1 } else { 0 };
        let splits = has_lists_in_cells(table);
        return table.for_each(skip, |row| match splits {
            true => list.add(row.iter().flat_map(parts)),
            false => list.add(row.iter()),
        });
    };
    let body = &table.sample[header + 1..];
    let choosers: HashSet<&str> =
        column(body, columns[0]).filter(|name| number(name).is_some()).collect();
    let mut chosen = columns[1..].iter().flat_map(|&at| column(body, at));
    if let Some(both) = chosen
        .find(|name| choosers.contains(name))
        .filter(|_| table.format.is_none() && !table.bipartite)
    {
        return Err(Fault::new(format!(
            "{both} both chooses and is chosen; --bipartite makes it two vertices, and --format adjacency-list one"
        )));
    }
    let titles = &table.sample[header];
    let chooser = quoted(titles.get(columns[0]));
    list.draft.note(
        titles.line,
        format!("each {chooser} was joined to all its choices, in whatever order"),
    );
    table.for_each(header + 1, |row| {
        if row.get(columns[0]).is_empty() || row.width() > titles.width() {
            return Err(Fault::expected("a name and its choices, as in the header", row.text));
        }
        list.add(columns.iter().map(|&at| row.get(at)))
    })?;
    table.check_total(header + 1, &mut list.draft)
}

fn read_multiline(table: &Table, list: &mut List) -> Result<()> {
    let (mut head, mut remaining, mut line) = (String::new(), 0, 0);
    table.for_each(0, |row| match (remaining, row.width()) {
        (0, 2) => {
            (head, line) = (row.get(0).to_owned(), row.line);
            remaining = parse_count(row.get(1), "the number of neighbours")?;
            list.add([row.get(0)])
        }
        (0, _) => Err(Fault::expected("a vertex and its number of neighbours", row.text)),
        (_, 1) => {
            remaining -= 1;
            list.draft.weighted |= row.attributes.is_some_and(|data| data != "{}");
            list.add([&head, row.get(0)])
        }
        _ => Err(Fault::expected("one neighbour", row.text)),
    })?;
    match remaining {
        0 => Ok(()),
        _ => {
            Err(Fault::new(format!("the file ends before {remaining} of these neighbours"))
                .at(line))
        }
    }
}

/// Whether the lines are like `0: 1 2` or `Ada: Emmy, Sofya`.
pub(super) fn has_colons(text: &str) -> bool {
    let sample = colon_lines(text).take(TOP_ROWS).map(|(_, line)| split_colon(line));
    let Some(sample) = sample.collect::<Option<Vec<_>>>() else { return false };
    let heads = || sample.iter().map(|&(head, _)| head.trim());
    // With no space after it, a colon may be part of a name or a time.
    let is_spaced = |(_, rest): &(_, &str)| rest.is_empty() || rest.starts_with([' ', '\t', '[']);
    let is_linked =
        |(_, rest): &(_, &str)| rest.split([',', ' ']).any(|name| heads().any(|head| head == name));
    let are_names =
        |(head, rest): &(&str, &str)| !head.contains('{') && number(rest.trim()).is_none();
    let is_tight = sample.iter().all(|(_, rest)| !rest.contains(':'))
        && are_distinct(heads())
        && sample.iter().any(is_linked);
    (sample.iter().all(is_spaced) && !sample.is_empty() || is_tight)
        && heads().all(|head| !head.contains([',', ';', '\t']))
        && (heads().any(|head| words(head).count() == 1)
            || sample.len() > 1 && are_distinct(heads()) && sample.iter().all(are_names))
}

fn colon_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(text).filter(|(_, line)| !is_comment(line) && !line.starts_with('#'))
}

fn split_colon(line: &str) -> Option<(&str, &str)> {
    line.split_once(':').filter(|(head, _)| !head.is_empty())
}

pub(super) fn read_colons(text: &str, options: &ReadOptions) -> Result<Draft> {
    let trust = if options.format.is_some() { Trust::Told } else { Trust::Guessed };
    let mut list = List::new(text, options.limit(), trust, options.bipartite);
    list.skips_gaps = true;
    let has_commas = colon_lines(text)
        .any(|(_, line)| split_colon(line).is_some_and(|(_, rest)| bare(rest).contains(',')));
    for (at, line) in colon_lines(text).skip(usize::from(options.header == Some(true))) {
        let missing = || Fault::expected("a vertex, a colon and its neighbours", line).at(at);
        let (head, rest) = split_colon(line).ok_or_else(missing)?;
        if trust == Trust::Guessed
            && ["nodes", "vertices", "edges"].contains(&&*columns::plain(head))
        {
            let cause = "this is no vertex with its neighbours; write an edge on each line";
            return Err(Fault::new(cause).at(at));
        }
        let rest = bare(rest);
        let neighbours: Vec<&str> =
            if has_commas { rest.split(',').collect() } else { words(rest).collect() };
        let names =
            [head].into_iter().chain(neighbours).map(|name| name.trim().trim_matches(['"', '\'']));
        list.add(names).map_err(|fault| fault.at(at))?;
    }
    Ok(list.finish())
}

fn bare(list: &str) -> &str {
    list.trim().trim_matches(['[', ']', '{', '}', ',', ';'])
}

struct List {
    vertices: Vertices,
    draft: Draft,
    sides: [&'static str; 2],
    /// Whether marks such as `-` and `none` stand for no neighbour.
    skips_gaps: bool,
    gap: Option<String>,
}

impl List {
    fn new(text: &str, limit: Limit, trust: Trust, bipartite: bool) -> Self {
        let mut draft = Draft::new(Format::AdjacencyList);
        draft.mirrored = true;
        let sides = if bipartite { ["left:", "right:"] } else { ["", ""] };
        Self {
            vertices: Vertices::new(text, limit, trust),
            draft,
            sides,
            skips_gaps: false,
            gap: None,
        }
    }

    /// Adds a vertex and its neighbours.
    fn add<'a>(&mut self, row: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let mut names = row.into_iter().filter(|name| !name.is_empty());
        let Some(head) = names.next() else { return Ok(()) };
        let head = self.vertices.number(self.sides[0], head)?;
        for name in names {
            if self.skips_gaps && is_nobody(name) {
                self.gap
                    .get_or_insert_with(|| format!("{} was read as no neighbour", quoted(name)));
            } else {
                self.draft.edge(head, self.vertices.number(self.sides[1], name)?)?;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Draft {
        self.draft.notes.extend(self.gap);
        self.vertices.finish(self.draft)
    }
}
