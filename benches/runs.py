"""Times whole runs of the program, and prints the table of docs/performance.md.

Usage: cargo build --release && python3 benches/runs.py [OTHER]

OTHER is another build of the program. The two take turns, and a last column has the ratio of
their times.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parents[1] / "target" / "release" / "qmatch"

# The arguments of `qmatch run`, and how many runs the median is taken over.
CASES = [
    ("petersen", 21),
    ("gnp:12:0.2", 21),
    ("gnp:12:0.2 --model list", 21),
    ("gnp:100:0.03", 5),
    ("gnp:12:0.2 --error 1e-6", 5),
    ("gnp:1000:0.003", 3),
    ("gnp:1000:0.003 --model list", 3),
    ("gnp:1000:0.003 --model list --max-edges 1600", 3),
    ("gnp:2048:0.5", 3),
    ("gnp:10000:0.0003", 1),
    ("cycle:7 --algorithm reflections", 3),
    ("cycle:7 --engine full", 3),
    ("cycle:8 --engine full", 1),
]


def measure(program: Path, arguments: str) -> tuple[float, int, Any]:
    """Seconds, peak bytes and the JSON of one process."""
    command = [str(program), "run", *arguments.split(), "--seed", "1", "--json"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"qmatch run {arguments} failed")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), json.loads(output)


def main() -> None:
    programs = [PROGRAM, *map(Path, sys.argv[1:2])]
    headings = ["Queries T", "Shots", "Time", "Peak memory", "Time over OTHER's"][
        : 3 + len(programs)
    ]
    print(f"| `qmatch run` | {' | '.join(headings)} |\n|---|{'--:|' * len(headings)}")
    for arguments, repeats in CASES:
        turns = [[measure(program, arguments) for program in programs] for _ in range(repeats)]
        seconds, *other = (
            statistics.median(run[0] for run in runs) for runs in zip(*turns, strict=True)
        )
        _, peak, run = turns[0][0]
        cells = [
            f"`{arguments}`",
            f"{run['classical']['queries']:,}",
            f"{run['quantum']['shots']:,}",
            f"{seconds * 1e3:.0f} ms" if seconds < 1 else f"{seconds:.1f} s",
            f"{peak / 1e6:,.0f} MB",
            *(f"{seconds / theirs:.2f}" for theirs in other),
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
