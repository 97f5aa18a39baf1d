//! Reading a text, and saying in a line what should come of it.

use std::io::Cursor;

use qmatch_graph::{Graph, Graphs, Loaded, ReadError, ReadOptions};

/// A file that is yet to be read.
#[derive(Clone)]
pub struct File {
    name: String,
    bytes: Vec<u8>,
    options: ReadOptions,
}

pub fn file(bytes: impl AsRef<[u8]>) -> File {
    File { name: "file".into(), bytes: bytes.as_ref().to_vec(), options: ReadOptions::default() }
}

/// The edges as `a~b`, then the isolated vertices, all in the graph's order.
pub fn outline(graph: &Graph) -> String {
    let edges = graph.edges().map(|(u, v)| format!("{}~{}", graph.label(u), graph.label(v)));
    let isolated = (0..graph.vertex_count()).filter(|&v| graph.neighbours(v).is_empty());
    edges.chain(isolated.map(|v| graph.label(v).into())).collect::<Vec<_>>().join(" ")
}

impl File {
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets an option, written as on the command line but without its dashes.
    pub fn with(mut self, option: &str) -> Self {
        let options = &mut self.options;
        match option.split_once(' ').unwrap_or((option, "")) {
            ("format", value) => options.format = Some(value.parse().unwrap()),
            ("columns", value) => options.columns = Some(value.parse().unwrap()),
            ("encoding", value) => options.encoding = Some(value.parse().unwrap()),
            ("limit", value) => options.max_vertices = Some(value.parse().unwrap()),
            ("header", value) => options.header = Some(value == "yes"),
            ("bipartite", "") => options.bipartite = true,
            _ => panic!("{option}"),
        }
        self
    }

    pub fn graphs(&self) -> Result<Vec<Loaded>, ReadError> {
        Graphs::read(Cursor::new(self.bytes.clone()), &self.name, &self.options)?.collect()
    }

    #[track_caller]
    pub fn loaded(&self) -> Loaded {
        match self.graphs() {
            Ok(graphs) if graphs.len() == 1 => graphs[0].clone(),
            other => panic!("{:?} gave {other:?}", self.text()),
        }
    }

    /// It has this outline, and reading it involved no doubt.
    #[track_caller]
    pub fn is(&self, expected: &str) {
        assert_eq!(self.outcome(), (expected.into(), String::new()), "{:?}", self.text());
    }

    /// It has this outline, and a warning says `doubt`.
    #[track_caller]
    pub fn warns(&self, expected: &str, doubt: &str) {
        let (found, doubts) = self.outcome();
        assert!(
            found == expected && doubts.contains(doubt),
            "{:?}: {found}: {doubts}",
            self.text()
        );
    }

    /// It is refused with a message that says `cause`.
    #[track_caller]
    pub fn fails(&self, cause: &str) {
        match self.graphs() {
            Err(error) => assert!(error.to_string().contains(cause), "{:?}: {error}", self.text()),
            Ok(graphs) => panic!("{:?} was read as {}", self.text(), outline(&graphs[0].graph)),
        }
    }

    #[track_caller]
    fn outcome(&self) -> (String, String) {
        let loaded = self.loaded();
        let doubts: Vec<_> =
            loaded.warnings().filter(|line| !line.starts_with("dropped")).collect();
        (outline(&loaded.graph), doubts.join("\n"))
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).chars().take(600).collect()
    }
}
