"""The comparison as the Markdown of docs/circuit-speed.md, and its targets.

To join runs that were saved with `compare.py --json`: python table.py FILE.json ...
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

# Nearly all of this workload's amplitudes are zero, which qmatch exploits and most peers do not.
# So it counts towards no mean and no target.
SPARSE = "grover"


@dataclass(frozen=True)
class Result:
    """The best times of qmatch and of the fastest peer on one circuit."""

    workload: str
    qubits: int
    precision: str
    peer: str
    peer_seconds: float
    seconds: float

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.seconds


def dense_ratios(results: list[Result]) -> dict[str, list[float]]:
    """The ratios that count, for each precision."""
    found = defaultdict(list)
    for result in results:
        if result.workload != SPARSE:
            found[result.precision].append(result.ratio)
    return found


def misses(results: list[Result], min_mean: float, min_each: float) -> Iterator[str]:
    """Every target that is missed."""
    for precision, ratios in dense_ratios(results).items():
        if (mean := geometric_mean(ratios)) < min_mean:
            yield f"{precision}: the geometric mean is {mean:.2f}"
        if min(ratios) < min_each:
            yield f"{precision}: the lowest ratio is {min(ratios):.2f}"


def line(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:.{int(seconds < 0.1)}f}"


def markdown(results: list[Result]) -> str:
    """A row for each circuit, with the precisions side by side."""
    precisions = list(dict.fromkeys(result.precision for result in results))
    titles = [t for p in precisions for t in (f"{p}: peer, ms", "qmatch, ms", "Ratio")]
    rows: dict[str, list[str]] = defaultdict(list)
    for r in results:
        times = [f"{r.peer} {milliseconds(r.peer_seconds)}", milliseconds(r.seconds)]
        rows[f"{r.workload}-{r.qubits}"] += [*times, f"{r.ratio:.1f}"]
    for ratios in dense_ratios(results).values():
        rows[f"Geometric mean, without {SPARSE}"] += ["", "", f"**{geometric_mean(ratios):.1f}**"]
    lines = [line("Circuit", *titles), line("---", *["---:"] * len(titles))]
    return "\n".join(lines + [line(name, *cells) for name, cells in rows.items()])


if __name__ == "__main__":
    runs = [json.loads(Path(name).read_text()) for name in sys.argv[1:]]
    print(markdown([Result(**result) for run in runs for result in run["results"]]))
