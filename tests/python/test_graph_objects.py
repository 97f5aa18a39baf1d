"""Data frames, dicts, arrays and igraph's graphs, which are read by the rules of files."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import qmatch

pytestmark = pytest.mark.filterwarnings("ignore::qmatch.InputWarning")

RECTANGLE = [[1, 1, 0], [1, 0, 0], [1, 0, 0], [0, 1, 0]]


def found(source, **options):
    graph = qmatch.read(source, **options)
    return set(graph.nodes), set(map(frozenset, graph.edges))


def of(graph):
    return set(graph), set(map(frozenset, graph.edges))


@pytest.mark.parametrize("seed", range(20))
def test_every_form_of_a_random_graph(seed):
    graph = nx.connected_watts_strogatz_graph(5 + seed, 4, 0.5, seed=seed)
    named = nx.relabel_nodes(graph, "v {}".format)
    weighted = np.array([(u, v, 0.5) for u, v in graph.edges])
    edges = nx.to_pandas_edgelist(graph).assign(weight=1.5)
    forms = [edges, edges.sample(frac=1, random_state=seed), edges.set_index(["source", "target"])]
    forms += [pl.DataFrame(edges.to_dict("list")), pd.DataFrame(weighted), weighted]
    forms += [nx.to_pandas_adjacency(graph), nx.to_numpy_array(graph, nonedge=np.inf)]
    forms += [nx.to_dict_of_lists(graph), nx.to_dict_of_dicts(graph), igraph.Graph(graph.edges)]
    forms += [edges.groupby("source")["target"].agg(list)]
    for form in forms:
        assert found(form) == of(graph), form
    forms = [nx.to_pandas_edgelist(named), nx.to_pandas_adjacency(named), np.array(named.edges)]
    for form in [*forms, igraph.Graph.TupleList(named.edges)]:
        assert found(form) == of(named), form


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"Name": ["Ash", "Bo"], "Mon": ["x", None], "Tue": ["x", "x"]}),
        pd.DataFrame({"Mon": [True, False], "Tue": [True, True]}, index=["Ash", "Bo"]),
        pd.DataFrame({"Name": ["Ash", "Bo"], "Choice 1": ["Tue"] * 2, "Choice 2": ["Mon", None]}),
        pd.DataFrame({"who": ["Ash", "Ash", "Bo"], "when": ["Mon", "Tue", "Tue"]}),
        pd.crosstab(np.array(["Ash", "Ash", "Bo"]), np.array(["Mon", "Tue", "Tue"]), margins=True),
    ],
)
def test_a_frame_is_read_as_its_file_is(frame, tmp_path):
    frame.to_csv(tmp_path / "frame.csv", index=not isinstance(frame.index, pd.RangeIndex))
    expected = of(nx.Graph([("Ash", "Mon"), ("Ash", "Tue"), ("Bo", "Tue")]))
    assert found(frame) == found(tmp_path / "frame.csv", header=True) == expected


@pytest.mark.parametrize(
    "form", [list, np.array, scipy.sparse.csr_array, pd.DataFrame, lambda m: list(map(tuple, m))]
)
def test_a_rectangle_needs_its_two_sides(form):
    with pytest.raises(qmatch.Error, match="bipartite=True"):
        qmatch.run(form(RECTANGLE))
    pairs = [(f"row:{i}", f"column:{j}") for i, j in np.argwhere(RECTANGLE)]
    nodes, edges = of(nx.Graph(pairs))
    assert found(form(RECTANGLE), bipartite=True) == (nodes | {"column:2"}, edges)
    assert qmatch.run(form(RECTANGLE), bipartite=True, seed=1).graph.edges == 5


def test_edges_and_lists_have_two_sides_too():
    expected = of(nx.Graph([("left:1", "right:1"), ("left:1", "right:2")]))
    for form in [(1, 1), (1, 2)], {1: [1, 2]}, pd.DataFrame({"worker": [1, 1], "job": [1, 2]}):
        assert found(form, bipartite=True) == expected


@pytest.mark.parametrize("gap", [None, float("nan"), np.float32("nan"), pd.NA])
def test_a_gap_is_no_node(gap):
    rows = [(0, 1), (2, gap), (3, gap)]
    for form in rows, np.array(rows, dtype=object), pd.DataFrame(rows, columns=["from", "to"]):
        with pytest.warns(qmatch.InputWarning, match="^(edge|row) 1: "):
            assert found(form) == ({0, 1, 2, 3}, {frozenset((0, 1))})


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (pd.DataFrame({"a": [1, "?"], "b": [0, 1]}, index=["p", "q"]), {}, 'row 1: .*"\\?"'),
        ({"source": [1, 2], "target": [2, 3]}, {}, "names of columns"),
        ({0: [(1, 5)]}, {}, "is no node"),
        (nx.Graph([(0, float("nan"))]), {}, "missing value"),
        (nx.path_graph(2), {"bipartite": True}, "bipartite does not apply"),
        ([(0, 1)], {"columns": (1, 2)}, "columns does not apply"),
        (np.arange(10).reshape(2, 5), {}, "one to a row"),
    ],
)
def test_what_has_no_sure_reading_is_refused(source, options, message):
    with pytest.raises(qmatch.Error, match=message):
        qmatch.read(source, **options)
