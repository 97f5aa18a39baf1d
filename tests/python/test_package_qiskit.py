"""What users of Aer and of the primitives expect of `qmatch.qiskit`."""

import warnings

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import (
    AnnotatedOperation,
    ControlModifier,
    Gate,
    InverseModifier,
    Parameter,
    PowerModifier,
    library,
)
from qiskit.circuit.classical import expr
from qiskit.circuit.random import random_circuit
from qiskit.primitives import StatevectorEstimator, StatevectorSampler
from qiskit.quantum_info import (
    Operator,
    SparseObservable,
    SparsePauliOp,
    Statevector,
    random_clifford,
    random_statevector,
    random_unitary,
)
from qiskit.synthesis import SuzukiTrotter
from qiskit_aer import AerSimulator

import qmatch
from qmatch.qiskit import Estimator, QmatchBackend, Sampler
from qmatch.qiskit._translate import translate

BACKEND = QmatchBackend(seed_simulator=1)


def state(circuit, **options):
    return BACKEND.run(circuit, statevector=True, **options).result().get_statevector()


def named(name, qubits):
    inner = QuantumCircuit(qubits, name=name, global_phase=0.2)
    inner.ry(0.8, 0), inner.t(qubits - 1)
    return inner.to_gate()


def operations():
    rng = np.random.default_rng(1)
    custom, unitary = named("swap", 2), library.UnitaryGate(random_unitary(4, seed=2))
    yield from (named(*pair) for pair in [("cs", 2), ("s", 1), ("mcx", 3), ("unitary", 1)])
    yield from (custom, custom.control(2, ctrl_state=1), unitary.control(1), named("measure", 1))
    yield library.UnitaryGate(random_unitary(64, seed=1))
    yield library.DiagonalGate(np.exp(1j * rng.normal(size=64)))
    yield library.StatePreparation(random_statevector(8, seed=1))
    yield library.StatePreparation(random_statevector(4, seed=1)).inverse()
    yield library.PauliEvolutionGate(SparsePauliOp("XIYZZX", -0.7), 0.4)
    yield library.PauliEvolutionGate(SparsePauliOp("II", 0.7), 0.4)
    yield library.PauliEvolutionGate(SparseObservable("+Z1"), 0.4)
    yield library.CUGate(1, 2, 3, 4, ctrl_state=0)
    yield library.RZZGate(0.3).control(2, ctrl_state=2, annotated=False)
    yield library.PermutationGate([3, 0, 4, 1, 2])
    yield library.LinearFunction([[1, 1], [0, 1]])
    yield random_clifford(3, seed=1)
    modifiers = [ControlModifier(2, 1), InverseModifier(), PowerModifier(-2), ControlModifier(1)]
    yield AnnotatedOperation(custom, modifiers)
    yield AnnotatedOperation(custom, [PowerModifier(0.3), ControlModifier(1, 0)])


@pytest.mark.parametrize("operation", list(operations()), ids=lambda operation: operation.name)
@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_an_operation_does_what_it_does_in_qiskit(operation):
    start, qubits = random_circuit(6, 4, seed=1), [4, 0, 5, 2, 1, 3][: operation.num_qubits]
    circuit = start.copy()
    circuit.append(operation, qubits)
    expected = Statevector(start).evolve(Operator(operation), qubits)
    np.testing.assert_allclose(state(circuit), expected.data, 0, 1e-10)


def test_an_evolution_under_a_sum_is_its_product_formula():
    hamiltonian = SparsePauliOp(["XYI", "III", "ZIZ", "IXX"], [0.5, 0.2, -0.3, 1])
    gate = library.PauliEvolutionGate(hamiltonian, Parameter("t"), synthesis=SuzukiTrotter(reps=2))
    circuit = random_circuit(3, 3, seed=1).compose(gate)
    expected = Statevector(circuit.assign_parameters([0.7]).decompose("PauliEvolution"))
    np.testing.assert_allclose(qmatch.Program(circuit).statevector([0.7]), expected.data, 0, 1e-10)


def test_tables_and_strings_are_not_decomposed():
    amplitudes, phases = random_statevector(256, seed=1), np.exp(1j * np.arange(128))
    circuit = QuantumCircuit(8)
    circuit.prepare_state(amplitudes)
    circuit.append(library.DiagonalGate(phases), range(7))
    circuit.unitary(random_unitary(64, seed=1), range(6))
    circuit.append(library.PauliEvolutionGate(SparsePauliOp("XYZXYZXY"), 1), range(8))
    for form in circuit, transpile(circuit, BACKEND):
        assert len(translate(form).statements) == 4
    circuit = QuantumCircuit(8)
    circuit.initialize(amplitudes)
    assert len(translate(circuit).statements) == 8 + 1
    np.testing.assert_allclose(state(circuit), amplitudes.data, 0, 1e-12)


def test_what_cannot_run_is_refused_in_qiskits_terms():
    circuit = QuantumCircuit(1)
    circuit.append(Gate("s", 1, []), [0])
    with pytest.raises(qmatch.Error, match="^qmatch cannot run s: it has no definition or matrix$"):
        BACKEND.run(circuit)
    circuit = QuantumCircuit(1)
    circuit.h(0), circuit.reset(0)
    with pytest.raises(qmatch.Error, match="^there is no single state vector[^\n]*$"):
        state(circuit)
    for options in dict(method="stabilizer"), dict(shots=0.5), dict(noise_model=object()):
        with pytest.raises(qmatch.Error, match=next(iter(options))[:5]):
            BACKEND.run(circuit, **options)


@pytest.mark.parametrize("level", range(4))
def test_a_transpiled_circuit_has_the_same_state(level):
    circuit = random_circuit(4, 3, seed=level)
    circuit.swap(0, 2), circuit.swap(2, 3), circuit.ry(1, 0), circuit.cx(0, 3)
    expected = Statevector(circuit).data
    line = dict(coupling_map=[[0, 1], [1, 2], [2, 3]], basis_gates=["u", "cx"], seed_transpiler=1)
    for target in dict(backend=BACKEND), line:
        compiled = transpile(circuit, optimization_level=level, **target)
        np.testing.assert_allclose(state(compiled), expected, 0, 1e-7)
    circuit.save_statevector()
    result = BACKEND.run(transpile(circuit, BACKEND, optimization_level=level)).result()
    np.testing.assert_allclose(result.get_statevector().data, expected, 0, 1e-7)


def test_phases_that_transpile_may_have_dropped_are_warned_of():
    circuit = QuantumCircuit(1, 1)
    circuit.h(0), circuit.z(0), circuit.measure(0, 0)
    with warnings.catch_warnings(action="error"):
        assert state(circuit)[1] < 0
    with pytest.warns(UserWarning, match="drops phases"):
        state(transpile(circuit, BACKEND))


def test_neighbouring_seeds_share_no_circuit():
    circuit = QuantumCircuit(8)
    circuit.h(range(8)), circuit.measure_all()
    first, second = (BACKEND.run([circuit] * 2, seed_simulator=s).result() for s in (1, 2))
    assert first.get_counts(1) not in (first.get_counts(0), *second.get_counts())
    again = BACKEND.run(circuit, seed_simulator=first.results[1].seed_simulator).result()
    assert again.get_counts() == first.get_counts(1)


def test_saves_and_parameter_binds_give_what_aer_gives():
    theta = Parameter("θ")
    circuit = QuantumCircuit(4, 1)
    circuit.ry(theta, 0), circuit.cx(0, 2), circuit.rx(0.4, 1), circuit.h(2)
    circuit.save_statevector()
    circuit.save_probabilities([2, 3, 1])
    circuit.save_probabilities_dict([0, 3], label="dict")
    circuit.save_expectation_value(SparsePauliOp(["XZ", "ZY"], [1, 2]), [1, 2], label="first")
    circuit.save_expectation_value(SparsePauliOp(["ZX"]), [0, 2], label="before")
    circuit.measure(0, 0)
    circuit.save_expectation_value(SparsePauliOp(["ZX"]), [0, 2], label="after")
    options = dict(parameter_binds=[{theta: [0.5, 2.0]}], shots=1e3, method="statevector")
    theirs = AerSimulator().run(circuit, **options | {"shots": 1000}).result()
    for form in circuit, transpile(circuit, BACKEND):
        ours = BACKEND.run(form, **options).result()
        for run in range(2):
            found, expected = ours.data(run), theirs.data(run)
            assert found.keys() == expected.keys() and sum(found["counts"].values()) == 1000
            assert type(found["statevector"]) is Statevector
            assert type(found["dict"]) is type(expected["dict"])
            assert found["dict"] == pytest.approx(expected["dict"])
            for key in "statevector", "probabilities", "first", "before", "after":
                np.testing.assert_allclose(
                    np.asarray(found[key]), np.asarray(expected[key]), 0, 1e-10
                )
    assert state(QuantumCircuit(1), precision="single").dtype == np.complex64
    circuit.save_density_matrix()
    with pytest.raises(qmatch.Error, match="no save_density_matrix"):
        BACKEND.run(circuit, **options)


def test_a_save_after_many_measurements_is_an_average():
    circuit = QuantumCircuit(22, 21)
    circuit.ry(1, range(22)), circuit.measure(range(20), range(20))
    with circuit.box():
        circuit.measure(20, 20)
    for qubit in 0, 20, 21:
        circuit.save_expectation_value(SparsePauliOp(["X", "Z"]), [qubit], label=f"q{qubit}")
    data = BACKEND.run(circuit, shots=1).result().data()
    assert [data["q0"], data["q20"], data["q21"] - np.sin(1)] == pytest.approx([np.cos(1)] * 3)


def test_the_state_that_is_saved_in_a_single_shot_is_that_shots():
    circuit = QuantumCircuit(4, 4)
    circuit.h(range(4)), circuit.measure([2, 0, 3, 1], [2, 0, 3, 1]), circuit.save_statevector()
    for seed in range(5):
        result = BACKEND.run(circuit, shots=1, seed_simulator=seed).result()
        assert result.get_statevector().probabilities_dict(decimals=9) == result.get_counts()


def test_wide_registers_and_long_loops():
    wide = ClassicalRegister(200)
    circuit = QuantumCircuit(QuantumRegister(4), wide)
    with circuit.for_loop(range(300_001)):
        circuit.x(0)
    circuit.measure(0, 199)
    with circuit.if_test((wide, 1 << 199)):
        circuit.x(1)
    with circuit.if_test(expr.greater(expr.bit_xor(wide, 5), 1 << 199)):
        circuit.x(2)
    with circuit.switch(wide) as case:
        with case(0):
            circuit.x(1)
        with case(1 << 199):
            circuit.x(3)
    circuit.measure([1, 2, 3], [0, 1, 2])
    assert BACKEND.run(circuit, shots=3).result().get_counts() == {f"1{7:0199b}": 3}


def test_a_loop_variable_and_a_parameter_meet_in_an_angle():
    circuit = QuantumCircuit(1)
    with circuit.for_loop([1, 2, 4]) as turn:
        circuit.ry(turn / 2 * Parameter("a"), 0)
    energy, gradient = qmatch.Program(circuit).gradient("Z", [0.3])
    assert (energy, *gradient) == pytest.approx((np.cos(1.05), -3.5 * np.sin(1.05)))
    evs = Estimator().run([(circuit, "Z", [0.3])]).result()[0].data.evs
    assert evs == pytest.approx(energy)


@pytest.mark.parametrize(
    ("observables", "values"),
    [((), ()), ((3,), ()), ((), (4,)), ((3,), (3,)), ((3, 1), (4,)), ((2, 1, 2), (3, 2))],
)
def test_the_estimator_broadcasts_as_qiskits(observables, values):
    rng = np.random.default_rng(1)
    circuit = library.efficient_su2(3, reps=1)
    sums = [{"XYZ": w, "IZI": 1} for w in rng.normal(size=np.prod(observables, dtype=int))]
    pub = circuit, np.reshape(sums, observables).tolist(), rng.normal(size=(*values, 12))
    ours, theirs = (e.run([pub]).result()[0] for e in (Estimator(), StatevectorEstimator()))
    np.testing.assert_allclose(ours.data.evs, theirs.data.evs, 0, 1e-10, strict=True)
    assert ours.metadata == theirs.metadata and not ours.data.stds.any()


def test_the_estimator_adds_the_noise_that_is_asked_for():
    pub = QuantumCircuit(1), ["Z"] * 400
    evs = Estimator(seed=1).run([pub], precision=0.1).result()[0].data.evs
    assert abs(evs.mean() - 1) < 0.025 and abs(evs.std() - 0.1) < 0.02


def test_the_sampler_packs_bits_as_qiskits():
    circuit = QuantumCircuit(
        QuantumRegister(3), ClassicalRegister(10, "a"), ClassicalRegister(2, "b")
    )
    circuit.rx(Parameter("t"), 0), circuit.x(1), circuit.measure([0, 1, 2], [9, 10, 0])
    pub = circuit, [[[0], [np.pi]]] * 3
    ours, theirs = (s.run([pub], shots=4).result()[0] for s in (Sampler(), StatevectorSampler()))
    assert (ours.data.a, ours.data.b, ours.metadata) == (
        theirs.data.a,
        theirs.data.b,
        theirs.metadata,
    )

    first, second = Sampler(seed=1).run([(circuit, [[1.0], [1.0]], 4000)] * 2).result()
    shots = [result.data.a[row].get_bitstrings() for result in (first, second) for row in (0, 1)]
    assert len(set(map(tuple, shots))) == 4 and shots[0] != sorted(shots[0])
    assert abs(shots[0].count("1" + 9 * "0") - 4000 * np.sin(0.5) ** 2) < 140


@pytest.mark.parametrize("kind", [library.XXPlusYYGate, library.XXMinusYYGate])
def test_a_binding_reaches_a_decomposed_gate_under_a_control(kind):
    a, b = Parameter("a"), Parameter("b")
    circuit = random_circuit(3, 3, seed=2)
    circuit.append(kind(a, b).control(1, annotated=False), range(3))
    expected = Statevector(circuit.assign_parameters([0.3, 1.1])).data
    np.testing.assert_allclose(state(circuit.assign_parameters([0.3, 1.1])), expected, 0, 1e-10)
    doubled = qmatch.Program(circuit.assign_parameters({a: 2 * a}))
    np.testing.assert_allclose(doubled.statevector([0.15, 1.1]), expected, 0, 1e-10)


def test_a_loop_variable_has_no_value_after_its_loop():
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(3), Parameter("i")) as i:
        circuit.rx(i, 0)
    circuit.rx(i, 0)
    with pytest.raises(qmatch.Error, match="no value for i"):
        state(circuit)


@pytest.mark.parametrize(
    ("operation", "message"),
    [
        (library.RVGate(Parameter("t"), 1, 2), "run rv: .* binds t"),
        (library.HamiltonianGate(np.eye(2), Parameter("t")), "run hamiltonian: .* binds t"),
        (AnnotatedOperation(library.RXGate(Parameter("t")), PowerModifier(0.5)), "binds t"),
        (library.RXGate(np.nan), "an angle of the circuit is nan"),
    ],
)
def test_a_gate_that_lacks_numbers_is_named(operation, message):
    with pytest.raises(qmatch.Error, match=message):
        qmatch.Program(QuantumCircuit(2).compose(operation, range(operation.num_qubits)))


def test_circuits_share_their_parameter_binds_as_in_aer():
    a, b = Parameter("a"), Parameter("b")
    circuits = [QuantumCircuit(1) for _ in range(3)]
    for circuit, angle in zip(circuits, [a, b, np.pi], strict=True):
        circuit.rx(angle, 0), circuit.measure_all()
    binds = [{a: [0, np.pi], b: [np.pi, 0]}] * 3
    ours, theirs = (it.run(circuits, parameter_binds=binds) for it in (BACKEND, AerSimulator()))
    assert ours.result().get_counts() == theirs.result().get_counts()
    with pytest.raises(TypeError, match="a dict for each circuit"):
        BACKEND.run(circuits[0], parameter_binds={a: [0]})
    with pytest.raises(qmatch.Error, match="flat list"):
        BACKEND.run(circuits[0], parameter_binds=[{a: [[0, 1]]}])


def test_no_option_or_result_is_lost_in_silence():
    circuit = QuantumCircuit(1)
    with pytest.raises(qmatch.Error, match="shots"):
        BACKEND.run(circuit, shots=[1])
    with pytest.warns(UserWarning, match="no classical register"):
        Sampler().run([circuit])
    circuit.save_statevector(), circuit.x(0)
    with pytest.raises(qmatch.Error, match="label 'statevector'"):
        state(circuit)


def test_the_primitives_take_projectors_and_generators():
    circuit = QuantumCircuit(2)
    circuit.ry(1, 0), circuit.ry(2, 1)
    found = Estimator().run([(circuit, SparseObservable("0+"))]).result()[0].data.evs
    assert found == pytest.approx(np.cos(1) ** 2 * (1 + np.sin(1)) / 2)
    circuit.measure_all()
    first, second = (Sampler(seed=np.random.default_rng(1)) for _ in range(2))
    shots = [sampler.run([circuit]).result()[0].data.meas for sampler in (first, second, first)]
    assert shots[0] == shots[1] != shots[2]
