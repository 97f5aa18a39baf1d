"""How the package behaves in its process: signals, the GIL, imports and types."""

import signal
import subprocess
import sys
import threading

import pytest

import qmatch

# Each takes many minutes, if nothing stops it.
LONG_CALLS = {
    "run": "qmatch.run('empty:1500', shots=1_000_000)",
    "simulate": "qmatch.simulate('qubit[18] q; for int i in [1:999999] { h q; ch q[0], q[1]; }')",
    "scale": "qmatch.scale('sparse', [3000], seeds=1000)",
    "executor": "with Threads(2) as t: qmatch.scale('empty', [1500], shots=10**7, executor=t)",
    "quantize": "qmatch.quantize(lambda q: sum(map(q, range(n))), n).run([0] * n, shots=10**6)",
    "user code": "qmatch.quantize(lambda q: any(False for _ in itertools.count()), 1)",
}

# The second thread can only speak if the call lets go of the GIL.
SCRIPT = """
import itertools, signal, threading, qmatch
from concurrent.futures import ThreadPoolExecutor as Threads
signal.signal(signal.SIGINT, signal.default_int_handler)
n = 50_000
threading.Timer(0.3, lambda: print("working", flush=True)).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", qmatch.run("path:2", seed=1).matching)
"""


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_a_long_call_releases_the_gil_and_stops_on_ctrl_c(call):
    command = [sys.executable, "-c", SCRIPT.format(call=call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        watchdog = threading.Timer(120, child.kill)
        watchdog.start()
        try:
            assert child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate()[0] == "stopped {(0, 1)}\n"
        finally:
            watchdog.cancel()
            child.kill()
    assert child.returncode == 0


def test_progress_is_told_and_may_stop_the_work():
    def stop(stage, done, total):
        if total and done:
            raise TimeoutError(stage)

    with pytest.raises(TimeoutError, match="Evolving|Following"):
        qmatch.run("empty:1500", shots=1_000_000, progress=stop)


def test_the_allowance_of_memory_is_read_at_each_call(monkeypatch):
    monkeypatch.setenv("QMATCH_MEMORY", "1M")
    with pytest.raises(MemoryError, match="needs 16.0 MiB"):
        qmatch.simulate("qubit[20] q; h q;")
    monkeypatch.setenv("QMATCH_MEMORY", "plenty")
    with pytest.raises(qmatch.Error, match="QMATCH_MEMORY"):
        qmatch.run("petersen")


def test_only_numpy_is_needed():
    script = """
import sys
sys.modules.update(dict.fromkeys(["qiskit", "networkx", "rustworkx", "scipy"]))
import qmatch
print(qmatch.run([(0, 1)], seed=1).matching)
qmatch.qiskit
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "{(0, 1)}\n"
    assert "qmatch.qiskit needs Qiskit" in done.stderr
