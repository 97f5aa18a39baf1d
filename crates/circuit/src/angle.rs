//! Real expressions of a circuit's parameters, with their derivatives.

use std::ops::{Add, Div, Mul, Neg, Sub};

use smallvec::{SmallVec, smallvec};

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The inverse sine.
    Asin,
    /// The inverse cosine.
    Acos,
    /// The inverse tangent.
    Atan,
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Ln,
    /// The square root.
    Sqrt,
    /// The absolute value, whose derivative at 0 is taken to be 0.
    Abs,
}

impl Function {
    fn of(self, x: f64) -> f64 {
        match self {
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
        }
    }

    fn derivative(self, x: f64) -> f64 {
        match self {
            Self::Sin => x.cos(),
            Self::Cos => -x.sin(),
            Self::Tan => x.cos().powi(-2),
            Self::Asin => (1.0 - x * x).sqrt().recip(),
            Self::Acos => -(1.0 - x * x).sqrt().recip(),
            Self::Atan => (1.0 + x * x).recip(),
            Self::Exp => x.exp(),
            Self::Ln => x.recip(),
            Self::Sqrt => 0.5 / x.sqrt(),
            Self::Abs => f64::from(x > 0.0) - f64::from(x < 0.0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

impl Operator {
    fn of(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Sub => x - y,
            Self::Mul => x * y,
            Self::Div => x / y,
            Self::Pow => x.powf(y),
        }
    }

    fn derivatives(self, x: f64, y: f64) -> [f64; 2] {
        // x⁰ and 0ʸ are constant, though the formulas give 0·∞.
        let product = |a: f64, b: f64| if a == 0.0 { 0.0 } else { a * b };
        match self {
            Self::Add => [1.0, 1.0],
            Self::Sub => [1.0, -1.0],
            Self::Mul => [y, x],
            Self::Div => [y.recip(), -x / y / y],
            Self::Pow => [product(y, x.powf(y - 1.0)), product(x.powf(y), x.ln())],
        }
    }
}

/// A node's last operand is the node before it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Node {
    Constant(f64),
    Parameter(usize),
    Function(Function),
    /// Its first operand is this many nodes before it.
    Operator(Operator, usize),
}

/// A real expression of numbered parameters. Parts without a parameter are worked out at once.
///
/// ```
/// use qmatch_circuit::{Angle, Function};
///
/// let [a, b] = [0, 1].map(Angle::parameter);
/// let angle = a * 2.0 - b.map(Function::Sqrt);
/// assert_eq!(angle.value(&[5.0, 9.0]), 7.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Angle {
    /// In postfix order, so that no depth of nesting needs recursion.
    nodes: SmallVec<[Node; 1]>,
}

impl From<f64> for Angle {
    fn from(value: f64) -> Self {
        Self { nodes: smallvec![Node::Constant(value)] }
    }
}

impl Angle {
    /// The parameter with this place in the list of values.
    pub fn parameter(index: usize) -> Self {
        Self { nodes: smallvec![Node::Parameter(index)] }
    }

    /// This to the power of `exponent`.
    #[must_use]
    pub fn pow(self, exponent: impl Into<Self>) -> Self {
        self.combine(Operator::Pow, exponent.into())
    }

    /// A function of this.
    #[must_use]
    pub fn map(mut self, function: Function) -> Self {
        if let Some(x) = self.constant() {
            return function.of(x).into();
        }
        self.nodes.push(Node::Function(function));
        self
    }

    /// The value, if it depends on no parameter.
    pub fn constant(&self) -> Option<f64> {
        if let [Node::Constant(value)] = self.nodes[..] { Some(value) } else { None }
    }

    /// The number of operands and operations, which its memory and time go by.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The value at these values of the parameters. A missing one is taken to be NaN.
    pub fn value(&self, values: &[f64]) -> f64 {
        match self.nodes[..] {
            [Node::Parameter(index)] if index < values.len() => values[index],
            _ => self.trace(values)[self.size() - 1],
        }
    }

    /// Each parameter, as often as it occurs.
    pub(super) fn parameters(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Parameter(index) => Some(*index),
            _ => None,
        })
    }

    /// Adds `slope` times the derivative by each parameter to `gradient`.
    pub(super) fn add_gradient(&self, values: &[f64], slope: f64, gradient: &mut [f64]) {
        let trace = self.trace(values);
        // Going backwards meets each node just when its slope is on top.
        let mut slopes: SmallVec<[f64; 8]> = smallvec![slope];
        for (i, &node) in self.nodes.iter().enumerate().rev() {
            let slope = slopes.pop().unwrap_or_default();
            match node {
                Node::Constant(_) => {}
                Node::Parameter(index) => gradient[index] += slope,
                Node::Function(function) => slopes.push(slope * function.derivative(trace[i - 1])),
                Node::Operator(operator, first) => {
                    let derivatives = operator.derivatives(trace[i - first], trace[i - 1]);
                    slopes.extend(derivatives.map(|derivative| slope * derivative));
                }
            }
        }
    }

    /// The value of every node.
    fn trace(&self, values: &[f64]) -> SmallVec<[f64; 8]> {
        let mut trace = SmallVec::<[f64; 8]>::with_capacity(self.size());
        for (i, &node) in self.nodes.iter().enumerate() {
            trace.push(match node {
                Node::Constant(value) => value,
                Node::Parameter(index) => values.get(index).copied().unwrap_or(f64::NAN),
                Node::Function(function) => function.of(trace[i - 1]),
                Node::Operator(operator, first) => operator.of(trace[i - first], trace[i - 1]),
            });
        }
        trace
    }

    fn combine(mut self, operator: Operator, other: Self) -> Self {
        if let Some((x, y)) = self.constant().zip(other.constant()) {
            return operator.of(x, y).into();
        }
        self.nodes.extend_from_slice(&other.nodes);
        self.nodes.push(Node::Operator(operator, other.size() + 1));
        self
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident),+) => {$(
        impl<T: Into<Angle>> $name<T> for Angle {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.combine(Operator::$name, other.into())
            }
        }
    )+};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl Neg for Angle {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}
