"""The device `qmatch.qubit`, under PennyLane's own device tests and against `default.qubit`."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pennylane as qml
import pytest
from pennylane import numpy as np

import qmatch
from qmatch.pennylane import QmatchQubit, _device

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("shots", "files"), [("None", [""]), ("20000", ["test_measurements.py", "test_wires.py"])]
)
def test_pennylanes_device_tests_pass(tmp_path, shots, files):
    # The package is not installed here, so its entry point is declared from the project's file.
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    ((name, target),) = project["entry-points"]["pennylane.plugins"].items()
    info = tmp_path / "qmatch_sim-0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: qmatch-sim\nVersion: 0\n")
    (info / "entry_points.txt").write_text(f"[pennylane.plugins]\n{name} = {target}\n")
    tests = [Path(qml.__file__).parent / "devices" / "tests" / file for file in files]
    options = ["--device", name, "--shots", shots, "--device-kwargs", "seed=1"]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests, *options]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path[1:]])}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-4000:]


def layers(x):
    qml.StatePrep(np.array([0.6, 0, 0, 0.8j], requires_grad=False), ["b", 7])
    qml.Rot(x[0], x[1], x[0] * x[2], "a")
    qml.CRot(x[2], 0.3, x[3], [7, "a"])
    qml.adjoint(qml.U3(x[1], x[2], x[3], "b"))
    qml.ctrl(qml.PauliRot(x[0], "YIX", ["a", 0, "b"]), 7, control_values=[0])
    qml.ctrl(qml.GlobalPhase(x[3]), "a")
    qml.QubitUnitary(qml.matrix(qml.CRY(0.4, [0, 1])), [7, "b"])
    qml.DiagonalQubitUnitary(np.exp(1j * np.arange(4, requires_grad=False)), ["a", 7])
    qml.MultiRZ(x[1], ["a", "b", 7]), qml.IsingXY(x[2], [7, 0]), qml.PSWAP(x[3], [0, "a"])
    qml.DoubleExcitation(x[0], ["a", "b", 7, 0]), qml.ECR(["b", 0]), qml.U2(x[0], x[1], 0)
    qml.cond(qml.measure(0), qml.RY)(x[2], "a")


def both(function, **options):
    theirs = qml.QNode(function, qml.device("default.qubit"), diff_method="backprop")
    return qml.QNode(function, QmatchQubit(), **options), theirs


@pytest.mark.parametrize("method", ["adjoint", "best"])
def test_values_and_jacobians_are_default_qubits(method):
    def energies(x):
        layers(x)
        matrix = np.array([[1, 2j], [-2j, 0]], requires_grad=False)
        weighted = qml.Hamiltonian([x[3] ** 2, 0.5], [qml.X("a") @ qml.Y(7), qml.Z("idle")])
        return qml.expval(weighted), qml.expval(qml.Hermitian(matrix, "b") @ qml.X(7))

    x = np.array([0.3, -1.2, 0.8, 2.1])
    ours, theirs = (lambda x, f=f: np.stack(f(x)) for f in both(energies, diff_method=method))
    assert np.allclose(ours(x), theirs(x), 0, 1e-10)
    assert np.allclose(qml.jacobian(ours)(x), qml.jacobian(theirs)(x), 0, 1e-9)


def test_other_results_and_broadcasting():
    def results(x):
        layers(x)
        return qml.probs([7, "a"]), qml.var(qml.Y("b")), qml.density_matrix(["b", "a"])

    x = np.linspace(0, 2, 8).reshape(4, 2)
    for ours, theirs in zip(*(node(x) for node in both(results)), strict=True):
        assert np.shape(ours) == np.shape(theirs) and np.allclose(ours, theirs, 0, 1e-10)


def test_a_learned_start_has_a_gradient():
    def energy(x):
        qml.AmplitudeEmbedding(x, [0, 1], normalize=True)
        return qml.expval(qml.Z(0) + qml.X(1))

    x = np.array([0.1, 0.5, 0.3, 0.8])
    assert np.allclose(*(qml.grad(node)(x) for node in both(energy, diff_method="adjoint")))


def test_training_compiles_once_and_uses_the_adjoint_method():
    @qml.qnode(device := QmatchQubit(wires=3))
    def energy(weights):
        qml.StronglyEntanglingLayers(weights, range(3))
        return qml.expval(qml.Z(0))

    weights = np.full((2, 3, 3), 0.3)
    _device._program.cache_clear()
    with qml.Tracker(device) as tracker:
        for _ in range(40):
            weights = qml.GradientDescentOptimizer(0.4).step(energy, weights)
    assert energy(weights) < -0.99
    assert tracker.totals["derivatives"] == 40 and _device._program.cache_info().misses == 1


def test_what_has_no_adjoint_gradient_is_refused():
    @qml.qnode(QmatchQubit(), diff_method="adjoint")
    def energy(matrix):
        return qml.expval(qml.Hermitian(matrix, 0))

    with pytest.raises(qml.exceptions.DeviceError, match="only by gates' angles"):
        qml.grad(energy)(np.eye(2))


@pytest.mark.parametrize(
    ("operation", "observable", "message"),
    [
        (qml.RY(np.nan, 0), qml.Z(1), "angle of RY is nan"),
        (qml.RY(np.complex128(1j), 0), qml.Z(1), "angle of RY is 1j"),
        (qml.Projector([1], 0), qml.Z(1), "Projector is not a unitary gate"),
        (qml.TShift(0), qml.Z(1), "TShift is not a unitary gate on qubits"),
        (qml.H(1), qml.X(0) @ qml.Y(0), "Prod observable must be Hermitian"),
    ],
)
def test_bad_input_is_named_in_pennylanes_terms(operation, observable, message):
    tape = qml.tape.QuantumScript([operation], [qml.expval(observable)])
    with pytest.raises(qmatch.Error, match=message):
        qml.execute([tape], QmatchQubit())


def test_the_global_seed_is_numpys():
    def shots(seed):
        np.random.seed(seed)
        tape = qml.tape.QuantumScript([qml.H(0)], [qml.sample(wires=0)], shots=64)
        return QmatchQubit(seed="global").execute(tape).tolist()

    assert shots(1) == shots(1) != shots(2)
