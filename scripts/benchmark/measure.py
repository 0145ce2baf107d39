"""Runs contestants on one pair, and checks what they say and write.

Every command runs under GNU time. Linux counts into a child's peak memory what its parent held when
it forked, so a direct child of Python could never show less than Python itself.
"""

import os
import re
import shutil
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .contestants import Contestant
from .pairs import Pair
from .results import Sample

TIME = "time"
LRAT_CHECKER = "drat2lrat-check"


@dataclass(frozen=True)
class Usage:
    exit_code: int
    output: str
    seconds: float
    cpu_seconds: float
    peak_mb: float
    """Of the largest process, if there are several."""


@dataclass(frozen=True)
class Bench:
    pair: Pair
    folder: Path
    search_path: str
    time_limit: float

    def measure(self, contestant: Contestant) -> Sample:
        sample = Sample(self.pair.name, contestant.name)
        self._lrat_of(contestant.name).unlink(missing_ok=True)
        spare = self.folder / "spare"
        spare.mkdir()
        try:
            sample.problem = self._fill(sample, contestant, spare / "output")
        except subprocess.TimeoutExpired:
            sample.problem = "timeout"
        shutil.rmtree(spare)
        if sample.problem:
            self._lrat_of(contestant.name).unlink(missing_ok=True)
        return sample

    def _fill(self, sample: Sample, contestant: Contestant, spare: Path) -> str | None:
        """Returns what went wrong, if anything did."""
        out = self._lrat_of(contestant.name)
        words = {
            "{cnf}": [str(self.pair.cnf)],
            "{drat}": [str(self.pair.drat)],
            "{out}": [str(out)],
            "{spare}": [str(spare)],
            "{-b}": ["-b"] if self.pair.is_binary() else [],
        }
        if contestant.reads:
            if not self._lrat_of(contestant.reads).exists():
                return "no input"
            words["{lrat}"] = [str(self._lrat_of(contestant.reads))]

        runs: list[Usage] = []
        for command in contestant.commands:
            arguments = [part for word in command.split() for part in words.get(word, [word])]
            runs.append(self._run(arguments, contestant.environment))
            if runs[-1].exit_code != contestant.exit_code:
                break
        lines = [line.strip() for line in runs[-1].output.splitlines()]
        if runs[-1].exit_code != contestant.exit_code or contestant.success not in lines:
            sample.last_words = lines[-3:]
            return "refuses"

        sample.seconds = sum(run.seconds for run in runs)
        sample.cpu_seconds = sum(run.cpu_seconds for run in runs)
        sample.longest_seconds = max(run.seconds for run in runs[1:-1] or runs)
        sample.peak_mb = max(run.peak_mb for run in runs)
        if counts := re.findall(contestant.core, runs[-1].output):
            sample.core_lemmas = sum(map(int, counts))
        if contestant.writes_lrat:
            check = self._run([LRAT_CHECKER, str(self.pair.cnf), str(out)], {})
            if check.exit_code != 0:
                sample.last_words = check.output.splitlines()
                return "bad LRAT"
            sample.lrat_mb = out.stat().st_size / 1e6
        return None

    def _lrat_of(self, contestant: str) -> Path:
        return self.folder / f"{contestant}.lrat"

    def _run(self, arguments: list[str], environment: dict[str, str]) -> Usage:
        report = self.folder / "usage"
        inherited = {key: value for key, value in os.environ.items() if key != "DRAT2LRAT_LANES"}
        start = time.perf_counter()
        with subprocess.Popen(
            [TIME, "--format=%U %S %M", f"--output={report}", *arguments],
            env={**inherited, "PATH": self.search_path, "LC_ALL": "C", **environment},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        ) as process:
            try:
                output, _ = process.communicate(timeout=self.time_limit)
            finally:
                if process.returncode is None:
                    os.killpg(process.pid, signal.SIGKILL)
        seconds = time.perf_counter() - start
        user, system, kibibytes = map(float, report.read_text().split()[-3:])
        text = output.decode(errors="replace")
        return Usage(process.returncode, text, seconds, user + system, kibibytes * 1024 / 1e6)
