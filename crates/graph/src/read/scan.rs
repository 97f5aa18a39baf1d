//! The pieces of lexing that several formats share.

use super::error::{Fault, Result};

/// A quote or bracket that stays open for this many bytes is taken as an ordinary character,
/// which keeps splitting linear.
const LONGEST_GROUP: usize = 1000;

/// What people and programs write between the ends of an edge. Each comes before its own parts.
pub(super) const LINKS: [&str; 15] = [
    "\\[UndirectedEdge]",
    "\\[DirectedEdge]",
    "<-->",
    "<->",
    "-->",
    "---",
    "->",
    "--",
    "=>",
    "↔",
    "→",
    "—",
    "–",
    "\u{f3d4}",
    "-",
];

/// Whether the word stands for what a print has left out.
pub(super) fn is_ellipsis(word: &str) -> bool {
    matches!(word, ".." | "..." | "…" | "⋮" | "⋯" | "⋱")
}

/// Whether the word is an operator, holds one, or has lost the other half of its brackets.
pub(super) fn is_syntax(word: &str) -> bool {
    let count = |brackets: [char; 3]| word.matches(brackets).count();
    let (opened, closed) = (count(['(', '[', '{']), count([')', ']', '}']));
    let is_operator =
        |c| "=<>-:|&".contains(c) || ('←'..='⇿').contains(&c) || ('─'..='╿').contains(&c);
    opened > closed
        || closed > opened && word.trim_end_matches([',', ';', '.']).ends_with([')', ']', '}'])
        || word.ends_with([',', ':'])
        || word.chars().all(is_operator)
        || ["->", " = ", " -- ", "→", "↔", "│"].iter().any(|operator| word.contains(operator))
}

pub(super) fn starts_with_keyword(text: &str, keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

/// The trimmed lines that are not blank, each with its number.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

/// Splits at white space, except inside quotes, which are removed, and tuples such as `(0, 1)`.
pub(super) fn words(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        line = line.trim_start();
        let first = *line.as_bytes().first()?;
        let group = group_length(line).filter(|&end| ends_word(&line[end..]));
        let end = group.or_else(|| line.find(char::is_whitespace)).unwrap_or(line.len());
        let word;
        (word, line) = line.split_at(end);
        Some(if group.is_some() && first != b'(' { &word[1..end - 1] } else { word })
    })
}

fn ends_word(rest: &str) -> bool {
    rest.chars().next().is_none_or(char::is_whitespace)
}

/// The length of the quotation or tuple that `text` starts with.
pub(super) fn group_length(text: &str) -> Option<usize> {
    let mut rest = text.bytes().enumerate().take(LONGEST_GROUP);
    let (close, _) = match rest.next()? {
        (_, quote @ (b'"' | b'\'')) => rest.find(|&(at, byte)| {
            byte == quote
                && (ends_word(&text[at + 1..]) || text[at + 1..].starts_with([',', ';', '|']))
        }),
        (_, b'(') => {
            let mut depth = 1;
            rest.find(|&(_, byte)| {
                depth += i32::from(byte == b'(') - i32::from(byte == b')');
                depth == 0
            })
        }
        _ => None,
    }?;
    Some(close + 1)
}

/// A place in a text that is read from left to right.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.offset += bytes;
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    /// Skips white space and the comments of C and of the shell.
    pub fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.take_while(char::is_whitespace);
            if self.rest().starts_with('#') || self.rest().starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if let Some(comment) = self.rest().strip_prefix("/*") {
                let length =
                    comment.find("*/").ok_or_else(|| Fault::new("a comment never ends"))?;
                self.take(length + "/**/".len());
            } else {
                return Ok(());
            }
        }
    }

    /// The fault of finding what comes next in place of `what`.
    pub fn expected(&self, what: &str) -> Fault {
        match self.rest().split_whitespace().next() {
            Some(found) => Fault::expected(what, found),
            None => Fault::new(format!("expected {what}, but the file ends")),
        }
    }

    pub fn place(&self, fault: Fault) -> Fault {
        fault.at_offset(self.text, self.offset)
    }
}
