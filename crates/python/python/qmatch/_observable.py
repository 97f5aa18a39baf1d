"""Weighted sums of Pauli strings."""

from collections.abc import Mapping
from typing import Any, Self, TypeAlias

from . import _native

#: An `Observable`, or anything that makes one.
ObservableLike: TypeAlias = Any


class Observable:
    """A real-weighted sum of Pauli strings. Make it once if you use it often.

    >>> Observable({"X0 X1": 0.5, "ZIZ": -1})
    Observable({'X0 X1': 0.5, 'ZIZ': -1.0})

    Args:
        terms: Strings with their weights, as a mapping or as pairs; one string; or Qiskit's
            `SparsePauliOp`, `Pauli`, `SparseObservable` or `Operator`. A string is a label such as
            `"ZIX"`, whose last letter is qubit 0, or factors such as `"X0 Z2"`. `""` is the
            identity.

    Raises:
        Error: A string is malformed, or a weight is not real and finite.
    """

    def __init__(self, terms: ObservableLike) -> None:
        self._terms: dict[str, float] = {}
        summed: dict[str, complex] = {}
        for pair in _pairs(terms):
            if len(pair) != 2:
                raise TypeError(f"a term is a Pauli string and a weight, not {pair!r}")
            string, weight = pair
            if not isinstance(string, str):
                raise TypeError(f"a Pauli string is a str, not {type(string).__name__}")
            try:
                summed[string] = summed.get(string, 0) + complex(weight)
            except (TypeError, ValueError):
                raise TypeError(
                    f"the weight of `{string}` is {weight}, and must be a number"
                ) from None
        for string, weight in summed.items():
            if not abs(weight.imag) <= 1e-12 * max(1, abs(weight.real)):
                raise _native.Error(f"the weight of `{string}` is {weight}, and must be real")
            self._terms[string] = weight.real
        self._native = _native.Observable(list(self._terms.items()))

    def __reduce__(self) -> tuple[type[Self], tuple[dict[str, float]]]:
        return type(self), (self._terms,)

    def __repr__(self) -> str:
        shown = self._terms if len(self._terms) <= 16 else f"<{len(self._terms)} terms>"
        return f"Observable({shown})"


def native(observable: ObservableLike) -> _native.Observable:
    return (observable if isinstance(observable, Observable) else Observable(observable))._native


def _pairs(terms: ObservableLike) -> Any:
    if isinstance(terms, Observable):
        return terms._terms.items()
    if isinstance(terms, str):
        return [(terms, 1)]
    if isinstance(terms, Mapping):
        return terms.items()
    if isinstance(terms, list | tuple) and all(isinstance(pair, list | tuple) for pair in terms):
        return terms
    if type(terms).__module__.startswith("qiskit."):
        from qiskit.quantum_info import Operator, SparseObservable, SparsePauliOp

        if isinstance(terms, SparseObservable):
            return SparsePauliOp.from_sparse_observable(terms).to_list()
        if isinstance(terms, Operator):
            return SparsePauliOp.from_operator(terms, atol=0, rtol=0).to_list()
        return SparsePauliOp(terms).to_list()
    raise TypeError(f"an observable is Pauli strings with weights, not {type(terms).__name__}")
