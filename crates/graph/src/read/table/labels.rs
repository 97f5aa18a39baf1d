//! Names in tables. Nothing declares them, so a slip in one makes a new vertex.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::cell::{is_error, is_missing, is_nobody};
use super::sample::Table;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Result, quoted};
use crate::read::limit::Limit;
use crate::read::names::Names;
use crate::read::scan::{is_ellipsis, is_syntax};

/// How sure it is that the cells which are taken for names are names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trust {
    /// The reading is a guess, which a piece of syntax refutes.
    Guessed,
    /// The columns are known, but may have gaps.
    Named,
    /// The user has given the format.
    Told,
}

impl Trust {
    pub fn in_table(table: &Table, named: bool) -> Self {
        match table.format {
            Some(_) => Self::Told,
            None if table.verbatim || named && !table.is_spaced() => Self::Named,
            None => Self::Guessed,
        }
    }
}

/// The names of a list, each checked when it first occurs.
pub(super) struct Vertices {
    names: Names,
    trust: Trust,
}

impl Vertices {
    pub fn new(text: &str, limit: Limit, trust: Trust) -> Self {
        Self { names: Names::for_text(text.len(), limit), trust }
    }

    /// The vertex of this name on `side`, which is put before it.
    pub fn number(&mut self, side: &str, name: &str) -> Result<usize> {
        let known = self.names.len();
        let vertex = match side {
            "" => number(&mut self.names, name)?,
            _ => number(&mut self.names, &format!("{side}{name}"))?,
        };
        let cause = match self.trust {
            _ if vertex < known => return Ok(vertex),
            Trust::Guessed if is_ellipsis(name) => return Err(Fault::cut_short()),
            Trust::Guessed | Trust::Named if is_nobody(name) || is_error(name) || name == "?" => {
                "marks a missing value; empty the cell if there is no vertex"
            }
            Trust::Guessed if is_syntax(name) => {
                "looks like a piece of code or of a print that is not understood; write an edge on each line"
            }
            _ => return Ok(vertex),
        };
        Err(Fault::new(format!("{} {cause}, or pass --format if it is a name", quoted(name))))
    }

    pub fn finish(self, draft: Draft) -> Draft {
        finish(draft, self.names)
    }
}

/// The vertex of this name. An accent is the same whether it is composed or not.
pub(super) fn number(names: &mut Names, name: &str) -> Result<usize> {
    if name.is_ascii() { names.number(name) } else { names.number(&name.nfc().collect::<String>()) }
}

/// Sets the vertices of `draft`, with a note on each kind of name that looks like a slip.
fn finish(mut draft: Draft, names: Names) -> Draft {
    let mut names = names.into_vec();
    if names.iter().all(|name| is_plain_integer(name)) {
        return draft.named(names);
    }
    if let Some(wholes) = names.iter().map(|name| whole(name)).collect::<Option<Vec<i64>>>() {
        let example = names.iter().zip(&wholes).find(|(name, _)| is_float(name));
        if let Some((name, whole)) = example {
            draft
                .notes
                .push(format!("{} was read as {whole}, and likewise the others", quoted(name)));
            names = merge(&mut draft, &wholes);
        }
    }
    let odd = missing(&names).or_else(|| stray(&names, &draft.pairs)).or_else(|| listing(&names));
    draft.notes.extend(odd.into_iter().chain(lookalikes(&names)));
    draft.named(names)
}

fn is_plain_integer(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit()) && (name == "0" || !name.starts_with('0'))
}

/// The value of an integer, or of one that NumPy or pandas has written as a float.
fn whole(name: &str) -> Option<i64> {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let float =
        || name.parse::<f64>().ok().filter(|value| value.fract() == 0.0 && value.abs() < EXACT);
    if is_float(name) { float().map(|value| value as i64) } else { name.parse().ok() }
}

/// An id such as `1e5` is not one, since programs write a sign in the exponent.
fn is_float(name: &str) -> bool {
    name.contains('.') || name.contains("e+") || name.contains("E+")
}

/// Makes one vertex of those with equal values, and returns the new names.
fn merge(draft: &mut Draft, values: &[i64]) -> Vec<String> {
    let mut distinct = values.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let place = |value| distinct.partition_point(|other| other < value) as u32;
    draft.renumber(&values.iter().map(place).collect::<Vec<_>>());
    distinct.iter().map(i64::to_string).collect()
}

fn missing(names: &[String]) -> Option<String> {
    let mark = names.iter().find(|name| is_missing(name))?;
    Some(format!("{} was read as a vertex, though it may mark a missing one", quoted(mark)))
}

/// Words and integers in one column usually mean a footer, a title or a second table.
fn stray(names: &[String], pairs: &[[u32; 2]]) -> Option<String> {
    let integer: Vec<bool> = names.iter().map(|name| name.parse::<i128>().is_ok()).collect();
    let is_mixed = |side: usize| {
        pairs.windows(2).any(|two| integer[two[0][side] as usize] != integer[two[1][side] as usize])
    };
    let words = integer.iter().filter(|&&integer| !integer).count();
    let few_words = 2 * words < names.len();
    let odd = quoted(&names[integer.iter().position(|&integer| integer != few_words)?]);
    let others = if few_words { "integers" } else { "not integers" };
    (few_words && words <= 2 + names.len() / 10 || is_mixed(0) || is_mixed(1))
        .then(|| format!("{odd} was read as a vertex, though others are {others}"))
}

/// A name such as `a;b` or `[a, b]`, where `a` and `b` are vertices too.
fn listing(names: &[String]) -> Option<String> {
    const MARKS: [char; 3] = [',', ';', '|'];
    let mut candidates = names.iter().filter(|name| name.contains(MARKS)).peekable();
    candidates.peek()?;
    let known: HashSet<&str> = names.iter().map(String::as_str).collect();
    let is_known = |part: &str| known.contains(part.trim_matches([' ', '[', ']', '\'', '"']));
    let list = candidates.find(|name| name.split(MARKS).all(is_known))?;
    Some(format!("{} was read as one vertex, not as a list of them", quoted(list)))
}

fn lookalikes(names: &[String]) -> Option<String> {
    if let Some(broken) = names.iter().find(|name| name.contains('\n')) {
        return Some(format!("the name {} spans lines; is a quote missing?", quoted(broken)));
    }
    let mut seen = HashMap::with_capacity(names.len());
    let (first, second) =
        names.iter().find_map(|name| Some((seen.insert(skeleton(name), name)?, name)))?;
    Some(format!("{} and {} were read as different vertices", quoted(first), quoted(second)))
}

/// A name without the differences that typing and word processors introduce.
fn skeleton(name: &str) -> String {
    let name = name.trim_matches(|c: char| c.is_control() || ".,;:'\"\u{200b}".contains(c));
    let name = if name.bytes().all(|byte| byte.is_ascii_digit()) {
        name.trim_start_matches('0')
    } else {
        name
    };
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    let straight = name.nfkc().map(|c| match c {
        '‘' | '’' => '\'',
        '‐' | '–' | '—' | '−' => '-',
        _ => c,
    });
    straight.flat_map(char::to_lowercase).collect()
}
