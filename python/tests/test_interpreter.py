"""Limits, Ctrl-C and threads: the interpreter stays in charge."""

from __future__ import annotations

import itertools
import os
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from drat2lrat import check, verify

Clauses = list[list[int]]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run_python(source: str, *arguments: Path) -> None:
    """In a fresh interpreter, which must end well."""
    command: list[str | Path] = [sys.executable, "-c", textwrap.dedent(source), *arguments]
    subprocess.run(command, check=True, timeout=120)


@pytest.fixture
def fifo(tmp_path: Path) -> Path:
    os.mkfifo(tmp_path / "fifo")
    return tmp_path / "fifo"


def test_the_time_limit_ends_a_wait_and_an_endless_proof(small: Clauses, fifo: Path) -> None:
    reader, writer = os.pipe()
    with open(writer, "wb"), open(reader, "rb") as silent:
        for proof in (fifo, silent, itertools.repeat("c more")):
            for function in (verify, check):
                with pytest.raises(TimeoutError, match="time limit of 0.2 seconds"):
                    function(small, proof, time_limit=0.2)
    assert verify(small, ["2 0"], time_limit=float("inf"))


def test_the_memory_limit_ends_a_live_formula_that_grows(small: Clauses) -> None:
    lemmas = (f"{x} {x + 1} {x + 2} 0" for x in itertools.count(3))
    with pytest.raises(MemoryError, match="memory limit of 30M"):
        verify(small, lemmas, memory_limit="30M", time_limit=100)
    assert verify(small, ["2 0"], memory_limit=500_000_000)


@linux_only
def test_a_limit_on_addresses_is_a_memory_error() -> None:
    run_python("""
        import itertools, resource, drat2lrat
        pages = int(open("/proc/self/statm").read().split()[0])
        unlimited = resource.getrlimit(resource.RLIMIT_AS)
        limit = pages * resource.getpagesize() + (400 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, unlimited[1]))
        lemma = " ".join(map(str, range(3, 1000))) + " 0"
        try:
            drat2lrat.verify([[1, 2]], itertools.repeat(lemma), threads=1)
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, unlimited)
        assert drat2lrat.verify([[1], [-1]], [])
    """)


@pytest.mark.parametrize(
    "arguments",
    ["[[1]], sys.argv[1]", "[[1]], itertools.repeat('c')", "itertools.repeat(()), []"],
)
def test_ctrl_c_interrupts(arguments: str, fifo: Path) -> None:
    run_python(
        f"""
        import itertools, os, signal, sys, threading, drat2lrat
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            drat2lrat.verify({arguments}, lrat=sys.argv[1] + ".lrat")
        except KeyboardInterrupt:
            assert drat2lrat.verify([[1], [-1]], [])
        else:
            sys.exit("not interrupted")
        """,
        fifo,
    )
    assert list(fifo.parent.iterdir()) == [fifo]


def test_other_threads_run_meanwhile(small: Clauses, fifo: Path) -> None:
    # The proof comes only if the timer's thread gets the GIL.
    threading.Timer(0.3, fifo.write_text, ["2 0\n"]).start()
    assert verify(small, fifo, time_limit=60)


def test_calls_run_side_by_side(small: Clauses) -> None:
    proofs = [["2 0"], ["0"]] * 8
    with ThreadPoolExecutor(4) as pool:
        verdicts = pool.map(lambda proof: verify(small, proof).verified, proofs)
    assert list(verdicts) == [True, False] * 8


def test_a_forked_child_can_call_again() -> None:
    run_python("""
        import os, sys, drat2lrat
        def works():
            return drat2lrat.verify([[1, 2], [-1, 2], [1, -2], [-1, -2]], ["2 0"], threads=2)
        assert works()
        if os.fork() == 0:
            os._exit(not works())
        sys.exit(os.wait()[1] != 0)
    """)


@linux_only
def test_no_signal_handler_is_installed(tmp_path: Path) -> None:
    run_python(
        """
        import sys, threading
        def dispositions():
            return [line for line in open("/proc/self/status") if line[:6] in ("SigCgt", "SigIgn")]
        # With its first thread, the C library takes a signal for itself.
        threading.Thread().start()
        before = dispositions()
        import drat2lrat
        assert drat2lrat.verify([[1], [-1]], [], lrat=sys.argv[1], time_limit=60)
        assert dispositions() == before
        """,
        tmp_path / "proof.lrat",
    )
