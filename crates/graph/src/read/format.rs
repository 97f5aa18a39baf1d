//! The names of the file formats.

use std::fmt;
use std::str::FromStr;

/// A file format. It parses from, and prints as, its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One edge a line, as SNAP and networkx write it.
    EdgeList,
    /// One edge a row, with commas, semicolons, tabs or bars between the cells.
    Csv,
    /// A matrix of numbers or marks, with or without labels.
    AdjacencyMatrix,
    /// One vertex a line, followed by its neighbours.
    AdjacencyList,
    /// nauty's graph6, and digraph6.
    Graph6,
    /// nauty's sparse6.
    Sparse6,
    /// The format of the DIMACS challenges.
    Dimacs,
    /// Matrix Market, sparse or dense.
    MatrixMarket,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// The language of Graphviz.
    Dot,
    /// Pajek networks and projects.
    Pajek,
    /// JSON with lists of nodes and links, as networkx and D3 write it.
    NodeLinkJson,
    /// The Graph Exchange XML Format of Gephi.
    Gexf,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::EdgeList,
        Self::Csv,
        Self::AdjacencyMatrix,
        Self::AdjacencyList,
        Self::Graph6,
        Self::Sparse6,
        Self::Dimacs,
        Self::MatrixMarket,
        Self::Gml,
        Self::GraphMl,
        Self::Dot,
        Self::Pajek,
        Self::NodeLinkJson,
        Self::Gexf,
    ];

    /// The name in options and in output.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// The name, then the extensions and short names that stand for it.
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::EdgeList => &["edge-list", "edgelist", "edges", "el", "ncol"],
            Self::Csv => &["csv", "tsv"],
            Self::AdjacencyMatrix => &["adjacency-matrix", "matrix", "adjmat"],
            Self::AdjacencyList => &["adjacency-list", "adjlist"],
            Self::Graph6 => &["graph6", "g6", "digraph6", "d6"],
            Self::Sparse6 => &["sparse6", "s6"],
            Self::Dimacs => &["dimacs", "col", "clq"],
            Self::MatrixMarket => &["matrix-market", "mtx", "mm"],
            Self::Gml => &["gml"],
            Self::GraphMl => &["graphml"],
            Self::Dot => &["dot", "gv"],
            Self::Pajek => &["pajek", "net", "paj"],
            Self::NodeLinkJson => &["node-link-json", "json"],
            Self::Gexf => &["gexf"],
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_ascii_lowercase();
        let mut formats = Self::ALL.iter().copied();
        formats.clone().find(|format| format.spellings().contains(&text.as_str())).ok_or_else(
            || {
                let names: Vec<_> = formats.by_ref().map(Self::name).collect();
                format!("the formats are {}", names.join(", "))
            },
        )
    }
}
