//! Observables in files: a term on each line, or JSON.

use std::collections::BTreeMap;
use std::path::Path;

use num_complex::Complex64;

use super::{Observable, Term};
use crate::error::{Error, Fault, Result, refuse};
use crate::source::{self, Sources};
use crate::span::Span;

impl Observable {
    /// Reads a file, in time linear in its length.
    ///
    /// Each line has a string and its weight, in either order, and `#` starts a comment. A JSON
    /// object of strings and weights, or a list of such pairs, is read too.
    ///
    /// # Errors
    ///
    /// The file is [`Unreadable`](crate::ErrorKind::Unreadable), has no terms, or has a line that
    /// is not one real weight and one string.
    ///
    /// # Examples
    ///
    /// ```
    /// let file = tempfile::NamedTempFile::new()?;
    /// std::fs::write(&file, "# Ising\n-1 Z0 Z1\n0.5 X0\n0.5 X1\n")?;
    /// qmatch_qasm::Observable::read(file.path())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let terms = source::read_file(path).and_then(|text| {
            let (text, _) = sources.add(path.display().to_string(), text)?;
            terms(&text).map_err(|fault| fault.at(Span::default()))
        });
        terms.map(|terms| Self::of(terms.into())).map_err(|fault| sources.explain(fault))
    }
}

fn terms(text: &str) -> Result<Vec<Term>> {
    let opening: String = text.chars().filter(|c| !c.is_whitespace()).take(2).collect();
    let pairs = match &opening[..] {
        "[[" => serde_json::from_str::<Vec<(String, f64)>>(text),
        _ if opening.starts_with('{') => {
            serde_json::from_str::<BTreeMap<_, _>>(text).map(Vec::from_iter)
        }
        _ => return lines(text),
    };
    let pairs = pairs
        .map_err(|error| Fault::new(format!("expected strings with weights in JSON: {error}")))?;
    pairs.iter().map(|(text, weight)| Term::new(text, *weight)).collect()
}

fn lines(text: &str) -> Result<Vec<Term>> {
    let (mut terms, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let span = Span { start, end: start + line.len() as u32 };
        start = span.end + 1;
        let content = line.split('#').next().unwrap_or_default().trim();
        if !content.is_empty() {
            terms.push(term(content).map_err(|fault| fault.at(span))?);
        }
    }
    if terms.is_empty() {
        refuse!("this observable has no terms");
    }
    Ok(terms)
}

/// Punctuation is passed over, which reads CSV and OpenFermion's `(0.5+0j) [X0 X1] +` as well.
fn term(line: &str) -> Result<Term> {
    let line = line.trim_end_matches('+');
    let (sign, line) = match line.strip_prefix('-') {
        Some(rest) if !rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') => (-1.0, rest),
        _ => (1.0, line.trim_start_matches('+')),
    };
    let words = line.split(|c: char| c.is_whitespace() || ",;:*[]()\"'".contains(c));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    // To the parser of complex numbers, `i` is one.
    let number = |word: &str| word.parse::<Complex64>().ok().filter(|_| word != "i");
    let (weight, string) = match &words[..] {
        [first, rest @ ..] if number(first).is_some() => (number(first), rest),
        [rest @ .., last] if number(last).is_some() => (number(last), rest),
        _ => (None, &words[..]),
    };
    // In `Z 0`, the number is more likely a qubit than a weight.
    if matches!(&words[..], [letter, last] if letter.len() == 1 && last.parse::<u32>().is_ok() && number(letter).is_none())
    {
        refuse!("write the weight first, and a qubit's number right after its letter: `1 Z0`");
    }
    let (weight, string) = (weight.unwrap_or(Complex64::ONE), string.join(" "));
    if weight.im.abs() > 1e-12 {
        refuse!("the weight of `{string}` is {weight}, and must be real");
    }
    Term::new(&string, sign * weight.re)
}
