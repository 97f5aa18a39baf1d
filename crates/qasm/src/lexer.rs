//! Splits source text into tokens.
//!
//! Keywords come out as names, because OpenQASM 2 files are free to use those of version 3.

use crate::error::{Result, refuse};
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// Digits with any prefix, fraction, exponent and unit, which the parser takes apart.
    Number,
    /// Quotes included.
    String,
    /// `$0`.
    PhysicalQubit,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    offset: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: u32) -> Self {
        Self { text, position: 0, offset }
    }

    pub fn token(&mut self) -> Result<Token<'a>> {
        self.skip_blanks()?;
        let rest = self.rest();
        let (kind, length) = match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest)),
            [b'$', b'0'..=b'9', ..] => (Kind::PhysicalQubit, 1 + name_length(&rest[1..])),
            [b'#', b'a'..=b'z', ..] => (Kind::Name, 1 + name_length(&rest[1..])),
            [quote @ (b'"' | b'\''), body @ ..] => {
                match body.iter().position(|byte| byte == quote || *byte == b'\n') {
                    Some(end) if body[end] == *quote => (Kind::String, end + 2),
                    _ => refuse!(self.span(1) => "this string is never closed"),
                }
            }
            [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] | [b'*', b'*', b'=', ..] => {
                (Kind::Symbol, 3)
            }
            [b'-', b'>', ..] => (Kind::Symbol, 2),
            [a @ (b'<' | b'>' | b'*' | b'+' | b'&' | b'|'), b, ..] if a == b => (Kind::Symbol, 2),
            [a, b'=', ..] if b"=!<>+-*/%&|^".contains(a) => (Kind::Symbol, 2),
            [b',' | b';' | b':' | b'@' | b'(' | b')' | b'[' | b']' | b'{' | b'}', ..]
            | [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%', ..]
            | [b'&' | b'|' | b'^' | b'~', ..] => (Kind::Symbol, 1),
            _ => match (name_length(rest), rest.chars().next().unwrap_or_default()) {
                (0, '\u{fffd}') => refuse!(self.span(3) => "this is not UTF-8 text"),
                (0, c) => refuse!(self.span(c.len_utf8()) => "unexpected character {c:?}"),
                (length, _) => (Kind::Name, length),
            },
        };
        let token = Token { kind, text: &rest[..length], span: self.span(length) };
        self.position += length;
        Ok(token)
    }

    /// Takes the free text of a pragma.
    pub fn rest_of_line(&mut self) -> &'a str {
        let line = self.rest().split('\n').next().unwrap_or_default();
        self.position += line.len();
        line
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, length: usize) -> Span {
        let start = self.offset + self.position as u32;
        Span { start, end: start + length as u32 }
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.position += match &self.text.as_bytes()[self.position..] {
                [b' ' | b'\t'..=b'\r', ..] => 1,
                [b'/', b'/', ..] => self.rest().find('\n').unwrap_or(self.rest().len()),
                [b'/', b'*', ..] => match self.rest()[2..].find("*/") {
                    Some(end) => end + 4,
                    None => refuse!(self.span(2) => "this comment is never closed"),
                },
                [0x80..=0xff, ..] => match self.rest().chars().next() {
                    Some(c) if c.is_whitespace() => c.len_utf8(),
                    _ => return Ok(()),
                },
                _ => return Ok(()),
            };
        }
    }
}

fn name_length(text: &str) -> usize {
    text.find(|c: char| c != '_' && !c.is_alphanumeric()).unwrap_or(text.len())
}

fn number_length(text: &str) -> usize {
    let mut length = name_length(text);
    if text[length..].starts_with('.') {
        length += 1 + name_length(&text[length + 1..]);
    }
    let hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    if !hexadecimal
        && text[..length].ends_with(['e', 'E'])
        && text[length..].starts_with(['+', '-'])
    {
        length += 1 + name_length(&text[length + 1..]);
    }
    length
}
