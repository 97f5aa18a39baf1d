//! GEXF, the format of Gephi. Nested nodes are flattened, and times are ignored.

use super::Format;
use super::draft::Draft;
use super::error::{Fault, Result, quoted};
use super::limit::Limit;
use super::names::Declared;
use super::xml::{self, Step};

pub(super) fn read(text: &str, limit: Limit) -> Result<Vec<Draft>> {
    let (mut draft, mut declared) = (Draft::new(Format::Gexf), Declared::new(limit));
    let (mut rooted, mut has_graph) = (false, false);
    xml::walk(text, "gexf", |step| {
        let Step::Start(tag) = step else { return Ok(()) };
        match tag.name.as_str() {
            "gexf" => rooted = true,
            name if !rooted => {
                return Err(Fault::new(format!("this is {}, not GEXF", quoted(name))));
            }
            "graph" if has_graph => return Err(Fault::new("GEXF has only one <graph>")),
            "graph" => {
                (has_graph, draft.directed) = (true, tag.says("defaultedgetype", "directed")?)
            }
            "node" => {
                let label = tag.get("label")?.filter(|label| !label.is_empty());
                declared.node(tag.offset, tag.required("id")?, label)?;
            }
            "edge" => {
                declared.edge(tag.offset, [tag.required("source")?, tag.required("target")?]);
                draft.directed |= tag.says("type", "directed")?;
                draft.weighted |= tag.get("weight")?.is_some();
            }
            _ => {}
        }
        Ok(())
    })?;
    has_graph.then(|| declared.resolve(text, draft)).into_iter().collect()
}
