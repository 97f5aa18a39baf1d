//! What a cell of a table holds.

const YES: [&str; 18] = [
    "true", "yes", "y", "ja", "oui", "sí", "wahr", "vrai", "✓", "✔", "✅", "☑", "√", "●", "•", "○",
    "*", "+",
];
const NO: [&str; 12] =
    ["false", "no", "n", "nein", "non", "falsch", "faux", "☐", ".", "·", "–", "—"];
const CROSSES: [&str; 7] = ["x", "×", "✗", "✘", "✕", "❌", "☒"];
const MISSING: [&str; 12] =
    ["nan", "na", "<na>", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "∞", "-"];

/// A cell of a grid.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    /// Empty, or a mark that the value is missing.
    Blank,
    Number(f64),
    Mark(bool),
    /// Yes among blanks, and no among ticks.
    Cross,
}

impl Entry {
    pub fn of(cell: &str) -> Option<Self> {
        let cell = match cell {
            "" => return Some(Self::Blank),
            "0" => return Some(Self::Number(0.0)),
            // The last of these turns a tick into an emoji.
            _ => cell.trim_matches(['%', '$', '€', '£', '\u{fe0f}']),
        };
        match number(cell) {
            Some(value) => Some(Self::Number(value)),
            None if is_among(cell, &CROSSES) => Some(Self::Cross),
            None if is_among(cell, &YES) => Some(Self::Mark(true)),
            None if is_among(cell, &NO) => Some(Self::Mark(false)),
            None => is_missing(cell).then_some(Self::Blank),
        }
    }

    pub fn value(self) -> f64 {
        match self {
            Self::Number(value) => value,
            Self::Mark(true) | Self::Cross => 1.0,
            Self::Mark(false) | Self::Blank => 0.0,
        }
    }
}

/// Whether the cell says just yes or no.
pub(super) fn is_binary(cell: &str) -> bool {
    Entry::of(cell).is_some_and(|entry| [0.0, 1.0].contains(&entry.value()))
}

/// Whether the cells have single letters that are no marks, so that `x` and `y` are names too.
pub(super) fn are_lettered<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    cells.any(|cell| is_letter(cell) && Entry::of(cell).is_none())
}

pub(super) fn is_letter(cell: &str) -> bool {
    matches!(cell.as_bytes(), [letter] if letter.is_ascii_alphabetic())
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The value of a number, with a decimal point or a decimal comma.
pub(super) fn number(cell: &str) -> Option<f64> {
    let digits = cell.trim_start_matches(['+', '-', '.']);
    digits.starts_with(|c: char| c.is_ascii_digit()).then_some(())?;
    cell.parse().or_else(|_| cell.replacen(',', ".", 1).parse()).ok()
}

/// Whether the cell could be a weight: a number, or a mark that one is missing.
pub(super) fn is_numeric(cell: &str) -> bool {
    cell.is_empty() || number(cell).is_some() || is_missing(cell)
}

/// Whether the cell is what programs write in place of a value.
pub(super) fn is_missing(cell: &str) -> bool {
    is_among(cell, &MISSING)
}

/// Whether the cell is such a mark, and unlike `NA` or `Nan` is nobody's name.
pub(super) fn is_nobody(cell: &str) -> bool {
    ["nan", "NaN", "<NA>", "N/A", "n/a", "#N/A", "null", "NULL", "None", "none", "-"]
        .contains(&cell)
}

/// Whether the text starts with a spreadsheet's error, such as `#DIV/0!`.
pub(super) fn is_error(text: &str) -> bool {
    let errors = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    errors.iter().any(|error| text.starts_with(error))
}

/// The names that a cell would hold if it were a list, such as `a; b`, `[1, 2]` or `1 2`.
pub(super) fn parts(cell: &str) -> Vec<&str> {
    let is_numbers = cell.split(' ').all(|word| word.parse::<u32>().is_ok());
    let is_mark = |c| ",;|".contains(c) && !cell.starts_with('(') || is_numbers && c == ' ';
    cell.split(is_mark).map(|part| part.trim_matches([' ', '[', ']', '{', '}', '\''])).collect()
}

/// Whether the cells run 0, 1, 2, … or 1, 2, 3, …, as default names of rows and columns do.
pub(super) fn is_running_index<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|first| cells.clone().zip(first..).all(|(cell, i)| cell.parse::<usize>() == Ok(i)))
}

/// Whether the cells could name things: none is empty, and no two are alike.
pub(super) fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = std::collections::HashSet::from([""]);
    cells.all(|cell| seen.insert(cell))
}
