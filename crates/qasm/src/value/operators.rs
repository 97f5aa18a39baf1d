//! The classical operators.

use std::cmp::Ordering;
use std::f64::consts::PI;

use qmatch_circuit::Angle;

use super::varying::{Rule, follow};
use super::{Encoding, Value, Word, unsigned};
use crate::error::{Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Concatenate,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    /// Of two integers, an integer.
    Divide,
    /// Never an integer.
    RealDivide,
    Remainder,
    Power,
    /// A float where the integer would overflow.
    RealPower,
}

impl Unary {
    pub fn apply(self, value: &Value) -> Result<Value> {
        match (self, value) {
            (Self::Complement, Value::Varying(varying)) => self.apply(varying.obscured()),
            (_, Value::Varying(_)) => {
                follow([value], |[x]| self.apply(x), |[x]| Rule::Everywhere(-x))
            }
            (Self::Negate, Value::Float(x)) => Ok(Value::Float(-x)),
            (Self::Negate, _) => Binary::Multiply.apply(value, &(-1).into()),
            (Self::Not, _) | (_, Value::Bool(_)) => Ok(Value::Bool(!value.truth()?)),
            (_, Value::Word(word)) => Ok(Value::Word(word.wrapping(!word.value))),
            _ => Ok(value.bits()?.iter().map(|bit| !bit).collect::<Vec<_>>().into()),
        }
    }
}

impl Binary {
    pub fn apply(self, left: &Value, right: &Value) -> Result<Value> {
        if left.varies() || right.varies() {
            let rule = |formulas| self.rule(formulas, [left, right].map(Value::present));
            return follow([left, right], |[a, b]| self.apply(a, b), rule);
        }
        let order = |test: fn(Ordering) -> bool| Ok(Value::Bool(test(compare(left, right)?)));
        match self {
            Self::Concatenate => left.concatenate(right),
            Self::Or => Ok(Value::Bool(left.truth()? | right.truth()?)),
            Self::And => Ok(Value::Bool(left.truth()? & right.truth()?)),
            Self::BitOr => bitwise(left, right, |a, b| a | b),
            Self::BitXor => bitwise(left, right, |a, b| a ^ b),
            Self::BitAnd => bitwise(left, right, |a, b| a & b),
            Self::Equal => Ok(Value::Bool(equal(left, right)?)),
            Self::NotEqual => Ok(Value::Bool(!equal(left, right)?)),
            Self::Less => order(Ordering::is_lt),
            Self::LessOrEqual => order(Ordering::is_le),
            Self::Greater => order(Ordering::is_gt),
            Self::GreaterOrEqual => order(Ordering::is_ge),
            Self::In => {
                let Value::Array(set) = right else { return right.mismatch("a set in braces") };
                let or = |found, x| Self::Or.apply(&found, &Self::Equal.apply(left, x)?);
                set.iter().try_fold(Value::Bool(false), or)
            }
            Self::ShiftLeft | Self::ShiftRight => self.shift(left, right),
            _ => self.arithmetic(left, right),
        }
    }

    /// The same, except that an unsigned type does not make a negative integer wrap.
    pub fn apply_signed(self, left: &Value, right: &Value) -> Result<Value> {
        if let (Value::Word(_), _) | (_, Value::Word(_)) = (left, right)
            && let (Some(a), Some(b)) = (whole(left), whole(right))
            && (a < 0 || b < 0 || (self == Self::Subtract && a < b))
        {
            return self.apply(&a.into(), &b.into());
        }
        self.apply(left, right)
    }

    fn rule(self, [a, b]: [Angle; 2], present: [&Value; 2]) -> Rule {
        match (self, present.map(Value::real)) {
            (Self::Add, _) => Rule::Everywhere(a + b),
            (Self::Subtract, _) => Rule::Everywhere(a - b),
            (Self::Multiply, _) => Rule::Everywhere(a * b),
            (Self::Divide | Self::RealDivide, _) => Rule::Everywhere(a / b),
            (Self::Power | Self::RealPower, _) => Rule::Everywhere(a.pow(b)),
            (Self::Remainder, [Ok(x), Ok(y)]) => Rule::Nearby(a - b * ((x - x % y) / y).round()),
            (Self::ShiftLeft, [_, Ok(places)]) => Rule::Nearby(a * places.exp2()),
            (Self::ShiftRight, [_, Ok(places)]) => Rule::Nearby(a / places.exp2()),
            _ => Rule::Unknown,
        }
    }

    fn shift(self, value: &Value, distance: &Value) -> Result<Value> {
        let Ok(distance) = u32::try_from(distance.integer()?) else {
            refuse!("cannot shift by {}", distance.integer()?);
        };
        let up = self == Self::ShiftLeft;
        let word = match value {
            // These lose the bits that leave their width.
            Value::Word(word) if word.encoding != Encoding::Signed => Some(*word),
            Value::Word(_) | Value::Bool(_) => Some(Word::promoted(value)?),
            _ => None,
        };
        match word {
            Some(word) if up => return word.shift_left(distance),
            Some(word) => {
                return Ok(Value::Word(word.wrapping(word.value.unbounded_shr(distance))));
            }
            None => {}
        }
        let bits = value.bits()?;
        let from = if up { usize::checked_sub } else { usize::checked_add };
        let bit = |at| from(at, distance as usize).and_then(|from| bits.get(from)) == Some(&true);
        Ok((0..bits.len()).map(bit).collect::<Vec<_>>().into())
    }

    fn arithmetic(self, left: &Value, right: &Value) -> Result<Value> {
        use Value::{Complex, Duration, Float};
        let divides = matches!(self, Self::Divide | Self::RealDivide);
        if (divides || self == Self::Remainder) && right.real().is_ok_and(|x| x == 0.0) {
            refuse!("division by zero");
        }
        let adds = matches!(self, Self::Add | Self::Subtract);
        Ok(match (left, right) {
            (Duration(a), Duration(b)) if adds => Duration(self.on_reals(*a, *b)),
            (Duration(_), Duration(0.0)) if divides => refuse!("division by zero"),
            (Duration(a), Duration(b)) if divides => Float(known(*a)? / known(*b)?),
            (Duration(a), _) if divides => Duration(a / right.real()?),
            (Duration(a), b) | (b, Duration(a)) if self == Self::Multiply => {
                Duration(a * b.real()?)
            }
            (Complex(_), _) | (_, Complex(_)) => {
                let (a, b) = (left.complex()?, right.complex()?);
                Complex(match self {
                    Self::Add => a + b,
                    Self::Subtract => a - b,
                    Self::Multiply => a * b,
                    Self::Power | Self::RealPower => a.powc(b),
                    _ if divides => a / b,
                    _ => refuse!("complex numbers have no remainder"),
                })
            }
            _ => match self.on_words(left, right)? {
                Some(word) => word,
                None => Float(self.on_reals(left.real()?, right.real()?)),
            },
        })
    }

    fn on_reals(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Remainder => a % b,
            Self::Power | Self::RealPower => a.powf(b),
            _ => a / b,
        }
    }

    /// The result where it is an integer or an angle, and nothing where it is a float.
    fn on_words(self, left: &Value, right: &Value) -> Result<Option<Value>> {
        if [left, right].iter().any(|value| matches!(value, Value::Float(_))) {
            return Ok(None);
        }
        let turned = |angle: Word, value| Some(Value::Word(angle.wrapping(value)));
        Ok(match (angle(left), angle(right), self) {
            (None, None, _) => self.on_integers(left, right)?,
            (Some(a), Some(b), _) => {
                let (a, b) = aligned(a, b);
                match self {
                    Self::Add => turned(a, a.value.wrapping_add(b.value)),
                    Self::Subtract => turned(a, a.value - b.value),
                    Self::Divide | Self::RealDivide => {
                        turned(Word { encoding: Encoding::Unsigned, ..a }, a.value / b.value)
                    }
                    _ => None,
                }
            }
            (Some(a), _, Self::Multiply) => turned(a, a.value.wrapping_mul(right.integer()?)),
            (_, Some(b), Self::Multiply) => turned(b, b.value.wrapping_mul(left.integer()?)),
            (Some(a), _, Self::Divide | Self::RealDivide) => turned(a, a.value / right.integer()?),
            _ => None,
        })
    }

    fn on_integers(self, left: &Value, right: &Value) -> Result<Option<Value>> {
        let (a, Word { value: b, .. }) = Word::common(left, right)?;
        Ok(Some(match self {
            Self::Add => a.add(b)?,
            Self::Subtract => a.subtract(b)?,
            Self::Multiply => a.multiply(b)?,
            Self::RealDivide => return Ok(None),
            Self::Divide => a.divide(b)?,
            Self::Remainder => a.remainder(b),
            // A power has the type of its base.
            _ => match u128::try_from(right.integer()?) {
                Ok(n) if self == Self::RealPower => return Ok(Word::promoted(left)?.power(n).ok()),
                Ok(n) => Word::promoted(left)?.power(n)?,
                Err(_) => return Ok(None),
            },
        }))
    }
}

/// Two angles at the finer of their precisions.
fn aligned(a: Word, b: Word) -> (Word, Word) {
    let width = a.width.max(b.width);
    let padded = |word: Word| Word { value: word.value << (width - word.width), width, ..word };
    (padded(a), padded(b))
}

fn whole(value: &Value) -> Option<i128> {
    match value {
        Value::Float(_) | Value::Varying(_) => None,
        _ => value.integer().ok(),
    }
}

fn angle(value: &Value) -> Option<Word> {
    match value {
        Value::Word(word) if word.encoding == Encoding::Angle => Some(*word),
        _ => None,
    }
}

fn known(duration: f64) -> Result<f64> {
    if duration.is_nan() {
        refuse!("the length of a `stretch`, `dt` or `durationof` depends on hardware");
    }
    Ok(duration)
}

fn bitwise(left: &Value, right: &Value, combine: fn(i128, i128) -> i128) -> Result<Value> {
    let bit = |a: &bool, b: &bool| combine((*a).into(), (*b).into()) == 1;
    match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(bit(a, b))),
        (Value::Bits(_), _) | (_, Value::Bits(_)) => {
            let length = |side: &Value| if let Value::Bits(bits) = side { bits.len() } else { 0 };
            let width = length(left).max(length(right));
            let (a, b) = (left.resized(width)?, right.resized(width)?);
            Ok(a.iter().zip(&b).map(|(a, b)| bit(a, b)).collect::<Vec<_>>().into())
        }
        _ => {
            let (a, b) = bitwise_operands(left, right, combine)?;
            Ok(Value::Word(a.wrapping(combine(a.value, b.value))))
        }
    }
}

/// Unsigned integers and angles keep their width, also against a literal if the result fits it.
fn bitwise_operands(
    left: &Value,
    right: &Value,
    combine: fn(i128, i128) -> i128,
) -> Result<(Word, Word)> {
    let (&Value::Word(a), &Value::Word(b)) = (left, right) else {
        return Word::common(left, right);
    };
    let (narrow, wide) = if a.width < b.width { (a, b) } else { (b, a) };
    let value = combine(a.value, b.value);
    let fits = wide.is_literal() && narrow.wrapping(value).value == value;
    Ok(match (narrow.encoding, wide.encoding) {
        (Encoding::Angle, Encoding::Angle) => aligned(a, b),
        (Encoding::Angle, _) => (narrow, wide),
        (Encoding::Unsigned, _) if fits => (narrow, wide),
        (Encoding::Unsigned, Encoding::Unsigned) | (_, Encoding::Angle) => (wide, narrow),
        _ => Word::common(left, right)?,
    })
}

fn equal(left: &Value, right: &Value) -> Result<bool> {
    match (left, right) {
        (Value::Complex(_), _) | (_, Value::Complex(_)) => Ok(left.complex()? == right.complex()?),
        (Value::Word(word), other @ Value::Float(_))
        | (other @ Value::Float(_), Value::Word(word))
            if word.encoding == Encoding::Angle =>
        {
            Ok(word.convert(other)? == *word)
        }
        _ => Ok(compare(left, right)?.is_eq()),
    }
}

fn compare(left: &Value, right: &Value) -> Result<Ordering> {
    let inexact = |value: &Value| matches!(value, Value::Float(_)) || angle(value).is_some();
    let order = match (left, right) {
        (Value::Duration(a), Value::Duration(b)) => {
            let rounding = 4.0 * f64::EPSILON * known(*a)?.abs().min(known(*b)?.abs());
            if (a - b).abs() <= rounding { Some(Ordering::Equal) } else { a.partial_cmp(b) }
        }
        (&Value::Word(a), &Value::Word(b)) if angle(left).and(angle(right)).is_some() => {
            let (a, b) = aligned(a, b);
            Some(a.value.cmp(&b.value))
        }
        (Value::Bits(a), Value::Bits(b)) => {
            let places = (0..a.len().max(b.len())).rev();
            let digits =
                |bits| places.clone().map(move |at| <[bool]>::get(bits, at) == Some(&true));
            Some(digits(a).cmp(digits(b)))
        }
        _ if inexact(left) || inexact(right) => {
            let (a, b) = (left.real()?, right.real()?);
            // A float equals the angle that it rounds to, but a full turn stays greater than 0.
            let rounds = angle(left).or(angle(right)).is_some() && (a - b).abs() < PI;
            let float = matches!(left, Value::Float(_)) || matches!(right, Value::Float(_));
            if rounds && float && equal(left, right)? {
                Some(Ordering::Equal)
            } else {
                a.partial_cmp(&b)
            }
        }
        (Value::Bits(wide), Value::Word(_)) if unsigned(wide).is_none() => Some(Ordering::Greater),
        (Value::Word(_), Value::Bits(wide)) if unsigned(wide).is_none() => Some(Ordering::Less),
        _ => Word::common(left, right).map(|(a, b)| Some(a.value.cmp(&b.value)))?,
    };
    match order {
        Some(order) => Ok(order),
        None => refuse!("cannot compare NaN"),
    }
}
