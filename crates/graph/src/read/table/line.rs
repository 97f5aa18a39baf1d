//! What can be told of a line before it is split into cells.

use super::cell::is_error;

pub(super) fn is_comment(line: &str) -> bool {
    match line.strip_prefix('#') {
        // `#,Name` heads a column of row numbers.
        Some(rest) if rest.starts_with([',', ';']) => !rest[1..].starts_with(char::is_alphabetic),
        Some(rest) => !rest.starts_with(char::is_alphanumeric),
        None => line.starts_with('%') || line.starts_with("//") || line.starts_with("```"),
    }
}

pub(super) fn is_hashtag(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
        && !is_error(text)
}

/// Parts a line from the Python dictionary at its end, if it has one.
pub(super) fn split_attributes(line: &str) -> (&str, Option<&str>) {
    if !line.ends_with('}') {
        return (line, None);
    }
    let opens = |&at: &usize| {
        line[..at].ends_with([' ', '\t', ',', ';', '|'])
            && line[at + 1..].starts_with(['}', '\'', '"'])
    };
    let start = line.match_indices('{').map(|(at, _)| at).find(opens);
    start.map_or((line, None), |at| (line[..at].trim_end(), Some(&line[at..])))
}
