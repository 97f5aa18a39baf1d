//! Reading graphs: bytes are decoded, the format is detected, and its reader fills in a draft.

mod decode;
mod detect;
mod dimacs;
mod dot;
mod draft;
mod error;
mod foreign;
mod format;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod integers;
mod json;
mod limit;
mod loaded;
mod matrix_market;
mod memory;
mod metis;
mod names;
mod numbering;
mod options;
mod pajek;
mod printed;
mod scan;
mod spreadsheet;
mod table;
mod xml;

use std::fs::File;
use std::io::{self, Read};
use std::iter;
use std::path::Path;

pub use error::ReadError;
pub use format::Format;
pub use loaded::{Dropped, Loaded};
pub use memory::RawGraph;
pub use options::{Columns, Encoding, ReadOptions};

use crate::{Family, FamilyError, Graph};
use decode::{Content, Input};
use draft::Draft;
use error::{Fault, Result};

type Stream = Box<dyn Iterator<Item = Result<Loaded>> + Send>;

/// The graphs of one input, in order. There is at least one item, and none after an error.
///
/// graph6 and sparse6 are read a line at a time, so a stream of them may be of any length.
///
/// ```
/// use qmatch_graph::{Graphs, ReadOptions};
///
/// let file = "source,target\nAda,Emmy\nEmmy,Sofya\n".as_bytes();
/// let loaded = Graphs::read(file, "friends.csv", &ReadOptions::default())?.single()?;
/// assert_eq!(loaded.graph.label(2), "Sofya");
/// # Ok::<(), qmatch_graph::ReadError>(())
/// ```
pub struct Graphs {
    name: String,
    stream: Stream,
}

impl Graphs {
    /// Reads what a command line calls GRAPH: `-` for standard input, a [`Family`] or a file.
    ///
    /// A file with a family's name is written `./petersen`. The cost is that of [`read`](Self::read)
    /// or of [`Family::build`].
    ///
    /// ```
    /// use qmatch_graph::{Graphs, ReadOptions};
    ///
    /// let loaded = Graphs::load("cycle:9", &ReadOptions::default())?.single()?;
    /// assert_eq!(loaded.graph.edge_count(), 9);
    /// # Ok::<(), qmatch_graph::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`open`](Self::open), or the family is miswritten or over a limit.
    pub fn load(argument: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let path = argument.as_ref();
        let name = path.to_string_lossy();
        if name == "-" {
            return Self::read(io::stdin(), "stdin", options);
        }
        let family = match name.parse::<Family>() {
            Err(_) if path.exists() || name.contains(['/', '\\']) => None,
            Err(FamilyError::Unknown) if name.contains('.') && !name.contains(':') => None,
            family => Some(family),
        };
        let Some(family) = family else { return Self::open(path, options) };
        let graph = build(family, options).map_err(|fault| fault.of(&name))?;
        Ok(Self { name: name.into(), stream: Box::new(iter::once(Ok(graph.into()))) })
    }

    /// Reads the file at `path`, at the cost of [`read`](Self::read).
    ///
    /// ```
    /// use qmatch_graph::{Graphs, ReadOptions};
    ///
    /// let error = Graphs::open("missing.gml", &ReadOptions::default()).err().unwrap();
    /// assert_eq!(error.io_kind(), Some(std::io::ErrorKind::NotFound));
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`read`](Self::read), or the file cannot be opened.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let name = path.as_ref().to_string_lossy();
        let file = File::open(&path).map_err(|error| Fault::from(error).of(&name))?;
        Self::read(file, &name, options)
    }

    /// Reads `bytes`. The `name` appears in errors, and its extension is a hint to the format.
    ///
    /// Time and memory are linear in the length of the text and the size of the graph, but for
    /// sorting the neighbours of each vertex.
    ///
    /// ```
    /// use qmatch_graph::{Graphs, ReadOptions};
    ///
    /// let grid = "Name,Mon,Tue\nAda,x,\nEmmy,x,x\n".as_bytes();
    /// let graph = Graphs::read(grid, "shifts.csv", &ReadOptions::default())?.single()?.graph;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (4, 3));
    /// # Ok::<(), qmatch_graph::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The bytes cannot be had, no reading accounts for them, two readings are about as likely, an
    /// option does not apply, or a limit is passed. A later line of graph6 fails in its turn.
    pub fn read(
        bytes: impl Read + Send + 'static,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let stream = Content::new(bytes, options.encoding)
            .and_then(|content| match content {
                Content::Text(input) => stream(input, detect::from_extension(name), options),
                Content::Archive(bytes) => {
                    batch(vec![spreadsheet::read(&bytes, options)?], options)
                }
            })
            .map_err(|fault| fault.of(name))?;
        Ok(Self { name: name.to_owned(), stream })
    }

    /// The graph of an input that must hold exactly one.
    ///
    /// # Errors
    ///
    /// There are several graphs, or one of the first two cannot be read.
    pub fn single(mut self) -> Result<Loaded, ReadError> {
        match (self.next().transpose()?, self.next().transpose()?) {
            (Some(loaded), None) => Ok(loaded),
            _ => Err(Fault::new("expected one graph, but there are several").of(&self.name)),
        }
    }
}

impl Iterator for Graphs {
    type Item = Result<Loaded, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.stream.next()?;
        if item.is_err() {
            self.stream = Box::new(iter::empty());
        }
        Some(item.map_err(|fault| fault.of(&self.name)))
    }
}

fn build(family: Result<Family, FamilyError>, options: &ReadOptions) -> Result<Graph> {
    let family = family.map_err(|error| match error {
        FamilyError::Unknown => Fault::new(format!("no such file, and {error}")),
        _ => Fault::new(error),
    })?;
    if options.sheet.is_some() {
        return Err(Fault::new("--sheet applies only to spreadsheets"));
    }
    options.limit().check(family.vertex_count())?;
    family.build().map_err(Fault::new)
}

fn stream(mut input: Input, hint: Option<Format>, options: &ReadOptions) -> Result<Stream> {
    if options.sheet.is_some() {
        return Err(Fault::new("--sheet applies only to spreadsheets"));
    }
    let (first, limit) = (input.next_line()?, options.limit());
    let by_line = |line: &[u8]| match options.format {
        Some(format) => matches!(format, Format::Graph6 | Format::Sparse6),
        None => detect::is_graph6(line, hint),
    };
    if let Some(line) = first.as_ref().filter(|line| by_line(line)) {
        options.check_use(Format::Graph6)?;
        let first = graph6::read(line, limit).map_err(|fault| fault.at(input.line()))?.finish();
        let rest = iter::from_fn(move || {
            let line = input.next_line().transpose()?;
            let draft = line.and_then(|line| graph6::read(&line, limit));
            Some(draft.map(Draft::finish).map_err(|fault| fault.at(input.line())))
        });
        return Ok(Box::new(iter::once(Ok(first)).chain(rest)));
    }
    let (text, doubt) = input.into_text(first.unwrap_or_default())?;
    let mut drafts = parse(&text, hint, options)?;
    drafts.iter_mut().take(1).for_each(|first| first.notes.extend(doubt.clone()));
    batch(drafts, options)
}

fn batch(drafts: Vec<Draft>, options: &ReadOptions) -> Result<Stream> {
    options.check_use(drafts.first().ok_or_else(Fault::no_graph)?.format)?;
    Ok(Box::new(drafts.into_iter().map(|draft| Ok(draft.finish()))))
}

fn parse(text: &str, hint: Option<Format>, options: &ReadOptions) -> Result<Vec<Draft>> {
    let (one, limit) = (|draft| vec![draft], options.limit());
    if options.format.is_none() {
        foreign::check(text)?;
    }
    let Some(format) = options.format.or_else(|| detect::from_content(text, hint)) else {
        return table::read(text, hint, options).map(one);
    };
    let drafts = match format {
        Format::EdgeList | Format::Csv | Format::AdjacencyMatrix | Format::AdjacencyList => {
            table::read(text, hint, options).map(one)
        }
        Format::Graph6 | Format::Sparse6 => Err(Fault::no_graph()),
        Format::Dimacs => dimacs::read(text, limit).map(one),
        Format::MatrixMarket => matrix_market::read(text, options).map(one),
        Format::Gml => gml::read(text, limit),
        Format::GraphMl => graphml::read(text, limit),
        Format::Gexf => gexf::read(text, limit),
        Format::Dot => dot::read(text, limit),
        Format::Pajek => pajek::read(text, limit),
        Format::NodeLinkJson => json::read(text, limit),
    };
    drafts.map_err(|fault| if options.format.is_none() { fault.detected_as(format) } else { fault })
}
