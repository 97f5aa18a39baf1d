# mypy: disable-error-code="import-untyped, import-not-found"
"""One adapter per simulator: convert the circuit once, then offer a timed run per setting.

A run's time covers state allocation, the simulator's own fusion and the gates. For qmatch, prism-q
and qsim it ends with the state in a numpy array; the others are spared the hand-over. Only qmatch's
includes parsing. Every state comes back with qubit 0 as the lowest index bit.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit, qasm2

Precision = Literal["f64", "f32"]
State = NDArray[np.complexfloating]
Run = Callable[[], tuple[float, State]]
Settings = dict[str, Run]
DTYPES = {"f64": np.complex128, "f32": np.complex64}


def load(path: Path) -> QuantumCircuit:
    return qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def gates(circuit: QuantumCircuit) -> Iterator[tuple[Any, list[int]]]:
    for step in circuit.data:
        yield step.operation, [circuit.find_bit(qubit).index for qubit in step.qubits]


def aer(path: Path, precision: Precision, threads: int) -> Settings:
    from qiskit_aer import AerSimulator

    circuit = load(path)
    circuit.save_statevector()

    def run(width: int) -> tuple[float, State]:
        simulator = AerSimulator(
            method="statevector",
            precision="double" if precision == "f64" else "single",
            max_parallel_threads=threads,
            fusion_max_qubit=width,
        )
        result = simulator.run(circuit, shots=1).result()
        # Aer's own clock for the experiment: fusion is inside it, Python conversion is not.
        return result.results[0].time_taken, np.asarray(result.get_statevector())

    return {f"fuse={width}": partial(run, width) for width in (3, 4, 5)}


def qulacs(path: Path, precision: Precision, threads: int) -> Settings:
    import qulacs as q

    source = load(path)
    circuit = q.QuantumCircuit(source.num_qubits)
    fixed = {"h": "H", "x": "X", "cx": "CNOT", "cz": "CZ", "swap": "SWAP", "ccx": "TOFFOLI"}
    names = fixed | {"u3": "U3", "rx": "RotX", "rz": "RotZ"}
    for op, qubits in gates(source):
        if op.name == "cu1":
            gate = q.gate.to_matrix_gate(q.gate.U1(qubits[1], *op.params))
            gate.add_control_qubit(qubits[0], 1)
        else:
            gate = getattr(q.gate, names[op.name])(*qubits, *op.params)
        circuit.add_gate(gate)

    def run(optimise: Callable[[Any], None]) -> tuple[float, State]:
        copy = circuit.copy()
        start = perf_counter()
        optimise(copy)
        state = q.QuantumState(source.num_qubits)
        copy.update_quantum_state(state)
        return perf_counter() - start, state.get_vector()

    optimiser = q.circuit.QuantumCircuitOptimizer()
    passes: dict[str, Callable[[Any], None]] = {
        "plain": lambda _: None,
        "light": optimiser.optimize_light,
        "block=2": partial(optimiser.optimize, block_size=2),
    }
    return {name: partial(run, optimise) for name, optimise in passes.items()}


def lightning(path: Path, precision: Precision, threads: int) -> Settings:
    from pennylane_lightning import lightning_qubit_ops as ops

    source = load(path)
    n = source.num_qubits
    names = {"h": "Hadamard", "x": "PauliX", "cx": "CNOT", "cz": "CZ", "swap": "SWAP"}
    names |= {"ccx": "Toffoli", "cu1": "ControlledPhaseShift", "rx": "RX", "rz": "RZ", "u3": "Rot"}
    calls = []
    for op, qubits in gates(source):
        # u3(theta, phi, lambda) is Rot(lambda, theta, phi) up to a global phase.
        params = [op.params[i] for i in (2, 0, 1)] if op.name == "u3" else op.params
        calls.append((names[op.name], [n - 1 - qubit for qubit in qubits], params))

    def run() -> tuple[float, State]:
        start = perf_counter()
        state = (ops.StateVectorC128 if precision == "f64" else ops.StateVectorC64)(n)
        for name, wires, params in calls:
            getattr(state, name)(wires, False, params)
        seconds = perf_counter() - start
        out: State = np.empty(2**n, DTYPES[precision])
        state.getState(out)
        return seconds, out

    return {"default": run}


def qsim(path: Path, precision: Precision, threads: int) -> Settings:
    import cirq

    qsimcirq = import_module("qsimcirq")  # Its annotations are incomplete.
    source = load(path)
    line = cirq.LineQubit.range(source.num_qubits)
    # qsim applies every gate as a dense matrix. Cirq lists the highest bit first.
    circuit = cirq.Circuit(
        cirq.MatrixGate(op.to_matrix()).on(*(line[qubit] for qubit in reversed(qubits)))
        for op, qubits in gates(source)
    )
    native, _ = qsimcirq.QSimCircuit(circuit).translate_cirq_to_qsim(line[::-1])

    def run(width: int) -> tuple[float, State]:
        options = qsimcirq.QSimOptions(width, cpu_threads=threads, denormals_are_zeros=True)
        request = options.as_dict() | {"c": native, "s": 0}
        start = perf_counter()
        state = qsimcirq.qsim.qsim_simulate_fullstate(request, 0)
        return perf_counter() - start, state.view(np.complex64)

    return {f"fuse={width}": partial(run, width) for width in (2, 3, 4)}


def prism(path: Path, precision: Precision, threads: int) -> Settings:
    import prism_q

    circuit = prism_q.parse_qasm(path.read_text().replace("cu1(", "cp("))  # it lacks cu1

    def run(backend: Any) -> tuple[float, State]:
        start = perf_counter()
        # Includes one copy of the state, which the bindings cannot leave out.
        state = prism_q.simulate(circuit).seed(0).backend(backend).state_vector()
        return perf_counter() - start, state

    kinds = prism_q.BackendKind
    return {"dense": partial(run, kinds.statevector()), "auto": partial(run, kinds.auto())}


def qmatch(path: Path, precision: Precision, threads: int) -> Settings:
    from qmatch import simulate

    def run() -> tuple[float, State]:
        start = perf_counter()
        result = simulate(path, shots=1, precision=precision, statevector=True, threads=threads)
        return perf_counter() - start, np.asarray(result.statevector)

    return {"default": run}


Adapter = Callable[[Path, Precision, int], Settings]
PEERS: dict[Precision, dict[str, Adapter]] = {
    "f64": {"aer": aer, "prism": prism, "qulacs": qulacs, "lightning": lightning},
    "f32": {"qsim": qsim, "aer": aer, "lightning": lightning},
}
