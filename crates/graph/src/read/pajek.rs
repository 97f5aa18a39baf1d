//! Pajek: a `*Vertices` section, then any number of sections of edges. A project file holds
//! several networks, among other things.

use std::collections::HashMap;

use super::Format;
use super::draft::{Batch, Draft};
use super::error::{Fault, Result, quoted};
use super::limit::Limit;
use super::names::label_or_id;
use super::numbering::{Numbering, parse_count};
use super::scan::{lines, words};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// Before the vertices of a network.
    Preamble,
    Vertices,
    Pairs,
    Lists,
    /// With the number of cells read.
    Matrix(usize),
    /// A partition, vector or the like, which has a `*Vertices` line of its own.
    Foreign,
}

struct Network<'a> {
    draft: Draft,
    numbering: Numbering,
    /// In a two-mode network, the number of vertices in the first mode.
    first_mode: Option<usize>,
    /// The line, id and label of each listed vertex.
    listed: Vec<(usize, &'a str, Option<&'a str>)>,
    positions: HashMap<&'a str, usize>,
    /// Whether the current section is of directed edges.
    arcs: bool,
}

pub(super) fn read(text: &str, limit: Limit) -> Result<Vec<Draft>> {
    let mut reader =
        Reader { batch: Batch::default(), network: None, section: Section::Preamble, limit };
    let mut last = 0;
    for (number, line) in lines(text).filter(|(_, line)| !line.starts_with(['%', '#'])) {
        reader.line(number, line).map_err(|fault| fault.at(number))?;
        last = number;
    }
    reader.line(last, "*network").map_err(|fault| fault.at(last))?;
    Ok(reader.batch.drafts)
}

struct Reader<'a> {
    batch: Batch,
    network: Option<Network<'a>>,
    section: Section,
    limit: Limit,
}

impl<'a> Reader<'a> {
    fn line(&mut self, number: usize, line: &'a str) -> Result<()> {
        if let Some(heading) = line.strip_prefix('*') {
            return self.heading(heading);
        }
        let Some(network) = &mut self.network else { return Ok(()) };
        match &mut self.section {
            Section::Preamble | Section::Foreign => Ok(()),
            Section::Vertices => network.vertex(number, line),
            Section::Pairs => network.pair(line),
            Section::Lists => network.list(line),
            Section::Matrix(cells) => words(line).try_for_each(|word| network.cell(cells, word)),
        }
    }

    fn heading(&mut self, heading: &str) -> Result<()> {
        if let (Section::Matrix(found), Some(network)) = (self.section, &self.network) {
            let (rows, columns) = network.shape();
            if found != rows * columns {
                return Err(Fault::new(format!(
                    "the matrix has {found} of {rows} × {columns} cells"
                )));
            }
        }
        let mut words = words(heading);
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        self.section = match keyword.split(':').next().unwrap_or_default() {
            "network" => self.close().map(|()| Section::Preamble)?,
            "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Foreign,
            _ if self.section == Section::Foreign => Section::Foreign,
            "description" | "date" | "title" | "author" | "source" | "comment" => return Ok(()),
            "vertices" => {
                self.close()?;
                let numbering = Numbering::new(words.next().unwrap_or_default(), self.limit)?;
                self.network = Some(Network::new(numbering, words.next()));
                Section::Vertices
            }
            "edges" | "arcs" | "links" => Section::Pairs,
            "edgeslist" | "arcslist" => Section::Lists,
            "matrix" => Section::Matrix(0),
            // Before the vertices, an unknown section cannot be a misspelt one of edges.
            _ if self.section == Section::Preamble => Section::Preamble,
            _ => return Err(Fault::expected("a section such as *Edges", &format!("*{heading}"))),
        };
        match (self.section, &mut self.network) {
            (Section::Preamble | Section::Foreign, _) => {}
            (_, None) => return Err(Fault::new("*Vertices must come first")),
            (section, Some(network)) => {
                let is_matrix = matches!(section, Section::Matrix(_));
                network.draft.mirrored |= is_matrix;
                network.arcs = keyword.starts_with("arcs");
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.network.take().map_or(Ok(()), |network| self.batch.push(network.finish()?))
    }
}

impl<'a> Network<'a> {
    fn new(numbering: Numbering, first_mode: Option<&str>) -> Self {
        let first_mode = first_mode.and_then(|word| word.parse().ok());
        Self {
            draft: Draft::new(Format::Pajek),
            first_mode: first_mode.filter(|rows| (1..numbering.count).contains(rows)),
            numbering,
            listed: Vec::new(),
            positions: HashMap::new(),
            arcs: false,
        }
    }

    fn vertex(&mut self, number: usize, line: &'a str) -> Result<()> {
        let mut words = words(line);
        let id = words.next().unwrap_or_default();
        parse_count(id, "a vertex number")?;
        if self.positions.insert(id, self.listed.len()).is_some() {
            return Err(Fault::new(format!("vertex {id} is listed twice")));
        }
        if self.listed.len() == self.numbering.count {
            return Err(Fault::new(format!(
                "the header gives only {} vertices",
                self.listed.len()
            )));
        }
        self.listed.push((number, id, words.next().filter(|label| !label.is_empty())));
        Ok(())
    }

    /// With every vertex listed, ids may be any numbers, and a vertex is its position from 1.
    fn all_listed(&self) -> bool {
        self.listed.len() == self.numbering.count
    }

    fn end(&mut self, id: &str) -> Result<usize> {
        if !self.all_listed() {
            return self.numbering.vertex(id);
        }
        let position = self.positions.get(id).map(|position| position + 1);
        position.ok_or_else(|| Fault::new(format!("there is no vertex {}", quoted(id))))
    }

    fn join(&mut self, u: &str, v: &str) -> Result<()> {
        let (u, v) = (self.end(u)?, self.end(v)?);
        self.draft.directed |= self.arcs;
        self.draft.edge(u, v)
    }

    fn pair(&mut self, line: &str) -> Result<()> {
        // `2:` says which of several relations the edge belongs to.
        let mut words = words(line).skip_while(|word| word.ends_with(':'));
        let (Some(u), Some(v)) = (words.next(), words.next()) else {
            return Err(Fault::expected("two vertex numbers", line));
        };
        self.draft.weighted |= words.next().is_some_and(|word| word.parse() != Ok(1.0));
        self.join(u, v)
    }

    fn list(&mut self, line: &str) -> Result<()> {
        let mut words = words(line);
        let u = words.next().unwrap_or_default();
        // A minus sign marks a negative tie.
        words.try_for_each(|v| self.join(u, v.strip_prefix('-').unwrap_or(v)))
    }

    fn shape(&self) -> (usize, usize) {
        let count = self.numbering.count;
        self.first_mode.map_or((count, count), |rows| (rows, count - rows))
    }

    fn cell(&mut self, read: &mut usize, word: &str) -> Result<()> {
        let (rows, columns) = self.shape();
        if *read == rows * columns {
            return Err(Fault::new(format!("the matrix has more than {rows} × {columns} cells")));
        }
        let (i, j) = (*read / columns, *read % columns + self.first_mode.unwrap_or(0));
        *read += 1;
        let value: f64 = word.parse().map_err(|_| Fault::expected("a number", word))?;
        if value == 0.0 {
            return Ok(());
        }
        self.draft.weighted |= value != 1.0;
        self.join(&(i + 1).to_string(), &(j + 1).to_string())
    }

    fn finish(mut self) -> Result<Draft> {
        if self.all_listed() {
            let ids = self.listed.iter().map(|&(_, id, _)| id.to_owned()).collect();
            let labels = self.listed.iter().map(|&(.., label)| label.map(String::from)).collect();
            return Ok(label_or_id(self.numbering.apply(self.draft), ids, labels));
        }
        let mut labelled = Vec::new();
        for (line, id, label) in self.listed {
            labelled.push((self.numbering.vertex(id).map_err(|fault| fault.at(line))?, label));
        }
        let draft = self.numbering.apply(self.draft);
        if labelled.is_empty() {
            return Ok(draft);
        }
        let (first, count) = (self.numbering.first(), self.numbering.count);
        let mut labels = vec![None; count];
        for (vertex, label) in labelled {
            labels[vertex - first] = label.map(String::from);
        }
        Ok(label_or_id(draft, (first..first + count).map(|id| id.to_string()).collect(), labels))
    }
}
