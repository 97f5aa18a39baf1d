//! Numbers that remember how they follow from the program's parameters.
//!
//! A program is traced at one set of values. The trace holds for all values unless something has
//! looked at a varying number other than through its formula, which every such look records.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use qmatch_circuit::Angle;

use super::Value;
use crate::error::Result;

/// Formulas are given up once this many of their operations have been copied, since a loop could
/// double one without end.
const MOST_COPIED: usize = 1 << 26;

/// What the varying numbers of one trace share.
#[derive(Debug, Default)]
pub struct Dependence {
    values: Vec<f64>,
    pinned: AtomicBool,
    opaque: AtomicBool,
    copied: AtomicUsize,
}

impl Dependence {
    pub fn at(values: &[f64]) -> Arc<Self> {
        Arc::new(Self { values: values.to_vec(), ..Self::default() })
    }

    /// Whether the trace holds only near these values, as after a comparison.
    pub fn is_pinned(&self) -> bool {
        self.pinned.load(Relaxed)
    }

    /// Whether the trace has lost track of a derivative.
    pub fn is_opaque(&self) -> bool {
        self.opaque.load(Relaxed)
    }

    pub fn pin(&self) {
        self.pinned.store(true, Relaxed);
    }

    fn obscure(&self) {
        self.pin();
        self.opaque.store(true, Relaxed);
    }
}

#[derive(Debug)]
pub struct Varying {
    /// A float or an angle.
    pub(super) value: Value,
    pub(super) formula: Angle,
    dependence: Arc<Dependence>,
}

impl PartialEq for Varying {
    fn eq(&self, other: &Self) -> bool {
        (&self.value, &self.formula) == (&other.value, &other.formula)
    }
}

impl Varying {
    /// The value, for a use whose result is constant near it.
    pub(super) fn pinned(&self) -> &Value {
        self.dependence.pin();
        &self.value
    }

    /// The value, for any other use.
    pub(super) fn obscured(&self) -> &Value {
        self.dependence.obscure();
        &self.value
    }
}

/// How the result of an operation follows from its operands.
pub enum Rule {
    Everywhere(Angle),
    /// Only near their present values.
    Nearby(Angle),
    Unknown,
}

impl Value {
    /// This float or angle, as the value of a formula.
    pub fn varying(self, formula: Angle, dependence: &Arc<Dependence>) -> Self {
        Self::Varying(Arc::new(Varying { value: self, formula, dependence: dependence.clone() }))
    }

    pub fn varies(&self) -> bool {
        matches!(self, Self::Varying(_))
    }

    /// The value itself, for checks that leave no mark on the result.
    pub fn present(&self) -> &Self {
        if let Self::Varying(varying) = self { &varying.value } else { self }
    }

    /// A real number in terms of the parameters.
    pub fn formula(&self) -> Result<Angle> {
        match self {
            Self::Varying(varying)
                if varying.dependence.copied.fetch_add(varying.formula.size(), Relaxed)
                    < MOST_COPIED =>
            {
                Ok(varying.formula.clone())
            }
            _ => Ok(self.real()?.into()),
        }
    }
}

/// Applies an operation to operands of which some vary.
pub fn follow<const N: usize>(
    operands: [&Value; N],
    operation: impl FnOnce([&Value; N]) -> Result<Value>,
    rule: impl FnOnce([Angle; N]) -> Rule,
) -> Result<Value> {
    let result = operation(operands.map(Value::present))?;
    let dependence = operands.iter().find_map(|operand| match operand {
        Value::Varying(varying) => Some(&varying.dependence),
        _ => None,
    });
    let Some(dependence) = dependence else { return Ok(result) };
    if matches!(result, Value::Bool(_) | Value::Bits(_)) || result.integer().is_ok() {
        dependence.pin();
        return Ok(result);
    }
    let formulas =
        operands.iter().map(|operand| operand.formula().ok()).collect::<Option<Vec<_>>>();
    let formulas = formulas.and_then(|formulas| formulas.try_into().ok());
    let (mut formula, real) = match (formulas.map(rule), result.real()) {
        (Some(Rule::Everywhere(formula)), Ok(real)) => (formula, real),
        (Some(Rule::Nearby(formula)), Ok(real)) => {
            dependence.pin();
            (formula, real)
        }
        _ => {
            dependence.obscure();
            return Ok(result);
        }
    };
    if matches!(result, Value::Word(_)) {
        // An angle has wrapped and rounded, which moves it and leaves its slope.
        dependence.pin();
        let shift = real - formula.value(&dependence.values);
        formula = formula + shift;
    }
    Ok(result.varying(formula, dependence))
}
