"""The PennyLane device `qmatch.qubit`. It needs the extra `pennylane`.

>>> import pennylane as qml
>>> @qml.qnode(QmatchQubit(wires=1))
... def energy(angle):
...     qml.RX(angle, 0)
...     return qml.expval(qml.Z(0))
>>> round(float(qml.grad(energy)(qml.numpy.array(0.5))), 6)
-0.479426
"""

import importlib.util

if importlib.util.find_spec("pennylane") is None:
    message = "qmatch.pennylane needs PennyLane: pip install pennylane"
    raise ModuleNotFoundError(message, name="pennylane")

from ._device import QmatchQubit

__all__ = ["QmatchQubit"]
