#!/usr/bin/env python3
"""Time state-vector simulators side by side on seeded circuits, and qmatch against them.

    pip install -r requirements.txt
    python compare.py --qubits 20
    python compare.py --peers prism qsim --qmatch --min-ratio 2 --min-each 1.1

A time is the minimum over the repeats and over a peer's settings. Every final state is checked
against the first peer's. "other load" is the number of cores that other processes used during
the best run (coarse for runs under 0.1 s). Distrust a ratio where it is above 0.25: the OpenMP
peers slow down many times over when they lose a core. OMP_WAIT_POLICY=passive softens that, but
slows qsim on an idle machine, so it is not the default. With --qmatch, the output ends with the
Markdown table of docs/circuit-speed.md. QMATCH_SIMD=avx2 holds qmatch, and no peer, to AVX2.
Exit status: 1 if a target is missed, 2 for bad usage, a wrong state or a failed qmatch run.
"""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
from simulators import PEERS, Precision, Run, State, qmatch
from table import Result, markdown, misses
from workloads import WORKLOADS, generate

TOLERANCE = {"f64": 1e-10, "f32": 1e-4}
# A peer setting this many times slower than the fastest peer, undisturbed, is not repeated.
HOPELESS = 3.0
# A run is undisturbed if other processes used at most this many cores meanwhile.
QUIET = 0.25


@dataclass
class Timing:
    simulator: str
    setting: str
    seconds: list[float] = field(default_factory=list)
    other_load: list[float] = field(default_factory=list)
    infidelity: float = 0.0

    @property
    def best(self) -> float:
        return min(self.seconds)


def other_cpu_seconds() -> float:
    """CPU time used so far by unrelated processes; zero where the system does not tell."""
    stat = Path("/proc/stat")
    if not stat.exists():
        return 0.0
    user, nice, system, _, _, irq, softirq, steal = map(int, stat.read_text().split()[1:9])
    busy = (user + nice + system + irq + softirq + steal) / os.sysconf("SC_CLK_TCK")
    return busy - sum(os.times()[:4])


class Checker:
    """Compares states of one circuit with the first one it is shown."""

    def __init__(self) -> None:
        self.reference: State | None = None
        self.floor = 0.0

    def check(self, label: str, state: State, precision: str) -> float:
        if self.reference is None:
            self.reference, self.floor = state, TOLERANCE[precision]
        if state.shape != self.reference.shape:
            raise ValueError(f"{label}: state has shape {state.shape}, not {self.reference.shape}")
        # einsum keeps BLAS threads asleep, so that they cannot disturb the next timing.
        overlap = np.einsum("i,i", self.reference.conj(), state, dtype=np.complex128)
        error = float(abs(1 - abs(overlap) ** 2))
        if not error <= max(self.floor, TOLERANCE[precision]):
            raise ValueError(f"{label}: wrong state, |1 - fidelity| = {error:.1e}")
        return error


def measure(
    path: Path, precision: Precision, checker: Checker, args: argparse.Namespace
) -> list[Timing]:
    """Run the simulators in turns, so that a busy spell of the machine hits them all."""
    adapters = {name: make for name, make in PEERS[precision].items() if name in args.peers}
    if not adapters:
        return []
    if args.qmatch:
        adapters["qmatch"] = qmatch
    entries: list[tuple[Timing, Run]] = [
        (Timing(name, setting), run)
        for name, make in adapters.items()
        for setting, run in make(path, precision, args.threads).items()
    ]
    timings = [timing for timing, _ in entries]
    for _ in range(args.repeats):
        for timing, run in entries:
            start, others = perf_counter(), other_cpu_seconds()
            seconds, state = run()
            load = (other_cpu_seconds() - others) / (perf_counter() - start)
            timing.other_load.append(max(0.0, load))
            label = f"{path.stem} {precision} {timing.simulator} {timing.setting}"
            timing.seconds.append(seconds)
            timing.infidelity = max(timing.infidelity, checker.check(label, state, precision))
            del state
        limit = HOPELESS * min(t.best for t in timings if t.simulator != "qmatch")
        entries = [
            (t, run)
            for t, run in entries
            if t.simulator == "qmatch" or t.best <= limit or min(t.other_load) > QUIET
        ]
    return sorted(timings, key=lambda timing: timing.best)


@dataclass
class Contest:
    """Every timing of one circuit in one precision, fastest first."""

    workload: str
    qubits: int
    precision: str
    timings: list[Timing]

    def show(self) -> None:
        """Print each simulator's best setting."""
        print(f"{self.workload}-{self.qubits} {self.precision}")
        for name in dict.fromkeys(timing.simulator for timing in self.timings):
            t = next(timing for timing in self.timings if timing.simulator == name)
            load = t.other_load[t.seconds.index(t.best)]
            print(
                f"  {name:<10}{t.setting:<8}{t.best:9.4f} s  (runs {len(t.seconds)}, "
                f"slowest {max(t.seconds):.4f} s, other load {load:.1f}, |1-F| {t.infidelity:.0e})",
                flush=True,
            )

    def result(self) -> Result:
        ours = next(timing for timing in self.timings if timing.simulator == "qmatch")
        peer = next(timing for timing in self.timings if timing.simulator != "qmatch")
        circuit = (self.workload, self.qubits, self.precision)
        return Result(*circuit, peer.simulator, peer.best, ours.best)


def contests(args: argparse.Namespace) -> Iterator[Contest]:
    with TemporaryDirectory() as folder:
        for qubits, workload in product(args.qubits, args.workloads):
            path = Path(folder, f"{workload}-{qubits}.qasm")
            path.write_text(generate(workload, qubits))
            checker = Checker()
            for precision in PEERS:
                if timings := measure(path, precision, checker, args):
                    yield Contest(workload, qubits, precision, timings)


def parse_args() -> argparse.Namespace:
    peers = sorted({name for group in PEERS.values() for name in group})
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--qubits", type=int, nargs="+", default=[20, 24], help="even sizes (default: 20 24)")
    add("--workloads", nargs="+", choices=WORKLOADS, default=list(WORKLOADS))
    add("--peers", nargs="+", choices=peers, default=peers)
    add("--threads", type=int, default=2, help="default: 2")
    add("--repeats", type=int, default=3, help="default: 3")
    add("--qmatch", action="store_true", help="compare the installed qmatch package")
    add("--json", type=Path, metavar="FILE", help="also write every timing to FILE")
    add("--min-ratio", type=float, default=0, metavar="R", help="target for each geometric mean")
    add("--min-each", type=float, default=0, metavar="R", help="target for each workload")
    args = parser.parse_args()
    if any(n < 4 or n % 2 for n in args.qubits):
        parser.error("--qubits must be even and at least 4")
    if min(args.threads, args.repeats) < 1:
        parser.error("--threads and --repeats must be at least 1")
    if (args.min_ratio or args.min_each) and not args.qmatch:
        parser.error("targets need --qmatch")
    return args


def main() -> int:
    args = parse_args()
    for name in ("OMP_NUM_THREADS", "QULACS_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ[name] = str(args.threads)  # read when an adapter first imports its peer
    done = []
    for contest in contests(args):
        contest.show()
        done.append(contest)
    results = [contest.result() for contest in done if args.qmatch]
    if args.json:
        summary = {"version": 2, "threads": args.threads}
        summary |= {"results": [*map(asdict, results)], "contests": [*map(asdict, done)]}
        args.json.write_text(json.dumps(summary, indent=1) + "\n")
    if results:
        print("\n" + markdown(results))
    missed = list(misses(results, args.min_ratio, args.min_each))
    for miss in missed:
        print(f"missed: {miss}", file=sys.stderr)
    return int(bool(missed))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, KeyError) as error:
        print(f"error: {type(error).__name__}: {error}", file=sys.stderr)
        sys.exit(2)
