"""`qmatch.run` against networkx and the command line."""

import html
import json
import pickle
import subprocess
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import rustworkx as rx
import scipy.sparse

import qmatch
from qmatch import figures

pytestmark = pytest.mark.filterwarnings("error::qmatch.InputWarning")


@pytest.fixture
def command(qmatch_bin):
    def run(graph, **options):
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
            for name, value in options.items()
        ]
        done = subprocess.run([qmatch_bin, "run", graph, "--json", *flags], capture_output=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


def assert_maximum(graph, result):
    assert nx.is_matching(graph, result.matching)
    assert len(result.matching) == len(nx.max_weight_matching(graph, weight=None))
    assert result.is_maximum


@pytest.mark.parametrize(("model", "stride"), [("matrix", 1), ("list", 7)])
def test_the_atlas(model, stride):
    for number, graph in enumerate(nx.graph_atlas_g()[::stride]):
        result = qmatch.run(graph, model=model, engine="path", shots=64, seed=number, threads=1)
        assert_maximum(graph, result)
        assert result.quantum.success_probability >= result.plan.certified_success >= 2 / 3


@pytest.mark.parametrize(
    "options",
    [
        {},
        dict(model="list", shuffle=3, max_edges=6, error=0.1, trace=True),
        dict(algorithm="reflections", shots=99),
        dict(engine="path", weights="fixed:9", pulse=7, budget=12),
        dict(problem="bipartite", budget="least"),
    ],
    ids=str,
)
def test_a_seed_gives_what_the_command_line_gives(command, options):
    expected = command("cycle:4", seed=5, **options)
    for graph in "cycle:4", nx.cycle_graph(4):
        assert qmatch.run(graph, seed=5, **options).to_dict() == expected


@pytest.mark.parametrize("model", ["matrix", "list"])
@pytest.mark.parametrize("label", [lambda v: 7 * v - 20, lambda v: f"v{v}"], ids=["int", "str"])
def test_vertices_are_numbered_as_in_a_file(command, tmp_path, model, label):
    edges = np.random.default_rng(1).permutation(nx.gnp_random_graph(14, 0.3, seed=2).edges)
    edges = [(label(u), label(v)) for u, v in edges.tolist()]
    (tmp_path / "edges.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
    nx.write_gml(nx.Graph(edges), tmp_path / "graph.gml")
    for graph, file in (edges, tmp_path / "edges.txt"), (nx.Graph(edges), tmp_path / "graph.gml"):
        expected = command(file, model=model, seed=1)
        read = qmatch.read(file)
        for form in graph, file, str(file), read, pickle.loads(pickle.dumps(read)):
            assert qmatch.run(form, model=model, seed=1).to_dict() == expected


@pytest.mark.parametrize("model", ["matrix", "list"])
def test_every_form_of_a_graph_gives_the_same_run(model):
    graph = nx.gnp_random_graph(9, 0.5, seed=3)
    matrix = nx.to_numpy_array(graph)
    forms = [matrix, matrix.astype(bool), matrix.tolist(), np.asfortranarray(matrix)]
    forms += [scipy.sparse.csc_array(matrix), scipy.sparse.lil_matrix(matrix)]
    forms += [graph.edges, iter(graph.edges(data=True)), np.array(graph.edges, dtype=float)]
    forms += [rx.networkx_converter(graph), map(frozenset, graph.edges)]
    expected = qmatch.run(graph, model=model, seed=1)
    for form in forms:
        result = qmatch.run(form, model=model, seed=1)
        assert result == expected
        assert_maximum(graph, result)


def test_the_matching_holds_the_users_own_nodes():
    nodes = [object(), 1, "1", (0, 1), frozenset("a"), "\udc80", 2.5, "</script>"]
    graph = nx.path_graph(nodes)
    result = qmatch.run(graph, seed=1)
    assert_maximum(graph, result)
    assert {id(node) for pair in result.matching for node in pair} == set(map(id, nodes))
    assert qmatch.run(nx.star_graph(nodes), seed=1).classical.barrier == [nodes[0]]


def test_rustworkx_indices_survive_removed_nodes():
    graph = rx.generators.path_graph(8)
    graph.remove_nodes_from([0, 3])
    result = qmatch.run(graph, seed=1)
    assert result.matching == {(1, 2), (4, 5), (6, 7)}
    assert rx.is_maximal_matching(graph, result.matching)
    assert result.graph.vertices == 6


def test_stored_zeros_are_no_edges_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([0, 1, -1], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert qmatch.run(matrix, seed=1).graph.edges == 0
    assert matrix.nnz == 3


@pytest.mark.parametrize(
    ("graph", "dropped"),
    [
        (nx.MultiGraph([(0, 1), (0, 1), (1, 1)]), "1 self-loop, 1 repeated edge"),
        (nx.DiGraph([(0, 1), (1, 0)]), "directions, 1 repeated edge"),
        (nx.Graph([(0, 1, {"weight": 2})]), "weights or other edge data"),
        ([(0, 1, 0.5)], "weights or other edge data"),
        (rx.generators.directed_path_graph(2), "directions"),
        (np.array([[1, 1], [0, 0]]), "directions, 1 self-loop"),
        (scipy.sparse.csr_array([[0, 3], [3, 0]]), "weights or other edge data"),
    ],
)
def test_what_is_dropped_is_warned_of_at_the_callers_line(graph, dropped):
    with pytest.warns(qmatch.InputWarning, match=f"^dropped {dropped};") as caught:
        assert qmatch.run(graph, seed=1).matching == {(0, 1)}
    assert [warning.filename for warning in caught] == [__file__]


def test_reading_options_and_a_files_warnings(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("year,who,what\n1990,a,a\n1991,b,a\n")
    with pytest.warns(qmatch.InputWarning, match="table.csv: dropped weights"):
        graph = qmatch.read(file, columns=("who", 3), header=True, bipartite=True)
    assert (len(graph.nodes), len(graph.edges)) == (3, 2)
    assert len(qmatch.run(graph, seed=1).matching) == 1


def test_a_broken_promise_is_warned_of():
    with pytest.warns(qmatch.InputWarning, match="breaks the promise"):
        assert not qmatch.run("petersen", max_edges=3).promise_kept


def test_every_figure_is_an_attribute_and_arrays_are_numpy():
    result = qmatch.run("petersen", trace=True, shots=500)
    for record in result, result.plan, result.classical, result.quantum, result.trace:
        assert set(record.to_dict()) == {name for name in vars(record) if name[0] != "_"}
    assert isinstance(result.quantum.oracle_calls, figures.OracleCalls)
    assert result.quantum.oracle_calls.histogram[:, 1].sum() == 500
    assert result.trace.arrival.sum() == pytest.approx(result.quantum.success_probability)
    assert qmatch.run("petersen", trace=True, shots=500, seed=result.seed, threads=3) == result


def test_counts_cover_every_shot():
    result = qmatch.run("petersen", budget=25, seed=1)
    counts = result.counts()
    assert sum(counts.values()) == 1024 > counts[None] > 0
    assert counts[frozenset(result.matching)] == 1024 * result.quantum.output_fraction
    assert qmatch.run("petersen", budget=0).matching is None


def test_the_report_is_the_command_lines_and_survives_pickling(command, tmp_path):
    command("petersen", model="list", seed=4, report=tmp_path / "page.html")
    result = qmatch.run("petersen", model="list", seed=4, progress=lambda *_: None)
    restored = pickle.loads(pickle.dumps(result))
    assert (restored, restored.matching) == (result, result.matching)
    assert result.report() == restored.report() == (tmp_path / "page.html").read_text("utf-8")
    assert html.unescape(result._repr_html_().split('"')[-2]) == result.report()


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        (None, TypeError, "not NoneType"),
        ({0: 1}, qmatch.Error, "neighbours of 0 are not a list"),
        (nx.grid_2d_graph(2, 2).adj, TypeError, "not AdjacencyView"),
        (["ab"], qmatch.Error, "edge 0 is not a pair"),
        ([(0, 1), (2,)], qmatch.Error, r"edge 1 .*: \(2,\)"),
        ([([], 1)], qmatch.Error, "hashable"),
        (np.zeros((3, 4)), qmatch.Error, r"shape \(3, 4\)"),
        (np.array([[0, 1], [2, 3]]), qmatch.Error, "a matrix or two edges"),
        (np.diag([0, 0, np.nan]), qmatch.Error, "NaN in row 2"),
        (np.full((3, 3), "x"), qmatch.Error, "holds numbers"),
        (scipy.sparse.coo_array((10**9, 10**9)), qmatch.Error, "more than 10000 vertices"),
        (enumerate(range(10**12)), qmatch.Error, "more than 10000 vertices"),
        ("complete:99999", qmatch.Error, "more than 10000 vertices"),
        ("cycle:2", qmatch.Error, "at least 3"),
        ("missing.gml", FileNotFoundError, "missing.gml"),
        (Path("petersen"), FileNotFoundError, "petersen"),
        ("-", FileNotFoundError, "-"),
    ],
)
def test_a_bad_graph_is_refused(graph, error, message):
    with pytest.raises(error, match=message) as caught:
        qmatch.run(graph)
    assert type(pickle.loads(pickle.dumps(caught.value))) is error


@pytest.mark.parametrize("name", sorted(qmatch.run.__kwdefaults__))
def test_any_value_of_an_option_runs_or_is_refused(name):
    refused = 0
    for value in -1, 0, 2**64 - 1, 2**70, float("nan"), 1e300, "", "\udc80", [1], object():
        try:
            with warnings.catch_warnings(action="ignore"):
                assert qmatch.run("path:3", **{name: value}).graph.edges == 2
        except (TypeError, ValueError) as error:
            assert name in str(error) or isinstance(error, UnicodeError)
            refused += 1
    assert refused >= 7
