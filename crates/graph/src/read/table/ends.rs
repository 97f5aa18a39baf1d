//! Which two columns of an edge list hold the ends of the edges.

use std::collections::{HashMap, HashSet};

use super::cell::{
    Entry, are_distinct, is_binary, is_letter, is_numeric, is_running_index, number, parts,
};
use super::columns;
use super::header::{Top, has_row_names};
use super::rows::{Row, column, share_names, widest};
use super::sample::Table;
use crate::read::Columns;
use crate::read::error::{Fault, Result, quoted};
use crate::read::scan::{LINKS, is_syntax};

const AS_LISTS: &str = "joins the first cell of each row to all the others";

/// The two columns. Any doubt about them is added to the notes of `top`.
pub(super) fn find(table: &Table, top: &mut Top) -> Result<[usize; 2]> {
    let body = &table.sample[top.rows..];
    let commented = || {
        let comment = table.heading_comment().filter(|_| table.header != Some(false))?;
        let names_ends = columns::ends(&comment).is_some() || table.columns.is_some();
        // Words between spaces may be a sentence, whose length fits by chance.
        let is_sentence = table.is_spaced() && columns::plain(comment.get(0)).starts_with("edge");
        (top.rows == 0 && names_ends && !is_sentence && comment.width() == body.first()?.width())
            .then_some(comment)
    };
    let mut header = top.header.clone().or_else(commented);
    if let Some(header) = header.as_mut().filter(|header| has_row_names(table, header, body)) {
        header.cells.insert(0, "".into());
        top.row_names = true;
    }
    if let Some(wanted) = table.columns {
        return chosen(wanted, header.as_ref(), body);
    }
    let named = header.as_ref().and_then(columns::ends);
    let ends = match &header {
        Some(header)
            if named.is_none() && header.iter().take(2).map(columns::plain).eq(["id", "label"]) =>
        {
            let cause = "this looks like a table of nodes, not of edges; --columns reads it anyway";
            return Err(Fault::new(cause).at(header.line));
        }
        Some(header) => by_name(table, header, body, &mut top.notes),
        None => by_content(table, body, &mut top.notes)?,
    };
    let is_told = table.format.is_some() || named.is_some_and(|named| !named.twins);
    match body.first().filter(|_| !is_told).zip(unexplained(table, header.as_ref(), body, ends)) {
        Some((first, cause)) => Err(Fault::new(cause).at(first.line)),
        None => Ok(ends),
    }
}

/// Why these ends, which nothing has named, fail to account for the other cells.
fn unexplained(
    table: &Table,
    header: Option<&Row>,
    body: &[Row],
    ends: [usize; 2],
) -> Option<String> {
    let [u, v] = ends;
    let title = |at| header.map(|header| header.get(at));
    let others = used_columns(body).filter(|at| !ends.contains(at)).take(20);
    let is_data = |at| {
        title(at).is_some_and(|name| {
            !name.is_empty() && (columns::is_no_end(name) || columns::is_remark(name))
        })
    };
    // A column that picks one end of its own row, such as the winner, lists no further vertex.
    let picks_an_end = |at| {
        let picks = |row: &&Row| ends.iter().any(|&end| row.get(end) == row.get(at));
        // A first row that does not may be a header.
        2 * body.iter().filter(picks).count() > body.len() && (header.is_some() || picks(&&body[0]))
    };
    let is_text =
        |&at: &usize| Kind::of(body, at) == Kind::Text && !is_data(at) && !picks_an_end(at);
    let texts: Vec<usize> = others.filter(is_text).collect();
    let lists =
        format!("--format adjacency-list {AS_LISTS}, below any header that --header yes skips");
    // The check of the names gives the better cause for these.
    if header.is_none()
        && ends.iter().any(|&at| column(body, at).any(|name| name.len() > 1 && is_syntax(name)))
        && !table.verbatim
    {
        return None;
    }
    let is_link = |cell: &&str| LINKS.contains(cell) && cell.len() > 1 || ["=", "│"].contains(cell);
    if let Some(link) = body.iter().flat_map(Row::iter).find(is_link).filter(|_| table.is_spaced())
    {
        return Some(format!(
            "{} is not between two single words; write an edge on each line, and put names with spaces in quotes",
            quoted(link)
        ));
    }
    let mut pairs =
        texts.iter().flat_map(|&other| ends.map(|end| [end.min(other), end.max(other)]));
    if let Some([first, second]) = pairs.find(|&pair| share_names(body, pair)) {
        let (first, second) = (first + 1, second + 1);
        return Some(format!(
            "columns {first} and {second} share names; --columns says which two hold the ends, and {lists}"
        ));
    }
    if let Some(name) = title(v + 1).filter(|name| columns::is_fallback(name))
        && are_distinct(column(body, u))
        && !column(body, v + 1).all(is_binary)
    {
        return Some(format!(
            "column {} seems to hold further choices; --format adjacency-list --header yes \
             {AS_LISTS}, and --columns {},{} ignores it",
            quoted(name),
            u + 1,
            v + 1
        ));
    }
    if header.and_then(columns::ends).is_some() {
        let is_named = |&at: &usize| {
            title(at).is_some_and(|name| {
                (texts.contains(&at) || columns::is_heading(name))
                    && !columns::is_event(name)
                    && !is_data(at)
            })
        };
        let chooser = (0..u).filter(is_named).find(|&at| are_distinct(column(body, at)))?;
        return Some(format!(
            "column {} may name edges or vertices; --columns says which two hold the ends, and {lists}",
            chooser + 1
        ));
    }
    let is_pair = |cell: &str| cell.starts_with('(') && cell.ends_with(')');
    if column(body, u).all(is_pair) && column(body, v).all(is_numeric) {
        return Some("these look like entries of a sparse matrix; write it with scipy.io.mmwrite, or pass --columns 1,2 if the pairs are vertices".into());
    }
    // Where the first cell fixes the second, they may be one name, or the start of a list.
    let linked =
        share_names(body, ends) || ends.iter().all(|&at| Kind::of(body, at) == Kind::Whole);
    let are_pairs = body.len() == 1
        && ends.iter().all(|&at| {
            parts(body[0].get(at)).len() > 1
                && body[0].get(at).starts_with(|c: char| c.is_ascii_digit())
        });
    let mut seconds = HashMap::new();
    let is_single =
        body.iter().all(|row| *seconds.entry(row.get(u)).or_insert(row.get(v)) == row.get(v));
    let could_be_sentence = table.is_spaced() && body.len() == 1 && body[0].width() > 3;
    let goes_on = could_be_sentence || texts.contains(&(v + 1)) && could_go_on(table, body, ends);
    let like_lists = !texts.is_empty() && is_single && goes_on;
    (header.is_none() && !linked && (like_lists || are_pairs)).then(|| {
        format!("rows have more than two names; put names with spaces in quotes, or pass --columns 1,2 to ignore the rest of each row; {lists}")
    })
}

/// Whether the words after the ends could be more of a list, or could follow a name of two words.
/// They cannot if they are written unlike the names before them, or are yes, no or a few labels.
fn could_go_on(table: &Table, body: &[Row], [u, v]: [usize; 2]) -> bool {
    let next = || column(body, v + 1).filter(|cell| !cell.is_empty());
    let is_proper =
        |cell: &str| cell.starts_with(char::is_uppercase) && cell.ends_with(char::is_lowercase);
    if table.is_spaced() && column(body, u).chain(column(body, v)).all(is_proper) {
        return !next().all(|cell| cell.starts_with(char::is_lowercase));
    }
    let style = |cell: &str| {
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        (
            cell.starts_with(char::is_uppercase),
            cell.starts_with(char::is_lowercase),
            has_digit,
            is_letter(cell),
        )
    };
    let styles: HashSet<_> = column(body, v).map(style).collect();
    let are_labels =
        next().count() > 3 && 2 * next().collect::<HashSet<_>>().len() <= next().count();
    let are_verdicts = next().all(|cell| is_binary(cell) && !is_letter(cell));
    !are_labels && !are_verdicts && next().any(|cell| styles.contains(&style(cell)))
}

fn by_name(table: &Table, header: &Row, body: &[Row], notes: &mut Vec<String>) -> [usize; 2] {
    let named = columns::ends(header);
    let is_usable =
        |&at: &usize| !columns::is_no_end(header.get(at)) && !columns::is_remark(header.get(at));
    let (ends, sure) =
        match (named, &used_columns(body).filter(is_usable).take(3).collect::<Vec<_>>()[..]) {
            (Some(ends), usable) => {
                let follows_names = !ends.certain && usable.first() != Some(&ends.columns[0]);
                (ends.columns, ends.unrivalled && !follows_names)
            }
            (None, &[u, v, ref others @ ..]) => ([u, v], others.is_empty()),
            (None, _) => ([0, 1], header.width() <= 2),
        };
    let [u, v] = ends.map(|column| quoted(header.get(column)));
    if !sure {
        let lists = match named.is_none() && ends == [0, 1] {
            true => format!(", and --format adjacency-list --header yes {AS_LISTS}"),
            false => String::new(),
        };
        notes.push(format!(
            "the columns {u} and {v} were read as the ends; --columns chooses{lists}"
        ));
    }
    let says_no = |cell: &str| {
        Entry::of(cell).is_some_and(|entry| entry != Entry::Blank && entry.value() == 0.0)
    };
    let is_verdict = |at| column(body, at).all(is_binary) && column(body, at).any(says_no);
    if named.is_none() && header.width() == 3 && ends == [0, 1] && is_verdict(2) {
        notes.push(format!("rows were read as edges even where {} says no", quoted(header.get(2))));
    }
    let numbered = ends.iter().all(|&column| Kind::of(body, column) == Kind::Whole);
    if named.is_none() && !table.bipartite && numbered && share_names(body, ends) {
        notes.push(format!("a number in both {u} and {v} is one vertex; --bipartite makes it two"));
    }
    ends
}

fn by_content(table: &Table, body: &[Row], notes: &mut Vec<String>) -> Result<[usize; 2]> {
    let used: Vec<usize> = used_columns(body).take(4).collect();
    let [u, v, ref others @ ..] = used[..] else { return Ok([0, 1]) };
    let kind = |column| Kind::of(body, column);
    let (third, first) = (others.first().map(|&column| kind(column)), &body[0]);
    if kind(u) != kind(v) && third == Some(kind(v)) && kind(u) != Kind::Text {
        let cause = "the first column is unlike the next two; --columns says which hold the ends";
        return Err(Fault::new(cause).at(first.line));
    }
    let like_weights = kind(u) == Kind::Fraction || kind(v) == Kind::Fraction;
    let is_path = column(body, u).skip(1).zip(column(body, v)).all(|(next, end)| next == end);
    let like_row_numbers = third == Some(Kind::Whole)
        && body.len() > 3
        && is_running_index(column(body, u))
        && !is_path;
    let has_rivals = third == Some(Kind::Text) || others.len() > 1;
    if table.format.is_none() && (like_weights || like_row_numbers || has_rivals) {
        let (line, u, v) = (first.line, quoted(first.get(u)), quoted(first.get(v)));
        notes.push(format!("line {line}: {u} and {v} were read as the ends; --columns chooses"));
    }
    Ok([u, v])
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Whole,
    Fraction,
    Text,
}

impl Kind {
    fn of(rows: &[Row], column: usize) -> Self {
        let kind = |cell| match number(cell) {
            Some(value) if value.fract() != 0.0 => Self::Fraction,
            _ if is_numeric(cell) => Self::Whole,
            _ => Self::Text,
        };
        rows.iter().map(|row| kind(row.get(column))).max().unwrap_or(Self::Whole)
    }
}

fn used_columns(rows: &[Row]) -> impl Iterator<Item = usize> {
    (0..widest(rows)).filter(|&at| column(rows, at).any(|cell| !cell.is_empty()))
}

fn chosen(wanted: &Columns, header: Option<&Row>, body: &[Row]) -> Result<[usize; 2]> {
    let first = header.or(body.first()).ok_or_else(Fault::no_graph)?;
    let columns = columns::locate(wanted, header.unwrap_or(&Row::default())).map_err(|name| {
        let (name, text) = (quoted(name), quoted(first.text));
        Fault::new(format!("no header has a column {name}; the table starts with {text}"))
    });
    let width = body.iter().map(Row::width).max().unwrap_or(usize::MAX);
    match columns.map_err(|fault| fault.at(first.line))? {
        [u, v] if u == v => Err(Fault::new("--columns names one column twice")),
        [u, v] if u.max(v) >= width => {
            Err(Fault::new(format!("there is nothing in column {}", u.max(v) + 1)).at(first.line))
        }
        columns => Ok(columns),
    }
}
