//! What the XML formats share. The parser reads no DTD and expands no declared entity.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::error::{Fault, Result};
use crate::limits::MAX_DEPTH;

pub(super) enum Step<'s> {
    Start(Tag<'s>),
    /// A piece of text. Comments, entities and CDATA part a text into several.
    Text(&'s str),
    End,
}

pub(super) struct Tag<'s> {
    /// In lower case, and without its namespace.
    pub name: String,
    pub offset: usize,
    raw: &'s BytesStart<'s>,
}

/// The name of the outermost element.
pub(super) fn root(text: &str) -> Option<String> {
    let mut name = None;
    let stop = walk(text, "", |step| {
        let Step::Start(tag) = step else { return Ok(()) };
        name = Some(tag.name);
        Err(Fault::no_graph())
    });
    stop.err().and(name)
}

/// Visits the parts of a document whose outermost element is `root`, and places any fault.
pub(super) fn walk(
    text: &str,
    root: &str,
    mut visit: impl FnMut(Step) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0usize;
    loop {
        let offset = reader.buffer_position() as usize;
        let step = match reader.read_event() {
            Ok(Event::Start(_)) if depth == MAX_DEPTH => Err(Fault::too_deep()),
            Ok(Event::Start(raw)) => {
                depth += 1;
                let name = raw.local_name().into_inner().to_ascii_lowercase();
                visit(Step::Start(Tag { name, offset, raw: &raw }))
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                visit(Step::End)
            }
            Ok(Event::Text(piece)) => visit(Step::Text(&piece)),
            Ok(Event::CData(piece)) => visit(Step::Text(&piece)),
            Ok(Event::GeneralRef(entity)) => {
                visit(Step::Text(&html_escape::decode_html_entities(&format!("&{};", &*entity))))
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err(Fault::new(format!("the file ends before </{root}>"))),
            Ok(_) => Ok(()),
            Err(error) => Err(invalid(error)),
        };
        step.map_err(|fault| fault.at_offset(text, offset))?;
    }
}

impl Tag<'_> {
    pub fn get(&self, key: &str) -> Result<Option<String>> {
        for attribute in self.raw.attributes() {
            let attribute = attribute.map_err(invalid)?;
            if attribute.key.into_inner().eq_ignore_ascii_case(key) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(invalid)?;
                return Ok(Some(value.into()));
            }
        }
        Ok(None)
    }

    pub fn required(&self, key: &str) -> Result<Cow<'static, str>> {
        let missing = || Fault::new(format!("this <{}> has no {key}", self.name));
        self.get(key)?.map(Cow::from).ok_or_else(missing)
    }

    pub fn says(&self, key: &str, wanted: &str) -> Result<bool> {
        Ok(self.get(key)?.is_some_and(|value| value.eq_ignore_ascii_case(wanted)))
    }
}

/// The parser's messages quote the file, so control characters are taken out of them.
fn invalid(error: impl ToString) -> Fault {
    let message: String = error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    Fault::new(format!("invalid XML: {message}"))
}
