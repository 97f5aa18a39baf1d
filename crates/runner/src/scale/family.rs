//! Families that grow: one rule, and a graph for many vertex counts.

use std::fmt;
use std::str::FromStr;

use qmatch_graph::Family as Member;
use qmatch_tree::Model;

use super::usage;
use crate::{Error, MAX_VERTICES};

/// The smallest graph of a sweep.
pub(super) const MIN_VERTICES: usize = 2;

/// Each name, with the default of its parameter if it has one. Results come in this order.
const KINDS: [(&str, Kind, Option<f64>); 15] = [
    ("hub", Kind::Hub, None),
    ("sparse", Kind::Sparse, Some(3.0)),
    ("dense", Kind::Dense, Some(0.5)),
    ("regular", Kind::Regular, Some(3.0)),
    ("bipartite", Kind::Bipartite, Some(3.0)),
    ("blossoms", Kind::Blossoms, None),
    ("path", Kind::Path, None),
    ("star", Kind::Star, None),
    ("cycle-clique", Kind::CycleClique, None),
    ("unbalanced", Kind::Unbalanced, Some(0.375)),
    ("two-cliques", Kind::TwoCliques, None),
    ("cycle", Kind::Cycle, None),
    ("grid", Kind::Grid, None),
    ("complete", Kind::Complete, None),
    ("empty", Kind::Empty, None),
];
/// A sweep that names no family takes this many of the above: for a matrix, and for lists.
const DEFAULT_KINDS: [usize; 2] = [9, 11];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Hub,
    Sparse,
    Dense,
    Regular,
    Bipartite,
    Blossoms,
    Path,
    Star,
    CycleClique,
    Unbalanced,
    TwoCliques,
    Cycle,
    Grid,
    Complete,
    Empty,
}

/// A kind, and its degree or density if that is not the default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Family {
    index: usize,
    parameter: Option<f64>,
}

impl Family {
    pub fn defaults(model: Model) -> impl Iterator<Item = Self> {
        let count = DEFAULT_KINDS[usize::from(model == Model::List)];
        (0..count).map(|index| Self { index, parameter: None })
    }

    /// One family, or for a range such as `sparse:2..16` one at each doubling of the parameter.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, Error> {
        let Some((first, last)) = text.split_once("..") else { return Ok(vec![text.parse()?]) };
        let name = first.split(':').next().unwrap_or(first);
        let ends = [first.parse::<Self>()?, format!("{name}:{last}").parse()?];
        let [Some(low), Some(high)] = ends.map(Self::parameter) else { return Ok(vec![ends[0]]) };
        if low > high || !first.contains(':') {
            return usage(format!(
                "{text:?} is no range: write the lesser end first, as in sparse:2..16"
            ));
        }
        let doublings = std::iter::successors(Some(low), |value| Some(2.0 * value));
        let values = doublings.take_while(|&value| value < high).chain([high]);
        values.map(|value| format!("{name}:{value}").parse()).collect()
    }

    /// Its name without the parameter.
    pub fn stem(self) -> &'static str {
        KINDS[self.index].0
    }

    /// Its place in the results. The bits of floats that are not negative sort as the floats do.
    pub fn rank(self) -> (usize, Option<u64>) {
        (self.index, self.parameter.map(f64::to_bits))
    }

    pub fn is_random(self) -> bool {
        use Kind::{Bipartite, Blossoms, Dense, Regular, Sparse};
        matches!(self.kind(), Sparse | Dense | Regular | Bipartite | Blossoms)
    }

    /// The vertex count nearest to `size` at which it has a graph; the smaller of two.
    pub fn nearest(self, size: usize) -> Option<usize> {
        let sizes = (MIN_VERTICES..=MAX_VERTICES).filter(|&n| self.member(n, 0).is_some());
        sizes.min_by_key(|n| n.abs_diff(size))
    }

    /// Its graph on exactly `n` vertices.
    pub fn member(self, n: usize, seed: u64) -> Option<Member> {
        let parameter = self.parameter().unwrap_or_default();
        match self.kind() {
            Kind::Hub => {
                let k = (n / 3).isqrt();
                (3 * k * (k + 1) == n).then_some(Member::Hub { k, q: k * k })
            }
            Kind::Sparse => Some(Member::Gnp { n, p: (parameter / n as f64).min(1.0), seed }),
            Kind::Dense => Some(Member::Gnp { n, p: parameter, seed }),
            Kind::Regular => {
                let degree = parameter as usize;
                let exists = degree < n && (n * degree).is_multiple_of(2);
                exists.then_some(Member::Regular { n, degree, seed })
            }
            Kind::Bipartite => {
                Some(Member::Bipartite { n, p: (2.0 * parameter / n as f64).min(1.0), seed })
            }
            Kind::Blossoms => Some(Member::Blossoms { n, seed }),
            Kind::Path => Some(Member::Path { n }),
            Kind::Star => Some(Member::Star { n }),
            Kind::CycleClique => (n > 2 && n % 8 == 2).then_some(Member::CycleClique { a: n / 4 }),
            Kind::Unbalanced => {
                let a = ((parameter * n as f64) as usize).max(1);
                Some(Member::CompleteBipartite { a, b: n - a })
            }
            Kind::TwoCliques => {
                // Both are odd, so neither has a perfect matching.
                let a = (n / 2 - 1) | 1;
                n.is_multiple_of(2).then_some(Member::Cliques { a, b: n - a })
            }
            Kind::Cycle => (n > 2).then_some(Member::Cycle { n }),
            Kind::Grid => {
                let side = n.isqrt();
                (side * side == n).then_some(Member::Grid { rows: side, columns: side })
            }
            Kind::Complete => Some(Member::Complete { n }),
            Kind::Empty => Some(Member::Empty { n }),
        }
    }

    fn kind(self) -> Kind {
        KINDS[self.index].1
    }

    fn parameter(self) -> Option<f64> {
        self.parameter.or(KINDS[self.index].2)
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, number) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
        let Some(index) = KINDS.iter().position(|kind| kind.0.eq_ignore_ascii_case(name)) else {
            let known = KINDS.map(|kind| kind.0).join(", ");
            return usage(format!("no family of a sweep is called {name:?}; choose from {known}"));
        };
        let Some(number) = number else { return Ok(Self { index, parameter: None }) };
        let (name, kind, default) = KINDS[index];
        let value = number.parse::<f64>().unwrap_or(f64::NAN);
        let is_degree = value > 0.0 && value < MAX_VERTICES as f64;
        let (is_valid, wanted) = match kind {
            Kind::Sparse | Kind::Bipartite => (is_degree, "a mean degree above 0"),
            Kind::Regular => (is_degree && value.fract() == 0.0, "a whole degree above 0"),
            Kind::Dense => (value > 0.0 && value <= 1.0, "a probability above 0 and up to 1"),
            Kind::Unbalanced => (value > 0.0 && value <= 0.5, "a share above 0 and up to 0.5"),
            _ => (false, "no parameter, since the sweep sets its sizes"),
        };
        if !is_valid {
            return usage(format!("{text:?} is no family: {name} takes {wanted}"));
        }
        Ok(Self { index, parameter: Some(value).filter(|&value| Some(value) != default) })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.stem())?;
        self.parameter.map_or(Ok(()), |parameter| write!(f, ":{parameter}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_family_builds_a_graph_of_its_nearest_size() {
        for (name, ..) in KINDS {
            let family: Family = name.parse().unwrap();
            for size in [2, 3, 11, 50, 217] {
                let n = family.nearest(size).unwrap();
                let graph = family.member(n, 1).unwrap().build().unwrap();
                assert_eq!(graph.vertex_count(), n, "{name}");
                assert_eq!(family.member(n, 1) != family.member(n, 2), family.is_random());
            }
        }
    }

    #[test]
    fn the_nearest_size_keeps_the_limit() {
        let nearest = |name: &str, size| name.parse::<Family>().unwrap().nearest(size).unwrap();
        assert_eq!([2, 200, 3000, 3200].map(|size| nearest("hub", size)), [6, 216, 2976, 3168]);
        assert_eq!(nearest("cycle-clique", MAX_VERTICES), MAX_VERTICES - 6);
        assert_eq!([3, 9].map(|size| nearest("regular:5", size)), [6, 8]);
    }
}
