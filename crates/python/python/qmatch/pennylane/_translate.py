"""A tape as statements for the compiler.

Every angle becomes a parameter, so tapes that differ only in their angles have the same statements.
Wire 0 is the highest qubit, which gives states and matrices PennyLane's order.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pennylane as qml
from pennylane.operation import Operator, StatePrepBase

from .._assembly import Action, Statement, controlled, gate, inverted, table
from .._native import Error
from .._observable import Observable

#: An observable that is not a sum of Pauli words is made one on at most this many wires.
MOST_DECOMPOSED_WIRES = 8

_GATES = {
    **{qml.X: "x", qml.Y: "y", qml.Z: "z", qml.H: "h", qml.S: "s", qml.T: "t", qml.SX: "sx"},
    **{qml.RX: "rx", qml.RY: "ry", qml.RZ: "rz", qml.PhaseShift: "p", qml.U1: "p", qml.U2: "u2"},
    **{qml.U3: "u", qml.IsingXX: "rxx", qml.IsingYY: "ryy", qml.IsingZZ: "rzz", qml.IsingXY: "xy"},
    **{qml.SWAP: "swap", qml.ISWAP: "iswap", qml.PSWAP: "pswap", qml.ECR: "ecr"},
}
_OTHERS = {qml.Rot, qml.PauliRot, qml.MultiRZ, qml.GlobalPhase, qml.Identity}
_TABLES = {qml.QubitUnitary, qml.DiagonalQubitUnitary}
_WRAPPERS = qml.ops.Adjoint, qml.ops.Controlled
#: For PennyLane's graph of decompositions.
NAMES = {kind.__name__ for kind in (*_GATES, *_OTHERS, *_TABLES, qml.CNOT, qml.CZ, qml.Toffoli)}


def is_trainable(op: Operator) -> bool:
    return any(qml.math.requires_grad(datum) for datum in op.data)


def is_native(op: Operator, *, adjoint: bool = False) -> bool:
    """Whether it runs as it is. The adjoint method cannot differentiate by a matrix."""
    if isinstance(op, _WRAPPERS):
        return is_native(op.base, adjoint=adjoint)
    if type(op) in _GATES or type(op) in _OTHERS:
        return True
    by_matrix = type(op) in _TABLES or (op.has_matrix and not op.has_decomposition)
    return by_matrix and not (adjoint and is_trainable(op))


class Translation:
    """Of a tape whose wires are numbered from 0."""

    def __init__(self, tape: Any) -> None:
        self.qubits: int = max(tape.wires, default=-1) + 1
        self.values: list[float] = []
        #: Which of the values each of the tape's parameters is, unless it is a matrix.
        self.places: dict[int, int] = {}
        statements, first = [], 0
        for op in tape.operations:
            before = len(self.values)
            statements += self._gates(op)
            self.places.update(enumerate(range(before, len(self.values)), first))
            first += len(op.data)
        self.statements = tuple(statements)

    def observable(self, obs: Operator) -> Observable:
        def string(word: Any) -> str:
            return " ".join(f"{pauli}{self.qubits - 1 - wire}" for wire, pauli in word.items())

        try:
            return Observable([(string(word), weight) for word, weight in _pauli_sum(obs)])
        except Error:
            # Its message numbers the qubits, which are not the user's wires.
            raise Error(
                f"the {obs.name} observable must be Hermitian, with finite weights"
            ) from None

    def _on(self, wires: Iterable[int]) -> tuple[int, ...]:
        return tuple(self.qubits - 1 - wire for wire in wires)

    def _gates(self, op: Operator) -> list[Statement]:
        if isinstance(op, qml.ops.Adjoint):
            return inverted(self._gates(op.base))
        if isinstance(op, qml.ops.Controlled):
            values = [bool(value) for value in op.control_values]
            return controlled(self._gates(op.base), self._on(op.control_wires), values)
        kind, qubits = type(op), self._on(op.wires)
        if kind is qml.BasisState:
            return [gate("x", (), (q,)) for q, bit in zip(qubits, op.data[0], strict=True) if bit]
        if kind not in _GATES and kind not in _OTHERS:
            return [gate(_table(op), (), qubits[::-1])]
        angles = tuple(("parameter", len(self.values) + n) for n in range(len(op.data)))
        self.values += (_angle(op, datum) for datum in op.data)
        if kind in _GATES:
            return [gate(_GATES[kind], angles, qubits)]
        if kind is qml.Rot:
            return [gate(g, (a,), qubits) for g, a in zip(("rz", "ry", "rz"), angles, strict=True)]
        if kind is qml.GlobalPhase:
            return inverted([gate("gphase", angles, ())])
        if kind is qml.Identity:
            return []
        word = op.hyperparameters.get("pauli_word", "Z" * len(qubits))
        targets = tuple(q for q, letter in zip(qubits, word, strict=True) if letter != "I")
        return [gate(("rotation", word.replace("I", "")), angles, targets)]


def _angle(op: Operator, datum: Any) -> float:
    number = complex(datum)
    if number.imag or not math.isfinite(number.real):
        raise Error(f"an angle of {op.name} is {datum}, and must be real and finite")
    return number.real


def _table(op: Operator) -> Action:
    if isinstance(op, StatePrepBase):
        amplitudes = _dense(op.state_vector()).ravel()
        # PennyLane accepts norms that are a little further from 1 than the simulator does.
        norm = np.linalg.norm(amplitudes)
        return table("prepare", amplitudes / norm if abs(norm - 1) < 1e-4 else amplitudes)
    if type(op) is qml.DiagonalQubitUnitary:
        return table("diagonal", op.data[0])
    matrix = _dense(op.matrix() if op.has_matrix else op.sparse_matrix())
    # The simulator checks the whole matrix, but cannot name the operation.
    norms = np.linalg.norm(matrix, axis=0)
    if len(matrix) != 2 ** len(op.wires) or not np.allclose(norms, 1):
        raise Error(f"{op.name} is not a unitary gate on qubits")
    return table("unitary", matrix)


def _dense(array: Any) -> Any:
    return array.toarray() if hasattr(array, "toarray") else np.asarray(array)


def has_pauli_sum(obs: Operator) -> bool:
    if obs.pauli_rep is not None or len(obs.wires) <= MOST_DECOMPOSED_WIRES:
        return True
    return isinstance(obs, qml.ops.Sum) and all(map(has_pauli_sum, obs.operands))


def _pauli_sum(obs: Operator) -> list[tuple[Any, complex]]:
    if obs.pauli_rep is not None:
        return list(obs.pauli_rep.items())
    if isinstance(obs, qml.ops.Sum):
        return [term for operand in obs.operands for term in _pauli_sum(operand)]
    matrix = _dense(qml.matrix(obs))
    return list(qml.pauli_decompose(matrix, wire_order=obs.wires, pauli=True).items())
