"""qmatch's circuit simulator as a Qiskit backend and primitives. It needs the extra `qiskit`.

>>> from qiskit import QuantumCircuit
>>> circuit = QuantumCircuit(2)
>>> _ = circuit.x(0)
>>> circuit.measure_all()
>>> QmatchBackend().run(circuit, shots=5).result().get_counts()
{'01': 5}
"""

import importlib.util

if importlib.util.find_spec("qiskit") is None:
    raise ModuleNotFoundError("qmatch.qiskit needs Qiskit: pip install qiskit", name="qiskit")

from ._backend import QmatchBackend
from ._primitives import Estimator, Sampler

__all__ = ["Estimator", "QmatchBackend", "Sampler"]
