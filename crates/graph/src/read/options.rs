//! What the user can say about a file when its content does not.

use std::str::FromStr;

use super::error::{Fault, Result};
use super::format::Format;
use super::limit::Limit;

/// Overrides for what is otherwise detected. Start from `ReadOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The two columns of a table that hold the ends of each edge.
    pub columns: Option<Columns>,
    /// Whether a table starts with a header.
    pub header: Option<bool>,
    /// Whether the two columns of a table, or the rows and columns of a matrix, are separate
    /// vertices even where their names agree.
    pub bipartite: bool,
    /// The encoding of a file that has no byte-order mark.
    pub encoding: Option<Encoding>,
    /// The sheet of a spreadsheet, by its name or its number from 1.
    pub sheet: Option<String>,
    /// A limit on the vertices of each graph that is below [`MAX_VERTICES`](crate::MAX_VERTICES).
    /// A family over it is not built, and parsing stops at the header or vertex that passes it.
    pub max_vertices: Option<usize>,
}

impl ReadOptions {
    pub(super) fn limit(&self) -> Limit {
        Limit::new(self.max_vertices)
    }

    /// Refuses an option that `format` would ignore.
    pub(super) fn check_use(&self, format: Format) -> Result<()> {
        let edges = matches!(format, Format::EdgeList | Format::Csv);
        let table = edges || matches!(format, Format::AdjacencyMatrix | Format::AdjacencyList);
        let unused = [
            ("--columns", self.columns.is_some() && !edges),
            ("--header", self.header.is_some() && !table),
            ("--bipartite", self.bipartite && !table && format != Format::MatrixMarket),
        ];
        match unused.iter().find(|(_, unused)| *unused) {
            Some((flag, _)) => Err(Fault::new(format!("{flag} does not apply to {format}"))),
            None => Ok(()),
        }
    }
}

/// Two columns, each by its name or its number from 1. It parses from `from,to` or `2,3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(super) [Column; 2]);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Index(usize),
    Name(String),
}

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let column = |word: &str| match word.parse::<usize>() {
            Ok(number) => number.checked_sub(1).map(Column::Index),
            Err(_) => (!word.is_empty()).then(|| Column::Name(word.to_owned())),
        };
        match text.split(',').map(str::trim).map(column).collect::<Vec<_>>().as_slice() {
            [Some(u), Some(v)] if u != v => Ok(Self([u.clone(), v.clone()])),
            _ => Err("give two columns, by name or by number from 1, as in from,to or 2,3".into()),
        }
    }
}

/// A text encoding. It parses from the labels that browsers know, such as `windows-1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let label = text.to_ascii_lowercase();
        // Python's names for these, which browsers lack.
        let label = match label.as_str() {
            "latin-1" => "latin1",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(
            || "give an encoding such as utf-8, utf-16le, windows-1252, shift_jis or gbk".into(),
        )
    }
}
