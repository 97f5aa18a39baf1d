//! The values of a program's `input` variables, from text or from numbers.

use std::collections::BTreeMap;
use std::sync::Arc;

use qmatch_circuit::Angle;

use crate::code::{Code, Port};
use crate::error::{Result, counted, refuse};
use crate::parser;
use crate::value::{Dependence, Encoding, PICOSECONDS_PER_SECOND, Value, Word};

/// From constant expressions, by name.
pub fn from_text(code: &Code, texts: &BTreeMap<String, String>) -> Result<Vec<Value>> {
    let declared = |name: &String| code.inputs.iter().any(|port| port.name == *name);
    if let Some(name) = texts.keys().find(|name| !declared(name)) {
        refuse!("the program has no input called `{name}`");
    }
    let value = |Port { name, zero, span, .. }: &Port| {
        let Some(text) = texts.get(name) else {
            refuse!(*span => "the input `{name}` has been given no value");
        };
        match parser::constant(text, zero) {
            Err(fault) => refuse!(*span => "`{text}` will not do for `{name}`: {}", fault.message),
            value => value,
        }
    };
    code.inputs.iter().map(value).collect()
}

/// The inputs as a flat list of numbers: one for each scalar, and for each element of an array.
pub struct Parameters {
    pub names: Vec<String>,
    zeros: Vec<Value>,
    all_floats: bool,
}

fn is_real(zero: &Value) -> bool {
    matches!(zero, Value::Float(_) | Value::Word(Word { encoding: Encoding::Angle, .. }))
}

impl Parameters {
    pub fn of(code: &Code) -> Self {
        let mut all = Self { names: Vec::new(), zeros: Vec::new(), all_floats: true };
        code.inputs.iter().for_each(|port| all.add(port.name.clone(), &port.zero));
        all
    }

    fn add(&mut self, name: String, zero: &Value) {
        if let Value::Array(elements) = zero {
            return (0..)
                .zip(elements.iter())
                .for_each(|(i, zero)| self.add(format!("{name}[{i}]"), zero));
        }
        self.all_floats &= matches!(zero, Value::Float(_));
        self.names.push(name);
        self.zeros.push(zero.clone());
    }

    /// The name of one that is neither a float nor an angle, if there is any.
    pub fn discrete(&self) -> Option<&str> {
        let first = || self.zeros.iter().position(|zero| !is_real(zero));
        (!self.all_floats).then(first)?.map(|at| &self.names[at][..])
    }

    pub fn check(&self, values: &[f64]) -> Result<()> {
        if values.len() != self.names.len() {
            let (wanted, given) =
                (counted(self.names.len(), "parameter"), counted(values.len(), "value"));
            refuse!("the program has {wanted}, and was given {given}");
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(at) => refuse!(
                "the value of `{}` is {}, and must be a finite number",
                self.names[at],
                values[at]
            ),
            None => Ok(()),
        }
    }

    /// The values as the variables will hold them, if that differs: an angle wraps and rounds.
    pub fn rounded(&self, values: &[f64]) -> Result<Option<Vec<f64>>> {
        let held = |(&value, zero): (&f64, &Value)| match is_real(zero) {
            true => Value::Float(value).like(zero)?.real(),
            false => Ok(value),
        };
        (!self.all_floats).then(|| values.iter().zip(&self.zeros).map(held).collect()).transpose()
    }

    /// The value of each input, from checked values. With a `dependence`, real ones vary.
    pub fn inputs(
        &self,
        code: &Code,
        values: &[f64],
        dependence: Option<&Arc<Dependence>>,
    ) -> Result<Vec<Value>> {
        let mut scalars = Vec::with_capacity(values.len());
        for (index, (&value, zero)) in values.iter().zip(&self.zeros).enumerate() {
            let scalar = match zero {
                Value::Duration(_) => Value::Duration(value * PICOSECONDS_PER_SECOND),
                _ if is_real(zero) || matches!(zero, Value::Complex(_)) => {
                    Value::Float(value).like(zero)?
                }
                _ => match Value::from(value as i128).like(zero)? {
                    whole if whole.real()? == value => whole,
                    _ => refuse!(
                        "`{}` is {}, and cannot hold {value}",
                        self.names[index],
                        zero.type_name()
                    ),
                },
            };
            scalars.push(match dependence {
                Some(dependence) if is_real(zero) => {
                    scalar.varying(Angle::parameter(index), dependence)
                }
                _ => {
                    dependence.inspect(|dependence| dependence.pin());
                    scalar
                }
            });
        }
        let scalars = &mut scalars.into_iter();
        Ok(code.inputs.iter().map(|port| shaped(&port.zero, scalars)).collect())
    }
}

fn shaped(zero: &Value, scalars: &mut impl Iterator<Item = Value>) -> Value {
    match zero {
        Value::Array(elements) => {
            elements.iter().map(|zero| shaped(zero, scalars)).collect::<Vec<_>>().into()
        }
        _ => scalars.next().unwrap_or_default(),
    }
}
