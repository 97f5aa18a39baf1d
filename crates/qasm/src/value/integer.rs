//! Arithmetic on integers, with C99's conversions for an `int` of 32 bits.
//!
//! Unsigned results wrap. Signed overflow is undefined in C, so here a signed result is exact: it
//! widens, and is refused past 128 bits.

use super::{Encoding, Value, Word};
use crate::error::{Result, refuse};

/// Narrower integers are promoted to a signed one of this width.
const INT_BITS: u32 = 32;

impl Word {
    /// The operand after the integer promotions. Bits and registers count as literals.
    pub(super) fn promoted(value: &Value) -> Result<Self> {
        let exact = value.integer()?;
        Ok(match value {
            Value::Word(word) if word.width >= INT_BITS => *word,
            Value::Word(_) => Self { value: exact, width: INT_BITS, encoding: Encoding::Signed },
            _ => Self::literal(exact),
        })
    }

    /// Both operands after the usual arithmetic conversions.
    pub(super) fn common(left: &Value, right: &Value) -> Result<(Self, Self)> {
        let (a, b) = (Self::promoted(left)?, Self::promoted(right)?);
        let order =
            |word: Self| (word.rank(), word.encoding == Encoding::Unsigned, !word.is_literal());
        let greater = if order(a) < order(b) { b } else { a };
        let converted = |word: Self| match greater.encoding {
            Encoding::Unsigned => greater.wrapping(word.value),
            _ => greater.holding(word.value),
        };
        Ok((converted(a), converted(b)))
    }

    /// A literal ranks as the first of 32, 64 and 128 bits that holds it, 64 also without a sign.
    fn rank(self) -> u32 {
        match self.value {
            _ if !self.is_literal() => self.width,
            value if i32::try_from(value).is_ok() => i32::BITS,
            value if i64::try_from(value).is_ok() || u64::try_from(value).is_ok() => i64::BITS,
            _ => i128::BITS,
        }
    }

    /// `value` in this signed type, widened if need be.
    fn holding(self, value: i128) -> Self {
        if self.wrapping(value).value == value {
            Self { value, ..self }
        } else {
            Self::literal(value)
        }
    }

    /// The result, in this type, of an operation that gives `exact`, or `low` modulo 2¹²⁸.
    fn result(self, exact: Option<i128>, low: i128) -> Result<Value> {
        let word = match exact {
            _ if self.encoding == Encoding::Unsigned => self.wrapping(low),
            Some(value) => self.holding(value),
            None => refuse!("this integer overflows 128 bits"),
        };
        Ok(Value::Word(word))
    }

    pub(super) fn add(self, other: i128) -> Result<Value> {
        self.result(self.value.checked_add(other), self.value.wrapping_add(other))
    }

    pub(super) fn subtract(self, other: i128) -> Result<Value> {
        self.result(self.value.checked_sub(other), self.value.wrapping_sub(other))
    }

    pub(super) fn multiply(self, other: i128) -> Result<Value> {
        self.result(self.value.checked_mul(other), self.value.wrapping_mul(other))
    }

    /// Rounds towards zero. The divisor is not 0.
    pub(super) fn divide(self, divisor: i128) -> Result<Value> {
        self.result(self.value.checked_div(divisor), self.value.wrapping_div(divisor))
    }

    /// Has the sign of the dividend. The divisor is not 0.
    pub(super) fn remainder(self, divisor: i128) -> Value {
        Value::Word(Self { value: self.value.wrapping_rem(divisor), ..self })
    }

    pub(super) fn power(self, exponent: u128) -> Result<Value> {
        let (mut exact, mut low) = (Some(1i128), 1i128);
        for place in (0..u128::BITS - exponent.leading_zeros()).rev() {
            let factor = if exponent >> place & 1 == 1 { self.value } else { 1 };
            exact = exact.and_then(|root| root.checked_mul(root)?.checked_mul(factor));
            low = low.wrapping_mul(low).wrapping_mul(factor);
        }
        self.result(exact, low)
    }

    pub(super) fn shift_left(self, distance: u32) -> Result<Value> {
        let low = self.value.unbounded_shl(distance);
        match self.encoding {
            Encoding::Signed => {
                self.result((low.unbounded_shr(distance) == self.value).then_some(low), low)
            }
            _ => Ok(Value::Word(self.wrapping(low))),
        }
    }
}
