"""Qiskit and Aer confirm the exported circuits."""

import json
import os
import re
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from qiskit import qasm2, qasm3, transpile
from qiskit.quantum_info import Operator
from qiskit_aer import AerSimulator

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def export(qmatch_bin, tmp_path):
    def run(version, *arguments):
        file = tmp_path / "out.qasm"
        command = [qmatch_bin, "circuit", *arguments, "--qasm", version, "-o", file, "--json"]
        figures = json.loads(subprocess.check_output(command))
        circuit = qasm2.load(file, strict=True) if version == "2" else qasm3.load(str(file))
        assert circuit.num_qubits == figures["qubits"]
        assert circuit.count_ops()["oracle"] == figures["oracle_calls"]
        return circuit, figures

    return run


@pytest.mark.parametrize(
    ("version", "arguments"),
    [
        ("3", "complete:4"),
        ("2", "star:4"),
        ("3", "path:3 --model list"),
        ("2", "path:2 --model list"),
        ("3", "path:4 --order 2 --budget 7"),
        ("2", "path:3 --order 3"),
        ("3", "empty:3"),
        ("2", "empty:3"),
    ],
)
def test_aer_gives_the_expected_distribution_exactly(export, version, arguments):
    circuit, figures = export(version, *arguments.split())
    measured = [step.qubits[0] for step in circuit.data if step.name == "measure"]
    circuit.remove_final_measurements()
    circuit.save_probabilities(measured)
    aer = AerSimulator(method="statevector", max_parallel_threads=1)
    found = aer.run(transpile(circuit, aer, optimization_level=0)).result().data()["probabilities"]

    expected = np.zeros(len(found))
    for key, probability in figures["expected"].items():
        expected[int(key, 2)] = probability
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("version", ["2", "3"])
@pytest.mark.parametrize(
    ("model", "graph"),
    [("matrix", nx.bull_graph()), ("matrix", nx.star_graph(3)), ("list", nx.path_graph(3))],
)
def test_an_oracle_is_the_permutation_of_its_definition(export, tmp_path, version, model, graph):
    nx.write_edgelist(graph, tmp_path / "edges.txt", data=False)
    circuit, _ = export(version, tmp_path / "edges.txt", "--oracle", "--model", model)

    n, size = len(graph), 2 ** circuit.qregs[0].size
    definition = np.zeros((2**circuit.num_qubits,) * 2)
    for state in range(len(definition)):
        x, y, answer = state % size, state // size % size, state // size**2
        if model == "matrix":
            answer ^= graph.has_edge(x, y)
        elif x < n and y < n and answer <= n:
            answer = (answer + [*graph[x], *[n] * n][y]) % (n + 1)
        definition[x + size * (y + size * answer), state] = 1
    np.testing.assert_allclose(Operator(circuit).data, definition, rtol=0, atol=1e-9)


def test_the_python_in_the_manual_prints_what_it_says(qmatch_bin, tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "compiling.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(qmatch_bin).parent), prepend=os.pathsep)
    for command in re.findall(r"^\$ (qmatch circuit .* -o .*)", page, re.MULTILINE):
        subprocess.run(command, shell=True, check=True)

    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    for block in blocks:
        exec(block, {})
    assert capsys.readouterr().out.splitlines() == ["[['0', '1'], ['2', '3']]", "30"]
