//! Splitting a table into rows and cells.

use std::borrow::Cow;
use std::collections::HashSet;

use csv_core::ReadFieldResult;

use super::cell::is_error;
use super::line::{is_comment, is_hashtag, split_attributes};
use super::separator::{self, Separator};
use crate::limits::MAX_CELLS;
use crate::read::error::{Fault, Result};
use crate::read::scan::{LINKS, group_length, words};

/// A row that has something in it.
#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub line: usize,
    /// Its first line, as written.
    pub text: &'a str,
    /// Trimmed, and without the empty cells at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// The dictionary that networkx writes after an edge.
    pub attributes: Option<&'a str>,
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| cell.as_ref())
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub(super) fn column<'r>(rows: &'r [Row], at: usize) -> impl Iterator<Item = &'r str> + Clone {
    rows.iter().map(move |row| row.get(at))
}

pub(super) fn widest(rows: &[Row]) -> usize {
    rows.iter().map(Row::width).max().unwrap_or(0)
}

pub(super) fn share_names(rows: &[Row], [first, second]: [usize; 2]) -> bool {
    let names: HashSet<&str> = column(rows, first).collect();
    column(rows, second).any(|name| !name.is_empty() && names.contains(name))
}

/// The rows, one at a time in one buffer.
pub(super) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: Option<u8>,
    hashtags: bool,
    row: Row<'a>,
    csv: Option<csv_core::Reader>,
}

impl<'a> Rows<'a> {
    /// Every line of `text` ends in a line feed.
    pub fn new(text: &'a str, separator: Separator, hashtags: bool) -> Self {
        let separator = match separator {
            Separator::Character(byte) => Some(byte),
            _ => None,
        };
        Self { rest: text, line: 0, separator, hashtags, row: Row::default(), csv: None }
    }

    pub fn next(&mut self) -> Result<Option<&Row<'a>>> {
        while let Some((line, after)) = self.rest.split_once('\n') {
            let (from_line, text) = (std::mem::replace(&mut self.rest, after), line.trim());
            self.line += 1;
            let announces = self.line == 1 && separator::announced(text).is_some();
            if is_comment(text) || is_hashtag(text) && !self.hashtags || announces {
                continue;
            }
            let (data, attributes) = split_attributes(text);
            (self.row.line, self.row.text, self.row.attributes) = (self.line, line, attributes);
            self.row.cells.clear();
            match (self.separator, attributes) {
                (None, _) => self.split_at_spaces(data),
                (Some(b'\t'), _) if is_typed_in(line) => self.split_at_spaces(data),
                (Some(byte), Some(_)) => self.split_at(byte, data).map(|_| ())?,
                (Some(byte), None) => self.rest = self.split_at(byte, from_line)?,
            }
            if self.row.width() > MAX_CELLS {
                let cause = format!("the row has more than the limit of {MAX_CELLS} cells");
                return Err(Fault::over_limit(cause).at(self.row.line));
            }
            while self.row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !self.row.iter().all(is_rule) {
                return Ok(Some(&self.row));
            }
        }
        Ok(None)
    }

    fn split_at_spaces(&mut self, line: &'a str) {
        for word in words(line).take(MAX_CELLS + 1) {
            let column = self.row.cells.len();
            if matches!(word, "#" | "//") && column > 0
                || word.starts_with('#') && column > 1 && !self.hashtags && !is_error(word)
            {
                break;
            }
            self.row.cells.push(word.into());
        }
        // In a longer row, a dash may be an empty cell.
        let (link, width) = (self.row.get(1), self.row.width());
        if width > 2
            && LINKS.contains(&link)
            && (width == 3 || link.ends_with(['>', '→']) || link == "--")
        {
            self.row.cells.remove(1);
        }
    }

    /// Splits the row that `text` starts with, and returns the text after it.
    fn split_at(&mut self, separator: u8, mut text: &'a str) -> Result<&'a str> {
        let ends_cell = |byte: u8| byte == separator || byte == b'\n';
        loop {
            text = text.trim_start_matches(|c| c == ' ' || c == '\t' && separator != b'\t');
            let end = if text.starts_with('"') {
                self.quoted(separator, text)?
            } else {
                let tuple = text.starts_with('(').then(|| group_length(text)).flatten();
                let from =
                    tuple.filter(|&length| !text[..length].contains(['\n', '\t'])).unwrap_or(0);
                let end = from + text[from..].bytes().take_while(|&byte| !ends_cell(byte)).count();
                self.row.cells.push(text[..end].trim().into());
                end
            };
            if text.as_bytes().get(end) != Some(&separator) || self.row.width() > MAX_CELLS {
                return Ok(text.get(end + 1..).unwrap_or_default());
            }
            text = &text[end + 1..];
        }
    }

    /// Reads the quoted cell that `text` starts with, and returns where its separator is.
    fn quoted(&mut self, separator: u8, text: &str) -> Result<usize> {
        let csv = self
            .csv
            .get_or_insert_with(|| csv_core::ReaderBuilder::new().delimiter(separator).build());
        csv.reset();
        let (mut cell, mut buffer, mut used) = (Vec::new(), [0; 128], 0);
        loop {
            let (result, read, written) = csv.read_field(&text.as_bytes()[used..], &mut buffer);
            used += read;
            cell.extend_from_slice(&buffer[..written]);
            match result {
                ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { .. } => break,
                // The text before a dictionary of attributes has no line end.
                _ if text.matches('"').count().is_multiple_of(2) && !text.ends_with('\n') => {
                    used += 1;
                    break;
                }
                _ => return Err(Fault::new("a quote is never closed").at(self.line)),
            }
        }
        let breaks = cell.iter().filter(|&&byte| byte == b'\n').count();
        // A stray quote would otherwise swallow every row up to the next quote.
        let raw = text[..used - 1].trim_end();
        if breaks > 0 && (!raw.ends_with('"') || raw.matches('"').count() % 2 == 1) {
            return Err(Fault::new("a quote is not closed in its cell").at(self.line));
        }
        self.line += breaks;
        self.row.cells.push(String::from_utf8_lossy(&cell).trim().to_owned().into());
        Ok(used - 1)
    }
}

/// Whether the cell is empty, or is drawn under a header: part of a line, or R's type of a column.
fn is_rule(cell: &str) -> bool {
    let is_type = || ["<int>", "<dbl>", "<chr>", "<fct>", "<lgl>"].contains(&cell);
    cell.is_empty()
        || cell.starts_with('<') && is_type()
        || cell.len() >= 2 && cell.bytes().all(|byte| b"-=:+".contains(&byte))
}

/// Whether a line of a file with tabs is numbers that someone has added with spaces between.
fn is_typed_in(line: &str) -> bool {
    !line.contains('\t') && words(line).all(|word| word.parse::<f64>().is_ok())
}
