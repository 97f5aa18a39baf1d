//! Blocks, branches and loops.

use std::collections::HashSet;

use super::builder::{Body, Loop, Symbol};
use super::expression::Context;
use super::{BRACES, BRACKETS, PARENTHESES, Parser};
use crate::code::Op;
use crate::error::{Result, refuse};
use crate::lexer::{Kind, Token};
use crate::value::{Binary, Pure, Value};

impl<'a> Parser<'a, '_> {
    /// Items in braces, in a scope of their own.
    pub(super) fn braced(&mut self, item: fn(&mut Self) -> Result<()>) -> Result<()> {
        let items = |parser: &mut Self| {
            while !parser.at("}") && parser.token.kind != Kind::End {
                item(parser)?;
            }
            Ok(())
        };
        self.nested(|parser| parser.scoped(|parser| parser.enclosed(BRACES, items)))
    }

    pub(super) fn block(&mut self) -> Result<()> {
        self.braced(Self::statement)
    }

    /// A block, or one item that counts as one.
    pub(super) fn body(&mut self, item: fn(&mut Self) -> Result<()>) -> Result<()> {
        if self.at("{") { self.braced(item) } else { self.nested(|parser| parser.scoped(item)) }
    }

    /// The block of a `durationof`, which is checked and then dropped.
    pub(super) fn unexecuted_block(&mut self) -> Result<()> {
        let (start, loops) = (self.build.here(), std::mem::take(&mut self.build.loops));
        self.block()?;
        self.build.code.truncate(start);
        self.build.loops = loops;
        Ok(())
    }

    /// The keyword and its condition. Returns the jump that is taken if that is false.
    fn condition(&mut self) -> Result<usize> {
        let first = self.advance()?.span;
        self.enclosed(PARENTHESES, Self::plain)?;
        Ok(self.emit(Op::JumpUnless(0), first))
    }

    /// A chain of `else if` does not count as nesting.
    pub(super) fn if_statement(&mut self) -> Result<()> {
        let mut exits = Vec::new();
        loop {
            let otherwise = self.condition()?;
            self.body(Self::statement)?;
            if !self.eat("else")? {
                exits.push(otherwise);
                break;
            }
            exits.push(self.emit(Op::Jump(0), self.previous));
            self.build.code.land(otherwise);
            if !self.at("if") {
                self.body(Self::statement)?;
                break;
            }
        }
        exits.into_iter().for_each(|exit| self.build.code.land(exit));
        Ok(())
    }

    pub(super) fn switch_statement(&mut self) -> Result<()> {
        let (first, subject) = (self.advance()?.span, self.build.new_slot());
        self.enclosed(PARENTHESES, Self::plain)?;
        let cast = self.build.signed_cast(self.build.here() - 1);
        self.emit(Op::Define(subject), first);
        self.expect("{")?;
        let (mut exits, mut labels) = (Vec::new(), HashSet::new());
        while self.eat("case")? {
            let case = self.previous;
            self.build.push(Value::Bool(false), case);
            self.list("{", |parser| {
                parser.emit(Op::Load(subject.into()), case);
                let (start, label) = (parser.build.here(), parser.token.span);
                parser.plain()?;
                if let Some(cast) = cast {
                    parser.build.match_sign(parser.build.here() - 1, cast);
                }
                let constant =
                    parser.build.code.constants(start).and_then(|all| all[0].integer().ok());
                if constant.is_some_and(|value| !labels.insert(value)) {
                    let message = "this label is repeated, and only its first `case` can run";
                    let span = parser.since(label);
                    parser.build.code.warnings.add(span, message);
                }
                parser.build.compute(Pure::Binary(Binary::Equal), parser.since(case))?;
                parser.build.compute(Pure::Binary(Binary::Or), case)
            })?;
            let otherwise = self.emit(Op::JumpUnless(0), case);
            self.block()?;
            exits.push(self.emit(Op::Jump(0), case));
            self.build.code.land(otherwise);
        }
        if self.eat("default")? {
            self.block()?;
        }
        exits.into_iter().for_each(|exit| self.build.code.land(exit));
        self.expect("}")
    }

    pub(super) fn while_loop(&mut self) -> Result<()> {
        let start = self.build.here();
        let exit = self.condition()?;
        self.loop_body(start, exit)
    }

    /// Compiles what a `for` loop runs over. Returns its variable, with a type that early drafts
    /// of version 3 left out.
    pub(super) fn for_head(&mut self) -> Result<(Token<'a>, Value)> {
        self.advance()?;
        let zero = self.classical_type()?.unwrap_or_default();
        let name = self.name()?;
        self.expect("in")?;
        if self.at("[") {
            self.enclosed(BRACKETS, Self::index)?
        } else {
            self.index()?
        }
        Ok((name, zero))
    }

    pub(super) fn for_loop(&mut self) -> Result<()> {
        let first = self.token.span;
        let (name, zero) = self.for_head()?;
        let [sequence, turns, slot] = [(); 3].map(|()| self.build.new_slot());
        self.emit(Op::Define(sequence), first);
        self.build.push(0.into(), first);
        self.emit(Op::Define(turns), first);
        let next = self.emit(Op::Next(sequence, 0), first);
        self.emit(Op::Pure(Pure::Cast(zero.clone())), first);
        self.emit(Op::Define(slot), first);
        self.scoped(|parser| {
            parser.build.declare(name, Symbol::Variable { slot, zero, writable: true })?;
            parser.loop_body(next, next)
        })
    }

    fn loop_body(&mut self, start: usize, exit: usize) -> Result<()> {
        self.build.loops.push(Loop { start, exits: vec![exit] });
        self.body(Self::statement)?;
        self.build.emit(Op::Jump(start), self.build.code.spans[exit]);
        let exits = self.build.loops.pop().into_iter().flat_map(|finished| finished.exits);
        exits.for_each(|exit| self.build.code.land(exit));
        Ok(())
    }

    /// `break`, `continue`, `return` and `end`.
    pub(super) fn jump(&mut self) -> Result<()> {
        let (keyword, here) = (self.advance()?, self.build.here());
        let op = match (keyword.text, self.build.loops.last_mut(), &self.build.body) {
            ("end", ..) => Op::End,
            ("continue", Some(innermost), _) => Op::Jump(innermost.start),
            ("break", Some(innermost), _) => {
                innermost.exits.push(here);
                Op::Jump(0)
            }
            ("return", _, Body::Subroutine { returns, .. }) => {
                let returns = returns.clone();
                if self.at(";") {
                    self.build.push(Value::Void, keyword.span);
                } else if returns == Value::Void {
                    refuse!(self.token.span => "this subroutine has no `->` type to return");
                } else {
                    self.expression(Context::for_type(&returns))?;
                }
                self.build.compute(Pure::Cast(returns), self.since(keyword.span))?;
                Op::Return
            }
            ("return", ..) => refuse!(keyword.span => "`return` is outside any subroutine"),
            _ => refuse!(keyword.span => "`{}` is outside any loop", keyword.text),
        };
        self.emit(op, keyword.span);
        self.expect(";")
    }
}
