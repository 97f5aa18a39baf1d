//! GraphML. Nested graphs are flattened.
//!
//! igraph and yEd number their nodes `n0`, `n1`, … and keep the user's names in the data.

use super::Format;
use super::draft::{Batch, Draft};
use super::error::{Fault, Result, quoted};
use super::limit::Limit;
use super::names::Declared;
use super::xml::{self, Step, Tag};

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Graph,
    Node,
    /// An edge, or a graph within a node or an edge.
    Structure,
    /// The name of the last node.
    Name,
    /// Data, and all else whose children mean nothing here.
    Opaque,
}

struct Document {
    batch: Batch,
    open: Vec<Element>,
    declared: Declared<'static>,
    directed: bool,
    weighted: bool,
    /// The id of the key under which nodes have their names.
    name_key: Option<String>,
    /// The text so far of the open [`Element::Name`].
    name: String,
    limit: Limit,
}

pub(super) fn read(text: &str, limit: Limit) -> Result<Vec<Draft>> {
    let mut document = Document {
        batch: Batch::default(),
        open: Vec::new(),
        declared: Declared::new(limit),
        directed: false,
        weighted: false,
        name_key: None,
        name: String::new(),
        limit,
    };
    xml::walk(text, "graphml", |step| match step {
        Step::Start(tag) => document.start(&tag),
        Step::Text(piece) => {
            document.name.extend((document.open.last() == Some(&Element::Name)).then_some(piece));
            Ok(())
        }
        Step::End => document.end(text),
    })?;
    Ok(document.batch.drafts)
}

impl Document {
    fn start(&mut self, tag: &Tag) -> Result<()> {
        let (name, offset) = (&tag.name, tag.offset);
        let element = match (self.open.last(), name.as_str()) {
            (None, "graphml") => Element::Root,
            (None, _) => return Err(Fault::new(format!("this is {}, not GraphML", quoted(name)))),
            (Some(Element::Opaque), "nodelabel") => Element::Name,
            (Some(Element::Opaque | Element::Name), _) => Element::Opaque,
            (Some(Element::Node), "data")
                if self.name_key.is_some() && tag.get("key")? == self.name_key =>
            {
                Element::Name
            }
            (Some(Element::Root), "key") => {
                self.weighted |= tag.says("attr.name", "weight")? && !tag.says("for", "node")?;
                let names = tag.says("attr.name", "name")?
                    || self.name_key.is_none() && tag.says("attr.name", "label")?;
                let is_for_all = tag.get("for")?.is_none_or(|kind| kind == "all");
                if names && (tag.says("for", "node")? || is_for_all) {
                    self.name_key = tag.get("id")?;
                }
                Element::Opaque
            }
            (Some(&parent), "graph") => {
                self.directed |= tag.says("edgedefault", "directed")?;
                if parent == Element::Root { Element::Graph } else { Element::Structure }
            }
            (Some(Element::Root), "node" | "edge") => {
                return Err(Fault::new(format!("this <{name}> is in no <graph>")));
            }
            (_, "node") => {
                self.declared.node(offset, tag.required("id")?, None)?;
                Element::Node
            }
            (_, "edge") => {
                self.declared.edge(offset, [tag.required("source")?, tag.required("target")?]);
                self.directed |= tag.says("directed", "true")?;
                Element::Structure
            }
            (_, "hyperedge") => return Err(Fault::new("a graph cannot have hyperedges")),
            (_, "locator") => return Err(Fault::new("a <locator> points outside the file")),
            _ => Element::Opaque,
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self, text: &str) -> Result<()> {
        match self.open.pop() {
            Some(Element::Graph) => return self.end_graph(text),
            Some(Element::Name) => self.declared.label_last(std::mem::take(&mut self.name).trim()),
            _ => {}
        }
        Ok(())
    }

    fn end_graph(&mut self, text: &str) -> Result<()> {
        let mut draft = Draft::new(Format::GraphMl);
        (draft.directed, draft.weighted) = (std::mem::take(&mut self.directed), self.weighted);
        let mut declared = std::mem::replace(&mut self.declared, Declared::new(self.limit));
        let is_serial = |id: &str| {
            id.starts_with('n') && id.bytes().all(|byte| b"n:0123456789".contains(&byte))
        };
        declared.keep_labels_if(is_serial);
        self.batch.push(declared.resolve(text, draft)?)
    }
}
