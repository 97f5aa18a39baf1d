//! The pieces of a literal, and the cells that they become.

use crate::read::error::{Fault, Result};
use crate::read::scan::{is_ellipsis, is_syntax};

pub(super) const OPENERS: [char; 3] = ['(', '[', '{'];
pub(super) const QUOTES: [char; 2] = ['\'', '"'];

/// Splits at commas and white space outside brackets and quotes, if those are balanced. A colon
/// or a semicolon is an item of its own, and comments are left out.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0usize);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        let in_word = || text[..at].ends_with(char::is_alphanumeric);
        match byte {
            b'\'' | b'"' if !in_word() => {
                let mut escaped = false;
                bytes.find(|&(_, next)| {
                    let closes = next == byte && !escaped;
                    escaped = next == b'\\' && !escaped;
                    closes
                })?;
            }
            b'#' | b'/' if text[at..].starts_with("# ") || text[at..].starts_with("// ") => {
                let end =
                    bytes.find(|&(_, next)| next == b'\n').map_or(text.len(), |(end, _)| end + 1);
                if depth == 0 {
                    items.extend((start < at).then(|| &text[start..at]));
                    start = end;
                }
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            b',' | b':' | b';' | b' ' | b'\t' | b'\n' if depth == 0 => {
                items.extend((start < at).then(|| &text[start..at]));
                items.extend(b":;".contains(&byte).then(|| &text[at..=at]));
                start = at + 1;
            }
            _ => {}
        }
    }
    items.extend((start < text.len()).then(|| &text[start..]));
    (depth == 0).then_some(items)
}

/// What stands between the brackets of a list, a tuple, a set or a dictionary.
pub(super) fn inside(item: &str) -> Option<&str> {
    item.strip_prefix(OPENERS)?.strip_suffix([')', ']', '}'])
}

/// The name and the arguments of `name(…)` or `Name[…]`.
pub(super) fn call(item: &str) -> Option<(&str, &str)> {
    let rest = item.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._!".contains(c));
    let is_call = item.starts_with(char::is_alphabetic) && rest.starts_with(['(', '[']);
    Some((&item[..item.len() - rest.len()], inside(rest).filter(|_| is_call)?))
}

/// A line of cells with tabs between them.
pub(super) fn line(row: &[&str]) -> Result<String> {
    Ok(row.iter().map(|item| cell(item)).collect::<Result<Vec<_>>>()?.join("\t") + "\n")
}

fn cell(item: &str) -> Result<String> {
    // NumPy prints its scalars as `np.int64(3)`.
    let item =
        call(item).filter(|(name, _)| name.starts_with("np.")).map_or(item, |(_, value)| value);
    match item.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES)) {
        Some(inner) => {
            let name = serde_json::from_str(item).unwrap_or_else(|_| inner.to_owned());
            Ok(format!("\"{}\"", name.replace('"', "\"\"")))
        }
        None if is_ellipsis(item) => Err(Fault::cut_short()),
        None if inside(item).is_none() && is_syntax(item) && item != "-" => {
            Err(Fault::expected("a name or a number", item))
        }
        None => Ok(item.replace(['\n', '\t'], " ")),
    }
}
