"""Follows a command in which a solver runs: when the solver ends, and what the rest holds.

GNU time sees only the largest process, which may be the solver. So the processes of the command's
session are looked up in /proc, and each is asked for its peak memory until it has ended.
"""

import os
import select
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

PAUSE_WHILE_SOLVING, PAUSE_AFTERWARDS = 0.2, 0.02
"""In seconds. The first is long so as not to take the processor from what is measured."""


@dataclass
class SolverWatch:
    solver: str | None
    """The name of its program."""
    solver_end: float | None = None
    """By `time.perf_counter`. There is none if the solver ended before it was seen."""
    peaks: dict[int, float] = field(default_factory=dict)
    """For each process of ours, its peak memory in MB."""

    @contextmanager
    def following(self, session: int) -> Iterator[None]:
        if not self.solver:
            yield
            return
        is_over = threading.Event()
        thread = threading.Thread(target=self._follow, args=(session, is_over))
        thread.start()
        try:
            yield
        finally:
            is_over.set()
            thread.join()

    def _follow(self, session: int, is_over: threading.Event) -> None:
        solver = None
        while not solver and not is_over.wait(PAUSE_AFTERWARDS):
            solver = self._look(session)
        if not solver:
            return
        # This descriptor becomes readable at the moment when the process ends.
        with suppress(ProcessLookupError), open(os.pidfd_open(solver), "rb") as end:
            while not select.select([end], [], [], PAUSE_WHILE_SOLVING)[0]:
                if is_over.is_set():
                    return
                self._look(session)
            self.solver_end = time.perf_counter()
        while not is_over.is_set():
            self._look(session)
            is_over.wait(PAUSE_AFTERWARDS)

    def _look(self, session: int) -> int | None:
        """Brings the peaks up to date, and returns the id of the solver's process."""
        solver = None
        for pid in (int(name) for name in os.listdir("/proc") if name.isdecimal()):
            # A process may end at any moment, and has no memory just before that.
            with suppress(OSError, KeyError):
                if os.getsid(pid) != session:
                    continue
                lines = Path(f"/proc/{pid}/status").read_text().splitlines()
                status = dict(line.split(":", 1) for line in lines)
                if status["Name"].strip() == self.solver:
                    solver = pid
                    # It was a copy of its parent until it started its own program.
                    self.peaks.pop(pid, None)
                elif Path(f"/proc/{pid}/exe").readlink().name.startswith("drat2lrat"):
                    self.peaks[pid] = int(status["VmHWM"].split()[0]) * 1024 / 1e6
        return solver
