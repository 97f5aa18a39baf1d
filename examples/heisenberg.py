"""Finds the ground energy of a Heisenberg chain with scipy and adjoint gradients.

python examples/heisenberg.py
"""

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterVector
from qiskit.quantum_info import SparsePauliOp
from scipy.optimize import minimize

import qmatch


def ansatz(spins: int, layers: int) -> QuantumCircuit:
    """Singlets on neighbouring pairs, and then exchange interactions, which keep the spin at 0."""
    circuit = QuantumCircuit(spins)
    for left in range(0, spins, 2):
        circuit.x([left, left + 1])
        circuit.h(left)
        circuit.cx(left, left + 1)
    bonds = [*range(1, spins - 1, 2), *range(0, spins - 1, 2)] * layers
    for left, angle in zip(bonds, ParameterVector("θ", len(bonds)), strict=True):
        for rotate in circuit.rxx, circuit.ryy, circuit.rzz:
            rotate(angle, left, left + 1)
    return circuit


def ground_energy(spins: int) -> tuple[float, float]:
    """The variational energy of an even number of spins, and the true one."""
    terms = [(2 * axis, [left, left + 1], 1) for left in range(spins - 1) for axis in "XYZ"]
    hamiltonian = SparsePauliOp.from_sparse_list(terms, spins)
    program, observable = qmatch.Program(ansatz(spins, spins)), qmatch.Observable(hamiltonian)
    start = np.random.default_rng(1).normal(0, 0.1, len(program.parameters))
    found = minimize(lambda values: program.gradient(observable, values), start, jac=True)
    return found.fun, np.linalg.eigvalsh(hamiltonian.to_matrix())[0]


if __name__ == "__main__":
    print("Found {:.8f}, and the true ground energy is {:.8f}".format(*ground_energy(8)))
