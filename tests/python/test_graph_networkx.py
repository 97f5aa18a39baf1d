"""Graphs that networkx writes, in each format that it shares with qmatch, read back equal."""

import gzip
import json
import subprocess

import networkx as nx
import numpy as np
import pytest
import scipy.io


def weighted(graph):
    for index, (*_, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1.5 + index
    return graph


def renamed(names):
    return nx.relabel_nodes(nx.wheel_graph(len(names)), dict(enumerate(names)))


GRAPHS = {
    "edge": nx.path_graph(2),
    "triangle": nx.cycle_graph(3),
    "matching": nx.Graph([(0, 1), (2, 3), (4, 5)]),
    "complete": nx.complete_graph(4),
    "edgeless": nx.empty_graph(3),
    "isolated": nx.gnp_random_graph(70, 0.03, seed=1),
    "power of two": nx.gnp_random_graph(16, 0.2, seed=2),
    "karate": nx.karate_club_graph(),
    "characters": nx.les_miserables_graph(),
    "weighted": weighted(nx.petersen_graph()),
    "directed": nx.gnp_random_graph(12, 0.3, seed=3, directed=True),
    "multigraph": nx.MultiGraph([(0, 1), (1, 0), (1, 1), (1, 2), (2, 3), (3, 4), (4, 2)]),
    "gaps": renamed([40, -7, 1000000, 3, 12]),
    "accents": renamed(["Zoë", "李", "Ян", "R&D", "d'Arc", "<b>"]),
    "spaces": renamed(["New York", "São Paulo", "Rome", "Addis Ababa", "La Paz"]),
    "tuples": nx.grid_2d_graph(3, 3),
}


def node_link(key):
    return lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges=key)))


def table(**options):
    return lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, **options)


def sparse_matrix(graph, path):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))


def dense_matrix(graph, path):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, nx.to_numpy_array(graph))


def printed(form):
    return lambda graph, path: path.write_text(repr(form(graph)), encoding="utf-8")


# What a format keeps: the edges alone, the nodes too, or the nodes as numbers from 0 or from 1.
EDGES, NODES, FROM_0, FROM_1 = "edges", "nodes", 0, 1

# Each writer, what it keeps, and the graphs that it cannot write or that have no sure reading.
WRITERS = {
    "edgelist": (nx.write_edgelist, EDGES, {"spaces"}),
    "bare edgelist": (lambda g, p: nx.write_edgelist(g, p, data=False), EDGES, {"spaces"}),
    "weighted edgelist": (nx.write_weighted_edgelist, EDGES, {"spaces"}),
    "comma edgelist": (lambda g, p: nx.write_edgelist(g, p, delimiter=","), EDGES, set()),
    "tab edgelist": (lambda g, p: nx.write_edgelist(g, p, delimiter="\t"), EDGES, set()),
    "csv": (table(index=False), EDGES, set()),
    "indexed tsv": (table(sep="\t"), EDGES, set()),
    "printed edges": (printed(lambda g: list(g.edges(data=True))), EDGES, set()),
    "printed lists": (printed(nx.to_dict_of_lists), NODES, {"edgeless"}),
    "adjlist": (nx.write_adjlist, NODES, {"spaces"}),
    "comma adjlist": (lambda g, p: nx.write_adjlist(g, p, delimiter=","), NODES, set()),
    "multiline adjlist": (nx.write_multiline_adjlist, NODES, {"spaces"}),
    "numpy matrix": (lambda g, p: np.savetxt(p, nx.to_numpy_array(g)), FROM_0, set()),
    "pandas matrix": (lambda g, p: nx.to_pandas_adjacency(g).to_csv(p), NODES, {"tuples"}),
    "graph6": (nx.write_graph6, FROM_0, {"directed", "multigraph"}),
    "sparse6": (lambda g, p: nx.write_sparse6(numbered(g, 0), p), FROM_0, {"directed"}),
    "sparse mtx": (sparse_matrix, FROM_1, set()),
    "dense mtx": (dense_matrix, FROM_1, set()),
    "gml": (lambda g, p: nx.write_gml(g, p, stringizer=str), NODES, {"tuples"}),
    "graphml": (nx.write_graphml_xml, NODES, set()),
    "gexf": (nx.write_gexf, NODES, set()),
    "dot": (nx.nx_pydot.write_dot, NODES, {"accents"}),
    "pajek": (nx.write_pajek, NODES, set()),
    "node-link edges": (node_link("edges"), NODES, set()),
    "node-link links": (node_link("links"), NODES, set()),
}


def numbered(graph, first):
    return nx.convert_node_labels_to_integers(graph, first)


def simple(graph, keeps):
    graph = nx.Graph(graph if keeps in (EDGES, NODES) else numbered(graph, keeps))
    if keeps == EDGES:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return nx.relabel_nodes(graph, str)


def info(qmatch_bin, path):
    command = [qmatch_bin, "info", str(path), "--json", "--edges", "--matching"]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def assert_reads(qmatch_bin, path, expected):
    result = info(qmatch_bin, path)
    context = f"{path.name}: {result.stderr}"
    assert result.returncode == 0, context
    found = json.loads(result.stdout)
    assert sorted(found["vertices"]) == sorted(expected), context
    assert set(map(frozenset, found["edges"])) == set(map(frozenset, expected.edges)), context
    assert nx.is_matching(expected, set(map(tuple, found["matching"]))), context
    best = nx.max_weight_matching(expected, maxcardinality=True, weight=None)
    assert len(found["matching"]) == found["maximum_matching"] == len(best), context


@pytest.mark.filterwarnings("ignore:.*is not processed")
@pytest.mark.parametrize("writer", WRITERS)
def test_round_trip_without_an_extension(qmatch_bin, tmp_path, writer):
    write, keeps, unfit = WRITERS[writer]
    for name, graph in GRAPHS.items():
        if name not in unfit and (keeps != EDGES or graph.edges):
            write(graph, tmp_path / name)
            assert_reads(qmatch_bin, tmp_path / name, simple(graph, keeps))


@pytest.mark.parametrize("writer", ["edgelist", "sparse6", "graphml"])
def test_gzip_in_one_member_or_several(qmatch_bin, tmp_path, writer):
    write, keeps, _ = WRITERS[writer]
    path, graph = tmp_path / "graph", GRAPHS["isolated"]
    write(graph, path)
    plain = path.read_bytes()
    for members in ([plain], [plain[:30], plain[30:]]):
        path.write_bytes(b"".join(map(gzip.compress, members)))
        assert_reads(qmatch_bin, path, simple(graph, keeps))
    path.write_bytes(gzip.compress(plain)[:-12])
    assert info(qmatch_bin, path).returncode == 2


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist, nx.write_multiline_adjlist])
def test_names_that_networkx_leaves_ambiguous_are_refused(qmatch_bin, tmp_path, write):
    write(GRAPHS["spaces"], tmp_path / "graph")
    assert info(qmatch_bin, tmp_path / "graph").returncode == 2


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_a_stream_of_every_graph_up_to_seven_vertices(qmatch_bin, tmp_path, encode):
    atlas = nx.graph_atlas_g()[1:]
    (tmp_path / "atlas").write_bytes(b"".join(encode(graph, header=False) for graph in atlas))
    lines = info(qmatch_bin, tmp_path / "atlas").stdout.splitlines()
    for graph, found in zip(atlas, map(json.loads, lines), strict=True):
        assert found["graph"]["vertices"] == len(graph)
        assert [(int(u), int(v)) for u, v in found["edges"]] == sorted(graph.edges)
        assert found["maximum_matching"] == len(nx.max_weight_matching(graph))
