//! What stands between the cells of a table.

use super::cell::number;
use super::line::{is_comment, split_attributes};
use crate::read::scan::{group_length, lines, starts_with_keyword, words};
use crate::read::{Format, ReadOptions};

/// Where they occur equally often, the earlier is the separator and the later is part of a cell.
const CANDIDATES: [u8; 4] = *b"\t;,|";
const SAMPLE_LINES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// Any run of white space.
    Spaces,
    /// Runs of white space, although this character could have been the separator.
    SpacesDespite(u8),
    Character(u8),
}

/// The separator that a first line `sep=;` announces to Excel.
pub(super) fn announced(line: &str) -> Option<u8> {
    let line = line.trim_start_matches('"');
    let separator = *line.as_bytes().get(4).unwrap_or(&b'\t');
    (starts_with_keyword(line, "sep=") && CANDIDATES.contains(&separator)).then_some(separator)
}

pub(super) fn detect(text: &str, hint: Option<Format>, options: &ReadOptions) -> Separator {
    let data = lines(text).map(|(_, line)| line).filter(|line| !is_comment(line));
    let sample: Vec<&str> = data.take(SAMPLE_LINES).map(|line| split_attributes(line).0).collect();
    if let Some(separator) = sample.first().and_then(|line| announced(line)) {
        return Separator::Character(separator);
    }
    let holding = |byte| sample.iter().copied().filter(move |line| separates(line, byte));
    let commonest = CANDIDATES.into_iter().rev().max_by_key(|&byte| holding(byte).count());
    let byte = commonest.filter(|&byte| holding(byte).next().is_some()).unwrap_or(b',');
    if options.format == Some(Format::Csv) {
        return Separator::Character(byte);
    }
    let held: Vec<&str> = holding(byte).collect();
    let spaced = |line: &&&str| !separates(line, byte) && words(line).nth(1).is_some();
    if held.is_empty() || held.len() < sample.iter().filter(spaced).count() {
        Separator::Spaces
    } else if hint == Some(Format::Csv) && options.format.is_none() {
        Separator::Character(byte)
    } else if byte == b'\t' {
        // A tab before the header alone leaves the corner of a grid empty.
        let has_corner =
            text.lines().next().is_some_and(|top| top.starts_with('\t') && !top.trim().is_empty())
                && text.lines().nth(1).is_some_and(|line| !line.starts_with('\t'));
        if tabs_are_spaces(&held) && !has_corner {
            Separator::Spaces
        } else {
            Separator::Character(byte)
        }
    } else if held.iter().all(|line| is_in_weight(line, byte)) {
        Separator::Spaces
    } else if held.iter().all(|line| is_in_both_names(line, byte)) {
        Separator::SpacesDespite(byte)
    } else {
        Separator::Character(byte)
    }
}

/// Whether `byte` stands outside quotes and tuples. A tab after a comma is only padding.
fn separates(line: &str, byte: u8) -> bool {
    let (bytes, mut at) = (line.as_bytes(), 0);
    let mut previous = b' ';
    while let Some(&current) = bytes.get(at) {
        if current == byte && !(byte == b'\t' && b",;\t".contains(&previous)) {
            return byte != b';' || at + 1 < bytes.len() || !line.contains([' ', '\t', ',']);
        }
        let opens = b"\"'(".contains(&current) && b" \t,;|".contains(&previous);
        at += opens.then(|| group_length(&line[at..])).flatten().unwrap_or(1);
        previous = bytes[at - 1];
    }
    false
}

/// As in `1 2<tab>0.5`, and where runs of tabs line up two columns.
fn tabs_are_spaces(lines: &[&str]) -> bool {
    let first_cell = |line: &&str| starts_with_two_numbers(line.split('\t').next().unwrap_or(line));
    lines.iter().all(first_cell)
        || lines.iter().any(|line| line.contains("\t\t"))
            && lines.iter().all(|line| words(line).count() == 2)
}

pub(super) fn starts_with_two_numbers(line: &str) -> bool {
    words(line).take(2).filter(|word| word.parse::<f64>().is_ok()).count() == 2
}

/// As in `a b 0,5`, or after two numbers.
fn is_in_weight(line: &str, byte: u8) -> bool {
    let mut words = words(line).enumerate();
    starts_with_two_numbers(line)
        || words
            .all(|(i, word)| !word.contains(char::from(byte)) || i >= 2 && number(word).is_some())
}

/// As in `0,0 0,1`.
fn is_in_both_names(line: &str, byte: u8) -> bool {
    let separator = char::from(byte);
    let inside = |word: &str| word.contains(separator) && word.trim_matches(separator) == word;
    let mut words = words(line);
    words.by_ref().take(2).filter(|word| inside(word)).count() == 2
        && words.all(|word| number(word).is_some())
}
