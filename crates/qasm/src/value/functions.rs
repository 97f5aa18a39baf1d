//! The built-in functions.

use num_complex::Complex64;

use qmatch_circuit::{Angle, Function as Smooth};

use super::varying::{Rule, follow};
use super::{Binary, Value};
use crate::error::{Result, counted, refuse};

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Real(Smooth),
    /// Constant between its jumps.
    Step(fn(f64) -> f64),
    /// Real on real numbers, and complex on complex ones.
    Analytic(Smooth, fn(Complex64) -> Complex64),
    Abs,
    Part(fn(Complex64) -> f64),
    Operator(Binary),
    Popcount,
    /// Towards the high bits for 1, and the low bits for -1.
    Rotate(i8),
    SizeOf,
}

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sin" => Self::Real(Smooth::Sin),
            "cos" => Self::Real(Smooth::Cos),
            "tan" => Self::Real(Smooth::Tan),
            "arcsin" | "asin" => Self::Real(Smooth::Asin),
            "arccos" | "acos" => Self::Real(Smooth::Acos),
            "arctan" | "atan" => Self::Real(Smooth::Atan),
            "floor" => Self::Step(f64::floor),
            "ceiling" => Self::Step(f64::ceil),
            "exp" => Self::Analytic(Smooth::Exp, Complex64::exp),
            "log" | "ln" => Self::Analytic(Smooth::Ln, Complex64::ln),
            "sqrt" => Self::Analytic(Smooth::Sqrt, Complex64::sqrt),
            "real" => Self::Part(|z| z.re),
            "imag" => Self::Part(|z| z.im),
            "abs" => Self::Abs,
            "mod" => Self::Operator(Binary::Remainder),
            "pow" => Self::Operator(Binary::Power),
            "popcount" => Self::Popcount,
            "rotl" => Self::Rotate(1),
            "rotr" => Self::Rotate(-1),
            "sizeof" => Self::SizeOf,
            _ => return None,
        })
    }

    pub fn takes_reals(self) -> bool {
        matches!(
            self,
            Self::Real(_) | Self::Step(_) | Self::Analytic(..) | Self::Abs | Self::Part(_)
        )
    }

    pub fn apply(self, arguments: &[Value]) -> Result<Value> {
        Ok(match (self, arguments) {
            (_, [x @ Value::Varying(varying)]) => {
                let rule = |[formula]: [Angle; 1]| match (self, varying.value.real()) {
                    (Self::Real(f) | Self::Analytic(f, _), _) => Rule::Everywhere(formula.map(f)),
                    (Self::Abs, _) => Rule::Everywhere(formula.map(Smooth::Abs)),
                    (Self::Part(f), _) => Rule::Everywhere(formula * f(Complex64::ONE)),
                    (Self::Step(f), Ok(x)) => Rule::Nearby(f(x).into()),
                    _ => Rule::Unknown,
                };
                follow([x], |[x]| self.apply(std::slice::from_ref(x)), rule)?
            }
            (Self::Analytic(_, f), [Value::Complex(z)]) => Value::Complex(f(*z)),
            (Self::Real(f) | Self::Analytic(f, _), [x]) => {
                Value::Float(Angle::from(x.real()?).map(f).value(&[]))
            }
            (Self::Step(f), [x]) => Value::Float(f(x.real()?)),
            (Self::Abs, [z]) => Value::Float(z.complex()?.norm()),
            (Self::Part(f), [z]) => Value::Float(f(z.complex()?)),
            (Self::Operator(operator), [a, b]) => operator.apply(a, b)?,
            (Self::Popcount, [x]) => x.bits()?.into_iter().map(i128::from).sum::<i128>().into(),
            (Self::Rotate(direction), [x, distance]) => {
                let x = if let Value::Varying(varying) = x { varying.obscured() } else { x };
                let mut bits = x.bits()?;
                let length = bits.len().max(1) as i128;
                let up = (distance.integer()? % length * i128::from(direction)).rem_euclid(length);
                bits.rotate_right(up as usize);
                Value::from(bits).like(x)?
            }
            (Self::SizeOf, [array]) => (array.length()? as i128).into(),
            (Self::SizeOf, [array, dimension]) => match dimension.integer()? {
                depth @ 0..8 => {
                    (array.select(&vec![0.into(); depth as usize])?.length()? as i128).into()
                }
                depth => refuse!("there is no dimension {depth}"),
            },
            _ => refuse!("this function does not take {}", counted(arguments.len(), "argument")),
        })
    }
}
