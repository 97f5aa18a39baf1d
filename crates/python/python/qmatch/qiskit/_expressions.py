"""Qiskit's angles and classical expressions, as terms."""

import math
from collections.abc import Mapping
from typing import Any

from qiskit.circuit import ClassicalRegister, Clbit, Parameter, ParameterExpression
from qiskit.circuit.classical import expr, types

from .._assembly import Statement, Term
from .._native import Error

_UNARY = {"BIT_NOT": "~", "LOGIC_NOT": "!", "NEGATE": "-"}
_BINARY = {
    **dict(BIT_AND="&", BIT_OR="|", BIT_XOR="^", LOGIC_AND="&&", LOGIC_OR="||"),
    **dict(EQUAL="==", NOT_EQUAL="!=", LESS="<", LESS_EQUAL="<=", GREATER=">", GREATER_EQUAL=">="),
    **dict(SHIFT_LEFT="<<", SHIFT_RIGHT=">>", ADD="+", SUB="-", MUL="*", DIV="/", POW="**"),
}
_REVERSED = {"RSUB", "RDIV", "RPOW"}
_FUNCTIONS = {"SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "EXP", "LOG", "ABS", "SIGN"}


def angle(value: Any, parameters: Mapping[Parameter, list[Term]]) -> list[Term]:
    """`parameters` has the terms of each one that is in scope."""
    if isinstance(value, Parameter):
        if value not in parameters:
            raise Error(f"the circuit has no value for {value.name}")
        return parameters[value]
    if not isinstance(value, ParameterExpression) or not value.parameters:
        if (number := complex(value)).imag:
            raise Error(f"an angle has the complex number {number} in it")
        if not math.isfinite(number.real):
            raise Error(f"an angle of the circuit is {number.real}, and must be a finite number")
        return [number.real]
    # Qiskit shows an expression's structure only in the record that it keeps for saving it.
    stack: list[list[Term]] = []
    for step in value._qpy_replay:
        stack += [list(angle(x, parameters)) for x in (step.lhs, step.rhs) if x is not None]
        name = str(step.op).rpartition(".")[2]
        if name in _REVERSED:
            name, stack[-2:] = name[1:], stack[:-3:-1]
        if name in _BINARY:
            right = stack.pop()
            stack[-1] += [*right, ("binary", _BINARY[name])]
        elif name in _FUNCTIONS:
            stack[-1].append(("unary", name.lower()))
        elif name != "CONJ":
            raise Error(f"qmatch cannot evaluate the angle {value}")
    return stack[-1]


class Scope:
    """The numbers of a block's classical bits, and of the whole circuit's variables."""

    def __init__(self, bits: Mapping[Clbit, int], variables: dict[object, int]) -> None:
        self.bits, self.variables = bits, variables

    def variable(self, key: object) -> int:
        return self.variables.setdefault(key, len(self.variables) + 1)

    def value(self, node: Any) -> list[Term]:
        match node:
            case ClassicalRegister() if not node.size:
                return [0]
            case Clbit() | ClassicalRegister():
                return [*self._place(node)[1], ("part", 0)]
            case (target, value):
                return [*self.value(target), _unsigned(value), ("binary", "==")]
            case expr.Var() if node.standalone:
                return [("variable", self.variable(node))]
            case expr.Var():
                return self.value(node.var)
            case expr.Index():
                return [*self.value(node.target), *self.value(node.index), ("index", None)]
            case expr.Value():
                cast = _cast(node.type)
                return [
                    node.value if isinstance(node.value, float) else _unsigned(node.value),
                    cast,
                ]
            case expr.Cast():
                inner = self.value(node.operand)
            case expr.Unary():
                inner = [*self.value(node.operand), ("unary", _UNARY[node.op.name])]
            case expr.Binary():
                operator = ("binary", _BINARY[node.op.name])
                inner = [*self.value(node.left), *self.value(node.right), operator]
            case _:
                raise Error(f"qmatch cannot evaluate {node!r}")
        # The cast makes arithmetic wrap at the width that Qiskit gives it.
        return [*inner, _cast(node.type)]

    def store(self, target: Any, value: list[Term]) -> Statement:
        return ("store", *self._place(target), [*value, _cast(target.type)])

    def _place(self, node: Any) -> tuple[int, list[Term]]:
        """A variable, and the index into it if there is one."""
        match node:
            case Clbit():
                return 0, [self.bits[node]]
            case ClassicalRegister():
                return 0, [("indices", [self.bits[bit] for bit in node])]
            case expr.Var():
                return (self.variable(node), []) if node.standalone else self._place(node.var)
            case expr.Index():
                (variable, outer), inner = self._place(node.target), self.value(node.index)
                return variable, [*outer, *inner, ("index", None)] if outer else inner
        raise Error(f"qmatch cannot store into {node!r}")


def _unsigned(value: int) -> Term:
    value = int(value)
    if value.bit_length() < 128:
        return value
    return "bits", [digit == "1" for digit in reversed(f"{value:b}")]


def _cast(kind: types.Type) -> Term:
    match kind:
        case types.Bool():
            return "unary", "bool"
        case types.Uint():
            return "unsigned", kind.width
        case types.Float():
            return "unary", "float"
    raise Error(f"qmatch has no values of the type {kind}")
