from collections.abc import Callable
from pathlib import Path
from typing import Self, SupportsIndex, TypeAlias, final

import numpy as np

__all__ = [
    "MAX_EDGES",
    "MAX_VERTICES",
    "VERSION",
    "AlgorithmError",
    "Amplitudes",
    "Error",
    "Graph",
    "Halt",
    "Quantized",
    "Query",
    "Run",
    "Sweep",
    "compile",
    "load",
    "measure",
    "read",
    "simulate",
]

_Keywords: TypeAlias = dict[str, object]
_Found: TypeAlias = tuple[Graph, bool, list[str]]

VERSION: str
MAX_VERTICES: int
MAX_EDGES: int

class Error(ValueError):
    """Bad input, a bad option, or a request over a limit."""

class AlgorithmError(Error):
    """A query algorithm is not deterministic, passes its stated depth, or does not end."""

class Halt(BaseException): ...

@final
class Amplitudes:
    @property
    def __array_interface__(self) -> dict[str, object]: ...

@final
class Query:
    """`query(index, guess=0)` gives a bit of the input, 0 or 1. Right guesses are cheap."""

    def __call__(self, index: SupportsIndex, guess: SupportsIndex | np.bool_ = 0) -> int: ...

@final
class Graph:
    def __new__(cls, labels: list[str], edges: list[tuple[int, int]]) -> Self: ...
    def __getnewargs__(self) -> tuple[list[str], list[tuple[int, int]]]: ...
    def labels(self) -> list[str]: ...
    def edges(self) -> list[tuple[int, int]]: ...

@final
class Run:
    def __new__(cls, graph: Graph, keywords: _Keywords) -> Self: ...
    def json(self) -> str: ...
    def counts(self) -> str: ...
    def report(self, name: str, keywords: _Keywords) -> str: ...

@final
class Quantized:
    def __new__(cls, driver: Callable[[Query], int | None], keywords: _Keywords) -> Self: ...
    def plan(self) -> str: ...
    def run(self, bits: bytes, keywords: _Keywords) -> tuple[str, int, list[tuple[int, int]]]: ...

@final
class Sweep:
    def __new__(cls, keywords: _Keywords) -> Self: ...
    def pending(self) -> list[str]: ...
    def record(self, row: str) -> None: ...
    def run(self, keywords: _Keywords) -> None: ...
    def finish(self) -> tuple[str, str, list[tuple[str, str]]]: ...

def read(source: str, is_file: bool, keywords: _Keywords) -> _Found: ...
def load(labels: list[str], ends: bytes, keywords: _Keywords) -> _Found: ...
def compile(graph: Graph, keywords: _Keywords) -> tuple[str, str]: ...
def simulate(source: str | Path, keywords: _Keywords) -> tuple[str, Amplitudes | None]: ...
def measure(task: str, keywords: _Keywords) -> str: ...
