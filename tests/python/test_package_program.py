"""`qmatch.Program` and `qmatch.Observable`, against Qiskit and parameter shift."""

import multiprocessing
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.circuit import Gate, Parameter, ParameterVector, library
from qiskit.primitives import StatevectorEstimator
from qiskit.quantum_info import Operator, Pauli, SparseObservable, SparsePauliOp, Statevector

import qmatch

GATES = [g for g in library.get_standard_gate_name_mapping().values() if isinstance(g, Gate)]


def random_circuit(rng, qubits, parameters, length=30):
    def angle():
        a, b = (parameters[i] for i in rng.integers(len(parameters), size=2))
        forms = [a, a, 0.7, 2 * a - b, a * b, 1 - a / 3, (a + b).sin() ** 2, 1 / (b.exp() + 1)]
        forms += [2**a, abs(a).cos(), (a * a + 1).log(), (a / 4).arcsin() - b.arctan()]
        return forms[rng.integers(len(forms))]

    circuit = QuantumCircuit(qubits, global_phase=sum(parameters))
    fitting = [gate for gate in GATES if gate.num_qubits <= qubits]
    for index in rng.integers(len(fitting), size=length):
        gate = fitting[index].base_class(*(angle() for _ in fitting[index].params))
        circuit.append(gate, rng.permutation(qubits)[: gate.num_qubits].tolist())
    return circuit


def random_observable(rng, qubits):
    labels = ["".join(rng.choice(list("IXYZ"), qubits)) for _ in range(8)]
    return SparsePauliOp(labels, rng.normal(size=8))


def slopes(energy, values, step=1e-3):
    """Central differences of the sixth order."""
    shifts = step * np.eye(len(values))
    return np.array(
        [
            sum(
                w * (energy(values + k * s) - energy(values - k * s))
                for k, w in enumerate([45, -9, 1], 1)
            )
            for s in shifts
        ]
    ) / (60 * step)


@pytest.mark.parametrize("seed", range(30))
def test_random_circuits_agree_with_qiskit(seed):
    rng = np.random.default_rng(seed)
    qubits = 1 + seed % 7
    circuit = random_circuit(rng, qubits, [Parameter(name) for name in "bθa"])
    observable, program = random_observable(rng, qubits), qmatch.Program(circuit)
    rows = rng.uniform(0.1, 2, (3, 3)) * rng.choice([-1, 1], (3, 3))
    assert program.parameters == [parameter.name for parameter in circuit.parameters]

    expected = StatevectorEstimator().run([(circuit, observable, rows)]).result()[0].data.evs
    np.testing.assert_allclose(program.expectation(observable, rows), expected, 0, 1e-10)
    state = Statevector(circuit.assign_parameters(rows[0])).data
    np.testing.assert_allclose(program.statevector(rows[0]), state, 0, 1e-10)
    energies, gradients = program.gradient(observable, rows)
    np.testing.assert_allclose(energies, expected, 0, 1e-10)
    differences = slopes(lambda values: program.expectation(observable, values), rows[1])
    np.testing.assert_allclose(gradients[1], differences, 0, 1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_gradients_agree_with_parameter_shift_in_qiskit(seed):
    rng = np.random.default_rng(seed)
    qubits, angles = 3 + seed, ParameterVector("x", 16)
    circuit = QuantumCircuit(qubits)
    for angle in angles:
        a, b = rng.permutation(qubits)[:2].tolist()
        circuit.h(a), circuit.cx(a, b), circuit.t(b)
        name = rng.choice(["rx", "ry", "rz", "p", "rxx", "ryy", "rzz", "rzx", "cp"])
        getattr(circuit, name)(angle, *([a, b] if len(name) == 3 or name == "cp" else [a]))
    # Each angle is a combination of three shared parameters.
    mixing, shared = rng.integers(1, 4, (16, 3)) * [1, -1, 1], ParameterVector("s", 3)
    tied = circuit.assign_parameters(
        [sum(int(w) * s for w, s in zip(row, shared, strict=True)) for row in mixing]
    )
    observable, values = random_observable(rng, qubits), rng.normal(size=3)
    shifted = mixing @ values + np.pi / 2 * np.stack([np.eye(16), -np.eye(16)])
    up, down = StatevectorEstimator().run([(circuit, observable, shifted)]).result()[0].data.evs
    for source in tied, qasm3.dumps(tied):
        _, gradient = qmatch.Program(source).gradient(observable, values)
        np.testing.assert_allclose(gradient, (up - down) / 2 @ mixing, 0, 1e-9)


def test_values_may_be_named_and_batched():
    x, y = ParameterVector("x", 2), Parameter("y")
    circuit = QuantumCircuit(1)
    circuit.ry(x[0] + 2 * x[1] + 4 * y, 0)
    program = qmatch.Program(circuit)
    for values in [1, 2, 3], {x: [1, 2], y: 3}, {"y": 3, "x[1]": 2, x[0]: 1}, np.arange(1, 4):
        energy = program.expectation("Z", values)
        assert isinstance(energy, float) and energy == pytest.approx(np.cos(17))
    np.testing.assert_allclose(program.expectation("Z", {"x": [0, 0], y: [0, 1]}), np.cos([0, 4]))
    grid = np.random.default_rng(1).normal(size=(3, 4, 2)).T
    turns = grid @ [1, 2, 4]
    energies, gradients = program.gradient("Z", grid)
    np.testing.assert_allclose(energies, np.cos(turns))
    np.testing.assert_allclose(gradients, -np.sin(turns)[..., None] * [1, 2, 4])
    np.testing.assert_allclose(program.statevector(grid)[..., 1], np.sin(turns / 2))
    assert program.sample(5, [[0, 0, 0], [np.pi, 0, 0]]) == [{"0": 5}, {"1": 5}]
    assert program.expectation("Z", np.empty((0, 3))).shape == (0,)


def test_every_form_of_an_observable():
    program = qmatch.Program("qubit[3] q; x q[0]; h q[2];")
    for observable, value in [
        ({"Z0 X2": 0.5, "XZZ": -2, "": 10}, 11.5),
        ([("IIZ", 1), ("IIZ", 1)], -2),
        (Pauli("-XII"), -1),
        (SparsePauliOp(["XIZ", "IXI"], [2, 5]), -2),
        (SparseObservable("+01"), 1),
        (pickle.loads(pickle.dumps(qmatch.Observable("Z1"))), 1),
        ({}, 0),
    ]:
        assert program.expectation(observable) == pytest.approx(value)


def test_samples_are_keyed_as_qiskits_and_repeat_with_a_seed():
    circuit = QuantumCircuit(QuantumRegister(2), ClassicalRegister(1), ClassicalRegister(2))
    circuit.ry(Parameter("a"), 0), circuit.x(1), circuit.measure([0, 1], [0, 2])
    program = qmatch.Program(circuit)
    counts = program.sample(1e4, [1.0], seed=1)
    assert counts.keys() == {"10 0", "10 1"}
    assert abs(counts["10 1"] - 1e4 * np.sin(0.5) ** 2) < 250
    assert pickle.loads(pickle.dumps(program)).sample(10_000, [1.0], seed=1) == counts
    assert program.sample(10_000, [1.0], seed=2) != counts


def test_single_precision():
    program = qmatch.Program("input float a; qubit q; rx(a) q;", precision="f32", threads=1)
    assert program.statevector([1]).dtype == np.complex64
    assert program.gradient("Z", [1])[1] == pytest.approx([-np.sin(1)], abs=1e-6)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda p: p.expectation("Z0", [1]), qmatch.Error, "2 parameters, and was given 1 value"),
        (lambda p: p.gradient("Z0", np.ones((2, 3))), qmatch.Error, "given 3 values"),
        (lambda p: p.statevector(), qmatch.Error, "no value for a"),
        (lambda p: p.sample(1, {"a": 1, "b": 1, "c": 1}), qmatch.Error, "no parameter c"),
        (lambda p: p.expectation("Z0", [[1, 1], [1, np.nan]]), qmatch.Error, "`b` is NaN"),
        (lambda p: p.expectation("Z0", [[1, 1], [1]]), qmatch.Error, "differ in length"),
        (lambda p: p.expectation("Z0", [1j, 1]), TypeError, "real numbers"),
        (lambda p: p.expectation("Z0", [1, 0]), qmatch.Error, "zero|not a finite"),
        (lambda p: p.expectation("X0 Z2", [1, 1]), qmatch.Error, "`X0 Z2` is on qubit 2"),
        (lambda p: p.gradient("ZZZ", [1, 1]), qmatch.Error, "3 letters for 2 qubits"),
        (lambda p: p.expectation({"Z0": 1j}, [1, 1]), qmatch.Error, "must be real"),
        (lambda p: p.expectation({"Z0": np.nan}, [1, 1]), qmatch.Error, "finite"),
        (lambda p: p.expectation({"Z0": Parameter("w")}, [1, 1]), TypeError, "`Z0` is w"),
        (lambda p: p.expectation([("Z", [0], 1)], [1, 1]), TypeError, "a term is"),
        (lambda p: p.expectation(3, [1, 1]), TypeError, "Pauli strings"),
        (lambda p: p.sample(2.5, [1, 1]), qmatch.Error, "shots"),
        (lambda p: qmatch.Program(3), TypeError, "QuantumCircuit"),
    ],
)
def test_bad_input_is_named(call, error, message):
    program = qmatch.Program("input float a; input float b; qubit[2] q; rx(a / b) q;")
    for _ in range(2):  # Before and after planning.
        with pytest.raises(error, match=message):
            call(program)
        program.expectation("Z0", [1, 1])


def test_a_measurement_in_mid_circuit_has_an_energy_but_no_gradient():
    circuit = QuantumCircuit(1, 1)
    circuit.ry(Parameter("a"), 0), circuit.measure(0, 0), circuit.ry(1, 0)
    program = qmatch.Program(circuit)
    assert program.expectation("Z", [0.5]) == pytest.approx(np.cos(0.5) * np.cos(1))
    with pytest.raises(qmatch.Error, match="no gradient through a measurement"):
        program.gradient("Z", [0.5])


def test_a_warning_of_the_compiler_is_a_python_warning():
    source = "qubit[2] q; ctrl @ U(1, 2, 3) q[0], q[1];"
    for run in qmatch.Program, qmatch.simulate:
        with pytest.warns(qmatch.InputWarning, match="phase of `U`"):
            run(source)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_program_works_after_a_fork():
    program = qmatch.Program("input float a; qubit[16] q; rx(a) q;")
    program.expectation("Z0", [1])
    child = multiprocessing.get_context("fork").Process(target=program.statevector, args=([1],))
    child.start()
    child.join(60)
    child.kill()
    assert child.exitcode == 0


def test_the_example_finds_the_ground_energy():
    example = runpy.run_path(
        str(Path(__file__).resolve().parents[2] / "examples" / "heisenberg.py")
    )
    found, exact = example["ground_energy"](6)
    assert exact == pytest.approx(-9.974308535551) and found == pytest.approx(exact, abs=1e-6)


def test_an_angle_that_a_formula_makes_undefined_is_named():
    circuit = QuantumCircuit(1)
    circuit.rx(Parameter("a").log(), 0)
    program = qmatch.Program(circuit)
    for _ in range(2):  # Before and after planning.
        with pytest.raises(qmatch.Error, match="angle.*finite"):
            program.expectation("Z", [-1])
        assert program.expectation("Z", [1]) == pytest.approx(1)


def test_an_operator_is_an_observable_down_to_its_smallest_term():
    terms = SparsePauliOp(["ZI", "IX"], [1, 1e-9])
    energy = qmatch.Program("qubit[2] q; h q[0];").expectation(Operator(terms))
    assert energy == pytest.approx(1 + 1e-9, abs=1e-14)
