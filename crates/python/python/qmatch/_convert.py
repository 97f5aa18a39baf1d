"""Python's many kinds of graph, as nodes and raw edges. No graph library is imported here."""

import itertools
import math
import numbers
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import MAX_EDGES, MAX_VERTICES, Error


@dataclass
class Raw:
    nodes: list[Hashable]
    ends: bytes
    """Two 32-bit places in `nodes` for each edge."""
    directed: bool = False
    weighted: bool = False
    matrix: bool = False
    notes: list[str] = field(default_factory=list)


def convert(graph: Any, bipartite: bool) -> Raw:
    if (declared := _from_library(graph)) is not None:
        if bipartite:
            raise Error("bipartite does not apply to a graph that has nodes of its own")
        return declared
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        _check_shape(graph.shape, bipartite)
        entries = graph.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        return _from_entries(graph.shape, entries.row, entries.col, entries.data, bipartite)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(np.ma.filled(graph, 0)), bipartite)
    if (matrix := _nested_matrix(graph, bipartite)) is not None:
        return _from_matrix(matrix, bipartite)
    # What `groupby(…).agg(list)` gives.
    is_series = is_instance(graph, "pandas", "Series")
    if is_series and graph.index.name and all(isinstance(item, list | set) for item in graph):
        return _from_lists(graph.to_dict(), bipartite)
    if isinstance(graph, dict):
        return _from_lists(graph, bipartite)
    # networkx's `graph.edges` is a mapping too, but also the set of its edges.
    is_table = isinstance(graph, Mapping | bytes) and not isinstance(graph, Set)
    if isinstance(graph, Iterable) and not is_table:
        return _from_edges(graph, bipartite=bipartite)
    raise TypeError(
        "a graph is a networkx, rustworkx or igraph graph, a list of edges, a dict of lists, a "
        f"matrix, a data frame, a path or a family's name, not {type(graph).__name__}"
    )


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def whole(node: object) -> object:
    """`numpy.loadtxt` makes floats of integers, and so does a gap in a column of pandas."""
    return int(node) if isinstance(node, float) and node.is_integer() else node


def _from_library(graph: Any) -> Raw | None:
    if is_instance(graph, "networkx", "Graph"):
        edges = _keep_weights(graph.edges(data=True))
        return _from_edges(edges, graph.nodes, directed=graph.is_directed())
    directed = is_instance(graph, "rustworkx", "PyDiGraph")
    if directed or is_instance(graph, "rustworkx", "PyGraph"):
        edges = _keep_weights(graph.weighted_edge_list())
        return _from_edges(edges, graph.node_indices(), directed=directed)
    if not is_instance(graph, "igraph", "Graph"):
        return None
    _check_vertices(graph.vcount())
    names = graph.vs["name"] if graph.is_named() else []
    if len(set(names) - {None}) < graph.vcount():
        names = range(graph.vcount())
    edges = ((names[u], names[v]) for u, v in graph.get_edgelist())
    raw = _from_edges(edges, names, directed=graph.is_directed())
    raw.weighted = graph.is_weighted()
    return raw


def _keep_weights(edges: Iterable[tuple[Any, Any, Any]]) -> Iterable[tuple[Any, ...]]:
    """Other attributes of an edge, such as its colour, are no loss to a matching."""
    for u, v, data in edges:
        is_weight = "weight" in data if isinstance(data, Mapping) else _is_number(data)
        yield (u, v, data) if is_weight else (u, v)


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number | np.bool_)


def _from_edges(
    edges: Iterable[Any],
    nodes: Iterable[Hashable] = (),
    directed: bool = False,
    bipartite: bool = False,
) -> Raw:
    places = {node: place for place, node in enumerate(nodes)}
    ends, weighted, notes = array("I"), False, list[str]()
    _check_vertices(len(places))
    for node in filter(is_missing, places):
        raise Error(f"the node {node!r} marks a missing value; remove it from the graph")
    for number, edge in enumerate(itertools.islice(edges, MAX_EDGES + 1)):
        try:
            if isinstance(edge, str | bytes | Mapping):
                raise TypeError
            u, v, *data = itertools.islice(edge, 4)
            if len(data) > 1:
                raise TypeError
            found = [
                places.setdefault(f"{side}:{end}" if bipartite else end, len(places))
                for side, end in (("left", u), ("right", v))
                if not is_missing(end)
            ]
        except (TypeError, ValueError):
            raise Error(f"edge {number} is not a pair of hashable nodes: {edge!r:.80}") from None
        if len(found) == 2:
            ends.extend(found)
        elif not notes:
            notes.append(f"edge {number}: an end is missing, so it joins nothing: {edge!r:.80}")
        weighted = weighted or any(not isinstance(item, dict) or item for item in data)
        _check_vertices(len(places))
    return Raw(list(places), ends.tobytes(), directed, weighted, notes=notes)


def _from_lists(lists: dict[Any, Any], bipartite: bool) -> Raw:
    """Each node with its neighbours, which may list it in their turn."""
    if {"source", "target"} <= set(lists) and len(lists) < 4 or set(lists) == {"from", "to"}:
        raise Error("these keys look like the names of columns; give a DataFrame, or pairs")
    nodes: dict[Hashable, None] = {}
    edges: dict[tuple[Hashable, Hashable], None] = {}
    has_tuples = any(isinstance(node, tuple) for node in lists)
    for node, neighbours in lists.items():
        if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise Error(f"the neighbours of {node!r:.40} are not a list: {neighbours!r:.80}")
        u = f"left:{node}" if bipartite else node
        nodes[u] = None
        for other in itertools.filterfalse(is_missing, neighbours):
            # A tuple among plain nodes is a neighbour with its weight, in either order.
            if not isinstance(other, Hashable) or isinstance(other, tuple) and not has_tuples:
                raise Error(f"the neighbour {other!r:.80} of {node!r:.40} is no node")
            v = f"right:{other}" if bipartite else other
            nodes[v] = None
            _check_vertices(len(nodes))
            if (v, u) not in edges:
                edges[u, v] = None
    return _from_edges(edges, nodes)


def _nested_matrix(rows: object, bipartite: bool) -> NDArray[Any] | None:
    """Rows of numbers as an array, unless they can well be edges."""
    if not isinstance(rows, list | tuple) or not rows:
        return None
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        return None
    are_lists = not isinstance(rows[0], tuple)
    is_even = all(len(row) == len(rows[0]) for row in rows)
    if not is_even or not all(_is_number(x) or x is None and are_lists for r in rows for x in r):
        return None
    table = np.array([[0 if entry is None else entry for entry in row] for row in rows])
    count, width = table.shape
    if width > 3 or bipartite and are_lists and (width != 2 or _is_binary(table)):
        return table
    # Edges whose ends are all 0 or 1 are rows of a matrix.
    is_matrix = _is_binary(table) or count == 3 and are_lists and _is_undirected(table)
    return table if width == 3 and count > 2 - are_lists and is_matrix else None


def _is_binary(table: NDArray[Any]) -> bool:
    return table.dtype.kind in "biufc" and bool(np.isin(table, (0, 1, np.inf)).all())


def _is_undirected(table: NDArray[Any]) -> bool:
    return bool((table == table.T).all() and np.isin(table.diagonal(), (0, np.inf)).all())


def _from_array(table: NDArray[Any], bipartite: bool) -> Raw:
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        return _from_matrix(table, bipartite)
    count, width = table.shape
    if table.dtype.kind not in "biufc":
        are_edges = count != 3 or width == 2 or len(set(map(str, table.flat))) > 2
    elif bipartite:
        are_edges = width == 2 and not _is_binary(table)
    elif count == width == 2 and not (_is_binary(table) or _is_undirected(table)):
        raise Error("this 2 × 2 array could be a matrix or two edges; give a list of edges")
    else:
        has_fractions = table.dtype.kind == "f" and (np.modf(table[:, :2])[0] > 0).any()
        like_matrix = count > 1 and _is_binary(table) or width == 3 and has_fractions
        are_edges = count != width and not like_matrix
    if not are_edges:
        return _from_matrix(table, bipartite)
    edges = ([whole(end) for end in edge] for edge in table.tolist())
    return _from_edges(edges, bipartite=bipartite)


def _from_matrix(table: NDArray[Any], bipartite: bool) -> Raw:
    _check_shape(table.shape, bipartite)
    if table.dtype.kind not in "biufc":
        raise Error(f"an adjacency matrix holds numbers, not {table.dtype}")
    rows, columns = np.nonzero(table)
    raw = _from_entries(table.shape, rows, columns, table[rows, columns], bipartite)
    if bipartite and raw.weighted and table.shape[1] == 3:
        raw.notes.append("the three columns were read as a matrix; give weighted edges as tuples")
    return raw


def _from_entries(
    shape: tuple[int, ...],
    rows: NDArray[np.integer],
    columns: NDArray[np.integer],
    values: NDArray[Any],
    bipartite: bool,
) -> Raw:
    for at in np.flatnonzero(np.isnan(values))[:1]:
        raise Error(f"the matrix has NaN in row {rows[at]}, column {columns[at]}")
    finite = np.isfinite(values)
    notes = [
        f"row {rows[at]}, column {columns[at]}: {values[at]} was read as no edge"
        for at in np.flatnonzero(~finite & (rows != columns))[:1]
    ]
    nodes: list[Hashable] = list(range(shape[0]))
    if bipartite:
        nodes = [*(f"row:{i}" for i in nodes), *(f"column:{j}" for j in range(shape[1]))]
        columns = columns + shape[0]
    ends = np.stack((rows[finite], columns[finite]), axis=1, dtype=np.uint32, casting="unsafe")
    weighted = bool((values[finite] != 1).any())
    return Raw(nodes, ends.tobytes(), weighted=weighted, matrix=not bipartite, notes=notes)


def _check_shape(shape: tuple[int, ...], bipartite: bool) -> None:
    if len(shape) != 2 or shape[0] != shape[1] and not bipartite:
        raise Error(
            f"an adjacency matrix is square, and this one has the shape {shape}; "
            "bipartite=True joins rows to columns, and edges go one to a row"
        )
    _check_vertices(sum(shape) if bipartite else shape[0])


def _check_vertices(count: int) -> None:
    if count > MAX_VERTICES:
        raise Error(f"the graph has more than {MAX_VERTICES} vertices, the limit of a quantum run")
