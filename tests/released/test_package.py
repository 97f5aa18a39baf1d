"""What Python programs written against 0.1.0 rely on. This file is only ever added to."""

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.primitives import BackendSamplerV2

import qmatch
from qmatch import figures
from qmatch.qiskit import QmatchBackend

BELL = "qubit[2] q; h q[0]; cx q[0], q[1];"
PLAN = dict(error=1 / 3, weights="adaptive", pulse=None, budget=None)
GRAPH = dict(PLAN, model="matrix", problem="matching", max_edges=None, shuffle=None, progress=None)
SHOTS = dict(shots=None, seed=None)

# The parameters that go by position, and the defaults.
SIGNATURES = {
    qmatch.run: (
        "graph",
        dict(GRAPH, **SHOTS, algorithm="cascade", engine="auto", trace=False, threads=None),
    ),
    qmatch.circuit: ("graph", dict(GRAPH, budget="least", oracle=False, qasm=3)),
    qmatch.scale: (
        "families sizes",
        dict(GRAPH, families=(), sizes=(), seeds=3, seed=0, shots=None)
        | dict(out=None, executor=None, threads=None),
    ),
    qmatch.quantize: (
        "algorithm bits",
        dict(PLAN, max_queries=None, max_wrong_guesses=None, method="cascade", engine="auto"),
    ),
    qmatch.Quantized.run: ("self bits", SHOTS),
    qmatch.simulate: (
        "qasm",
        dict(SHOTS, exact=False, precision="f64", inputs=None, observables=(), statevector=False)
        | dict(threads=None, progress=None),
    ),
    qmatch.read: (
        "source",
        dict(format=None, columns=None, header=None, bipartite=False, encoding=None),
    ),
    QmatchBackend.run: ("self run_input", {}),
}

EXPONENTS = """exponent_in_n exponent_in_sqrt_ti balanced_exponent queries_exponent
    wrong_guesses_exponent iterations_exponent"""
MEMBERS = {
    qmatch.Run: "graph problem output matching is_maximum counts report",
    qmatch.QuantizedRun: "output outputs classical_output",
    qmatch.Circuit: """qasm graph labels model qubits gates oracle_calls problem plan promise_kept
        outcomes expected to_qiskit""",
    qmatch.Scaling: "version rows fits plots columns",
    qmatch.Simulation: """qubits simulated_qubits precision bit_order registers shots seed counts
        probabilities unresolved_probability expectations branches seconds statevector""",
    figures.Figures: "model engine algorithm seed plan promise_kept classical quantum trace",
    figures.GraphSize: "vertices edges",
    figures.Plan: """weights pulse phase_levels error certified_success budget max_queries
        max_wrong_guesses""",
    figures.Classical: """queries wrong_guesses sqrt_ti worst_case worst_case_same_error
        matching_size iterations barrier""",
    figures.Quantum: """success_probability mean_calls_on_success budget_for_two_thirds dropped_norm
        shots maximum_fraction classical_fraction output_fraction oracle_calls""",
    figures.OracleCalls: "mean min max histogram",
    figures.Trace: "answers arrival calls_per_step",
    figures.Seconds: "parse simulate measure",
    figures.Row: """version family vertices seed options graph edges queries wrong_guesses sqrt_ti
        iterations worst_case pulse promise_kept oracle_calls success_probability
        budget_for_two_thirds balanced_calls sampled_calls sampled_success""",
    figures.Settings: "problem model weights error pulse budget max_edges shuffle shots",
    figures.Fit: EXPONENTS + " intervals fitted_from crossover",
    figures.Intervals: EXPONENTS,
    figures.Crossover: "last_loss wins_from",
}


def find_ones(query: qmatch.Query):
    return [i for i in range(20) if query(i, guess=0)]


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__qualname__)
def test_parameters_keep_their_names_places_and_defaults(function):
    positional, defaults = SIGNATURES[function]
    names, signature = positional.split(), inspect.signature(function)
    assert list(signature.parameters)[: len(names)] == names
    assert {name: signature.parameters[name].default for name in defaults} == defaults
    signature.bind(*names)
    signature.bind(**dict.fromkeys([*names, *defaults]))


def test_results_keep_their_members():
    run, simulation = qmatch.run("path:4", trace=True), qmatch.simulate(BELL)
    sweep = qmatch.scale("path", [4, 6, 8])
    row, fit = sweep.rows[0], sweep.fits["path"]
    records = [
        *(run, run.graph, run.plan, run.classical, run.quantum, run.quantum.oracle_calls),
        *(run.trace, simulation, simulation.seconds, qmatch.circuit("path:2")),
        *(sweep, row, row.options, fit, fit.intervals, fit.crossover),
        qmatch.quantize(find_ones, 20).run([0] * 20),
    ]
    for kind, members in MEMBERS.items():
        record = next(record for record in records if isinstance(record, kind))
        assert [name for name in members.split() if not hasattr(record, name)] == []
        assert pickle.loads(pickle.dumps(record)).to_dict() == record.to_dict()


def test_a_run_answers_in_the_callers_nodes():
    run = qmatch.run(nx.cycle_graph("abcde"), seed=1, trace=True)
    assert run.matching == {("a", "b"), ("c", "d")} and run.is_maximum
    assert run.quantum.success_probability == pytest.approx(0.892442108)
    assert run.trace.arrival.sum() == pytest.approx(0.892442108)
    assert run.quantum.oracle_calls.histogram[:, 1].sum() == run.quantum.shots == 1024
    assert run.counts()[frozenset(run.matching)] > 800
    assert "<html" in run.report()


def test_graphs_come_in_many_forms(tmp_path):
    file = tmp_path / "path.csv"
    file.write_text("id,from,to\n7,0,1\n8,1,2\n9,2,3\n")
    with pytest.warns(qmatch.InputWarning):
        read = qmatch.read(file, format="csv", columns=("from", 3), header=True)
    assert isinstance(read, qmatch.Graph)
    assert (read.nodes, read.edges[0]) == (list("0123"), ("0", "1"))
    assert qmatch.run(read, seed=1).matching == {("0", "1"), ("2", "3")}
    path = nx.path_graph(4)
    for graph in "path:4", list(path.edges), np.array(path.edges), nx.to_numpy_array(path):
        assert qmatch.run(graph, seed=1).matching == {(0, 1), (2, 3)}


def test_an_algorithm_of_the_callers_own():
    quantum = qmatch.quantize(find_ones, bits=20, max_wrong_guesses=2)
    result = quantum.run([i in (3, 7) for i in range(20)], shots=200, seed=1)
    assert result.output == result.classical_output == [3, 7]
    assert result.quantum.success_probability >= quantum.plan.certified_success >= 2 / 3


def test_circuits_and_the_qiskit_backend():
    exact = qmatch.simulate(BELL, exact=True, observables=["XX"], statevector=True)
    assert exact.probabilities == pytest.approx({"00": 0.5, "11": 0.5})
    assert exact.expectations == pytest.approx({"XX": 1})
    assert exact.statevector == pytest.approx(np.array([1, 0, 0, 1]) / 2**0.5)

    circuit = QuantumCircuit(2)
    circuit.x(0)
    circuit.measure_all()
    backend = QmatchBackend(seed_simulator=1, precision="f32", threads=1)
    job = backend.run(transpile(circuit, backend), shots=3, memory=True, statevector=True)
    result = job.result()
    assert (result.get_counts(), result.get_memory()) == ({"01": 3}, ["01"] * 3)
    assert np.asarray(result.get_statevector()) == pytest.approx([0, 1, 0, 0])
    sampled = BackendSamplerV2(backend=backend).run([circuit], shots=5).result()
    assert sampled[0].data.meas.get_counts() == {"01": 5}

    compiled = qmatch.circuit(nx.path_graph("ab"))
    counts = backend.run(compiled.to_qiskit()).result().get_counts()
    assert compiled.outcomes[counts.most_frequent()] == {("a", "b")}


def test_a_sweep_on_an_executor(tmp_path):
    told = []
    with ThreadPoolExecutor(2) as pool:
        options = dict(out=tmp_path, executor=pool, progress=lambda *now: told.append(now[1:]))
        sweep = qmatch.scale("path", [4, 6], pulse=20, **options)
    assert sweep.columns["oracle_calls"] == pytest.approx([10.779974654, 11.361712936])
    assert told[-1] == (2, 2) and (tmp_path / "results.csv").is_file()


def test_faults_keep_their_classes(tmp_path):
    assert issubclass(qmatch.AlgorithmError, qmatch.Error) and issubclass(qmatch.Error, ValueError)
    assert issubclass(qmatch.InputWarning, UserWarning) and issubclass(qmatch.Reject, Exception)
    assert isinstance(qmatch.__version__, str)
    for fault, call in [
        (qmatch.Error, lambda: qmatch.run("petersen", error=2)),
        (qmatch.Error, lambda: qmatch.run("empty:12", engine="full")),
        (qmatch.Error, lambda: qmatch.simulate("qubit q; nope q;")),
        (
            qmatch.AlgorithmError,
            lambda: qmatch.quantize(find_ones, 20, max_queries=3).run([0] * 20),
        ),
        (TypeError, lambda: qmatch.run("petersen", shots="many")),
        (OSError, lambda: qmatch.read(tmp_path / "missing")),
        (MemoryError, lambda: qmatch.simulate("qubit[50] q; h q;")),
    ]:
        with pytest.raises(fault):
            call()
