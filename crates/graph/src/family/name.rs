//! How families are written.

use std::fmt;
use std::str::FromStr;

use super::{Family, FamilyError};

pub(super) const USAGES: [&str; 15] = [
    "petersen",
    "empty:N",
    "complete:N",
    "path:N",
    "cycle:N",
    "star:N",
    "grid:ROWS:COLUMNS",
    "gnp:N:P[:SEED]",
    "bipartite:N:P[:SEED]",
    "regular:N:D[:SEED]",
    "blossoms:N[:SEED]",
    "hub:K[:Q]",
    "cycle-clique:A",
    "complete-bipartite:A:B",
    "cliques:A:B",
];

impl FromStr for Family {
    type Err = FamilyError;

    fn from_str(text: &str) -> Result<Self, FamilyError> {
        let text = text.to_ascii_lowercase();
        let words: Vec<&str> = text.split(':').collect();
        let usage = USAGES.iter().find(|usage| usage.split(':').next() == Some(words[0]));
        let usage = usage.ok_or(FamilyError::Unknown)?;
        from_words(&words).ok_or(FamilyError::Usage(usage))
    }
}

fn from_words(words: &[&str]) -> Option<Family> {
    fn number<T: FromStr>(word: &str) -> Option<T> {
        word.parse().ok()
    }
    let seed = |rest: &[&str]| match rest {
        [] => Some(Family::DEFAULT_SEED),
        [seed] => number(seed),
        _ => None,
    };
    Some(match words {
        ["petersen"] => Family::Petersen,
        ["empty", n] => Family::Empty { n: number(n)? },
        ["complete", n] => Family::Complete { n: number(n)? },
        ["path", n] => Family::Path { n: number(n)? },
        ["cycle", n] => Family::Cycle { n: number(n)? },
        ["star", n] => Family::Star { n: number(n)? },
        ["grid", rows, columns] => Family::Grid { rows: number(rows)?, columns: number(columns)? },
        ["gnp", n, p, rest @ ..] => Family::Gnp { n: number(n)?, p: number(p)?, seed: seed(rest)? },
        ["bipartite", n, p, rest @ ..] => {
            Family::Bipartite { n: number(n)?, p: number(p)?, seed: seed(rest)? }
        }
        ["regular", n, degree, rest @ ..] => {
            Family::Regular { n: number(n)?, degree: number(degree)?, seed: seed(rest)? }
        }
        ["blossoms", n, rest @ ..] => Family::Blossoms { n: number(n)?, seed: seed(rest)? },
        ["hub", k] => number(k).map(|k| Family::Hub { k, q: k.saturating_mul(k) })?,
        ["hub", k, q] => Family::Hub { k: number(k)?, q: number(q)? },
        ["cycle-clique", a] => Family::CycleClique { a: number(a)? },
        ["complete-bipartite", a, b] => Family::CompleteBipartite { a: number(a)?, b: number(b)? },
        ["cliques", a, b] => Family::Cliques { a: number(a)?, b: number(b)? },
        _ => return None,
    })
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Petersen => write!(f, "petersen"),
            Self::Empty { n } => write!(f, "empty:{n}"),
            Self::Complete { n } => write!(f, "complete:{n}"),
            Self::Path { n } => write!(f, "path:{n}"),
            Self::Cycle { n } => write!(f, "cycle:{n}"),
            Self::Star { n } => write!(f, "star:{n}"),
            Self::Grid { rows, columns } => write!(f, "grid:{rows}:{columns}"),
            Self::Gnp { n, p, seed } => write!(f, "gnp:{n}:{p}:{seed}"),
            Self::Bipartite { n, p, seed } => write!(f, "bipartite:{n}:{p}:{seed}"),
            Self::Regular { n, degree, seed } => write!(f, "regular:{n}:{degree}:{seed}"),
            Self::Blossoms { n, seed } => write!(f, "blossoms:{n}:{seed}"),
            Self::Hub { k, q } if k.checked_mul(k) == Some(q) => write!(f, "hub:{k}"),
            Self::Hub { k, q } => write!(f, "hub:{k}:{q}"),
            Self::CycleClique { a } => write!(f, "cycle-clique:{a}"),
            Self::CompleteBipartite { a, b } => write!(f, "complete-bipartite:{a}:{b}"),
            Self::Cliques { a, b } => write!(f, "cliques:{a}:{b}"),
        }
    }
}
