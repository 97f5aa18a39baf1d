"""Data frames, written out as CSV so that they are read by the very rules of files."""

import numbers
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from ._convert import is_instance, is_missing, whole

FIRST_LINE = 3
"""The line of the first row, below the separator and the header."""


def is_frame(graph: object) -> bool:
    return is_instance(graph, "pandas", "DataFrame") or is_instance(graph, "polars", "DataFrame")


def is_unlabelled(frame: Any) -> bool:
    """Whether rows and columns have only their default numbers, as those of an array do."""
    return all(_is_default(axis) for axis in getattr(frame, "axes", [frame.columns]))


def write(frame: Any) -> tuple[str, dict[str, Hashable]]:
    """The text, and the value behind each label in it."""
    header = list(frame.columns)
    rows: Iterable[Sequence[Any]]
    if is_instance(frame, "polars", "DataFrame"):
        rows = frame.iter_rows()
    elif _is_default(frame.index):
        rows = frame.itertuples(index=False, name=None)
    elif frame.index.nlevels > 1 and all(frame.index.names):
        return write(frame.reset_index())
    else:
        header.insert(0, None if set(frame.index) == set(header) else frame.index.name)
        rows = frame.itertuples(name=None)
    values: dict[str, Hashable] = {}

    def cell(value: Any) -> str:
        if is_missing(value):
            return ""
        value = whole(value)
        label = unicodedata.normalize("NFC", " ".join(str(value).splitlines()).strip())
        if isinstance(value, Hashable):
            values.setdefault(label, value)
        return label if isinstance(value, numbers.Real) else '"' + label.replace('"', '""') + '"'

    lines = [",".join(map(cell, row)) for row in rows]
    return "\n".join(["sep=,", ",".join(map(cell, header)), *lines]), values


def _is_default(axis: Any) -> bool:
    return getattr(axis, "name", None) is None and list(axis) == list(range(len(axis)))
