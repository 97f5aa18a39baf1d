//! The operations of the stack machine that only compute.

use std::sync::Arc;

use super::{Binary, Function, Range, Unary, Value};
use crate::error::Result;

/// An operation that only computes: it replaces the top of the stack with its result.
#[derive(Clone, Debug)]
pub enum Pure {
    Push(Value),
    Unary(Unary),
    Binary(Binary),
    /// Without wrapping below zero.
    Signed(Binary),
    /// With this many arguments.
    Function(Function, usize),
    /// To the type of this value.
    Cast(Value),
    /// To a register of this width, also from one of another.
    Resize(usize),
    /// With this many indices.
    Select(usize),
    /// From two parts, or three with a step in the middle.
    Range(usize),
    /// Of this many elements.
    List(usize),
}

impl Pure {
    pub fn operands(&self) -> usize {
        match *self {
            Self::Push(_) => 0,
            Self::Unary(_) | Self::Cast(_) | Self::Resize(_) => 1,
            Self::Binary(_) | Self::Signed(_) => 2,
            Self::Function(_, count) | Self::Range(count) | Self::List(count) => count,
            Self::Select(indices) => 1 + indices,
        }
    }

    /// Returns the work done, in the units of [`Value::weight`].
    pub fn apply(&self, stack: &mut Vec<Value>) -> Result<u64> {
        let base = stack.len() - self.operands();
        let operands = &stack[base..];
        let result = match self {
            Self::Push(value) => value.clone(),
            Self::Unary(operator) => operator.apply(&operands[0])?,
            Self::Binary(operator) => operator.apply(&operands[0], &operands[1])?,
            Self::Signed(operator) => operator.apply_signed(&operands[0], &operands[1])?,
            Self::Function(function, _) => function.apply(operands)?,
            Self::Cast(model) => operands[0].like(model)?,
            Self::Resize(width) => operands[0].resized(*width)?.into(),
            Self::Select(_) => operands[0].select(&operands[1..])?,
            Self::Range(parts) => {
                let step = if *parts == 3 { &operands[1] } else { &Value::Void };
                Value::Range(Arc::new(Range::new(&operands[0], step, &operands[parts - 1])?))
            }
            Self::List(_) => Value::list(operands)?,
        };
        let work = match self {
            Self::Push(_) => 0,
            Self::Select(_) => result.weight(),
            _ => operands.iter().chain([&result]).map(Value::weight).sum(),
        };
        stack.truncate(base);
        stack.push(result);
        Ok(work)
    }
}
