"""The device, on top of `Program`."""

import dataclasses
import functools
from typing import Any, Literal

import numpy as np
import pennylane as qml
from pennylane.devices import Device, ExecutionConfig, preprocess
from pennylane.devices.modifiers import simulator_tracking, single_tape_support
from pennylane.devices.qubit import measure, measure_with_samples
from pennylane.exceptions import DeviceError
from pennylane.measurements import (
    ClassicalShadowMP,
    ExpectationMP,
    SampleMeasurement,
    ShadowExpvalMP,
    StateMeasurement,
)

from .._assembly import Assembly, Statement
from .._observable import native
from .._program import Floats, Program
from ._translate import NAMES, Translation, has_pauli_sum, is_native, is_trainable

NAME = "qmatch.qubit"


class QmatchQubit(Device):
    """An ideal state-vector simulator with adjoint gradients: `qml.device("qmatch.qubit")`.

    Args:
        wires: A number, or labels. By default those of each circuit.
        shots: As for any device.
        seed: The seed of the shots. By default a fresh one; `"global"` draws it from numpy.
        precision: `f32` halves the memory.
        threads: By default one for each core.
    """

    name = NAME

    def __init__(
        self,
        wires: Any = None,
        shots: Any = None,
        *,
        seed: int | Literal["global"] | None = None,
        precision: Literal["f64", "f32"] = "f64",
        threads: int | None = None,
    ) -> None:
        super().__init__(wires=wires, shots=shots)
        entropy = np.random.randint(2**31) if seed == "global" else seed  # noqa: NPY002
        self._rng, self._options = np.random.default_rng(entropy), (precision, threads)

    def supports_derivatives(self, execution_config: Any = None, circuit: Any = None) -> bool:
        """First derivatives of exact expectation values."""
        if execution_config is None:
            return True
        if execution_config.gradient_method not in ("adjoint", "best", "device"):
            return False
        if execution_config.derivative_order > 1:
            return False
        return circuit is None or (
            not circuit.shots and all(map(_has_adjoint, circuit.measurements))
        )

    def setup_execution_config(self, config: Any = None, circuit: Any = None) -> Any:
        config = config or ExecutionConfig()
        if config.mcm_config.mcm_method not in (None, "deferred"):
            raise DeviceError(f"{NAME} supports only mcm_method='deferred'")
        changes = {"mcm_config": dataclasses.replace(config.mcm_config, mcm_method="deferred")}
        if self.supports_derivatives(config, circuit):
            changes |= {"gradient_method": "adjoint", "use_device_gradient": True}
            # Unless asked to, a call that only wants the value should not pay for the gradient.
            changes["grad_on_execution"] = bool(config.grad_on_execution)
        return dataclasses.replace(config, **changes)

    def preprocess_transforms(self, execution_config: Any = None) -> Any:
        adjoint = execution_config is not None and execution_config.gradient_method == "adjoint"
        steps = qml.CompilePipeline()
        steps.add_transform(qml.defer_measurements, allow_postselect=False)
        steps.add_transform(preprocess.validate_device_wires, self.wires, name=NAME)
        steps.add_transform(qml.transforms.broadcast_expand)
        steps.add_transform(qml.transform(_decompose), adjoint=adjoint)
        steps.add_transform(
            preprocess.validate_measurements,
            analytic_measurements=lambda mp: isinstance(mp, StateMeasurement),
            sample_measurements=lambda mp: isinstance(
                mp, SampleMeasurement | ClassicalShadowMP | ShadowExpvalMP
            ),
            name=NAME,
        )
        if adjoint:
            steps.add_transform(qml.transform(_prepare_adjoint))
        return steps

    def execute(self, circuits: Any, execution_config: Any = None) -> Any:
        return tuple(self._execute(tape.map_to_standard_wires()) for tape in circuits)

    def compute_derivatives(self, circuits: Any, execution_config: Any = None) -> Any:
        return tuple(self._differentiate(tape)[1] for tape in circuits)

    def execute_and_compute_derivatives(self, circuits: Any, execution_config: Any = None) -> Any:
        found = [self._differentiate(tape) for tape in circuits]
        return tuple(pair[0] for pair in found), tuple(pair[1] for pair in found)

    def _compile(self, tape: Any) -> tuple[Translation, Program, Floats]:
        form = Translation(tape)
        program = _program(form.qubits, len(form.values), form.statements, *self._options)
        return form, program, np.array(form.values)

    def _execute(self, tape: Any) -> Any:
        form, program, values = self._compile(tape)
        wanted = tape.measurements
        if not tape.shots and all(_is_pauli_expectation(mp) for mp in wanted):
            observables = [native(form.observable(mp.obs)) for mp in wanted]
            return _unless_single(program._probe(observables, values))
        # PennyLane's own routines take every other kind of result from the state.
        state = program.statevector(values).reshape([2] * form.qubits)
        if not tape.shots:
            return _unless_single([measure(mp, state) for mp in wanted])
        found = measure_with_samples(wanted, state, tape.shots, rng=self._rng)
        if tape.shots.has_partitioned_shots:
            return tuple(map(_unless_single, found))
        return _unless_single(found)

    def _differentiate(self, tape: Any) -> tuple[Any, Any]:
        tape, trainable = tape.map_to_standard_wires(), tape.trainable_params
        if not trainable:
            return self._execute(tape), _unless_single([() for _ in tape.measurements])
        form, program, values = self._compile(tape)
        if not form.places.keys() >= set(trainable):
            raise DeviceError(f"adjoint gradients on {NAME} are supported only by gates' angles")
        places = [form.places[index] for index in trainable]
        found = [program.gradient(form.observable(mp.obs), values) for mp in tape.measurements]
        energies = [np.float64(energy) for energy, _ in found]
        rows = [_unless_single([np.array(x) for x in slopes[places]]) for _, slopes in found]
        return _unless_single(energies), _unless_single(rows)


# As calls, since the decorators would hide the class from type checkers.
simulator_tracking(single_tape_support(QmatchQubit))


@functools.lru_cache(maxsize=16)
def _program(
    qubits: int,
    parameters: int,
    statements: tuple[Statement, ...],
    precision: Literal["f64", "f32"],
    threads: int | None,
) -> Program:
    names = [f"angle {index}" for index in range(parameters)]
    return Program(Assembly(qubits, 0, 1, names, list(statements)), None, precision, threads)


def _decompose(tape: Any, adjoint: bool) -> Any:
    learns_start = adjoint and any(map(is_trainable, tape.operations[:1]))
    return preprocess.decompose(
        tape,
        stopping_condition=functools.partial(is_native, adjoint=adjoint),
        skip_initial_state_prep=not learns_start,
        target_gates=NAMES,
        name=NAME,
    )


def _prepare_adjoint(tape: Any) -> Any:
    if tape.shots or not all(map(_has_adjoint, tape.measurements)):
        raise DeviceError(f"adjoint gradients on {NAME} are supported only of exact expval")
    if any(map(is_trainable, tape.observables)):
        # This leaves the weights to PennyLane's own differentiation.
        return qml.transforms.split_to_single_terms(tape)
    return (tape,), preprocess.null_postprocessing


def _is_pauli_expectation(mp: Any) -> bool:
    return isinstance(mp, ExpectationMP) and getattr(mp.obs, "pauli_rep", None) is not None


def _has_adjoint(mp: Any) -> bool:
    return isinstance(mp, ExpectationMP) and mp.obs is not None and has_pauli_sum(mp.obs)


def _unless_single(results: Any) -> Any:
    """PennyLane's results are tuples, except where there is just one."""
    return results[0] if len(results) == 1 else tuple(results)
