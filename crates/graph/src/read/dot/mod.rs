//! DOT, the language of Graphviz. Vertices go by their ids, and attributes are skipped.

mod lexer;

use std::borrow::Cow;
use std::collections::HashMap;

use super::Format;
use super::draft::{Batch, Draft};
use super::error::{Fault, Result};
use super::limit::Limit;
use super::names::Names;
use super::scan::Cursor;
use crate::limits::MAX_DEPTH;
use crate::{GraphError, MAX_EDGES};
use lexer::Lexer;

/// Whether the text opens as a graph does, up to its brace.
pub(super) fn is_likely(text: &str) -> bool {
    Lexer(Cursor::new(text)).opening().is_ok()
}

pub(super) fn read(text: &str, limit: Limit) -> Result<Vec<Draft>> {
    let mut lexer = Lexer(Cursor::new(text));
    document(&mut lexer, limit).map_err(|fault| lexer.0.place(fault))
}

fn document(lexer: &mut Lexer, limit: Limit) -> Result<Vec<Draft>> {
    let mut batch = Batch::default();
    while !lexer.rest()?.is_empty() {
        let mut draft = Draft::new(Format::Dot);
        draft.directed = lexer.opening()?;
        let mut parser = Parser {
            lexer,
            draft,
            names: Names::new(limit),
            subgraphs: HashMap::new(),
            scope: 0,
            scopes: 0,
            recalled: 0,
        };
        parser.block(1)?;
        batch.push(parser.draft.named(parser.names.into_vec()))?;
        lexer.eat(";")?;
    }
    Ok(batch.drafts)
}

struct Parser<'a, 'l> {
    lexer: &'l mut Lexer<'a>,
    draft: Draft,
    names: Names,
    /// The number and the vertices of each named subgraph, which its parent may open again.
    subgraphs: HashMap<(usize, Cow<'a, str>), (usize, Vec<usize>)>,
    /// The number of the open subgraph, and the highest number so far.
    scope: usize,
    scopes: usize,
    /// How many vertices reopened subgraphs have brought back, which the text's length does not bound.
    recalled: usize,
}

impl Parser<'_, '_> {
    /// Reads statements up to the closing brace, and returns the vertices in them.
    fn block(&mut self, depth: usize) -> Result<Vec<usize>> {
        if depth > MAX_DEPTH {
            return Err(Fault::too_deep());
        }
        let mut members = Vec::new();
        while !self.lexer.eat("}")? {
            if !self.lexer.eat(";")? && !self.setting()? {
                self.chain(depth, &mut members)?;
            }
        }
        Ok(members)
    }

    /// Skips a statement that only sets attributes, if one comes next.
    fn setting(&mut self) -> Result<bool> {
        let lexer = &mut *self.lexer;
        if lexer.keyword("graph")? || lexer.keyword("node")? || lexer.keyword("edge")? {
            if !lexer.rest()?.starts_with('[') {
                return Err(lexer.0.expected("[ after a keyword"));
            }
            return lexer.attributes().map(|_| true);
        }
        let mut ahead = lexer.clone();
        let assigns = ahead.id()?.is_some() && ahead.eat("=")?;
        if assigns {
            *lexer = ahead;
            lexer.required_id("a value")?;
        }
        Ok(assigns)
    }

    fn chain(&mut self, depth: usize, members: &mut Vec<usize>) -> Result<()> {
        let mut tails = self.operand(depth)?;
        let edges_before = self.draft.pairs.len();
        while self.lexer.eat("--")? || self.lexer.eat("->")? {
            let heads = self.operand(depth)?;
            if tails.len().saturating_mul(heads.len()) > MAX_EDGES {
                return Err(GraphError::TooManyEdges.into());
            }
            for &u in &tails {
                heads.iter().try_for_each(|&v| self.draft.edge(u, v))?;
            }
            members.extend(std::mem::replace(&mut tails, heads));
        }
        members.extend(tails);
        let weighted = self.lexer.attributes()?;
        self.draft.weighted |= weighted && self.draft.pairs.len() > edges_before;
        Ok(())
    }

    /// Reads a subgraph or a list of nodes, and returns its vertices.
    fn operand(&mut self, depth: usize) -> Result<Vec<usize>> {
        let is_subgraph = self.lexer.keyword("subgraph")?;
        let name = if is_subgraph { self.lexer.id()? } else { None };
        let has_block = self.lexer.eat("{")?;
        if !has_block && !is_subgraph {
            return self.nodes();
        }
        let (parent, key) = (self.scope, name.map(|name| (self.scope, name)));
        self.scopes += 1;
        let fresh = (self.scopes, Vec::new());
        self.scope =
            key.clone().map_or(fresh.0, |key| self.subgraphs.entry(key).or_insert(fresh).0);
        let mut members = if has_block { self.block(depth + 1)? } else { Vec::new() };
        self.scope = parent;
        let earlier = key.and_then(|key| self.subgraphs.get_mut(&key)).map(|(_, members)| members);
        self.recalled += earlier.as_ref().map_or(0, |earlier| earlier.len());
        Limit::HIGHEST
            .check(self.recalled)
            .map_err(|_| Fault::over_limit("subgraphs are reopened too often"))?;
        members.extend(earlier.iter().flat_map(|earlier| earlier.iter()));
        members.sort_unstable();
        members.dedup();
        if let Some(earlier) = earlier {
            earlier.clone_from(&members);
        }
        Ok(members)
    }

    fn nodes(&mut self) -> Result<Vec<usize>> {
        let mut nodes = Vec::new();
        loop {
            nodes.push(self.names.number(&self.lexer.required_id("a node or }")?)?);
            while self.lexer.eat(":")? {
                self.lexer.required_id("a port")?;
            }
            if !self.lexer.eat(",")? {
                return Ok(nodes);
            }
        }
    }
}
