//! Edges with a link between their ends: `1-2, 2-3`, `a -> b` or `1 <-> 2 <-> 3`.

use std::collections::HashSet;

use super::items::{QUOTES, inside, items};
use crate::read::scan::{LINKS, is_ellipsis};

/// The ends of each edge, and its weight if it has one, if `lines` hold nothing else.
/// In a `list` no item can be a vertex, so a hyphen is surely a link.
pub(super) fn edges<'a>(
    lines: impl Iterator<Item = &'a str>,
    list: bool,
) -> Option<Vec<Vec<&'a str>>> {
    let (mut edges, mut hyphenated) = (Vec::new(), HashSet::new());
    let (mut count, mut crowded, mut chained, mut repeats) = (0, false, false, false);
    for line in lines {
        let words = items(line)?;
        let mut rest = words.iter().copied().filter(|&word| word != ";").peekable();
        count += 1;
        while let Some(word) = rest.next() {
            let (mut names, mut link) = (vec![word], "");
            while let Some(next) = rest.next_if(|next| LINKS.contains(next)) {
                link = next;
                names.push(rest.next()?);
            }
            if is_ellipsis(word) && !edges.is_empty() {
                return Some(vec![names]);
            } else if names.len() == 1 {
                link =
                    LINKS.into_iter().find(|link| word.contains(link) && inside(word).is_none())?;
                names = word.split(link).collect();
                if matches!(link, "-" | "–" | "—") && !list {
                    repeats |= !hyphenated.insert(word);
                    crowded |= words.len() > 1 && words[1..] != [";"];
                }
            }
            let is_broken =
                |name: &&str| name.is_empty() || name.starts_with(QUOTES) != name.ends_with(QUOTES);
            if names.iter().any(is_broken) || crowded && repeats {
                return None;
            }
            // Line after line, `0 -> 1 -> 4` may list neighbours, and `2020-01-02` is a date.
            chained |= names.len() > 2 && link != "--";
            let colon = rest.next_if_eq(&":");
            let weight =
                rest.next_if(|word| word.parse::<f64>().is_ok() && !starts_link(&words, word));
            if colon.is_some() && weight.is_none()
                || line.contains(',') && weight.is_some() && link.ends_with('>')
            {
                return None;
            }
            edges.extend(
                names.windows(2).map(|ends| ends.iter().copied().chain(weight).collect::<Vec<_>>()),
            );
        }
    }
    // Side by side, words with hyphens may be vertices, unless their parts behave as vertices do.
    let starts: HashSet<&str> = edges.iter().filter(|_| crowded).map(|edge| edge[0]).collect();
    let meet = edges.iter().any(|edge| starts.contains(edge[1]))
        && edges.iter().all(|edge| edge[0] != edge[1]);
    let is_plain = |edge: &Vec<&str>| {
        let digits = edge.iter().filter(|name| name.parse::<u8>().is_ok()).count();
        edge.len() == 2
            && edge[0] != edge[1]
            && (digits == 2 || digits == 0 && edge.iter().all(|name| name.len() == 1))
    };
    let are_links =
        !crowded || meet || count == 1 && (edges.len() > 2 || edges.iter().all(is_plain));
    (are_links && !edges.is_empty() && (count == 1 || !chained)).then_some(edges)
}

/// Whether a link comes after `word`, which is one of `words`.
fn starts_link(words: &[&str], word: &str) -> bool {
    let at = words.partition_point(|other| other.as_ptr() <= word.as_ptr());
    words.get(at).is_some_and(|next| LINKS.contains(next))
}
